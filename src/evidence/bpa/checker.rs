//! Checks a [`Decomposition`].

use std::cmp::Ordering;

use super::{Alphabet, Decomposition, Letter, Natural, Part, Piece, Rewriting, Word, Words};
use crate::budget::Budget;
use crate::evidence::{Refusal, Relation};
use crate::model::{Branch, Configuration, Head, Pair, Ppda, Signatures};

/// What a certificate implies: two words are related when they have one normal form.
pub struct Congruence<'a> {
    alphabet: Alphabet<'a>,
    words: Words,
    /// By letter. Empty until the letter is factorised, or first used and so known to be prime.
    factors: Vec<Word>,
    rules: Rewriting,
}

/// A word that is not empty: its first letter, and the factors of the rest.
type Side = (Letter, Word);

pub fn check<'a>(proof: &Decomposition, ppda: &'a Ppda, budget: &Budget) -> Result<Congruence<'a>, Refusal> {
    let alphabet = Alphabet::new(ppda, budget)?;
    budget.spend(alphabet.size() / 16)?;
    let factors = vec![Word::EMPTY; alphabet.size()];
    let mut congruence = Congruence { alphabet, words: Words::default(), factors, rules: Rewriting::default() };
    let mut claims = Vec::with_capacity(proof.factorisations.len() + proof.equations.len());
    for factorisation in &proof.factorisations {
        claims.push(congruence.factorise(factorisation.head, &factorisation.word, budget)?);
    }
    let mut program = Vec::new();
    for pieces in &proof.words {
        program.push(congruence.assemble(pieces, &program, budget)?);
    }
    for equation in &proof.equations {
        claims.push(congruence.equate([earlier(&program, equation[0])?, earlier(&program, equation[1])?], budget)?);
    }
    let mut signatures = Signatures::new(ppda);
    let (mut targets, mut left) = (Vec::new(), Vec::new());
    for [first, second] in claims {
        congruence.targets(first, &mut targets, budget)?;
        left.clear();
        left.extend_from_slice(signatures.of(first.0.head(), targets.drain(..), budget)?);
        congruence.targets(second, &mut targets, budget)?;
        if left != signatures.of(second.0.head(), targets.drain(..), budget)? {
            let [first, second] = [first, second].map(|side| alphabet.name(side.0));
            return Err(Refusal::invalid(format!("the moves of {first} and {second} do not match in an equation")));
        }
    }
    Ok(congruence)
}

fn earlier(program: &[Word], place: u32) -> Result<Word, Refusal> {
    program.get(place as usize).copied().ok_or_else(|| Refusal::invalid("a word is used before it is given"))
}

