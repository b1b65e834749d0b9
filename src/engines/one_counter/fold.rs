//! Folds the window into a periodic colouring, and shows that the result is exactly ~.
//!
//! The window contains ~, and a consistent colouring lies inside it. So where the two agree, both
//! are ~. They have to agree on one period of every belt, taken where the belts have parted: the
//! part of ~ beyond that period can then be slid back along the belt and stays consistent, so ~
//! repeats as the colouring does.

use num_integer::Integer;

use super::distance::INFINITE;
use super::periods::{longest_repeat, tighten};
use super::window::{Ground, Window};
use crate::budget::{Budget, Stop};
use crate::evidence::Refusal;
use crate::evidence::one_counter::{Entry, Sequence, check_consistency};
use crate::model::{OrderedMap, OrderedSet, Ppda};

/// Where the belts are plain enough to be folded.
pub struct Geometry {
    /// From this counter value on, a black pair has black successors only in its own belt and in the
    /// background, and only points past the threshold of dist share its distance.
    apart: u64,
    /// The growth of dist after which both sides of any belt have done whole periods of dist.
    lap: u64,
}

/// The least and the greatest offset for each slope.
type Offsets = OrderedMap<(u64, u64), [i128; 2]>;

impl Geometry {
    pub fn of(ground: Ground, budget: &Budget) -> Result<Geometry, Stop> {
        let Ground { system, underlying, distances } = ground;
        // A successor's distance is (rise · d + offset) / run, where d is the point's own.
        let mut successors: OrderedMap<(u32, u32), Offsets> = OrderedMap::default();
        let mut growths: OrderedMap<u32, OrderedSet<u64>> = OrderedMap::default();
        for (counter, control) in
            distances.far_counters().flat_map(|counter| (0..system.width).map(move |control| (counter, control)))
        {
            budget.tick()?;
            let (own, run, class) =
                (distances.at(control, counter), distances.growth(control, counter), underlying.finite_class(control));
            if own == INFINITE {
                continue;
            }
            growths.entry(class).or_default().insert(run);
            for (next, counter) in
                system.successors(control, counter).filter(|&(next, counter)| distances.at(next, counter) != INFINITE)
            {
                budget.spend(2)?;
                let rise = distances.growth(next, counter);
                let offset =
                    i128::from(distances.at(next, counter)) * i128::from(run) - i128::from(own) * i128::from(rise);
                let lines = successors.entry((class, underlying.finite_class(next))).or_default();
                let [low, high] = lines.entry((rise, run)).or_insert([offset; 2]);
                (*low, *high) = (offset.min(*low), offset.max(*high));
            }
        }
        let mut last_crossing = distances.greatest_below(distances.threshold.into());
        for lines in successors.values() {
            for (&(rise, run), &[low, _]) in lines {
                budget.spend(lines.len())?;
                for (&(other_rise, other_run), &[_, high]) in lines {
                    let [rise, run, other_rise, other_run] = [rise, run, other_rise, other_run].map(i128::from);
                    let gain = rise * other_run - other_rise * run;
                    if gain > 0 {
                        let lead = high.saturating_mul(run).saturating_sub(low.saturating_mul(other_run));
                        last_crossing = last_crossing.max((lead / gain).clamp(0, u32::MAX.into()) as u64);
                    }
                }
            }
        }
        let mut lap = 0;
        for growths in growths.values() {
            for &one in growths {
                budget.spend(growths.len())?;
                lap = growths.iter().map(|other| (one / one.gcd(other)).saturating_mul(*other)).fold(lap, u64::max);
            }
        }
        Ok(Geometry { apart: distances.height_past(last_crossing).max(distances.threshold.into()), lap })
    }
}

