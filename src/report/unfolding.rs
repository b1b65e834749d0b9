//! The transition system around a pair.

use serde::{Deserialize, Serialize};

use crate::syntax::Diagnostic;

#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct UnfoldRequest {}

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Unfolding {
    pub diagnostics: Vec<Diagnostic>,
}

pub fn unfold(_source: &str, _: &UnfoldRequest) -> Unfolding {
    Unfolding::default()
}
