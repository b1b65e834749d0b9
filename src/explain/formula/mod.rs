//! Finds a distinguishing formula of the least depth.
//!
//! Two terms that first differ at ~ₙ have a move d on one side that no move e of the other matches
//! up to ~ₙ₋₁. For each such e, some class is heavier under d. Formulas that tell this class from
//! the other targets of e are joined until their mass under d and e differs, which gives one demand
//! of the modality. Conjuncts and demands that the rest make needless are dropped, and a formula
//! that is already there is tried before a new one is built.

mod contest;
mod pool;

use contest::{Contest, Spread};
use pool::Pool;

use crate::budget::{Budget, Stop};
use crate::engines::approximants::Approximants;
use crate::evidence::formula::{Formula, Node};
use crate::model::{Pair, Term, Weight};
use crate::sorting;

/// A formula that holds on the left and not on the right. `depth` is the least n with left ≁ₙ right.
pub fn distinguish(approximants: &mut Approximants, pair: &Pair, depth: u32, budget: &Budget) -> Result<Formula, Stop> {
    let yes = approximants.term(&pair.left, depth, budget)?;
    let no = approximants.term(&pair.right, depth, budget)?;
    // This also makes all the comparisons between their successors cheap.
    if approximants.depth(yes, no, depth, budget)? != Some(depth) {
        return Err(contest::wrong_depth());
    }
    let mut pool = Pool::new(approximants, budget);
    let mut task = Task::new(&mut pool, Split { yes, no, depth })?;
    let mut waiting = Vec::new();
    loop {
        match task.advance(&mut pool)? {
            Progress::Needs(split) => waiting.push(std::mem::replace(&mut task, Task::new(&mut pool, split)?)),
            Progress::Built(node) => {
                pool.record(task.split, node);
                let Some(next) = waiting.pop() else { return pool.extract(node) };
                task = next;
            }
        }
    }
}

/// Two terms that first differ at `depth`. Wanted is a formula that holds on the first only.
#[derive(Clone, Copy)]
struct Split {
    yes: Term,
    no: Term,
    depth: u32,
}

enum Progress {
    Built(u32),
    Needs(Split),
}

/// A formula under construction. It is put aside whenever it needs a shallower one.
struct Task {
    split: Split,
    contest: Contest,
    demands: Vec<(Weight, u32)>,
    /// The answers before this one fail a demand.
    refuted: usize,
    /// Against the answer in hand: the conjuncts so far, and the splits that may give more, last first.
    conjuncts: Vec<u32>,
    candidates: Vec<Split>,
}

impl Task {
    fn new(pool: &mut Pool, split: Split) -> Result<Task, Stop> {
        let contest = Contest::find(pool.approximants, split, pool.budget)?;
        Ok(Task { split, contest, demands: Vec::new(), refuted: 0, conjuncts: Vec::new(), candidates: Vec::new() })
    }

    fn advance(&mut self, pool: &mut Pool) -> Result<Progress, Stop> {
        let Contest { action, on_yes, challenge, answers } = &self.contest;
        while let Some(answer) = answers.get(self.refuted) {
            if self.candidates.is_empty() {
                if fails(pool, answer, &self.demands)? {
                    self.refuted += 1;
                    continue;
                }
                self.candidates = contest::splits(pool.approximants, challenge, answer, self.split.depth, pool.budget)?;
            }
            while pool.mass(challenge, &self.conjuncts)? == pool.mass(answer, &self.conjuncts)? {
                let split = *self.candidates.last().ok_or_else(contest::wrong_depth)?;
                if pool.all_hold(&self.conjuncts, split.no)? {
                    let Some(conjunct) = pool.find(split)? else { return Ok(Progress::Needs(split)) };
                    self.conjuncts.push(conjunct);
                }
                self.candidates.pop();
            }
            self.candidates.clear();
            let mut conjuncts = std::mem::take(&mut self.conjuncts);
            prune(&mut conjuncts, |rest| Ok(pool.mass(challenge, rest)? != pool.mass(answer, rest)?))?;
            let (own, other) = (pool.mass(challenge, &conjuncts)?, pool.mass(answer, &conjuncts)?);
            let operand = pool.and(conjuncts);
            self.demands.push(if own > other {
                (own, operand)
            } else {
                (Weight::ONE.saturating_sub(&own), pool.not(operand))
            });
            self.refuted += 1;
        }
        let mut demands = std::mem::take(&mut self.demands);
        prune(&mut demands, |rest| answers.iter().try_fold(true, |all, answer| Ok(all && fails(pool, answer, rest)?)))?;
        sorting::by_key(&mut demands, |demand| demand.1);
        let diamond = pool.add(Node::Diamond(*action, demands));
        Ok(Progress::Built(if *on_yes { diamond } else { pool.not(diamond) }))
    }
}

fn fails(pool: &mut Pool, answer: &Spread, demands: &[(Weight, u32)]) -> Result<bool, Stop> {
    for (least, operand) in demands {
        if pool.mass(answer, &[*operand])? < *least {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Drops items for as long as the rest is `enough`. The empty list never is.
fn prune<T>(items: &mut Vec<T>, mut enough: impl FnMut(&[T]) -> Result<bool, Stop>) -> Result<(), Stop> {
    let mut place = 0;
    while items.len() > 1 && place < items.len() {
        let item = items.remove(place);
        if enough(items)? {
            place = 0;
        } else {
            items.insert(place, item);
            place += 1;
        }
    }
    Ok(())
}
