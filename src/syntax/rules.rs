//! Rules on their way into the automaton. Edges with one head and action may stand anywhere in a
//! file, so from the first edge on, rules wait here to keep their order.

use std::ops::Range;

use super::problems::{Bytes, Problems, error};
use super::{Places, limits, sum};
use crate::model::{Action, Head, OrderedMap, PpdaBuilder, State, Symbol, Weight};
use crate::sorting;

/// One target, with its names resolved.
pub struct Branch {
    pub weight: Weight,
    pub weight_bytes: Bytes,
    pub state: State,
    /// Its part of [`Rules::pushed`].
    pub push: Range<usize>,
}

struct Waiting {
    head: Head,
    action: Action,
    is_edges: bool,
    /// One of its edges has a mistake, so its sum means nothing.
    is_broken: bool,
}

#[derive(Default)]
pub struct Rules {
    pub builder: PpdaBuilder,
    pub places: Places,
    /// The branches of the waiting rules, and then those of the current statement.
    pub branches: Vec<Branch>,
    pub pushed: Vec<Symbol>,
    waiting: Vec<Waiting>,
    /// For each waiting statement: its rule, its branches and its bytes.
    statements: Vec<(u32, Range<u32>, Range<u32>)>,
    by_label: OrderedMap<(Head, Action), u32>,
}

fn narrow(range: Range<usize>) -> Range<u32> {
    range.start as u32..range.end as u32
}

fn widen(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl Rules {
    pub fn are_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    fn first_current(&self) -> usize {
        self.statements.last().map_or(0, |statement| statement.1.end as usize)
    }

    /// The branches of the current statement.
    pub fn current(&self) -> &[Branch] {
        &self.branches[self.first_current()..]
    }

    /// Forgets the branches of the current statement.
    pub fn discard(&mut self) {
        self.branches.truncate(self.first_current());
        self.pushed.truncate(self.branches.last().map_or(0, |branch| branch.push.end));
    }

    /// Takes the current statement as a whole rule.
    pub fn add_rule(&mut self, head: Head, action: Action, bytes: Bytes) {
        if self.waiting.is_empty() {
            build(&mut self.builder, head, action, self.branches.iter(), &self.pushed);
            self.places.first.push(narrow(bytes));
            self.discard();
        } else {
            self.waiting.push(Waiting { head, action, is_edges: false, is_broken: false });
            self.keep(self.waiting.len() as u32 - 1, bytes);
        }
    }

    /// Takes the current statement as an edge. Without `bytes` it has a mistake.
    pub fn add_edge(&mut self, head: Head, action: Action, bytes: Option<Bytes>) {
        let rule = *self.by_label.entry((head, action)).or_insert_with(|| {
            self.waiting.push(Waiting { head, action, is_edges: true, is_broken: false });
            self.waiting.len() as u32 - 1
        });
        match bytes {
            Some(bytes) => self.keep(rule, bytes),
            None => self.waiting[rule as usize].is_broken = true,
        }
    }

    fn keep(&mut self, rule: u32, bytes: Bytes) {
        self.statements.push((rule, narrow(self.first_current()..self.branches.len()), narrow(bytes)));
    }

    /// Adds the waiting rules.
    pub fn finish(mut self, problems: &mut Problems) -> (PpdaBuilder, Places) {
        sorting::by_key(&mut self.statements, |statement| (statement.0, statement.1.start));
        for lines in self.statements.chunk_by(|one, other| one.0 == other.0) {
            let rule = &self.waiting[lines[0].0 as usize];
            if rule.is_broken || problems.is_full() {
                continue;
            }
            let branches = lines.iter().flat_map(|line| &self.branches[widen(&line.1)]);
            let place = widen(&lines[0].2);
            let checked = if !rule.is_edges {
                Ok(())
            } else if lines.len() > limits::BRANCHING {
                Err(error(place, format!("this rule has more targets than the limit of {}", limits::BRANCHING)))
            } else {
                let weights = branches.clone().map(|branch| (&branch.weight, &branch.weight_bytes));
                sum::check(weights, "over all edges with this head and action, the weights", place)
            };
            match checked {
                Ok(()) => {
                    let id = crate::model::RuleId(self.places.first.len() as u32);
                    build(&mut self.builder, rule.head, rule.action, branches, &self.pushed);
                    self.places.first.push(lines[0].2.clone());
                    self.places.further.extend(lines[1..].iter().map(|line| (id, line.2.clone())));
                }
                Err(problem) => problems.add(problem),
            }
        }
        (self.builder, self.places)
    }
}

fn build<'a>(
    builder: &mut PpdaBuilder,
    head: Head,
    action: Action,
    branches: impl Iterator<Item = &'a Branch>,
    pushed: &[Symbol],
) {
    let mut targets = smallvec::SmallVec::<[_; 8]>::new();
    for branch in branches {
        targets.push((branch.weight.clone(), branch.state, &pushed[branch.push.clone()]));
    }
    builder.rule(head, action, &targets);
}
