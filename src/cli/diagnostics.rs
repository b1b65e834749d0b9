//! Diagnostics on standard error, each under the line that it is about.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use twinstack::syntax::{Positions, ends_line};
use twinstack::{Diagnostic, Span};

use super::input::Input;
use super::output;

/// Of a longer line, only the position is given.
const LONGEST_LINE: usize = 2000;

/// A diagnostic that names no file is about the first input.
pub fn show(diagnostics: &[Diagnostic], inputs: &[Input]) {
    if diagnostics.is_empty() {
        return;
    }
    let renderer = if output::has_colour(&std::io::stderr()) { Renderer::styled() } else { Renderer::plain() };
    let indexed: Vec<_> = inputs.iter().map(|input| (input, Positions::of(&input.text))).collect();
    for diagnostic in diagnostics {
        let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&diagnostic.message));
        let about = indexed.iter().find(|(input, _)| diagnostic.file.as_ref().is_none_or(|file| *file == input.name));
        if let (Some((input, positions)), Some(span)) = (about, diagnostic.position) {
            group = located(group, input, positions, span);
        }
        output::aside(&(renderer.render(&[group]) + "\n"));
    }
}

fn located<'a>(group: Group<'a>, input: &'a Input, positions: &Positions, span: Span) -> Group<'a> {
    let [start, from, to] = [span.from + 1 - span.column, span.from, span.to].map(|units| positions.byte(units));
    let rest = input.text.get(start..).unwrap_or_default();
    let mut ends = rest.char_indices().take(LONGEST_LINE).filter(|&(_, character)| ends_line(character));
    let length = ends.next().map(|(at, _)| at).or((rest.len() < LONGEST_LINE).then_some(rest.len()));
    match length {
        Some(length) if length > 0 => {
            let marked = (from - start).min(length)..(to - start).min(length);
            let line = Snippet::source(&rest[..length]).path(&input.name).line_start(span.line as usize);
            group.element(line.annotation(AnnotationKind::Primary.span(marked)))
        }
        _ => group.element(Origin::path(&input.name).line(span.line as usize).char_column(span.column as usize)),
    }
}
