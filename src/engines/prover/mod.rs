//! The general prover.

use crate::budget::{Budget, Stop};
use crate::engines::{Engine, Finding, Goal};
use crate::model::Ppda;

pub struct Prover<'a> {
    pub ppda: &'a Ppda,
}

impl<'a> Prover<'a> {
    /// Does no work: most files never call on this engine.
    pub fn new(ppda: &'a Ppda) -> Self {
        Prover { ppda }
    }
}

impl Engine for Prover<'_> {
    fn name(&self) -> &'static str {
        "prover"
    }

    fn attempt(&mut self, _: &Goal, _: &Budget) -> Result<Finding, Stop> {
        Ok(Finding::NotApplicable)
    }
}
