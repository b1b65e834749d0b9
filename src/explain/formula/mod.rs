//! Finds a distinguishing formula.

use crate::budget::{Budget, Stop};
use crate::engines::approximants::Approximants;
use crate::evidence::formula::Formula;
use crate::model::Pair;

/// `depth` is the least n with left ≁ₙ right.
pub fn distinguish(_: &mut Approximants, _: &Pair, _depth: u32, _: &Budget) -> Result<Formula, Stop> {
    Err(Stop::Size("formulas are not built yet".into()))
}
