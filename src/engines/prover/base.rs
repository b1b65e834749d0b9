//! Writes the claims that a query rests on as a certificate.

use super::claims::{ClaimId, Claims, Role};
use super::lemmas::Lemmas;
use crate::budget::{Budget, Stop};
use crate::evidence::equations::{Base, Instance};
use crate::evidence::term_table::TermTable;
use crate::model::{OrderedSet, Term, Terms};

pub fn write(
    reached: &[ClaimId],
    claims: &Claims,
    lemmas: &Lemmas,
    terms: &Terms,
    budget: &Budget,
) -> Result<Base, Stop> {
    let equations: OrderedSet<ClaimId> =
        reached.iter().copied().filter(|&id| claims.statement(id).0 == Role::Equation).collect();
    let instances: OrderedSet<&(ClaimId, Vec<Term>)> =
        reached.iter().filter_map(|&id| claims.support(id)?.instance.as_ref()).collect();
    let sides = equations.iter().flat_map(|&id| claims.statement(id).1);
    let roots: Vec<Term> = sides.chain(instances.iter().flat_map(|instance| instance.1.iter().copied())).collect();
    let listed = terms.subterms(&roots, budget)?;
    let row = |term| TermTable::row(&listed, term);
    let instance = |(equation, values): &(ClaimId, Vec<Term>)| {
        Some(Instance {
            equation: equations.get_index_of(equation)? as u32,
            values: values.iter().copied().map(row).collect(),
        })
    };
    let settled = reached.iter().filter(|&&id| claims.support(id).is_some_and(|support| support.by_lemma));
    Ok(Base {
        lemmas: lemmas.gather(settled.map(|&id| claims.statement(id).1)),
        terms: TermTable::of(terms, &listed),
        equations: equations.iter().map(|&id| claims.statement(id).1.map(row)).collect(),
        instances: instances.into_iter().filter_map(instance).collect(),
    })
}
