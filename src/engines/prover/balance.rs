//! Balancing: replace the arguments of one side by the places where the other side stands when
//! they surface. Both sides then lie over the same subterms, however their stacks were staggered.

use super::oracle::Oracle;
use crate::budget::{Budget, Stop};
use crate::model::{Shape, Term};
use crate::sorting;

/// How many ways to answer are followed at once.
const BEAM: usize = 6;
/// The longest path down to an argument that is followed.
pub const MAX_PATH: u64 = 256;

/// The new arguments of `term`, or `None` if `other` cannot answer some path.
pub fn balance(
    term: Term,
    other: Term,
    level: u32,
    oracle: &mut Oracle,
    budget: &Budget,
) -> Result<Option<Vec<Term>>, Stop> {
    let Shape::Apply(head, arguments) = oracle.levels.terms.shape(term) else { return Ok(None) };
    let mut arguments = arguments.to_vec();
    let exits = oracle.levels.terms.exits(head);
    let variables: Vec<Term> = (0..arguments.len() as u32).map(|number| oracle.levels.terms.variable(number)).collect();
    // The path is found on the bare head, where no argument can be mistaken for another.
    let bare = oracle.levels.terms.apply(head, &variables);
    for (index, exit) in exits.iter().enumerate() {
        if oracle.levels.terms.arguments(arguments[index]).is_empty() {
            continue;
        }
        if exit.distance > MAX_PATH {
            return Ok(None);
        }
        let (mut guide, mut own, mut answers) = (bare, term, vec![other]);
        for left in (0..exit.distance).rev() {
            let guides = successors(guide, oracle, budget)?;
            let mut branch = 0;
            while distance(guides[branch], variables[index], oracle, budget)? != Some(left) {
                branch += 1;
            }
            (guide, own) = (guides[branch], successors(own, oracle, budget)?[branch]);
            let wanted = oracle.look(own, level, budget)?;
            let mut next = Vec::new();
            for answer in answers {
                for successor in successors(answer, oracle, budget)? {
                    if oracle.look(successor, level, budget)? == wanted {
                        next.push((oracle.measure(successor).height, successor));
                    }
                }
            }
            sorting::by(&mut next, Ord::cmp);
            next.dedup();
            answers = next.into_iter().take(BEAM).map(|(_, answer)| answer).collect();
        }
        let Some(&answer) = answers.first() else { return Ok(None) };
        arguments[index] = answer;
    }
    Ok(Some(arguments))
}

fn successors(term: Term, oracle: &mut Oracle, budget: &Budget) -> Result<Vec<Term>, Stop> {
    let mut successors = Vec::new();
    oracle.levels.terms.successors(term, &mut successors, budget)?;
    Ok(successors)
}

/// The least number of steps from `term` to `variable`.
fn distance(term: Term, variable: Term, oracle: &Oracle, budget: &Budget) -> Result<Option<u64>, Stop> {
    let terms = &oracle.levels.terms;
    let subterms = terms.subterms(&[term], budget)?;
    let mut distances: Vec<Option<u64>> = Vec::new();
    for &subterm in &subterms {
        let exits = terms.head(subterm).map_or(&[][..], |head| terms.exits(head));
        let below = |argument: &Term| distances[subterms.partition_point(|other| other < argument)];
        let ways = terms
            .arguments(subterm)
            .iter()
            .zip(exits)
            .filter_map(|(argument, exit)| Some(below(argument)?.saturating_add(exit.distance)));
        distances.push(if subterm == variable { Some(0) } else { ways.min() });
    }
    Ok(distances.pop().flatten())
}
