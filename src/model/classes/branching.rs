//! Automata with only one of the two kinds of branching.

use super::Violation;
use crate::model::{Fragment, Ppda};

pub fn fully_probabilistic(ppda: &Ppda, fragment: &Fragment) -> Result<(), Violation> {
    let mut first_rule = vec![None; ppda.names().actions.len()];
    for rule in fragment.rules(ppda) {
        let targets = |id| {
            let mut targets: Vec<_> = ppda.rule(id).branches().map(|b| (b.state, b.push, b.weight_index)).collect();
            targets.sort_unstable();
            targets
        };
        match first_rule[rule.action.index()] {
            // Δ is a relation: a rule that is written twice is still one rule.
            Some((head, first)) if head == rule.head && targets(first) != targets(rule.id) => {
                return Err(Violation::new([first, rule.id], "two rules have the same head and action"));
            }
            _ => first_rule[rule.action.index()] = Some((rule.head, rule.id)),
        }
    }
    Ok(())
}

pub fn non_probabilistic(ppda: &Ppda, fragment: &Fragment) -> Result<(), Violation> {
    match fragment.rules(ppda).find(|rule| rule.branches().len() > 1) {
        Some(rule) => Err(Violation::new([rule.id], "a rule has more than one target")),
        None => Ok(()),
    }
}
