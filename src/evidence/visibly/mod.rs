//! Certificates for pvPDA.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::budget::Budget;
use crate::evidence::{Refusal, Relation};
use crate::model::Ppda;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Table {}

impl Table {
    pub fn check<'a>(self: Rc<Self>, _: &'a Ppda, _: &Budget) -> Result<Box<dyn Relation + 'a>, Refusal> {
        Err(Refusal::invalid("this kind of proof has no checker yet"))
    }

    /// What the proof is and what the checker did with it, in a sentence or two.
    pub fn summary(&self) -> String {
        String::new()
    }
}
