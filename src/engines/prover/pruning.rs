//! Drops the equations that a finished proof does not need.

use rustc_hash::FxHashMap;

use super::claims::{ClaimId, Claims, Role, Status};
use crate::budget::{Budget, Stop};
use crate::evidence::equations::Base;
use crate::evidence::{Refusal, Relation};
use crate::model::{OrderedMap, Pair, Ppda, Shape, Term, Terms};

/// Trying to do without each equation is quadratic, and nobody reads a longer proof line by line.
const READABLE: usize = 24;
const TRIAL_STEPS: u64 = 200_000;

/// The values for the variables of `general` that turn it into `special`.
fn instance_of(
    general: [Term; 2],
    special: [Term; 2],
    terms: &Terms,
    budget: &Budget,
) -> Result<Option<Vec<Term>>, Stop> {
    let (mut images, mut values) = (FxHashMap::default(), Vec::new());
    let mut pending = vec![(general[0], special[0]), (general[1], special[1])];
    while let Some((pattern, term)) = pending.pop() {
        budget.tick()?;
        match (images.insert(pattern, term), terms.shape(pattern)) {
            (Some(earlier), _) if earlier == term => {}
            (None, Shape::Dead) if term == Term::DEAD => {}
            (None, Shape::Variable(number)) => {
                values.resize(values.len().max(number as usize + 1), Term::DEAD);
                values[number as usize] = term;
            }
            (None, Shape::Apply(head, arguments)) if terms.head(term) == Some(head) => {
                pending.extend(arguments.iter().copied().zip(terms.arguments(term).iter().copied()));
            }
            _ => return Ok(None),
        }
    }
    Ok(Some(values))
}

/// Has goals cite a more general equation wherever the proof holds one.
pub fn subsume(reached: &[ClaimId], claims: &mut Claims, terms: &mut Terms, budget: &Budget) -> Result<(), Stop> {
    let mut by_heads: OrderedMap<_, Vec<ClaimId>> = OrderedMap::default();
    for &id in reached {
        if let (Role::Equation, sides) = claims.statement(id) {
            let heads = sides.map(|side| terms.head(side));
            by_heads.entry((heads[0].min(heads[1]), heads[0].max(heads[1]))).or_default().push(id);
        }
    }
    let mut replaced: FxHashMap<ClaimId, (ClaimId, Vec<Term>)> = FxHashMap::default();
    for group in by_heads.values() {
        for &special in group {
            let [left, right] = claims.statement(special).1;
            for &general in group.iter().take(4 * READABLE) {
                if general == special || replaced.contains_key(&general) {
                    continue;
                }
                let fit = |sides| instance_of(claims.statement(general).1, sides, terms, budget);
                if let Some(values) = fit([left, right])?.or(fit([right, left])?) {
                    replaced.insert(special, (general, values));
                    break;
                }
            }
        }
    }
    for &id in reached {
        let Status::Supported(support) = &mut claims[id].status else { continue };
        while let Some((equation, values)) = &mut support.instance
            && let Some((general, fit)) = replaced.get(equation)
        {
            let composed = fit.iter().map(|&term| Ok(terms.substitute([term; 2], values, budget)?[0]));
            (*values, *equation) = (composed.collect::<Result<_, Stop>>()?, *general);
        }
    }
    Ok(())
}

/// Leaves out, from the last to the first, each equation that the checker does not miss.
pub fn thin(mut base: Base, ppda: &Ppda, pair: &Pair, budget: &Budget) -> Result<Base, Stop> {
    if !(2..=READABLE).contains(&base.equations.len()) || !base.lemmas.is_empty() {
        return Ok(base);
    }
    let trials = budget.slice(TRIAL_STEPS, || {
        for dropped in (0..base.equations.len() as u32).rev() {
            let mut trial = base.clone();
            trial.equations.remove(dropped as usize);
            trial.instances.retain(|instance| instance.equation != dropped);
            trial.instances.iter_mut().for_each(|instance| instance.equation -= u32::from(instance.equation > dropped));
            match trial.congruence(ppda, budget).and_then(|mut congruence| congruence.contains(pair, budget)) {
                Ok(true) => base = trial,
                Ok(false) | Err(Refusal::Invalid(_)) => {}
                Err(Refusal::Stopped(stop)) => return Err(stop),
            }
        }
        Ok(())
    });
    match trials {
        Ok(()) | Err(Stop::Steps) => budget.tick().map(|()| base),
        Err(stop) => Err(stop),
    }
}
