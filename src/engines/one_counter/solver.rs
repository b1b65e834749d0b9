//! The stages of solving one machine. Each keeps its result, so that work can stop and resume.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::closure::Closure;
use super::distance::Distances;
use super::fold::{Geometry, extrapolate, fold};
use super::system::{Signer, System};
use super::underlying::Underlying;
use super::window::{Ground, Window};
use crate::budget::{Budget, Stop};
use crate::engines::{Depth, Finding};
use crate::evidence::one_counter::{Colouring, Machine, Sequence};
use crate::evidence::{Proof, Refusal};
use crate::model::Ppda;

/// A control and a counter value.
pub type Point = (u32, BigUint);

/// ~ on the whole machine.
pub struct Solution {
    pub colouring: Rc<Colouring>,
    /// Two controls that are related anywhere are so below this counter value.
    pub height: u64,
}

pub struct Solver {
    system: System,
    underlying: Underlying,
    /// The height of the next search for the distances.
    search_height: u64,
    distances: Option<Distances>,
    geometry: Option<Geometry>,
    window: Window,
    /// The depth of the window at which to try the next fold.
    next_fold: u64,
    /// The pair in hand, and the greatest depth of a settled window that held it black.
    survived: Option<([Point; 2], u64)>,
    /// The colouring of the points that cannot reach INC, which needs no window.
    background: Option<Rc<Colouring>>,
    solution: Option<Solution>,
}

impl Solver {
    pub fn new(ppda: &Ppda, closure: &Closure, budget: &Budget) -> Result<Solver, Stop> {
        let system =
            System::new(Machine::new(ppda, &closure.controls, &closure.counters, budget).map_err(|refusal| {
                match refusal {
                    Refusal::Stopped(stop) => stop,
                    Refusal::Invalid(reason) => Stop::Size(reason),
                }
            })?);
        Ok(Solver {
            underlying: Underlying::new(&system),
            system,
            search_height: 24,
            distances: None,
            geometry: None,
            window: Window::default(),
            next_fold: 8,
            survived: None,
            background: None,
            solution: None,
        })
    }

    pub fn machine(&self) -> &Machine {
        &self.system.machine
    }

    pub fn is_solved(&self) -> bool {
        self.solution.is_some()
    }

    pub fn solved(&self) -> Option<(Ground<'_>, &Solution)> {
        let ground = Ground { system: &self.system, underlying: &self.underlying, distances: self.distances.as_ref()? };
        Some((ground, self.solution.as_ref()?))
    }

    /// How many counter values have been searched in vain for a period.
    pub fn searched(&self) -> u64 {
        match &self.distances {
            None => self.search_height / 2,
            Some(_) if self.is_solved() => 0,
            Some(distances) => distances.height_reaching(self.window.depth).unwrap_or(0),
        }
    }

    /// Does no more than the pair needs: ~ₖ, then dist, then the window until the pair is white.
    pub fn decide(&mut self, ppda: &Ppda, pair: &[Point; 2], budget: &Budget) -> Result<Finding, Stop> {
        let mut signer = Signer::new(ppda);
        self.underlying.finish(&self.system, &mut signer, budget)?;
        let (k, white) = (self.underlying.k, |reason, depth| Ok(Finding::NotBisimilar { reason, depth }));
        let [left, right] =
            pair.each_ref().map(|(control, counter)| self.underlying.class(*control, counter.to_u32().unwrap_or(k)));
        if left != right {
            let steps = if k == 1 { "one step".to_owned() } else { format!("{k} steps") };
            return white(format!("The two differ within {steps}."), Depth::AtLeast(1u32.into()));
        }
        let distances = self.distances(budget)?;
        // A point at distance d agrees with a state of F for k + d − 1 steps, and with none for k + d.
        let distance = match pair.each_ref().map(|(control, counter)| distances.at_any(*control, counter)) {
            [None, None] => return Ok(Finding::Bisimilar(Proof::OneCounter(self.background(budget)?))),
            [Some(left), Some(right)] if left == right => left,
            unequal => {
                let [left, right] =
                    unequal.each_ref().map(|distance| distance.as_ref().map_or("∞".to_owned(), BigUint::to_string));
                let nearer = unequal.into_iter().flatten().min().unwrap_or_default();
                return white(
                    format!("Their distances to INC differ: {left} on the left, {right} on the right."),
                    Depth::Exact(nearer + k),
                );
            }
        };
        if self.survived.as_ref().is_none_or(|(known, _)| known != pair) {
            self.survived = Some((pair.clone(), 0));
        }
        self.refine(ppda, &mut signer, true, budget)?;
        if let Some(Solution { colouring, .. }) = &self.solution {
            let [left, right] =
                pair.each_ref().map(|(control, counter)| colouring.representatives[*control as usize].at(counter));
            if left == right {
                return Ok(Finding::Bisimilar(Proof::OneCounter(colouring.clone())));
            }
        }
        let reason = format!("Both are at distance {distance} from INC, but the exact colouring tells them apart.");
        let survived = self.survived.as_ref().map_or(0, |(_, depth)| *depth);
        white(reason, Depth::AtLeast(distance.max(survived.into()) + k))
    }

