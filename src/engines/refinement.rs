//! Partition refinement on a finite graph, one approximant per round.
//!
//! A round looks only at nodes with a successor that changed block, and the largest part of a
//! split keeps its block's number. So a node changes block at most log n times, however many
//! rounds there are. The tree of splits remembers the round in which two nodes parted.

use fixedbitset::FixedBitSet;

use super::graph::Graph;
use crate::budget::{Budget, Stop};
use crate::model::{BATCH, Signatures, Tuples};

#[derive(Clone, Copy)]
struct Block {
    parent: u32,
    born: u32,
    size: u32,
    /// A range of `members`, which may still list nodes that have left.
    first: u32,
    end: u32,
    /// Of this round: how many of its nodes are dirty, and its largest group.
    dirty: u32,
    largest: u32,
}

/// The dirty nodes of one block that share a signature.
#[derive(Clone, Copy)]
struct Group {
    block: u32,
    size: u32,
}

/// Room for the successors' blocks and the keys of one batch of dirty nodes.
#[derive(Default)]
struct Batch {
    classes: Vec<u32>,
    keys: Vec<u32>,
    ends: Vec<usize>,
}

pub struct Refinement {
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    members: Vec<u32>,
    first_predecessor: Vec<u32>,
    predecessors: Vec<u32>,
    dirty: Vec<u32>,
    is_dirty: FixedBitSet,
    round: u32,
    keys: Tuples<u32>,
    groups: Vec<Group>,
    group_of: Vec<u32>,
    batch: Batch,
}

impl Refinement {
    pub fn new(graph: &Graph, budget: &Budget) -> Result<Self, Stop> {
        let size = graph.len() as u32;
        budget.reserve(48 * u64::from(size) + 4 * graph.edges().len() as u64)?;
        let mut first_predecessor = vec![0u32; graph.len() + 2];
        for edges in graph.edges().chunks(4096) {
            budget.spend(1 + edges.len() / 8)?;
            edges.iter().for_each(|&target| first_predecessor[target as usize + 2] += 1);
        }
        for node in 2..first_predecessor.len() {
            first_predecessor[node] += first_predecessor[node - 1];
        }
        let mut predecessors = vec![0; graph.edges().len()];
        for node in 0..size {
            budget.tick()?;
            for &target in graph.successors(node) {
                let place = &mut first_predecessor[target as usize + 1];
                predecessors[*place as usize] = node;
                *place += 1;
            }
        }
        let mut is_dirty = FixedBitSet::with_capacity(graph.len());
        is_dirty.insert_range(..);
        Ok(Refinement {
            block_of: vec![0; graph.len()],
            blocks: vec![Block { parent: 0, born: 0, size, first: 0, end: size, dirty: 0, largest: 0 }],
            members: (0..size).collect(),
            first_predecessor,
            predecessors,
            dirty: (0..size).collect(),
            is_dirty,
            round: 0,
            keys: Tuples::default(),
            groups: Vec::new(),
            group_of: Vec::new(),
            batch: Batch::default(),
        })
    }

    /// Refines to ~ₙ for n = `rounds`, or to ~ if that comes first. It can go on after a stop.
    pub fn run(
        &mut self,
        graph: &Graph,
        rounds: u32,
        signatures: &mut Signatures,
        budget: &Budget,
    ) -> Result<(), Stop> {
        while self.round < rounds && !self.dirty.is_empty() {
            self.group(graph, signatures, budget)?;
            let first_new = self.blocks.len();
            self.split();
            let work = self.mark_predecessors(first_new);
            budget.spend(work)?;
        }
        Ok(())
    }

    fn group(&mut self, graph: &Graph, signatures: &mut Signatures, budget: &Budget) -> Result<(), Stop> {
        let Batch { classes, keys, ends } = &mut self.batch;
        for nodes in self.dirty[self.group_of.len()..].chunks(BATCH) {
            classes.clear();
            nodes.iter().for_each(|&node| classes.extend(graph.successors(node)));
            classes.iter_mut().for_each(|target| *target = self.block_of[*target as usize]);
            keys.clear();
            ends.clear();
            ends.push(0);
            let (mut rest, mut outcome) = (classes.iter().copied(), Ok(()));
            for &node in nodes {
                match signatures.of(graph.layout(node), rest.by_ref().take(graph.successors(node).len()), budget) {
                    Ok(signature) => {
                        keys.push(self.block_of[node as usize]);
                        keys.extend_from_slice(signature);
                        ends.push(keys.len());
                    }
                    Err(stop) => {
                        outcome = Err(stop);
                        break;
                    }
                }
            }
            let keys = ends.windows(2).map(|ends| &keys[ends[0]..ends[1]]);
            self.keys.warm_up(keys.clone());
            for key in keys {
                let group = self.keys.intern(key);
                if group as usize == self.groups.len() {
                    self.groups.push(Group { block: key[0], size: 0 });
                }
                self.group_of.push(group);
            }
            outcome?;
        }
        self.group_of.iter().for_each(|&group| self.groups[group as usize].size += 1);
        Ok(())
    }

