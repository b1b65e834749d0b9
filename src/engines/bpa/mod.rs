//! The exact engine for pBPA.

use crate::budget::{Budget, Stop};
use crate::engines::{Engine, Finding, Goal};
use crate::model::Ppda;

pub struct Bpa<'a> {
    pub ppda: &'a Ppda,
}

impl<'a> Bpa<'a> {
    /// Does no work: most files never call on this engine.
    pub fn new(ppda: &'a Ppda) -> Self {
        Bpa { ppda }
    }
}

impl Engine for Bpa<'_> {
    fn name(&self) -> &'static str {
        "bpa"
    }

    fn attempt(&mut self, _: &Goal, _: &Budget) -> Result<Finding, Stop> {
        Ok(Finding::NotApplicable)
    }
}
