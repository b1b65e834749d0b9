//! What the rules use each name for. Some mistakes show only once all rules are known.

use fixedbitset::FixedBitSet;

use super::cursor::Name;
use super::problems::{Problem, clipped, error, warning};
use crate::model::{Names, OrderedSet, State, Symbol, Vocabulary};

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
    fn note(&mut self, number: u32, role: Use) {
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
}

impl Roles {
    #[inline]
    pub fn state(&mut self, names: &mut Vocabulary, name: &str, role: Use) -> State {
        let state = names.state(name);
        self.states.note(state.0, role);
        state
    }

    #[inline]
    pub fn symbol(&mut self, names: &mut Vocabulary, name: &str, role: Use) -> Symbol {
        let symbol = names.symbol(name);
        self.symbols.note(symbol.0, role);
        symbol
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
        found.has_doubts().then_some(found)
    }
}

impl Hindsight {
    #[inline]
    pub fn has_doubts(&self) -> bool {
        !(self.symbols_as_states.is_empty() && self.states_as_symbols.is_empty() && self.false_epsilons.is_empty())
    }

    /// What is wrong with a name in a target. Quotes say that it is meant.
    pub fn doubt(&self, name: Name, text: &str, is_state: bool) -> Option<Box<Problem>> {
        let spelling = name.spelling(text);
        if name.is_quoted() {
            None
        } else if is_state {
            self.symbols_as_states.contains(&*spelling).then(|| missing_state(name, text))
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

pub fn missing_state(name: Name, text: &str) -> Box<Problem> {
    let written = clipped(&text[name.bytes()]);
    error(name.bytes(), format!("`{written}` is a stack symbol here, and a control state is missing before it"))
}
