//! The one place that picks among the engines.
//!
//! Those that apply take turns, in slices of steps that double, so no engine that is slow on a
//! query can hold up one that is quick. A proof becomes a verdict only here, through the checker.

use super::approximants::Approximants;
use super::bpa::{self, Bpa};
use super::finite::Finite;
use super::one_counter::{OneCounter, is_too_tall_to_spell};
use super::prover::Prover;
use super::visibly::Visibly;
use super::{Depth, Engine, Finding, Goal};
use crate::budget::{Budget, Stop};
use crate::evidence::{Proof, Refusal, Relation};
use crate::model::classes::Classes;
use crate::model::{Fragment, Pair, Ppda};

const FIRST_SLICE: u64 = 16_000;
/// Added for each reachable head, so that a large finite system is solved in its first turn.
const SLICE_PER_HEAD: u64 = 100;
const KEPT_PROOFS: usize = 8;

#[derive(Clone, Debug)]
pub enum Decision {
    /// The checker has accepted `proof`, and found the pair in it.
    Bisimilar {
        engine: &'static str,
        proof: Proof,
    },
    NotBisimilar {
        engine: &'static str,
        reason: String,
        depth: Depth,
    },
    /// The two agree up to depth `agreed`.
    Unknown {
        stop: Stop,
        agreed: u32,
        /// A clause on how far an exact engine came.
        progress: Option<String>,
    },
}

impl Decision {
    /// The limit came before anything was learnt.
    pub fn stopped(stop: Stop) -> Self {
        Decision::Unknown { stop, agreed: 0, progress: None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Seat {
    Finite,
    Bpa,
    OneCounter,
    Visibly,
    Approximants,
    Prover,
}

impl Seat {
    fn is_exact(self) -> bool {
        !matches!(self, Seat::Approximants | Seat::Prover)
    }

    /// Its part of a slice, in eighths.
    fn share(self, beside_exact: bool) -> u64 {
        match self {
            Seat::Approximants if beside_exact => 2,
            Seat::Prover if beside_exact => 1,
            Seat::Approximants => 4,
            _ => 8,
        }
    }
}

struct Accepted<'a> {
    engine: &'static str,
    proof: Proof,
    relation: Box<dyn Relation + 'a>,
}

/// The engines of one automaton, with all that they have found.
pub struct Session<'a> {
    pub ppda: &'a Ppda,
    pub finite: Finite<'a>,
    pub bpa: Bpa<'a>,
    pub one_counter: OneCounter<'a>,
    pub visibly: Visibly<'a>,
    pub prover: Prover<'a>,
    approximants: Option<Approximants<'a>>,
    /// The latest first.
    accepted: Vec<Accepted<'a>>,
}

impl<'a> Session<'a> {
    pub fn new(ppda: &'a Ppda) -> Self {
        Session {
            ppda,
            finite: Finite::new(ppda),
            bpa: Bpa::new(ppda),
            one_counter: OneCounter::new(ppda),
            visibly: Visibly::new(ppda),
            prover: Prover::new(ppda),
            approximants: None,
            accepted: Vec::new(),
        }
    }

    pub fn approximants(&mut self, budget: &Budget) -> Result<&mut Approximants<'a>, Stop> {
        Ok(match &mut self.approximants {
            Some(approximants) => approximants,
            none => none.insert(Approximants::new(self.ppda, budget)?),
        })
    }

    fn engine(&mut self, seat: Seat, budget: &Budget) -> Result<&mut dyn Engine, Stop> {
        Ok(match seat {
            Seat::Finite => &mut self.finite,
            Seat::Bpa => &mut self.bpa,
            Seat::OneCounter => &mut self.one_counter,
            Seat::Visibly => &mut self.visibly,
            Seat::Approximants => self.approximants(budget)?,
            Seat::Prover => &mut self.prover,
        })
    }

    fn free(&mut self, seat: Seat) {
        match seat {
            Seat::Finite => self.finite = Finite::new(self.ppda),
            Seat::Bpa => self.bpa = Bpa::new(self.ppda),
            Seat::OneCounter => self.one_counter = OneCounter::new(self.ppda),
            Seat::Visibly => self.visibly = Visibly::new(self.ppda),
            Seat::Approximants => self.approximants = None,
            Seat::Prover => self.prover = Prover::new(self.ppda),
        }
    }

