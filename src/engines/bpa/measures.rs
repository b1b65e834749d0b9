//! Distances that bisimilarity keeps, computed on compressed words.
//!
//! Fix a set of actions, and a *colour*: the exact set of actions that a configuration offers.
//! Bisimilar configurations are equally far from that colour along those actions. A word has two
//! such distances, `pop` to get past it and `hit` to meet the colour inside it, and they compose.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::grammar::{Edge, Grammar};
use crate::budget::{Budget, Stop};
use crate::evidence::bpa::{Letter, Natural, Node, Word, Words};
use crate::model::OrderedSet;

/// How many colours are measured.
pub const MAX_COLOURS: usize = 16;

/// `None` is infinite.
#[derive(Clone, Default)]
pub struct Distances {
    pub pop: Option<Natural>,
    pub hit: Option<Natural>,
}

pub fn sum(left: &Option<Natural>, right: &Option<Natural>) -> Option<Natural> {
    Some(left.as_ref()? + right.as_ref()?)
}

impl Distances {
    const EMPTY: Distances = Distances { pop: Some(Natural::ZERO), hit: None };

    /// Those of this word followed by `count` copies of another.
    fn then(self, next: &Distances, count: &Natural) -> Distances {
        let later = sum(&self.pop, &next.hit);
        let pop = sum(&self.pop, &next.pop.as_ref().map(|pop| pop * count));
        Distances { pop, hit: self.hit.into_iter().chain(later).min() }
    }
}

/// Distances for letters, extended to words.
pub struct Measure {
    of_letter: Vec<Distances>,
    of_node: FxHashMap<Node, Distances>,
}

impl Measure {
    /// Norms, which are infinite for a word with a letter that is not `counted`.
    pub fn norms(grammar: &Grammar, counted: &dyn Fn(Letter) -> bool) -> Measure {
        let mut of_letter = vec![Distances::default(); grammar.alphabet.size()];
        for &letter in grammar.normed.iter().filter(|&&letter| counted(letter)) {
            of_letter[letter.index()].pop = Some(grammar.norm(letter).clone());
        }
        Measure { of_letter, of_node: FxHashMap::default() }
    }

    /// Gives a letter its `pop`, before any word that holds it is measured.
    pub fn count(&mut self, letter: Letter, norm: &Natural) {
        self.of_letter[letter.index()].pop = Some(norm.clone());
    }

    pub fn of(&mut self, word: Word, words: &Words, budget: &Budget) -> Result<Distances, Stop> {
        if word == Word::EMPTY {
            return Ok(Distances::EMPTY);
        }
        let nodes = words.nodes();
        for node in nodes.under(word.root(), &|node| self.of_node.contains_key(&node), budget)? {
            let distances = match nodes.leaf(node) {
                Some(letter) => self.of_letter[letter.index()].clone(),
                None => nodes
                    .parts(node)
                    .fold(Distances::EMPTY, |all, (part, count)| all.then(&self.of_node[&part], &count)),
            };
            self.of_node.insert(node, distances);
        }
        let (base, count) = nodes.item(word.root());
        Ok(Distances::EMPTY.then(&self.of_node[&base], &count))
    }
}

/// A measure with what it measures.
pub struct Invariant {
    pub measure: Measure,
    /// A letter of the colour.
    pub target: Letter,
    /// Whether it does without the actions that can cut off the stack.
    pub careful: bool,
}

/// The distance to each colour, those of tails first: by any actions, and by careful ones.
pub fn invariants(grammar: &Grammar, budget: &Budget) -> Result<Vec<Invariant>, Stop> {
    let cuts = |edge: &&Edge| edge.closed && grammar.alphabet.pops(edge.from);
    let cutting: FxHashSet<u32> = grammar.edges.iter().filter(cuts).map(|edge| edge.action.0).collect();
    let mut colours = OrderedSet::default();
    let targets: Vec<Letter> =
        grammar.letters().filter(|&letter| colours.insert(grammar.colour(letter))).take(MAX_COLOURS).collect();
    let mut invariants = Vec::new();
    for careful in [false, true].into_iter().filter(|&careful| !careful || !cutting.is_empty()) {
        let allowed = |edge: &Edge| !careful || !cutting.contains(&edge.action.0);
        let mut pops = vec![Distances::default(); grammar.alphabet.size()];
        for (edge, distance) in grammar.shortest_pops(&allowed, budget)? {
            pops[grammar.edges[edge].from.index()].pop = Some(distance);
        }
        // For each letter, those that can bring it to the top, and how soon.
        let mut callers: Vec<Vec<(Natural, Letter)>> = vec![Vec::new(); pops.len()];
        for (number, edge) in grammar.edges.iter().enumerate().filter(|(_, edge)| allowed(edge)) {
            let mut distance = Some(Natural::ONE);
            for letter in grammar.push(number) {
                let Some(steps) = &distance else { break };
                budget.spend(steps.cost())?;
                callers[letter.index()].push((steps.clone(), edge.from));
                distance = sum(&distance, &pops[letter.index()].pop);
            }
        }
        for &target in &targets {
            let mut of_letter = pops.clone();
            let coloured = grammar.letters().filter(|&letter| grammar.colour(letter) == grammar.colour(target));
            let mut queue: BinaryHeap<_> = coloured.map(|letter| Reverse((Natural::ZERO, letter.index()))).collect();
            while let Some(Reverse((distance, letter))) = queue.pop() {
                budget.spend(distance.cost())?;
                if of_letter[letter].hit.is_none() {
                    queue
                        .extend(callers[letter].iter().map(|(steps, from)| Reverse((steps + &distance, from.index()))));
                    of_letter[letter].hit = Some(distance);
                }
            }
            invariants.push(Invariant {
                measure: Measure { of_letter, of_node: FxHashMap::default() },
                target,
                careful,
            });
        }
    }
    Ok(invariants)
}
