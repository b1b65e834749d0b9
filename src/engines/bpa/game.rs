//! The bisimulation game on compressed words in normal form, for differences that lie too deep for
//! the approximants. Each position is first inspected, which skips its common prefix where that is
//! sound. Whatever the game calls apart is not bisimilar; it may miss some.

use petgraph::unionfind::UnionFind;

use super::gauges::{Cause, Refutation, Sight};
use super::system::{Base, System};
use crate::budget::{Budget, Stop};
use crate::evidence::bpa::{Natural, Word};
use crate::model::{OrderedMap, OrderedSet};
use crate::sorting;

impl System<'_> {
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
        if !game.play(self, proved, depth, allowance, budget)? {
            return Ok(None);
        }
        let positions = game.positions.values().filter(|position| position.apart).count();
        // The win may not have needed some successors, which would then hold the lower bound down.
        let met = game.positions.len().min(allowance);
        while game.expanded < met {
            game.expand(self, proved, depth, budget)?;
        }
        (0..met).rev().try_for_each(|at| game.deepen(self, at, budget))?;
        Ok(Some(Refutation { cause: Cause::Game { positions }, agreement: game.agreement(&root), exact: false }))
    }

    /// Whether [`Self::refute`] would succeed.
    pub fn separates(
        &mut self,
        proved: &Base,
        pair: [Word; 2],
        depth: u32,
        allowance: usize,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let mut game = Game::default();
        Ok(game.link(self, proved, pair, depth, budget)?.is_err()
            || game.play(self, proved, depth, allowance, budget)?)
    }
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
    /// So many of the first positions have their links.
    expanded: usize,
}

impl Game {
    /// Whether the first position turns out apart.
    fn play(
        &mut self,
        system: &mut System,
        proved: &Base,
        depth: u32,
        allowance: usize,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        while !self.positions[0].apart && self.expanded < self.positions.len().min(allowance) {
            self.expand(system, proved, depth, budget)?;
            self.settle(system, self.expanded - 1, budget)?;
        }
        Ok(self.positions[0].apart)
    }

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

    fn expand(&mut self, system: &mut System, proved: &Base, depth: u32, budget: &Budget) -> Result<(), Stop> {
        let (at, mut numbered) = (self.expanded, OrderedSet::default());
        self.expanded += 1;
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
            self.deepen(system, at, budget)?;
            self.positions[at].apart = true;
            pending.append(&mut self.positions[at].parents);
        }
        Ok(())
    }

    /// A position agrees one step further than the links that a matching needs. One back to itself
    /// is free, by induction on the depth.
    fn deepen(&mut self, system: &mut System, at: usize, budget: &Budget) -> Result<(), Stop> {
        let mut bounds: Vec<Natural> = self.positions[at].links.iter().map(|(_, link)| self.agreement(link)).collect();
        sorting::by(&mut bounds, Ord::cmp);
        bounds.dedup();
        while let Some(bound) = bounds.pop().filter(|bound| *bound >= self.positions[at].agreement) {
            let kept = |link: &Link| link.position == Some(at) || self.agreement(link) >= bound;
            if self.matches(system, at, &kept, budget)? {
                self.positions[at].agreement = &bound + &Natural::ONE;
            }
        }
        Ok(())
    }
}
