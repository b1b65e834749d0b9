//! One point of a pOCA's colouring.

use serde::{Deserialize, Serialize};

use crate::syntax::Diagnostic;

#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct InspectRequest {}

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Inspection {
    pub diagnostics: Vec<Diagnostic>,
}

pub fn inspect(_source: &str, _: &InspectRequest) -> Inspection {
    Inspection::default()
}
