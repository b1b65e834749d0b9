//! The periodic colouring of a pOCA, and its checker.
//!
//! The colouring sends each point (p, m) to a *representative*, and a pair is black when both have
//! the same one. It is consistent, and so inside ~, if each point has the signature of its
//! representative, with successors classed by their representatives.
//!
//! There are infinitely many points, so they are checked in lines (p, a + i·b), for all i at once.
//! A line is cut until it, its representative and all their successors lie in one residue class of
//! their sequences. Then every representative is a line too. Equal lines are equal points for each
//! i, so signatures that agree on lines agree on points. Nothing of INC, dist or belts is trusted.

mod machine;
mod sequence;

use std::rc::Rc;

use num_integer::Integer;
use serde::{Deserialize, Serialize};

pub use machine::{Control, Edge, MAX_ABOVE, Machine};
pub use sequence::{Entry, Sequence};

use crate::budget::{Budget, Stop};
use crate::evidence::{Refusal, Relation};
use crate::model::{OrderedSet, Pair, Ppda, Signatures, Symbol};

/// More counter symbols than this are refused, since each look-up tries them all.
pub const MAX_COUNTERS: usize = 16;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Colouring {
    pub counters: Vec<Symbol>,
    pub controls: Vec<Control>,
    /// For each control, the representative at each counter value.
    pub representatives: Vec<Sequence>,
}

impl Colouring {
    pub fn check<'a>(self: Rc<Self>, ppda: &'a Ppda, budget: &Budget) -> Result<Box<dyn Relation + 'a>, Refusal> {
        let count = self.controls.len();
        if self.representatives.len() != count || self.counters.len() > MAX_COUNTERS {
            return Err(Refusal::invalid("the lists of the colouring do not fit together"));
        }
        for sequence in &self.representatives {
            budget.spend(1 + sequence.entries.len() / 16)?;
            if sequence.period() == 0 || sequence.entries.iter().any(|entry| entry[0] as usize >= count) {
                return Err(Refusal::invalid("a sequence of the colouring has no period, or names no control"));
            }
        }
        let machine = Machine::new(ppda, &self.controls, &self.counters, budget)?;
        check_consistency(ppda, &machine, &self.representatives, budget)?;
        Ok(Box::new(Black { colouring: self, machine }))
    }

    /// What the proof is and what the checker did with it, in a sentence or two.
    pub fn summary(&self) -> String {
        let threshold = self.representatives.iter().map(|sequence| sequence.threshold).max().unwrap_or(0);
        let period = self.representatives.iter().map(Sequence::period).max().unwrap_or(0);
        format!(
            "A colouring of the whole grid, which repeats from counter value {threshold} on, with periods up to {period}. \
             The checker found it locally consistent below that value, and on every residue class above it."
        )
    }
}

struct Black {
    colouring: Rc<Colouring>,
    machine: Machine,
}

impl Relation for Black {
    fn contains(&mut self, pair: &Pair, budget: &Budget) -> Result<bool, Refusal> {
        budget.spend(8 + MAX_ABOVE * (pair.left.stack().len() + pair.right.stack().len()))?;
        let [left, right] = pair.sides().map(|side| {
            let (control, counter) = self.machine.locate(side)?;
            Some(self.colouring.representatives[control as usize].at(&counter))
        });
        Ok(left.is_some() && left == right)
    }
}

/// The points (control, first + i·stride) for all natural i. With stride 0 it is one point.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Line {
    control: u32,
    first: u64,
    stride: u64,
}

/// Why a line was not accepted as it stands.
enum Obstacle {
    /// Its first point must be checked alone.
    Early,
    /// It must be dealt out into this many lines.
    Residues(u64),
    Refused(Refusal),
}

impl From<Stop> for Obstacle {
    fn from(stop: Stop) -> Self {
        Obstacle::Refused(stop.into())
    }
}

fn too_large() -> Refusal {
    Refusal::invalid("a number of the colouring is too large")
}

/// `base + times · step`.
fn affine(base: u64, times: u64, step: u64) -> Option<u64> {
    times.checked_mul(step)?.checked_add(base)
}

