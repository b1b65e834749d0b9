//! The paper's subclasses, recognised on the part of an automaton that a query reaches.

mod bpa;
mod branching;
mod finite;
pub mod one_counter;
pub mod visibly;

use super::{Fragment, Pair, Ppda, RuleId};
use crate::budget::{Budget, Stop};

/// Why a class does not apply.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    /// The rule that breaks the class, or the two that disagree. Empty if the query does.
    pub rules: Vec<RuleId>,
    /// A clause in lower case, which reads well before the rules' text.
    pub reason: String,
}

impl Violation {
    pub fn new(rules: impl Into<Vec<RuleId>>, reason: impl Into<String>) -> Self {
        Violation { rules: rules.into(), reason: reason.into() }
    }
}

#[derive(Clone, Debug)]
pub struct Classes {
    /// Finitely many configurations are reachable, not counting what can never come to the top.
    pub finite: Result<(), Violation>,
    pub bpa: Result<(), Violation>,
    pub normed_bpa: Result<(), Violation>,
    pub one_counter: Result<one_counter::Counter, Violation>,
    pub visibly: Result<visibly::ActionPartition, Violation>,
    pub fully_probabilistic: Result<(), Violation>,
    pub non_probabilistic: Result<(), Violation>,
}

impl Classes {
    pub fn of(ppda: &Ppda, pair: &Pair, fragment: &Fragment, budget: &Budget) -> Result<Classes, Stop> {
        let bpa = bpa::recognise(ppda, pair, fragment);
        let exits = ppda.exits(budget)?;
        Ok(Classes {
            finite: finite::recognise(ppda, fragment, budget)?,
            normed_bpa: bpa.clone().and_then(|()| bpa::normed(ppda, exits, fragment)),
            bpa,
            one_counter: one_counter::recognise(ppda, pair, fragment, budget)?,
            visibly: visibly::recognise(fragment.rules(ppda), ppda),
            fully_probabilistic: branching::fully_probabilistic(ppda, fragment),
            non_probabilistic: branching::non_probabilistic(ppda, fragment),
        })
    }
}
