//! The one parse tree that each word has.
//!
//! A word is parsed level by level. Equal neighbours merge into a run; the row of runs is then cut
//! into blocks before each inner local minimum of a fixed order on nodes, and the blocks are the
//! next row. Every block but the first has two runs or more, so a word of length n has at most
//! about log₂ n levels. Nodes are interned and compared in full: equal words get the same root.
//!
//! A cut depends only on its two neighbours. So joining or splitting words changes a few blocks at
//! the seam on each level, and [`Nodes::join`] parses only those again.

use super::{Letter, Natural};
use crate::budget::{Budget, Stop};
use crate::model::{OrderedSet, Tuples};

/// A letter, a block or a run. Children have smaller numbers than their parents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(u32);

impl Node {
    pub const EMPTY: Node = Node(0);

    pub fn id(self) -> u32 {
        self.0
    }

    /// A bijection, so no two nodes tie. Any order is correct; a scrambled one keeps blocks short.
    fn rank(self) -> u32 {
        let mixed = self.0.wrapping_mul(0x9e37_79b1);
        (mixed ^ mixed >> 15).wrapping_mul(0x85eb_ca6b)
    }
}

/// A letter or a block, repeated at least once.
pub type Item = (Node, Natural);

/// The end of a word that is on top of a stack of `Item`s. The front is the top of the pBPA's stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End {
    Front,
    Back,
}

const LETTER: u32 = 0;
const RUN: u32 = 1;
const BLOCK: u32 = 2;

#[derive(Clone)]
pub(super) struct Row {
    /// 0 for a letter. A run has the level of what it repeats.
    pub level: u32,
    pub first: Letter,
    pub last: Letter,
    pub length: Natural,
    repeats: Option<Item>,
}

pub struct Nodes {
    shapes: Tuples<u32>,
    rows: Vec<Row>,
    counts: OrderedSet<Natural>,
    /// Buffers of [`Nodes::join`].
    row: Vec<Item>,
    blocks: Vec<Item>,
    shape: Vec<u32>,
}

impl Default for Nodes {
    fn default() -> Self {
        let mut shapes = Tuples::default();
        shapes.intern(&[BLOCK]);
        let mut rows = Vec::with_capacity(32);
        rows.push(Row { level: 0, first: Letter::DEAD, last: Letter::DEAD, length: Natural::ZERO, repeats: None });
        Nodes { shapes, rows, counts: OrderedSet::default(), row: Vec::new(), blocks: Vec::new(), shape: Vec::new() }
    }
}

impl Nodes {
    #[inline]
    pub(super) fn row(&self, node: Node) -> &Row {
        &self.rows[node.0 as usize]
    }

    /// The letter of a leaf.
    pub fn leaf(&self, node: Node) -> Option<Letter> {
        let row = self.row(node);
        (row.level == 0 && row.length.is_one()).then_some(row.first)
    }

    #[inline]
    pub fn item(&self, node: Node) -> Item {
        self.row(node).repeats.clone().unwrap_or((node, Natural::ONE))
    }