/// Needs one sequence for each control, each with a period and naming only controls.
pub(crate) fn check_consistency(
    ppda: &Ppda,
    machine: &Machine,
    representatives: &[Sequence],
    budget: &Budget,
) -> Result<(), Refusal> {
    let signatures = Signatures::new(ppda);
    let mut checker = Checker {
        machine,
        representatives,
        signatures,
        met: OrderedSet::default(),
        classes: Vec::new(),
        expected: Vec::new(),
    };
    let mut lines: Vec<Line> =
        (0..representatives.len() as u32).map(|control| Line { control, first: 0, stride: 1 }).collect();
    while let Some(line) = lines.pop() {
        budget.tick()?;
        let later = |places| affine(line.first, places, line.stride).ok_or_else(too_large);
        match checker.line(line, budget) {
            Ok(()) => {}
            Err(Obstacle::Early) => lines.extend([Line { first: later(1)?, ..line }, Line { stride: 0, ..line }]),
            Err(Obstacle::Residues(count)) => {
                budget
                    .reserve(count.saturating_add(lines.len() as u64).saturating_mul(2 * size_of::<Line>() as u64))?;
                let stride = affine(0, count, line.stride).ok_or_else(too_large)?;
                for place in (0..count).rev() {
                    lines.push(Line { first: later(place)?, stride, ..line });
                }
            }
            Err(Obstacle::Refused(refusal)) => return Err(refusal),
        }
    }
    Ok(())
}

struct Checker<'a> {
    machine: &'a Machine,
    representatives: &'a [Sequence],
    signatures: Signatures<'a>,
    /// The representatives of successors, numbered alike for a line and its representative.
    met: OrderedSet<Line>,
    classes: Vec<u32>,
    expected: Vec<u32>,
}

impl Checker<'_> {
    fn line(&mut self, line: Line, budget: &Budget) -> Result<(), Obstacle> {
        let representative = self.representative(line)?;
        if representative == line {
            return Ok(());
        }
        self.met.clear();
        let mut expected = std::mem::take(&mut self.expected);
        self.signature(representative, budget)?.clone_into(&mut expected);
        let agree = self.signature(line, budget)? == expected;
        self.expected = expected;
        if agree {
            return Ok(());
        }
        let Line { control, first, .. } = line;
        Err(Obstacle::Refused(Refusal::invalid(format!(
            "the colouring is not consistent at control {control}, counter {first}"
        ))))
    }

    fn representative(&self, line: Line) -> Result<Line, Obstacle> {
        let sequence = &self.representatives[line.control as usize];
        if line.stride > 0 && line.first < sequence.threshold.into() {
            return Err(Obstacle::Early);
        }
        let period = sequence.period();
        let (periods, 0) = line.stride.div_rem(&period) else {
            return Err(Obstacle::Residues(period / period.gcd(&line.stride)));
        };
        let ([control, value, step], laps) = sequence.entry(line.first);
        let (first, stride) = (affine(value.into(), laps, step.into()), affine(0, periods, step.into()));
        let (first, stride) = first.zip(stride).ok_or_else(|| Obstacle::Refused(too_large()))?;
        Ok(Line { control, first, stride })
    }

    fn signature(&mut self, line: Line, budget: &Budget) -> Result<&[u32], Obstacle> {
        if line.first == 0 && line.stride > 0 {
            return Err(Obstacle::Early);
        }
        let (row, edges) = self.machine.row(line.control, line.first > 0);
        if row.open {
            return Err(Obstacle::Refused(Refusal::invalid("a black point has a successor outside the colouring")));
        }
        budget.spend(edges.len())?;
        self.classes.clear();
        for edge in edges {
            let first =
                line.first.checked_add_signed(edge.change.into()).ok_or_else(|| Obstacle::Refused(too_large()))?;
            let class = self.representative(Line { control: edge.target, first, stride: line.stride })?;
            self.classes.push(self.met.insert_full(class).0 as u32);
        }
        Ok(self.signatures.of(row.head, self.classes.iter().copied(), budget)?)
    }
}
