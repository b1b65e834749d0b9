//! One round, and the rules of the game.

use serde::{Deserialize, Serialize};

use super::Ending;
use crate::budget::{Budget, Stop};
use crate::model::{Configuration, Move, OrderedSet, Pair, Ppda, Weight};
use crate::sorting;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Player {
    Attacker,
    Defender,
}

/// What is chosen in a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Stage {
    Distribution,
    Subset,
    Element,
}

/// What one player does in one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    /// 0 for the left, 1 for the right.
    pub side: usize,
    /// One place among the side's moves, or places among the targets of its chosen move, in rising order.
    pub picks: Vec<usize>,
    /// Goes with Attacker's subset. Left out, it is the subset's mass.
    pub weight: Option<Weight>,
}

impl Choice {
    pub fn one(side: usize, pick: usize) -> Self {
        Choice { side, picks: vec![pick], weight: None }
    }
}

pub struct Round {
    pub pair: Pair,
    pub moves: [Vec<Move>; 2],
    /// Attacker's and Defender's in turn, at most six.
    pub choices: Vec<Choice>,
}

impl Round {
    pub fn new(ppda: &Ppda, pair: Pair) -> Self {
        Round { moves: pair.sides().map(|side| side.moves(ppda)), pair, choices: Vec::new() }
    }

    /// About how many steps of a budget it took to set up.
    pub fn cost(&self) -> usize {
        let targets = self.moves.iter().flatten().flat_map(|chosen| &chosen.targets);
        4 + targets.map(|target| 2 + target.1.stack().len()).sum::<usize>()
    }

    /// Who makes the choice with this number, and in which step.
    pub fn turn_of(number: usize) -> (Player, Stage) {
        let player = if number.is_multiple_of(2) { Player::Attacker } else { Player::Defender };
        (player, [Stage::Distribution, Stage::Subset, Stage::Element][number / 2 % 3])
    }

    pub fn turn(&self) -> (Player, Stage) {
        Round::turn_of(self.choices.len())
    }

    /// The move that Defender has to answer now.
    pub fn challenge(&self) -> Option<&Choice> {
        self.choices.last().filter(|_| self.turn().0 == Player::Defender)
    }

    pub fn choice(&self, stage: Stage, side: usize) -> Option<&Choice> {
        self.choices.iter().skip(2 * stage as usize).take(2).find(|choice| choice.side == side)
    }

    pub fn chosen_move(&self, side: usize) -> Option<&Move> {
        Some(&self.moves[side][self.choice(Stage::Distribution, side)?.picks[0]])
    }

    /// The targets of the side's chosen move.
    pub fn targets(&self, side: usize) -> &[(Weight, Configuration)] {
        self.chosen_move(side).map_or(&[], |chosen| &chosen.targets)
    }

    pub fn mass(&self, side: usize, picks: &[usize]) -> Weight {
        picks.iter().filter_map(|&pick| self.targets(side).get(pick)).map(|target| &target.0).sum()
    }

    /// The weight that Attacker has named.
    pub fn weight(&self) -> Option<&Weight> {
        self.choices.get(2)?.weight.as_ref()
    }

    /// `mass`, and masses of subsets of either distribution that are lighter, falling. Any other
    /// weight asks no more of Defender than the next of these. At most `most` come from each side.
    pub fn weights_up_to(&self, mass: &Weight, most: usize, budget: &Budget) -> Result<Vec<Weight>, Stop> {
        let mut weights = vec![mass.clone()];
        for side in [0, 1] {
            let mut sums = OrderedSet::from_iter([Weight::ZERO]);
            for (weight, _) in self.targets(side) {
                for place in 0..sums.len() {
                    budget.spend(weight.cost())?;
                    let sum = &sums[place] + weight;
                    if sum < *mass && sums.len() <= most {
                        sums.insert(sum);
                    }
                }
            }
            weights.extend(sums.into_iter().skip(1));
        }
        sorting::by(&mut weights, |a, b| b.cmp(a));
        weights.dedup();
        Ok(weights)
    }

    /// What the player to move may pick on this side.
    pub fn options(&self, side: usize) -> Vec<usize> {
        let challenge = self.challenge();
        if challenge.is_some_and(|challenge| challenge.side == side) {
            return Vec::new();
        }
        match self.turn().1 {
            Stage::Distribution => {
                let action = self.chosen_move(1 - side).map(|chosen| chosen.action);
                let fits = |&pick: &usize| action.is_none_or(|action| action == self.moves[side][pick].action);
                (0..self.moves[side].len()).filter(fits).collect()
            }
            Stage::Subset => (0..self.targets(side).len()).collect(),
            Stage::Element => self.choice(Stage::Subset, side).map_or(Vec::new(), |subset| subset.picks.clone()),
        }
    }

    /// The endings that the round shows by itself.
    pub fn ending(&self) -> Option<Ending> {
        match &self.choices[..] {
            [] if self.moves.iter().all(Vec::is_empty) => Some(Ending::BothDead),
            [] if self.pair.left == self.pair.right => Some(Ending::Identical),
            [attack] if self.options(1 - attack.side).is_empty() => Some(Ending::NoAnswer),
            _ => None,
        }
    }

    /// Says why a choice is not legal now.
    pub fn admit(&self, choice: &Choice) -> Result<(), &'static str> {
        let (player, stage) = self.turn();
        let options = if choice.side < 2 { self.options(choice.side) } else { Vec::new() };
        if options.is_empty() {
            return Err("there is no move on that side");
        }
        if choice.picks.is_empty() || (stage != Stage::Subset && choice.picks.len() > 1) {
            return Err(if stage == Stage::Subset {
                "the subset is empty"
            } else {
                "this step takes exactly one pick"
            });
        }
        if !choice.picks.is_sorted_by(|a, b| a < b)
            || choice.picks.iter().any(|pick| options.binary_search(pick).is_err())
        {
            return Err("that is not among the legal picks");
        }
        match (player, stage, &choice.weight) {
            (Player::Attacker, Stage::Subset, Some(weight)) if weight.is_zero() => Err("the weight is 0"),
            (Player::Attacker, Stage::Subset, _) | (.., None) => {
                let least = choice.weight.as_ref().or(self.weight()).filter(|_| stage == Stage::Subset);
                match least {
                    Some(least) if self.mass(choice.side, &choice.picks) < *least => {
                        Err("the subset is lighter than the weight")
                    }
                    _ => Ok(()),
                }
            }
            _ => Err("only Attacker's subset comes with a weight"),
        }
    }

    /// Makes a legal choice. The sixth gives the next round's pair.
    pub(super) fn make(&mut self, mut choice: Choice) -> Result<Option<Pair>, &'static str> {
        self.admit(&choice)?;
        if self.turn() == (Player::Attacker, Stage::Subset) && choice.weight.is_none() {
            choice.weight = Some(self.mass(choice.side, &choice.picks));
        }
        self.choices.push(choice);
        let reached = |side| Some(self.targets(side)[self.choice(Stage::Element, side)?.picks[0]].1.clone());
        Ok(reached(0).zip(reached(1)).map(|(left, right)| Pair { left, right }))
    }
}
