//! Says why two words are not bisimilar, and how deep the difference lies.

use super::gauges::{Cause, Parting, Refutation};
use super::landmark::Landmark;
use super::measures::Invariant;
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
        if depth == 1 {
            "The two offer different actions.".to_owned()
        } else {
            format!("The two first differ at step {depth}.")
        },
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
    Refutation { cause, agreement, exact }: Refutation,
    budget: &Budget,
) -> Result<Finding, Stop> {
    let (alphabet, (prefix, _)) = (system.grammar.alphabet, system.words.part(pair, budget)?);
    let factors = count(system.words.length(prefix), "prime factor");
    let common = format!("Both stacks start with the same {factors}, which cannot hide a difference");
    let reason = match cause {
        Cause::Approximants(depth) => return Ok(by_approximants(depth)),
        Cause::Rests(depth) if prefix == Word::EMPTY => return Ok(by_approximants(depth)),
        Cause::Rests(depth) => format!("{common}, and the rests first differ at step {depth}."),
        Cause::Distance { invariant, distances, cancelled } => {
            let Invariant { target, careful, .. } = system.invariants(base, budget)?.0[invariant];
            let start = if cancelled { format!("{common}. Under them, the") } else { "The".to_owned() };
            let target = match target {
                Letter::DEAD => "a dead configuration".to_owned(),
                letter => format!("a configuration with exactly the actions of {}", alphabet.name(letter)),
            };
            let way = if careful { ", by actions with which no normed symbol pushes an unnormed one," } else { "" };
            let [left, right] =
                distances.map(|distance| distance.map_or("infinite".to_owned(), |steps| count(&steps, "step")));
            format!("{start} distance to {target}{way} is {left} on the left but {right} on the right.")
        }
        Cause::Landmark(Landmark { side, word, steps }) => {
            let run = |(letter, times): (Letter, Natural)| match alphabet.name(letter) {
                name if times.is_one() => name.to_owned(),
                name => format!("{name}^{times}"),
            };
            let runs = system.words.runs(word, End::Front).filter(|run| run.0 != Letter::DEAD);
            let bottom = Some(runs.map(run).collect::<Vec<_>>().join(" ")).filter(|text| !text.is_empty());
            format!(
                "The {} stack can be popped down to {} in {}, and no answer to those steps ends in anything like that.",
                ["left", "right"][side],
                bottom.as_deref().unwrap_or("its end"),
                count(&steps, "step")
            )
        }
        Cause::Game { positions } => format!(
            "Attacker wins the bisimulation game. With common prefixes skipped, the strategy has {}.",
            count(&Natural::new(positions as u64), "position")
        ),
    };
    Ok(not_bisimilar(reason, &agreement, exact))
}
