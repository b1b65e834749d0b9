//! The paper's parts of a solved grid: the belts, the initial space and the background.

use fixedbitset::FixedBitSet;
use num_integer::Integer;

use super::Solved;
use super::distance::{INFINITE, is_infinite};
use super::periods::least_period;
use crate::budget::{Budget, Stop};
use crate::evidence::one_counter::Sequence;
use crate::model::{OrderedMap, Tuples};
use crate::sorting;

/// A belt's period is shortened only where one lap has at most this many points.
const MAX_LAP_POINTS: u64 = 100_000;

/// The points with `low ≤ run · n − rise · m ≤ high`.
#[derive(Clone, Debug)]
pub struct Belt {
    pub rise: u64,
    pub run: u64,
    pub low: i64,
    pub high: i64,
    /// Its colours repeat after this many times (run, rise).
    pub laps: u64,
    /// It crosses the planes of each left control with each right one, in each of these.
    pub planes: Vec<[Vec<u32>; 2]>,
}

pub struct Regions {
    /// By rising slope.
    pub belts: Vec<Belt>,
    /// The side of the initial space. Outside it the belts are apart, and all colours repeat.
    pub initial: u64,
    pub background_period: u64,
}

/// The controls whose dist is, on some residue class, (growth · m + offset) / period.
struct Pace {
    controls: Vec<u32>,
    offsets: [i128; 2],
}

