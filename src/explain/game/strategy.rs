//! Minimax over the rest of one round, with the [`Judge`] for the pairs that it can end in.

use std::cmp::Reverse;

use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

use super::judge::{Id, try_within};
use super::table::Table;
use super::{Choice, Game, Judge, Outlook, Round, Stage};
use crate::budget::{Budget, Stop};
use crate::model::{Configuration, Move, Weight};

/// From a bisimilar pair, both players look this many rounds ahead for the end of the play.
const MAX_AHEAD: u32 = 12;
const AHEAD_STEPS: u64 = 300_000;
/// For finding all outlooks with the approximants alone.
const SHALLOW_STEPS: u64 = 20_000_000;
/// Pairs in later rounds count as bisimilar if they agree this far. That only ever breaks ties.
const GUESS_DEPTH: u32 = 4;

pub fn best(game: &Game, judge: &mut Judge, budget: &Budget) -> Result<(Choice, Outlook), Stop> {
    let round = &game.round;
    let start = judge.pair(&round.pair, budget)?;
    let mut seen = FxHashSet::default();
    for earlier in game.finished.iter().chain([round]) {
        seen.insert(judge.ids(&earlier.pair, budget)?);
    }
    let mut search = Search { game, judge, budget, seen, sight: Sight::Full { ahead: 0 }, ends: FxHashMap::default() };
    // If Attacker can still win within the pair's depth, no deeper outlook changes the choice.
    if let Outlook::Falls(depth) = &start
        && let Ok(depth) = u32::try_from(depth)
        && let Some(found @ (_, Outlook::Falls(_))) =
            search.within(Sight::Shallow { depth: depth - 1 }, SHALLOW_STEPS)?
    {
        return Ok(found);
    }
    search.sight = Sight::Full { ahead: 0 };
    let mut found = search.round(round)?;
    let until = budget.spent() + AHEAD_STEPS;
    for ahead in 1..=MAX_AHEAD {
        if found.1 != Outlook::Holds {
            break;
        }
        match search.within(Sight::Full { ahead }, until.saturating_sub(budget.spent()))? {
            Some(further) => found = further,
            None => break,
        }
    }
    Ok(found)
}

/// How a pair at the end of the round is judged.
#[derive(Clone, Copy)]
enum Sight {
    Shallow {
        depth: u32,
    },
    /// With all engines, and if bisimilar by playing `ahead` more rounds.
    Full {
        ahead: u32,
    },
    Guess {
        ahead: u32,
    },
}

struct Search<'s, 'a, 'j, 'b> {
    game: &'s Game<'a>,
    judge: &'s mut Judge<'j>,
    budget: &'s Budget<'b>,
    seen: FxHashSet<[Id; 2]>,
    sight: Sight,
    ends: FxHashMap<([Id; 2], u32), Outlook>,
}

type Targets<'t> = Vec<&'t (Weight, Configuration)>;

fn weights(chosen: &Move) -> Vec<&Weight> {
    chosen.targets.iter().map(|target| &target.0).collect()
}

impl Search<'_, '_, '_, '_> {
    /// `None` if the steps run out.
    fn within(&mut self, sight: Sight, steps: u64) -> Result<Option<(Choice, Outlook)>, Stop> {
        self.sight = sight;
        try_within(steps, self.budget, || self.round(&self.game.round))
    }

    fn round(&mut self, round: &Round) -> Result<(Choice, Outlook), Stop> {
        let picked = |stage, side| round.choice(stage, side).map_or(&[][..], |choice| &choice.picks);
        let among =
            |side, picks: &[usize]| -> Targets { picks.iter().map(|&pick| &round.targets(side)[pick]).collect() };
        let all = |side| -> Targets { round.targets(side).iter().collect() };
        let (choice, outlook) = match (round.turn().1, round.challenge().map(|challenge| challenge.side)) {
            (Stage::Distribution, None) => self.attack_distribution(round)?,
            (Stage::Distribution, Some(side)) => {
                let (pick, outlook) =
                    self.answer_distribution(round, side, picked(Stage::Distribution, side)[0], None)?;
                (Choice::one(1 - side, pick), outlook)
            }
            (Stage::Subset, None) => {
                let chosen = |side| &round.moves[side][picked(Stage::Distribution, side)[0]];
                self.attack_subset(chosen(0), chosen(1))?
            }
            (Stage::Subset, Some(side)) => {
                let table = self.table(side, &among(side, picked(Stage::Subset, side)), &all(1 - side))?;
                let rows: Vec<usize> = (0..table.cells.len()).collect();
                let weights: Vec<&Weight> = round.targets(1 - side).iter().map(|target| &target.0).collect();
                let (picks, outlook) = table.answer_subset(&rows, round.weight().unwrap_or(&Weight::ONE), &weights);
                (Choice { side: 1 - side, picks, weight: None }, outlook.clone())
            }
            (Stage::Element, None) => {
                let subsets = [0, 1].map(|side| picked(Stage::Subset, side));
                let table = self.table(0, &among(0, subsets[0]), &among(1, subsets[1]))?;
                let transposed = table.transposed();
                let found = [table.attack_element(), transposed.attack_element()];
                let side = usize::from(found[1].1 < found[0].1);
                (Choice::one(side, subsets[side][found[side].0]), found[side].1.clone())
            }
            (Stage::Element, Some(side)) => {
                let subset = picked(Stage::Subset, 1 - side);
                let table = self.table(side, &among(side, picked(Stage::Element, side)), &among(1 - side, subset))?;
                let (column, outlook) = table.answer_element(0);
                (Choice::one(1 - side, subset[column]), outlook.clone())
            }
        };
        Ok((choice, outlook.a_round_earlier()))
    }

