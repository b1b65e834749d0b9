//! A pOCA's colouring in closed form. Any region of the grid can be drawn from it.

use num_integer::Integer;
use serde::Serialize;

use crate::budget::{Budget, Stop};
use crate::engines::one_counter::regions::Belt;
use crate::engines::one_counter::{Point, Solved, is_infinite};
use crate::engines::{Goal, Session};
use crate::evidence::one_counter::Sequence;
use crate::model::{Configuration, OrderedMap, OrderedSet, Ppda, Weight};
use crate::syntax::print;

/// With more states than this there are too many planes to list.
const MAX_STATES: usize = 1000;
/// How many pieces are tried for a value below the threshold, before it gets its own.
const TRIED_PIECES: usize = 8;

/// The point (m, n) of the plane (p, q) is black when p's representative at m is q's at n.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ColouringReport {
    /// Every other mention of a state is an index into this list.
    pub states: Vec<CounterState>,
    pub left: CounterAxis,
    pub right: CounterAxis,
    /// INC is what differs within k steps from every state of the underlying finite system.
    pub k: u32,
    /// The initial space has m and n below this.
    pub initial: u32,
    pub background_period: u32,
    /// By rising slope.
    pub belts: Vec<CounterBelt>,
}

/// The configurations `state counter^m bottom` of one side.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct CounterAxis {
    pub states: Vec<u32>,
    pub counter: String,
    /// Empty if there is none.
    pub bottom: String,
    /// Where the query stands.
    pub state: u32,
    pub value: String,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct CounterState {
    /// Empty in a pBPA.
    pub name: String,
    /// The distance to INC.
    pub dist: ClosedForm,
    /// The least configuration that is bisimilar to it.
    pub representative: ClosedForm,
    /// A digit for each state: 1 if their plane has a black point.
    pub partners: String,
    /// Its class under ~ in the underlying finite system.
    pub finite_class: u32,
    /// Its moves there.
    pub finite_moves: Vec<FiniteMove>,
}

/// A function of the counter m.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ClosedForm {
    pub threshold: u32,
    pub period: u32,
    /// The index of the piece for each m below threshold + period, as base-36 numbers of equal length.
    /// The last `period` of them repeat.
    pub pattern: String,
    /// `null` stands for ∞.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "(LinearPiece | null)[]"))]
    pub pieces: Vec<Option<LinearPiece>>,
}

/// The value (rise · m + offset) / run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct LinearPiece {
    /// A representative's state, whose counter is the value.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub state: Option<u32>,
    pub rise: i64,
    pub offset: i64,
    pub run: i64,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct FiniteMove {
    pub rule: u32,
    pub action: String,
    /// Each a weight and a state.
    pub targets: Vec<(String, u32)>,
}

/// The points with `low ≤ run · n − rise · m ≤ high`. Outside the initial space, all points whose
/// two distances are finite and equal lie in belts.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct CounterBelt {
    pub rise: u64,
    pub run: u64,
    pub low: i64,
    pub high: i64,
    /// The most points that it has in one column.
    pub thickness: u64,
    /// The step (m, n) after which its colours repeat.
    pub period: (u64, u64),
    /// Lists of left and of right states. It crosses the plane of each left one with each right one.
    pub planes: Vec<(Vec<u32>, Vec<u32>)>,
}

/// `None` where the class does not apply, or holds only for the part of the grid that the query reaches.
pub fn describe(session: &mut Session, goal: &Goal, budget: &Budget) -> Result<Option<ColouringReport>, Stop> {
    let ppda = session.ppda;
    if goal.classes.one_counter.is_err() || goal.fragment.heads().len() > 2 * MAX_STATES {
        return Ok(None);
    }
    let Some(solved) = session.one_counter.solve(goal, true, budget)? else { return Ok(None) };
    let machine = &solved.ground.system.machine;
    let plain =
        machine.controls().iter().all(|control| control.above.is_empty()) && machine.open_heads().next().is_none();
    let [Some(left), Some(right)] = solved.points.each_ref().map(|point| axis(ppda, &solved, point)) else {
        return Ok(None);
    };
    if !plain || machine.controls().len() > MAX_STATES {
        return Ok(None);
    }
    let regions = solved.regions([&left.states, &right.states], budget)?;
    let mut states = Vec::new();
    for ((index, control), partners) in (0..).zip(machine.controls()).zip(solved.partners(budget)?) {
        states.push(CounterState {
            name: print::state(ppda, control.state),
            dist: closed_form(&solved.ground.distances.sequences[index as usize], false, budget)?,
            representative: closed_form(&solved.solution.colouring.representatives[index as usize], true, budget)?,
            partners: (0..machine.controls().len())
                .map(|other| if partners.contains(other) { '1' } else { '0' })
                .collect(),
            finite_class: solved.ground.underlying.finite_class(index),
            finite_moves: finite_moves(ppda, &solved, index, budget)?,
        });
    }
    Ok(Some(ColouringReport {
        states,
        left,
        right,
        k: solved.ground.underlying.k,
        initial: regions.initial as u32,
        background_period: regions.background_period as u32,
        belts: regions.belts.into_iter().map(belt).collect(),
    }))
}

