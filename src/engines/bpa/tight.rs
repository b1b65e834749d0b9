//! Letters that delay a difference by exactly their norm, and so can be cancelled.
//!
//! Let s and t first differ at depth n. Under any nonempty word ρ they agree up to n − 1 + ‖ρ‖, so
//! after one step from X s and X t, the only targets that differ at depth n − 1 + ‖X‖ are those of
//! the edges that reduce the norm. X is *tight* if that difference cannot be hidden, whatever s and
//! t are. It cannot where each action has one rule: the chance of reaching the class of s along a
//! shortest path then differs. Otherwise we ask for an action whose reducing edges all lead to one
//! tight word ρ, and compare the most mass that a move can put on the class of ρ s. It is greater on
//! the left unless a rule without such an edge attains it. The same goes for ρ t on the right, and
//! one rule cannot outdo a mass p on both classes if it gives a single target more than 1 − p.

use super::grammar::Grammar;
use super::measures::Measure;
use super::table::Table;
use crate::budget::{Budget, Stop};
use crate::evidence::bpa::{Letter, Word, Words};
use crate::model::{Action, OrderedMap, Weight};

/// What the rules with one action do about reducing the norm.
#[derive(Default)]
struct Tally {
    rules: usize,
    not_reducing: usize,
    /// The most mass that a rule puts on reducing edges, and that one without any puts on one target.
    reducing_mass: Option<Weight>,
    other_mass: Option<Weight>,
    target: Option<Word>,
    several_targets: bool,
}

/// The measure whose `pop` is the norm of a word of tight primes, and infinite for other words.
pub fn tight_norms(grammar: &Grammar, table: &Table, words: &Words, budget: &Budget) -> Result<Measure, Stop> {
    let mut measure = Measure::norms(grammar, &|_| false);
    let mut one_rule_each = true;
    for &letter in grammar.normed.iter().filter(|&&letter| table.is_prime(letter, words)) {
        for tally in tallies(grammar, table, letter, budget)?.values() {
            one_rule_each &= tally.rules == 1;
            let masses: Weight = tally.reducing_mass.iter().chain(&tally.other_mass).sum();
            if let (Some(target), false) = (tally.target, tally.several_targets)
                && tally.not_reducing <= usize::from(masses > Weight::ONE)
                && measure.of(target, words, budget)?.pop.is_some()
            {
                measure.count(letter, grammar.norm(letter));
            }
        }
    }
    Ok(if one_rule_each { Measure::norms(grammar, &|_| true) } else { measure })
}

fn tallies(
    grammar: &Grammar,
    table: &Table,
    letter: Letter,
    budget: &Budget,
) -> Result<OrderedMap<Action, Tally>, Stop> {
    let mut tallies: OrderedMap<Action, Tally> = OrderedMap::default();
    let mut edges = grammar.edges_of(letter);
    for rule in letter.head().into_iter().flat_map(|head| grammar.alphabet.ppda.rules_at(head)) {
        let (tally, mut mass) = (tallies.entry(rule.action).or_default(), Weight::ZERO);
        for (branch, edge) in rule.branches().zip(&mut edges).filter(|&(_, edge)| grammar.edges[edge].reducing) {
            budget.spend(branch.weight.cost())?;
            mass += branch.weight;
            tally.several_targets |= *tally.target.get_or_insert(table.targets[edge]) != table.targets[edge];
        }
        tally.rules += 1;
        tally.not_reducing += usize::from(mass.is_zero());
        if mass.is_zero() {
            tally.other_mass = rule.branches().map(|branch| branch.weight).max().cloned();
        }
        tally.reducing_mass = tally.reducing_mass.take().max(Some(mass));
    }
    Ok(tallies)
}
