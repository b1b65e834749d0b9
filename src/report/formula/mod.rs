//! A distinguishing formula, for people.

mod layout;
mod sentence;

use serde::Serialize;

use crate::budget::{Budget, Stop};
use crate::evidence::formula::Formula;
use crate::model::{Pair, Ppda};

/// A formula that holds on the left side and fails on the right.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct FormulaReport {
    /// The formula as plain text, with a line for each definition.
    pub text: String,
    /// The difference in words.
    pub sentence: String,
    /// The same sentence, with its mathematics marked.
    pub words: Vec<FormulaPiece>,
    /// The whole formula φ, then φ₁, φ₂ and so on.
    pub definitions: Vec<FormulaDefinition>,
    /// How many definitions are not listed. A certificate has them all.
    pub omitted: u32,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct FormulaDefinition {
    /// The modal depth.
    pub depth: u32,
    pub pieces: Vec<FormulaPiece>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct FormulaPiece {
    pub kind: PieceKind,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum PieceKind {
    /// One of `¬`, `∧`, `⊤`, `(`, `)` and `,`.
    Sign,
    /// ⟨a⟩, given by its action.
    Diamond,
    /// P≥p, given by p.
    AtLeast,
    /// A definition, given by its number.
    Name,
    Words,
    Action,
    Weight,
}

fn piece(kind: PieceKind, text: impl ToString) -> FormulaPiece {
    FormulaPiece { kind, text: text.to_string() }
}

/// The checker has accepted `formula` for `pair`.
pub fn describe(formula: &Formula, ppda: &Ppda, pair: &Pair, budget: &Budget) -> Result<FormulaReport, Stop> {
    let mut layout = layout::Layout::new(formula, ppda, budget)?;
    let words = sentence::say(&mut layout, pair, budget)?;
    let (definitions, omitted) = layout.definitions(budget)?;
    let line = |(number, definition): (usize, &FormulaDefinition)| {
        format!("{} = {}", name(&number.to_string()), plain(&definition.pieces))
    };
    let mut lines: Vec<String> = definitions.iter().enumerate().map(line).collect();
    if omitted > 0 {
        lines.push(format!("… and {omitted} more definitions"));
    }
    Ok(FormulaReport { text: lines.join("\n"), sentence: plain(&words), words, definitions, omitted })
}

fn name(number: &str) -> String {
    format!("φ{}", if number == "0" { "" } else { number })
}

fn plain(pieces: &[FormulaPiece]) -> String {
    let text = |FormulaPiece { kind, text }: &FormulaPiece| match (kind, text.as_str()) {
        (PieceKind::Sign, "∧") => " ∧ ".to_owned(),
        (PieceKind::Sign, ",") => ", ".to_owned(),
        (PieceKind::Diamond, _) => format!("⟨{text}⟩"),
        (PieceKind::AtLeast, _) => format!("P≥{text} "),
        (PieceKind::Name, _) => name(text),
        _ => text.clone(),
    };
    pieces.iter().map(text).collect()
}
