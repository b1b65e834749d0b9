//! Names for the new symbols and actions that are none of the user's.

use super::Reduction;
use crate::model::{Names, OrderedSet, Rule, RuleId, Weight};

/// Each family of names is changed as a whole when one of it is taken, so it stays recognisable.
pub struct FreshNames {
    distribution_stem: String,
    set_stem: String,
    /// After every new action.
    suffix: String,
    visibly: bool,
}

impl FreshNames {
    pub fn of(reduction: &Reduction) -> Self {
        let names = reduction.ppda.names();
        // States count too: the reader tells a missing state from the roles that a name has.
        let stems = parts(&[&names.symbols, &names.states], |name| {
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
            (stem.len() < name.len() && stem.starts_with(['D', 'T'])).then_some(stem)
        });
        let suffixes = parts(&[&names.actions], |name| {
            let (start, suffix) = name.split_at(name.find('_').unwrap_or(name.len()));
            let is_weight = !start.is_empty() && start.bytes().all(|byte| byte.is_ascii_digit() || byte == b'/');
            (is_weight || ["#", "#r", "#int", "#c"].contains(&start)).then_some(suffix)
        });
        FreshNames {
            distribution_stem: first_free(&stems, "D", |round| format!("D{round}_")),
            set_stem: first_free(&stems, "T", |round| format!("T{round}_")),
            suffix: first_free(&suffixes, "", |round| format!("_{round}")),
            visibly: reduction.visibly.is_ok(),
        }
    }

    /// What the names of the symbols ⟨d⟩ and ⟨T⟩ start with.
    pub fn stems(&self) -> (&str, &str) {
        (&self.distribution_stem, &self.set_stem)
    }

    /// ⟨d⟩
    pub fn distribution(&self, rule: RuleId) -> String {
        format!("{}{}", self.distribution_stem, rule.0 + 1)
    }

    /// ⟨T⟩
    pub fn set(&self, set: u32) -> String {
        format!("{}{}", self.set_stem, set + 1)
    }

    pub fn weight(&self, weight: &Weight) -> String {
        format!("{weight}{}", self.suffix)
    }

    /// The action that picks an element of one of this rule's subsets.
    pub fn pick(&self, rule: Rule) -> String {
        let kind = match rule.branches().next().filter(|_| self.visibly).map(|branch| branch.push.len()) {
            None => "",
            Some(0) => "r",
            Some(1) => "int",
            Some(_) => "c",
        };
        format!("#{kind}{}", self.suffix)
    }
}

fn parts<'a>(tables: &[&'a Names], part: fn(&str) -> Option<&str>) -> OrderedSet<&'a str> {
    tables.iter().flat_map(|names| names.iter()).filter_map(part).collect()
}

fn first_free(taken: &OrderedSet<&str>, plain: &str, numbered: fn(u32) -> String) -> String {
    let mut name = plain.to_owned();
    let mut round = 1;
    while taken.contains(name.as_str()) {
        round += 1;
        name = numbered(round);
    }
    name
}
