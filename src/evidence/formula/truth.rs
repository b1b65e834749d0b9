//! The truth of subformulas at terms, computed on demand and remembered.

use rustc_hash::FxHashMap;

use super::Node;
use super::merging::Merging;
use crate::budget::{Budget, Stop};
use crate::model::{Term, Terms, Weight};

/// Merging costs more than it saves until there are about this many terms for each node.
const TERMS_PER_NODE: usize = 32;

/// What is known so far, for one list of nodes and one [`Terms`]. Both may grow between calls.
#[derive(Default)]
pub struct Truth {
    /// For a node and 32 neighbouring terms: a bit for each that is known, and one for each that is true.
    known: FxHashMap<(u32, u32), (u32, u32)>,
    /// Where each term's successors start.
    first_successor: FxHashMap<Term, usize>,
    successors: Vec<Term>,
    pub(super) merging: Option<Merging>,
}

/// A node under evaluation, and how far it has come.
struct Frame {
    node: u32,
    term: Term,
    operand: usize,
    rule: usize,
    /// The branches of the rules before `rule`.
    skipped: usize,
    branch: usize,
    /// The mass of the branches before `branch` where the operand holds, and where it fails.
    met: Weight,
    missed: Weight,
}

impl Frame {
    fn new(node: u32, term: Term) -> Self {
        Frame { node, term, operand: 0, rule: 0, skipped: 0, branch: 0, met: Weight::ZERO, missed: Weight::ZERO }
    }

    fn turn_to(&mut self, operand: usize) {
        (self.operand, self.branch, self.met, self.missed) = (operand, 0, Weight::ZERO, Weight::ZERO);
    }
}

enum Progress {
    Value(bool),
    Needs(u32, Term),
}

impl Truth {
    /// One that merges terms from the start, and not only once there are many.
    pub fn merging(nodes: &[Node], budget: &Budget) -> Result<Truth, Stop> {
        Ok(Truth { merging: Some(Merging::new(nodes, budget)?), ..Truth::default() })
    }

    /// Whether `nodes[node]` holds at `term`. Each node's operands must come before it.
    pub fn holds(
        &mut self,
        nodes: &[Node],
        node: u32,
        terms: &mut Terms,
        term: Term,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        self.merging.take_if(|merging| !merging.fits(nodes));
        self.evaluate(nodes, node, terms, term, budget)
    }

    pub(super) fn evaluate(
        &mut self,
        nodes: &[Node],
        node: u32,
        terms: &mut Terms,
        term: Term,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        if let Some(value) = self.recall(node, term) {
            return Ok(value);
        }
        let (mut frame, mut stack) = (Frame::new(node, term), Vec::new());
        loop {
            budget.tick()?;
            if self.merging.is_none() && self.first_successor.len() / TERMS_PER_NODE > nodes.len() + 16 {
                self.merging = Some(Merging::new(nodes, budget)?);
            }
            match self.advance(nodes, &mut frame, terms, budget)? {
                Progress::Needs(node, term) => stack.push(std::mem::replace(&mut frame, Frame::new(node, term))),
                Progress::Value(value) => {
                    let (known, true_at) = self.known.entry((frame.node, frame.term.0 / 32)).or_default();
                    *known |= 1 << (frame.term.0 % 32);
                    *true_at |= u32::from(value) << (frame.term.0 % 32);
                    let Some(waiting) = stack.pop() else { return Ok(value) };
                    frame = waiting;
                }
            }
        }
    }

    fn recall(&self, node: u32, term: Term) -> Option<bool> {
        let (known, true_at) = self.known.get(&(node, term.0 / 32))?;
        let bit = 1 << (term.0 % 32);
        (known & bit != 0).then_some(true_at & bit != 0)
    }

    fn advance(
        &mut self,
        nodes: &[Node],
        frame: &mut Frame,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Progress, Stop> {
        let term = frame.term;
        let (action, demands) = match &nodes[frame.node as usize] {
            Node::Diamond(action, demands) => (*action, demands),
            &Node::Not(operand) => {
                let value = self.recall(operand, term);
                return Ok(value.map_or(Progress::Needs(operand, term), |value| Progress::Value(!value)));
            }
            Node::And(operands) => {
                while let Some(&operand) = operands.get(frame.operand) {
                    budget.tick()?;
                    match self.recall(operand, term) {
                        None => return Ok(Progress::Needs(operand, term)),
                        Some(false) => return Ok(Progress::Value(false)),
                        Some(true) => frame.operand += 1,
                    }
                }
                return Ok(Progress::Value(true));
            }
        };
        let Some(head) = terms.head(term) else { return Ok(Progress::Value(false)) };
        if self.merging.is_some() && (frame.rule, frame.operand, frame.branch) == (0, 0, 0) && !demands.is_empty() {
            let merged = self.merged(nodes, frame.node, terms, term, budget)?;
            if merged != term {
                return Ok(self
                    .recall(frame.node, merged)
                    .map_or(Progress::Needs(frame.node, merged), Progress::Value));
            }
        }
        budget.spend(frame.rule / 16)?;
        for rule in terms.ppda().rules_at(head).skip(frame.rule) {
            budget.tick()?;
            loop {
                if rule.action != action {
                    break;
                }
                let Some((least, operand)) = demands.get(frame.operand) else { return Ok(Progress::Value(true)) };
                let first = self.first_successor(terms, term, budget)? + frame.skipped;
                let slack = Weight::ONE.saturating_sub(least);
                budget.spend(least.cost() - 1 + frame.branch / 16)?;
                for branch in rule.branches().skip(frame.branch) {
                    if frame.met >= *least || frame.missed > slack {
                        break;
                    }
                    let successor = self.successors[first + frame.branch];
                    let mass = match self.recall(*operand, successor) {
                        None => return Ok(Progress::Needs(*operand, successor)),
                        Some(true) => &mut frame.met,
                        Some(false) => &mut frame.missed,
                    };
                    *mass += branch.weight;
                    budget.spend(mass.cost().max(least.cost()))?;
                    frame.branch += 1;
                }
                if frame.met < *least {
                    break;
                }
                budget.tick()?;
                frame.turn_to(frame.operand + 1);
            }
            frame.rule += 1;
            frame.skipped += rule.branches().len();
            frame.turn_to(0);
        }
        Ok(Progress::Value(false))
    }

    fn first_successor(&mut self, terms: &mut Terms, term: Term, budget: &Budget) -> Result<usize, Stop> {
        if let Some(&first) = self.first_successor.get(&term) {
            return Ok(first);
        }
        let first = self.successors.len();
        terms.successors(term, &mut self.successors, budget)?;
        self.first_successor.insert(term, first);
        Ok(first)
    }
}
