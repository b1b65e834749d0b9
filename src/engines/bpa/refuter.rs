//! Differences that lie too deep for the approximants, in a pBPA that is not normed.
//!
//! This is the bisimulation game on compressed words in normal form, with two short cuts. A pair is
//! apart at once if an invariant distance differs. And a common prefix of any length is cancelled,
//! where that is known to be sound. Whatever it calls apart is not bisimilar; it may miss some.

use petgraph::unionfind::UnionFind;

use super::measures::{self, Invariant, Measure};
use super::system::{Base, System};
use super::tight::tight_norms;
use crate::budget::{Budget, Stop};
use crate::evidence::bpa::{Natural, Word, Words};
use crate::model::{OrderedMap, OrderedSet};

pub struct Gauges {
    norms: Measure,
    tight: Measure,
    invariants: Option<Vec<Invariant>>,
}

/// A pair of words without its common prefix.
pub struct Parting {
    pub prefix: Word,
    pub norm: Natural,
    /// Whether the pair first differs exactly `norm` steps later than `rests` do.
    pub tight: bool,
    pub rests: [Word; 2],
}

/// Why two words are not bisimilar.
pub enum Cause {
    /// What is left after the common prefix differs at this depth.
    Rests(u32),
    Distance {
        invariant: usize,
        distances: [Option<Natural>; 2],
    },
    Game {
        positions: usize,
    },
}

pub struct Refutation {
    pub cause: Cause,
    /// An n for which the two are related by ~ₙ.
    pub agreement: Natural,
}

