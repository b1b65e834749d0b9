//! A part of the automaton, read as finitely many controls and one counter.
//!
//! The control (p, α, X, β) with counter m stands for the configuration `p α Xᵐ β`. In a pOCA α is
//! empty and β is the bottom. Two points may stand for one configuration, which does no harm: the
//! moves of a point are always those of its configuration.

use std::ops::Range;

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};
use serde::{Deserialize, Serialize};

use super::super::Refusal;
use crate::budget::{Budget, Stop};
use crate::model::{Branch, Configuration, Head, HeadId, OrderedSet, Ppda, Run, State, Symbol};

/// The longest α that is split off a stack.
pub const MAX_ABOVE: usize = 24;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Control {
    /// Without it, only the counter value 0 stands for a configuration.
    pub counter: Option<Symbol>,
    pub below: Vec<Run>,
    pub above: Vec<Symbol>,
    pub state: State,
}

impl Control {
    /// Reads the run at `place` as the counter, unless too much lies above it.
    pub fn around(configuration: &Configuration, place: usize) -> Option<(Control, &BigUint)> {
        let (above, [run, below @ ..]) = configuration.stack().split_at_checked(place)? else { return None };
        let length = above.iter().try_fold(0usize, |sum, run| sum.checked_add(run.count.to_usize()?))?;
        let above = (length <= MAX_ABOVE).then(|| configuration.symbols().take(length).collect())?;
        Some((
            Control { counter: Some(run.symbol), below: below.to_vec(), above, state: configuration.state },
            &run.count,
        ))
    }

    /// Reads the whole stack as lying under an empty counter.
    pub fn under(configuration: &Configuration, counter: Option<Symbol>) -> Control {
        Control { counter, below: configuration.stack().to_vec(), above: Vec::new(), state: configuration.state }
    }

    pub fn head(&self, positive: bool) -> Option<Head> {
        let under = if positive { self.counter } else { self.below.first().map(|run| run.symbol) };
        Some(Head { state: self.state, symbol: self.above.first().copied().or(under)? })
    }

    /// Where a branch of the head leads, and what it adds to the counter.
    pub fn step(&self, positive: bool, branch: &Branch, counters: &[Symbol]) -> (Control, i64) {
        let counts = |symbol: &&Symbol| Some(**symbol) == self.counter;
        let moved = |above| Control { counter: self.counter, below: self.below.clone(), above, state: branch.state };
        if positive || !self.above.is_empty() {
            let mut above = [branch.push, self.above.get(1..).unwrap_or(&[])].concat();
            let added = above.iter().rev().take_while(counts).count();
            above.truncate(above.len() - added);
            return (moved(above), added as i64 - i64::from(self.above.is_empty()));
        }
        if let [added @ .., last] = branch.push
            && self.below.first().is_some_and(|run| run.symbol == *last)
            && added.iter().all(|symbol| counts(&symbol))
        {
            return (moved(Vec::new()), added.len() as i64);
        }
        let next = Configuration::new(self.state, self.below.iter().cloned()).replace_head(branch.state, branch.push);
        let place = next.stack().iter().position(|run| counters.contains(&run.symbol));
        let split = place.and_then(|place| Control::around(&next, place));
        split
            .and_then(|(control, count)| Some((control, count.to_i32()?.into())))
            .unwrap_or_else(|| (Control::under(&next, None), 0))
    }

    /// About how many steps of a budget it takes to copy and look up.
    pub fn cost(&self) -> usize {
        4 + self.above.len() / 8 + self.below.iter().map(|run| 2 + run.count.bits() as usize / 512).sum::<usize>()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub target: u32,
    /// At least −1, and at least 0 from an empty counter.
    pub change: i32,
}

/// What a control does, at zero or above it.
#[derive(Clone, Debug)]
pub struct Row {
    /// `None` if dead.
    pub head: Option<HeadId>,
    /// Some branch leaves the machine, so that nothing is known of this row.
    pub open: bool,
    edges: Range<usize>,
}

pub struct Machine {
    controls: OrderedSet<Control>,
    counters: Vec<Symbol>,
    rows: Vec<Row>,
    edges: Vec<Edge>,
}

impl Machine {
    /// `counters` are the symbols that may start a new counter when the stack under an empty one changes.
    pub fn new(ppda: &Ppda, listed: &[Control], counters: &[Symbol], budget: &Budget) -> Result<Machine, Refusal> {
        let controls: OrderedSet<Control> = listed.iter().cloned().collect();
        let malformed = |control: &Control| {
            control.below.iter().any(|run| run.count.is_zero())
                || control.counter.is_none() && !control.above.is_empty()
        };
        if controls.len() != listed.len() || listed.iter().any(malformed) {
            return Err(Refusal::invalid("a control is repeated or malformed"));
        }
        let mut machine = Machine { controls, counters: counters.to_vec(), rows: Vec::new(), edges: Vec::new() };
        for control in listed {
            for positive in [false, true] {
                machine.add_row(ppda, control, positive, budget)?;
            }
        }
        Ok(machine)
    }

    fn add_row(&mut self, ppda: &Ppda, control: &Control, positive: bool, budget: &Budget) -> Result<(), Stop> {
        budget.spend(control.cost())?;
        let head = control.head(positive).and_then(|head| ppda.head_id(head.state, head.symbol));
        let (start, mut open) = (self.edges.len(), false);
        for branch in head.into_iter().flat_map(|head| ppda.branches_at(head)) {
            budget
                .spend(control.cost().saturating_add(branch.push.len()).saturating_mul(1 + self.counters.len() / 16))?;
            let (target, change) = control.step(positive, &branch, &self.counters);
            match (self.controls.get_index_of(&target), i32::try_from(change)) {
                (Some(target), Ok(change)) => self.edges.push(Edge { target: target as u32, change }),
                _ => open = true,
            }
        }
        if open {
            // A countdown stands in. With an action of its own, it sets each such point apart from all others.
            self.edges.truncate(start);
            self.edges.extend(positive.then_some(Edge { target: (self.rows.len() / 2) as u32, change: -1 }));
        }
        self.rows.push(Row { head, open, edges: start..self.edges.len() });
        Ok(())
    }

    pub fn controls(&self) -> &OrderedSet<Control> {
        &self.controls
    }

    pub fn counters(&self) -> &[Symbol] {
        &self.counters
    }

    /// The row, and its edges in the order of [`Ppda::branches_at`].
    #[inline]
    pub fn row(&self, control: u32, positive: bool) -> (&Row, &[Edge]) {
        let row = &self.rows[2 * control as usize + usize::from(positive)];
        (row, &self.edges[row.edges.clone()])
    }

    /// The heads of the open rows.
    pub fn open_heads(&self) -> impl Iterator<Item = HeadId> {
        self.rows.iter().filter(|row| row.open).filter_map(|row| row.head)
    }

    /// A control and a counter value that stand for the configuration.
    pub fn locate(&self, configuration: &Configuration) -> Option<(u32, BigUint)> {
        let find = |control: &Control| self.controls.get_index_of(control).map(|index| index as u32);
        let mut splits = (0..).map_while(|place| Control::around(configuration, place));
        splits.find_map(|(control, count)| Some((find(&control)?, count.clone()))).or_else(|| {
            let mut counters = self.counters.iter().copied().map(Some).chain([None]);
            Some((counters.find_map(|counter| find(&Control::under(configuration, counter)))?, BigUint::ZERO))
        })
    }
}
