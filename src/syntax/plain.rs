//! A shortcut for the lines that programs write by the million:
//! `p X -a-> 1/3: q X Y + 2/3: p`, in ASCII, with single spaces and nothing after it.
//!
//! It reports nothing. Any other line, and any line with a mistake, is left to the parser.

use std::ops::Range;

use crate::model::Weight;

/// A rule of that form whose weights sum to 1. The lists are reused from line to line.
pub struct PlainRule<'a> {
    /// Those of the head, and then those of the targets.
    pub names: Vec<&'a str>,
    pub action: &'a str,
    /// Each weight, and its part of `names`.
    pub targets: Vec<(Weight, Range<usize>)>,
    /// Recent fractions as they were written, to spare a gcd for each.
    reduced: [((u32, u32), Weight); 32],
}

/// More than this, and the parser's limits have to be thought of.
const MOST_NAMES: usize = 256;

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

impl<'a> PlainRule<'a> {
    pub fn new() -> Self {
        PlainRule { names: Vec::new(), action: "", targets: Vec::new(), reduced: [const { ((1, 1), Weight::ONE) }; 32] }
    }

    /// Reads the line at `at` if it has this form, and gives its end.
    #[inline]
    pub fn scan(&mut self, text: &'a str, at: usize, is_stateless: bool) -> Option<usize> {
        let mut line = Line { text, at };
        self.names.clear();
        self.targets.clear();
        for _ in 0..if is_stateless { 1 } else { 2 } {
            self.names.push(line.name().filter(|&name| name != "eps")?);
            line.eat(b" ")?;
        }
        line.eat(b"-")?;
        self.action = line.name().filter(|&name| name != "eps")?;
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
            let first = self.names.len();
            let goes_on = self.word(&mut line)?;
            if !is_stateless && self.names.len() == first || !is_weighted && (goes_on || !self.targets.is_empty()) {
                return None;
            }
            let slot = &mut self.reduced[(fraction.0 ^ fraction.1.wrapping_mul(7)) as usize % 32];
            if slot.0 != fraction {
                *slot = (fraction, Weight::new(numerator, denominator));
            }
            self.targets.push((slot.1.clone(), first..self.names.len()));
            if !goes_on {
                return (sum == whole).then_some(line.at);
            }
        }
    }

    /// Whether another target follows.
    #[inline(always)]
    fn word(&mut self, line: &mut Line<'a>) -> Option<bool> {
        while self.names.len() + self.targets.len() < MOST_NAMES {
            let name = line.name()?;
            if name != "eps" {
                self.names.push(name);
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
