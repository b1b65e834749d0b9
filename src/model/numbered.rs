//! Names such as `S123456`, found by their numeral in an array. With a million names, a hash table
//! misses the cache several times as often.

/// Below this, the hash table is in the cache anyway.
pub const FEWEST_NAMES: usize = 1024;
const MOST_STEMS: usize = 8;
/// Bounds the memory that sparse numerals can claim.
const SLOTS_PER_NAME: usize = 32;
pub const VACANT: u32 = u32::MAX;

/// A stem of up to seven bytes, packed after a leading 1, and the numeral that follows it.
pub type Parts = (u64, u32);

/// Different names have different parts, since a numeral with a leading zero has none.
#[inline]
pub fn split(name: &str) -> Option<Parts> {
    let bytes = name.as_bytes();
    let (stem, digits) = bytes.split_at(bytes.iter().position(u8::is_ascii_digit)?);
    if stem.len() > 7 || digits.len() > 9 || matches!(digits, [b'0', _, ..]) {
        return None;
    }
    let append = |numeral: u32, digit: &u8| digit.is_ascii_digit().then(|| numeral * 10 + u32::from(digit - b'0'));
    Some((stem.iter().fold(1, |packed, &byte| packed << 8 | u64::from(byte)), digits.iter().try_fold(0, append)?))
}

#[derive(Clone, Debug, Default)]
pub struct Numbered {
    stems: Vec<(u64, Vec<u32>)>,
    slots: usize,
}

impl Numbered {
    #[inline]
    pub fn find(&self, parts: Parts) -> Option<u32> {
        Some(self.slot(parts)).filter(|&number| number != VACANT)
    }

    /// The number or `VACANT`, with no branch that waits for it.
    #[inline]
    pub fn slot(&self, (stem, numeral): Parts) -> u32 {
        let numbers = self.stems.iter().find(|entry| entry.0 == stem).map_or(&[][..], |entry| &entry.1);
        numbers.get(numeral as usize).copied().unwrap_or(VACANT)
    }

    /// Keeps the number of a name, if so many `names` in all justify the room.
    pub fn offer(&mut self, (stem, numeral): Parts, number: u32, names: usize) -> bool {
        if self.stems.len() < MOST_STEMS && self.stems.iter().all(|entry| entry.0 != stem) {
            self.stems.push((stem, Vec::new()));
        }
        let Some((_, numbers)) = self.stems.iter_mut().find(|entry| entry.0 == stem) else { return false };
        let more = (numeral as usize + 1).saturating_sub(numbers.len());
        if self.slots + more > names.saturating_mul(SLOTS_PER_NAME) {
            return false;
        }
        self.slots += more;
        numbers.resize(numbers.len() + more, VACANT);
        numbers[numeral as usize] = number;
        true
    }
}
