//! pOCA: one counter symbol over a bottom symbol.

use super::Violation;
use crate::budget::{Budget, Stop};
use crate::model::{Fragment, Pair, Ppda};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counter;

pub fn recognise(_: &Ppda, _: &Pair, _: &Fragment, _: &Budget) -> Result<Result<Counter, Violation>, Stop> {
    Ok(Err(Violation::new([], "not recognised yet")))
}