    pub fn solve(&mut self, ppda: &Ppda, budget: &Budget) -> Result<(), Stop> {
        let mut signer = Signer::new(ppda);
        self.underlying.finish(&self.system, &mut signer, budget)?;
        self.distances(budget)?;
        self.survived = None;
        self.refine(ppda, &mut signer, false, budget)
    }

    fn distances(&mut self, budget: &Budget) -> Result<&Distances, Stop> {
        loop {
            if let Some(distances) = self.distances.take() {
                return Ok(self.distances.insert(distances));
            }
            self.search_height = self.search_height.max(2 * u64::from(self.underlying.k));
            self.distances = Distances::find(&self.system, &self.underlying, self.search_height, budget)?;
            self.search_height *= 2;
        }
    }

    fn background(&mut self, budget: &Budget) -> Result<Rc<Colouring>, Stop> {
        if let (None, None, Some(distances)) = (&self.solution, &self.background, &self.distances) {
            let ground = Ground { system: &self.system, underlying: &self.underlying, distances };
            let sequences = extrapolate(ground, None, distances.threshold, distances.period, budget)?;
            self.background = sequences.map(|sequences| colouring(&self.system, sequences));
        }
        let known = self.solution.as_ref().map(|solution| &solution.colouring).or(self.background.as_ref());
        known.cloned().ok_or_else(|| Stop::Size("the background has no closed form".to_owned()))
    }

    /// Grows the window until it folds or, if `watching`, until it parts the pair in hand.
    fn refine(&mut self, ppda: &Ppda, signer: &mut Signer, watching: bool, budget: &Budget) -> Result<(), Stop> {
        let Some(distances) = &self.distances else { return Ok(()) };
        let ground = Ground { system: &self.system, underlying: &self.underlying, distances };
        let index = |(control, counter): &Point| {
            Some(u64::from(counter.to_u32()?) * u64::from(self.system.width) + u64::from(*control))
        };
        let watched =
            self.survived.as_ref().filter(|_| watching).and_then(|([left, right], _)| index(left).zip(index(right)));
        while self.solution.is_none() {
            self.window.settle(ground, signer, budget)?;
            if let (Some((left, right)), Some((_, survived))) = (watched, &mut self.survived) {
                if self.window.first(left) != self.window.first(right) {
                    return Ok(());
                }
                *survived = self.window.depth;
            }
            if self.window.depth >= self.next_fold || self.window.is_complete() {
                let geometry = match &mut self.geometry {
                    Some(geometry) => geometry,
                    none => none.insert(Geometry::of(ground, budget)?),
                };
                if let Some((sequences, height)) = fold(ppda, ground, geometry, &self.window, budget)? {
                    self.solution = Some(Solution { colouring: colouring(&self.system, sequences), height });
                    self.window = Window::default();
                    return Ok(());
                }
                self.next_fold = self.window.depth + self.window.depth / 4 + 4;
            }
            self.window.grow(ground, budget)?;
        }
        Ok(())
    }
}

fn colouring(system: &System, representatives: Vec<Sequence>) -> Rc<Colouring> {
    let machine = &system.machine;
    Rc::new(Colouring {
        counters: machine.counters().to_vec(),
        controls: machine.controls().iter().cloned().collect(),
        representatives,
    })
}
