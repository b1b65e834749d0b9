//! The exact engine for pvPDA.

use crate::budget::{Budget, Stop};
use crate::engines::{Engine, Finding, Goal};
use crate::model::Ppda;

pub struct Visibly<'a> {
    pub ppda: &'a Ppda,
}

impl<'a> Visibly<'a> {
    /// Does no work: most files never call on this engine.
    pub fn new(ppda: &'a Ppda) -> Self {
        Visibly { ppda }
    }
}

impl Engine for Visibly<'_> {
    fn name(&self) -> &'static str {
        "visibly"
    }

    fn attempt(&mut self, _: &Goal, _: &Budget) -> Result<Finding, Stop> {
        Ok(Finding::NotApplicable)
    }
}
