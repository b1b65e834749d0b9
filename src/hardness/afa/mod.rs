//! From a one-letter alternating automaton to a pOCA.

use serde::Serialize;

use crate::syntax::Diagnostic;

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct AfaTranslation {
    pub diagnostics: Vec<Diagnostic>,
    /// A rule file.
    pub text: String,
}

pub fn generate_afa(_source: &str) -> AfaTranslation {
    AfaTranslation::default()
}
