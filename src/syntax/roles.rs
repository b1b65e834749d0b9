//! What the rules use each name for. Some mistakes show only once all rules are known.

use fixedbitset::FixedBitSet;

use super::cursor::{Cursor, Name};
use super::problems::{Problem, clipped, error, warning};
use crate::model::{Names, OrderedSet, Vocabulary};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Never,
    InTarget,
    InHead,
}

/// The strongest use of each name of one kind. Bits stay in the cache where bytes would not.
#[derive(Default)]
pub struct Uses {
    anywhere: FixedBitSet,
    in_head: FixedBitSet,
}

impl Uses {
    #[inline]
    pub fn note(&mut self, number: u32, role: Use) {
        let number = number as usize;
        if self.anywhere.len() <= number {
            self.anywhere.grow(2 * number + 128);
            self.in_head.grow(2 * number + 128);
        }
        self.anywhere.insert(number);
        if role == Use::InHead {
            self.in_head.insert(number);
        }
    }

    pub fn get(&self, number: u32) -> Use {
        match (self.in_head.contains(number as usize), self.anywhere.contains(number as usize)) {
            (true, _) => Use::InHead,
            (_, true) => Use::InTarget,
            _ => Use::Never,
        }
    }

    pub fn of(&self, names: &Names, name: &str) -> Use {
        names.find(name).map_or(Use::Never, |number| self.get(number))
    }
}

#[derive(Default)]
pub struct Roles {
    pub states: Uses,
    pub symbols: Uses,
    /// How many heads have one name, and how many two.
    pub heads: [usize; 2],
    /// Quoted names in heads that capitals would split.
    pub compounds: OrderedSet<String>,
}

/// What a first reading has learnt, so that a second can mark each place.
#[derive(Default)]
pub struct Hindsight {
    pub is_stateless: Option<bool>,
    /// Stack symbols that stand in the place of a control state.
    symbols_as_states: OrderedSet<String>,
    /// Control states that stand in a stack.
    states_as_symbols: OrderedSet<String>,
    /// Dead symbols that look like the empty word.
    false_epsilons: OrderedSet<String>,
    /// Compounds whose quotes may have been forgotten in a target.
    compounds: OrderedSet<String>,
}

impl Roles {
    pub fn note_head_name(&mut self, name: Name, text: &str) {
        if name.is_quoted() {
            let spelling = name.spelling(text);
            if matches!(Cursor::new(&spelling).name(), Ok(Some(first)) if first.unsplit(&spelling) == Some(&spelling)) {
                self.compounds.insert(spelling.into_owned());
            }
        }
    }

    /// `None` if a reading that took the file as `is_stateless` has missed nothing.
    pub fn hindsight(&self, names: &Vocabulary, is_stateless: bool) -> Option<Hindsight> {
        let [one, two] = self.heads;
        if one != two && (one > two) != is_stateless {
            return Some(Hindsight { is_stateless: Some(!is_stateless), ..Hindsight::default() });
        }
        let mut found = Hindsight { is_stateless: Some(is_stateless), ..Hindsight::default() };
        for (number, name) in names.states.iter().enumerate() {
            match (self.states.get(number as u32), self.symbols.of(&names.symbols, name)) {
                (Use::InTarget, Use::InTarget | Use::InHead) => found.symbols_as_states.insert(name.to_owned()),
                (Use::InHead, Use::InTarget) => found.states_as_symbols.insert(name.to_owned()),
                _ => false,
            };
        }
        let dead = |name: &&str| self.symbols.of(&names.symbols, name) == Use::InTarget;
        found
            .false_epsilons
            .extend(["epsilon", "Epsilon", "Eps", "λ", "Λ"].into_iter().filter(dead).map(str::to_owned));
        let ends_in_symbol = |compound: &&String| {
            let last = compound.rfind(char::is_uppercase).unwrap_or(0);
            self.symbols.of(&names.symbols, &compound[last..]) != Use::Never
        };
        found.compounds.extend(self.compounds.iter().filter(ends_in_symbol).cloned());
        found.has_doubts().then_some(found)
    }
}

impl Hindsight {
    #[inline]
    pub fn has_doubts(&self) -> bool {
        [&self.symbols_as_states, &self.states_as_symbols, &self.false_epsilons, &self.compounds]
            .iter()
            .any(|set| !set.is_empty())
    }

    /// What is wrong with a name in a target. Quotes say that it is meant.
    pub fn doubt(&self, name: Name, text: &str, is_state: bool) -> Option<Box<Problem>> {
        let spelling = name.spelling(text);
        if name.is_quoted() {
            None
        } else if is_state && self.symbols_as_states.contains(&*spelling) {
            Some(missing_state(name, text))
        } else if let Some((problem, _)) = forgotten_quotes(name, text, &self.compounds) {
            Some(problem)
        } else if is_state {
            None
        } else if self.states_as_symbols.contains(&*spelling) {
            let message = format!(
                "`{}` is a control state, but here it is pushed as a dead stack symbol; is a `+` or `|` missing?",
                clipped(&spelling)
            );
            Some(warning(name.bytes(), message))
        } else {
            self.false_epsilons.contains(&*spelling).then(|| {
                let message = format!("`{spelling}` is a dead stack symbol here; the empty word is `eps`");
                warning(name.bytes(), message).with_replacement("eps")
            })
        }
    }
}

/// A warning, and the end of what it marks, if one of the `compounds` starts at `name` without its quotes.
pub fn forgotten_quotes(name: Name, text: &str, compounds: &OrderedSet<String>) -> Option<(Box<Problem>, usize)> {
    let compound = name.unsplit(text).filter(|&unsplit| compounds.contains(unsplit))?;
    let (quoted, end) = (format!("\"{compound}\""), name.from + compound.len());
    let message = format!(
        "each capital starts a name, so this is not `{quoted}`; add the quotes, or put spaces between the names"
    );
    Some((warning(name.from..end, message).with_replacement(&quoted), end))
}

pub fn missing_state(name: Name, text: &str) -> Box<Problem> {
    let written = clipped(&text[name.bytes()]);
    error(name.bytes(), format!("`{written}` is a stack symbol here, and a control state is missing before it"))
}
