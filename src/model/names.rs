//! Control states, stack symbols and actions, and what the user calls them.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use super::numbered::{self, Numbered};

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        #[serde(transparent)]
        pub struct $name(pub u32);

        impl $name {
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(super) use id;

id! {
    /// An element of Q.
    State
}
id! {
    /// An element of Γ.
    Symbol
}
id! {
    /// An element of Σ.
    Action
}

/// Distinct names, numbered in order of first use.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(from = "Vec<String>", into = "Vec<String>")]
pub struct Names {
    text: String,
    ends: Vec<u32>,
    /// Holds each name's key, so that finding a short name touches nothing else.
    table: HashTable<(u64, u32)>,
    /// Takes most of the load off `table` in a large generated model.
    numbered: Numbered,
}

const LONG: u64 = 0xff << 56;

/// A name of up to seven bytes is its own key, with its length. A longer one has a hash.
fn key(name: &str) -> u64 {
    if name.len() < 8 {
        name.bytes().fold(0, |key, byte| key << 8 | u64::from(byte)) | (name.len() as u64) << 56
    } else {
        FxBuildHasher.hash_one(name) | LONG
    }
}

fn spread(key: u64) -> u64 {
    let mixed = (key ^ key >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed ^ mixed >> 32
}

impl Names {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The name with this number. A damaged certificate may bring any number: that gives `?`.
    pub fn get(&self, number: u32) -> &str {
        let index = number as usize;
        let Some(&end) = self.ends.get(index) else { return "?" };
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.text[start as usize..end as usize]
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        numbered::split(name).and_then(|parts| self.numbered.find(parts)).or_else(|| self.find_in_table(name))
    }

    fn find_in_table(&self, name: &str) -> Option<u32> {
        let key = key(name);
        let same = |&(other, number): &(u64, u32)| other == key && (key < LONG || self.get(number) == name);
        self.table.find(spread(key), same).map(|entry| entry.1)
    }

    #[inline]
    pub fn intern(&mut self, name: &str) -> u32 {
        let parts = if self.len() < numbered::FEWEST_NAMES { None } else { numbered::split(name) };
        parts.and_then(|parts| self.numbered.find(parts)).unwrap_or_else(|| self.intern_slowly(name, parts))
    }

    /// Interns each in turn. Looking all of them up first lets the cache misses overlap.
    pub fn intern_all(&mut self, names: &[&str]) -> Vec<u32> {
        if self.len() < numbered::FEWEST_NAMES {
            return names.iter().map(|name| self.intern(name)).collect();
        }
        let parts: Vec<_> = names.iter().map(|name| numbered::split(name)).collect();
        let look_up = |(name, parts): (&&str, &Option<_>)| match parts {
            Some(parts) => self.numbered.slot(*parts),
            None => self.find_in_table(name).unwrap_or(numbered::VACANT),
        };
        let mut numbers: Vec<u32> = names.iter().zip(&parts).map(look_up).collect();
        for (number, name) in numbers.iter_mut().zip(names).filter(|entry| *entry.0 == numbered::VACANT) {
            *number = self.intern(name);
        }
        numbers
    }

    fn intern_slowly(&mut self, name: &str, parts: Option<numbered::Parts>) -> u32 {
        let (known, count) = (self.find_in_table(name), self.len());
        let number = known.unwrap_or(count as u32);
        let is_listed = parts.is_some_and(|parts| self.numbered.offer(parts, number, count));
        if known.is_none() {
            self.text.push_str(name);
            self.ends.push(self.text.len() as u32);
            if !is_listed {
                let key = key(name);
                self.table.insert_unique(spread(key), (key, number), |entry| spread(entry.0));
            }
        }
        number
    }

    /// Interns `wish`, with as many `_` after it as make it new.
    pub fn fresh(&mut self, wish: &str) -> u32 {
        let mut name = wish.to_owned();
        while self.find(&name).is_some() {
            name.push('_');
        }
        self.intern(&name)
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len() as u32).map(|number| self.get(number))
    }
}

impl From<Vec<String>> for Names {
    fn from(list: Vec<String>) -> Self {
        let mut names = Names::default();
        for name in &list {
            names.intern(name);
        }
        names
    }
}

impl From<Names> for Vec<String> {
    fn from(names: Names) -> Self {
        names.iter().map(str::to_owned).collect()
    }
}

/// The names of Q, Γ and Σ. A pBPA has one state, whose name is empty.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Vocabulary {
    pub states: Names,
    pub symbols: Names,
    pub actions: Names,
}

impl Vocabulary {
    pub fn state(&mut self, name: &str) -> State {
        State(self.states.intern(name))
    }

    pub fn symbol(&mut self, name: &str) -> Symbol {
        Symbol(self.symbols.intern(name))
    }

    pub fn action(&mut self, name: &str) -> Action {
        Action(self.actions.intern(name))
    }
}
