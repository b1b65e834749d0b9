//! For each engine, inputs that grow with one number.

use std::fmt::Write;

use crate::chains::Chain;
use crate::common::encodings::{self, Class, Encoding};
use crate::common::grammars;

pub struct Family {
    /// What the size counts.
    pub name: &'static str,
    /// The usual one, and ten times that.
    pub sizes: [usize; 2],
    pub source: fn(usize) -> String,
}

pub const FAMILIES: [Family; 9] = [
    Family { name: "Markov chain, states", sizes: [10_000, 100_000], source: chain },
    Family { name: "normed pBPA, Fibonacci index", sizes: [24, 240], source: grammars::fibonacci },
    Family { name: "normed pBPA, symbols", sizes: [20, 200], source: normed },
    Family { name: "unnormed pBPA, symbols", sizes: [20, 200], source: |symbols| grammars::twins(symbols, false, 1) },
    Family { name: "pOCA in two units, states", sizes: [4, 40], source: counter },
    Family { name: "pOCA of an AFA, period", sizes: [210, 2310], source: periodic },
    Family { name: "pvPDA, states", sizes: [4, 40], source: visibly },
    Family { name: "re-encoded pPDA, symbols", sizes: [3, 30], source: general },
    Family { name: "pPDA that differ, depth", sizes: [20, 200], source: differing },
];

pub fn chain(states: usize) -> String {
    Chain::twins(states).rules()
}

pub fn normed(symbols: usize) -> String {
    grammars::twins(symbols, true, 1)
}

pub fn counter(states: usize) -> String {
    encodings::twins(1, Class::OneCounter, (states, 2), [&[Encoding::Units(2)], &[Encoding::Units(3)]])
}

pub fn visibly(states: usize) -> String {
    encodings::twins(1, Class::Visibly, (states, 3), [&[], &[Encoding::Split]])
}

pub fn general(symbols: usize) -> String {
    encodings::twins(1, Class::General, (3, symbols), [&[Encoding::Pack(2)], &[Encoding::Split]])
}

/// The corpus file whose colouring has the least period that is at least this one.
pub fn periodic(period: usize) -> String {
    let name = match period {
        ..=30 => "one-counter/afa-primes-2-3-5",
        31..=210 => "one-counter/afa-primes-2-3-5-7",
        211..=2310 => "one-counter/afa-primes-2-3-5-7-11",
        _ => "hard/afa-primes",
    };
    std::fs::read_to_string(format!("{}/tests/corpus/{name}.ppda", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Two copies of an automaton in none of the classes, over stacks that differ only this far down.
pub fn differing(depth: usize) -> String {
    let mut text = String::new();
    for (p, q, last) in [("p", "q", 'b'), ("r", "s", 'c')] {
        writeln!(text, "{p} X -a-> 1/2: {q} + 1/4: {p} Y X + 1/4: {q} X X").unwrap();
        writeln!(text, "{q} X -a-> 1/3: {p} + 2/3: {q} Y X").unwrap();
        for state in [p, q] {
            writeln!(text, "{state} Y -a-> 1/2: {p} + 1/2: {state} X Y\n{state} Z -{last}-> {state} Z").unwrap();
        }
    }
    text + &format!("check p X^{0} Z ~ r X^{0} Z  # not-bisimilar\n", depth - 1)
}
