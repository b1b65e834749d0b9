//! Distinguishing formulas.

use serde::{Deserialize, Serialize};

use crate::budget::Budget;
use crate::evidence::Refusal;
use crate::model::{Pair, Ppda};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Formula {}

impl Formula {
    /// Accepts a formula that holds on just one side of `pair`, and gives its modal depth.
    pub fn check(&self, _: &Ppda, _: &Pair, _: &Budget) -> Result<u32, Refusal> {
        Err(Refusal::invalid("formulas have no checker yet"))
    }
}
