//! Supports claims, breadth first from a query, until nothing under it is open or false.
//!
//! When a goal proves false, only the claims that rested on it look deeper. Each time the work has
//! multiplied, all guesses are dropped and the search starts over at a higher level.

use std::collections::VecDeque;

use super::claims::{ClaimId, Claims, Role, Status, Support};
use super::lemmas::Lemmas;
use super::oracle::Oracle;
use super::rewriting::Definitions;
use super::tactics::Tactics;
use crate::budget::{Budget, Stop};
use crate::engines::approximants::MAX_LEVEL;
use crate::model::{HeadId, Ppda};

const FIRST_LEVEL: u32 = 3;
/// The work at which the level first rises is a multiple of this.
const FIRST_WORK: u64 = 10_000;
/// From this much work on, the exact engines are asked about goals.
const LEMMA_WORK: u64 = 150_000;
/// A head that takes longer to pop hides its arguments from the oracle.
const FAR: u64 = 64;

pub struct Search<'a> {
    pub oracle: Oracle<'a>,
    pub claims: Claims,
    pub lemmas: Lemmas<'a>,
    definitions: Definitions,
    /// Whether constants stay in equations, so that goals stay fit for the exact engines.
    grounded: bool,
    root: ClaimId,
    level: u32,
    /// Steps spent on this root, in all and when the level last rose.
    work: u64,
    work_at_rise: u64,
    /// Whether a guess has proved false since then.
    misled: bool,
    pass: u32,
}

impl<'a> Search<'a> {
    pub fn new(ppda: &'a Ppda, budget: &Budget) -> Result<Self, Stop> {
        Ok(Search {
            oracle: Oracle::new(ppda, budget)?,
            claims: Claims::default(),
            lemmas: Lemmas::new(ppda),
            definitions: Definitions::default(),
            grounded: false,
            root: usize::MAX,
            level: FIRST_LEVEL,
            work: 0,
            work_at_rise: 0,
            misled: false,
            pass: 0,
        })
    }

    /// All that `root` rests on, or the level at which it is false. It can go on after a stop.
    pub fn run(&mut self, root: ClaimId, budget: &Budget) -> Result<Result<Vec<ClaimId>, u32>, Stop> {
        if root != self.root {
            (self.root, self.level, self.work, self.work_at_rise) = (root, FIRST_LEVEL, 0, 0);
            (self.grounded, self.lemmas.allowance) = (false, 0);
            self.deepen(budget)?;
        }
        loop {
            if let Some(level) = self.claims.refuted(root) {
                return Ok(Err(level));
            }
            if let Some(reached) = self.sweep(root, budget)?
                && !self.break_circles(&reached, budget)?
            {
                return Ok(Ok(reached));
            }
        }
    }

    fn start_over(&mut self, budget: &Budget) -> Result<(), Stop> {
        (self.level, self.work_at_rise, self.misled) = (self.level + 1, self.work, false);
        self.claims.reopen();
        self.definitions = Definitions::default();
        if self.work >= LEMMA_WORK {
            let terms = &self.oracle.levels.terms;
            let mut exits = (0..terms.ppda().heads().len() as u32).flat_map(|head| terms.exits(HeadId(head)));
            self.grounded = !self.grounded && exits.any(|exit| exit.distance > FAR);
            self.lemmas.allowance = self.work / 4;
        }
        self.deepen(budget)
    }

    /// Raises the level for as long as that is cheap on the root, beside the work done so far.
    fn deepen(&mut self, budget: &Budget) -> Result<(), Stop> {
        let ([left, right], highest) = (self.claims.statement(self.root).1, (self.level * 2).min(MAX_LEVEL / 2));
        let (levels, level) = (&mut self.oracle.levels, &mut self.level);
        let raised = budget.slice(self.work.max(FIRST_WORK) / 32, || {
            while *level < highest && levels.agree(left, right, *level + 3, budget)? {
                *level += 1;
            }
            Ok(())
        });
        raised.or_else(|stop| if stop == Stop::Steps { Ok(()) } else { Err(stop) })
    }