fn axis(ppda: &Ppda, solved: &Solved, (state, value): &Point) -> Option<CounterAxis> {
    let controls = solved.ground.system.machine.controls();
    let own = &controls[*state as usize];
    let alike = (0..).zip(controls).filter(|(_, control)| control.counter == own.counter && control.below == own.below);
    let whole = print::configuration(ppda, &Configuration::new(own.state, own.below.iter().cloned()));
    let bottom = if own.below.is_empty() { "" } else { whole[print::state(ppda, own.state).len()..].trim_start() };
    Some(CounterAxis {
        states: alike.map(|(index, _)| index).collect(),
        counter: print::symbol(ppda, own.counter?),
        bottom: bottom.to_owned(),
        state: *state,
        value: value.to_string(),
    })
}

fn belt(Belt { rise, run, low, high, laps, planes }: Belt) -> CounterBelt {
    let planes = planes.into_iter().map(|[left, right]| (left, right)).collect();
    CounterBelt {
        rise,
        run,
        low,
        high,
        thickness: high.abs_diff(low) / run + 1,
        period: (laps * run, laps * rise),
        planes,
    }
}

fn closed_form(sequence: &Sequence, with_state: bool, budget: &Budget) -> Result<ClosedForm, Stop> {
    budget.spend(2 * sequence.entries.len())?;
    let (threshold, period) = (sequence.threshold as usize, sequence.period() as i64);
    let (mut pieces, mut indices) = (OrderedSet::<Option<LinearPiece>>::default(), vec![0; sequence.entries.len()]);
    for counter in (threshold..sequence.entries.len()).chain(0..threshold) {
        let (entry, m) = (sequence.entries[counter], counter as i64);
        let (state, value, step) = (with_state.then_some(entry[0]), i64::from(entry[1]), i64::from(entry[2]));
        let common = step.gcd(&period);
        let (rise, run) = (step / common, period / common);
        let own = (with_state || !is_infinite(&entry)).then_some(LinearPiece {
            state,
            rise,
            offset: value * run - rise * m,
            run,
        });
        let serves = |piece: &Option<LinearPiece>| {
            piece.is_some_and(|piece| piece.state == state && piece.rise * m + piece.offset == value * piece.run)
        };
        let known =
            if counter < threshold && own.is_some() { pieces.iter().take(TRIED_PIECES).position(serves) } else { None };
        indices[counter] = known.unwrap_or_else(|| pieces.insert_full(own).0);
    }
    let digits = (pieces.len() - 1).checked_ilog(36).unwrap_or(0) + 1;
    let spell = |index: usize| {
        (0..digits).rev().filter_map(move |place| char::from_digit((index / 36usize.pow(place) % 36) as u32, 36))
    };
    Ok(ClosedForm {
        threshold: sequence.threshold,
        period: period as u32,
        pattern: indices.into_iter().flat_map(spell).collect(),
        pieces: pieces.into_iter().collect(),
    })
}

fn finite_moves(ppda: &Ppda, solved: &Solved, control: u32, budget: &Budget) -> Result<Vec<FiniteMove>, Stop> {
    let (row, edges) = solved.ground.system.machine.row(control, true);
    let (mut edges, mut moves) = (edges.iter(), Vec::new());
    for rule in row.head.into_iter().flat_map(|head| ppda.rules_at(head)) {
        let mut masses: OrderedMap<u32, Weight> = OrderedMap::default();
        for (branch, edge) in rule.branches().zip(&mut edges) {
            budget.spend(4 * branch.weight.cost())?;
            *masses.entry(edge.target).or_insert(Weight::ZERO) += branch.weight;
        }
        let targets = masses.into_iter().map(|(state, mass)| (mass.to_string(), state)).collect();
        moves.push(FiniteMove { rule: rule.id.0, action: print::action(ppda, rule.action), targets });
    }
    Ok(moves)
}
