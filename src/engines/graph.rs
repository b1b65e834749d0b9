//! The part of S(Δ) that has been explored from some terms, breadth first.

use crate::budget::{Budget, Stop};
use crate::model::{BATCH, HeadId, Ppda, Term, Terms, Tuples};

const ABSENT: u32 = u32::MAX;

#[derive(Default)]
pub struct Graph {
    nodes: Vec<Term>,
    node_of: Vec<u32>,
    /// For each expanded node, where its edges end.
    ends: Vec<u32>,
    edges: Vec<u32>,
    /// For each expanded node, the first head met with the same actions and weights, or `ABSENT`.
    /// A million heads have a handful of these, whose rules then stay in the cache.
    layout_of: Vec<u32>,
    layouts: Tuples<u32>,
    first_with_layout: Vec<HeadId>,
}

impl Graph {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn terms(&self) -> &[Term] {
        &self.nodes
    }

    pub fn node(&self, term: Term) -> Option<u32> {
        self.node_of.get(term.index()).copied().filter(|&node| node != ABSENT)
    }

    #[inline]
    pub fn add(&mut self, term: Term) -> u32 {
        if term.index() >= self.node_of.len() {
            self.node_of.resize(term.index() + 1, ABSENT);
        }
        let node = &mut self.node_of[term.index()];
        if *node == ABSENT {
            *node = self.nodes.len() as u32;
            self.nodes.push(term);
        }
        *node
    }

    pub fn is_closed(&self) -> bool {
        self.ends.len() == self.nodes.len()
    }

    /// Finds the successors of the first `count` nodes, new ones included.
    pub fn expand(&mut self, count: usize, terms: &mut Terms, budget: &Budget) -> Result<(), Stop> {
        let (mut successors, mut key) = (Vec::new(), Vec::new());
        while self.ends.len() < count.min(self.nodes.len()) {
            let end = count.min(self.nodes.len()).min(self.ends.len() + BATCH);
            let outcome = (self.ends.len()..end).try_for_each(|node| {
                let (term, known) = (self.nodes[node], successors.len());
                terms.successors(term, &mut successors, budget).inspect_err(|_| successors.truncate(known))?;
                self.ends.push((self.edges.len() + successors.len()) as u32);
                let layout = terms.head(term).map_or(ABSENT, |head| self.first_like(terms.ppda(), head, &mut key));
                self.layout_of.push(layout);
                Ok(())
            });
            let first = self.edges.len();
            self.edges.extend(successors.iter().map(|term| self.node_of.get(term.index()).copied().unwrap_or(ABSENT)));
            for (edge, successor) in (first..).zip(successors.drain(..)) {
                if self.edges[edge] == ABSENT {
                    self.edges[edge] = self.add(successor);
                }
            }
            outcome?;
        }
        Ok(())
    }

    fn first_like(&mut self, ppda: &Ppda, head: HeadId, key: &mut Vec<u32>) -> u32 {
        key.clear();
        for rule in ppda.rules_at(head) {
            key.extend([rule.action.0, rule.branches().len() as u32]);
            key.extend(rule.branches().map(|branch| branch.weight_index as u32));
        }
        let layout = self.layouts.intern(key) as usize;
        if layout == self.first_with_layout.len() {
            self.first_with_layout.push(head);
        }
        self.first_with_layout[layout].0
    }

    pub fn edges(&self) -> &[u32] {
        &self.edges
    }

    /// One for each branch of the node's rules. A node that is not expanded has none.
    #[inline]
    pub fn successors(&self, node: u32) -> &[u32] {
        let Some(&end) = self.ends.get(node as usize) else { return &[] };
        let start = if node == 0 { 0 } else { self.ends[node as usize - 1] };
        &self.edges[start as usize..end as usize]
    }

    /// A head with the node's actions and weights. A node that is not expanded counts as dead.
    #[inline]
    pub fn layout(&self, node: u32) -> Option<HeadId> {
        self.layout_of.get(node as usize).filter(|&&head| head != ABSENT).map(|&head| HeadId(head))
    }
}
