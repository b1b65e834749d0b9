//! The exact engine for pOCA: ~ on the whole grid, in closed form.
//!
//! `underlying` finds the finite system and INC, and `distance` gives dist. They settle the
//! background. `window` colours the belts near the origin, and `fold` continues them for ever.

mod closure;
mod distance;
mod fold;
mod periods;
pub mod regions;
mod solver;
mod system;
mod underlying;
mod window;

use num_traits::ToPrimitive;

use closure::Closure;
pub use distance::is_infinite;
use solver::Solver;
pub use solver::{Point, Solution};
pub use window::Ground;

use crate::budget::{Budget, Stop};
use crate::engines::{Engine, Finding, Goal};
use crate::model::{Configuration, Ppda, State};

const KEPT_SOLVERS: usize = 8;
/// An unsolved machine holds a window, which can be large.
const KEPT_UNSOLVED: usize = 2;
/// A finite system under stacks up to this height is the finite engine's, if it is large or no pOCA.
const LOW_STACK: usize = 1000;
const MANY_HEADS: usize = 2000;
/// What may be spent on states that the query does not reach.
const PANORAMA_STEPS: u64 = 300_000;
/// A search that has come this far is worth naming as the reason for `unknown`.
const LONG_SEARCH: u64 = 100;
/// No engine that spells stacks out symbol by symbol gets through a counter this high.
const TALL_COUNTER: u32 = 1_000_000;
/// A counter that can lose this many symbols is taken to be able to lose all.
const TRIED_POPS: usize = 64;

pub struct OneCounter<'a> {
    ppda: &'a Ppda,
    /// The latest last.
    solvers: Vec<Solver>,
    /// The last goal was left to the last solver, which has not finished.
    busy: bool,
}

/// A solved machine, and a pair's place in it.
pub struct Solved<'s> {
    pub ground: Ground<'s>,
    pub solution: &'s Solution,
    pub points: [Point; 2],
}

impl<'a> OneCounter<'a> {
    /// Does no work: most files never call on this engine.
    pub fn new(ppda: &'a Ppda) -> Self {
        OneCounter { ppda, solvers: Vec::new(), busy: false }
    }

    /// A clause that says how far the search for a period has come, if that is what takes long.
    pub fn progress(&self) -> Option<String> {
        let searched = self.solvers.last().filter(|_| self.busy)?.searched();
        (searched >= LONG_SEARCH).then(|| format!("the colouring has shown no period within {searched} counter values"))
    }

    /// ~ on all that the goal reaches. With `panorama`, also on the file's other states where that is cheap.
    pub fn solve(&mut self, goal: &Goal, panorama: bool, budget: &Budget) -> Result<Option<Solved<'_>>, Stop> {
        let ppda = self.ppda;
        let Some(solver) = self.solver_for(goal, budget)? else { return Ok(None) };
        solver.solve(ppda, budget)?;
        if panorama && let Some(wider) = Closure::with_other_states(ppda, solver.machine(), budget)? {
            match budget.slice(PANORAMA_STEPS, || self.solver_of(&wider, budget)?.solve(ppda, budget)) {
                Ok(()) | Err(Stop::Steps | Stop::Size(_)) => {}
                Err(stop) => return Err(stop),
            }
        }
        Ok(self.solvers.iter().rev().find_map(|solver| {
            let (ground, solution) = solver.solved()?;
            Some(Solved { ground, solution, points: place(solver, goal)? })
        }))
    }

    fn solver_for(&mut self, goal: &Goal, budget: &Budget) -> Result<Option<&mut Solver>, Stop> {
        if let Some(index) = self.solvers.iter().rposition(|solver| solver.is_solved() && place(solver, goal).is_some())
        {
            self.solvers[index..].rotate_left(1);
            return Ok(self.solvers.last_mut());
        }
        Closure::of(self.ppda, goal, budget)?.map(|closure| self.solver_of(&closure, budget)).transpose()
    }

    fn solver_of(&mut self, closure: &Closure, budget: &Budget) -> Result<&mut Solver, Stop> {
        let same = |solver: &Solver| {
            solver.machine().controls().iter().eq(&closure.controls) && solver.machine().counters() == closure.counters
        };
        let solver = match self.solvers.iter().position(same) {
            Some(index) => self.solvers.remove(index),
            None => Solver::new(self.ppda, closure, budget)?,
        };
        let mut unsolved = (0..self.solvers.len()).filter(|&index| !self.solvers[index].is_solved());
        if let Some(oldest) = unsolved.nth_back(KEPT_UNSOLVED - 1).or((self.solvers.len() >= KEPT_SOLVERS).then_some(0))
        {
            self.solvers.remove(oldest);
        }
        self.solvers.push(solver);
        let last = self.solvers.len() - 1;
        Ok(&mut self.solvers[last])
    }
}

/// Whether a pOCA's goal can run down a counter so high that spelling it out would only waste time and memory.
pub fn is_too_tall_to_spell(ppda: &Ppda, goal: &Goal, budget: &Budget) -> bool {
    let runs_down = |side: &Configuration| {
        let Some(run) = side.stack().first().filter(|run| run.count > TALL_COUNTER.into()) else { return false };
        let Ok(exits) = ppda.exits(budget) else { return false };
        let pop = |states: Vec<State>, _| {
            budget.spend(states.len()).ok()?;
            Some(exits.through(ppda, &states, run.symbol)).filter(|next| !next.is_empty())
        };
        (0..TRIED_POPS).try_fold(vec![side.state], pop).is_some()
    };
    // Equal sides need no term.
    goal.classes.one_counter.is_ok()
        && goal.pair.left != goal.pair.right
        && goal.pair.sides().into_iter().any(runs_down)
}

/// The goal's pair in a machine that knows every move the pair can come to.
fn place(solver: &Solver, goal: &Goal) -> Option<[Point; 2]> {
    let machine = solver.machine();
    let points = [machine.locate(&goal.pair.left)?, machine.locate(&goal.pair.right)?];
    machine.open_heads().all(|head| !goal.fragment.contains(head)).then_some(points)
}

impl Engine for OneCounter<'_> {
    fn name(&self) -> &'static str {
        "one-counter"
    }

    fn attempt(&mut self, goal: &Goal, budget: &Budget) -> Result<Finding, Stop> {
        self.busy = false;
        let low = |side: &Configuration| side.height().to_usize().is_some_and(|height| height <= LOW_STACK);
        let foreign = goal.classes.one_counter.is_err() || goal.fragment.heads().len() > MANY_HEADS;
        if foreign && goal.classes.finite.is_ok() && goal.pair.sides().into_iter().all(low) {
            return Ok(Finding::NotApplicable);
        }
        let ppda = self.ppda;
        let Some(solver) = self.solver_for(goal, budget)? else { return Ok(Finding::NotApplicable) };
        let Some(points) = place(solver, goal) else { return Ok(Finding::NotApplicable) };
        let finding = solver.decide(ppda, &points, budget);
        self.busy = finding.is_err();
        finding
    }
}
