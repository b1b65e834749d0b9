//! The paper's local check on one point of a pOCA's colouring.

use serde::{Deserialize, Serialize};

use crate::budget::{Budget, Stop};
use crate::engines::Goal;
use crate::engines::one_counter::{OneCounter, Point, Solved};
use crate::model::classes::Classes;
use crate::model::{Fragment, OrderedMap, OrderedSet, Pair, Ppda, Weight};
use crate::report::Options;
use crate::syntax::{self, Diagnostic, Reading, print};

/// Two configurations in the rule language.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct InspectRequest {
    pub left: String,
    pub right: String,
}

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Inspection {
    pub diagnostics: Vec<Diagnostic>,
    /// Absent after an error.
    pub check: Option<LocalCheck>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct LocalCheck {
    /// Whether every move has an answer. In the true colouring, those are the black points.
    pub consistent: bool,
    /// How many classes of ~ the successors fall in.
    pub classes: u32,
    pub left: LocalSide,
    pub right: LocalSide,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct LocalSide {
    pub configuration: String,
    pub successors: Vec<LocalSuccessor>,
    pub moves: Vec<LocalMove>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct LocalSuccessor {
    pub configuration: String,
    pub class: u32,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct LocalMove {
    pub rule: u32,
    pub action: String,
    /// Each a class and its mass, by rising class.
    pub masses: Vec<(u32, String)>,
    /// The first move of the other side with this action and these masses.
    pub answer: Option<u32>,
}

pub fn inspect(source: &str, request: &InspectRequest) -> Inspection {
    let queries = Some(vec![format!("{} ~ {}", request.left, request.right)]);
    let document = syntax::read_with(source, &Reading { queries, ..Reading::default() });
    let query = document.queries.first().filter(|_| !document.has_errors());
    let outcome = query.map(|query| check(&document.ppda, &query.pair, &Options::default().budget()));
    let mut diagnostics = document.diagnostics;
    let check = outcome.and_then(|outcome| {
        outcome.map_err(|stop| diagnostics.push(Diagnostic::error(format!("the point has no colour: {stop}")))).ok()
    });
    Inspection { diagnostics, check }
}

fn check(ppda: &Ppda, pair: &Pair, budget: &Budget) -> Result<LocalCheck, Stop> {
    let fragment = Fragment::of(ppda, &pair.sides(), budget)?;
    let goal = Goal { pair, fragment: &fragment, classes: &Classes::of(ppda, pair, &fragment, budget)? };
    let mut engine = OneCounter::new(ppda);
    let solved = engine
        .solve(&goal, false, budget)?
        .ok_or_else(|| Stop::Size("the pair is not of a one-counter automaton".to_owned()))?;
    let mut classes = OrderedSet::default();
    let mut left = side(ppda, pair, 0, &solved, &mut classes, budget)?;
    let mut right = side(ppda, pair, 1, &solved, &mut classes, budget)?;
    budget.spend(left.moves.len().saturating_mul(right.moves.len()))?;
    let consistent = answer(&mut left.moves, &right.moves) & answer(&mut right.moves, &left.moves);
    Ok(LocalCheck { consistent, classes: classes.len() as u32, left, right })
}

/// Finds each move its answer, and says whether all have one.
fn answer(moves: &mut [LocalMove], others: &[LocalMove]) -> bool {
    for own in moves.iter_mut() {
        own.answer = others
            .iter()
            .position(|other| other.action == own.action && other.masses == own.masses)
            .map(|index| index as u32);
    }
    moves.iter().all(|own| own.answer.is_some())
}

fn side(
    ppda: &Ppda,
    pair: &Pair,
    side: usize,
    solved: &Solved,
    classes: &mut OrderedSet<Point>,
    budget: &Budget,
) -> Result<LocalSide, Stop> {
    let (configuration, (control, counter)) = (pair.sides()[side], &solved.points[side]);
    let mut edges = solved.ground.system.machine.row(*control, counter.bits() > 0).1.iter();
    let (mut successors, mut moves) = (OrderedMap::default(), Vec::new());
    for step in configuration.moves(ppda) {
        let mut masses = OrderedMap::default();
        for ((weight, target), edge) in step.targets.into_iter().zip(&mut edges) {
            budget.spend(20 + weight.cost() + counter.bits() as usize)?;
            let next = counter + (edge.change + 1).unsigned_abs() - 1u32;
            let class =
                classes.insert_full(solved.solution.colouring.representatives[edge.target as usize].at(&next)).0 as u32;
            successors.insert(print::configuration(ppda, &target), class);
            *masses.entry(class).or_insert(Weight::ZERO) += &weight;
        }
        masses.sort_unstable_keys();
        let masses = masses.into_iter().map(|(class, mass)| (class, mass.to_string())).collect();
        moves.push(LocalMove { rule: step.rule.0, action: print::action(ppda, step.action), masses, answer: None });
    }
    let successors =
        successors.into_iter().map(|(configuration, class)| LocalSuccessor { configuration, class }).collect();
    Ok(LocalSide { configuration: print::configuration(ppda, configuration), successors, moves })
}
