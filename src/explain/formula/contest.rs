//! The move that shows a difference, and the classes that it turns on.

use super::Split;
use crate::budget::{Budget, Stop};
use crate::engines::approximants::Approximants;
use crate::model::{Action, Term, Weight};

/// A distribution over classes, each named by one of its terms. Sorted by term.
pub type Spread = Vec<(Term, Weight)>;

/// How many heavier classes are compared for the one with the shallowest formula.
const MAX_PIVOTS: usize = 8;

/// A move of one side, and all that the other side can answer, none of which matches.
pub struct Contest {
    pub action: Action,
    /// Whether the move is that of the term where the formula is to hold.
    pub on_yes: bool,
    pub challenge: Spread,
    pub answers: Vec<Spread>,
}

pub fn wrong_depth() -> Stop {
    Stop::Size("the two sides do not first differ at the stated depth".into())
}

impl Contest {
    /// Of the unmatched moves it takes one with few answers and few classes, for a short formula.
    pub fn find(approximants: &mut Approximants, split: Split, budget: &Budget) -> Result<Contest, Stop> {
        let level = split.depth.checked_sub(1).ok_or_else(wrong_depth)?;
        let mut classes = Vec::new();
        let yes = moves(approximants, split.yes, level, &mut classes, budget)?;
        let no = moves(approximants, split.no, level, &mut classes, budget)?;
        let with_action = |moves: &[(Action, Spread)], action| {
            moves.partition_point(|other| other.0 < action)..moves.partition_point(|other| other.0 <= action)
        };
        let unmatched = [(true, &yes, &no), (false, &no, &yes)].into_iter().flat_map(|(on_yes, own, other)| {
            let unmatched = own.iter().filter(|challenge| other.binary_search(challenge).is_err());
            unmatched.map(move |challenge| (on_yes, challenge, &other[with_action(other, challenge.0)]))
        });
        let (on_yes, (action, challenge), answers) = unmatched
            .min_by_key(|(_, challenge, answers)| (answers.len(), challenge.1.len()))
            .ok_or_else(wrong_depth)?;
        let answers = answers.iter().map(|answer| answer.1.clone()).collect();
        Ok(Contest { action: *action, on_yes, challenge: challenge.clone(), answers })
    }
}

/// The moves of `term` up to ~ at `level`, sorted and distinct. `classes` collects the classes' terms.
fn moves(
    approximants: &mut Approximants,
    term: Term,
    level: u32,
    classes: &mut Vec<Term>,
    budget: &Budget,
) -> Result<Vec<(Action, Spread)>, Stop> {
    let terms = approximants.terms();
    let (ppda, Some(head)) = (terms.ppda(), terms.head(term)) else { return Ok(Vec::new()) };
    let mut successors = Vec::new();
    terms.successors(term, &mut successors, budget)?;
    let mut successors = successors.into_iter();
    let mut moves = Vec::new();
    for rule in ppda.rules_at(head) {
        let mut spread = Spread::new();
        for (branch, successor) in rule.branches().zip(&mut successors) {
            let class = class_of(approximants, successor, level, classes, budget)?;
            match spread.binary_search_by_key(&class, |entry| entry.0) {
                Ok(place) => {
                    spread[place].1 += branch.weight;
                    budget.spend(spread[place].1.cost())?;
                }
                Err(place) => spread.insert(place, (class, branch.weight.clone())),
            }
        }
        let place = moves.binary_search_by(|(action, other)| (*action, other).cmp(&(rule.action, &spread)));
        budget.spend(4 + moves.len() / 64)?;
        if let Err(place) = place {
            moves.insert(place, (rule.action, spread));
        }
    }
    Ok(moves)
}

fn class_of(
    approximants: &mut Approximants,
    term: Term,
    level: u32,
    classes: &mut Vec<Term>,
    budget: &Budget,
) -> Result<Term, Stop> {
    for &class in classes.iter() {
        budget.tick()?;
        if class == term || level == 0 || approximants.depth(class, term, level, budget)?.is_none() {
            return Ok(class);
        }
    }
    classes.push(term);
    Ok(term)
}

/// Splits of one class from targets of `answer`, shallowest first, whose formulas together hold on
/// more of `challenge` than of `answer`. The two are the unequal moves of terms that differ at `depth`.
pub fn splits(
    approximants: &mut Approximants,
    challenge: &Spread,
    answer: &Spread,
    depth: u32,
    budget: &Budget,
) -> Result<Vec<Split>, Stop> {
    let heavier = |(class, mass): &&(Term, Weight)| {
        answer.binary_search_by_key(class, |entry| entry.0).map_or(true, |place| answer[place].1 < *mass)
    };
    let mut best: Option<((u32, usize), Vec<Split>)> = None;
    for &(pivot, _) in challenge.iter().filter(heavier).take(MAX_PIVOTS) {
        let mut away = |spread: &Spread| -> Result<Vec<u32>, Stop> {
            let depth_of =
                |entry: &(Term, _)| Ok(approximants.depth(pivot, entry.0, depth - 1, budget)?.unwrap_or(depth));
            spread.iter().map(depth_of).collect()
        };
        let (own, other) = (away(challenge)?, away(answer)?);
        let near = |spread: &Spread, depths: &[u32], level: u32| -> Weight {
            spread.iter().zip(depths).filter(|(_, depth)| **depth > level).map(|(entry, _)| &entry.1).sum()
        };
        // Cutting off the answer's targets level by level leaves the pivot's class, which is heavier.
        let cost: usize = challenge.iter().chain(answer).map(|entry| entry.1.cost()).sum();
        let mut splits = Vec::new();
        while let Some(&level) = other.iter().filter(|&&next| next > deepest(&splits) && next < depth).min() {
            budget.spend(cost)?;
            let cut = answer.iter().zip(&other).filter(|(_, depth)| **depth == level);
            splits.extend(cut.map(|(entry, _)| Split { yes: pivot, no: entry.0, depth: level }));
            if near(challenge, &own, level) > near(answer, &other, level) {
                break;
            }
        }
        let rank = (deepest(&splits), splits.len());
        if best.as_ref().is_none_or(|best| rank < best.0) {
            best = Some((rank, splits));
        }
    }
    best.map(|best| best.1).ok_or_else(wrong_depth)
}

fn deepest(splits: &[Split]) -> u32 {
    splits.last().map_or(0, |split| split.depth)
}
