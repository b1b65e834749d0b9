//! A cheap test that tells most pairs of heads apart, whatever lies under them.
//!
//! Forget all of the stack but its top, and let a return lead nowhere. In a visibly automaton both
//! sides return together, so bisimilar configurations have heads that are bisimilar in this finite
//! system. Any of its approximants is as sound, so the refinement may stop early.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Stop};
use crate::model::{Action, Branch, HeadId, Ppda, Signatures, State, Symbol, Tuples};
use crate::sorting;

/// Attacker tells heads of different colours apart within this many steps.
pub const MAX_ROUNDS: u32 = 48;

/// A rule, with its branches in an order that puts likely partners at equal places.
pub struct Move<'a> {
    /// Rules with different keys cannot match. Equal keys mean equal actions, and nothing more.
    pub key: (Action, u64),
    pub branches: Vec<Branch<'a>>,
}

pub struct Colours<'a> {
    ppda: &'a Ppda,
    /// By head. Dead heads have the colour 0.
    colours: Vec<u32>,
    count: usize,
    rounds: u32,
    stable: bool,
    moves: FxHashMap<Option<HeadId>, Rc<[Move<'a>]>>,
}

impl<'a> Colours<'a> {
    pub fn new(ppda: &'a Ppda) -> Self {
        Colours { ppda, colours: Vec::new(), count: 0, rounds: 0, stable: false, moves: FxHashMap::default() }
    }

    /// Finishes the refinement. Finished rounds survive a stop.
    pub fn refine(&mut self, budget: &Budget) -> Result<(), Stop> {
        while !self.stable && self.rounds < MAX_ROUNDS {
            let mut signatures = Signatures::new(self.ppda);
            let mut seen = Tuples::default();
            seen.intern(&[]);
            let mut next = Vec::new();
            for head in (0..self.ppda.heads().len() as u32).map(HeadId) {
                budget.spend(2)?;
                let targets = self.ppda.branches_at(head).map(|branch| self.of_branch(&branch));
                next.push(seen.intern(signatures.of(Some(head), targets, budget)?));
            }
            self.stable = seen.len() == self.count;
            (self.colours, self.count) = (next, seen.len());
            self.rounds += 1;
        }
        Ok(())
    }

    pub fn rounds(&self) -> u32 {
        self.rounds
    }

    pub fn of(&self, state: State, symbol: Symbol) -> u32 {
        self.ppda.head_id(state, symbol).and_then(|head| self.colours.get(head.index()).copied()).unwrap_or(0)
    }

    pub fn of_branch(&self, branch: &Branch) -> u32 {
        branch.push.first().map_or(0, |&symbol| self.of(branch.state, symbol))
    }

    /// The rules of a head, sorted by key.
    pub fn moves(&mut self, state: State, symbol: Symbol, budget: &Budget) -> Result<Rc<[Move<'a>]>, Stop> {
        let head = self.ppda.head_id(state, symbol);
        if let Some(moves) = self.moves.get(&head) {
            return Ok(moves.clone());
        }
        let mut moves = Vec::new();
        for rule in self.ppda.rules_of(state, symbol) {
            budget.spend(4 + 4 * rule.branches().len())?;
            let mut branches: Vec<Branch> = rule.branches().collect();
            sorting::by_key(&mut branches, |branch| (self.of_branch(branch), branch.weight_index));
            let mut support: Vec<u32> = branches.iter().map(|branch| self.of_branch(branch)).collect();
            support.dedup();
            let mix = |hash: u64, &colour: &u32| {
                (hash.rotate_left(23) ^ u64::from(colour)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
            };
            moves.push(Move { key: (rule.action, support.iter().fold(1, mix)), branches });
        }
        sorting::by_key(&mut moves, |rule| rule.key);
        Ok(self.moves.entry(head).or_insert(moves.into()).clone())
    }
}
