//! Probabilistic pushdown automata, their configurations and their classes.

pub mod classes;
mod configuration;
pub mod decimal;
mod exits;
mod fragment;
mod matching;
mod names;
pub mod notation;
mod numbered;
mod ppda;
mod signature;
mod terms;
mod tuples;
mod weight;

pub use configuration::{Configuration, Move, Pair, Run};
pub use exits::{Exit, Exits};
pub use fragment::Fragment;
pub use matching::Match;
pub use names::{Action, Names, State, Symbol, Vocabulary};
pub use ppda::{Branch, Head, HeadId, Ppda, PpdaBuilder, Rule, RuleId};
pub use signature::Signatures;
pub use terms::{Shape, Term, Terms};
pub use tuples::Tuples;
pub use weight::Weight;

/// A map that iterates in order of insertion, and so alike on every platform.
pub type OrderedMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
/// A set that iterates in order of insertion, and so alike on every platform.
pub type OrderedSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;

/// Large systems do each kind of look-up for this many states at once, so that the cache misses overlap.
pub const BATCH: usize = 128;
