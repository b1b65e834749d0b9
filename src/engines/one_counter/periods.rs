//! Finding and shortening periods. Nothing here is trusted: each guess is checked by its user.

use crate::evidence::one_counter::{Entry, Sequence};

pub fn prime_factors(mut number: u64) -> Vec<u64> {
    let (mut primes, mut candidate) = (Vec::new(), 2);
    while number > 1 {
        if candidate * candidate > number {
            candidate = number;
        }
        if number.is_multiple_of(candidate) {
            primes.push(candidate);
            number /= candidate;
        } else {
            candidate += 1;
        }
    }
    primes
}

/// The least divisor of a period that is one too.
pub fn least_period(period: u64, mut is_period: impl FnMut(u64) -> bool) -> u64 {
    prime_factors(period)
        .into_iter()
        .fold(period, |period, prime| if is_period(period / prime) { period / prime } else { period })
}

/// The same function, with the least period and then the least threshold.
pub fn tighten(threshold: u32, mut entries: Vec<Entry>) -> Sequence {
    let precedes = |early: Entry, late: Entry, step| early[0] == late[0] && early[1].checked_add(step) == Some(late[1]);
    let mut threshold = threshold as usize;
    for prime in prime_factors((entries.len() - threshold) as u64) {
        let (cycle, prime) = (&mut entries[threshold..], prime as u32);
        let shorter = cycle.len() / prime as usize;
        let repeats = |(&early, &late): (&Entry, &Entry)| {
            early[2] == late[2] && early[2].is_multiple_of(prime) && precedes(early, late, early[2] / prime)
        };
        if cycle.iter().zip(&cycle[shorter..]).all(repeats) {
            cycle[..shorter].iter_mut().for_each(|entry| entry[2] /= prime);
            entries.truncate(threshold + shorter);
        }
    }
    while let Some(&last) =
        entries.last().filter(|&&last| threshold > 0 && precedes(entries[threshold - 1], last, last[2]))
    {
        threshold -= 1;
        entries[threshold][2] = last[2];
        entries.pop();
    }
    entries[..threshold].iter_mut().for_each(|entry| entry[2] = 0);
    entries.shrink_to_fit();
    Sequence { threshold: threshold as u32, entries }
}

/// The threshold and the period of the longest end of `rows` that has occurred before.
///
/// This is the failure function of Knuth, Morris and Pratt, read from the back.
pub fn longest_repeat(rows: &[u64]) -> Option<(u32, u32)> {
    let from_end = |place: usize| rows[rows.len() - 1 - place];
    let mut borders = vec![0; rows.len()];
    let (mut best, mut longest) = (None, 0);
    for place in 1..rows.len() {
        let mut border = borders[place - 1];
        while border > 0 && from_end(place) != from_end(border) {
            border = borders[border - 1];
        }
        borders[place] = border + usize::from(from_end(place) == from_end(border));
        if borders[place] > longest {
            longest = borders[place];
            best = Some(((rows.len() - 1 - place) as u32, (place + 1 - longest) as u32));
        }
    }
    best
}
