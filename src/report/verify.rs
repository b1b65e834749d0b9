//! Checks a certificate against a rule file, without any engine.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::{Options, Verdict};
use crate::budget::Budget;
use crate::evidence::certificate::{Certificate, Grounds};
use crate::evidence::{Refusal, Relation};
use crate::model::{Pair, Ppda, Vocabulary};
use crate::syntax::problems::clipped;
use crate::syntax::{self, Diagnostic, Document, Reading, limits, print};

/// What [`verify`] found.
#[derive(Clone, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Verification {
    /// Those of the rule file, and a warning for each name in a claim that the file lacks.
    pub diagnostics: Vec<Diagnostic>,
    /// Why the certificate is refused, or `None` if every claim in it is accepted.
    pub refusal: Option<String>,
    /// Empty unless the certificate is accepted.
    pub claims: Vec<VerifiedClaim>,
    /// The file's own queries of which the certificate says nothing, as `LEFT ~ RIGHT`.
    pub uncovered: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct VerifiedClaim {
    pub left: String,
    pub right: String,
    pub verdict: Verdict,
}

/// Checks each claim of `certificate` on the automaton of `source`, within the options' time and memory.
pub fn verify(source: &str, certificate: &str, options: &Options) -> Verification {
    let file = syntax::read(source);
    let mut verification = Verification { diagnostics: file.diagnostics.clone(), ..Verification::default() };
    if file.has_errors() {
        verification.refusal = Some("the rule file has errors".to_owned());
        return verification;
    }
    let asked: Vec<[String; 2]> = file.queries.iter().map(|query| sides(&file.ppda, &query.pair)).collect();
    let (is_stateless, known) = (file.ppda.is_stateless(), file.ppda.names().clone());
    drop(file);
    let limits = options.budget();
    let accepted = Certificate::read(certificate, &limits).and_then(|certificate| {
        let document = with_claims(source, is_stateless, &certificate)?;
        verification.diagnostics.extend(strangers(&document, &known));
        accept(&document, &certificate, &limits)
    });
    match accepted {
        Ok(claims) => verification.claims = claims,
        Err(refusal) => verification.refusal = Some(refusal),
    }
    let covered: FxHashSet<[&String; 2]> =
        verification.claims.iter().map(|claim| [&claim.left, &claim.right]).collect();
    let uncovered = asked.iter().filter(|query| !covered.contains(&query.each_ref()));
    verification.uncovered = uncovered.map(|query| query.join(" ~ ")).collect();
    verification
}

fn sides(ppda: &Ppda, pair: &Pair) -> [String; 2] {
    pair.sides().map(|side| print::configuration(ppda, side))
}

/// The automaton under the certificate's numbering, with the claims as its queries.
fn with_claims(source: &str, is_stateless: bool, certificate: &Certificate) -> Result<Document, String> {
    if certificate.claims.is_empty() {
        return Err("the certificate makes no claim".to_owned());
    }
    let queries = certificate.claims.iter().map(|claim| format!("{} ~ {}", claim.left, claim.right)).collect();
    let document = syntax::read_with(source, &Reading { queries: Some(queries), names: certificate.names.clone() });
    // The names decide whether a claim is printed with its control states.
    let same_kind =
        document.ppda.is_stateless() == is_stateless && (!is_stateless || document.ppda.names().states.len() == 1);
    if document.has_errors() || !same_kind || document.queries.len() != certificate.claims.len() {
        return Err("the certificate's claims are not about configurations of this automaton".to_owned());
    }
    Ok(document)
}

/// A new name is dead, so a claim on one that looks like a known name could hold and still mislead.
fn strangers(document: &Document, known: &Vocabulary) -> Vec<Diagnostic> {
    let ppda = &document.ppda;
    let sides = document.queries.iter().flat_map(|query| query.pair.sides());
    let names = sides.flat_map(|side| {
        let symbols = side.stack().iter().map(|run| (ppda.symbol_name(run.symbol), &known.symbols));
        symbols.chain([(ppda.state_name(side.state), &known.states)])
    });
    let mut seen = FxHashSet::default();
    let new = names.filter(|&(name, known)| !name.is_empty() && known.find(name).is_none() && seen.insert(name));
    let warning = |name: &str| {
        let spelled = name.escape_default().to_string();
        let name = clipped(&spelled);
        Diagnostic::warning(format!("the certificate uses the name `{name}`, which the file lacks, so it is dead"))
    };
    new.take(limits::DIAGNOSTICS).map(|(name, _)| warning(name)).collect()
}

fn accept(document: &Document, certificate: &Certificate, limits: &Budget) -> Result<Vec<VerifiedClaim>, String> {
    let ppda = &document.ppda;
    let mut relations: Vec<Option<Box<dyn Relation>>> = certificate.proofs.iter().map(|_| None).collect();
    let mut judge = |grounds: &Grounds, pair: &Pair, budget: &Budget| match grounds {
        Grounds::Formula(formula) => formula.check(ppda, pair, budget).map(|_| Verdict::NotBisimilar),
        &Grounds::Proof(index) => {
            let relation = match relations.get_mut(index as usize) {
                Some(Some(relation)) => relation,
                Some(none) => none.insert(certificate.proofs[index as usize].check(ppda, budget)?),
                None => return Err(Refusal::invalid("its proof is missing")),
            };
            let covered = relation.contains(pair, budget)?;
            covered.then_some(Verdict::Bisimilar).ok_or_else(|| Refusal::invalid("its proof does not cover the pair"))
        }
    };
    let mut claims = Vec::new();
    for (claim, query) in certificate.claims.iter().zip(&document.queries) {
        let [left, right] = sides(ppda, &query.pair);
        match judge(&claim.grounds, &query.pair, &limits.renewed()) {
            Ok(verdict) => claims.push(VerifiedClaim { left, right, verdict }),
            Err(refusal) => return Err(format!("the claim on {left} ~ {right} is not accepted: {refusal}")),
        }
    }
    Ok(claims)
}
