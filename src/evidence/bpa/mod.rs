//! Certificates for pBPA: equations between words, whose sides match each other's moves.
//!
//! A *factorisation* X = α says that X w ~ α w for every configuration w. An *equation* relates two
//! closed words. Each ~ₙ is kept by putting a word on top, so if the two sides of each match their
//! moves up to what all of them together imply, then by induction on n they hold in every ~ₙ.

mod alphabet;
mod checker;
mod natural;
mod nodes;
mod rewriting;
mod words;

use std::rc::Rc;

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use crate::budget::Budget;
use crate::evidence::{Refusal, Relation};
use crate::model::{Head, Ppda, decimal};

pub use alphabet::{Alphabet, Letter};
pub use natural::Natural;
pub use nodes::{End, Node};
pub use rewriting::{Rewriting, Used};
pub use words::{Word, Words};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Decomposition {
    /// No head is factorised twice, or after a word has used it.
    pub factorisations: Vec<Factorisation>,
    /// A straight-line program: each word is a row of heads and earlier words.
    pub words: Vec<Vec<Piece>>,
    /// Places in `words`. Both sides are closed, and the first is the larger.
    pub equations: Vec<[u32; 2]>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Factorisation {
    pub head: Head,
    pub word: Vec<Head>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Piece {
    pub part: Part,
    #[serde(with = "decimal")]
    pub times: BigUint,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Part {
    /// The bottom of the stack, or any head without rules.
    Dead,
    Head(Head),
    Word(u32),
}

impl Decomposition {
    pub fn check<'a>(self: Rc<Self>, ppda: &'a Ppda, budget: &Budget) -> Result<Box<dyn Relation + 'a>, Refusal> {
        Ok(Box::new(checker::check(&self, ppda, budget)?))
    }

    /// What the proof is and what the checker did with it, in a sentence or two.
    pub fn summary(&self) -> String {
        let count = |count: usize, noun: &str| match count {
            0 => None,
            1 => Some(format!("1 {noun}")),
            _ => Some(format!("{count} {noun}s")),
        };
        let parts = [count(self.factorisations.len(), "factorisation"), count(self.equations.len(), "stack equation")];
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        if parts.is_empty() {
            return "The two stacks are the same word, down to the first symbol that is never popped.".to_owned();
        }
        format!(
            "With {}, both sides become the same word. The checker matched the moves of each equation's two sides, \
             and compared words without expanding them.",
            parts.join(" and ")
        )
    }
}
