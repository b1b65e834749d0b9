//! A position of the game.

use serde::{Deserialize, Serialize};

use crate::syntax::Diagnostic;

#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PlayRequest {}

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Play {
    pub diagnostics: Vec<Diagnostic>,
}

pub fn play(_source: &str, _: &PlayRequest) -> Play {
    Play::default()
}
