//! The pairs of heads that the two sides of a query can reach together, by the same actions.

use num_traits::ToPrimitive;

use crate::budget::{Budget, Stop};
use crate::evidence::visibly::{Alignment, Segment};
use crate::model::{Fragment, OrderedMap, OrderedSet, Ppda, State};

/// How many symbols of a run are followed one by one. Further down, all that it leads to counts.
const EXACT_HEIGHT: usize = 64;

#[derive(Default)]
pub struct Links {
    /// The pairs of states into which the two can return together.
    exits: OrderedSet<[State; 2]>,
    /// The pairs that get here in their own frame, or by a call that leaves this segment below.
    pub callers: OrderedSet<(usize, Option<Segment>)>,
}

pub struct Together {
    /// Nearer pairs come first.
    pub pairs: OrderedMap<([State; 2], Segment), Links>,
    /// For each run of the alignment, the pairs that can stand on it.
    pub on_runs: Vec<Vec<usize>>,
    explored: usize,
    /// A pair, with a pair of states that it returns into.
    news: Vec<(usize, [State; 2])>,
}

impl Together {
    pub fn of(
        ppda: &Ppda,
        start: [State; 2],
        alignment: &Alignment,
        fragment: &Fragment,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut together =
            Together { pairs: OrderedMap::default(), on_runs: Vec::new(), explored: 0, news: Vec::new() };
        let mut layer = OrderedSet::from_iter([start]);
        for &(left, right, ref count) in &alignment.runs {
            let mut on_run = OrderedSet::default();
            let mut pop = |states: [State; 2], into: &mut OrderedSet<[State; 2]>| {
                // What lies outside the fragment came from an estimate, and may not be visibly.
                let inside = |state, symbol| ppda.head_id(state, symbol).is_none_or(|head| fragment.contains(head));
                if inside(states[0], left) && inside(states[1], right) {
                    let pair = together.pair(states, Segment::single(left, right));
                    together.close(ppda, budget)?;
                    on_run.insert(pair);
                    budget.spend(2 + together.pairs[pair].exits.len())?;
                    into.extend(&together.pairs[pair].exits);
                }
                Ok(())
            };
            let count = count.to_usize().unwrap_or(usize::MAX);
            for _ in 0..count.min(EXACT_HEIGHT) {
                for states in std::mem::take(&mut layer) {
                    pop(states, &mut layer)?;
                }
            }
            let mut done = 0;
            while let Some(&states) = layer.get_index(done).filter(|_| count > EXACT_HEIGHT) {
                pop(states, &mut layer)?;
                done += 1;
            }
            together.on_runs.push(on_run.into_iter().collect());
        }
        Ok(together)
    }

    pub fn key(&self, pair: usize) -> ([State; 2], Segment) {
        *self.pairs.get_index(pair).expect("pairs are never removed").0
    }

    fn pair(&mut self, states: [State; 2], segment: Segment) -> usize {
        let entry = self.pairs.entry((states, segment));
        let place = entry.index();
        entry.or_default();
        place
    }

    fn link(
        &mut self,
        caller: usize,
        states: [State; 2],
        top: Segment,
        below: Option<Segment>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let callee = self.pair(states, top);
        if self.pairs[callee].callers.insert((caller, below)) {
            for place in 0..self.pairs[callee].exits.len() {
                self.resume(caller, self.pairs[callee].exits[place], below, budget)?;
            }
        }
        budget.spend(3)
    }

    /// Goes on in `caller` after a return into `states`. It recurses once at most.
    fn resume(
        &mut self,
        caller: usize,
        states: [State; 2],
        below: Option<Segment>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        match below {
            Some(segment) => return self.link(caller, states, segment, None, budget),
            None if self.pairs[caller].exits.insert(states) => self.news.push((caller, states)),
            None => {}
        }
        budget.tick()
    }

    fn close(&mut self, ppda: &Ppda, budget: &Budget) -> Result<(), Stop> {
        loop {
            if self.explored < self.pairs.len() {
                self.explored += 1;
                self.explore(self.explored - 1, ppda, budget)?;
            } else if let Some((callee, states)) = self.news.pop() {
                for place in 0..self.pairs[callee].callers.len() {
                    let (caller, below) = self.pairs[callee].callers[place];
                    self.resume(caller, states, below, budget)?;
                }
            } else {
                return Ok(());
            }
        }
    }

    fn explore(&mut self, pair: usize, ppda: &Ppda, budget: &Budget) -> Result<(), Stop> {
        let ([p, q], segment) = self.key(pair);
        for d in ppda.rules_of(p, segment.left) {
            budget.spend(1 + ppda.rules_of(q, segment.right).len())?;
            for e in ppda.rules_of(q, segment.right).filter(|e| e.action == d.action) {
                for (left, right) in d.branches().flat_map(|left| e.branches().map(move |right| (left, right))) {
                    let states = [left.state, right.state];
                    match (left.push, right.push) {
                        ([], []) => self.resume(pair, states, None, budget)?,
                        (&[x], &[y]) => self.link(pair, states, Segment::single(x, y), None, budget)?,
                        (&[x, x2], &[y, y2]) => {
                            self.link(pair, states, Segment::single(x, y), Some(Segment::single(x2, y2)), budget)?;
                        }
                        _ => return Err(super::not_visibly()),
                    }
                }
            }
        }
        Ok(())
    }
}
