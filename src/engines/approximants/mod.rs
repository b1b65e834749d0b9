//! The approximants ~ₙ, which find every difference in the end, with its exact depth.
//!
//! Two methods take turns. [`Levels`] suits stacks that branch widely, and `Ball` suits those
//! that stay narrow for long, such as a counter.

mod ball;
mod levels;

use ball::{Ball, Sight};
pub use levels::{Levels, MAX_LEVEL};

use super::{Depth, Engine, Finding, Goal};
use crate::budget::{Budget, Stop};
use crate::model::{Configuration, Pair, Ppda, Term, Terms};

/// Where the engine gives up.
const MAX_DEPTH: u32 = 1 << 20;
const FIRST_TURN: u64 = 8000;
const MIN_HEIGHT: u32 = 64;

pub struct Approximants<'a> {
    levels: Levels<'a>,
    ball: Option<Ball>,
    only_ball: bool,
    /// The terms last compared, and an n up to which they agree.
    last: ([Term; 2], u32),
    /// The same for the pair last searched.
    searched: Option<(Pair, u32)>,
}

impl<'a> Approximants<'a> {
    pub fn new(ppda: &'a Ppda, budget: &Budget) -> Result<Self, Stop> {
        Ok(Approximants {
            levels: Levels::new(ppda, budget)?,
            ball: None,
            only_ball: false,
            last: ([Term::DEAD; 2], 0),
            searched: None,
        })
    }

    pub fn terms(&mut self) -> &mut Terms<'a> {
        &mut self.levels.terms
    }

    /// A term that stands for `configuration` up to ~ₙ for n = `limit`.
    pub fn term(&mut self, configuration: &Configuration, limit: u32, budget: &Budget) -> Result<Term, Stop> {
        // Rounding up lets different limits share terms.
        let height = limit.max(MIN_HEIGHT).checked_next_power_of_two().unwrap_or(u32::MAX);
        self.levels.terms.of_top(configuration, height as usize, budget)
    }

    /// The least n ≤ `limit` with `left` ≁ₙ `right`, for terms without variables.
    /// Afterwards, what they reach in k steps is cheap to compare up to n − k.
    pub fn depth(&mut self, left: Term, right: Term, limit: u32, budget: &Budget) -> Result<Option<u32>, Stop> {
        if self.last.0 != [left, right] {
            self.last = ([left, right], 0);
        }
        if left == right {
            return Ok(None);
        }
        let (mut turn, mut level) = (FIRST_TURN, 0);
        loop {
            budget.tick()?;
            match self.ball.as_ref().map(|ball| ball.sight(left, right)) {
                Some(Sight::Differ(depth)) => return Ok(Some(depth).filter(|&depth| depth <= limit)),
                Some(Sight::AgreeUpTo(depth)) => self.last.1 = self.last.1.max(depth),
                None => {}
            }
            if self.last.1 >= limit {
                return Ok(None);
            }
            // Once the ball is far ahead, the recursion will not catch up.
            if !self.only_ball && self.last.1 < MAX_LEVEL && (level == 0 || self.last.1 < 2 * level + 16) {
                match budget.slice(turn, || self.descend(&mut level, limit.min(MAX_LEVEL), budget)) {
                    Ok(true) => return Ok(Some(level + 1)),
                    Ok(false) if self.last.1 >= limit => return Ok(None),
                    Ok(false) | Err(Stop::Steps) => budget.tick()?,
                    Err(stop) => return Err(stop),
                }
            }
            let Approximants { levels, ball, .. } = self;
            let ball = match ball {
                Some(ball) if ball.centre == [left, right] => ball,
                other => other.insert(Ball::new([left, right])),
            };
            let grown = budget.slice(turn / 4, || {
                while matches!(ball.sight(left, right), Sight::AgreeUpTo(depth) if depth < limit) {
                    ball.grow(limit, &mut levels.terms, &mut levels.signatures, budget)?;
                    if let Sight::AgreeUpTo(depth) = ball.sight(left, right) {
                        self.last.1 = self.last.1.max(depth);
                    }
                }
                Ok(())
            });
            match grown {
                Ok(()) | Err(Stop::Steps) => turn = turn.saturating_add(turn / 2),
                Err(stop) => return Err(stop),
            }
        }
    }

    /// Raises `level` while the last terms agree there, and says whether they differ at the next.
    fn descend(&mut self, level: &mut u32, limit: u32, budget: &Budget) -> Result<bool, Stop> {
        let [left, right] = self.last.0;
        while *level < limit {
            if !self.levels.agree(left, right, *level + 1, budget)? {
                return Ok(true);
            }
            *level += 1;
            self.last.1 = self.last.1.max(*level);
        }
        Ok(false)
    }

    /// As [`Self::depth`], but it spells out only as much of the stacks as it has needed so far.
    pub fn search(&mut self, pair: &Pair, limit: u32, budget: &Budget) -> Result<Option<u32>, Stop> {
        if self.searched.as_ref().is_none_or(|(searched, _)| searched != pair) {
            self.searched = Some((pair.clone(), 0));
        }
        while self.agreed(pair) < limit {
            let height = (self.agreed(pair) + 1).max(MIN_HEIGHT).next_power_of_two().min(limit);
            let (left, right) = (self.term(&pair.left, height, budget)?, self.term(&pair.right, height, budget)?);
            let depth = self.depth(left, right, height, budget);
            let reached = if depth == Ok(None) { height } else { self.last.1.min(height) };
            self.searched.iter_mut().for_each(|(_, agreed)| *agreed = reached.max(*agreed));
            if depth != Ok(None) {
                return depth;
            }
        }
        Ok(None)
    }

    /// As [`Self::search`], for stacks that are known to stay narrow or a difference that [`Levels`] cannot reach.
    pub fn search_by_ball(&mut self, pair: &Pair, limit: u32, budget: &Budget) -> Result<Option<u32>, Stop> {
        self.only_ball = true;
        let depth = self.search(pair, limit, budget);
        self.only_ball = false;
        depth
    }

    /// An n with left ~ₙ right, from the last search.
    pub fn agreed(&self, pair: &Pair) -> u32 {
        self.searched.as_ref().filter(|(searched, _)| searched == pair).map_or(0, |(_, agreed)| *agreed)
    }
}

impl Engine for Approximants<'_> {
    fn name(&self) -> &'static str {
        "approximants"
    }

    fn attempt(&mut self, goal: &Goal, budget: &Budget) -> Result<Finding, Stop> {
        let Some(depth) = self.search(goal.pair, MAX_DEPTH, budget)? else {
            return Err(Stop::Size(format!("the approximants look at most {MAX_DEPTH} steps ahead")));
        };
        Ok(Finding::NotBisimilar { reason: reason(depth), depth: Depth::Exact(depth.into()) })
    }
}

pub(super) fn reason(depth: u32) -> String {
    match depth {
        1 => "The two offer different actions.".to_owned(),
        _ => format!("The two first differ at step {depth}."),
    }
}
