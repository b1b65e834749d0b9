//! A whole query: the table, applied down the two stacks.
//!
//! The search goes from the top, and visits under a segment only the pairs of states that Defender
//! relies on. It first trusts all that lies below a few segments, then below more. A difference
//! near the top is so found without a look at the rest, and how far the trust held bounds the depth.

use num_bigint::BigUint;

use super::returns::{Return, Returns};
use super::table::{Context, EntryId, NOTHING_LOST, Status, Table};
use crate::budget::{Budget, Stop};
use crate::evidence::visibly::{Alignment, Segment};
use crate::model::{OrderedMap, Pair};

pub enum Decision {
    /// These entries, with those that they use, prove the pair.
    Held(Vec<EntryId>),
    /// Bounds on the least n with left ≁ₙ right. `u64::MAX` stands for any larger number too.
    Lost { at_least: BigUint, at_most: u64 },
}

struct Search<'a, 'b> {
    alignment: Alignment,
    segments: Vec<Segment>,
    /// For each level, the pairs of states that are lost on the segments from there down.
    lost: Vec<Context>,
    /// For each level, the longest that Attacker takes to get through its segment.
    steps: Vec<u64>,
    budget: &'a Budget<'b>,
}

pub fn decide(table: &mut Table, pair: &Pair, budget: &Budget) -> Result<Decision, Stop> {
    table.colours.refine(budget)?;
    let alignment = Alignment::of(pair, budget)?;
    let segments = alignment.segments(budget)?;
    let levels = segments.len() + 1;
    let mut search = Search { alignment, segments, lost: vec![NOTHING_LOST; levels], steps: vec![0; levels], budget };
    let start = table.return_into([pair.left.state, pair.right.state]);
    let mut held = 0;
    loop {
        let trusted = levels.min(held + 1 + held / 2);
        match search.above(trusted, table, start)? {
            Some(entries) if trusted == levels => return Ok(Decision::Held(entries)),
            Some(_) => held = trusted,
            None => {
                // Attacker has to pop the segments that held, and then needs a step.
                let mut at_least = BigUint::from(1u32);
                for segment in &search.segments[..held] {
                    budget.spend(1 + segment.doublings as usize / 2048)?;
                    at_least += BigUint::from(1u32) << segment.doublings;
                }
                let at_most = search.steps.iter().fold(1, |sum: u64, &steps| sum.saturating_add(steps));
                return Ok(Decision::Lost { at_least, at_most });
            }
        }
    }
}

impl Search<'_, '_> {
    /// The entries with which Defender holds `start` if she loses nothing from level `trusted` on.
    fn above(&mut self, trusted: usize, table: &mut Table, start: Return) -> Result<Option<Vec<EntryId>>, Stop> {
        let mut held: OrderedMap<(usize, Return), Option<EntryId>> = OrderedMap::default();
        let mut todo = vec![(0, start)];
        while let Some(&(level, element)) = todo.last() {
            self.budget.spend(2)?;
            if level == trusted || held.contains_key(&(level, element)) || table.is_lost(self.lost[level], element) {
                todo.pop();
                continue;
            }
            let states = table.returns[element as usize];
            let Some(&segment) = self.segments.get(level) else {
                if self.alignment.agree_below(table.ppda, states) {
                    held.insert((level, element), None);
                } else {
                    self.lose(table, level, element, 0)?;
                }
                continue;
            };
            match table.status(states, segment, self.lost[level + 1], self.budget)? {
                Status::Lost(forced) => self.lose(table, level, element, forced.steps)?,
                Status::Held(entry) if table.settle(entry, self.budget)? => {}
                Status::Held(entry) => {
                    let before = todo.len();
                    self.budget.spend(table.relies_on(entry).count())?;
                    let below = table.relies_on(entry).iter().map(|element| (level + 1, element));
                    todo.extend(below.filter(|next| next.0 < trusted && !held.contains_key(next)));
                    if todo.len() == before {
                        held.insert((level, element), Some(entry));
                    }
                }
            }
        }
        Ok(held.contains_key(&(0, start)).then(|| held.into_values().flatten().collect()))
    }

    fn lose(&mut self, table: &mut Table, level: usize, element: Return, steps: u64) -> Result<(), Stop> {
        self.budget.spend(2 + table.returns.len() / 512)?;
        self.lost[level] = table.with_lost(self.lost[level], &Returns::of(element));
        self.steps[level] = self.steps[level].max(steps);
        Ok(())
    }
}
