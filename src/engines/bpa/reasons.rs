//! Says why two words are not bisimilar, and how deep the difference lies.

use super::refuter::{Cause, Parting, Refutation};
use super::system::{Base, System};
use crate::budget::{Budget, Stop};
use crate::engines::{Depth, Finding};
use crate::evidence::bpa::{End, Letter, Natural, Word};

/// Below this norm of a common prefix, the exact depth is left to the approximants.
const SHALLOW: Natural = Natural::new(64);
/// How far past a long common prefix the exact depth is looked for, and for how many steps.
const LOOK_AHEAD: u32 = 12;
const LOOK_AHEAD_STEPS: u64 = 20_000;

fn not_bisimilar(reason: String, agreement: &Natural, exact: bool) -> Finding {
    let depth = agreement.big() + 1u32;
    Finding::NotBisimilar { reason, depth: if exact { Depth::Exact(depth) } else { Depth::AtLeast(depth) } }
}

fn count(number: &Natural, noun: &str) -> String {
    format!("{number} {noun}{}", if number.is_one() { "" } else { "s" })
}

pub fn by_approximants(depth: u32) -> Finding {
    not_bisimilar(
        format!("The approximants tell the two apart at depth {depth}."),
        &Natural::new((depth - 1).into()),
        true,
    )
}

/// In a normed pBPA, words with different prime factors are not bisimilar.
pub fn by_primes(system: &mut System, base: &Base, pair: [Word; 2], budget: &Budget) -> Result<Finding, Stop> {
    let Parting { prefix, norm, tight, rests } = system.part(base, pair, budget)?;
    let mut norms = [Natural::ZERO, Natural::ZERO];
    for (norm, word) in norms.iter_mut().zip(pair) {
        let open = system.words.trim(word, End::Back, &Natural::ONE, budget)?;
        *norm = system.norm(base, open, budget)?;
    }
    let firsts = rests.map(|word| system.words.first(word));
    let reason = if norms[0] != norms[1] {
        let [left, right] = &norms;
        format!(
            "The norms differ: the left stack can be emptied in {} at best, the right in {right}.",
            count(left, "step")
        )
    } else {
        let [left, right] = firsts.map(|letter| system.grammar.alphabet.name(letter));
        let place = system.words.length(prefix) + &Natural::ONE;
        format!(
            "A normed stack has only one factorisation into primes, and factor {place} is {left} on the left but {right} on the right."
        )
    };
    let (mut differs, mut agreed) = (system.depth(rests, 1, budget)?, 1);
    while differs.is_none() && norm >= SHALLOW && agreed < LOOK_AHEAD {
        let allowed = budget.steps_left() > LOOK_AHEAD_STEPS;
        match budget.slice(LOOK_AHEAD_STEPS, || system.depth(rests, agreed + 1, budget)) {
            Ok(found) => (differs, agreed) = (found, agreed + 1),
            Err(Stop::Steps) if allowed => break,
            Err(stop) => return Err(stop),
        }
    }
    let agreement = &norm + &Natural::new(differs.map_or(agreed, |at| at - 1).into());
    // A side that is all prefix can stop, which the other then cannot.
    Ok(not_bisimilar(reason, &agreement, differs.is_some() && (tight || firsts.contains(&Letter::DEAD))))
}

pub fn by_refutation(
    system: &mut System,
    base: &Base,
    pair: [Word; 2],
    Refutation { cause, agreement }: Refutation,
    budget: &Budget,
) -> Result<Finding, Stop> {
    let parting = system.part(base, pair, budget)?;
    let exact = parting.tight && matches!(cause, Cause::Rests(_));
    let reason = match cause {
        Cause::Rests(depth) if parting.prefix == Word::EMPTY => return Ok(by_approximants(depth)),
        Cause::Rests(depth) => format!(
            "Both stacks start with the same {}, which cannot hide a difference, and what lies under that differs at depth {depth}.",
            count(system.words.length(parting.prefix), "prime factor")
        ),
        Cause::Distance { invariant, distances } => {
            let invariant = &system.invariants(base, budget)?.0[invariant];
            let (target, careful) = (invariant.target, invariant.careful);
            let target = match target {
                Letter::DEAD => "a dead configuration".to_owned(),
                letter => {
                    format!("a configuration with exactly the actions of {}", system.grammar.alphabet.name(letter))
                }
            };
            let way =
                if careful { ", without an action by which a normed symbol can push an unnormed one," } else { "" };
            let [left, right] =
                distances.map(|distance| distance.map_or("infinite".to_owned(), |steps| count(&steps, "step")));
            format!("The distance to {target}{way} is {left} on the left but {right} on the right.")
        }
        Cause::Game { positions } => format!(
            "Attacker wins the game on compressed stacks, in which common prefixes are skipped, from {}.",
            count(&Natural::new(positions as u64), "position")
        ),
    };
    Ok(not_bisimilar(reason, &agreement, exact))
}
