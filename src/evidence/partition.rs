//! A finite bisimulation, given as its blocks.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::term_table::TermTable;
use super::{Refusal, Relation};
use crate::budget::Budget;
use crate::model::{BATCH, Pair, Ppda, Shape, Signatures, Term, Terms};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Partition {
    pub terms: TermTable,
    /// For each term, a number below the number of terms.
    pub blocks: Vec<u32>,
}

const OUTSIDE: u32 = u32::MAX;

struct Blocks<'a> {
    terms: Terms<'a>,
    block_of: Vec<u32>,
}

fn block(block_of: &[u32], term: Term) -> u32 {
    block_of.get(term.index()).copied().unwrap_or(OUTSIDE)
}

impl Partition {
    /// Accepts if no move leaves the partition, and the members of each block have one signature.
    pub fn check<'a>(self: Rc<Self>, ppda: &'a Ppda, budget: &Budget) -> Result<Box<dyn Relation + 'a>, Refusal> {
        let mut terms = Terms::new(ppda, budget)?;
        let members = self.terms.load(&mut terms, budget)?;
        if self.blocks.len() != members.len() || self.blocks.iter().any(|&block| block as usize >= members.len()) {
            return Err(Refusal::invalid("the partition does not give each term a block"));
        }
        let mut block_of = vec![OUTSIDE; terms.count()];
        for (&term, &block) in members.iter().zip(&self.blocks) {
            let earlier = std::mem::replace(&mut block_of[term.index()], block);
            if earlier != OUTSIDE || matches!(terms.shape(term), Shape::Variable(_)) {
                return Err(Refusal::invalid("the partition lists a variable, or a configuration twice"));
            }
        }
        let mut signatures = Signatures::new(ppda);
        // For each block, 0 or the place in `written` after its signature's length.
        let (mut first, mut written) = (vec![0usize; members.len()], Vec::<u32>::new());
        let (mut successors, mut ends, mut classes) = (Vec::new(), Vec::new(), Vec::new());
        for (members, blocks) in members.chunks(BATCH).zip(self.blocks.chunks(BATCH)) {
            successors.clear();
            ends.clear();
            ends.push(0);
            for &term in members {
                terms.successors(term, &mut successors, budget)?;
                ends.push(successors.len());
            }
            classes.clear();
            classes.extend(successors.iter().map(|&successor| block(&block_of, successor)));
            // Only fetches what is compared below.
            std::hint::black_box(blocks.iter().filter_map(|&own| written.get(first[own as usize])).max());
            for ((&term, &own), ends) in members.iter().zip(blocks).zip(ends.windows(2)) {
                let classes = &classes[ends[0]..ends[1]];
                if classes.contains(&OUTSIDE) {
                    return Err(Refusal::Invalid(format!("a move leads from block {own} out of the partition")));
                }
                let signature = signatures.of(terms.head(term), classes.iter().copied(), budget)?;
                let start = first[own as usize];
                if start == 0 {
                    written.push(signature.len() as u32);
                    first[own as usize] = written.len();
                    written.extend_from_slice(signature);
                } else if written[start..][..written[start - 1] as usize] != *signature {
                    return Err(Refusal::Invalid(format!(
                        "two configurations in block {own} do not match each other's moves"
                    )));
                }
            }
        }
        Ok(Box::new(Blocks { terms, block_of }))
    }

    pub fn block_count(&self) -> usize {
        self.blocks.iter().max().map_or(0, |&last| last as usize + 1)
    }
}

impl Relation for Blocks<'_> {
    fn contains(&mut self, pair: &Pair, budget: &Budget) -> Result<bool, Refusal> {
        let left = block(&self.block_of, self.terms.of(&pair.left, budget)?);
        Ok(left != OUTSIDE && left == block(&self.block_of, self.terms.of(&pair.right, budget)?))
    }
}
