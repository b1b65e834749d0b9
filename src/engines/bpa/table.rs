//! Unique decomposition into primes, by refinement (Czerwiński and Lasota, with probabilities).
//!
//! A table gives each letter a word of primes, and calls two words equivalent when it spells them
//! alike. The first table knows only norms. The next keeps X ≡ Pγ where the old one had it and the
//! moves of both sides match: those that reduce the norm under the *new* table, which is ready for
//! smaller norms, and the others under the old. γ is what is left of X after as many steps towards
//! the empty word as P needs. A prime stays prime, so there are at most as many rounds as letters.

use std::ops::Range;

use smallvec::SmallVec;

use super::grammar::{Descent, Grammar};
use crate::budget::{Budget, Stop};
use crate::evidence::bpa::{Letter, Natural, Word, Words};
use crate::model::{OrderedMap, Signatures, Tuples};

/// The only prime of the first table.
const UNIT: Letter = Letter(u32::MAX);

#[derive(Clone)]
pub struct Table {
    /// By letter. A tail has one factor, which stands for its class.
    factors: Vec<Word>,
    /// By edge: the factors of what it pushes.
    pub targets: Vec<Word>,
}

/// Classes for closed words that are taken on trust: a table for the tails, and a word for each edge.
pub type Assumed<'t> = (&'t Table, &'t [Word]);

impl Table {
    /// The coarsest table whose equations match each other's moves. Closed words are compared as
    /// `assumed` says, or else letter by letter, in which case each equation is true.
    pub fn refine(
        grammar: &Grammar,
        assumed: Option<Assumed>,
        words: &mut Words,
        signatures: &mut Signatures,
        budget: &Budget,
    ) -> Result<Table, Stop> {
        let (dead, unit) = (words.letter(Letter::DEAD), words.letter(UNIT));
        let mut old = Table { factors: vec![dead; grammar.alphabet.size()], targets: vec![dead; grammar.edges.len()] };
        for &letter in &grammar.normed {
            old.factors[letter.index()] = words.power(unit, grammar.norm(letter), budget)?;
        }
        if let Some((table, _)) = assumed {
            grammar.tails.iter().for_each(|&tail| old.factors[tail.index()] = table.factor(tail));
        }
        let mut round = Round { grammar, words, signatures, budget, assumed, primes: Primes::default() };
        old.respell(grammar, 0..grammar.edges.len(), false, round.words, budget)?;
        old.respell(grammar, 0..grammar.edges.len(), true, round.words, budget)?;
        let mut new = old.clone();
        loop {
            round.run(&old, &mut new)?;
            if new.factors == old.factors {
                return Ok(old);
            }
            new.respell(grammar, 0..grammar.edges.len(), false, round.words, budget)?;
            std::mem::swap(&mut old, &mut new);
        }
    }

    fn respell(
        &mut self,
        grammar: &Grammar,
        edges: Range<usize>,
        reducing: bool,
        words: &mut Words,
        budget: &Budget,
    ) -> Result<(), Stop> {
        for edge in edges.filter(|&edge| grammar.edges[edge].reducing == reducing) {
            self.targets[edge] = self.spell(grammar.push(edge), words, budget)?;
        }
        Ok(())
    }

    #[inline]
    pub fn factor(&self, letter: Letter) -> Word {
        self.factors[letter.index()]
    }

    pub fn is_prime(&self, letter: Letter, words: &Words) -> bool {
        words.first(self.factor(letter)) == letter
    }

    #[inline]
    pub fn spell(&self, letters: &[Letter], words: &mut Words, budget: &Budget) -> Result<Word, Stop> {
        letters.iter().try_fold(Word::EMPTY, |word, &letter| words.concat(word, self.factor(letter), budget))
    }

    pub fn spell_runs(&self, runs: &[(Letter, Natural)], words: &mut Words, budget: &Budget) -> Result<Word, Stop> {
        runs.iter().try_fold(Word::EMPTY, |word, (letter, count)| {
            let power = words.power(self.factor(*letter), count, budget)?;
            words.concat(word, power, budget)
        })
    }

    fn spell_descent(&self, descent: &Descent, words: &mut Words, budget: &Budget) -> Result<Word, Stop> {
        descent.pieces.iter().try_fold(Word::EMPTY, |below, piece| {
            let piece = self.spell(piece, words, budget)?;
            words.concat(piece, below, budget)
        })
    }

