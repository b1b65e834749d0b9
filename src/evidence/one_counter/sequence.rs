//! Functions of the counter that are, from some point on, linear on each residue class.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;
use serde::{Deserialize, Serialize};

/// A control, a value, and what one period adds to the value.
pub type Entry = [u32; 3];

/// The first `threshold` entries are used once each, and the others in rotation for ever.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sequence {
    pub threshold: u32,
    pub entries: Vec<Entry>,
}

impl Sequence {
    /// 0 only in a damaged certificate. The other methods need it positive.
    #[inline]
    pub fn period(&self) -> u64 {
        (self.entries.len() as u64).saturating_sub(self.threshold.into())
    }

    #[inline]
    pub fn cycle(&self) -> &[Entry] {
        &self.entries[self.threshold as usize..]
    }

    /// The entry that serves a counter value, and how many whole periods lie between the two.
    #[inline]
    pub fn entry(&self, counter: u64) -> (Entry, u64) {
        let Some(past) = counter.checked_sub(self.threshold.into()) else { return (self.entries[counter as usize], 0) };
        let (laps, place) = match self.period() {
            1 => (past, 0),
            period if past < period => (0, past),
            period => (past / period, past % period),
        };
        (self.cycle()[place as usize], laps)
    }

    pub fn at(&self, counter: &BigUint) -> (u32, BigUint) {
        let ([control, value, step], laps) = match counter.to_u64() {
            Some(small) => {
                let (entry, laps) = self.entry(small);
                (entry, laps.into())
            }
            None => {
                let (laps, place) = (counter - self.threshold).div_rem(&self.period().into());
                (self.cycle()[place.to_usize().unwrap_or(0)], laps)
            }
        };
        (control, laps * step + value)
    }
}