    /// `None` if a claim proved false on the way.
    fn sweep(&mut self, root: ClaimId, budget: &Budget) -> Result<Option<Vec<ClaimId>>, Stop> {
        self.pass += 1;
        self.claims[root].visited = self.pass;
        let (mut queue, mut reached) = (VecDeque::from([root]), Vec::new());
        // After a failure, much that is left may be needless: go on only to pay for the sweep.
        let mut last_step = None;
        while let Some(id) = queue.pop_front() {
            if last_step.is_some_and(|last| budget.spent() > last) {
                return Ok(None);
            }
            budget.tick()?;
            let before = budget.spent();
            self.mend(id, budget)?;
            self.work += 1 + budget.spent() - before;
            if self.work > self.work_at_rise.max(FIRST_WORK) * if self.misled { 2 } else { 8 } {
                self.start_over(budget)?;
                return Ok(None);
            }
            reached.push(id);
            let Some(support) = self.claims.support(id) else {
                last_step = last_step.or(Some(budget.spent() + 2 * reached.len() as u64));
                continue;
            };
            for next in support.claims().collect::<Vec<_>>() {
                if std::mem::replace(&mut self.claims[next].visited, self.pass) != self.pass {
                    queue.push_back(next);
                }
            }
        }
        Ok(last_step.is_none().then_some(reached))
    }

    /// Leaves a claim false, or supported by claims that are not known to be.
    fn mend(&mut self, id: ClaimId, budget: &Budget) -> Result<(), Stop> {
        let (role, sides) = self.claims.statement(id);
        loop {
            match &self.claims[id].status {
                Status::False(_) => return Ok(()),
                Status::Supported(support) if support.claims().all(|next| self.claims.refuted(next).is_none()) => {
                    return Ok(());
                }
                Status::Supported(support) => {
                    let deepest = support.goals.iter().filter_map(|&goal| self.claims.refuted(goal)).max();
                    if let Some(deepest) = deepest {
                        // The likeliest cause of a false goal is that this claim is false too.
                        let level = deepest.saturating_add(support.reach.min(8));
                        let refuted = self.oracle.refute(sides, level, budget)?;
                        self.claims[id].level = self.claims[id].level.max(deepest);
                        self.claims[id].status = refuted.map_or(Status::Open, Status::False);
                    } else {
                        self.claims[id].status = Status::Open;
                    }
                    self.misled = true;
                }
                Status::Open => {
                    if role == Role::Goal
                        && id != self.root
                        && self.oracle.measure(sides[0]).variables == 0
                        && self.lemmas.settle(sides, &self.oracle.levels.terms, budget)?
                    {
                        self.claims[id].status = Status::Supported(Support { by_lemma: true, ..Support::default() });
                        return Ok(());
                    }
                    let (level, circular) = (self.level.max(self.claims[id].level), self.claims[id].circular);
                    let mut tactics = Tactics {
                        claims: &mut self.claims,
                        oracle: &mut self.oracle,
                        definitions: &mut self.definitions,
                        level,
                        grounded: self.grounded,
                        budget,
                    };
                    self.claims[id].status = match role {
                        Role::Equation => tactics.equation(sides)?,
                        Role::Goal => tactics.goal(sides, circular)?,
                    };
                }
            }
        }
    }

    /// Reopens, as circular, a goal on each circle that passes no equation. Says whether there was any.
    fn break_circles(&mut self, reached: &[ClaimId], budget: &Budget) -> Result<bool, Stop> {
        budget.spend(reached.len())?;
        let (on_path, done) = (self.pass + 1, self.pass + 2);
        self.pass = done;
        let mut broken = false;
        for &start in reached {
            if self.claims[start].visited == done || self.claims.statement(start).0 == Role::Equation {
                continue;
            }
            self.claims[start].visited = on_path;
            let mut path = vec![(start, 0)];
            while let Some((id, place)) = path.pop() {
                let Some(&next) = self.claims.support(id).and_then(|support| support.goals.get(place)) else {
                    self.claims[id].visited = done;
                    continue;
                };
                path.push((id, place + 1));
                let claim = &mut self.claims[next];
                if claim.visited == on_path {
                    (claim.circular, claim.status, broken) = (true, Status::Open, true);
                } else if claim.visited != done {
                    claim.visited = on_path;
                    path.push((next, 0));
                }
            }
        }
        Ok(broken)
    }
}
