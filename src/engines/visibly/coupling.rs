//! The local step of the game, decided by comparing masses.
//!
//! In the reduction Attacker picks a set T of targets of d, Defender a set of targets of e with at
//! least its mass, and then a pair from the two is played. By Hall's theorem Defender survives
//! exactly when the mass of d can be moved onto that of e along pairs that she does not lose. This
//! is a maximum flow, found here along shortest augmenting paths. No subset is ever listed.

use crate::budget::{Budget, Stop};
use crate::model::{Branch, Weight};

/// Places in the left and the right distribution.
pub type Edge = (usize, usize);

pub enum Round {
    /// The pairs that carry mass.
    Defended(Vec<Edge>),
    /// Lost pairs that alone leave Defender no answer.
    Won(Vec<Edge>),
}

/// Asks `safe` about as few pairs as it can, each at most once, and equal places first.
pub fn couple(
    left: &[Branch],
    right: &[Branch],
    safe: &mut dyn FnMut(Edge) -> Result<bool, Stop>,
    budget: &Budget,
) -> Result<Round, Stop> {
    if left.len() == 1 || right.len() == 1 {
        let all: Vec<Edge> = (0..left.len()).flat_map(|i| (0..right.len()).map(move |j| (i, j))).collect();
        for &edge in &all {
            budget.spend(2)?;
            if !safe(edge)? {
                return Ok(Round::Won(vec![edge]));
            }
        }
        return Ok(Round::Defended(all));
    }
    let cells = left.len() as u64 * right.len() as u64;
    if cells > 1 << 30 {
        return Err(Stop::Size("two distributions have more than 2³⁰ pairs of targets".into()));
    }
    budget.reserve(cells)?;
    budget.spend(8 + (cells / 256) as usize)?;
    let mut flow = Flow {
        safe,
        asked: vec![None; cells as usize],
        room: right.iter().map(|branch| branch.weight.clone()).collect(),
        carried: vec![Vec::new(); right.len()],
        budget,
    };
    for (source, branch) in left.iter().enumerate() {
        let mut supply = branch.weight.clone();
        while !supply.is_zero() {
            match flow.path(source, left.len())? {
                Ok(path) => flow.augment(&path, &mut supply)?,
                Err(cut) => return Ok(Round::Won(cut)),
            }
        }
    }
    let edges = flow.carried.iter().enumerate().flat_map(|(j, sources)| sources.iter().map(move |&(i, _)| (i, j)));
    Ok(Round::Defended(edges.collect()))
}

struct Flow<'a, 'b> {
    safe: &'a mut dyn FnMut(Edge) -> Result<bool, Stop>,
    asked: Vec<Option<bool>>,
    /// The mass that each right target still takes.
    room: Vec<Weight>,
    /// For each right target, the positive masses that it has from left ones.
    carried: Vec<Vec<(usize, Weight)>>,
    budget: &'a Budget<'b>,
}

impl Flow<'_, '_> {
    fn is_safe(&mut self, (i, j): Edge) -> Result<bool, Stop> {
        let cell = i * self.room.len() + j;
        if self.asked[cell].is_none() {
            self.budget.tick()?;
            self.asked[cell] = Some((self.safe)((i, j))?);
        }
        Ok(self.asked[cell] == Some(true))
    }

    /// The edges that gain mass on a way from `source` to a target with room, last first. If there
    /// is none, the lost pairs that shut in the left targets reached.
    fn path(&mut self, source: usize, sources: usize) -> Result<Result<Vec<Edge>, Vec<Edge>>, Stop> {
        let width = self.room.len();
        // Each left target reached, with the place in this list and the right target it came from.
        let mut reached = vec![(source, 0, 0)];
        let (mut left_seen, mut right_seen) = (vec![false; sources], vec![false; width]);
        left_seen[source] = true;
        let mut place = 0;
        while let Some(&(i, ..)) = reached.get(place) {
            self.budget.spend(2 + width / 8)?;
            for j in (i..i + width).map(|j| j % width) {
                if !self.room[j].is_zero() && self.is_safe((i, j))? {
                    let mut path = vec![(i, j)];
                    while place > 0 {
                        let (_, before, through) = reached[place];
                        path.push((reached[before].0, through));
                        place = before;
                    }
                    return Ok(Ok(path));
                }
            }
            for (j, seen) in right_seen.iter_mut().enumerate() {
                if !*seen && self.is_safe((i, j))? {
                    *seen = true;
                    for &(other, _) in &self.carried[j] {
                        if !std::mem::replace(&mut left_seen[other], true) {
                            reached.push((other, place, j));
                        }
                    }
                }
            }
            place += 1;
        }
        let shut_out = |i| (0..width).filter(|&j| !right_seen[j]).map(move |j| (i, j));
        Ok(Err(reached.iter().flat_map(|&(i, ..)| shut_out(i)).collect()))
    }

    /// Sends as much of `supply` along `path` as it bears.
    fn augment(&mut self, path: &[Edge], supply: &mut Weight) -> Result<(), Stop> {
        let end = path[0].1;
        // The source of each edge but the earliest gives up mass at the target of the one before.
        let undone = || path.windows(2).map(|pair| (pair[0].0, pair[1].1));
        let mut amount = (&*supply).min(&self.room[end]).clone();
        for edge in undone() {
            amount = amount.min(self.mass(edge).clone());
        }
        self.budget.spend(2 * path.len() * amount.cost().max(supply.cost()).max(self.room[end].cost()))?;
        *supply = supply.saturating_sub(&amount);
        self.room[end] = self.room[end].saturating_sub(&amount);
        for &edge in path {
            *self.mass(edge) += &amount;
        }
        for edge in undone() {
            let mass = self.mass(edge);
            *mass = mass.saturating_sub(&amount);
            self.carried[edge.1].retain(|(_, mass)| !mass.is_zero());
        }
        Ok(())
    }

    fn mass(&mut self, (i, j): Edge) -> &mut Weight {
        let sources = &mut self.carried[j];
        let place = sources.iter().position(|&(source, _)| source == i).unwrap_or_else(|| {
            sources.push((i, Weight::ZERO));
            sources.len() - 1
        });
        &mut sources[place].1
    }
}
