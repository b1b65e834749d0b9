//! Certificates and their checker, which knows the model and nothing of the engines.

pub mod bpa;
pub mod certificate;
mod closure;
pub mod equations;
pub mod formula;
pub mod one_counter;
pub mod partition;
pub mod term_table;
pub mod visibly;

use std::fmt;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::budget::{Budget, Stop};
use crate::model::{Pair, Ppda};

/// Why evidence was not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The check did not finish, so it says nothing either way.
    Stopped(Stop),
    /// A clause in lower case.
    Invalid(String),
}

impl Refusal {
    pub fn invalid(reason: impl Into<String>) -> Self {
        Refusal::Invalid(reason.into())
    }
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        Refusal::Stopped(stop)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Refusal::Stopped(stop) => stop.fmt(f),
            Refusal::Invalid(reason) => f.write_str(reason),
        }
    }
}

/// A set of pairs that the checker has found to lie inside ~.
pub trait Relation {
    /// Any pair may be asked, also one that the proof knows nothing of. `false` proves nothing.
    fn contains(&mut self, pair: &Pair, budget: &Budget) -> Result<bool, Refusal>;
}

/// A finite description of a bisimulation. Cloning shares it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Proof {
    Partition(Rc<partition::Partition>),
    Equations(Rc<equations::Base>),
    OneCounter(Rc<one_counter::Colouring>),
    Visibly(Rc<visibly::Table>),
    Bpa(Rc<bpa::Decomposition>),
}

impl Proof {
    pub fn check<'a>(&self, ppda: &'a Ppda, budget: &Budget) -> Result<Box<dyn Relation + 'a>, Refusal> {
        // Even an empty proof sets up tables for the automaton, and a base may hold any number of them.
        budget.spend(1 + ppda.heads().len() / 16)?;
        match self.clone() {
            Proof::Partition(proof) => proof.check(ppda, budget),
            Proof::Equations(proof) => proof.check(ppda, budget),
            Proof::OneCounter(proof) => proof.check(ppda, budget),
            Proof::Visibly(proof) => proof.check(ppda, budget),
            Proof::Bpa(proof) => proof.check(ppda, budget),
        }
    }

    /// Whether both are clones of one proof.
    pub fn is(&self, other: &Proof) -> bool {
        self.address() == other.address()
    }

    fn address(&self) -> *const () {
        match self {
            Proof::Partition(proof) => Rc::as_ptr(proof).cast(),
            Proof::Equations(proof) => Rc::as_ptr(proof).cast(),
            Proof::OneCounter(proof) => Rc::as_ptr(proof).cast(),
            Proof::Visibly(proof) => Rc::as_ptr(proof).cast(),
            Proof::Bpa(proof) => Rc::as_ptr(proof).cast(),
        }
    }
}
