//! ~ₙ for large n, where few configurations lie within n steps: list them, and refine.
//!
//! The rim of the ball counts as dead. A node d steps from the centre cannot see that in fewer
//! than radius − d + 1 steps, so up to there its classes are the true ones.

use crate::budget::{Budget, Stop};
use crate::engines::graph::Graph;
use crate::engines::refinement::Refinement;
use crate::model::{Signatures, Term, Terms};

pub struct Ball {
    pub centre: [Term; 2],
    graph: Graph,
    /// For each distance, how many nodes lie within it.
    within: Vec<u32>,
    /// The radius that is being worked towards.
    target: u32,
    refinement: Option<Refinement>,
    ready: bool,
}

/// What a ball knows of two terms.
pub enum Sight {
    Differ(u32),
    AgreeUpTo(u32),
}

impl Ball {
    pub fn new(centre: [Term; 2]) -> Self {
        let mut graph = Graph::default();
        graph.add(centre[0]);
        graph.add(centre[1]);
        Ball { centre, within: vec![graph.len() as u32], graph, target: 0, refinement: None, ready: true }
    }

    /// Doubles the radius, up to `limit`. It can go on after a stop.
    pub fn grow(
        &mut self,
        limit: u32,
        terms: &mut Terms,
        signatures: &mut Signatures,
        budget: &Budget,
    ) -> Result<(), Stop> {
        if self.ready {
            (self.target, self.ready) = (self.target.saturating_mul(2).max(16).min(limit).max(self.target), false);
            self.refinement = None;
        }
        while self.within.len() as u32 <= self.target && !self.graph.is_closed() {
            self.graph.expand(self.within[self.within.len() - 1] as usize, terms, budget)?;
            self.within.push(self.graph.len() as u32);
        }
        let refinement = match &mut self.refinement {
            Some(refinement) => refinement,
            none => none.insert(Refinement::new(&self.graph, budget)?),
        };
        refinement.run(&self.graph, if self.graph.is_closed() { u32::MAX } else { self.target }, signatures, budget)?;
        self.ready = true;
        Ok(())
    }

    pub fn sight(&self, left: Term, right: Term) -> Sight {
        let nodes = self.graph.node(left).zip(self.graph.node(right)).filter(|_| self.ready);
        let (Some((left, right)), Some(refinement)) = (nodes, &self.refinement) else { return Sight::AgreeUpTo(0) };
        let distance = self.within.partition_point(|&count| count <= left.max(right)) as u32;
        let reach = if self.graph.is_closed() { u32::MAX } else { self.target - distance };
        match refinement.parted(left, right) {
            Some(round) if round <= reach => Sight::Differ(round),
            _ => Sight::AgreeUpTo(reach),
        }
    }
}
