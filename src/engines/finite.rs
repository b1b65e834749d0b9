//! Finitely many reachable configurations: list them all, and refine.

use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::graph::Graph;
use super::refinement::Refinement;
use super::{Depth, Engine, Finding, Goal};
use crate::budget::{Budget, Stop};
use crate::evidence::Proof;
use crate::evidence::partition::Partition;
use crate::evidence::term_table::TermTable;
use crate::model::{Pair, Ppda, Signatures, Term, Terms};

pub struct Finite<'a> {
    ppda: &'a Ppda,
    system: Option<System<'a>>,
}

/// What is reachable from one pair. Later pairs that lie inside it are looked up.
struct System<'a> {
    pair: Pair,
    terms: Terms<'a>,
    signatures: Signatures<'a>,
    graph: Graph,
    refinement: Option<Refinement>,
    stable: bool,
    partition: Option<Rc<Partition>>,
}

impl<'a> System<'a> {
    fn new(ppda: &'a Ppda, goal: &Goal, budget: &Budget) -> Result<Self, Stop> {
        let (mut terms, mut graph) = (Terms::new(ppda, budget)?, Graph::default());
        // A reachable head that never pops is a reachable term. In order, they read the rules in order.
        for &head in goal.fragment.heads() {
            if terms.exits(head).is_empty() {
                graph.add(terms.apply(head, &[]));
            }
        }
        for side in goal.pair.sides() {
            graph.add(terms.of(side, budget)?);
        }
        let (pair, signatures) = (goal.pair.clone(), Signatures::new(ppda));
        Ok(System { pair, terms, signatures, graph, refinement: None, stable: false, partition: None })
    }

    fn solve(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.graph.expand(usize::MAX, &mut self.terms, budget)?;
        let refinement = match &mut self.refinement {
            Some(refinement) => refinement,
            none => none.insert(Refinement::new(&self.graph, budget)?),
        };
        refinement.run(&self.graph, u32::MAX, &mut self.signatures, budget)?;
        self.stable = true;
        Ok(())
    }

    fn nodes(&mut self, pair: &Pair, budget: &Budget) -> Result<Option<[u32; 2]>, Stop> {
        let terms: [Term; 2] = [self.terms.of(&pair.left, budget)?, self.terms.of(&pair.right, budget)?];
        Ok(self.graph.node(terms[0]).zip(self.graph.node(terms[1])).map(Into::into))
    }

    fn look_up(&mut self, pair: &Pair, budget: &Budget) -> Result<Finding, Stop> {
        let nodes = if self.stable { self.nodes(pair, budget)? } else { None };
        let (Some([left, right]), Some(refinement)) = (nodes, &self.refinement) else {
            return Ok(Finding::NotApplicable);
        };
        if let Some(round) = refinement.parted(left, right) {
            let reason = format!("Partition refinement separates the two in round {round}.");
            return Ok(Finding::NotBisimilar { reason, depth: Depth::Exact(round.into()) });
        }
        let partition = self.partition.get_or_insert_with(|| {
            // Every subterm is reachable, and in order of ids each comes after its arguments.
            let sorted = (0..self.terms.count() as u32).filter_map(|id| self.graph.node(Term(id)));
            let nodes: Vec<u32> = sorted.collect();
            let listed: Vec<Term> = nodes.iter().map(|&node| self.graph.terms()[node as usize]).collect();
            let blocks = nodes.iter().map(|&node| refinement.blocks()[node as usize]).collect();
            Rc::new(Partition { terms: TermTable::of(&self.terms, &listed), blocks })
        });
        Ok(Finding::Bisimilar(Proof::Partition(partition.clone())))
    }
}

impl<'a> Finite<'a> {
    pub fn new(ppda: &'a Ppda) -> Self {
        Finite { ppda, system: None }
    }

    /// Answers only from a system that is solved already.
    pub fn look_up(&mut self, pair: &Pair, budget: &Budget) -> Result<Finding, Stop> {
        self.system.as_mut().map_or(Ok(Finding::NotApplicable), |system| system.look_up(pair, budget))
    }

    /// How many classes are reachable from the pair that was just decided.
    pub fn class_count(&mut self, pair: &Pair, budget: &Budget) -> Result<Option<u32>, Stop> {
        let Some(system) = self.system.as_mut().filter(|system| system.stable) else { return Ok(None) };
        let (Some(roots), Some(refinement)) = (system.nodes(pair, budget)?, &system.refinement) else {
            return Ok(None);
        };
        if system.pair == *pair {
            return Ok(Some(refinement.block_count() as u32));
        }
        // The nodes of a block reach the same blocks, so one of each is enough.
        let (mut seen, mut stack) = (FixedBitSet::with_capacity(refinement.block_count()), roots.to_vec());
        while let Some(node) = stack.pop() {
            budget.tick()?;
            if !seen.put(refinement.blocks()[node as usize] as usize) {
                stack.extend(system.graph.successors(node));
            }
        }
        Ok(Some(seen.count_ones(..) as u32))
    }
}

impl Engine for Finite<'_> {
    fn name(&self) -> &'static str {
        "finite"
    }

    fn attempt(&mut self, goal: &Goal, budget: &Budget) -> Result<Finding, Stop> {
        if goal.classes.finite.is_err() {
            return Ok(Finding::NotApplicable);
        }
        match self.look_up(goal.pair, budget)? {
            Finding::NotApplicable => {}
            finding => return Ok(finding),
        }
        let system = match &mut self.system {
            Some(system) if system.pair == *goal.pair => system,
            other => other.insert(System::new(self.ppda, goal, budget)?),
        };
        system.solve(budget)?;
        system.look_up(goal.pair, budget)
    }
}
