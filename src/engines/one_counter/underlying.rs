//! The underlying finite system F, the approximant ~ₖ, and INC.
//!
//! F and the points are refined together. A point with counter m agrees with its control in F for
//! m steps, so round j needs only the counters below j. k is the first round that splits nothing
//! in F, which is usually far less than the number of states.

use super::system::{Signer, System};
use crate::budget::{Budget, Stop};

pub struct Underlying {
    width: usize,
    /// The rounds so far, and k in the end.
    pub k: u32,
    /// The classes of the points with a counter below k, then those of F's states.
    classes: Vec<u32>,
    /// F's classes are the numbers below this.
    pub finite_classes: u32,
    stable: bool,
}

impl Underlying {
    pub fn new(system: &System) -> Self {
        let width = system.width as usize;
        Underlying { width, k: 0, classes: vec![0; width], finite_classes: 1, stable: false }
    }

    /// The class under ~ₖ. From counter k on it is the class of the control in F.
    #[inline]
    pub fn class(&self, control: u32, counter: u32) -> u32 {
        self.classes[counter.min(self.k) as usize * self.width + control as usize]
    }

    pub fn finite_class(&self, control: u32) -> u32 {
        self.class(control, self.k)
    }

    /// Whether the point is in INC.
    pub fn is_incompatible(&self, control: u32, counter: u32) -> bool {
        self.class(control, counter) >= self.finite_classes
    }

    pub fn finish(&mut self, system: &System, signer: &mut Signer, budget: &Budget) -> Result<(), Stop> {
        let mut successors = Vec::new();
        while !self.stable {
            let k = self.k + 1;
            let mut classes = vec![0; system.table_size(u64::from(k) + 1, 4, "the underlying finite system", budget)?];
            let mut finite_classes = 0;
            signer.numbers.clear();
            for (counter, row) in classes.chunks_mut(self.width).enumerate().rev() {
                let counter = counter as u32;
                for (control, class) in (0..).zip(row) {
                    successors.clear();
                    successors
                        .extend(system.successors(control, counter).map(|(next, counter)| self.class(next, counter)));
                    *class = signer.sign(system, control, counter > 0, &successors, budget)?;
                }
                if counter == k {
                    finite_classes = signer.numbers.len() as u32;
                }
            }
            *self = Underlying {
                width: self.width,
                k,
                classes,
                finite_classes,
                stable: finite_classes == self.finite_classes,
            };
        }
        Ok(())
    }
}
