//! The weights of a rule sum to 1; if not, what was probably meant.

use num_bigint::BigUint;
use num_integer::Integer;
use num_rational::Ratio;
use num_traits::{One, ToPrimitive, Zero};

use super::limits;
use super::problems::{Bytes, Parsed, clipped, error};
use crate::model::{OrderedSet, Weight};

/// A weight, and where it is written.
pub type Written<'a> = (&'a Weight, &'a Bytes);

/// `subject` names the weights in the message, which marks `place`.
#[inline]
pub fn check<'a>(weights: impl Iterator<Item = Written<'a>> + Clone, subject: &str, place: Bytes) -> Parsed<()> {
    match small_total(weights.clone().map(|written| written.0)) {
        Some((numerator, denominator)) if numerator == denominator => Ok(()),
        _ => check_slowly(&weights.collect::<Vec<_>>(), subject, place),
    }
}

/// Not in lowest terms: that would take a gcd for each weight.
#[inline]
fn small_total<'a>(mut weights: impl Iterator<Item = &'a Weight>) -> Option<(u64, u64)> {
    weights.try_fold((0u64, 1u64), |(a, b), weight| {
        let (c, d) = weight.small().map(|(c, d)| (u64::from(c), u64::from(d)))?;
        if b == d {
            return Some((a.checked_add(c)?, b));
        }
        Some((a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?, b.checked_mul(d)?))
    })
}

/// The sum, unless the common denominator is past the limit.
pub fn total<'a>(weights: impl Iterator<Item = &'a Weight> + Clone, place: &Bytes) -> Parsed<Weight> {
    match small_total(weights.clone()) {
        Some((numerator, denominator)) => Ok(Weight::new(numerator, denominator)),
        None => large_total(&mut { weights }, place),
    }
}

fn large_total(weights: &mut dyn Iterator<Item = &Weight>, place: &Bytes) -> Parsed<Weight> {
    let (mut numerator, mut denominator) = (BigUint::zero(), BigUint::one());
    for weight in weights {
        let (top, bottom) = weight.ratio().into_raw();
        // The remainder first, since a gcd takes time in the square of its larger number.
        let rest = &denominator % &bottom;
        if !rest.is_zero() {
            let factor = &bottom / rest.gcd(&bottom);
            numerator *= &factor;
            denominator *= factor;
        }
        // A digit is under 10/3 bits.
        if denominator.bits() > (limits::WEIGHT_DIGITS + limits::WEIGHT_EXPONENT) as u64 * 10 / 3 {
            let limit = limits::WEIGHT_DIGITS;
            let message = format!("the common denominator of these weights has more digits than the limit of {limit}");
            return Err(error(place.clone(), message));
        }
        numerator += top * (&denominator / bottom);
    }
    Ok(if numerator == denominator { Weight::ONE } else { Ratio::new(numerator, denominator).into() })
}

fn check_slowly(weights: &[Written], subject: &str, place: Bytes) -> Parsed<()> {
    let sum = total(weights.iter().map(|written| written.0), &place)?;
    if sum == Weight::ONE {
        return Ok(());
    }
    let said = format!("{subject} sum to {}, not 1", clipped(&sum.to_string()));
    if let Some(edits) = unrounded(weights) {
        let fractions: OrderedSet<&str> = edits.iter().map(|edit| edit.1.as_str()).collect();
        let list = fractions.into_iter().take(4).collect::<Vec<_>>().join("`, `");
        let message = format!("{said}; weights are exact, so write `{list}`");
        return Err(error(place, message).with_fix("Write exact fractions", edits));
    }
    let hint = if sum == Weight::new(100, 1) {
        "; a percentage needs its `%`".to_owned()
    } else if sum < Weight::ONE {
        format!(": {} is missing", clipped(&Weight::ONE.saturating_sub(&sum).to_string()))
    } else {
        format!(": that is {} too much", clipped(&sum.saturating_sub(&Weight::ONE).to_string()))
    };
    Err(error(place, said + &hint))
}

/// Edits that turn rounded decimals into the simple fractions beside them, if those sum to 1.
fn unrounded(weights: &[Written]) -> Option<Vec<(Bytes, String)>> {
    const UNIT: u64 = 1_000_000_000_000;
    if weights.len() > 1000 {
        return None;
    }
    let scaled = |written: &Written| {
        let (numerator, denominator) = written.0.ratio().into_raw();
        (numerator * UNIT / denominator).to_u64().filter(|&value| value <= UNIT)
    };
    let values: Vec<u64> = weights.iter().map(scaled).collect::<Option<_>>()?;
    // The last decimal place in use is the one that was rounded.
    let step = (1..=10).rev().map(|zeros| 10u64.pow(zeros)).find(|step| values.iter().all(|value| value % step == 0));
    let simplest = |&value: &u64| {
        (1..=1000).find_map(|denominator: u64| {
            let numerator = (value * denominator + UNIT / 2) / UNIT;
            let close = (numerator * UNIT).abs_diff(value * denominator) < step.unwrap_or(10) * denominator;
            close.then(|| Weight::new(numerator, denominator))
        })
    };
    let meant: Vec<Weight> = values.iter().map(simplest).collect::<Option<_>>()?;
    let changed = weights.iter().zip(&meant).filter(|(written, meant)| written.0 != *meant);
    (meant.iter().sum::<Weight>() == Weight::ONE)
        .then(|| changed.map(|(written, meant)| (written.1.clone(), meant.to_string())).collect())
}
