//! What `check` returns.

use num_traits::CheckedSub;
use serde::Serialize;

use super::bpa::DecompositionReport;
use super::classes::ClassReport;
use super::evidence::Evidence;
use super::formula::FormulaReport;
use super::grid::Grid;
use super::one_counter::ColouringReport;
use super::visibly::ForcingReport;
use crate::budget::Stop;
use crate::engines::{Decision, Depth};
use crate::syntax::{Diagnostic, Span};

/// The answers to a file's queries.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Report {
    /// The version of this shape.
    pub version: u32,
    /// With an error among these, there are no results.
    pub diagnostics: Vec<Diagnostic>,
    pub results: Vec<QueryResult>,
    /// The text of a file for [`verify`](crate::verify), where the options ask for it.
    pub certificate: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Bisimilar,
    NotBisimilar,
    Unknown,
}

impl From<&Decision> for Verdict {
    fn from(decision: &Decision) -> Self {
        match decision {
            Decision::Bisimilar { .. } => Verdict::Bisimilar,
            Decision::NotBisimilar { .. } => Verdict::NotBisimilar,
            Decision::Unknown { .. } => Verdict::Unknown,
        }
    }
}

/// The limit that left a query unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Limit {
    Time,
    Memory,
    /// A fixed limit of every engine that applies, which `reason` names.
    Size,
}

impl From<&Stop> for Limit {
    fn from(stop: &Stop) -> Self {
        match stop {
            Stop::Time => Limit::Time,
            Stop::Memory => Limit::Memory,
            Stop::Steps | Stop::Size(_) => Limit::Size,
        }
    }
}

/// The answer to one query. Numbers that can be large are strings.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct QueryResult {
    pub left: String,
    pub right: String,
    pub verdict: Verdict,
    /// The least n with left ≁ₙ right, where it was computed.
    pub depth: Option<String>,
    /// Whether the checker accepted the evidence. Always so for `bisimilar`.
    pub verified: bool,
    /// The engine that decided, or `none`.
    pub engine: &'static str,
    /// The time to the verdict and its checked evidence, without the grid and the details.
    pub milliseconds: f64,
    /// Why the two differ, or why the verdict is unknown.
    pub reason: Option<String>,
    pub limit: Option<Limit>,
    /// An n with left ~ₙ right, where `depth` is not known and the two are not proved bisimilar.
    pub agree_up_to: Option<String>,
    /// Where the query stands in the file.
    pub span: Option<Span>,
    /// Empty if a limit came first.
    pub classes: Vec<ClassReport>,
    /// How many classes of ~ the reachable configurations form, where the finite engine decided.
    pub class_count: Option<u32>,
    pub formula: Option<FormulaReport>,
    pub evidence: Option<Evidence>,
    /// Absent where `colouring` gives the whole infinite grid.
    pub grid: Option<Grid>,
    pub colouring: Option<ColouringReport>,
    pub forcing: Option<ForcingReport>,
    pub decomposition: Option<DecompositionReport>,
}

impl QueryResult {
    pub(super) fn new([left, right]: [String; 2], decision: &Decision, milliseconds: f64) -> Self {
        let mut result = QueryResult {
            left,
            right,
            verdict: decision.into(),
            depth: None,
            verified: false,
            engine: "none",
            milliseconds: (milliseconds * 1000.0).round() / 1000.0,
            reason: None,
            limit: None,
            agree_up_to: None,
            span: None,
            classes: Vec::new(),
            class_count: None,
            formula: None,
            evidence: None,
            grid: None,
            colouring: None,
            forcing: None,
            decomposition: None,
        };
        match decision {
            Decision::Bisimilar { engine, .. } => (result.engine, result.verified) = (engine, true),
            Decision::NotBisimilar { engine, reason, depth } => {
                (result.engine, result.reason) = (engine, Some(reason.clone()));
                match depth {
                    Depth::Exact(depth) => result.depth = Some(depth.to_string()),
                    Depth::AtLeast(least) => {
                        result.agree_up_to = least.checked_sub(&1u32.into()).map(|n| n.to_string())
                    }
                }
            }
            Decision::Unknown { stop, agreed, progress } => {
                (result.limit, result.agree_up_to) = (Some(stop.into()), Some(agreed.to_string()));
                let progress = progress.as_ref().map_or(String::new(), |clause| format!(", and {clause}"));
                result.reason = Some(format!("No proof and no difference was found: {stop}{progress}."));
            }
        }
        result
    }
}

/// How far a long `check` has come.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Progress {
    /// The index of the query in hand.
    pub query: u32,
    pub queries: u32,
    /// Spent on this query.
    pub milliseconds: f64,
    pub timeout_ms: f64,
}
