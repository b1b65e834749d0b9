//! Weights and powers, read exactly.

use num_bigint::BigUint;
use num_rational::Ratio;
use num_traits::Zero;

use super::characters::{fold, superscript_digit, vulgar_fraction};
use super::cursor::Cursor;
use super::limits;
use super::problems::{Bytes, Parsed, Problems, clipped, error};
use crate::model::Weight;

fn digit(folded: char) -> Option<char> {
    if folded.is_ascii() { Some(folded).filter(char::is_ascii_digit) } else { superscript_digit(folded) }
}

/// The number that the digits in a text make. Other characters are passed over.
pub fn natural(text: &str) -> BigUint {
    let digits: Vec<u8> =
        text.chars().filter_map(|character| digit(fold(character))).map(|digit| digit as u8).collect();
    BigUint::parse_bytes(&digits, 10).unwrap_or_default()
}

impl Cursor<'_> {
    #[inline]
    pub fn is_at_weight(&self) -> bool {
        match self.peek() {
            '.' => self.next().peek().is_ascii_digit(),
            other => digit(other).is_some() || !other.is_ascii() && vulgar_fraction(other).is_some(),
        }
    }

    /// Reads the weight that starts here. A decimal comma is reported, and read as it was meant.
    #[inline]
    pub fn weight(&mut self, problems: &mut Problems) -> Parsed<Weight> {
        let mut ahead = *self;
        if let Some(numerator) = ahead.short_number()
            && ahead.eat('/')
            && let Some(denominator @ 1..) = ahead.short_number()
            && matches!(ahead.byte(), b':' | b'-')
        {
            *self = ahead;
            return Ok(Weight::new(numerator, denominator));
        }
        self.any_weight(problems)
    }

    /// From one to eighteen plain digits.
    #[inline]
    pub fn short_number(&mut self) -> Option<u64> {
        let (from, mut number) = (self.at, 0u64);
        while self.byte().is_ascii_digit() {
            number = number.wrapping_mul(10).wrapping_add(u64::from(self.byte() - b'0'));
            self.at += 1;
        }
        (1..=18).contains(&(self.at - from)).then_some(number)
    }

    fn any_weight(&mut self, problems: &mut Problems) -> Parsed<Weight> {
        let from = self.at;
        if let Some((numerator, denominator)) = vulgar_fraction(self.peek()) {
            self.bump();
            return Ok(Weight::new(numerator, denominator));
        }
        let mut numerator = self.digits();
        let comma = self.peek() == ',' && self.next().peek().is_ascii_digit();
        let mut places = 0;
        if comma || self.peek() == '.' {
            self.bump();
            let decimals = self.digits();
            places = decimals.count;
            numerator = numerator.followed_by(&decimals);
        }
        places += self.exponent()?;
        let mut denominator = Digits { bytes: 0..0, count: 0, small: Some(1) };
        let mut ahead = *self;
        match ahead.skip_spaces() {
            '%' => {
                *self = ahead.next();
                places += 2;
            }
            '/' if !ahead.is_at_statement_end() => {
                *self = ahead.next();
                self.skip_spaces();
                denominator = self.digits();
                if denominator.count == 0 {
                    return Err(error(from..self.at, "this fraction has no denominator"));
                }
            }
            _ => {}
        }
        if matches!(self.peek(), '.' | '%' | '/') && !self.is_at_statement_end() || self.is_at_weight() {
            self.skip_while(|character| matches!(character, '.' | '%' | '/') || character.is_numeric());
            return Err(error(from..self.at, "this is not a weight: write a fraction such as `1/3`, `0.3` or `30%`"));
        }
        if numerator.count.max(denominator.count) > limits::WEIGHT_DIGITS {
            let message = format!("this weight has more digits than the limit of {}", limits::WEIGHT_DIGITS);
            return Err(error(from..self.at, message));
        }
        let Some(weight) = self.quotient(&numerator, &denominator, places as u32) else {
            return Err(error(from..self.at, "this weight divides by zero"));
        };
        if comma {
            let (pointed, exact) = (self.text[from..self.at].replace([',', '，'], "."), weight.to_string());
            let message =
                format!("a weight takes a decimal point: write `{}` or `{}`", clipped(&pointed), clipped(&exact));
            problems.add(error(from..self.at, message).with_replacement(&pointed));
        }
        Ok(weight)
    }

    fn digits(&mut self) -> Digits {
        let mut digits = Digits { bytes: self.at..self.at, count: 0, small: Some(0) };
        while let Some(digit) = digit(self.peek()) {
            digits.small = digits.small.and_then(|small| small.checked_mul(10)?.checked_add(digit as u64 - '0' as u64));
            digits.count += 1;
            self.bump();
        }
        digits.bytes.end = self.at;
        digits
    }

    /// The n of `e-n`. Without the minus sign, `e` starts a name.
    fn exponent(&mut self) -> Parsed<usize> {
        let (from, mut ahead) = (self.at, *self);
        if !((ahead.eat('e') || ahead.eat('E')) && ahead.eat('-') && ahead.peek().is_ascii_digit()) {
            return Ok(0);
        }
        *self = ahead;
        match self.digits().small {
            Some(exponent) if exponent <= limits::WEIGHT_EXPONENT as u64 => Ok(exponent as usize),
            _ => Err(error(from..self.at, format!("this exponent is past the limit of -{}", limits::WEIGHT_EXPONENT))),
        }
    }

    /// numerator / (denominator · 10^places)
    fn quotient(&self, numerator: &Digits, denominator: &Digits, places: u32) -> Option<Weight> {
        let scaled = denominator.small.and_then(|small| small.checked_mul(10u64.checked_pow(places)?));
        if let (Some(numerator), Some(denominator @ 1..)) = (numerator.small, scaled) {
            return Some(Weight::new(numerator, denominator));
        }
        let value =
            |digits: &Digits| digits.small.map_or_else(|| natural(&self.text[digits.bytes.clone()]), BigUint::from);
        let denominator = value(denominator) * BigUint::from(10u32).pow(places);
        (!denominator.is_zero()).then(|| Ratio::new(value(numerator), denominator).into())
    }

    /// Passes `^12`, `^{12}` or `¹²`, if one starts here. [`natural`] gives its value.
    pub fn skip_power(&mut self) -> Parsed<()> {
        let from = self.at;
        let count = if self.eat('^') {
            self.skip_spaces();
            let braced = self.eat('{');
            let count = self.digits().count;
            let goes_on = match self.peek() {
                '^' => true,
                'e' | '.' | ',' => self.next().peek().is_ascii_digit(),
                _ => false,
            };
            if count == 0 || goes_on || braced && !self.eat('}') {
                self.skip_while(|character| character.is_alphanumeric() || "^.,}".contains(character));
                return Err(error(
                    from..self.at,
                    "a power takes a natural number written out in digits, as in `X^1000`",
                ));
            }
            count
        } else {
            self.skip_while(|character| superscript_digit(character).is_some());
            self.text[from..self.at].chars().count()
        };
        if count > limits::POWER_DIGITS {
            let message = format!("this power has more digits than the limit of {}", limits::POWER_DIGITS);
            return Err(error(from..self.at, message));
        }
        Ok(())
    }
}

struct Digits {
    bytes: Bytes,
    count: usize,
    /// The value, where it fits.
    small: Option<u64>,
}

impl Digits {
    fn followed_by(self, rest: &Digits) -> Digits {
        let joined = |small: u64| small.checked_mul(10u64.checked_pow(rest.count as u32)?)?.checked_add(rest.small?);
        Digits {
            bytes: self.bytes.start..rest.bytes.end,
            count: self.count + rest.count,
            small: self.small.and_then(joined),
        }
    }
}
