//! The transition system around a pair.

use serde::{Deserialize, Serialize};

use super::options::Options;
use super::play::read_pair;
use crate::budget::{Budget, Stop};
use crate::explain::game::Judge;
use crate::explain::unfolding::{Classes, MAX_NODES, Region};
use crate::model::{OrderedSet, Pair, Ppda};
use crate::syntax::{Diagnostic, print};

const DEFAULT_LIMIT: u32 = 12;

#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct UnfoldRequest {
    pub left: String,
    pub right: String,
    /// How many configurations to unfold breadth first. The default is 12, and the most is 400.
    #[serde(default)]
    pub limit: Option<u32>,
    /// Configurations to expand after that, in order, written as in `nodes`.
    #[serde(default)]
    pub opened: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Unfolding {
    pub diagnostics: Vec<Diagnostic>,
    /// The limit that left the picture empty.
    pub error: Option<String>,
    pub nodes: Vec<UnfoldedNode>,
    /// Places among `nodes`.
    pub left: u32,
    pub right: u32,
    pub moves: Vec<UnfoldedMove>,
    /// In the order in which they split off. Under ~ₙ, a class that has not yet split off is part of its parent.
    pub classes: Vec<UnfoldedClass>,
    /// The classes of ~ₙ are exact for each n up to this.
    pub horizon: u32,
    /// Whether the finest classes are proved to be those of ~.
    pub settled: bool,
    /// Whether a node stays folded because no picture could hold its moves.
    pub full: bool,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct UnfoldedNode {
    pub configuration: String,
    /// Its finest class.
    pub class: u32,
    /// Whether it has moves that are not listed.
    pub folded: bool,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct UnfoldedMove {
    pub from: u32,
    /// A place among the rules of `outline`.
    pub rule: u32,
    pub action: String,
    pub targets: Vec<UnfoldedTarget>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct UnfoldedTarget {
    pub weight: String,
    pub node: u32,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct UnfoldedClass {
    pub parent: u32,
    /// The least n at which it stands apart, unless that is beyond the horizon.
    pub since: Option<u32>,
}

/// Draws what the two sides reach first, and finds its classes.
pub fn unfold(source: &str, request: &UnfoldRequest) -> Unfolding {
    let document = read_pair(source, &request.left, &request.right);
    let unfolding = match document.queries.first().filter(|_| !document.has_errors()) {
        None => Unfolding::default(),
        Some(query) => {
            describe(&document.ppda, &query.pair, request, &Options::default().budget()).unwrap_or_else(|stop| {
                Unfolding { error: Some(format!("Nothing is drawn: {stop}.")), ..Unfolding::default() }
            })
        }
    };
    Unfolding { diagnostics: document.diagnostics, ..unfolding }
}

fn describe(ppda: &Ppda, pair: &Pair, request: &UnfoldRequest, budget: &Budget) -> Result<Unfolding, Stop> {
    let mut region = Region::around(ppda, pair, request.limit.unwrap_or(DEFAULT_LIMIT) as usize, budget)?;
    let mut texts = OrderedSet::default();
    let mut opened = request.opened.iter();
    loop {
        texts.extend(region.nodes.iter().skip(texts.len()).map(|node| print::configuration(ppda, node)));
        let Some(text) = opened.next() else { break };
        budget.tick()?;
        if let Some(node) = texts.get_index_of(text) {
            region.expand(node, MAX_NODES, budget)?;
        }
    }
    let Classes { classes, class_of, horizon, settled } =
        Classes::of(region.nodes.iter(), &mut Judge::new(ppda), budget)?;
    let nodes = texts.into_iter().enumerate().map(|(node, configuration)| UnfoldedNode {
        configuration,
        class: class_of[node] as u32,
        folded: region.is_folded(node),
    });
    let moves = region.transitions.iter().map(|step| UnfoldedMove {
        from: step.from as u32,
        rule: step.rule.0,
        action: ppda.action_name(step.action).to_owned(),
        targets: (step.targets.iter())
            .map(|(weight, node)| UnfoldedTarget { weight: weight.to_string(), node: *node as u32 })
            .collect(),
    });
    Ok(Unfolding {
        nodes: nodes.collect(),
        right: (pair.left != pair.right).into(),
        moves: moves.collect(),
        classes: classes
            .iter()
            .map(|class| UnfoldedClass { parent: class.parent as u32, since: class.since })
            .collect(),
        horizon,
        settled,
        full: region.full,
        ..Unfolding::default()
    })
}
