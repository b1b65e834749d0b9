//! Equations that define a head, used from left to right.
//!
//! With these, a head needs about one equation, instead of one for each term that it meets.

use rustc_hash::FxHashMap;

use super::claims::{ClaimId, Claims};
use super::oracle::Oracle;
use crate::budget::{Budget, Stop};
use crate::model::{HeadId, Shape, Term, Terms};

/// For each head, the equations in which it stands over just variables and constants, with its side.
#[derive(Default)]
pub struct Definitions(FxHashMap<HeadId, Vec<(ClaimId, usize)>>);

pub struct Rewriting {
    pub equation: ClaimId,
    pub values: Vec<Term>,
    /// Look-alike terms that must be bisimilar for the equation to apply.
    pub conditions: Vec<[Term; 2]>,
    pub result: Term,
}

/// Rewriting leads to heads that never pop, or pop sooner, and so it ends.
fn rank(terms: &Terms, head: HeadId) -> (Option<u64>, HeadId) {
    (terms.exits(head).iter().map(|exit| exit.distance).min(), head)
}

impl Definitions {
    pub fn note(&mut self, equation: ClaimId, sides: [Term; 2], terms: &Terms) {
        let [Some(left), Some(right)] = sides.map(|side| terms.head(side)) else { return };
        let (side, head) = if rank(terms, left) > rank(terms, right) { (0, left) } else { (1, right) };
        let flat = terms.arguments(sides[side]).iter().all(|&argument| terms.arguments(argument).is_empty());
        if left != right && flat {
            let known = self.0.entry(head).or_default();
            if !known.contains(&(equation, side)) {
                known.push((equation, side));
            }
        }
    }

    /// The way to rewrite the top of `term` that has the fewest conditions.
    pub fn rewrite(
        &self,
        term: Term,
        level: u32,
        claims: &Claims,
        oracle: &mut Oracle,
        budget: &Budget,
    ) -> Result<Option<Rewriting>, Stop> {
        let Some(known) = oracle.levels.terms.head(term).and_then(|head| self.0.get(&head)) else { return Ok(None) };
        let arguments = oracle.levels.terms.arguments(term).to_vec();
        let mut best: Option<(Rewriting, usize)> = None;
        'next: for &(equation, side) in known.iter().filter(|known| claims.refuted(known.0).is_none()) {
            budget.spend(2 + arguments.len())?;
            let pattern = claims.statement(equation).1[side];
            let (mut values, mut conditions) = (Vec::new(), Vec::new());
            for (place, &argument) in arguments.iter().enumerate() {
                let wanted = oracle.levels.terms.arguments(pattern)[place];
                let wanted = match oracle.levels.terms.shape(wanted) {
                    Shape::Variable(number) => {
                        values.resize(values.len().max(number as usize + 1), None);
                        *values[number as usize].get_or_insert(argument)
                    }
                    _ => wanted,
                };
                if wanted != argument {
                    if oracle.look(wanted, level, budget)? != oracle.look(argument, level, budget)? {
                        continue 'next;
                    }
                    conditions.push([wanted, argument]);
                }
            }
            if best.as_ref().is_none_or(|best| conditions.len() < best.0.conditions.len()) {
                let values = values.into_iter().map(|value| value.unwrap_or(Term::DEAD)).collect();
                best = Some((Rewriting { equation, values, conditions, result: term }, side));
            }
        }
        let Some((mut rewriting, side)) = best else { return Ok(None) };
        let sides = claims.statement(rewriting.equation).1;
        rewriting.result = oracle.levels.terms.substitute(sides, &rewriting.values, budget)?[1 - side];
        Ok(Some(rewriting))
    }
}
