//! A base of term equations.
//!
//! Suppose that every instance of every equation holds up to ~ₙ. Whatever is put for the
//! variables, the listed instances then hold up to ~ₙ, and so does the congruence that they
//! generate, since ~ₙ is one. If the two sides of each equation match each other's moves up to that
//! congruence, every instance holds up to ~ₙ₊₁. The step needs a head on top of each side, or none
//! at all: the moves of a bare variable are not known.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::closure::Closure;
use super::term_table::TermTable;
use super::{Refusal, Relation};
use crate::budget::Budget;
use crate::model::{Pair, Ppda, Shape, Signatures, Term, Terms};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Base {
    pub terms: TermTable,
    /// Rows of `terms`.
    pub equations: Vec<[u32; 2]>,
    pub instances: Vec<Instance>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Instance {
    pub equation: u32,
    /// The row that is put for each variable, in order.
    pub values: Vec<u32>,
}

/// A base that has been accepted.
pub struct Congruence<'a> {
    pub terms: Terms<'a>,
    pub equations: Vec<[Term; 2]>,
    closure: Closure,
}

impl Base {
    pub fn check<'a>(self: Rc<Self>, ppda: &'a Ppda, budget: &Budget) -> Result<Box<dyn Relation + 'a>, Refusal> {
        Ok(Box::new(self.congruence(ppda, budget)?))
    }

    pub fn congruence<'a>(&self, ppda: &'a Ppda, budget: &Budget) -> Result<Congruence<'a>, Refusal> {
        let mut terms = Terms::new(ppda, budget)?;
        let rows = self.terms.load(&mut terms, budget)?;
        let term = |&row: &u32| {
            rows.get(row as usize).copied().ok_or_else(|| Refusal::Invalid(format!("there is no term {row}")))
        };
        let mut equations = Vec::new();
        // Both sides' successors, and where those of each side end.
        let (mut successors, mut ends) = (Vec::new(), vec![0]);
        for (number, [left, right]) in self.equations.iter().enumerate() {
            let sides = [term(left)?, term(right)?];
            for side in sides {
                if let Shape::Variable(_) = terms.shape(side) {
                    return Err(Refusal::Invalid(format!("one side of equation {} is a bare variable", number + 1)));
                }
                terms.successors(side, &mut successors, budget)?;
                ends.push(successors.len());
            }
            equations.push(sides);
        }
        let mut pairs = Vec::new();
        for instance in &self.instances {
            let equation = equations.get(instance.equation as usize);
            let equation = equation.ok_or_else(|| Refusal::invalid("an instance belongs to no equation"))?;
            let values = instance.values.iter().map(term).collect::<Result<Vec<_>, _>>()?;
            pairs.push(terms.substitute(*equation, &values, budget)?);
        }
        let closure = Closure::of(&terms, &pairs, budget)?;
        let mut signatures = Signatures::new(ppda);
        let mut signature = |side: Term, place: usize| {
            let classes = successors[ends[place]..ends[place + 1]].iter().map(|&successor| closure.class(successor).0);
            signatures.of(terms.head(side), classes, budget).map(<[u32]>::to_vec)
        };
        for (number, &[left, right]) in equations.iter().enumerate() {
            if signature(left, 2 * number)? != signature(right, 2 * number + 1)? {
                return Err(Refusal::Invalid(format!(
                    "the sides of equation {} do not match each other's moves",
                    number + 1
                )));
            }
        }
        Ok(Congruence { terms, equations, closure })
    }
}

impl Congruence<'_> {
    /// The class of a side of an equation, or of a successor of one.
    pub fn class(&self, term: Term) -> Term {
        self.closure.class(term)
    }
}

impl Relation for Congruence<'_> {
    fn contains(&mut self, pair: &Pair, budget: &Budget) -> Result<bool, Refusal> {
        if pair.left == pair.right {
            return Ok(true);
        }
        let (left, right) = (self.terms.of(&pair.left, budget)?, self.terms.of(&pair.right, budget)?);
        self.closure.extend(&self.terms, budget)?;
        Ok(self.class(left) == self.class(right))
    }
}
