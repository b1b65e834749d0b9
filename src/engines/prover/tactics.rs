//! Finds support for one claim.

use super::balance::{MAX_PATH, balance};
use super::claims::{ClaimId, Claims, Role, Status, Support};
use super::cut::Cut;
use super::oracle::Oracle;
use super::rewriting::Definitions;
use crate::budget::{Budget, Stop};
use crate::model::{Match, Term};

/// How many symbols of each side a generalisation keeps: before balancing is tried, and after.
const SHALLOW: u32 = 3;
const DEEP: u32 = 5;

pub struct Tactics<'t, 'a, 'b> {
    pub claims: &'t mut Claims,
    pub oracle: &'t mut Oracle<'a>,
    pub definitions: &'t mut Definitions,
    pub level: u32,
    pub grounded: bool,
    pub budget: &'t Budget<'b>,
}

impl Tactics<'_, '_, '_> {
    /// Matches the moves of the two sides, with look-alike successors as goals.
    pub fn equation(&mut self, sides: [Term; 2]) -> Result<Status, Stop> {
        if let Some(level) = self.oracle.refute(sides, self.level + 1, self.budget)? {
            return Ok(Status::False(level));
        }
        let levels = &mut self.oracle.levels;
        let mut support = Support { reach: 1, ..Support::default() };
        let (Some(left), Some(right)) = (levels.terms.head(sides[0]), levels.terms.head(sides[1])) else {
            return Ok(Status::Supported(support));
        };
        let (mut successors, mut classes) = ([Vec::new(), Vec::new()], [Vec::new(), Vec::new()]);
        for side in 0..2 {
            levels.terms.successors(sides[side], &mut successors[side], self.budget)?;
            for &successor in &successors[side] {
                classes[side].push(levels.class(successor, self.level, self.budget)?.0);
            }
        }
        for found in Match::all(levels.terms.ppda(), [left, right], [&classes[0], &classes[1]], self.budget)? {
            for branches in found.classes {
                let members = [0, 1]
                    .map(|side| branches[side].iter().map(|&branch| successors[side][branch]).collect::<Vec<_>>());
                self.claims.link(&members, &mut support);
            }
        }
        Ok(Status::Supported(support))
    }

    pub fn goal(&mut self, sides: [Term; 2], circular: bool) -> Result<Status, Stop> {
        if !circular && let Some(support) = self.reduce(sides)? {
            return Ok(Status::Supported(support));
        }
        Ok(match self.adopt(sides)? {
            Ok(equation) => Status::Supported(Support { instance: Some((equation, Vec::new())), ..Support::default() }),
            Err(level) => Status::False(level),
        })
    }

    fn reduce(&mut self, sides: [Term; 2]) -> Result<Option<Support>, Stop> {
        if self.oracle.levels.terms.head(sides[0]).is_none() || self.oracle.levels.terms.head(sides[1]).is_none() {
            return Ok(None);
        }
        if let Some(support) = self.congruence(sides)? {
            return Ok(Some(support));
        }
        if let Some(support) = self.rewrite(sides)? {
            return Ok(Some(support));
        }
        if let Some(support) = self.generalise(sides, [1; 2])? {
            return Ok(Some(support));
        }
        if let Some(support) = self.shrink(sides)? {
            return Ok(Some(support));
        }
        if let Some(support) = self.generalise(sides, [SHALLOW; 2])? {
            return Ok(Some(support));
        }
        if self.oracle.refute(sides, self.level + 1, self.budget)?.is_some() {
            return Ok(None);
        }
        let taller = usize::from(self.oracle.measure(sides[1]).height > self.oracle.measure(sides[0]).height);
        for side in [taller, 1 - taller] {
            if let Some(support) = self.balance(sides, side)? {
                return Ok(Some(support));
            }
        }
        self.generalise(sides, [DEEP; 2])
    }

    /// One head over arguments that look alike.
    fn congruence(&mut self, sides: [Term; 2]) -> Result<Option<Support>, Stop> {
        let terms = &self.oracle.levels.terms;
        if terms.head(sides[0]) != terms.head(sides[1]) {
            return Ok(None);
        }
        let pairs: Vec<_> =
            terms.arguments(sides[0]).iter().copied().zip(terms.arguments(sides[1]).iter().copied()).collect();
        for &(left, right) in pairs.iter().filter(|(left, right)| left != right) {
            if self.oracle.look(left, self.level, self.budget)? != self.oracle.look(right, self.level, self.budget)? {
                return Ok(None);
            }
        }
        let mut support = Support { reach: 1, ..Support::default() };
        self.claims.require(pairs.into_iter().map(Into::into), &mut support);
        Ok(Some(support))
    }

    fn rewrite(&mut self, sides: [Term; 2]) -> Result<Option<Support>, Stop> {
        for side in [1, 0] {
            let Some(found) =
                self.definitions.rewrite(sides[side], self.level, self.claims, self.oracle, self.budget)?
            else {
                continue;
            };
            if self.oracle.look(found.result, self.level, self.budget)?
                != self.oracle.look(sides[1 - side], self.level, self.budget)?
            {
                continue;
            }
            let mut support =
                Support { instance: Some((found.equation, found.values)), reach: 1, ..Support::default() };
            let mut rest = sides;
            rest[side] = found.result;
            self.claims.require(found.conditions.into_iter().chain([rest]), &mut support);
            return Ok(Some(support));
        }
        Ok(None)
    }

    /// Replaces arguments by constants that look the same. Other lower terms mislead more than they help.
    fn shrink(&mut self, sides: [Term; 2]) -> Result<Option<Support>, Stop> {
        for term in self.oracle.levels.terms.subterms(&sides, self.budget)?.into_iter().take(64) {
            self.oracle.lowest(term, self.level, self.budget)?;
        }
        let (mut shrunk, mut pairs) = (sides, Vec::new());
        for side in &mut shrunk {
            let mut arguments = self.oracle.levels.terms.arguments(*side).to_vec();
            for argument in &mut arguments {
                let lowest = self.oracle.lowest(*argument, self.level, self.budget)?;
                if lowest != *argument && self.oracle.levels.terms.arguments(lowest).is_empty() {
                    pairs.push([std::mem::replace(argument, lowest), lowest]);
                }
            }
            if let Some(head) = self.oracle.levels.terms.head(*side) {
                *side = self.oracle.levels.terms.apply(head, &arguments);
            }
        }
        if pairs.is_empty() || !self.oracle.levels.agree(shrunk[0], shrunk[1], self.level, self.budget)? {
            return Ok(None);
        }
        let mut support = Support { reach: 1, ..Support::default() };
        self.claims.require(pairs.into_iter().chain([shrunk]), &mut support);
        Ok(Some(support))
    }

    fn generalise(&mut self, sides: [Term; 2], depth: [u32; 2]) -> Result<Option<Support>, Stop> {
        let mut cut = Cut::new(sides, self.level, self.oracle);
        loop {
            if cut.align(depth, self.oracle, self.budget)? {
                if self.grounded && cut.keep_constants(self.oracle) {
                    continue;
                }
                let mut found = cut.generalise(0, self.oracle, self.budget)?;
                if self.claims.find(Role::Equation, found.equation).is_none() {
                    let turned = cut.generalise(1, self.oracle, self.budget)?;
                    if self.claims.find(Role::Equation, turned.equation).is_some() {
                        found = turned;
                    }
                }
                if let Ok(equation) = self.adopt(found.equation)? {
                    let values = found.members.iter().map(|members| members[0][0]).collect();
                    let reach = u32::try_from(found.reach).unwrap_or(u32::MAX);
                    let mut support = Support { instance: Some((equation, values)), reach, ..Support::default() };
                    found.members.iter().for_each(|members| self.claims.link(members, &mut support));
                    return Ok(Some(support));
                }
            }
            if !cut.widen(depth, self.oracle) {
                return Ok(None);
            }
        }
    }

    fn balance(&mut self, sides: [Term; 2], side: usize) -> Result<Option<Support>, Stop> {
        let (term, other) = (sides[side], sides[1 - side]);
        let Some(new) = balance(term, other, self.level, self.oracle, self.budget)? else { return Ok(None) };
        let terms = &mut self.oracle.levels.terms;
        let old = terms.arguments(term).to_vec();
        let Some(head) = terms.head(term).filter(|_| new != old) else { return Ok(None) };
        let path = terms.exits(head).iter().map(|exit| exit.distance).max().unwrap_or(0).min(MAX_PATH) as u32;
        let mut balanced = sides;
        balanced[side] = terms.apply(head, &new);
        let mut depth = [DEEP; 2];
        depth[side] += 2 * path;
        let found =
            if balanced[0] == balanced[1] { Some(Support::default()) } else { self.generalise(balanced, depth)? };
        let Some(mut support) = found else { return Ok(None) };
        support.reach = support.reach.max(path);
        let pairs = old.into_iter().zip(new).map(|(old, new)| if side == 0 { [old, new] } else { [new, old] });
        self.claims.require(pairs, &mut support);
        Ok(Some(support))
    }

    /// Takes an equation into the base, or gives the level at which it is false.
    fn adopt(&mut self, sides: [Term; 2]) -> Result<Result<ClaimId, u32>, Stop> {
        let refuted = match self.claims.find(Role::Equation, sides) {
            Some(known) => self.claims.refuted(known),
            None => self.oracle.refute(sides, self.level + 1, self.budget)?,
        };
        let id = self.claims.add(Role::Equation, sides);
        let refuted = refuted.or(self.claims.refuted(id));
        if let Some(level) = refuted {
            self.claims[id].status = Status::False(level);
        } else {
            self.definitions.note(id, self.claims.statement(id).1, &self.oracle.levels.terms);
        }
        Ok(refuted.map_or(Ok(id), Err))
    }
}
