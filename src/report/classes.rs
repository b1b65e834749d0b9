//! The classes that a query falls in, and what breaks the others.

use serde::Serialize;

use crate::model::Ppda;
use crate::model::classes::{Classes, Violation};
use crate::syntax::print;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ClassReport {
    #[cfg_attr(
        target_arch = "wasm32",
        tsify(
            type = r#""finite-state" | "pBPA" | "normed pBPA" | "pOCA" | "pvPDA" | "fully probabilistic" | "non-probabilistic""#
        )
    )]
    pub name: &'static str,
    pub applies: bool,
    /// Why not: a clause in lower case.
    pub reason: Option<String>,
    /// The rule that breaks the class, or the two that disagree.
    pub rules: Vec<CitedRule>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct CitedRule {
    /// The rule's place among the rules of `outline`.
    pub index: u32,
    pub text: String,
}

pub fn describe(ppda: &Ppda, classes: &Classes) -> Vec<ClassReport> {
    let report = |(name, violation): (&'static str, Option<&Violation>)| ClassReport {
        name,
        applies: violation.is_none(),
        reason: violation.map(|violation| violation.reason.clone()),
        rules: violation
            .into_iter()
            .flat_map(|violation| &violation.rules)
            .map(|&rule| CitedRule { index: rule.0, text: print::rule(ppda, rule) })
            .collect(),
    };
    let all = [
        ("finite-state", classes.finite.as_ref().err()),
        ("pBPA", classes.bpa.as_ref().err()),
        ("normed pBPA", classes.normed_bpa.as_ref().err()),
        ("pOCA", classes.one_counter.as_ref().err()),
        ("pvPDA", classes.visibly.as_ref().err()),
        ("fully probabilistic", classes.fully_probabilistic.as_ref().err()),
        ("non-probabilistic", classes.non_probabilistic.as_ref().err()),
    ];
    all.into_iter().map(report).collect()
}