impl System<'_> {
    fn gauges(&mut self, proved: &Base, budget: &Budget) -> Result<(&mut Gauges, &Words), Stop> {
        let System { gauges, grammar, words, .. } = self;
        let gauges = match gauges {
            Some(gauges) => gauges,
            empty => {
                let tight = tight_norms(grammar, &proved.table, words, budget)?;
                empty.insert(Gauges { norms: Measure::norms(grammar, &|_| true), tight, invariants: None })
            }
        };
        Ok((gauges, words))
    }

    /// The norm of a word without its tail.
    pub fn norm(&mut self, proved: &Base, open: Word, budget: &Budget) -> Result<Natural, Stop> {
        let (gauges, words) = self.gauges(proved, budget)?;
        Ok(gauges.norms.of(open, words, budget)?.pop.unwrap_or_default())
    }

    /// The words must be closed, and differ.
    pub fn part(&mut self, proved: &Base, pair: [Word; 2], budget: &Budget) -> Result<Parting, Stop> {
        let (prefix, rests) = self.words.part(pair, budget)?;
        if prefix == Word::EMPTY {
            return Ok(Parting { prefix, norm: Natural::ZERO, tight: true, rests });
        }
        let (gauges, words) = self.gauges(proved, budget)?;
        let tight = gauges.tight.of(prefix, words, budget)?.pop.is_some();
        Ok(Parting { prefix, norm: self.norm(proved, prefix, budget)?, tight, rests })
    }

    pub fn invariants(&mut self, proved: &Base, budget: &Budget) -> Result<(&mut [Invariant], &Words), Stop> {
        if self.gauges(proved, budget)?.0.invariants.is_none() {
            let invariants = measures::invariants(&self.grammar, budget)?;
            self.gauges(proved, budget)?.0.invariants = Some(invariants);
        }
        let (gauges, words) = self.gauges(proved, budget)?;
        Ok((gauges.invariants.as_deref_mut().unwrap_or_default(), words))
    }

    /// Whether ρ s ~ ρ t implies s ~ t. It does if some shortest path from ρ s to a colour pops ρ
    /// and no path as short stays inside ρ, for the answer to it must then pop ρ at the same time.
    fn cancels(&mut self, proved: &Base, parting: &Parting, budget: &Budget) -> Result<bool, Stop> {
        if parting.tight {
            return Ok(true);
        }
        let (invariants, words) = self.invariants(proved, budget)?;
        for Invariant { measure, .. } in invariants {
            let prefix = measure.of(parting.prefix, words, budget)?;
            let through = measures::sum(&prefix.pop, &measure.of(parting.rests[0], words, budget)?.hit);
            if through.is_some_and(|through| prefix.hit.is_none_or(|inside| through < inside)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Looks at a pair without playing: a refutation, or else the pair that stands for it.
    fn inspect(&mut self, proved: &Base, pair: [Word; 2], depth: u32, budget: &Budget) -> Result<Sight, Stop> {
        let parting = self.part(proved, pair, budget)?;
        let differs = self.depth(parting.rests, depth, budget)?;
        let agreement = &parting.norm + &Natural::new(differs.map_or(depth, |at| at - 1).into());
        let cancels = self.cancels(proved, &parting, budget)?;
        if let (true, Some(at)) = (cancels, differs) {
            return Ok(Sight::Apart(Refutation { cause: Cause::Rests(at), agreement }));
        }
        let (mut pair, skipped) = if cancels { (parting.rests, parting.norm) } else { (pair, Natural::ZERO) };
        if !cancels && self.depth(pair, depth, budget)?.is_some() {
            return Ok(Sight::Apart(Refutation { cause: Cause::Game { positions: 1 }, agreement }));
        }
        let (invariants, words) = self.invariants(proved, budget)?;
        for (invariant, Invariant { measure, .. }) in invariants.iter_mut().enumerate() {
            let distances = [measure.of(pair[0], words, budget)?.hit, measure.of(pair[1], words, budget)?.hit];
            if distances[0] != distances[1] {
                let cause = if skipped.is_zero() {
                    Cause::Distance { invariant, distances }
                } else {
                    Cause::Game { positions: 1 }
                };
                return Ok(Sight::Apart(Refutation { cause, agreement }));
            }
        }
        pair.sort_unstable();
        Ok(Sight::Open { pair, agreement: &agreement - &skipped, skipped })
    }

    /// Plays from at most `allowance` positions, and tells the rest apart by ~ of this depth.
    pub fn refute(
        &mut self,
        proved: &Base,
        pair: [Word; 2],
        depth: u32,
        allowance: usize,
        budget: &Budget,
    ) -> Result<Option<Refutation>, Stop> {
        let mut game = Game::default();
        let root = match game.link(self, proved, pair, depth, budget)? {
            Ok(link) => link,
            Err(refutation) => return Ok(Some(refutation)),
        };
        let mut next = 0;
        while next < game.positions.len().min(allowance) {
            game.expand(self, proved, next, depth, budget)?;
            game.settle(self, next, budget)?;
            if game.positions[0].apart {
                let positions = game.positions.values().filter(|position| position.apart).count();
                return Ok(Some(Refutation { cause: Cause::Game { positions }, agreement: game.agreement(&root) }));
            }
            next += 1;
        }
        Ok(None)
    }
}

enum Sight {
    Apart(Refutation),
    /// `agreement` is that of `pair`, which the pair asked about has `skipped` steps more of.
    Open {
        pair: [Word; 2],
        agreement: Natural,
        skipped: Natural,
    },
}

/// What is known of two successors: they agree for `steps`, and then as far as a position does.
struct Link {
    steps: Natural,
    position: Option<usize>,
}

#[derive(Default)]
struct Position {
    apart: bool,
    agreement: Natural,
    parents: Vec<usize>,
    /// For each edge of both sides, a number for its action and its successor.
    targets: Vec<u32>,
    /// Between the successors of one side and those of the other, by one action.
    links: Vec<([u32; 2], Link)>,
}

#[derive(Default)]
struct Game {
    positions: OrderedMap<[Word; 2], Position>,
}

impl Game {
    fn link(
        &mut self,
        system: &mut System,
        proved: &Base,
        pair: [Word; 2],
        depth: u32,
        budget: &Budget,
    ) -> Result<Result<Link, Refutation>, Stop> {
        Ok(match system.inspect(proved, pair, depth, budget)? {
            Sight::Apart(refutation) => Err(refutation),
            Sight::Open { pair, agreement, skipped } => {
                let entry = self.positions.entry(pair);
                let position = Some(entry.index());
                entry.or_insert_with(|| Position { agreement, ..Position::default() });
                Ok(Link { steps: skipped, position })
            }
        })
    }

    fn agreement(&self, link: &Link) -> Natural {
        link.position.map_or_else(|| link.steps.clone(), |position| &link.steps + &self.positions[position].agreement)
    }

    fn expand(
        &mut self,
        system: &mut System,
        proved: &Base,
        at: usize,
        depth: u32,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut numbered = OrderedSet::default();
        let mut sides = [Vec::new(), Vec::new()];
        for (side, word) in sides.iter_mut().zip(self.pair(at)) {
            let edges = system.grammar.edges_of(system.words.first(word));
            for (edge, successor) in edges.zip(system.successors(proved, word, budget)?) {
                side.push(numbered.insert_full((system.grammar.edges[edge].action, successor)).0 as u32);
            }
            self.positions[at].targets.extend(&*side);
            side.sort_unstable();
            side.dedup();
        }
        for (&left, &right) in sides[0].iter().flat_map(|left| sides[1].iter().map(move |right| (left, right))) {
            budget.tick()?;
            let ((action, first), (other, second)) = (numbered[left as usize], numbered[right as usize]);
            if action != other || left == right {
                continue;
            }
            let link = self.link(system, proved, [first, second], depth, budget)?;
            let link = link.unwrap_or_else(|refutation| Link { steps: refutation.agreement, position: None });
            if let Some(child) = link.position {
                self.positions[child].parents.push(at);
            }
            self.positions[at].links.push(([left, right], link));
        }
        Ok(())
    }

    fn pair(&self, at: usize) -> [Word; 2] {
        self.positions.get_index(at).map_or([Word::EMPTY; 2], |(&pair, _)| pair)
    }

    /// Whether a position's moves match up to the equivalence that some of its links generate.
    fn matches(
        &self,
        system: &mut System,
        at: usize,
        kept: &dyn Fn(&Link) -> bool,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let Position { targets, links, .. } = &self.positions[at];
        budget.spend(4 + links.len())?;
        let mut classes = UnionFind::<u32>::new(targets.len());
        for ([left, right], _) in links.iter().filter(|(_, link)| kept(link)) {
            classes.union(*left, *right);
        }
        let classes: Vec<u32> = targets.iter().map(|&target| classes.find_mut(target)).collect();
        system.moves_match(self.pair(at).map(|word| system.words.first(word)), &classes, budget)
    }

    /// Marks each position whose moves cannot match even if all links that are still open hold.
    fn settle(&mut self, system: &mut System, start: usize, budget: &Budget) -> Result<(), Stop> {
        let mut pending = vec![start];
        while let Some(at) = pending.pop() {
            let open = |link: &Link| link.position.is_some_and(|child| !self.positions[child].apart);
            if self.positions[at].apart || self.matches(system, at, &open, budget)? {
                continue;
            }
            // It agrees one step further than the links that a matching needs.
            let mut bounds: Vec<Natural> =
                self.positions[at].links.iter().map(|(_, link)| self.agreement(link)).collect();
            bounds.sort_unstable();
            bounds.dedup();
            while let Some(bound) = bounds.pop().filter(|bound| *bound >= self.positions[at].agreement) {
                if self.matches(system, at, &|link| self.agreement(link) >= bound, budget)? {
                    self.positions[at].agreement = &bound + &Natural::ONE;
                }
            }
            self.positions[at].apart = true;
            pending.append(&mut self.positions[at].parents);
        }
        Ok(())
    }
}
