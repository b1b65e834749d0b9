//! The result of reduce.

use serde::{Deserialize, Serialize};

use crate::syntax::Diagnostic;

#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ReduceOptions {}

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Reduction {
    pub diagnostics: Vec<Diagnostic>,
    /// A rule file.
    pub text: String,
}

pub fn reduce(_source: &str, _: &ReduceOptions) -> Reduction {
    Reduction::default()
}
