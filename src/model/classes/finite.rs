//! Finite-state: no head can come back to the top over a higher stack that can still be reached.
//!
//! Heads form a graph, with an edge to each head that a rule can bring to the top. An edge *grows*
//! when symbols of the rule stay under that head and the head can pop. The terms reachable are
//! unbounded exactly when a growing edge lies on a cycle of heads that can pop.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::Violation;
use crate::budget::{Budget, Stop};
use crate::model::{Fragment, Ppda};

pub fn recognise(ppda: &Ppda, fragment: &Fragment, budget: &Budget) -> Result<Result<(), Violation>, Stop> {
    let exits = ppda.exits(budget)?;
    let popping = || fragment.heads().iter().filter(|&&head| !exits.of_head(head).is_empty());
    if popping().all(|&head| ppda.branches_at(head).all(|branch| branch.push.len() < 2)) {
        return Ok(Ok(()));
    }
    let (mut edges, mut growing) = (Vec::new(), Vec::new());
    for &head in popping() {
        for (rule, branch) in ppda.rules_at(head).flat_map(|rule| rule.branches().map(move |branch| (rule, branch))) {
            let mut states = vec![branch.state];
            for (place, &symbol) in branch.push.iter().enumerate() {
                budget.spend(2 + 2 * states.len())?;
                for next in states.iter().filter_map(|&state| ppda.head_id(state, symbol)) {
                    edges.push((head.0, next.0));
                    if place + 1 < branch.push.len() {
                        growing.push((head, next, rule.id));
                    }
                }
                states = exits.through(ppda, &states, symbol);
            }
        }
    }
    let graph = DiGraph::<(), ()>::from_edges(edges);
    let mut component = vec![0; graph.node_count()];
    for (number, nodes) in kosaraju_scc(&graph).into_iter().enumerate() {
        nodes.into_iter().for_each(|node: NodeIndex| component[node.index()] = number);
    }
    Ok(match growing.into_iter().find(|(from, to, _)| component[from.index()] == component[to.index()]) {
        Some((.., rule)) => Err(Violation::new([rule], "a rule can push again and again")),
        None => Ok(()),
    })
}
