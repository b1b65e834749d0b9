//! What can be seen of two long words without playing: whether an invariant distance differs, and
//! whether their common prefix can be cancelled.

use super::landmark::Landmark;
use super::measures::{self, Invariant, Measure};
use super::system::{Base, System};
use super::tight::tight_norms;
use crate::budget::{Budget, Stop};
use crate::evidence::bpa::{Natural, Word, Words};
use crate::sorting;

pub struct Gauges {
    norms: Measure,
    tight: Measure,
    invariants: Option<Vec<Invariant>>,
}

/// A pair of words without its common prefix.
pub struct Parting {
    pub prefix: Word,
    pub norm: Natural,
    /// Whether the pair first differs exactly `norm` steps later than `rests` do.
    pub tight: bool,
    pub rests: [Word; 2],
}

/// Why two words are not bisimilar.
pub enum Cause {
    Approximants(u32),
    /// What is left after the common prefix differs at this depth.
    Rests(u32),
    /// Measured after the common prefix, if that is `cancelled`.
    Distance {
        invariant: usize,
        distances: [Option<Natural>; 2],
        cancelled: bool,
    },
    Landmark(Landmark),
    Game {
        positions: usize,
    },
}

pub struct Refutation {
    pub cause: Cause,
    /// An n for which the two are related by ~ₙ.
    pub agreement: Natural,
    /// Whether it is the greatest.
    pub exact: bool,
}

impl System<'_> {
    fn gauges(&mut self, proved: &Base, budget: &Budget) -> Result<(&mut Gauges, &Words), Stop> {
        let System { gauges, grammar, words, .. } = self;
        let gauges = match gauges {
            Some(gauges) => gauges,
            empty => {
                let tight = tight_norms(grammar, &proved.table, words, budget)?;
                empty.insert(Gauges { norms: Measure::norms(grammar, &|_| true), tight, invariants: None })
            }
        };
        Ok((gauges, words))
    }

    /// The norm of a word without its tail.
    pub fn norm(&mut self, proved: &Base, open: Word, budget: &Budget) -> Result<Natural, Stop> {
        let (gauges, words) = self.gauges(proved, budget)?;
        Ok(gauges.norms.of(open, words, budget)?.pop.unwrap_or_default())
    }

    /// The words must be closed, and differ.
    pub fn part(&mut self, proved: &Base, pair: [Word; 2], budget: &Budget) -> Result<Parting, Stop> {
        let (prefix, rests) = self.words.part(pair, budget)?;
        if prefix == Word::EMPTY {
            return Ok(Parting { prefix, norm: Natural::ZERO, tight: true, rests });
        }
        let (gauges, words) = self.gauges(proved, budget)?;
        let tight = gauges.tight.of(prefix, words, budget)?.pop.is_some();
        Ok(Parting { prefix, norm: self.norm(proved, prefix, budget)?, tight, rests })
    }

    pub fn invariants(&mut self, proved: &Base, budget: &Budget) -> Result<(&mut [Invariant], &Words), Stop> {
        if self.gauges(proved, budget)?.0.invariants.is_none() {
            let invariants = measures::invariants(&self.grammar, budget)?;
            self.gauges(proved, budget)?.0.invariants = Some(invariants);
        }
        let (gauges, words) = self.gauges(proved, budget)?;
        Ok((gauges.invariants.as_deref_mut().unwrap_or_default(), words))
    }

    /// Whether ρ s ~ ρ t implies s ~ t. It does if some shortest path from ρ s to a colour pops ρ
    /// and no path as short stays inside ρ, for the answer to it must then pop ρ at the same time.
    fn cancels(&mut self, proved: &Base, parting: &Parting, budget: &Budget) -> Result<bool, Stop> {
        if parting.tight {
            return Ok(true);
        }
        let (invariants, words) = self.invariants(proved, budget)?;
        for Invariant { measure, .. } in invariants {
            let prefix = measure.of(parting.prefix, words, budget)?;
            let through = measures::sum(&prefix.pop, &measure.of(parting.rests[0], words, budget)?.hit);
            if through.is_some_and(|through| prefix.hit.is_none_or(|inside| through < inside)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Looks at a pair without playing: a refutation, or else the pair that stands for it.
    pub fn inspect(&mut self, proved: &Base, pair: [Word; 2], depth: u32, budget: &Budget) -> Result<Sight, Stop> {
        let parting = self.part(proved, pair, budget)?;
        let differs = self.depth(parting.rests, depth, budget)?;
        let mut agreement = &parting.norm + &Natural::new(differs.map_or(depth, |at| at - 1).into());
        let cancelled = self.cancels(proved, &parting, budget)?;
        if let (true, Some(at)) = (cancelled, differs) {
            return Ok(Sight::Apart(Refutation { cause: Cause::Rests(at), agreement, exact: parting.tight }));
        }
        if !cancelled && let Some(at) = self.depth(pair, depth, budget)? {
            let agreement = Natural::new((at - 1).into());
            return Ok(Sight::Apart(Refutation { cause: Cause::Approximants(at), agreement, exact: true }));
        }
        let (mut pair, skipped) = if cancelled { (parting.rests, parting.norm) } else { (pair, Natural::ZERO) };
        let all_colours = self.grammar.colours <= measures::MAX_COLOURS;
        let (invariants, words) = self.invariants(proved, budget)?;
        // How far each side is from its first change of colour. Until then the two agree.
        let (mut cause, mut changes) = (None, [None, None]);
        for (invariant, Invariant { measure, careful, .. }) in invariants.iter_mut().enumerate() {
            let distances = [measure.of(pair[0], words, budget)?.hit, measure.of(pair[1], words, budget)?.hit];
            for (change, distance) in changes.iter_mut().zip(&distances).filter(|_| all_colours && !*careful) {
                *change = change.take().into_iter().chain(distance.clone().filter(|steps| !steps.is_zero())).min();
            }
            if cause.is_none() && distances[0] != distances[1] {
                cause = Some(Cause::Distance { invariant, distances, cancelled: !skipped.is_zero() });
            }
        }
        if let Some(change) = changes.iter().flatten().min() {
            agreement = agreement.max(&skipped + change);
        }
        let exact = changes[0] != changes[1] && (parting.tight || !cancelled);
        sorting::by(&mut pair, Ord::cmp);
        Ok(match cause {
            Some(cause) => Sight::Apart(Refutation { cause, agreement, exact }),
            None => Sight::Open { pair, agreement: &agreement - &skipped, skipped },
        })
    }
}

pub enum Sight {
    Apart(Refutation),
    /// `agreement` is that of `pair`, which the pair asked about has `skipped` steps more of.
    Open {
        pair: [Word; 2],
        agreement: Natural,
        skipped: Natural,
    },
}
