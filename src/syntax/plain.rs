//! A shortcut for the lines that programs write by the million:
//! `p X -a-> 1/3: q X Y + 2/3: p`, in ASCII, with single spaces and nothing after it.
//!
//! It reports nothing. Any other line, and any line with a mistake, is left to the parser.

use std::ops::Range;

use super::cursor::Cursor;
use super::roles::{Roles, Use};
use super::rules::Rules;
use crate::model::{Head, State, Symbol, Weight};

/// Lines are taken in batches, so that the cache misses of their names overlap.
const BATCH: usize = 64;
/// More in a line, and the parser's limits have to be thought of.
const MOST_NAMES: usize = 256;

/// Rules of that form whose weights sum to 1. The lists are reused from batch to batch.
pub struct PlainRules<'a> {
    is_stateless: bool,
    /// Each rule's action, its number of targets and its bytes.
    rules: Vec<(&'a str, usize, Range<usize>)>,
    /// Each target's weight, and how many symbols it pushes.
    targets: Vec<(Weight, usize)>,
    /// In the order of the text.
    states: Vec<&'a str>,
    symbols: Vec<&'a str>,
    /// Recent fractions as they were written, to spare a gcd for each.
    reduced: [((u32, u32), Weight); 32],
}

struct Line<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Line<'a> {
    #[inline(always)]
    fn byte(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(b'\n')
    }

    #[inline(always)]
    fn eat<const N: usize>(&mut self, bytes: &[u8; N]) -> Option<()> {
        (self.text.as_bytes().get(self.at..)?.first_chunk() == Some(bytes)).then(|| self.at += N)
    }

    /// The caller must see to it that what follows cannot go on with the name.
    #[inline(always)]
    fn name(&mut self) -> Option<&'a str> {
        const GOES_ON: [bool; 256] = {
            let (mut table, mut byte) = ([false; 256], 0);
            while byte < 256 {
                table[byte] = matches!(byte as u8, b'a'..=b'z' | b'0'..=b'9' | b'_' | b'\'');
                byte += 1;
            }
            table
        };
        let from = self.at;
        if !self.byte().is_ascii_alphabetic() {
            return None;
        }
        self.at += 1;
        while GOES_ON[usize::from(self.byte())] {
            self.at += 1;
        }
        self.text.get(from..self.at)
    }

    /// Up to nine digits, after those of `number`. Also gives ten to the power of their count.
    #[inline(always)]
    fn digits(&mut self, mut number: u32) -> Option<(u32, u32)> {
        let mut scale = 1u32;
        while let digit @ 0..=9 = self.byte().wrapping_sub(b'0') {
            number = number.checked_mul(10)?.checked_add(digit.into())?;
            scale = scale.checked_mul(10)?;
            self.at += 1;
        }
        (scale > 1).then_some((number, scale))
    }

    #[inline(always)]
    fn fraction(&mut self) -> Option<(u32, u32)> {
        let (whole, _) = self.digits(0)?;
        let fraction = if self.eat(b"/").is_some() {
            (whole, self.digits(0)?.0)
        } else if self.eat(b".").is_some() {
            self.digits(whole)?
        } else {
            (whole, 1)
        };
        self.eat(b": ")?;
        (fraction.1 > 0).then_some(fraction)
    }
}

impl<'a> PlainRules<'a> {
    pub fn new() -> Self {
        let (rules, targets, states, symbols) = Default::default();
        PlainRules {
            is_stateless: true,
            rules,
            targets,
            states,
            symbols,
            reduced: [const { ((1, 1), Weight::ONE) }; 32],
        }
    }

    /// Takes lines for as long as they are plain rules.
    pub fn take(&mut self, cursor: &mut Cursor<'a>, is_stateless: bool, rules: &mut Rules, roles: &mut Roles) {
        self.is_stateless = is_stateless;
        let mut goes_on = true;
        while goes_on {
            while goes_on && self.rules.len() < BATCH {
                let before = (self.targets.len(), self.states.len(), self.symbols.len());
                if let Some(end) = self.scan(Line { text: cursor.text, at: cursor.at }) {
                    cursor.at = end;
                    cursor.skip_blank();
                } else {
                    self.targets.truncate(before.0);
                    self.states.truncate(before.1);
                    self.symbols.truncate(before.2);
                    goes_on = false;
                }
            }
            if !self.rules.is_empty() {
                self.flush(rules, roles);
            }
        }
    }

