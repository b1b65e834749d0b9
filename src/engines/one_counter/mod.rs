//! The exact engine for pOCA.

use crate::budget::{Budget, Stop};
use crate::engines::{Engine, Finding, Goal};
use crate::model::Ppda;

pub struct OneCounter<'a> {
    pub ppda: &'a Ppda,
}

impl<'a> OneCounter<'a> {
    /// Does no work: most files never call on this engine.
    pub fn new(ppda: &'a Ppda) -> Self {
        OneCounter { ppda }
    }
}

impl Engine for OneCounter<'_> {
    fn name(&self) -> &'static str {
        "one-counter"
    }

    fn attempt(&mut self, _: &Goal, _: &Budget) -> Result<Finding, Stop> {
        Ok(Finding::NotApplicable)
    }
}