/// ~ in closed form, with a counter value below which all of its pattern shows. `None` if the window is too small.
pub fn fold(
    ppda: &Ppda,
    ground: Ground,
    geometry: &Geometry,
    window: &Window,
    budget: &Budget,
) -> Result<Option<(Vec<Sequence>, u64)>, Stop> {
    let distances = ground.distances;
    budget.spend(distances.sequences.iter().map(|sequence| sequence.entries.len()).sum())?;
    // The page draws a solution even where no verdict cites it, so none leaves here unchecked.
    let checked = |sequences: Vec<Sequence>| match check_consistency(ppda, &ground.system.machine, &sequences, budget) {
        Ok(()) => Ok(Some(sequences)),
        Err(Refusal::Stopped(stop)) => Err(stop),
        Err(Refusal::Invalid(_)) => Ok(None),
    };
    let Some(height) = distances.height_reaching(window.depth) else {
        // No belts: the window holds every finite distance, and nothing was assumed.
        let sequences = extrapolate(ground, Some(window), distances.threshold, distances.period, budget)?;
        return Ok(sequences
            .map_or(Ok(None), checked)?
            .map(|sequences| (sequences, distances.far_counters().end.into())));
    };
    let rows = fingerprints(ground, window, height - height / 4, budget)?;
    // Near its rim the window is too black. How near is not known, but it does not grow with the window.
    let mut guesses: Vec<_> =
        [rows.len(), rows.len() / 2].iter().filter_map(|&end| longest_repeat(&rows[..end])).collect();
    guesses.dedup();
    for (threshold, period) in guesses {
        let (threshold, period) =
            (geometry.apart.max(threshold.into()), u64::from(period).lcm(&distances.period.into()));
        if threshold + period > height {
            continue;
        }
        let lap = geometry.lap.saturating_mul(period / u64::from(distances.period));
        let needed = distances.greatest_below(threshold + 1 + u64::from(distances.period)).saturating_add(lap);
        if needed >= window.depth {
            continue;
        }
        let Some(sequences) = extrapolate(ground, Some(window), threshold as u32, period as u32, budget)? else {
            continue;
        };
        if !agrees(ground, window, &sequences, threshold + period, needed, budget)? {
            continue;
        }
        if let Some(sequences) = checked(sequences)? {
            return Ok(Some((sequences, distances.height_past(needed).max(threshold + period))));
        }
    }
    Ok(None)
}

/// A hash for each counter value, which repeats when the colouring does.
///
/// A distance occurs once on each residue class of a control, so that class names a representative.
fn fingerprints(ground: Ground, window: &Window, height: u64, budget: &Budget) -> Result<Vec<u64>, Stop> {
    let (width, period) = (ground.system.width, ground.distances.period);
    let row = |counter: u64| {
        budget.spend(1 + width as usize / 8)?;
        let firsts = (0..width).map(|control| window.first(counter * u64::from(width) + u64::from(control)));
        let keys = firsts.map(|first| first.map_or(u32::MAX, |first| first % (width * period)));
        Ok(keys.fold(counter % u64::from(period), |hash, key| {
            (hash.rotate_left(23) ^ u64::from(key)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        }))
    };
    (0..height).map(row).collect()
}

/// Continues the window with this period. Without one, a point at a finite distance stays alone.
pub fn extrapolate(
    ground: Ground,
    window: Option<&Window>,
    threshold: u32,
    period: u32,
    budget: &Budget,
) -> Result<Option<Vec<Sequence>>, Stop> {
    let Ground { system, underlying, distances } = ground;
    let mut background: Vec<Option<Entry>> = vec![None; underlying.finite_classes as usize];
    for counter in 0..distances.threshold + distances.period {
        budget.spend(1 + system.width as usize / 4)?;
        for control in (0..system.width).filter(|&control| distances.at(control, counter) == INFINITE) {
            background[underlying.class(control, counter) as usize].get_or_insert([control, counter, 0]);
        }
    }
    let laps = u64::from(period / distances.period);
    let entry = |control: u32, counter: u32| {
        if distances.at(control, counter) == INFINITE {
            return background[underlying.class(control, counter) as usize];
        }
        let Some(window) = window else { return Some([control, counter, period]) };
        let (first, value) =
            system.point(window.first(u64::from(counter) * u64::from(system.width) + u64::from(control))?);
        if counter < threshold {
            return Some([first, value, 0]);
        }
        // The representative keeps the same distance, and stays in its residue class.
        let (own, other) = (distances.growth(control, counter).checked_mul(laps)?, distances.growth(first, value));
        let periods = (value >= distances.threshold && own.is_multiple_of(other)).then(|| own / other)?;
        Some([first, value, u32::try_from(periods).ok()?.checked_mul(distances.period)?])
    };
    let mut sequences = Vec::new();
    for control in 0..system.width {
        budget.spend((threshold + period) as usize)?;
        let Some(entries) = (0..threshold + period).map(|counter| entry(control, counter)).collect() else {
            return Ok(None);
        };
        sequences.push(tighten(threshold, entries));
    }
    Ok(Some(sequences))
}

/// Whether the sequences give the window's classes, from a counter value and up to a distance.
fn agrees(
    ground: Ground,
    window: &Window,
    sequences: &[Sequence],
    from: u64,
    distance: u64,
    budget: &Budget,
) -> Result<bool, Stop> {
    let width = u64::from(ground.system.width);
    for counter in from..ground.distances.height_past(distance) {
        budget.spend(1 + width as usize / 2)?;
        for (control, sequence) in
            (0..).zip(sequences).filter(|&(control, _)| ground.distances.at(control, counter as u32) <= distance)
        {
            let ([first, value, step], laps) = sequence.entry(counter);
            let index = (u64::from(value) + laps * u64::from(step)).saturating_mul(width).saturating_add(first.into());
            if window.first(counter * width + u64::from(control)).map(u64::from) != Some(index) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
