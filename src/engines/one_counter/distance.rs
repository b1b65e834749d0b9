//! dist, the length of a shortest path to INC, in closed form.
//!
//! A backward search on a window suggests a period for each control. The guess is then held against
//! the equations of shortest paths, slopes included. Those have one solution.

use num_bigint::BigUint;
use num_integer::Integer;

use super::periods::tighten;
use super::system::System;
use super::underlying::Underlying;
use crate::budget::{Budget, Stop};
use crate::evidence::one_counter::{Entry, Sequence};

pub const INFINITE: u64 = u64::MAX;

/// The first field of an entry says whether the distance is infinite.
const NEVER: Entry = [1, 0, 0];
const UNREACHED: u32 = u32::MAX;

#[inline]
pub fn is_infinite(entry: &Entry) -> bool {
    *entry == NEVER
}

pub struct Distances {
    pub sequences: Vec<Sequence>,
    /// Common to all controls, and at least k.
    pub threshold: u32,
    /// Common to all controls.
    pub period: u32,
}

impl Distances {
    /// `None` if the counters below `height` do not show the pattern yet.
    pub fn find(
        system: &System,
        underlying: &Underlying,
        height: u64,
        budget: &Budget,
    ) -> Result<Option<Distances>, Stop> {
        let table = search(system, underlying, system.table_size(height, 12, "the distances to INC", budget)?, budget)?;
        let mut found = Distances { sequences: Vec::new(), threshold: underlying.k, period: 1 };
        for control in 0..system.width as usize {
            let column: Vec<u32> = table[control..].iter().step_by(system.width as usize).copied().collect();
            let Some(sequence) = guess(&column, budget)? else { return Ok(None) };
            let period = sequence.period().lcm(&found.period.into());
            if period > height {
                return Ok(None);
            }
            found.period = period as u32;
            found.threshold = found.threshold.max(sequence.threshold);
            found.sequences.push(sequence);
        }
        Ok(found.solves_equations(system, underlying, budget)?.then_some(found))
    }

    #[inline]
    pub fn at(&self, control: u32, counter: u32) -> u64 {
        match self.sequences[control as usize].entry(counter.into()) {
            (NEVER, _) => INFINITE,
            ([_, value, step], laps) => u64::from(value) + laps * u64::from(step),
        }
    }

    /// `None` for ∞.
    pub fn at_any(&self, control: u32, counter: &BigUint) -> Option<BigUint> {
        let (infinite, value) = self.sequences[control as usize].at(counter);
        (infinite == 0).then_some(value)
    }

    /// What the common period adds to the distance, past the threshold. 0 for ∞.
    #[inline]
    pub fn growth(&self, control: u32, counter: u32) -> u64 {
        let sequence = &self.sequences[control as usize];
        u64::from(sequence.entry(counter.into()).0[2]) * (u64::from(self.period) / sequence.period())
    }

    /// A period of counter values from which no step leads below the threshold.
    pub fn far_counters(&self) -> std::ops::Range<u32> {
        self.threshold + 1..self.threshold + 1 + self.period
    }

    /// Each finite entry: its counter, its value and, if it repeats, its period and step.
    fn finite_entries(&self) -> impl Iterator<Item = (u64, u64, Option<(u64, u64)>)> {
        self.sequences.iter().flat_map(|sequence| {
            (0..).zip(&sequence.entries).filter(|(_, entry)| **entry != NEVER).map(|(counter, &[_, value, step])| {
                (
                    counter,
                    value.into(),
                    (counter >= sequence.threshold.into()).then(|| (sequence.period(), step.into())),
                )
            })
        })
    }

    /// The greatest finite distance with a counter below `height`.
    pub fn greatest_below(&self, height: u64) -> u64 {
        let below = self.finite_entries().filter(|entry| entry.0 < height);
        let last = below.map(|(counter, value, repeat)| {
            repeat.map_or(value, |(period, step)| value + (height - 1 - counter) / period * step)
        });
        last.max().unwrap_or(0)
    }