    /// What a block is made of, front first. Letters and runs have no parts.
    pub fn parts(&self, node: Node) -> impl DoubleEndedIterator<Item = Item> + '_ {
        let parts = if let [BLOCK, parts @ ..] = self.shapes.get(node.0) { parts } else { &[] };
        parts.iter().map(|&part| self.item(Node(part)))
    }

    /// The letters and blocks under `root`, each once and after its own parts.
    pub fn under(&self, root: Node, known: &dyn Fn(Node) -> bool, budget: &Budget) -> Result<Vec<Node>, Stop> {
        let mut seen = OrderedSet::default();
        seen.extend(Some(self.item(root).0).filter(|&node| !known(node)));
        let mut done = 0;
        while let Some(&node) = seen.get_index(done) {
            budget.spend(2)?;
            seen.extend(self.parts(node).map(|part| part.0).filter(|&node| !known(node)));
            done += 1;
        }
        let mut nodes: Vec<Node> = seen.into_iter().collect();
        nodes.sort_unstable();
        Ok(nodes)
    }

    pub(super) fn letter(&mut self, letter: Letter) -> Node {
        let number = self.shapes.intern(&[LETTER, letter.0]);
        if number as usize == self.rows.len() {
            self.rows.push(Row { level: 0, first: letter, last: letter, length: Natural::ONE, repeats: None });
        }
        Node(number)
    }

    pub(super) fn run(&mut self, (base, count): &Item) -> Node {
        if count.is_one() {
            return *base;
        }
        let number = self.shapes.intern(&[RUN, base.0, self.counts.insert_full(count.clone()).0 as u32]);
        if number as usize == self.rows.len() {
            let row = self.row(*base);
            self.rows.push(Row { length: &row.length * count, repeats: Some((*base, count.clone())), ..*row });
        }
        Node(number)
    }

    fn block(&mut self, items: &[Item]) -> Node {
        self.shape.clear();
        self.shape.push(BLOCK);
        for item in items {
            let run = self.run(item);
            self.shape.push(run.0);
        }
        let number = self.shapes.intern(&self.shape);
        if number as usize == self.rows.len() {
            let length = self.shape[1..].iter().fold(Natural::ZERO, |sum, &part| &sum + &self.row(Node(part)).length);
            let (first, last) = (self.row(items[0].0), self.row(items[items.len() - 1].0));
            self.rows.push(Row { level: first.level + 1, first: first.first, last: last.last, length, repeats: None });
        }
        Node(number)
    }

    /// Replaces one copy of the block on top of `stack` by its parts.
    pub(super) fn open(&self, stack: &mut Vec<Item>, end: End) {
        let Some((block, count)) = stack.pop() else { return };
        if !count.is_one() {
            stack.push((block, &count - &Natural::ONE));
        }
        match end {
            End::Front => stack.extend(self.parts(block).rev()),
            End::Back => stack.extend(self.parts(block)),
        }
    }

    /// Moves the top of `stack` to `row`, up to a cut and at least `wanted` runs of this level.
    fn peel(&self, stack: &mut Vec<Item>, end: End, level: u32, wanted: usize, row: &mut Vec<Item>) {
        let enough = row.len() + wanted;
        while let Some(top) = stack.last() {
            if self.row(top.0).level == level {
                row.extend(stack.pop());
            } else if row.len() < enough {
                self.open(stack, end);
            } else {
                break;
            }
        }
    }

    /// The root of a prefix of one tree, back on top, followed by a suffix of one, front on top.
    pub(super) fn join(&mut self, left: &mut Vec<Item>, right: &mut Vec<Item>, budget: &Budget) -> Result<Node, Stop> {
        let (mut row, mut blocks) = (std::mem::take(&mut self.row), std::mem::take(&mut self.blocks));
        let cost = left
            .first()
            .into_iter()
            .chain(right.first())
            .map(|(base, count)| self.row(*base).length.cost().max(count.cost()));
        let cost = cost.max().unwrap_or(1);
        let mut level = 0;
        let root = loop {
            // The cuts at both ends of the row stand, since the runs next to them are the old ones.
            self.peel(left, End::Back, level, 2, &mut row);
            row.reverse();
            row.append(&mut blocks);
            self.peel(right, End::Front, level, 1, &mut row);
            budget.spend(row.len() * cost)?;
            row.dedup_by(|next, kept| {
                let same = next.0 == kept.0;
                if same {
                    kept.1 = &kept.1 + &next.1;
                }
                same
            });
            if row.len() < 2 && left.is_empty() && right.is_empty() {
                break row.pop().map_or(Node::EMPTY, |item| self.run(&item));
            }
            let mut start = 0;
            for place in 1..=row.len() {
                let lowest = |three: &[Item]| three[1].0.rank() < three[0].0.rank().min(three[2].0.rank());
                if place == row.len() || row.get(place - 1..place + 2).is_some_and(lowest) {
                    blocks.push((self.block(&row[start..place]), Natural::ONE));
                    start = place;
                }
            }
            row.clear();
            level += 1;
        };
        (self.row, self.blocks) = (row, blocks);
        Ok(root)
    }
}
