//! What all searches on one pBPA share: its words, and what has been proved of them.

use rustc_hash::FxHashMap;

use super::gauges::Gauges;
use super::grammar::Grammar;
use super::table::Table;
use crate::budget::{Budget, Stop};
use crate::engines::approximants::Approximants;
use crate::evidence::bpa::{End, Letter, Natural, Rewriting, Word, Words};
use crate::model::{Signatures, Term};

/// A table of factors, and rules over its primes.
#[derive(Clone)]
pub struct Base {
    pub table: Table,
    pub rules: Rewriting,
}

pub struct System<'a> {
    pub grammar: Grammar<'a>,
    pub words: Words,
    pub signatures: Signatures<'a>,
    /// Made on first use, for the table that is proved.
    pub gauges: Option<Gauges>,
    approximants: Option<Box<Approximants<'a>>>,
    terms: FxHashMap<(Word, u32), Term>,
}

impl<'a> System<'a> {
    pub fn new(grammar: Grammar<'a>) -> Self {
        let (words, signatures) = (Words::default(), Signatures::new(grammar.alphabet.ppda));
        System { grammar, words, signatures, gauges: None, approximants: None, terms: FxHashMap::default() }
    }

    /// For each edge of a closed word's first letter, the normal form of where it leads.
    pub fn successors(&mut self, base: &Base, word: Word, budget: &Budget) -> Result<Vec<Word>, Stop> {
        let rest = self.words.rest(word, budget)?;
        let mut successors = Vec::new();
        for edge in self.grammar.edges_of(self.words.first(word)) {
            budget.tick()?;
            let rest = if self.grammar.edges[edge].closed { Word::EMPTY } else { rest };
            let target = self.words.concat(base.table.targets[edge], rest, budget)?;
            successors.push(base.rules.normal_form(&mut self.words, target, budget)?);
        }
        Ok(successors)
    }

    /// Whether two letters match each other's moves, given a class for each edge of one, then the other.
    pub fn moves_match(&mut self, [left, right]: [Letter; 2], classes: &[u32], budget: &Budget) -> Result<bool, Stop> {
        let (first, second) = classes.split_at(self.grammar.edges_of(left).len());
        let signature = self.signatures.of(left.head(), first.iter().copied(), budget)?.to_vec();
        Ok(signature == self.signatures.of(right.head(), second.iter().copied(), budget)?)
    }

    /// The least n ≤ `limit` at which two closed words differ in ~ₙ.
    pub fn depth(&mut self, pair: [Word; 2], limit: u32, budget: &Budget) -> Result<Option<u32>, Stop> {
        let [left, right] = pair.map(|word| self.grammar.colour(self.words.first(word)));
        if left != right {
            return Ok(Some(1));
        }
        if pair[0] == pair[1] || limit < 2 {
            return Ok(None);
        }
        let approximants = match &mut self.approximants {
            Some(approximants) => approximants,
            empty => empty.insert(Box::new(Approximants::new(self.grammar.alphabet.ppda, budget)?)),
        };
        let mut terms = [Term::DEAD; 2];
        for (term, word) in terms.iter_mut().zip(pair) {
            budget.tick()?;
            if let Some(&known) = self.terms.get(&(word, limit)) {
                *term = known;
                continue;
            }
            let runs = self.words.runs(word, End::Front);
            let letters = runs.flat_map(|(letter, count)| (0..count.saturated()).map(move |_| letter));
            let mut norm = 0u64;
            let mut in_reach = |letter: &Letter| {
                let before = norm;
                norm = norm.saturating_add(self.grammar.norm(*letter).saturated());
                before < limit.into()
            };
            let top: Vec<Letter> = letters.take_while(&mut in_reach).collect();
            budget.spend(2 * top.len())?;
            for head in top.into_iter().rev().filter_map(Letter::head) {
                let arity = usize::from(self.grammar.alphabet.pops(Letter::of(head)));
                *term = approximants.terms().apply(head, &[*term][..arity]);
            }
            self.terms.insert((word, limit), *term);
        }
        approximants.depth(terms[0], terms[1], limit, budget)
    }

    /// Whether a norm or one of the words is too large for ~ of this depth to see its end.
    pub fn is_deep(&self, pair: [Word; 2], depth: u32) -> bool {
        let sight = Natural::new(depth.max(12).into());
        let largest = self.grammar.normed.last().map(|&letter| self.grammar.norm(letter));
        largest.into_iter().chain(pair.map(|word| self.words.length(word))).any(|size| *size > sight)
    }
}
