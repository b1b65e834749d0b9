//! The browser's side of the library. Every export takes and gives plain data, and none throws.

use js_sys::{Function, Object, Reflect};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use crate::report::{inspect, outline, play, unfolding};
use crate::syntax::{self, AutFile, Diagnostic};
use crate::{Metered, Progress};

#[global_allocator]
static ALLOCATOR: Metered = Metered;

#[wasm_bindgen(start, private)]
fn start() {
    console_error_panic_hook::set_once();
}

#[wasm_bindgen(typescript_custom_section)]
const CHECK_OPTIONS: &str =
    "export interface CheckOptions extends Options { onProgress?: (progress: Progress) => void }";

/// Stands in for any answer when the arguments themselves are wrong.
#[derive(Serialize)]
struct Refused {
    version: u32,
    diagnostics: [Diagnostic; 1],
    results: [(); 0],
    text: &'static str,
}

fn plain(value: &impl Serialize) -> Result<JsValue, String> {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).map_err(|error| error.to_string())
}

fn answer(work: impl FnOnce() -> Result<JsValue, String>) -> JsValue {
    work().unwrap_or_else(|message| {
        let refused = Refused { version: 1, diagnostics: [Diagnostic::error(message)], results: [], text: "" };
        plain(&refused).unwrap_or(JsValue::NULL)
    })
}

fn text(value: &JsValue) -> Result<String, String> {
    value.as_string().ok_or_else(|| "the first argument must be a string".to_owned())
}

/// A setting that is `undefined` or `null` is one that was left out.
fn settings<T: DeserializeOwned>(value: &JsValue) -> Result<T, String> {
    let given = Object::new();
    if let Some(object) = value.dyn_ref::<Object>() {
        for key in Object::keys(object) {
            if let Some(setting) = Reflect::get(object, &key).ok().filter(|setting| !setting.is_null_or_undefined()) {
                Reflect::set(&given, &key, &setting).ok();
            }
        }
    } else if !value.is_null_or_undefined() {
        return Err("the second argument must be an object".to_owned());
    }
    serde_wasm_bindgen::from_value(given.into()).map_err(|error| format!("the second argument is not valid: {error}"))
}

/// Decides each `check` line of a rule file.
#[wasm_bindgen(unchecked_return_type = "Report")]
pub fn check(
    #[wasm_bindgen(unchecked_param_type = "string")] source: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "CheckOptions")] options: JsValue,
) -> JsValue {
    let listener =
        Reflect::get(&options, &"onProgress".into()).ok().and_then(|value| value.dyn_into::<Function>().ok());
    let mut on_progress = |progress: Progress| {
        if let (Some(listener), Ok(progress)) = (&listener, plain(&progress)) {
            listener.call1(&JsValue::NULL, &progress).ok();
        }
    };
    answer(|| plain(&crate::check_with_progress(&text(&source)?, &settings(&options)?, &mut on_progress)))
}

/// The paper's reduction to a PDA without probabilities.
#[wasm_bindgen(unchecked_return_type = "Reduction")]
pub fn reduce(
    #[wasm_bindgen(unchecked_param_type = "string")] source: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "ReduceOptions")] options: JsValue,
) -> JsValue {
    answer(|| plain(&crate::reduce(&text(&source)?, &settings(&options)?)))
}

/// The names, rules, queries and mistakes of a rule file, without deciding anything.
#[wasm_bindgen(unchecked_return_type = "Outline")]
pub fn outline(#[wasm_bindgen(unchecked_param_type = "string")] source: JsValue) -> JsValue {
    answer(|| plain(&outline::outline(&text(&source)?)))
}

/// The text of a file in UTF-8, UTF-16 or Windows-1252.
#[wasm_bindgen]
pub fn decode(bytes: Vec<u8>) -> String {
    syntax::decode_owned(bytes)
}

/// A rule file from one `.aut` file, or from two with a `check` line between them.
#[wasm_bindgen(js_name = importAut, unchecked_return_type = "Import")]
pub fn import_aut(#[wasm_bindgen(unchecked_param_type = "AutFile[]")] files: JsValue) -> JsValue {
    let files = serde_wasm_bindgen::from_value::<Vec<AutFile>>(files);
    answer(|| plain(&syntax::import_aut(&files.map_err(|error| format!("the files are not valid: {error}"))?)))
}

/// The pOCA of a one-letter alternating automaton.
#[wasm_bindgen(js_name = generateAfa, unchecked_return_type = "AfaTranslation")]
pub fn generate_afa(#[wasm_bindgen(unchecked_param_type = "string")] source: JsValue) -> JsValue {
    answer(|| plain(&crate::generate_afa(&text(&source)?)))
}

/// The pvPDA of a pushdown reachability game.
#[wasm_bindgen(js_name = generateGame, unchecked_return_type = "GameTranslation")]
pub fn generate_game(#[wasm_bindgen(unchecked_param_type = "string")] source: JsValue) -> JsValue {
    answer(|| plain(&crate::generate_game(&text(&source)?)))
}

/// A position of the bisimulation game, with the program's replies.
#[wasm_bindgen(unchecked_return_type = "Play")]
pub fn play(
    #[wasm_bindgen(unchecked_param_type = "string")] source: JsValue,
    #[wasm_bindgen(unchecked_param_type = "PlayRequest")] request: JsValue,
) -> JsValue {
    answer(|| plain(&play::play(&text(&source)?, &settings(&request)?)))
}

/// The transition system around two configurations.
#[wasm_bindgen(unchecked_return_type = "Unfolding")]
pub fn unfold(
    #[wasm_bindgen(unchecked_param_type = "string")] source: JsValue,
    #[wasm_bindgen(unchecked_param_type = "UnfoldRequest")] request: JsValue,
) -> JsValue {
    answer(|| plain(&unfolding::unfold(&text(&source)?, &settings(&request)?)))
}

/// Why a point of a pOCA's grid has its colour.
#[wasm_bindgen(unchecked_return_type = "Inspection")]
pub fn inspect(
    #[wasm_bindgen(unchecked_param_type = "string")] source: JsValue,
    #[wasm_bindgen(unchecked_param_type = "InspectRequest")] request: JsValue,
) -> JsValue {
    answer(|| plain(&inspect::inspect(&text(&source)?, &settings(&request)?)))
}