    /// A dirty node sees a new block and a clean one does not, so the clean ones form one more part.
    fn split(&mut self) {
        self.round += 1;
        let mut groups = std::mem::take(&mut self.groups);
        let mut touched = Vec::new();
        for (number, group) in groups.iter().enumerate() {
            let block = &mut self.blocks[group.block as usize];
            if block.dirty == 0 {
                touched.push(group.block);
            }
            if block.dirty == 0 || group.size > groups[block.largest as usize].size {
                block.largest = number as u32;
            }
            block.dirty += group.size;
        }
        for number in touched {
            let block = self.blocks[number as usize];
            let clean = block.size - block.dirty;
            self.blocks[number as usize].dirty = 0;
            if clean < groups[block.largest as usize].size {
                groups[block.largest as usize].size = 0;
                if clean > 0 {
                    self.move_clean_nodes(number, clean);
                }
            }
        }
        for group in groups.iter_mut().filter(|group| group.size > 0) {
            group.block = self.open_block(group.block, group.size);
        }
        for place in 0..self.dirty.len() {
            let (node, group) = (self.dirty[place], groups[self.group_of[place] as usize]);
            self.is_dirty.remove(node as usize);
            if group.size > 0 {
                self.enter(node, group.block);
            }
        }
        groups.clear();
        self.groups = groups;
        self.group_of.clear();
        self.keys.clear();
    }

    /// Scanning drops the nodes that have left, so no entry is passed over twice in vain.
    fn move_clean_nodes(&mut self, from: u32, count: u32) {
        let to = self.open_block(from, count);
        let Block { first, end, .. } = self.blocks[from as usize];
        self.blocks[from as usize].end = first;
        for place in first..end {
            let node = self.members[place as usize];
            if self.block_of[node as usize] == from {
                self.enter(node, if self.is_dirty[node as usize] { from } else { to });
            }
        }
    }

    fn open_block(&mut self, parent: u32, size: u32) -> u32 {
        let first = self.members.len() as u32;
        self.members.resize(self.members.len() + size as usize, 0);
        self.blocks[parent as usize].size -= size;
        self.blocks.push(Block { parent, born: self.round, size, first, end: first, dirty: 0, largest: 0 });
        self.blocks.len() as u32 - 1
    }

    fn enter(&mut self, node: u32, block: u32) {
        let end = &mut self.blocks[block as usize].end;
        self.members[*end as usize] = node;
        *end += 1;
        self.block_of[node as usize] = block;
    }

    /// Returns the steps taken.
    fn mark_predecessors(&mut self, first_new: usize) -> usize {
        let work = 2 + self.dirty.len();
        self.dirty.clear();
        let Some(first) = self.blocks.get(first_new).map(|block| block.first) else { return work };
        let moved = &self.members[first as usize..];
        let mut mark = |node: usize| {
            let range = self.first_predecessor[node] as usize..self.first_predecessor[node + 1] as usize;
            let unmarked = self.predecessors[range].iter().filter(|&&source| !self.is_dirty.put(source as usize));
            self.dirty.extend(unmarked);
        };
        // In a large round, going through the nodes in order spares most misses of the cache.
        if moved.len() > 64 + self.block_of.len() / 32 {
            (0..self.block_of.len()).filter(|&node| self.block_of[node] as usize >= first_new).for_each(mark);
            self.dirty.clear();
            self.dirty.extend(self.is_dirty.ones().map(|node| node as u32));
        } else {
            moved.iter().for_each(|&node| mark(node as usize));
        }
        work + moved.len()
    }

    /// The block of each node. Blocks are numbered from 0 without gaps.
    pub fn blocks(&self) -> &[u32] {
        &self.block_of
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// The round in which two nodes parted, if they have.
    pub fn parted(&self, left: u32, right: u32) -> Option<u32> {
        let (mut left, mut right) = (self.block_of[left as usize], self.block_of[right as usize]);
        let mut round = None;
        while left != right {
            let younger = self.blocks[left.max(right) as usize];
            (left, right, round) = (left.min(right), younger.parent, Some(younger.born));
        }
        round
    }
}
