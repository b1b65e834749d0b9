//! The machine as a transition system on points (control, counter), forwards and backwards.

use crate::budget::{Budget, Stop};
use crate::evidence::one_counter::Machine;
use crate::model::{Ppda, Signatures, Tuples};

/// Tables of points are refused beyond this size. It keeps every index and distance within 30 bits.
pub const MAX_POINTS: u64 = 40_000_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arrival {
    source: u32,
    change: i32,
    positive: bool,
}

pub struct System {
    pub machine: Machine,
    /// The number of controls. A point's index in a table is counter · width + control.
    pub width: u32,
    arrivals: Vec<Vec<Arrival>>,
}

impl System {
    pub fn new(machine: Machine) -> Self {
        let width = machine.controls().len() as u32;
        let mut arrivals = vec![Vec::new(); width as usize];
        for (source, positive) in (0..width).flat_map(|source| [(source, false), (source, true)]) {
            for edge in machine.row(source, positive).1 {
                let (list, arrival) =
                    (&mut arrivals[edge.target as usize], Arrival { source, change: edge.change, positive });
                if list.last() != Some(&arrival) {
                    list.push(arrival);
                }
            }
        }
        System { machine, width, arrivals }
    }

    /// The control and the counter of the point with this index.
    #[inline]
    pub fn point(&self, index: u32) -> (u32, u32) {
        (index % self.width, index / self.width)
    }

    #[inline]
    pub fn successors(&self, control: u32, counter: u32) -> impl Iterator<Item = (u32, u32)> {
        let edges = self.machine.row(control, counter > 0).1;
        edges.iter().map(move |edge| (edge.target, counter.saturating_add_signed(edge.change)))
    }

    /// Indices, at most one counter value higher.
    #[inline]
    pub fn predecessors(&self, index: u32) -> impl Iterator<Item = u32> {
        let (control, counter) = self.point(index);
        self.arrivals[control as usize].iter().filter_map(move |arrival| {
            let before = counter.checked_add_signed(-arrival.change)?;
            ((before > 0) == arrival.positive).then_some(before * self.width + arrival.source)
        })
    }

    /// The number of points under a counter value, if a table with `bytes` for each can be had.
    pub fn table_size(&self, height: u64, bytes: u64, subject: &str, budget: &Budget) -> Result<usize, Stop> {
        let points = height.saturating_mul(self.width.into());
        if points > MAX_POINTS {
            let most = MAX_POINTS / u64::from(self.width);
            return Err(Stop::Size(format!(
                "the period of {subject} is too long to be found within {most} counter values"
            )));
        }
        budget.reserve(points * bytes)?;
        Ok(points as usize)
    }
}

/// Numbers signatures from 0, in order of first use.
pub struct Signer<'a> {
    signatures: Signatures<'a>,
    pub numbers: Tuples<u32>,
}

impl<'a> Signer<'a> {
    pub fn new(ppda: &'a Ppda) -> Self {
        Signer { signatures: Signatures::new(ppda), numbers: Tuples::default() }
    }

    /// `classes` holds the class of each successor.
    #[inline]
    pub fn sign(
        &mut self,
        system: &System,
        control: u32,
        positive: bool,
        classes: &[u32],
        budget: &Budget,
    ) -> Result<u32, Stop> {
        budget.tick()?;
        let row = system.machine.row(control, positive).0;
        Ok(if row.open {
            // No action has this number.
            self.numbers.intern(&[u32::MAX, control, classes.first().copied().unwrap_or(u32::MAX)])
        } else {
            self.numbers.intern(self.signatures.of(row.head, classes.iter().copied(), budget)?)
        })
    }
}
