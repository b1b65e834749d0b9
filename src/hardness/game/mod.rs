//! From a pushdown reachability game to a pvPDA.

use serde::Serialize;

use crate::syntax::Diagnostic;

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct GameTranslation {
    pub diagnostics: Vec<Diagnostic>,
    /// A rule file.
    pub text: String,
}

pub fn generate_game(_source: &str) -> GameTranslation {
    GameTranslation::default()
}
