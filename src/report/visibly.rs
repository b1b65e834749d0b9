//! A pvPDA's actions and its forcing relation.

use serde::Serialize;

use crate::budget::{Budget, Stop};
use crate::engines::visibly::forcing::Forcing;
use crate::engines::{Goal, Session};
use crate::model::classes::visibly::Kind;
use crate::model::{OrderedSet, Pair, Ppda, State};
use crate::syntax::print;

/// The steps that the table is worth. It does not decide anything.
const ALLOWANCE: u64 = 300_000;
const MAX_ROWS: usize = 200;
const MAX_THREATS: usize = 8;
const MAX_RETURNS: usize = 12;

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ForcingReport {
    /// The actions that the query reaches, by kind.
    pub calls: Vec<String>,
    pub internal: Vec<String>,
    pub returns: Vec<String>,
    /// The pairs of heads that are reachable together, the query's own first. Those that Attacker
    /// wins in the first round come last.
    pub rows: Vec<ForcingRow>,
    /// How many pairs are not listed.
    pub omitted: u32,
    /// How many rounds of the iteration added to the relation.
    pub rounds: u32,
    /// Why the rows may lack some threats, or `null` if they are those of the least fixed point.
    pub cut_off: Option<String>,
    /// Where the query goes on after each return that its own row lists.
    pub after_return: Vec<ForcingContinuation>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ForcingRow {
    pub left: String,
    pub right: String,
    /// The minimal ones, the earliest first.
    pub threats: Vec<ForcingThreat>,
    pub omitted: u32,
}

/// "Attacker can win, or force a return into one of these pairs of states."
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ForcingThreat {
    /// The round of the iteration in which it arose, from 1.
    pub round: u32,
    pub returns: Vec<ForcingReturn>,
    pub omitted: u32,
}

/// Two control states. In a pBPA both are empty.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ForcingReturn {
    pub left: String,
    pub right: String,
}

/// The query's two sides with these states, and without their top symbols.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ForcingContinuation {
    pub states: ForcingReturn,
    pub left: String,
    pub right: String,
}

/// `None` where the class does not apply.
pub fn describe(session: &mut Session, goal: &Goal, budget: &Budget) -> Result<Option<ForcingReport>, Stop> {
    let Ok(partition) = &goal.classes.visibly else { return Ok(None) };
    let ppda = session.ppda;
    let actions = |kind| partition.actions(kind).map(|action| print::action(ppda, action)).collect();
    let (calls, internal, returns) = (actions(Kind::Call), actions(Kind::Internal), actions(Kind::Return));
    let mut report = ForcingReport { calls, internal, returns, ..ForcingReport::default() };
    report.cut_off = budget.slice(ALLOWANCE, || {
        let mut forcing = match Forcing::new(ppda, goal.pair, goal.fragment, false, budget) {
            Ok(forcing) => forcing,
            Err(stop) => return Some(format!("The pairs of heads could not all be listed: {stop}.")),
        };
        let solved = forcing.solve(budget);
        report.fill(&forcing, ppda, goal.pair);
        match solved {
            Err(stop) => Some(format!("The iteration ended in round {}: {stop}.", forcing.rounds() + 1)),
            Ok(()) if forcing.is_exhaustive() => None,
            Ok(()) => Some("Two distributions allow too many sets to try them all, so some may not be minimal.".into()),
        }
    });
    Ok(Some(report))
}

impl ForcingReport {
    fn fill(&mut self, forcing: &Forcing, ppda: &Ppda, pair: &Pair) {
        let named = |&[left, right]: &[State; 2]| ForcingReturn {
            left: print::state(ppda, left),
            right: print::state(ppda, right),
        };
        let beyond = |count: usize, limit| count.saturating_sub(limit) as u32;
        let mut own_returns = OrderedSet::<[State; 2]>::default();
        let telling = |last| {
            forcing.rows().enumerate().filter(move |(place, row)| last == (*place > 0 && forcing.is_plain(row.2)))
        };
        for (_, (states, segment, all)) in telling(false).chain(telling(true)).take(MAX_ROWS) {
            let mut threats = Vec::new();
            for threat in all.iter().take(MAX_THREATS) {
                let returns = forcing.returns_of(threat);
                let shown = &returns[..returns.len().min(MAX_RETURNS)];
                if self.rows.is_empty() {
                    own_returns.extend(shown);
                }
                let omitted = beyond(returns.len(), MAX_RETURNS);
                threats.push(ForcingThreat {
                    round: threat.round,
                    returns: shown.iter().map(named).collect(),
                    omitted,
                });
            }
            self.rows.push(ForcingRow {
                left: print::target(ppda, states[0], &[segment.left]),
                right: print::target(ppda, states[1], &[segment.right]),
                threats,
                omitted: beyond(all.len(), MAX_THREATS),
            });
        }
        self.omitted = beyond(forcing.rows().len(), MAX_ROWS);
        self.rounds = forcing.rounds();
        for states in own_returns.iter().take(MAX_RETURNS) {
            let [left, right] =
                [0, 1].map(|side| print::configuration(ppda, &pair.sides()[side].replace_head(states[side], &[])));
            self.after_return.push(ForcingContinuation { states: named(states), left, right });
        }
    }
}
