//! The paper's forcing relation F in full: the least fixed point, round by round, as antichains.
//!
//! With a clock, each threat also says how soon each of its endings comes. The least time in which
//! Attacker wins is then the least n with left ≁ₙ right.

use num_bigint::BigUint;

use super::antichain::{Antichain, Endings, Steps, Threat, WIN, implies, union};
use super::coupling::{Edge, Round, couple};
use super::together::Together;
use crate::budget::{Budget, Stop};
use crate::evidence::visibly::{Alignment, Segment};
use crate::model::{Branch, Fragment, OrderedSet, Pair, Ppda, Rule, State};

/// The steps that the threats for two distributions are worth. With k targets on each side there
/// can be about 4ᵏ minimal ones.
const PATIENCE: u64 = 30_000;

pub struct Forcing<'a> {
    ppda: &'a Ppda,
    start: [State; 2],
    alignment: Alignment,
    together: Together,
    /// The time that a step takes: 1 with a clock, and 0 without.
    step: Steps,
    /// The ending n + 1 is a return into the n-th pair.
    returns: OrderedSet<[State; 2]>,
    /// For each pair of heads.
    threats: Vec<Antichain>,
    /// The pairs that the next round may change.
    pending: OrderedSet<usize>,
    rounds: u32,
    exhaustive: bool,
}

impl<'a> Forcing<'a> {
    /// F = ∅ on the pairs that are reachable together. The fragment must be visibly.
    pub fn new(ppda: &'a Ppda, pair: &Pair, fragment: &Fragment, clock: bool, budget: &Budget) -> Result<Self, Stop> {
        let (start, alignment) = ([pair.left.state, pair.right.state], Alignment::of(pair, budget)?);
        let together = Together::of(ppda, start, &alignment, fragment, budget)?;
        let count = together.pairs.len();
        let (threats, pending) = (vec![Antichain::default(); count], (0..count).collect());
        let returns = OrderedSet::default();
        Ok(Forcing {
            ppda,
            start,
            alignment,
            together,
            step: clock.into(),
            returns,
            threats,
            pending,
            rounds: 0,
            exhaustive: true,
        })
    }

    /// Iterates to the fixed point. A stop leaves F as it was after a whole round.
    pub fn solve(&mut self, budget: &Budget) -> Result<(), Stop> {
        while !self.pending.is_empty() {
            let mut grown = Vec::new();
            for place in 0..self.pending.len() {
                let pair = self.pending[place];
                let (found, mut threats) = (self.attack(pair, budget)?, self.threats[pair].clone());
                if threats.or(found, self.rounds + 1, budget)? {
                    budget.spend(self.together.pairs[pair].callers.len())?;
                    grown.push((pair, threats));
                }
            }
            self.rounds += u32::from(!grown.is_empty());
            self.pending.clear();
            for (pair, threats) in grown {
                self.threats[pair] = threats;
                self.pending.extend(self.together.pairs[pair].callers.iter().map(|caller| caller.0));
            }
        }
        Ok(())
    }

    /// The number of rounds that added to F.
    pub fn rounds(&self) -> u32 {
        self.rounds
    }

    /// Whether no step had more threats than were looked for. All that are listed hold anyway.
    pub fn is_exhaustive(&self) -> bool {
        self.exhaustive
    }

