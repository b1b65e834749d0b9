//! The model as text that reads back as the same automaton.

use std::borrow::Cow;
use std::fmt::Write;

use num_traits::ToPrimitive;

use super::characters::{fold, spell_quoted};
use super::cursor::{Cursor, Name};
use super::problems::Parsed;
use crate::model::{Action, Configuration, Head, Pair, Ppda, RuleId, State, Symbol};

/// Longer runs of one symbol are written as powers.
const LONGEST_RUN: usize = 4;

/// The name of a state or symbol, in quotes if it needs them.
pub fn name(name: &str) -> Cow<'_, str> {
    if name != "check" && is_bare(name, Cursor::new(name).name()) { name.into() } else { quoted(name).into() }
}

/// The name of an action, in quotes if it needs them.
pub fn action_name(name: &str) -> Cow<'_, str> {
    if is_bare(name, Cursor::new(name).action()) { name.into() } else { quoted(name).into() }
}

fn is_bare(name: &str, read: Parsed<Option<Name>>) -> bool {
    matches!(read, Ok(Some(read)) if read.spelling(name) == name && !read.is_empty_word(name))
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", writable(name))
}

/// The nearest name that the language can write: none is empty, or holds a double quote or a line ending.
pub fn writable(name: &str) -> String {
    let allowed = |character| match fold(character) {
        '"' => '\'',
        '\n' => ' ',
        _ => character,
    };
    let name = spell_quoted(&name.chars().map(allowed).collect::<String>());
    if name.is_empty() { "_".to_owned() } else { name }
}

/// Empty for the one state of a pBPA.
pub fn state(ppda: &Ppda, state: State) -> String {
    match ppda.state_name(state) {
        "" => String::new(),
        // Unquoted, a symbol's name in this place may be taken for a forgotten state.
        text if ppda.names().symbols.find(text).is_some() => quoted(text),
        text => name(text).into_owned(),
    }
}

pub fn symbol(ppda: &Ppda, symbol: Symbol) -> String {
    name(ppda.symbol_name(symbol)).into_owned()
}

pub fn action(ppda: &Ppda, action: Action) -> String {
    action_name(ppda.action_name(action)).into_owned()
}

/// `X Y`, or `eps`.
pub fn word(ppda: &Ppda, word: &[Symbol]) -> String {
    with_word(String::new(), ppda, word)
}

/// `p X`, or `X` in a pBPA.
pub fn head(ppda: &Ppda, head: Head) -> String {
    target(ppda, head.state, &[head.symbol])
}

/// `p X Y`; in a pBPA, `X Y` or `eps`.
pub fn target(ppda: &Ppda, control: State, word: &[Symbol]) -> String {
    with_word(state(ppda, control), ppda, word)
}

/// `p X^100 Z`.
pub fn configuration(ppda: &Ppda, configuration: &Configuration) -> String {
    let mut text = state(ppda, configuration.state);
    for run in configuration.stack() {
        push_run(&mut text, ppda, run.symbol, run.count.to_usize(), &run.count);
    }
    or_eps(text)
}

fn with_word(mut text: String, ppda: &Ppda, word: &[Symbol]) -> String {
    for run in word.chunk_by(Symbol::eq) {
        push_run(&mut text, ppda, run[0], Some(run.len()), &run.len());
    }
    or_eps(text)
}

fn push_run(text: &mut String, ppda: &Ppda, symbol: Symbol, small: Option<usize>, count: &dyn std::fmt::Display) {
    let name = name(ppda.symbol_name(symbol));
    let short = small.filter(|&count| count <= LONGEST_RUN);
    for _ in 0..short.unwrap_or(1) {
        if !text.is_empty() {
            text.push(' ');
        }
        text.push_str(&name);
    }
    if short.is_none() {
        let _ = write!(text, "^{count}");
    }
}

fn or_eps(text: String) -> String {
    if text.is_empty() { "eps".to_owned() } else { text }
}

/// `p X -a-> 1/2: q X X + 1/2: p`.
pub fn rule(ppda: &Ppda, id: RuleId) -> String {
    let rule = ppda.rule(id);
    let mut text = head(ppda, rule.head);
    let _ = write!(text, " -{}-> ", action_name(ppda.action_name(rule.action)));
    let branches = rule.branches();
    let is_dirac = branches.len() == 1;
    for (index, branch) in branches.enumerate() {
        if !is_dirac {
            let _ = write!(text, "{}{}: ", if index == 0 { "" } else { " + " }, branch.weight);
        }
        text.push_str(&target(ppda, branch.state, branch.push));
    }
    text
}

/// All rules in order, and then a `check` line for each pair.
pub fn file(ppda: &Ppda, queries: &[Pair]) -> String {
    let mut text = String::new();
    for each in ppda.rules() {
        text.push_str(&rule(ppda, each.id));
        text.push('\n');
    }
    if !text.is_empty() && !queries.is_empty() {
        text.push('\n');
    }
    for pair in queries {
        let _ = writeln!(text, "check {} ~ {}", configuration(ppda, &pair.left), configuration(ppda, &pair.right));
    }
    text
}
