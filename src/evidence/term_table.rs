//! Terms as a certificate writes them.

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::Refusal;
use crate::budget::Budget;
use crate::model::{Shape, State, Symbol, Term, Terms};

/// One row for each term: `[]` is dead, `[i]` is variable i, and `[state, symbol, arguments…]` is
/// a head over earlier rows, one for each state that it can pop into, in the order of the states.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(from = "Vec<Vec<u32>>", into = "Vec<Vec<u32>>")]
pub struct TermTable {
    cells: Vec<u32>,
    ends: Vec<usize>,
}

impl TermTable {
    /// `listed` is sorted, and holds all of its own subterms.
    pub fn of(terms: &Terms, listed: &[Term]) -> Self {
        let mut table = TermTable::default();
        for &term in listed {
            match terms.shape(term) {
                Shape::Dead => {}
                Shape::Variable(number) => table.cells.push(number),
                Shape::Apply(head, arguments) => {
                    let head = terms.ppda().head(head);
                    table.cells.extend([head.state.0, head.symbol.0]);
                    table.cells.extend(arguments.iter().map(|&argument| TermTable::row(listed, argument)));
                }
            }
            table.ends.push(table.cells.len());
        }
        table
    }

    /// The row that [`TermTable::of`] gives to `term`.
    pub fn row(listed: &[Term], term: Term) -> u32 {
        listed.partition_point(|&other| other < term) as u32
    }

    fn rows(&self) -> impl Iterator<Item = &[u32]> {
        self.ends.iter().scan(0, |start, &end| Some(&self.cells[std::mem::replace(start, end)..end]))
    }

    /// Builds each row's term, with the arities that the automaton itself gives.
    pub fn load(&self, terms: &mut Terms, budget: &Budget) -> Result<Vec<Term>, Refusal> {
        let mut loaded = Vec::with_capacity(self.ends.len());
        for row in self.rows() {
            budget.spend(1 + row.len() / 4)?;
            let wrong = |what| Refusal::Invalid(format!("term {} {what}", loaded.len()));
            let term = match *row {
                [] => Term::DEAD,
                [number] => terms.variable(number),
                [state, symbol, ref rows @ ..] => {
                    let head = terms.ppda().head_id(State(state), Symbol(symbol));
                    let head = head.ok_or_else(|| wrong("has a head without rules in this automaton"))?;
                    if rows.len() != terms.exits(head).len() {
                        return Err(wrong("does not have one argument for each state that its head pops into"));
                    }
                    let arguments: Option<SmallVec<[Term; 16]>> =
                        rows.iter().map(|&row| loaded.get(row as usize).copied()).collect();
                    terms.apply(head, &arguments.ok_or_else(|| wrong("refers to a later term"))?)
                }
            };
            loaded.push(term);
        }
        Ok(loaded)
    }
}

impl From<Vec<Vec<u32>>> for TermTable {
    fn from(rows: Vec<Vec<u32>>) -> Self {
        let mut table = TermTable::default();
        for row in rows {
            table.cells.extend(row);
            table.ends.push(table.cells.len());
        }
        table
    }
}

impl From<TermTable> for Vec<Vec<u32>> {
    fn from(table: TermTable) -> Self {
        table.rows().map(<[u32]>::to_vec).collect()
    }
}