    fn flush(&mut self, rules: &mut Rules, roles: &mut Roles) {
        let names = &mut rules.builder.names;
        let only_state = self.is_stateless.then(|| names.state(""));
        let (states, symbols) = (names.states.intern_all(&self.states), names.symbols.intern_all(&self.symbols));
        states.iter().for_each(|&state| roles.states.note(state, Use::InTarget));
        symbols.iter().for_each(|&symbol| roles.symbols.note(symbol, Use::InTarget));
        roles.heads[usize::from(!self.is_stateless)] += self.rules.len();

        let symbols: Vec<Symbol> = symbols.into_iter().map(Symbol).collect();
        let (mut states, mut symbols) = (states.into_iter().map(State), &symbols[..]);
        let mut next_state = || states.next().or(only_state).unwrap_or_default();
        let mut next_word = |length: usize| symbols.split_off(..length).unwrap_or_default();
        let (mut targets, mut branches) = (self.targets.drain(..), Vec::new());
        for (action, count, bytes) in self.rules.drain(..) {
            let head = Head { state: next_state(), symbol: next_word(1)[0] };
            roles.states.note(head.state.0, Use::InHead);
            roles.symbols.note(head.symbol.0, Use::InHead);
            branches.clear();
            branches
                .extend(targets.by_ref().take(count).map(|(weight, length)| (weight, next_state(), next_word(length))));
            let action = rules.builder.names.action(action);
            rules.builder.rule(head, action, &branches);
            rules.places.first.push(bytes.start as u32..bytes.end as u32);
        }
        self.states.clear();
        self.symbols.clear();
    }

    /// Adds the line to the batch and gives its end. Otherwise, the caller drops what was added.
    #[inline]
    fn scan(&mut self, mut line: Line<'a>) -> Option<usize> {
        let (from, first_target, room) =
            (line.at, self.targets.len(), self.symbols.len() + self.targets.len() + MOST_NAMES);
        if !self.is_stateless {
            self.states.push(line.name().filter(|&name| name != "eps")?);
            line.eat(b" ")?;
        }
        self.symbols.push(line.name().filter(|&name| name != "eps")?);
        line.eat(b" -")?;
        let action = line.name().filter(|&name| name != "eps")?;
        line.eat(b"-> ")?;
        let (mut sum, mut whole) = (0u64, 1u64);
        loop {
            let is_weighted = line.byte().is_ascii_digit();
            let fraction = if is_weighted { line.fraction()? } else { (1, 1) };
            let (numerator, denominator) = (u64::from(fraction.0), u64::from(fraction.1));
            (sum, whole) = if denominator == whole {
                (sum.checked_add(numerator)?, whole)
            } else {
                let crossed = sum.checked_mul(denominator)?.checked_add(numerator.checked_mul(whole)?)?;
                (crossed, whole.checked_mul(denominator)?)
            };
            let first_symbol = self.symbols.len();
            let goes_on = self.word(&mut line, room)?;
            if !is_weighted && (goes_on || self.targets.len() > first_target) {
                return None;
            }
            let slot = &mut self.reduced[(fraction.0 ^ fraction.1.wrapping_mul(7)) as usize % 32];
            if slot.0 != fraction {
                *slot = (fraction, Weight::new(numerator, denominator));
            }
            self.targets.push((slot.1.clone(), self.symbols.len() - first_symbol));
            if !goes_on {
                return (sum == whole).then(|| {
                    self.rules.push((action, self.targets.len() - first_target, from..line.at));
                    line.at
                });
            }
        }
    }

    /// Whether another target follows.
    #[inline(always)]
    fn word(&mut self, line: &mut Line<'a>, room: usize) -> Option<bool> {
        let mut wants_state = !self.is_stateless;
        while self.symbols.len() + self.targets.len() < room {
            match (line.name()?, std::mem::take(&mut wants_state)) {
                ("eps", true) => return None,
                ("eps", false) => {}
                (name, true) => self.states.push(name),
                (name, false) => self.symbols.push(name),
            }
            if matches!(line.byte(), b'\n' | b'\r') {
                return Some(false);
            }
            line.eat(b" ")?;
            if line.eat(b"+ ").is_some() {
                return Some(true);
            }
        }
        None
    }
}
