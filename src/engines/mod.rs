//! The searches. Each finds answers in its own way, and none is trusted: [`Session`] picks among
//! them, and hands every proof to the checker.

pub mod approximants;
pub mod bpa;
pub mod finite;
mod graph;
pub mod one_counter;
pub mod prover;
mod refinement;
mod session;
pub mod visibly;

use num_bigint::BigUint;

use crate::budget::{Budget, Stop};
use crate::evidence::Proof;
use crate::model::classes::Classes;
use crate::model::{Fragment, Pair};

pub use session::{Decision, Session};

/// A query, with the part of the automaton that it reaches.
#[derive(Clone, Copy)]
pub struct Goal<'g> {
    pub pair: &'g Pair,
    pub fragment: &'g Fragment,
    pub classes: &'g Classes,
}

/// What is known of the least n with left ≁ₙ right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Depth {
    Exact(BigUint),
    AtLeast(BigUint),
}

#[derive(Clone, Debug)]
pub enum Finding {
    /// Not a verdict until the checker has accepted it.
    Bisimilar(Proof),
    /// `reason` is a sentence, which stands in where no formula fits.
    NotBisimilar {
        reason: String,
        depth: Depth,
    },
    NotApplicable,
}

/// An engine lives as long as its automaton, and keeps its work from one goal to the next.
pub trait Engine {
    fn name(&self) -> &'static str;

    /// After [`Stop::Steps`] this is called again, with a larger slice of steps.
    fn attempt(&mut self, goal: &Goal, budget: &Budget) -> Result<Finding, Stop>;
}
