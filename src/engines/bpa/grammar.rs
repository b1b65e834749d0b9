//! The rules that some queries reach, over letters, with the norm of each letter.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use crate::budget::{Budget, Stop};
use crate::evidence::bpa::{Alphabet, Letter, Natural};
use crate::model::{Action, HeadId, Tuples};

/// About what the arrays by letter take, here and in a table.
const BYTES_PER_LETTER: u64 = 256;

/// One branch of one rule.
pub struct Edge {
    pub from: Letter,
    pub action: Action,
    /// Whether the pushed word has a tail, and so cuts off the stack under it.
    pub closed: bool,
    /// Whether it lowers the norm, which is then by exactly 1.
    pub reducing: bool,
    push: Range<usize>,
}

#[derive(Clone, Default)]
struct Row {
    edges: Range<usize>,
    colour: u32,
    /// The norm, and an edge that reduces it.
    norm: Option<(Natural, usize)>,
}

pub struct Grammar<'a> {
    pub alphabet: Alphabet<'a>,
    /// The letters that cannot be popped, [`Letter::DEAD`] first.
    pub tails: Vec<Letter>,
    /// The others, by rising norm.
    pub normed: Vec<Letter>,
    /// Those of a letter stand in the order of [`Alphabet::branches`].
    pub edges: Vec<Edge>,
    /// How many sets of actions occur, the empty one included.
    pub colours: usize,
    pushed: Vec<Letter>,
    rows: Vec<Row>,
}

impl<'a> Grammar<'a> {
    /// `heads` must be sorted, and hold each head that they can bring to the top.
    pub fn new(alphabet: Alphabet<'a>, heads: &[HeadId], budget: &Budget) -> Result<Self, Stop> {
        budget.spend(alphabet.size() / 8)?;
        budget.reserve(BYTES_PER_LETTER * alphabet.size() as u64)?;
        let mut rows = vec![Row::default(); alphabet.size()];
        let (mut edges, mut pushed) = (Vec::with_capacity(3 * heads.len()), Vec::with_capacity(4 * heads.len()));
        let (mut colours, mut actions) = (Tuples::default(), Vec::new());
        colours.intern(&[]);
        for &head in heads {
            let (from, first) = (Letter::of(head), edges.len());
            actions.clear();
            for rule in alphabet.ppda.rules_at(head) {
                actions.push(rule.action.0);
                for branch in rule.branches() {
                    budget.spend(1 + branch.push.len() / 4)?;
                    let start = pushed.len();
                    pushed.extend(alphabet.pushed(branch));
                    let closed = pushed[start..].last().is_some_and(|&last| !alphabet.pops(last));
                    edges.push(Edge { from, action: rule.action, closed, reducing: false, push: start..pushed.len() });
                }
            }
            actions.sort_unstable();
            actions.dedup();
            rows[from.index()] = Row { edges: first..edges.len(), colour: colours.intern(&actions), norm: None };
        }
        let letters = heads.iter().map(|&head| Letter::of(head));
        let tails = [Letter::DEAD].into_iter().chain(letters.filter(|&letter| !alphabet.pops(letter))).collect();
        let mut grammar = Grammar {
            alphabet,
            tails,
            normed: Vec::with_capacity(heads.len()),
            edges,
            colours: colours.len(),
            pushed,
            rows,
        };
        for (edge, norm) in grammar.shortest_pops(&|_| true, budget)? {
            let letter = grammar.edges[edge].from;
            grammar.normed.push(letter);
            grammar.rows[letter.index()].norm = Some((norm, edge));
        }
        for edge in 0..grammar.edges.len() {
            let Edge { from, closed, .. } = grammar.edges[edge];
            let after = grammar.push(edge).iter().fold(Natural::ONE, |sum, &letter| &sum + grammar.norm(letter));
            budget.spend(after.cost() * (1 + grammar.push(edge).len() / 4))?;
            grammar.edges[edge].reducing = !closed && after == *grammar.norm(from);
        }
        Ok(grammar)
    }

