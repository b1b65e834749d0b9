//! A distinguishing formula, for people.

use serde::Serialize;

use crate::budget::{Budget, Stop};
use crate::evidence::formula::Formula;
use crate::model::{Pair, Ppda};

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct FormulaReport {
    /// The formula as plain text.
    pub text: String,
    /// The difference in words.
    pub sentence: String,
}

/// The checker has accepted `formula` for `pair`.
pub fn describe(_: &Formula, _: &Ppda, _: &Pair, _: &Budget) -> Result<FormulaReport, Stop> {
    Ok(FormulaReport::default())
}
