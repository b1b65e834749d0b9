//! The subformulas built so far, each once, and where they hold.

use rustc_hash::FxHashMap;

use super::Split;
use super::contest::Spread;
use crate::budget::{Budget, Stop};
use crate::engines::approximants::Approximants;
use crate::evidence::formula::{Formula, Node, Truth};
use crate::model::{Term, Weight};

/// How many of the latest formulas of a depth are tried before another is built.
const MAX_TRIES: usize = 16;

pub struct Pool<'p, 'a, 'b> {
    pub approximants: &'p mut Approximants<'a>,
    pub budget: &'p Budget<'b>,
    nodes: Vec<Node>,
    places: FxHashMap<Node, u32>,
    truth: Truth,
    found: FxHashMap<(Term, Term), u32>,
    by_depth: FxHashMap<u32, Vec<u32>>,
    /// For a modality, a split that it settles.
    witnesses: FxHashMap<u32, Split>,
}

impl<'p, 'a, 'b> Pool<'p, 'a, 'b> {
    pub fn new(approximants: &'p mut Approximants<'a>, budget: &'p Budget<'b>) -> Self {
        Pool {
            approximants,
            budget,
            nodes: Vec::new(),
            places: FxHashMap::default(),
            truth: Truth::default(),
            found: FxHashMap::default(),
            by_depth: FxHashMap::default(),
            witnesses: FxHashMap::default(),
        }
    }

    pub fn add(&mut self, node: Node) -> u32 {
        *self.places.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() as u32 - 1
        })
    }

    pub fn not(&mut self, node: u32) -> u32 {
        if let Node::Not(operand) = self.nodes[node as usize] { operand } else { self.add(Node::Not(node)) }
    }

    pub fn and(&mut self, mut conjuncts: Vec<u32>) -> u32 {
        conjuncts.sort_unstable();
        if let [only] = conjuncts[..] { only } else { self.add(Node::And(conjuncts)) }
    }

    /// Notes that `node`, a modality or its negation, settles `split`.
    pub fn record(&mut self, split: Split, node: u32) {
        self.found.insert((split.yes, split.no), node);
        let (diamond, witness) = match self.nodes[node as usize] {
            Node::Not(diamond) => (diamond, Split { yes: split.no, no: split.yes, ..split }),
            _ => (node, split),
        };
        if self.witnesses.insert(diamond, witness).is_none() {
            self.by_depth.entry(split.depth).or_default().push(diamond);
        }
    }

    /// A formula at hand that settles `split`.
    pub fn find(&mut self, split: Split) -> Result<Option<u32>, Stop> {
        if let Some(&node) = self.found.get(&(split.yes, split.no)) {
            return Ok(Some(node));
        }
        let latest = self.by_depth.get(&split.depth).into_iter().flatten().rev().take(MAX_TRIES);
        for diamond in latest.copied().collect::<Vec<_>>() {
            let on_yes = self.holds(diamond, split.yes)?;
            if on_yes != self.holds(diamond, split.no)? {
                return Ok(Some(if on_yes { diamond } else { self.not(diamond) }));
            }
        }
        Ok(None)
    }

    fn holds(&mut self, node: u32, term: Term) -> Result<bool, Stop> {
        self.budget.tick()?;
        let (node, negated) =
            if let Node::Not(operand) = self.nodes[node as usize] { (operand, true) } else { (node, false) };
        // A formula is constant on the classes of its depth, which saves walking down a deep one.
        if let Some(&Split { yes, no, depth }) = self.witnesses.get(&node) {
            for (witness, value) in [(yes, true), (no, false)] {
                if term == witness || self.approximants.depth(term, witness, depth, self.budget)?.is_none() {
                    return Ok(value != negated);
                }
            }
        }
        Ok(self.truth.holds(&self.nodes, node, self.approximants.terms(), term, self.budget)? != negated)
    }

    pub fn all_hold(&mut self, conjuncts: &[u32], term: Term) -> Result<bool, Stop> {
        conjuncts.iter().try_fold(true, |all, &conjunct| Ok(all && self.holds(conjunct, term)?))
    }

    pub fn mass(&mut self, spread: &Spread, conjuncts: &[u32]) -> Result<Weight, Stop> {
        let mut mass = Weight::ZERO;
        for (term, weight) in spread {
            if self.all_hold(conjuncts, *term)? {
                mass += weight;
                self.budget.spend(mass.cost())?;
            }
        }
        Ok(mass)
    }

    /// The formula `root`, without the nodes that it does not use.
    pub fn extract(self, root: u32) -> Result<Formula, Stop> {
        self.budget.spend(self.nodes.len())?;
        let mut used = vec![false; self.nodes.len()];
        used[root as usize] = true;
        for (place, node) in self.nodes.iter().enumerate().rev() {
            if used[place] {
                node.operands().for_each(|operand| used[operand as usize] = true);
            }
        }
        let (mut nodes, mut places) = (Vec::new(), Vec::with_capacity(used.len()));
        for (mut node, used) in self.nodes.into_iter().zip(used) {
            places.push(nodes.len() as u32);
            let renumber = |operand: &mut u32| *operand = places[*operand as usize];
            match &mut node {
                Node::Not(operand) => renumber(operand),
                Node::And(operands) => operands.iter_mut().for_each(renumber),
                Node::Diamond(_, demands) => demands.iter_mut().map(|demand| &mut demand.1).for_each(renumber),
            }
            if used {
                nodes.push(node);
            }
        }
        Ok(Formula { nodes })
    }
}
