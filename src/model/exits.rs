//! The states that each head can pop into, and how soon.
//!
//! This is Knuth's form of Dijkstra's search. An item says that a branch has popped a prefix of
//! what it pushed and stands in some state. Items come off the queue cheapest first, so the first
//! to finish for a head and a state has the least distance.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::{HeadId, Ppda, State, Symbol};
use crate::budget::{Budget, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exit {
    pub state: State,
    /// The least number of steps, or `u64::MAX` for that many and more.
    pub distance: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Exits {
    /// Empty when nothing pops.
    by_head: Vec<Vec<Exit>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    distance: u64,
    branch: u32,
    popped: u32,
    state: State,
}

impl Item {
    fn through(self, exit: Exit) -> Reverse<Item> {
        let distance = self.distance.saturating_add(exit.distance);
        Reverse(Item { distance, popped: self.popped + 1, state: exit.state, ..self })
    }
}

impl Exits {
    pub(super) fn of(ppda: &Ppda, budget: &Budget) -> Result<Exits, Stop> {
        if !ppda.pops() {
            return Ok(Exits::default());
        }
        let mut branches: Vec<(HeadId, &[Symbol])> = Vec::new();
        let mut queue = BinaryHeap::new();
        for head in (0..ppda.heads().len() as u32).map(HeadId) {
            for branch in ppda.branches_at(head) {
                budget.tick()?;
                queue.push(Reverse(Item {
                    distance: 1,
                    branch: branches.len() as u32,
                    popped: 0,
                    state: branch.state,
                }));
                branches.push((head, branch.push));
            }
        }
        let mut by_head: Vec<Vec<Exit>> = vec![Vec::new(); ppda.heads().len()];
        let mut waiting: Vec<Vec<Item>> = vec![Vec::new(); ppda.heads().len()];
        let (mut seen, mut finished) = (FxHashSet::default(), FxHashSet::default());
        while let Some(Reverse(item)) = queue.pop() {
            let (head, push) = branches[item.branch as usize];
            let before = queue.len();
            match push.get(item.popped as usize) {
                None if finished.insert((head, item.state)) => {
                    let exit = Exit { state: item.state, distance: item.distance };
                    by_head[head.index()].push(exit);
                    queue.extend(waiting[head.index()].iter().map(|waiter| waiter.through(exit)));
                }
                Some(&symbol) if item.popped == 0 || seen.insert((item.branch, item.popped, item.state)) => {
                    if let Some(next) = ppda.head_id(item.state, symbol) {
                        waiting[next.index()].push(item);
                        queue.extend(by_head[next.index()].iter().map(|&exit| item.through(exit)));
                    }
                }
                _ => {}
            }
            budget.spend(2 + queue.len() - before)?;
        }
        by_head.iter_mut().for_each(|exits| exits.sort_unstable());
        Ok(Exits { by_head })
    }

    /// Sorted by state.
    #[inline]
    pub fn of_head(&self, head: HeadId) -> &[Exit] {
        self.by_head.get(head.index()).map_or(&[], Vec::as_slice)
    }

    /// The states, sorted, in which `symbol` can be popped from one of `states`.
    pub fn through(&self, ppda: &Ppda, states: &[State], symbol: Symbol) -> Vec<State> {
        let heads = states.iter().filter_map(|&state| ppda.head_id(state, symbol));
        let mut next: Vec<State> = heads.flat_map(|head| self.of_head(head)).map(|exit| exit.state).collect();
        next.sort_unstable();
        next.dedup();
        next
    }
}
