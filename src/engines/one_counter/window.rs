//! The greatest consistent colouring of a window, with all that lies beyond it counted as black.
//!
//! Bisimilar points have the same distance to INC, and each distance has finitely many points. The
//! window holds the distances below some bound, as a partition, and grows by one distance at a
//! time. Outside it, points are related if dist and ~ₖ allow. So the partition always contains ~.

use std::collections::VecDeque;

use super::distance::{Distances, INFINITE};
use super::system::{Signer, System};
use super::underlying::Underlying;
use crate::budget::{Budget, Stop};
use crate::model::OrderedSet;

const NONE: u32 = u32::MAX;
/// Set in the `next` of a class's first point while the class waits to be split.
const WAITING: u32 = 1 << 31;
const END: u32 = WAITING - 1;
/// Classes outside the window are numbered from these, above every index of a point.
const BACKGROUND: u32 = 1 << 30;
const BEYOND: u32 = 1 << 31;

/// What the colouring is computed from.
#[derive(Clone, Copy)]
pub struct Ground<'g> {
    pub system: &'g System,
    pub underlying: &'g Underlying,
    pub distances: &'g Distances,
}

#[derive(Clone, Copy)]
struct Cell {
    /// The least point of the class, or `NONE` outside the window.
    first: u32,
    /// The next point of the class, or `END`.
    next: u32,
}

#[derive(Default)]
pub struct Window {
    cells: Vec<Cell>,
    /// The window holds the distances below this.
    pub depth: u64,
    /// The points at the greatest of them.
    rim: Vec<u32>,
    waiting: VecDeque<u32>,
    /// Scratch: points, each after the key by which they are split.
    keyed: Vec<(u32, u32)>,
    successors: Vec<u32>,
    beyond: OrderedSet<(u64, u32)>,
}

impl Window {
    /// Whether every point at a finite distance is inside.
    pub fn is_complete(&self) -> bool {
        self.depth > 0 && self.rim.is_empty()
    }

    /// The least point related to this one. `None` outside the window.
    #[inline]
    pub fn first(&self, index: u64) -> Option<u32> {
        self.cells.get(usize::try_from(index).ok()?).map(|cell| cell.first).filter(|&first| first != NONE)
    }

    /// Takes in the points at the next distance. [`Window::settle`] must follow.
    pub fn grow(&mut self, ground: Ground, budget: &Budget) -> Result<(), Stop> {
        let Ground { system, underlying, .. } = ground;
        budget.spend(4 + 2 * self.rim.len())?;
        let height = self.rim.iter().max().map_or(underlying.k, |&top| top / system.width + 2);
        if (height * system.width) as usize > self.cells.len() {
            let size = system.table_size(height.into(), 0, "the colouring", budget)?;
            if size > self.cells.capacity() {
                budget.reserve((size / 4 * size_of::<Cell>()) as u64)?;
                self.cells.reserve_exact(size + size / 4 - self.cells.len());
            }
            self.cells.resize(size, Cell { first: NONE, next: END });
        }
        let mut rim = Vec::with_capacity(self.rim.len());
        if self.depth == 0 {
            let incompatible = |&index: &u32| underlying.is_incompatible(index % system.width, index / system.width);
            rim.extend((0..height * system.width).filter(incompatible));
        }
        for index in self.rim.iter().flat_map(|&index| system.predecessors(index)) {
            if self.cells[index as usize].first == NONE {
                self.cells[index as usize].first = index;
                rim.push(index);
            }
        }
        self.keyed.clear();
        self.keyed
            .extend(rim.iter().map(|&index| (underlying.class(index % system.width, index / system.width), index)));
        self.regroup();
        rim.iter().for_each(|&index| self.mark(index));
        (self.rim, self.depth) = (rim, self.depth + 1);
        Ok(())
    }

    /// Splits classes until all are consistent.
    pub fn settle(&mut self, ground: Ground, signer: &mut Signer, budget: &Budget) -> Result<(), Stop> {
        while let Some(&first) = self.waiting.front() {
            self.sign_members(first, ground, signer, budget)?;
            self.waiting.pop_front();
            self.cells[first as usize].next &= END;
            if signer.numbers.len() == 1 {
                continue;
            }
            self.regroup();
            // The first point was signed first, and those with its signature keep their class.
            for place in self.keyed.partition_point(|&(key, _)| key == 0)..self.keyed.len() {
                ground.system.predecessors(self.keyed[place].1).for_each(|index| self.mark(index));
            }
        }
        Ok(())
    }

    fn sign_members(&mut self, first: u32, ground: Ground, signer: &mut Signer, budget: &Budget) -> Result<(), Stop> {
        let Ground { system, underlying, distances } = ground;
        signer.numbers.clear();
        self.keyed.clear();
        self.beyond.clear();
        let mut index = first;
        while index != END {
            let (control, counter) = system.point(index);
            self.successors.clear();
            for (control, counter) in system.successors(control, counter) {
                let inside = self.first(u64::from(counter) * u64::from(system.width) + u64::from(control));
                let class = inside.unwrap_or_else(|| {
                    match (distances.at(control, counter), underlying.class(control, counter)) {
                        (INFINITE, class) => BACKGROUND + class,
                        outside => BEYOND + self.beyond.insert_full(outside).0 as u32,
                    }
                });
                self.successors.push(class);
            }
            self.keyed.push((signer.sign(system, control, counter > 0, &self.successors, budget)?, index));
            index = self.cells[index as usize].next & END;
        }
        Ok(())
    }

    /// Makes one class of the points of each key.
    fn regroup(&mut self) {
        self.keyed.sort_unstable_by_key(|&(key, index)| u64::from(key) << 32 | u64::from(index));
        for class in self.keyed.chunk_by(|a, b| a.0 == b.0) {
            for (place, &(_, index)) in class.iter().enumerate() {
                self.cells[index as usize] =
                    Cell { first: class[0].1, next: class.get(place + 1).map_or(END, |next| next.1) };
            }
        }
    }

    /// Notes that the class of this point may have to split.
    #[inline]
    fn mark(&mut self, index: u32) {
        if let Some(first) = self.first(index.into())
            && self.cells[first as usize].next < END
        {
            self.cells[first as usize].next |= WAITING;
            self.waiting.push_back(first);
        }
    }
}
