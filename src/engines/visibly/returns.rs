//! Sets of returns. A few are dense and most are sparse, so they are bit sets without their zeros.

use smallvec::SmallVec;

/// A pair of control states, by its number in the table.
pub type Return = u32;

/// Blocks of 64 bits with their places, sorted. No block is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Returns(SmallVec<[(u32, u64); 3]>);

impl Returns {
    pub fn of(element: Return) -> Self {
        Returns(SmallVec::from_slice(&[(element / 64, 1 << (element % 64))]))
    }

    fn block(&self, place: u32) -> u64 {
        match self.0.get(place as usize) {
            Some(&(dense, bits)) if dense == place => bits,
            _ => self.0.binary_search_by_key(&place, |block| block.0).map_or(0, |found| self.0[found].1),
        }
    }

    pub fn contains(&self, element: Return) -> bool {
        self.block(element / 64) >> (element % 64) & 1 == 1
    }

    pub fn is_subset(&self, other: &Returns) -> bool {
        self.0.iter().all(|&(place, bits)| bits & !other.block(place) == 0)
    }

    pub fn is_disjoint(&self, other: &Returns) -> bool {
        self.0.iter().all(|&(place, bits)| bits & other.block(place) == 0)
    }

    pub fn add(&mut self, other: &Returns) {
        for &(place, bits) in &other.0 {
            match self.0.binary_search_by_key(&place, |block| block.0) {
                Ok(found) => self.0[found].1 |= bits,
                Err(gap) => self.0.insert(gap, (place, bits)),
            }
        }
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(|block| block.1.count_ones() as usize).sum()
    }

    /// About how many steps of a budget a pass over the set takes.
    pub fn cost(&self) -> usize {
        self.0.len() / 4
    }

    pub fn iter(&self) -> impl Iterator<Item = Return> {
        self.0.iter().flat_map(|&(place, bits)| {
            let rests = std::iter::successors(Some(bits), |rest| Some(rest & (rest - 1)).filter(|&rest| rest != 0));
            rests.map(move |rest| place * 64 + rest.trailing_zeros())
        })
    }
}