    /// For each letter that the allowed edges can pop, its first edge and its distance, nearest
    /// first. This is Knuth's form of Dijkstra's search.
    pub fn shortest_pops(
        &self,
        allowed: &dyn Fn(&Edge) -> bool,
        budget: &Budget,
    ) -> Result<Vec<(usize, Natural)>, Stop> {
        const NONE: usize = usize::MAX;
        // Each edge waits for one letter at a time, in a list linked through `progress`.
        let mut progress = vec![(0, Natural::ONE, NONE); self.edges.len()];
        let mut waiting: Vec<(Option<Natural>, usize)> = vec![(None, NONE); self.rows.len()];
        let mut ready: Vec<usize> = (0..self.edges.len()).filter(|&edge| allowed(&self.edges[edge])).collect();
        let (mut queue, mut found) = (BinaryHeap::with_capacity(ready.len()), Vec::with_capacity(self.rows.len()));
        loop {
            'edges: while let Some(edge) = ready.pop() {
                let (place, sum, next) = &mut progress[edge];
                for letter in &self.push(edge)[*place..] {
                    budget.spend(sum.cost())?;
                    let (distance, first) = &mut waiting[letter.index()];
                    let Some(distance) = distance else {
                        *next = std::mem::replace(first, edge);
                        continue 'edges;
                    };
                    (*place, *sum) = (*place + 1, &*sum + distance);
                }
                queue.push(Reverse((sum.clone(), edge)));
            }
            let Some(Reverse((distance, edge))) = queue.pop() else { return Ok(found) };
            let (known, first) = &mut waiting[self.edges[edge].from.index()];
            if known.is_none() {
                *known = Some(distance.clone());
                found.push((edge, distance));
                while *first != NONE {
                    ready.push(*first);
                    *first = progress[*first].2;
                }
            }
        }
    }

    pub fn has(&self, head: HeadId) -> bool {
        !self.edges_of(Letter::of(head)).is_empty()
    }

    pub fn letters(&self) -> impl Iterator<Item = Letter> + '_ {
        self.tails.iter().chain(&self.normed).copied()
    }

    #[inline]
    pub fn edges_of(&self, letter: Letter) -> Range<usize> {
        self.rows[letter.index()].edges.clone()
    }

    #[inline]
    pub fn push(&self, edge: usize) -> &[Letter] {
        &self.pushed[self.edges[edge].push.clone()]
    }

    /// The least number of steps that pop the letter, or 0 for a tail.
    #[inline]
    pub fn norm(&self, letter: Letter) -> &Natural {
        self.rows[letter.index()].norm.as_ref().map_or(const { &Natural::ZERO }, |norm| &norm.0)
    }

    /// A number for the set of actions that the letter offers.
    #[inline]
    pub fn colour(&self, letter: Letter) -> u32 {
        self.rows[letter.index()].colour
    }

    fn shortest_push(&self, letter: Letter) -> &[Letter] {
        self.rows[letter.index()].norm.as_ref().map_or(&[], |norm| self.push(norm.1))
    }
}

/// A walk along a shortest path that pops a letter. It skips each letter that it has steps for.
#[derive(Default)]
pub struct Descent<'g> {
    /// The word reached, in pieces, the top one last.
    pub pieces: Vec<&'g [Letter]>,
    steps: Natural,
}

impl<'g> Descent<'g> {
    /// Takes the first step from `letter`.
    pub fn start(&mut self, grammar: &'g Grammar, letter: Letter) {
        self.pieces.clear();
        self.pieces.push(grammar.shortest_push(letter));
        self.steps = Natural::ONE;
    }

    /// Goes on until `steps` have been taken in all.
    pub fn advance(&mut self, grammar: &'g Grammar, steps: &Natural, budget: &Budget) -> Result<(), Stop> {
        while self.steps < *steps {
            budget.spend(steps.cost())?;
            let Some(piece) = self.pieces.pop() else { break };
            let Some((&top, rest)) = piece.split_first() else { continue };
            self.pieces.push(rest);
            let after = &self.steps + grammar.norm(top);
            if after <= *steps {
                self.steps = after;
            } else {
                self.pieces.push(grammar.shortest_push(top));
                self.steps = &self.steps + &Natural::ONE;
            }
        }
        Ok(())
    }
}