impl Solved<'_> {
    /// Of the planes whose left and right controls are these.
    pub fn regions(&self, axes: [&[u32]; 2], budget: &Budget) -> Result<Regions, Stop> {
        let (distances, sequences) = (self.ground.distances, &self.solution.colouring.representatives);
        let paces = [self.paces(axes[0], budget)?, self.paces(axes[1], budget)?];
        let mut belts: OrderedMap<(u64, u64), Belt> = OrderedMap::default();
        for (&left_growth, left) in &paces[0] {
            for (&right_growth, right) in &paces[1] {
                budget.spend(4 + left.controls.len() + right.controls.len())?;
                let common = left_growth.gcd(&right_growth);
                let (rise, run) = (left_growth / common, right_growth / common);
                let low = -((right.offsets[1] - left.offsets[0]).div_euclid(common.into()) as i64);
                let high = (left.offsets[1] - right.offsets[0]).div_euclid(common.into()) as i64;
                if low <= high {
                    let belt =
                        belts.entry((rise, run)).or_insert(Belt { rise, run, low, high, laps: 1, planes: Vec::new() });
                    (belt.low, belt.high) = (belt.low.min(low), belt.high.max(high));
                    belt.planes.push([left.controls.clone(), right.controls.clone()]);
                }
            }
        }
        let mut belts: Vec<Belt> = belts.into_values().collect();
        sorting::by(&mut belts, |a, b| {
            (u128::from(a.rise) * u128::from(b.run)).cmp(&(u128::from(b.rise) * u128::from(a.run)))
        });
        let shown = || axes.into_iter().flatten().map(|&control| control as usize);
        let threshold = shown()
            .map(|control| sequences[control].threshold.max(distances.sequences[control].threshold))
            .max()
            .unwrap_or(0);
        let threshold = u64::from(threshold.max(self.ground.underlying.k));
        // Distances that occur below the threshold are not on the lines that make the belts.
        let settled = distances.height_past(distances.greatest_below(threshold)).max(threshold);
        let initial = belts.windows(2).map(|pair| pair[0].side_apart_from(&pair[1])).fold(settled, u64::max);
        let period = shown().fold(1, |period, control| {
            sequences[control].period().lcm(&distances.sequences[control].period()).lcm(&period)
        });
        for belt in &mut belts {
            belt.laps = self.laps(belt, initial, period, budget)?;
        }
        let background_period =
            shown().fold(1, |period, control| finiteness_period(&distances.sequences[control]).lcm(&period));
        Ok(Regions { belts, initial, background_period })
    }

    /// By the growth of dist over its common period.
    fn paces(&self, controls: &[u32], budget: &Budget) -> Result<OrderedMap<u64, Pace>, Stop> {
        let (distances, mut paces) = (self.ground.distances, OrderedMap::default());
        for &control in controls {
            let sequence = &distances.sequences[control as usize];
            budget.spend(sequence.entries.len())?;
            for (counter, entry) in
                (sequence.threshold..).zip(sequence.cycle()).filter(|(_, entry)| !is_infinite(entry))
            {
                let growth = distances.growth(control, counter);
                let offset =
                    i128::from(entry[1]) * i128::from(distances.period) - i128::from(growth) * i128::from(counter);
                let pace = paces.entry(growth).or_insert(Pace { controls: Vec::new(), offsets: [offset; 2] });
                pace.offsets = [pace.offsets[0].min(offset), pace.offsets[1].max(offset)];
                if pace.controls.last() != Some(&control) {
                    pace.controls.push(control);
                }
            }
        }
        Ok(paces)
    }

    /// The least divisor of `period` that moves the belt's black points onto black points.
    fn laps(&self, belt: &Belt, initial: u64, period: u64, budget: &Budget) -> Result<u64, Stop> {
        let columns = initial..initial.saturating_add(period.saturating_mul(belt.run));
        let row = |m: u64, offset: i64| {
            ((i128::from(m) * i128::from(belt.rise) + i128::from(offset)) / i128::from(belt.run)).max(0) as u64
        };
        let rows = row(columns.start, belt.low)..row(columns.end, belt.high).saturating_add(1);
        let controls = belt.planes.iter().flatten().map(Vec::len).sum::<usize>() as u64;
        let points = controls.saturating_mul((columns.end - columns.start).max(rows.end - rows.start));
        if points > MAX_LAP_POINTS || columns.end.max(rows.end) > u64::from(u32::MAX) {
            return Ok(period);
        }
        budget.spend(points as usize * period.ilog2() as usize)?;
        Ok(least_period(period, |laps| {
            belt.planes.iter().all(|controls| {
                // For each class, the classes that its left and its right points move to.
                let mut images: OrderedMap<_, [Vec<(u32, u64)>; 2]> = OrderedMap::default();
                for (side, (counters, shift)) in [(&columns, belt.run), (&rows, belt.rise)].into_iter().enumerate() {
                    for (&control, counter) in controls[side]
                        .iter()
                        .flat_map(|control| counters.clone().map(move |counter| (control, counter)))
                    {
                        if self.ground.distances.at(control, counter as u32) != INFINITE {
                            let image = self.representative(control, counter + laps * shift);
                            images.entry(self.representative(control, counter)).or_default()[side].push(image);
                        }
                    }
                }
                images.values().all(|[left, right]| {
                    left.is_empty() || right.is_empty() || left.iter().chain(right).all(|image| *image == left[0])
                })
            })
        }))
    }

    fn representative(&self, control: u32, counter: u64) -> (u32, u64) {
        let ([first, value, step], laps) = self.solution.colouring.representatives[control as usize].entry(counter);
        (first, u64::from(value).saturating_add(laps.saturating_mul(step.into())))
    }

    /// For each control, those with which its plane has a black point.
    pub fn partners(&self, budget: &Budget) -> Result<Vec<FixedBitSet>, Stop> {
        let width = self.ground.system.width;
        let size = self.ground.system.table_size(self.solution.height, 4, "the colouring", budget)?;
        budget.spend(size / 2)?;
        // A representative is the least point of its class, so going down meets it last.
        let (mut next, mut members, mut cliques) = (vec![u32::MAX; size], Vec::new(), Tuples::default());
        for index in (0..size as u32).rev() {
            let (control, counter) = self.ground.system.point(index);
            let (first, value) = self.representative(control, counter.into());
            let first = (value * u64::from(width) + u64::from(first)) as usize;
            if first < index as usize {
                next[index as usize] = std::mem::replace(&mut next[first], index);
            } else if next[index as usize] != u32::MAX {
                let class = std::iter::successors(Some(index), |&point| {
                    Some(next[point as usize]).filter(|&point| point != u32::MAX)
                });
                members.clear();
                members.extend(class.map(|point| point % width));
                cliques.intern(&members);
            }
        }
        let mut partners = vec![FixedBitSet::with_capacity(width as usize); width as usize];
        partners.iter_mut().enumerate().for_each(|(control, partners)| partners.insert(control));
        for clique in (0..cliques.len() as u32).map(|number| cliques.get(number)) {
            budget.spend(clique.len())?;
            let set: FixedBitSet = clique.iter().map(|&control| control as usize).collect();
            set.ones().for_each(|control| partners[control].union_with(&set));
        }
        Ok(partners)
    }
}

/// The period with which a distance is infinite.
fn finiteness_period(distance: &Sequence) -> u64 {
    let cycle = distance.cycle();
    least_period(distance.period(), |period| {
        cycle.iter().zip(&cycle[period as usize..]).all(|(a, b)| is_infinite(a) == is_infinite(b))
    })
}

/// The least natural number that is at least the quotient.
fn at_least(numerator: i128, denominator: i128) -> u64 {
    Integer::div_ceil(&numerator, &denominator).clamp(0, u32::MAX.into()) as u64
}

impl Belt {
    fn numbers(&self) -> [i128; 4] {
        [self.rise.into(), self.run.into(), self.low.into(), self.high.into()]
    }

    /// The side of a square outside which it does not meet a steeper belt.
    fn side_apart_from(&self, steeper: &Belt) -> u64 {
        let ([rise, run, _, high], [other_rise, other_run, other_low, _]) = (self.numbers(), steeper.numbers());
        let gain = other_rise * run - rise * other_run;
        let (m, n) = (high * other_run - other_low * run, high * other_rise - other_low * rise);
        at_least(m.max(n) + 1, gain)
    }
}
