//! Diagnostics in the making: still in byte offsets, and limited in number.

use std::borrow::Cow;
use std::ops::Range;

use super::{Diagnostic, Fix, Positions, Severity, TextEdit, limits};
use crate::sorting;

pub type Bytes = Range<usize>;

#[derive(Debug)]
pub struct Problem {
    severity: Severity,
    bytes: Bytes,
    pub message: String,
    fix: Option<(String, Vec<(Bytes, String)>)>,
}

/// Boxed, so that results stay small where nothing goes wrong.
pub type Parsed<T> = Result<T, Box<Problem>>;

#[cold]
pub fn error(bytes: Bytes, message: impl Into<String>) -> Box<Problem> {
    Box::new(Problem { severity: Severity::Error, bytes, message: message.into(), fix: None })
}

#[cold]
pub fn warning(bytes: Bytes, message: impl Into<String>) -> Box<Problem> {
    Box::new(Problem { severity: Severity::Warning, bytes, message: message.into(), fix: None })
}

impl Problem {
    pub fn with_fix(mut self: Box<Self>, title: impl Into<String>, edits: Vec<(Bytes, String)>) -> Box<Self> {
        self.fix = Some((title.into(), edits));
        self
    }

    /// Offers `text` in place of what is marked.
    pub fn with_replacement(self: Box<Self>, text: &str) -> Box<Self> {
        let edits = vec![(self.bytes.clone(), text.to_owned())];
        self.with_fix(format!("Write {}", clipped(text)), edits)
    }

    fn placed(self, positions: &Positions) -> Diagnostic {
        let edit = |(bytes, insert)| {
            let span = positions.span(bytes);
            TextEdit { from: span.from, to: span.to, insert }
        };
        let fix = self.fix.map(|(title, edits)| Fix { title, edits: edits.into_iter().map(edit).collect() });
        Diagnostic { severity: self.severity, fix, ..Diagnostic::error(self.message).at(positions, self.bytes) }
    }
}

#[derive(Debug, Default)]
pub struct Problems {
    list: Vec<Problem>,
    /// Both count those past the limit too.
    errors: usize,
    warnings: usize,
}

impl Problems {
    #[cold]
    #[expect(clippy::boxed_local, reason = "problems are made boxed")]
    pub fn add(&mut self, problem: Box<Problem>) {
        let count = if problem.severity == Severity::Error { &mut self.errors } else { &mut self.warnings };
        *count += 1;
        if *count <= limits::DIAGNOSTICS {
            self.list.push(*problem);
        }
    }

    pub fn errors(&self) -> usize {
        self.errors
    }

    /// Whether there are so many errors that reading should stop.
    pub fn is_full(&self) -> bool {
        self.errors > limits::DIAGNOSTICS
    }

    pub fn into_diagnostics(mut self, positions: &Positions) -> Vec<Diagnostic> {
        sorting::by_key(&mut self.list, |problem| problem.bytes.start);
        let mut list: Vec<_> = self.list.into_iter().map(|problem| problem.placed(positions)).collect();
        if self.warnings > limits::DIAGNOSTICS {
            list.push(Diagnostic::warning(format!("only the first {} warnings are shown", limits::DIAGNOSTICS)));
        }
        if self.errors > limits::DIAGNOSTICS {
            list.push(Diagnostic::error(format!("reading stopped after {} errors", limits::DIAGNOSTICS)));
        }
        list
    }
}

/// A user's text, short and printable enough to stand in a message.
pub fn clipped(text: &str) -> Cow<'_, str> {
    const LENGTH: usize = 60;
    if text.len() <= LENGTH && !text.contains(char::is_control) {
        return text.into();
    }
    let mut characters = text.chars().map(|character| if character.is_control() { ' ' } else { character });
    let mut short: String = characters.by_ref().take(LENGTH).collect();
    short.extend(characters.next().map(|_| '…'));
    short.into()
}