    /// The least counter value from which every distance exceeds `bound`.
    pub fn height_past(&self, bound: u64) -> u64 {
        let within = self.finite_entries().filter(|entry| entry.1 <= bound);
        let last = within.map(|(counter, value, repeat)| {
            repeat.map_or(counter, |(period, step)| {
                ((bound - value) / step).saturating_mul(period).saturating_add(counter)
            })
        });
        last.max().map_or(0, |counter| counter.saturating_add(1))
    }

    /// The least counter value with a finite distance of `bound` or more.
    pub fn height_reaching(&self, bound: u64) -> Option<u64> {
        let first = self.finite_entries().filter_map(|(counter, value, repeat)| match repeat {
            Some((period, step)) => Some(counter + bound.saturating_sub(value).div_ceil(step) * period),
            None => (value >= bound).then_some(counter),
        });
        first.min()
    }

    fn solves_equations(&self, system: &System, underlying: &Underlying, budget: &Budget) -> Result<bool, Stop> {
        let far = self.far_counters();
        for (counter, control) in
            (0..far.end).flat_map(|counter| (0..system.width).map(move |control| (counter, control)))
        {
            budget.spend(1 + system.machine.row(control, counter > 0).1.len())?;
            // Far out, one successor must be both the nearest and the slowest to recede.
            let line = |(control, counter), steps| match self.at(control, counter) {
                INFINITE => (INFINITE, INFINITE),
                distance => (distance + steps, self.growth(control, counter)),
            };
            let successors = || system.successors(control, counter).map(|next| line(next, 1));
            let (own, best) = (line((control, counter), 0), successors().min().unwrap_or((INFINITE, INFINITE)));
            let holds = if counter >= far.start {
                own == best && successors().all(|next| next.1 >= own.1)
            } else {
                own.0 == if underlying.is_incompatible(control, counter) { 0 } else { best.0 }
            };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Distances along paths that stay among the first `size` points.
fn search(system: &System, underlying: &Underlying, size: usize, budget: &Budget) -> Result<Vec<u32>, Stop> {
    let mut table = vec![UNREACHED; size];
    let incompatible = |&index: &u32| underlying.is_incompatible(index % system.width, index / system.width);
    let mut queue: Vec<u32> = (0..underlying.k * system.width).filter(incompatible).collect();
    queue.iter().for_each(|&index| table[index as usize] = 0);
    let mut done = 0;
    while let Some(&index) = queue.get(done) {
        done += 1;
        for before in system.predecessors(index) {
            budget.tick()?;
            if table.get(before as usize) == Some(&UNREACHED) {
                table[before as usize] = table[index as usize] + 1;
                queue.push(before);
            }
        }
    }
    Ok(table)
}

/// The least period with which the middle of the column is linear on each residue class.
fn guess(column: &[u32], budget: &Budget) -> Result<Option<Sequence>, Stop> {
    let (low, high) = (column.len() / 8, column.len() - column.len() / 8);
    let mut culprit = high - 1;
    budget.spend(column.len() / 4)?;
    for period in 1..=(high - low) / 3 {
        let bends = |&counter: &usize| match [2 * period, period, 0].map(|back| column[counter - back]) {
            [UNREACHED, UNREACHED, UNREACHED] => false,
            [a, b, c] => c == UNREACHED || a >= b || b >= c || c - b != b - a,
        };
        // What refuted one period tends to refute the next.
        let counters = low + 2 * period..high;
        if counters.contains(&culprit) && bends(&culprit) {
            continue;
        }
        let refuted = counters.rev().find(bends);
        budget.spend((high - refuted.unwrap_or(low)) / 8)?;
        if let Some(counter) = refuted {
            culprit = counter;
            continue;
        }
        let entry = |counter: usize| match column[counter] {
            UNREACHED => NEVER,
            value => [0, value, if counter < low { 0 } else { column[counter + period] - value }],
        };
        return Ok(Some(tighten(low as u32, (0..low + period).map(entry).collect())));
    }
    Ok(None)
}
