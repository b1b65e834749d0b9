//! What the prover can ask about terms. The answers guide it, and prove nothing.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Stop};
use crate::engines::approximants::Levels;
use crate::model::{Ppda, Shape, Term};

#[derive(Clone, Copy, Default)]
pub struct Measure {
    pub height: u32,
    /// The variables that occur, folded into 64 bits. Bisimilar terms have the same.
    pub variables: u64,
}

/// Terms with equal looks cannot be told apart at the level asked.
pub type Look = (Term, u64);

pub struct Oracle<'a> {
    pub levels: Levels<'a>,
    measures: Vec<Measure>,
    lowest: FxHashMap<(Look, u32), Term>,
}

impl<'a> Oracle<'a> {
    pub fn new(ppda: &'a Ppda, budget: &Budget) -> Result<Self, Stop> {
        Ok(Oracle { levels: Levels::new(ppda, budget)?, measures: Vec::new(), lowest: FxHashMap::default() })
    }

    pub fn measure(&mut self, term: Term) -> Measure {
        while self.measures.len() <= term.index() {
            let measure = match self.levels.terms.shape(Term(self.measures.len() as u32)) {
                Shape::Dead => Measure::default(),
                Shape::Variable(number) => Measure { height: 0, variables: 1 << (number % 64) },
                Shape::Apply(_, arguments) => {
                    arguments.iter().fold(Measure { height: 1, variables: 0 }, |sum, argument| {
                        let below = self.measures[argument.index()];
                        Measure { height: sum.height.max(below.height + 1), variables: sum.variables | below.variables }
                    })
                }
            };
            self.measures.push(measure);
        }
        self.measures[term.index()]
    }

    pub fn look(&mut self, term: Term, level: u32, budget: &Budget) -> Result<Look, Stop> {
        Ok((self.levels.class(term, level, budget)?, self.measure(term).variables))
    }

    /// The first of the lowest terms, among those asked about, that look like `term`.
    pub fn lowest(&mut self, term: Term, level: u32, budget: &Budget) -> Result<Term, Stop> {
        let key = (self.look(term, level, budget)?, level);
        let lowest = self.lowest.entry(key).or_insert(term);
        if self.measures[term.index()].height < self.measures[lowest.index()].height {
            *lowest = term;
        }
        Ok(*lowest)
    }

    /// The least n ≤ `level` at which the two differ. Most wrong guesses fail early, and cheaply.
    pub fn refute(&mut self, [left, right]: [Term; 2], level: u32, budget: &Budget) -> Result<Option<u32>, Stop> {
        for n in ((level - 1) % 3 + 1..=level).step_by(3) {
            if !self.levels.agree(left, right, n, budget)? {
                for lower in n.saturating_sub(2).max(1)..n {
                    if !self.levels.agree(left, right, lower, budget)? {
                        return Ok(Some(lower));
                    }
                }
                return Ok(Some(n));
            }
        }
        Ok(None)
    }
}
