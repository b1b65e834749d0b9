//! The best subsets and elements, given the outlook of every pair of targets.
//!
//! No subsets are enumerated. Against a subset T, Defender does best with all targets that have a
//! good enough partner in T. Attacker does best with a class of some ~ₖ, which is either a single
//! target or the targets that are good enough partners of one on the other side.

use super::Outlook;
use crate::budget::{Budget, Stop};
use crate::model::{OrderedSet, Weight};
use crate::sorting;

/// Rows are targets on Attacker's side, and columns on Defender's. There is at least one of each.
pub struct Table {
    pub cells: Vec<Vec<Outlook>>,
}

impl Table {
    pub fn transposed(&self) -> Table {
        let column = |column: usize| self.cells.iter().map(|row| row[column].clone()).collect();
        Table { cells: (0..self.cells[0].len()).map(column).collect() }
    }

    /// Defender's best column against a row.
    pub fn answer_element(&self, row: usize) -> (usize, &Outlook) {
        let cells = &self.cells[row];
        (1..cells.len())
            .fold((0, &cells[0]), |best, column| if cells[column] > *best.1 { (column, &cells[column]) } else { best })
    }

    /// Attacker's best row.
    pub fn attack_element(&self) -> (usize, &Outlook) {
        let outlook = |row| (row, self.answer_element(row).1);
        (1..self.cells.len()).map(outlook).fold(outlook(0), |best, next| if next.1 < best.1 { next } else { best })
    }

    /// Defender's best columns of mass at least `least`, against some rows.
    pub fn answer_subset(&self, rows: &[usize], least: &Weight, weights: &[&Weight]) -> (Vec<usize>, &Outlook) {
        let first = &self.cells[rows[0]];
        let partner = |column: usize| rows.iter().map(|&row| &self.cells[row][column]).fold(&first[column], Ord::max);
        let partners: Vec<&Outlook> = (0..weights.len()).map(partner).collect();
        let mut order: Vec<usize> = (0..weights.len()).collect();
        sorting::by_key(&mut order, |&column| std::cmp::Reverse(partners[column]));
        let (mut mass, mut outlook) = (Weight::ZERO, partners[order[0]]);
        for column in order {
            if mass >= *least {
                break;
            }
            mass += weights[column];
            outlook = partners[column];
        }
        // Each row needs a partner too, since Attacker may pick the element on either side.
        let outlook = rows.iter().map(|&row| self.answer_element(row).1).fold(outlook, Ord::min);
        ((0..weights.len()).filter(|&column| partners[column] >= outlook).collect(), outlook)
    }

    /// Attacker's best rows, to be played with their whole mass.
    pub fn attack_subset(
        &self,
        own: &[&Weight],
        other: &[&Weight],
        budget: &Budget,
    ) -> Result<(Vec<usize>, Outlook), Stop> {
        let mut subsets = OrderedSet::default();
        for column in 0..other.len() {
            let mut levels: Vec<&Outlook> = self.cells.iter().map(|row| &row[column]).collect();
            sorting::by(&mut levels, Ord::cmp);
            levels.dedup();
            budget.spend(own.len() * levels.len())?;
            for level in levels.into_iter().rev() {
                subsets.insert((0..own.len()).filter(|&row| self.cells[row][column] >= *level).collect::<Vec<_>>());
            }
        }
        subsets.extend((0..own.len()).map(|row| vec![row]));
        let sums: usize = own.iter().chain(other).map(|weight| weight.cost()).sum();
        let mut best = (Vec::new(), None);
        for rows in subsets {
            budget.spend(sums + rows.len() * other.len() / 2)?;
            let mass = rows.iter().map(|&row| own[row]).sum();
            let outlook = self.answer_subset(&rows, &mass, other).1;
            if best.1.is_none_or(|best| outlook < best) {
                best = (rows, Some(outlook));
            }
        }
        Ok((best.0, best.1.unwrap_or(&self.cells[0][0]).clone()))
    }
}
