//! The bisimulation game on the paper's reduced PDA, played without building that PDA.
//!
//! A round has three steps, and in each Attacker moves on a side of their choice and Defender
//! answers on the other: an action and a distribution, a weight and a subset of at least that mass,
//! an element of the subset. Attacker can win within n rounds exactly when left ≁ₙ right.

mod judge;
mod round;
mod strategy;
mod table;

pub use judge::{Id, Judge, Outlook};
pub use round::{Choice, Player, Round, Stage};

use crate::budget::{Budget, Stop};
use crate::model::{Pair, Ppda};

/// How a play is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Defender has no move with Attacker's action. In all other endings Defender wins.
    NoAnswer,
    BothDead,
    /// From here Defender copies every move.
    Identical,
    /// A bisimilar pair has come back, so Defender can go round for ever.
    Repeated,
}

/// A play so far.
pub struct Game<'a> {
    ppda: &'a Ppda,
    finished: Vec<Round>,
    round: Round,
}

impl<'a> Game<'a> {
    pub fn new(ppda: &'a Ppda, pair: Pair) -> Self {
        Game { ppda, finished: Vec::new(), round: Round::new(ppda, pair) }
    }

    pub fn finished(&self) -> &[Round] {
        &self.finished
    }

    pub fn round(&self) -> &Round {
        &self.round
    }

    /// Makes a move for whoever is to move, or says why it is not legal.
    pub fn make(&mut self, choice: Choice) -> Result<(), &'static str> {
        if self.round.ending().is_some() {
            return Err("the play is over");
        }
        if let Some(next) = self.round.make(choice)? {
            self.finished.push(std::mem::replace(&mut self.round, Round::new(self.ppda, next)));
        }
        Ok(())
    }

    pub fn ending(&self, judge: &mut Judge, budget: &Budget) -> Result<Option<Ending>, Stop> {
        let Round { pair, choices, .. } = &self.round;
        let repeated = choices.is_empty() && self.finished.iter().any(|earlier| earlier.pair == *pair);
        if repeated && judge.pair(pair, budget)? == Outlook::Holds {
            return Ok(Some(Ending::Repeated));
        }
        Ok(self.round.ending())
    }

    /// A best move for whoever is to move, and the outlook that it leads to, this round included.
    /// The play must not be over.
    pub fn best(&self, judge: &mut Judge, budget: &Budget) -> Result<(Choice, Outlook), Stop> {
        strategy::best(self, judge, budget)
    }
}
