//! pvPDA: the action decides whether a rule pops, keeps the height or pushes one symbol.

use super::Violation;
use crate::model::{Action, Ppda, Rule, RuleId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Return,
    Internal,
    Call,
}

impl Kind {
    /// The kind of a rule that puts this many symbols in place of the top one.
    pub fn of_length(length: usize) -> Option<Kind> {
        [Kind::Return, Kind::Internal, Kind::Call].get(length).copied()
    }

    fn noun(self) -> &'static str {
        match self {
            Kind::Return => "a return",
            Kind::Internal => "an internal action",
            Kind::Call => "a call",
        }
    }
}

/// Σ = Σr ∪ Σint ∪ Σc, on the actions that occur.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ActionPartition {
    /// Each action's kind, with the first rule that shows it.
    kinds: Vec<Option<(Kind, RuleId)>>,
}

impl ActionPartition {
    pub fn kind(&self, action: Action) -> Option<Kind> {
        Some(self.kinds.get(action.index()).copied()??.0)
    }

    pub fn actions(&self, kind: Kind) -> impl Iterator<Item = Action> {
        (0..self.kinds.len() as u32).map(Action).filter(move |&action| self.kind(action) == Some(kind))
    }
}

pub fn recognise<'a>(rules: impl Iterator<Item = Rule<'a>>, ppda: &Ppda) -> Result<ActionPartition, Violation> {
    let mut kinds = vec![None; ppda.names().actions.len()];
    for rule in rules {
        for branch in rule.branches() {
            let Some(kind) = Kind::of_length(branch.push.len()) else {
                return Err(Violation::new([rule.id], "a rule pushes more than two symbols"));
            };
            let (known, first) = *kinds[rule.action.index()].get_or_insert((kind, rule.id));
            if known != kind {
                let action = ppda.action_name(rule.action);
                let rules = if first == rule.id { vec![first] } else { vec![first, rule.id] };
                return Err(Violation::new(rules, format!("{action} is both {} and {}", known.noun(), kind.noun())));
            }
        }
    }
    Ok(ActionPartition { kinds })
}
