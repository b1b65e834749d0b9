//! mCRL2's probabilistic `.aut` files, as rule text.
//!
//! A finite system is a pBPA that never pushes, with a symbol for each state. A query compares
//! configurations, so an initial distribution becomes a start symbol whose one step draws from it.

mod parser;

use std::fmt::Write;

use serde::{Deserialize, Serialize};

use self::parser::{Distribution, System};
use super::cursor::Cursor;
use super::problems::{Problems, clipped};
use super::{Diagnostic, Positions, limits, print};
use crate::model::{Configuration, Names, Pair, Ppda};

/// The action of the step that draws an initial state.
const INITIAL: &str = "(initial)";

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct AutFile {
    pub name: String,
    pub text: String,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Import {
    /// A rule file, or nothing after an error.
    pub text: String,
    /// Their positions are in the file that they name.
    pub diagnostics: Vec<Diagnostic>,
}

/// Whether a text starts with `des (`, as no rule file can.
pub fn looks_like_aut(text: &str) -> bool {
    let mut cursor = Cursor::new(text);
    parser::eat_keyword(&mut cursor) && cursor.skip_spaces() == '('
}

/// Translates one file, or two with a `check` line between their initial distributions.
pub fn import_aut(files: &[AutFile]) -> Import {
    let prefixes: &[&str] = match files.len() {
        1 => &["S"],
        2 => &["L", "R"],
        count => {
            let message = format!("give one .aut file, or two to compare them, not {count}");
            return Import { text: String::new(), diagnostics: vec![Diagnostic::error(message)] };
        }
    };
    let (mut labels, mut diagnostics) = (Names::default(), Vec::new());
    let mut systems = Vec::new();
    for file in files {
        let mut problems = Problems::default();
        let found = match limits::check_size(file.text.len()) {
            Ok(()) => {
                systems.push(parser::system(&file.text, &mut labels, &mut problems));
                problems.into_diagnostics(&Positions::of(&file.text))
            }
            Err(refusal) => vec![refusal],
        };
        diagnostics.extend(found.into_iter().map(|found| Diagnostic { file: Some(file.name.clone()), ..found }));
    }
    let failed = diagnostics.iter().any(Diagnostic::is_error);
    Import { text: if failed { String::new() } else { rules(files, &systems, prefixes, &labels) }, diagnostics }
}

fn rules(files: &[AutFile], systems: &[System], prefixes: &[&str], labels: &Names) -> String {
    let actions = actions(labels);
    let draws = systems.iter().any(|system| system.initial.len() > 1);
    let (mut text, mut starts) = (String::new(), Vec::new());
    for ((file, system), prefix) in files.iter().zip(systems).zip(prefixes) {
        let _ = writeln!(text, "# From {}: its state n is {prefix}n.", print::writable(&clipped(&file.name)));
        if draws {
            let _ = write!(text, "{prefix}_start -\"{INITIAL}\"-> ");
            push_distribution(&mut text, prefix, &system.initial);
            starts.push(format!("{prefix}_start"));
        } else {
            starts.push(format!("{prefix}{}", system.initial[0].0));
        }
        for transition in &system.transitions {
            let _ = write!(text, "{prefix}{} -{}-> ", transition.source, actions[transition.label as usize]);
            push_distribution(&mut text, prefix, &system.targets[transition.targets.clone()]);
        }
        text.push('\n');
    }
    if files.len() == 1 {
        text.push_str("# This counts the classes. Put two states here to compare them.\n");
    }
    let _ = writeln!(text, "check {} ~ {}", starts[0], starts[starts.len() - 1]);
    text
}

/// The labels as they are written in an arrow. Different labels stay different.
fn actions(labels: &Names) -> Vec<String> {
    let mut taken = Names::default();
    taken.intern(INITIAL);
    let action = |(number, label)| {
        let mut name = print::writable(label);
        while taken.find(&name).is_some() {
            let _ = write!(name, "_{number}");
        }
        taken.intern(&name);
        print::action_name(&name).into_owned()
    };
    labels.iter().enumerate().map(action).collect()
}

fn push_distribution(text: &mut String, prefix: &str, distribution: &Distribution) {
    for (index, (state, weight)) in distribution.iter().enumerate() {
        if distribution.len() > 1 {
            let _ = write!(text, "{}{weight}: ", if index == 0 { "" } else { " + " });
        }
        let _ = write!(text, "{prefix}{state}");
    }
    text.push('\n');
}

/// Whether both sides are start symbols that an import added.
///
/// They are not states of the imported systems, so a count of classes leaves them out. No other
/// configuration has their action: they make one class if they are bisimilar, and else two.
pub fn compares_initial_distributions(ppda: &Ppda, pair: &Pair) -> bool {
    let Some(initial) = ppda.names().actions.find(INITIAL) else { return false };
    let heads = pair.sides().map(Configuration::head);
    let is_start = |side: &&Configuration| {
        let draws =
            |head: crate::model::Head| ppda.rules_of(head.state, head.symbol).any(|rule| rule.action.0 == initial);
        side.height() == 1u32.into() && side.head().is_some_and(draws)
    };
    let starts = heads.map(|head| head.map(|head| head.symbol));
    pair.sides().iter().all(is_start)
        && ppda.rules().all(|rule| {
            (rule.action.0 != initial || heads.contains(&Some(rule.head)))
                && rule.branches().all(|branch| branch.push.iter().all(|&symbol| !starts.contains(&Some(symbol))))
        })
}
