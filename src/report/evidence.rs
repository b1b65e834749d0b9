//! A proof of bisimilarity, for people.

use serde::Serialize;

use super::equations;
pub use super::equations::{MatchedClass, MatchedMove, MatchedTarget, OpenConfiguration, ProofEquation};
use crate::budget::Budget;
use crate::evidence::equations::Base;
use crate::evidence::partition::Partition;
use crate::evidence::{Proof, Refusal};
use crate::model::notation;
use crate::model::{OrderedMap, Pair, Ppda, Terms};
use crate::syntax::print;

const MAX_LISTED: usize = 200;
const MAX_MEMBERS: usize = 12;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Evidence {
    #[cfg_attr(
        target_arch = "wasm32",
        tsify(type = r#""partition" | "equations" | "one-counter" | "visibly" | "bpa""#)
    )]
    pub kind: &'static str,
    /// What the proof is and what the checker did with it.
    pub summary: String,
    pub equations: Vec<ProofEquation>,
    /// The classes of a partition, the query's first.
    pub blocks: Vec<ProofBlock>,
    /// How many equations or classes are not listed.
    pub omitted: u32,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ProofBlock {
    pub members: Vec<String>,
    /// How many members are not listed.
    pub omitted: u32,
}

fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

/// Lists as much of the proof as the budget allows. `omitted` counts the rest.
pub fn describe(ppda: &Ppda, proof: &Proof, pair: &Pair, budget: &Budget) -> Evidence {
    let (kind, summary, parts) = match proof {
        Proof::Partition(partition) => {
            let summary = format!(
                "{} in {}. The checker compared the moves within each class.",
                count(partition.blocks.len(), "configuration", "configurations"),
                count(partition.block_count(), "class", "classes"),
            );
            ("partition", summary, partition.block_count())
        }
        Proof::Equations(base) if base.equations.is_empty() && base.lemmas.is_empty() => {
            ("equations", "The two sides are the same, apart from what can never come to the top.".to_owned(), 0)
        }
        Proof::Equations(base) => {
            let mut summary = format!(
                "{}. The checker matched the moves of the two sides of each, up to these same equations, and \
                 derived the query from them.",
                count(base.equations.len(), "equation", "equations"),
            );
            for sides in base.lemmas.iter().flat_map(|lemma| &lemma.pairs).take(MAX_MEMBERS) {
                let [left, right] = sides.each_ref().map(|(state, word)| print::target(ppda, *state, word));
                summary += &format!(" It also accepted an exact engine's proof of {left} ~ {right}.");
            }
            ("equations", summary, base.equations.len())
        }
        Proof::OneCounter(proof) => ("one-counter", proof.summary(), 0),
        Proof::Visibly(proof) => ("visibly", proof.summary(), 0),
        Proof::Bpa(proof) => ("bpa", proof.summary(), 0),
    };
    let mut evidence = Evidence { kind, summary, equations: Vec::new(), blocks: Vec::new(), omitted: 0 };
    // A stop only ends the list early.
    let _ = match proof {
        Proof::Partition(partition) => list_blocks(ppda, partition, pair, &mut evidence.blocks, budget),
        Proof::Equations(base) => list_equations(ppda, base, &mut evidence.equations, budget),
        _ => Ok(()),
    };
    evidence.omitted = (parts - evidence.equations.len() - evidence.blocks.len()) as u32;
    evidence
}

fn list_equations(ppda: &Ppda, base: &Base, out: &mut Vec<ProofEquation>, budget: &Budget) -> Result<(), Refusal> {
    let mut congruence = base.congruence(ppda, budget)?;
    for sides in std::mem::take(&mut congruence.equations).into_iter().take(MAX_LISTED) {
        out.extend(equations::describe(&mut congruence, sides, budget)?);
    }
    Ok(())
}

fn list_blocks(
    ppda: &Ppda,
    partition: &Partition,
    pair: &Pair,
    out: &mut Vec<ProofBlock>,
    budget: &Budget,
) -> Result<(), Refusal> {
    let mut terms = Terms::new(ppda, budget)?;
    let members = partition.terms.load(&mut terms, budget)?;
    let own = terms.of(&pair.left, budget)?;
    let first = members.iter().position(|&member| member == own).map(|row| partition.blocks[row]);
    let mut blocks: OrderedMap<u32, Vec<_>> = first.map(|block| (block, Vec::new())).into_iter().collect();
    for (&member, &block) in members.iter().zip(&partition.blocks) {
        if blocks.len() < MAX_LISTED || blocks.contains_key(&block) {
            blocks.entry(block).or_default().push(member);
        }
    }
    for members in blocks.values() {
        let mut block = ProofBlock { members: Vec::new(), omitted: members.len().saturating_sub(MAX_MEMBERS) as u32 };
        for &member in members.iter().take(MAX_MEMBERS) {
            let [spelled, _] = notation::spell(&terms, [member; 2], budget)?.sides;
            block.members.push(spelled.map_or("(dead)".to_owned(), |open| print::target(ppda, open.state, &open.word)));
        }
        out.push(block);
    }
    Ok(())
}
