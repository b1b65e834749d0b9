//! pBPA: one control state. Normed: every symbol can be popped.

use super::Violation;
use crate::model::{Exits, Fragment, Pair, Ppda};

pub fn recognise(ppda: &Ppda, pair: &Pair, fragment: &Fragment) -> Result<(), Violation> {
    if ppda.names().states.len() == 1 {
        return Ok(());
    }
    let changes_state = fragment.rules(ppda).find(|rule| rule.branches().any(|branch| branch.state != rule.head.state));
    match changes_state {
        Some(rule) => Err(Violation::new([rule.id], "a rule changes the control state")),
        None if pair.left.state != pair.right.state => {
            Err(Violation::new([], "the two sides are in different control states"))
        }
        None => Ok(()),
    }
}

pub fn normed(ppda: &Ppda, exits: &Exits, fragment: &Fragment) -> Result<(), Violation> {
    if let Some(dead) = fragment.dead_heads().first() {
        let pushes = fragment.rules(ppda).find(|rule| rule.branches().any(|branch| branch.push.contains(&dead.symbol)));
        let reason = format!("{} has no rules, so it is never popped", ppda.symbol_name(dead.symbol));
        return Err(Violation::new(Vec::from_iter(pushes.map(|rule| rule.id)), reason));
    }
    match fragment.heads().iter().find(|&&head| exits.of_head(head).is_empty()) {
        Some(&head) => Err(Violation::new(
            Vec::from_iter(ppda.rules_at(head).take(1).map(|rule| rule.id)),
            format!("{} is never popped", ppda.symbol_name(ppda.head(head).symbol)),
        )),
        None => Ok(()),
    }
}