    /// A short word over smaller letters that a letter equals: its first prime, and what is then left.
    pub fn definition(
        &self,
        grammar: &Grammar,
        letter: Letter,
        words: &Words,
        budget: &Budget,
    ) -> Result<SmallVec<[Letter; 8]>, Stop> {
        let (prime, mut descent) = (words.first(self.factor(letter)), Descent::default());
        if grammar.norm(prime) < grammar.norm(letter) {
            descent.start(grammar, letter);
            descent.advance(grammar, grammar.norm(prime), budget)?;
        }
        Ok([prime].into_iter().chain(descent.pieces.iter().rev().flat_map(|piece| piece.iter().copied())).collect())
    }
}

/// The primes that a round has met so far.
#[derive(Default)]
struct Primes {
    /// A prime's old factors, then its signature.
    keys: Tuples<u32>,
    by_key: Vec<Word>,
    /// For an old first factor and a colour, one prime of each norm, by rising norm.
    by_look: OrderedMap<(Letter, u32), SmallVec<[Letter; 8]>>,
    key: Vec<u32>,
}

struct Round<'r, 'a, 'b> {
    grammar: &'r Grammar<'r>,
    words: &'r mut Words,
    signatures: &'r mut Signatures<'a>,
    budget: &'r Budget<'b>,
    assumed: Option<Assumed<'r>>,
    primes: Primes,
}

impl Round<'_, '_, '_> {
    fn run(&mut self, old: &Table, new: &mut Table) -> Result<(), Stop> {
        let (grammar, budget) = (self.grammar, self.budget);
        self.primes.keys.clear();
        self.primes.by_key.clear();
        self.primes.by_look.clear();
        if self.assumed.is_none() {
            for &tail in &grammar.tails {
                self.key(tail, old, new, [Word::EMPTY; 2])?;
                new.factors[tail.index()] = self.prime(tail);
            }
        }
        let mut descent = Descent::default();
        for &letter in &grammar.normed {
            new.respell(grammar, grammar.edges_of(letter), true, self.words, budget)?;
            let look = self.primes.by_look.entry((self.words.first(old.factor(letter)), grammar.colour(letter)));
            let (look, norm) = (look.index(), (look.or_default(), grammar.norm(letter)).1);
            descent.start(grammar, letter);
            let mut factors = None;
            for place in 0..self.primes.by_look[look].len() {
                let steps = grammar.norm(self.primes.by_look[look][place]);
                if steps == norm || factors.is_some() {
                    break;
                }
                descent.advance(grammar, steps, budget)?;
                let rest = [
                    old.spell_descent(&descent, self.words, budget)?,
                    new.spell_descent(&descent, self.words, budget)?,
                ];
                if self.key(letter, old, new, rest)?
                    && let Some(prime) = self.primes.keys.find(&self.primes.key)
                {
                    factors = Some(self.words.concat(self.primes.by_key[prime as usize], rest[1], budget)?);
                }
            }
            new.factors[letter.index()] = match factors {
                Some(factors) => factors,
                None => {
                    let others = &mut self.primes.by_look[look];
                    if others.last().is_none_or(|&other| grammar.norm(other) < norm) {
                        others.push(letter);
                    }
                    self.key(letter, old, new, [Word::EMPTY; 2])?;
                    self.prime(letter)
                }
            };
        }
        Ok(())
    }

    /// The prime with the key last written, which is `letter` if there is none yet.
    fn prime(&mut self, letter: Letter) -> Word {
        let number = self.primes.keys.intern(&self.primes.key) as usize;
        if number == self.primes.by_key.len() {
            self.primes.by_key.push(self.words.letter(letter));
        }
        self.primes.by_key[number]
    }

    /// Writes the key that P must have for `letter` ≡ Pγ, given γ in the old and the new factors.
    /// False if there can be no such P.
    fn key(&mut self, letter: Letter, old: &Table, new: &Table, rest: [Word; 2]) -> Result<bool, Stop> {
        let Round { grammar, words, budget, primes: Primes { key, .. }, .. } = self;
        let Some(front) = words.before(old.factor(letter), rest[0], budget)? else { return Ok(false) };
        key.clear();
        for number in grammar.edges_of(letter) {
            let edge = &grammar.edges[number];
            let target = match self.assumed {
                Some((_, classes)) if edge.closed => Some(classes[number]),
                None if edge.closed => Some(old.targets[number]),
                _ if edge.reducing => words.before(new.targets[number], rest[1], budget)?,
                _ => words.before(old.targets[number], rest[0], budget)?,
            };
            let Some(target) = target else { return Ok(false) };
            key.push(target.id());
        }
        let signature = self.signatures.of(letter.head(), key.drain(..), budget)?;
        key.push(front.id());
        key.extend_from_slice(signature);
        Ok(true)
    }
}
