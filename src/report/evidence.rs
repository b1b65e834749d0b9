//! A proof of bisimilarity, for people.

use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Evidence {
    #[cfg_attr(
        target_arch = "wasm32",
        tsify(type = r#""partition" | "equations" | "one-counter" | "visibly" | "bpa""#)
    )]
    pub kind: &'static str,
    /// What the proof is and what the checker did with it.
    pub summary: String,
    pub equations: Vec<ProofEquation>,
    /// The classes of a partition, the query's first.
    pub blocks: Vec<ProofBlock>,
    /// How many equations or classes are not listed.
    pub omitted: u32,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ProofBlock {
    pub members: Vec<String>,
    /// How many members are not listed.
    pub omitted: u32,
}

/// A configuration, perhaps over an unknown rest of the stack.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct OpenConfiguration {
    /// In the rule language. It is empty where a pBPA has only the variable.
    pub top: String,
    /// Such as `w` or `w′`.
    pub variable: Option<String>,
}

/// Read as "left ~ right", or without `right` as "left is dead".
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ProofCondition {
    pub left: OpenConfiguration,
    pub right: Option<OpenConfiguration>,
}

/// "left ~ right whenever the conditions hold".
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ProofEquation {
    pub left: OpenConfiguration,
    pub right: OpenConfiguration,
    pub conditions: Vec<ProofCondition>,
    /// All of the above in one line.
    pub text: String,
    /// Every rule of either side occurs in one of these.
    pub moves: Vec<MatchedMove>,
}

/// A move of each side, which give each class the same mass.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct MatchedMove {
    pub action: String,
    /// Places among the rules of `outline`.
    pub left_rule: u32,
    pub right_rule: u32,
    pub classes: Vec<MatchedClass>,
}

/// Targets that the equations make equal.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct MatchedClass {
    pub mass: String,
    pub left: Vec<MatchedTarget>,
    pub right: Vec<MatchedTarget>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct MatchedTarget {
    pub weight: String,
    pub configuration: OpenConfiguration,
}

pub fn describe(
    _: &crate::model::Ppda,
    _: &crate::evidence::Proof,
    _: &crate::model::Pair,
    _: &crate::budget::Budget,
) -> Evidence {
    Evidence { kind: "equations", summary: String::new(), equations: Vec::new(), blocks: Vec::new(), omitted: 0 }
}