    /// Each pair of heads with its minimal threats, the nearest first.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = ([State; 2], Segment, &[Threat])> {
        self.together
            .pairs
            .keys()
            .zip(&self.threats)
            .map(|(&(states, segment), threats)| (states, segment, &*threats.0))
    }

    /// Whether these are the threats of a pair that Attacker wins with his first move.
    pub fn is_plain(&self, threats: &[Threat]) -> bool {
        matches!(threats, [Threat { round: 1, endings }] if endings.iter().all(|ending| ending.0 == WIN))
    }

    pub fn returns_of(&self, threat: &Threat) -> Vec<[State; 2]> {
        let mut returns: Vec<_> = threat.endings.iter().filter_map(|ending| self.states(ending.0)).collect();
        returns.sort_unstable();
        returns
    }

    /// After an exhaustive [`Forcing::solve`]: how soon Attacker wins the query, or `None` if he does not.
    pub fn depth(&self, budget: &Budget) -> Result<Option<Steps>, Stop> {
        // Below the runs, and then on top of each, all of his threats end in a win.
        let wins_below = Antichain::of(vec![(WIN, self.step)]);
        let mut wins: Option<(usize, Vec<Antichain>)> = None;
        let places: Vec<OrderedSet<[State; 2]>> = self
            .together
            .on_runs
            .iter()
            .map(|pairs| pairs.iter().map(|&pair| self.together.key(pair).0).collect())
            .collect();
        fn pick<'b>(among: &OrderedSet<[State; 2]>, all: &'b [Antichain], states: [State; 2]) -> Option<&'b Antichain> {
            all.get(among.get_index_of(&states)?)
        }
        let wins_from = |wins: &Option<(usize, Vec<Antichain>)>, states| match wins {
            Some((run, wins)) => pick(&places[*run], wins, states).cloned(),
            None => (!self.alignment.agree_below(self.ppda, states)).then(|| wins_below.clone()),
        };
        for (run, (.., count)) in self.alignment.runs.iter().enumerate().rev() {
            let mut power: Vec<Antichain> =
                self.together.on_runs[run].iter().map(|&pair| self.threats[pair].clone()).collect();
            for bit in 0..BigUint::bits(count) {
                if bit > 0 {
                    let half = |ending| pick(&places[run], &power, self.states(ending)?);
                    power = then_all(&power, &half, budget)?;
                }
                if count.bit(bit) {
                    budget.spend(2 * self.returns.len())?;
                    let below: Vec<_> = self.returns.iter().map(|&states| wins_from(&wins, states)).collect();
                    wins = Some((run, then_all(&power, &|ending| below[ending as usize - 1].as_ref(), budget)?));
                }
            }
        }
        let threats = wins_from(&wins, self.start).unwrap_or_default().0;
        Ok(threats.iter().map(|threat| threat.endings.first().map_or(0, |win| win.1)).min())
    }

    fn states(&self, ending: u32) -> Option<[State; 2]> {
        self.returns.get_index(ending.checked_sub(1)? as usize).copied()
    }

    fn known(&self, states: [State; 2], segment: Segment) -> Option<&Antichain> {
        Some(&self.threats[self.together.pairs.get_index_of(&(states, segment))?])
    }

    /// The right-hand side of the paper's equation, at one pair.
    fn attack(&mut self, pair: usize, budget: &Budget) -> Result<Antichain, Stop> {
        let ([p, q], segment) = self.together.key(pair);
        let (left, right) = (self.ppda.rules_of(p, segment.left), self.ppda.rules_of(q, segment.right));
        budget.spend(4 + 2 * (left.len() + right.len()))?;
        let unanswered = Antichain::of(vec![(WIN, self.step)]);
        let mut by_right = vec![unanswered.clone(); right.len()];
        let mut threats = Antichain::default();
        for d in left {
            let mut by_left = unanswered.clone();
            budget.spend(right.len())?;
            for (e, by_right) in right.clone().zip(&mut by_right).filter(|(e, _)| e.action == d.action) {
                let mismatch = self.mismatch(d, e, budget)?;
                by_left = by_left.and(&mismatch, self.step, budget)?;
                *by_right = by_right.and(&mismatch, self.step, budget)?;
            }
            threats.or(by_left, 0, budget)?;
        }
        for by_right in by_right {
            threats.or(by_right, 0, budget)?;
        }
        Ok(threats)
    }

    fn successors(&mut self, left: Branch, right: Branch, budget: &Budget) -> Result<Antichain, Stop> {
        let states = [left.state, right.state];
        budget.spend(3)?;
        let (Some(&x), Some(&y)) = (left.push.first(), right.push.first()) else {
            return Ok(Antichain::of(vec![(self.returns.insert_full(states).0 as u32 + 1, 0)]));
        };
        let Some(top) = self.known(states, Segment::single(x, y)) else { return Ok(Antichain::default()) };
        match (left.push.get(1), right.push.get(1)) {
            (Some(&x), Some(&y)) => top.then(&|ending| self.known(self.states(ending)?, Segment::single(x, y)), budget),
            _ => budget.spend(top.0.len()).map(|()| top.clone()),
        }
    }

    /// Attacker's threats once `d` is answered by `e`.
    ///
    /// He starts with every ending allowed. Each time he wins, any other minimal threat must do
    /// without one of the endings that he used, or reach it sooner, so each of these is tried.
    fn mismatch(&mut self, d: Rule, e: Rule, budget: &Budget) -> Result<Antichain, Stop> {
        let (left, right): (Vec<_>, Vec<_>) = (d.branches().collect(), e.branches().collect());
        let mut edges = Vec::new();
        for &from in &left {
            for &to in &right {
                edges.push(self.successors(from, to, budget)?);
            }
        }
        let mut threats = Antichain::default();
        if left.len() == 1 || right.len() == 1 {
            return edges.into_iter().try_for_each(|edge| threats.or(edge, 0, budget).map(drop)).map(|()| threats);
        }
        let mut everything = Endings::new();
        for threat in edges.iter().flat_map(|edge| &edge.0) {
            budget.spend(1 + everything.len() / 4)?;
            everything = union(&everything, &threat.endings, 0);
        }
        let mut tried = OrderedSet::from_iter([everything]);
        let (mut done, began) = (0, budget.spent());
        while let Some(allowed) = tried.get_index(done).cloned() {
            done += 1;
            if done > 1 && budget.spent() - began > PATIENCE {
                self.exhaustive = false;
                break;
            }
            let within = |among: &Antichain| among.0.iter().position(|threat| implies(&threat.endings, &allowed));
            let edge = |(i, j): Edge| &edges[i * right.len() + j];
            let mut safe =
                |at| budget.spend(edge(at).0.len() * (1 + allowed.len() / 32)).map(|()| within(edge(at)).is_none());
            let Round::Won(cut) = couple(&left, &right, &mut safe, budget)? else { continue };
            let mut used = Endings::new();
            for threat in cut.into_iter().filter_map(|at| edge(at).0.get(within(edge(at))?)) {
                budget.spend(1 + used.len() / 4)?;
                used = union(&used, &threat.endings, 0);
            }
            // Without a clock every threat has the win at step 0, so there is no doing without it.
            for &(ending, steps) in used.iter().filter(|ending| ending.0 != WIN || self.step > 0) {
                budget.spend(3 + allowed.len() / 2)?;
                let sooner = |&(other, limit): &(u32, Steps)| {
                    Some((other, if other == ending { steps.checked_sub(1)? } else { limit }))
                };
                tried.insert(allowed.iter().filter_map(sooner).collect());
            }
            threats.insert(Threat { endings: used, round: 0 }, budget)?;
        }
        Ok(threats)
    }
}

fn then_all<'a>(
    all: &[Antichain],
    next: &dyn Fn(u32) -> Option<&'a Antichain>,
    budget: &Budget,
) -> Result<Vec<Antichain>, Stop> {
    budget.spend(1 + all.len())?;
    all.iter().map(|threats| threats.then(next, budget)).collect()
}