impl Congruence<'_> {
    fn letter(&self, head: Head) -> Letter {
        self.alphabet.letter(head.state, head.symbol)
    }

    fn admit(&self, letter: Letter) -> Result<(), Refusal> {
        if self.alphabet.keeps_state(letter) {
            return Ok(());
        }
        Err(Refusal::invalid(format!("{} can be popped into another control state", self.alphabet.name(letter))))
    }

    fn factor(&mut self, letter: Letter) -> Result<Word, Refusal> {
        if self.factors[letter.index()] == Word::EMPTY {
            self.admit(letter)?;
            self.factors[letter.index()] = self.words.letter(letter);
        }
        Ok(self.factors[letter.index()])
    }

    fn is_closed(&self, word: Word) -> bool {
        word != Word::EMPTY && !self.alphabet.pops(self.words.last(word))
    }

    /// `top` on `below`, which a tail in `top` cuts off.
    fn stack(&mut self, top: Word, below: Word, budget: &Budget) -> Result<Word, Refusal> {
        Ok(if self.is_closed(top) { top } else { self.words.concat(top, below, budget)? })
    }

    fn stack_copies(&mut self, top: Word, below: Word, times: &Natural, budget: &Budget) -> Result<Word, Refusal> {
        budget.tick()?;
        let once = self.is_closed(below) && !times.is_zero();
        let below = if once { below } else { self.words.power(below, times, budget)? };
        self.stack(top, below, budget)
    }

    fn factorise(&mut self, head: Head, word: &[Head], budget: &Budget) -> Result<[Side; 2], Refusal> {
        let (&first, others) = word.split_first().ok_or_else(|| Refusal::invalid("a factorisation is empty"))?;
        let (letter, first) = (self.letter(head), self.letter(first));
        let mut rest = Word::EMPTY;
        for &other in others {
            let factor = self.factor(self.letter(other))?;
            rest = self.stack_copies(rest, factor, &Natural::ONE, budget)?;
        }
        let prime = self.factor(first)?;
        let whole = self.stack(prime, rest, budget)?;
        self.admit(letter)?;
        let fault = if self.factors[letter.index()] != Word::EMPTY {
            "is factorised twice, or after its use"
        } else if self.alphabet.pops(letter) == self.is_closed(whole) {
            "and its factors are not both normed or both unnormed"
        } else {
            self.factors[letter.index()] = whole;
            return Ok([(letter, Word::EMPTY), (first, rest)]);
        };
        Err(Refusal::invalid(format!("{} {fault}", self.alphabet.name(letter))))
    }

    fn assemble(&mut self, pieces: &[Piece], program: &[Word], budget: &Budget) -> Result<Word, Refusal> {
        pieces.iter().try_fold(Word::EMPTY, |word, piece| {
            let part = match piece.part {
                Part::Dead => self.factor(Letter::DEAD)?,
                Part::Head(head) => self.factor(self.letter(head))?,
                Part::Word(place) => earlier(program, place)?,
            };
            self.stack_copies(word, part, &Natural::from(&piece.times), budget)
        })
    }

    fn equate(&mut self, [left, right]: [Word; 2], budget: &Budget) -> Result<[Side; 2], Refusal> {
        if !self.is_closed(left) || !self.is_closed(right) {
            return Err(Refusal::invalid("a side of an equation does not end in a symbol that is never popped"));
        }
        if self.words.compare(left, right, budget)? != Ordering::Greater {
            return Err(Refusal::invalid("the first side of an equation is not the larger"));
        }
        self.rules.insert(&self.words, left, right);
        let words = &mut self.words;
        Ok([(words.first(left), words.rest(left, budget)?), (words.first(right), words.rest(right, budget)?)])
    }

    fn target(&mut self, branch: Branch, rest: Word, budget: &Budget) -> Result<Word, Refusal> {
        let mut word = Word::EMPTY;
        for letter in self.alphabet.pushed(branch) {
            let factor = self.factor(letter)?;
            word = self.words.concat(word, factor, budget)?;
        }
        let word = self.stack(word, rest, budget)?;
        Ok(self.rules.normal_form(&mut self.words, word, budget)?)
    }

    /// A class for each branch of a side. An open word stands over the unknown w, so no rule fits it.
    fn targets(&mut self, (first, rest): Side, classes: &mut Vec<u32>, budget: &Budget) -> Result<(), Refusal> {
        for branch in self.alphabet.branches(first) {
            budget.tick()?;
            classes.push(self.target(branch, rest, budget)?.id());
        }
        Ok(())
    }

    fn normal_form(&mut self, configuration: &Configuration, budget: &Budget) -> Result<Word, Refusal> {
        let mut word = Word::EMPTY;
        for (letter, count) in self.alphabet.runs(configuration) {
            let factor = self.factor(letter)?;
            word = self.stack_copies(word, factor, &count, budget)?;
        }
        Ok(self.rules.normal_form(&mut self.words, word, budget)?)
    }
}

impl Relation for Congruence<'_> {
    fn contains(&mut self, pair: &Pair, budget: &Budget) -> Result<bool, Refusal> {
        match (self.normal_form(&pair.left, budget), self.normal_form(&pair.right, budget)) {
            (Ok(left), Ok(right)) => Ok(left == right),
            (Err(Refusal::Stopped(stop)), _) | (_, Err(Refusal::Stopped(stop))) => Err(stop.into()),
            _ => Ok(false),
        }
    }
}
