//! A pvPDA's actions and its forcing relation.

use serde::Serialize;

use crate::budget::{Budget, Stop};
use crate::engines::{Goal, Session};

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ForcingReport {}

/// `None` where the class does not apply.
pub fn describe(_: &mut Session, _: &Goal, _: &Budget) -> Result<Option<ForcingReport>, Stop> {
    Ok(None)
}
