//! Text to model and back.
//!
//! `cursor` sees through look-alike characters, `parser` finds the shape of one statement, and
//! `reader` gives names their roles and builds the automaton. `print` goes the other way.

mod aut;
pub(crate) mod characters;
pub(crate) mod cursor;
mod decode;
mod diagnostic;
pub mod limits;
mod mistakes;
pub(crate) mod number;
mod parser;
mod plain;
mod position;
pub mod print;
pub(crate) mod problems;
mod queries;
mod reader;
mod roles;
mod rules;
mod sum;

use std::ops::Range;

pub use aut::{AutFile, Import, compares_initial_distributions, import_aut, looks_like_aut};
pub use decode::{decode, decode_owned};
pub use diagnostic::{Diagnostic, Fix, Severity, TextEdit};
pub use position::{Positions, Span, ends_line};

use crate::model::{Pair, Ppda, RuleId, Vocabulary};

/// What a rule file says. With errors, `ppda` and `queries` hold the statements that have none.
#[derive(Clone, Debug, Default)]
pub struct Document {
    pub ppda: Ppda,
    pub queries: Vec<Query>,
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    places: Places,
    positions: Positions,
}

#[derive(Clone, Debug)]
pub struct Query {
    pub pair: Pair,
    /// `None` for a query from [`Reading::queries`].
    pub span: Option<Span>,
}

/// How to read a file.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// Texts of the form `LEFT ~ RIGHT`, which replace the file's `check` lines.
    pub queries: Option<Vec<String>>,
    /// Names that keep their numbers.
    pub names: Vocabulary,
}

/// The bytes that each rule was written in.
#[derive(Clone, Debug, Default)]
struct Places {
    first: Vec<Range<u32>>,
    /// The further lines of rules in edge form, sorted by rule.
    further: Vec<(RuleId, Range<u32>)>,
}

impl Document {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Where a rule is written: one span, or one for each of its edges.
    pub fn spans(&self, rule: RuleId) -> Vec<Span> {
        let Places { first, further } = &self.places;
        let further = further[further.partition_point(|edge| edge.0 < rule)..].iter().take_while(|edge| edge.0 == rule);
        let places = first.get(rule.index()).into_iter().chain(further.map(|edge| &edge.1));
        places.map(|place| self.positions.span(place.start as usize..place.end as usize)).collect()
    }
}

/// Reads a rule file, and reports all of its mistakes.
pub fn read(source: &str) -> Document {
    read_with(source, &Reading::default())
}

pub fn read_with(source: &str, reading: &Reading) -> Document {
    let refusal = match limits::check_size(source.len()) {
        Err(refusal) => refusal,
        Ok(()) if looks_like_aut(source) => {
            Diagnostic::error("this is an .aut file, not a rule file: import it, or drop it on the page")
                .at(&Positions::default(), 0..0)
        }
        Ok(()) => return reader::read(source, reading),
    };
    Document { diagnostics: vec![refusal], ..Document::default() }
}