    pub fn decide(&mut self, goal: &Goal, budget: &Budget) -> Decision {
        let classes = goal.classes;
        let applying = [
            (Seat::Finite, classes.finite.is_ok()),
            (Seat::Bpa, bpa::applies(goal)),
            // It also takes counters in disguise, and soon declines the rest.
            (Seat::OneCounter, true),
            (Seat::Visibly, classes.visibly.is_ok()),
            (Seat::Approximants, true),
            (Seat::Prover, true),
        ];
        let mut seats: Vec<Seat> = applying.into_iter().filter_map(|(seat, applies)| applies.then_some(seat)).collect();
        let tall = is_too_tall_to_spell(self.ppda, goal, budget);
        seats.retain(|seat| !(tall && matches!(seat, Seat::Finite | Seat::Prover)));
        let mut slice = FIRST_SLICE + SLICE_PER_HEAD * goal.fragment.heads().len() as u64;
        let (mut agreed, mut stops, mut progress) = (0, Vec::new(), None);
        while !seats.is_empty() {
            for seat in seats.clone() {
                let steps = slice / 8 * seat.share(seats.iter().any(|seat| seat.is_exact()));
                let outcome = self.turn(seat, goal, steps, budget);
                agreed = agreed.max(self.approximants.as_ref().map_or(0, |engine| engine.agreed(goal.pair)));
                if seat == Seat::OneCounter {
                    progress = outcome.is_err().then(|| self.one_counter.progress()).flatten();
                }
                match outcome {
                    Ok(Some(decision)) => return decision,
                    Err(Stop::Steps) if budget.steps_left() > 0 => continue,
                    Err(stop @ (Stop::Steps | Stop::Time)) => return Decision::Unknown { stop, agreed, progress },
                    Err(Stop::Memory) => {
                        self.free(seat);
                        stops.push(Stop::Memory);
                    }
                    Err(stop) => stops.push(stop),
                    Ok(None) => {}
                }
                seats.retain(|&other| other != seat);
            }
            slice = slice.saturating_mul(2);
        }
        if stops.contains(&Stop::Memory) {
            return Decision::Unknown { stop: Stop::Memory, agreed, progress };
        }
        let mut reasons: Vec<String> = stops.iter().map(Stop::to_string).collect();
        reasons.dedup();
        Decision::Unknown { stop: Stop::Size(reasons.join("; ")), agreed, progress: None }
    }

    /// Decides a pair that is not one of the file's queries, from earlier proofs if it can.
    pub fn settle(&mut self, pair: &Pair, budget: &Budget) -> Decision {
        let mut attempt = || {
            if let Some(known) = self.recall(pair, budget)? {
                return Ok(known);
            }
            let fragment = Fragment::of(self.ppda, &pair.sides(), budget)?;
            let classes = Classes::of(self.ppda, pair, &fragment, budget)?;
            Ok(self.decide(&Goal { pair, fragment: &fragment, classes: &classes }, budget))
        };
        attempt().unwrap_or_else(Decision::stopped)
    }

    fn turn(&mut self, seat: Seat, goal: &Goal, steps: u64, budget: &Budget) -> Result<Option<Decision>, Stop> {
        let engine = self.engine(seat, budget)?;
        let finding = budget.slice(steps, || engine.attempt(goal, budget))?;
        let name = engine.name();
        self.judge(name, finding, goal.pair, budget)
    }

    fn judge(
        &mut self,
        engine: &'static str,
        finding: Finding,
        pair: &Pair,
        budget: &Budget,
    ) -> Result<Option<Decision>, Stop> {
        match finding {
            Finding::NotApplicable => Ok(None),
            Finding::NotBisimilar { reason, depth } => Ok(Some(Decision::NotBisimilar { engine, reason, depth })),
            Finding::Bisimilar(proof) => match self.accept(engine, &proof, pair, budget) {
                Ok(()) => Ok(Some(Decision::Bisimilar { engine, proof })),
                Err(Refusal::Stopped(stop)) => Err(stop),
                Err(Refusal::Invalid(reason)) => {
                    debug_assert!(false, "the checker refused the {engine} engine's proof: {reason}");
                    Err(Stop::Size(format!("the checker refused the {engine} engine's proof, as {reason}")))
                }
            },
        }
    }

    fn accept(&mut self, engine: &'static str, proof: &Proof, pair: &Pair, budget: &Budget) -> Result<(), Refusal> {
        let accepted = match self.accepted.iter().position(|accepted| accepted.proof.is(proof)) {
            Some(place) => self.accepted.remove(place),
            None => Accepted { engine, proof: proof.clone(), relation: proof.check(self.ppda, budget)? },
        };
        self.accepted.truncate(KEPT_PROOFS - 1);
        self.accepted.insert(0, accepted);
        if self.accepted[0].relation.contains(pair, budget)? {
            Ok(())
        } else {
            Err(Refusal::invalid("it does not cover the pair"))
        }
    }

    /// Answers from what earlier pairs have left, without a search.
    pub fn recall(&mut self, pair: &Pair, budget: &Budget) -> Result<Option<Decision>, Stop> {
        for Accepted { engine, proof, relation } in &mut self.accepted {
            match relation.contains(pair, budget) {
                Ok(true) => return Ok(Some(Decision::Bisimilar { engine, proof: proof.clone() })),
                Ok(false) | Err(Refusal::Invalid(_) | Refusal::Stopped(Stop::Size(_))) => {}
                Err(Refusal::Stopped(stop)) => return Err(stop),
            }
        }
        let finding = self.finite.look_up(pair, budget)?;
        self.judge(self.finite.name(), finding, pair, budget)
    }
}
