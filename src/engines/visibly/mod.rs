//! The exact engine for pvPDA.
//!
//! The action tells both sides whether to pop or push, so their stacks move together, and a pair
//! of heads can be played without knowing what lies under it. `table` does that on demand and
//! decides. [`forcing`] is the paper's least fixed point, which explains and measures.

mod antichain;
mod colours;
mod coupling;
pub mod forcing;
mod play;
mod returns;
mod stacks;
mod table;
mod together;

use std::rc::Rc;

use num_bigint::BigUint;

use self::antichain::Steps;
use self::forcing::Forcing;
use self::stacks::Decision;
use self::table::{EntryId, Table};
use crate::budget::{Budget, Stop};
use crate::engines::{Depth, Engine, Finding, Goal};
use crate::evidence::{Proof, visibly as evidence};
use crate::model::{OrderedSet, Ppda};

/// Up to this depth the approximants find the exact one as soon, and a formula with it.
const SHALLOW: u64 = 400;
/// The steps that an exact depth is worth.
const DEPTH_ALLOWANCE: u64 = 1_000_000;
/// A proof up to this size is extended for the next query, so that one comes to serve a whole grid.
const SHARED_PROMISES: usize = 2000;

pub struct Visibly<'a> {
    ppda: &'a Ppda,
    table: Table<'a>,
    /// The last proof, and the entries that it was made from.
    proof: (Rc<evidence::Table>, OrderedSet<EntryId>),
}

impl<'a> Visibly<'a> {
    /// Does no work: most files never call on this engine.
    pub fn new(ppda: &'a Ppda) -> Self {
        Visibly { ppda, table: Table::new(ppda), proof: Default::default() }
    }

    fn prove(&mut self, roots: Vec<EntryId>, budget: &Budget) -> Result<Proof, Stop> {
        budget.spend(roots.len())?;
        if !roots.iter().all(|root| self.proof.1.contains(root)) {
            let mut entries: OrderedSet<EntryId> = roots.into_iter().collect();
            if self.proof.1.len() <= SHARED_PROMISES {
                entries.extend(&self.proof.1);
            }
            let mut promises = Vec::new();
            while let Some(&entry) = entries.get_index(promises.len()) {
                budget.spend(2 + self.table.uses(entry).len() + self.table.relies_on(entry).count() / 4)?;
                entries.extend(self.table.uses(entry));
                promises.push(self.table.promise(entry));
            }
            self.proof = (Rc::new(evidence::Table { promises }), entries);
        }
        Ok(Proof::Visibly(self.proof.0.clone()))
    }

    /// The exact depth, if the forcing relation with a clock is small enough to give it.
    fn measure(&self, goal: &Goal, budget: &Budget) -> Result<Option<Depth>, Stop> {
        let measured = budget.slice(DEPTH_ALLOWANCE, || {
            let mut forcing = Forcing::new(self.ppda, goal.pair, goal.fragment, true, budget)?;
            forcing.solve(budget)?;
            if forcing.is_exhaustive() { forcing.depth(budget) } else { Ok(None) }
        });
        match measured {
            Ok(Some(Steps::MAX)) => Ok(Some(Depth::AtLeast(Steps::MAX.into()))),
            Ok(steps) => Ok(steps.map(|steps| Depth::Exact(steps.into()))),
            // The caller's slice ended, not the allowance. The answer must not depend on that.
            Err(Stop::Steps) if budget.steps_left() == 0 => Err(Stop::Steps),
            Err(_) => Ok(None),
        }
    }

    fn depth(&self, goal: &Goal, at_least: BigUint, at_most: u64, budget: &Budget) -> Result<Depth, Stop> {
        Ok(match if at_most > SHALLOW { self.measure(goal, budget)? } else { None } {
            Some(Depth::AtLeast(bound)) => Depth::AtLeast(bound.max(at_least)),
            Some(exact) => exact,
            None => Depth::AtLeast(at_least),
        })
    }
}

impl Engine for Visibly<'_> {
    fn name(&self) -> &'static str {
        "visibly"
    }

    fn attempt(&mut self, goal: &Goal, budget: &Budget) -> Result<Finding, Stop> {
        if goal.classes.visibly.is_err() {
            return Ok(Finding::NotApplicable);
        }
        Ok(match stacks::decide(&mut self.table, goal.pair, budget)? {
            Decision::Held(roots) => Finding::Bisimilar(self.prove(roots, budget)?),
            Decision::Lost { at_least, at_most } => Finding::NotBisimilar {
                reason:
                    "By the forcing relation, Attacker can drive the two stacks down together until one side has a \
                         move that the other cannot answer."
                        .into(),
                depth: self.depth(goal, at_least, at_most, budget)?,
            },
        })
    }
}

/// Cannot arise within a fragment that was recognised as visibly.
fn not_visibly() -> Stop {
    Stop::Size("two rules with one action change the stack's height differently".into())
}
