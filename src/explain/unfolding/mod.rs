//! The part of the transition system S(Δ) around a pair, and its classes under each ~ₙ.

mod classes;

pub use classes::{Class, Classes};

use crate::budget::{Budget, Stop};
use crate::model::{Action, Configuration, OrderedSet, Pair, Ppda, RuleId, Weight};

/// More cannot be laid out quickly, or read.
pub const MAX_NODES: usize = 400;
const MAX_EDGES: usize = 2000;

pub struct Transition {
    pub from: usize,
    pub rule: RuleId,
    pub action: Action,
    pub targets: Vec<(Weight, usize)>,
}

/// The left side is the first node.
pub struct Region<'a> {
    ppda: &'a Ppda,
    pub nodes: OrderedSet<Configuration>,
    pub transitions: Vec<Transition>,
    expanded: OrderedSet<usize>,
    edges: usize,
    /// Whether a node was left folded because no picture could hold its moves.
    pub full: bool,
}

impl<'a> Region<'a> {
    /// Both sides with their moves, and then breadth first as long as there are at most `limit` nodes.
    pub fn around(ppda: &'a Ppda, pair: &Pair, limit: usize, budget: &Budget) -> Result<Self, Stop> {
        let nodes: OrderedSet<_> = pair.sides().into_iter().cloned().collect();
        let sides = nodes.len();
        let mut region =
            Region { ppda, nodes, transitions: Vec::new(), expanded: OrderedSet::default(), edges: 0, full: false };
        for side in 0..sides {
            region.expand(side, MAX_NODES, budget)?;
        }
        let mut next = sides;
        while next < region.nodes.len() && region.expand(next, limit.max(region.nodes.len()), budget)? {
            next += 1;
        }
        Ok(region)
    }

    /// Whether the node has moves that are not drawn.
    pub fn is_folded(&self, node: usize) -> bool {
        let lives = self.nodes[node].head().is_some_and(|head| self.ppda.head_id(head.state, head.symbol).is_some());
        lives && !self.expanded.contains(&node)
    }

    /// Adds all moves of a node, unless that makes more than `limit` nodes.
    pub fn expand(&mut self, node: usize, limit: usize, budget: &Budget) -> Result<bool, Stop> {
        let Some(head) = self.nodes[node].head().filter(|_| self.is_folded(node)) else { return Ok(true) };
        let edges: usize = self.ppda.rules_of(head.state, head.symbol).map(|rule| rule.branches().len()).sum();
        if self.edges + edges > MAX_EDGES {
            self.full = true;
            return Ok(false);
        }
        let runs = 1 + self.nodes[node].stack().len();
        budget.reserve(128 * edges as u64 * runs as u64)?;
        budget.spend(edges.saturating_mul(runs))?;
        let before = (self.nodes.len(), self.transitions.len());
        for step in self.nodes[node].moves(self.ppda) {
            let targets = step.targets.into_iter().map(|(weight, target)| (weight, self.nodes.insert_full(target).0));
            self.transitions.push(Transition {
                from: node,
                rule: step.rule,
                action: step.action,
                targets: targets.collect(),
            });
        }
        if self.nodes.len() > limit.min(MAX_NODES) {
            self.full |= limit >= MAX_NODES;
            self.nodes.truncate(before.0);
            self.transitions.truncate(before.1);
            return Ok(false);
        }
        self.edges += edges;
        self.expanded.insert(node);
        Ok(true)
    }
}
