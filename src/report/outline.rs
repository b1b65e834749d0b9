//! What an editor needs to know of a rule file.

use serde::Serialize;

use crate::syntax::{self, Diagnostic};

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Outline {
    pub diagnostics: Vec<Diagnostic>,
}

pub fn outline(source: &str) -> Outline {
    Outline { diagnostics: syntax::read(source).diagnostics }
}
