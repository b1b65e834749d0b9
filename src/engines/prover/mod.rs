//! The general prover: it looks for a finite base of term equations, with ~ₙ as its oracle.
//!
//! Nothing here needs to be right, since the checker judges the base. It may also never find one:
//! for general pPDA, only a limit ends the search.

mod balance;
mod base;
mod claims;
mod cut;
mod lemmas;
mod oracle;
mod pruning;
mod rewriting;
mod search;
mod tactics;

use std::rc::Rc;

use claims::Role;
use search::Search;

use super::{Depth, Engine, Finding, Goal, approximants};
use crate::budget::{Budget, Stop};
use crate::evidence::Proof;
use crate::model::Ppda;

pub struct Prover<'a> {
    ppda: &'a Ppda,
    search: Option<Search<'a>>,
}

impl<'a> Prover<'a> {
    pub fn new(ppda: &'a Ppda) -> Self {
        Prover { ppda, search: None }
    }
}

impl Engine for Prover<'_> {
    fn name(&self) -> &'static str {
        "prover"
    }

    fn attempt(&mut self, goal: &Goal, budget: &Budget) -> Result<Finding, Stop> {
        if goal.pair.left == goal.pair.right {
            return Ok(Finding::Bisimilar(Proof::Equations(Rc::default())));
        }
        let search = match &mut self.search {
            Some(search) => search,
            none => none.insert(Search::new(self.ppda, budget)?),
        };
        let terms = &mut search.oracle.levels.terms;
        let sides = [terms.of(&goal.pair.left, budget)?, terms.of(&goal.pair.right, budget)?];
        let root = search.claims.add(Role::Goal, sides);
        let outcome = match search.run(root, budget)? {
            Ok(reached) => {
                pruning::subsume(&reached, &mut search.claims, &mut search.oracle.levels.terms, budget)?;
                search.run(root, budget)?
            }
            refuted => refuted,
        };
        Ok(match outcome {
            Ok(reached) => {
                let base = base::write(&reached, &search.claims, &search.lemmas, &search.oracle.levels.terms, budget)?;
                Finding::Bisimilar(Proof::Equations(Rc::new(pruning::thin(base, self.ppda, goal.pair, budget)?)))
            }
            Err(depth) => {
                Finding::NotBisimilar { reason: approximants::reason(depth), depth: Depth::Exact(depth.into()) }
            }
        })
    }
}