    fn attack_distribution(&mut self, round: &Round) -> Result<(Choice, Outlook), Stop> {
        let mut best: Option<(Choice, Outlook)> = None;
        for side in [0, 1] {
            for pick in 0..round.moves[side].len() {
                let (_, outlook) = self.answer_distribution(round, side, pick, best.as_ref().map(|best| &best.1))?;
                if best.as_ref().is_none_or(|best| outlook < best.1) {
                    best = Some((Choice::one(side, pick), outlook));
                }
            }
        }
        best.ok_or_else(|| Stop::Size("the play is over".into()))
    }

    /// Defender's best move against `pick` on `side`, or the first that is as good as `enough`.
    fn answer_distribution(
        &mut self,
        round: &Round,
        side: usize,
        pick: usize,
        enough: Option<&Outlook>,
    ) -> Result<(usize, Outlook), Stop> {
        let challenge = &round.moves[side][pick];
        let mut best = (0, Outlook::Falls(BigUint::ZERO));
        self.budget.spend(1 + round.moves[1 - side].len() / 8)?;
        for (place, answer) in
            round.moves[1 - side].iter().enumerate().filter(|(_, answer)| answer.action == challenge.action)
        {
            let (left, right) = if side == 0 { (challenge, answer) } else { (answer, challenge) };
            let outlook = self.attack_subset(left, right)?.1;
            if outlook > best.1 {
                best = (place, outlook);
            }
            if enough.is_some_and(|enough| best.1 >= *enough) {
                break;
            }
        }
        Ok(best)
    }

    fn attack_subset(&mut self, left: &Move, right: &Move) -> Result<(Choice, Outlook), Stop> {
        let table = self.table(0, &left.targets.iter().collect(), &right.targets.iter().collect())?;
        let (left, right) = (weights(left), weights(right));
        let on_left = table.attack_subset(&left, &right, self.budget)?;
        let on_right = table.transposed().attack_subset(&right, &left, self.budget)?;
        let (side, (picks, outlook)) = if on_right.1 < on_left.1 { (1, on_right) } else { (0, on_left) };
        Ok((Choice { side, picks, weight: None }, outlook))
    }

    /// The rows are targets on `side`.
    fn table(&mut self, side: usize, rows: &Targets, columns: &Targets) -> Result<Table, Stop> {
        self.budget.reserve((rows.len() as u64 * columns.len() as u64).saturating_mul(128))?;
        let mut ids = |targets: &Targets| -> Result<Vec<Id>, Stop> {
            targets.iter().map(|target| self.judge.id(&target.1, self.budget)).collect()
        };
        let (rows, columns) = (ids(rows)?, ids(columns)?);
        let mut cells = Vec::new();
        for &row in &rows {
            let cell = |&column: &Id| self.outlook(if side == 0 { [row, column] } else { [column, row] });
            cells.push(columns.iter().map(cell).collect::<Result<_, _>>()?);
        }
        Ok(Table { cells })
    }

    fn outlook(&mut self, pair: [Id; 2]) -> Result<Outlook, Stop> {
        self.budget.spend(2)?;
        let (outlook, ahead) = match self.sight {
            Sight::Shallow { depth } => return self.judge.shallow(pair, depth, self.budget),
            Sight::Full { ahead } => (self.judge.full(pair, self.budget)?, ahead),
            Sight::Guess { ahead } => match self.judge.shallow(pair, GUESS_DEPTH, self.budget)? {
                Outlook::Open(_) => (Outlook::Holds, ahead),
                outlook => (outlook, ahead),
            },
        };
        if outlook == Outlook::Holds { self.end(pair, ahead) } else { Ok(outlook) }
    }

    /// How soon Defender can end the play from a bisimilar pair, if within `ahead` rounds.
    fn end(&mut self, pair: [Id; 2], ahead: u32) -> Result<Outlook, Stop> {
        if let Some(known) = self.ends.get(&(pair, ahead)) {
            return Ok(known.clone());
        }
        let round = Round::new(self.game.ppda, self.judge.sides(pair));
        self.budget.spend(round.cost())?;
        let outlook = if self.seen.contains(&pair) || round.ending().is_some() {
            Outlook::Ends(Reverse(0))
        } else if let Some(ahead) = ahead.checked_sub(1) {
            let sight = std::mem::replace(&mut self.sight, Sight::Guess { ahead });
            let outlook = self.round(&round)?.1;
            self.sight = sight;
            outlook.max(Outlook::Holds)
        } else {
            Outlook::Holds
        };
        self.ends.insert((pair, ahead), outlook.clone());
        Ok(outlook)
    }
}
