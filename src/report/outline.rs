//! What an editor needs to know of a rule file.

use serde::Serialize;

use crate::model::{Action, Names, Rule, State, Symbol};
use crate::syntax::{self, Diagnostic, Document, Query, Span, print};

// An outline crosses to the page's main thread after every edit, so its lists are bounded.
const MAX_NAMES: usize = 20_000;
const MAX_QUERIES: usize = 5_000;
/// Rules, targets and pushed symbols together.
const MAX_RULE_PARTS: usize = 40_000;

/// Names are as they must be typed. Of a very large file, each list holds only the first entries.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Outline {
    pub diagnostics: Vec<Diagnostic>,
    /// Empty in a pBPA.
    pub states: Vec<String>,
    pub symbols: Vec<String>,
    pub actions: Vec<String>,
    /// Those without a mistake, in the order in which results number them.
    pub rules: Vec<OutlineRule>,
    /// How many rules there are, listed or not.
    pub rule_count: u32,
    pub queries: Vec<OutlineQuery>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct OutlineRule {
    /// One, or one for each edge.
    pub spans: Vec<Span>,
    pub head: String,
    pub action: String,
    pub outcomes: Vec<OutlineOutcome>,
    /// All of the above in one line.
    pub text: String,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct OutlineOutcome {
    pub weight: String,
    pub target: String,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct OutlineQuery {
    pub span: Span,
    pub left: String,
    pub right: String,
}

pub fn outline(source: &str) -> Outline {
    let document = syntax::read(source);
    let (ppda, names) = (&document.ppda, document.ppda.names());
    let listed = |names: &Names, print: &dyn Fn(u32) -> String| {
        (0..names.len().min(MAX_NAMES) as u32).map(print).filter(|name| !name.is_empty()).collect()
    };
    let mut parts = 0;
    let fits = |rule: &Rule| {
        parts += 1 + rule.branches().map(|branch| 1 + branch.push.chunk_by(Symbol::eq).count()).sum::<usize>();
        parts <= MAX_RULE_PARTS
    };
    let query = |query: &Query| {
        let [left, right] = query.pair.sides().map(|side| print::configuration(ppda, side));
        OutlineQuery { span: query.span.unwrap_or_default(), left, right }
    };
    Outline {
        states: listed(&names.states, &|number| print::state(ppda, State(number))),
        symbols: listed(&names.symbols, &|number| print::symbol(ppda, Symbol(number))),
        actions: listed(&names.actions, &|number| print::action(ppda, Action(number))),
        rules: ppda.rules().take_while(fits).map(|rule| describe(&document, rule)).collect(),
        rule_count: ppda.rules().len() as u32,
        queries: document.queries.iter().take(MAX_QUERIES).map(query).collect(),
        diagnostics: document.diagnostics,
    }
}

fn describe(document: &Document, rule: Rule) -> OutlineRule {
    let ppda = &document.ppda;
    let outcomes = rule.branches().map(|branch| OutlineOutcome {
        weight: branch.weight.to_string(),
        target: print::target(ppda, branch.state, branch.push),
    });
    OutlineRule {
        spans: document.spans(rule.id),
        head: print::head(ppda, rule.head),
        action: print::action(ppda, rule.action),
        outcomes: outcomes.collect(),
        text: print::rule(ppda, rule.id),
    }
}
