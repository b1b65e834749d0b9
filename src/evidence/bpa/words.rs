//! Compressed words. They may be astronomically long, and are equal exactly when their ids are.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::nodes::{End, Item, Node, Nodes};
use super::{Letter, Natural};
use crate::budget::{Budget, Stop};

/// A word in a [`Words`]: the root of its parse tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word(Node);

impl Word {
    pub const EMPTY: Word = Word(Node::EMPTY);

    pub fn root(self) -> Node {
        self.0
    }

    /// A number that no other word has.
    pub fn id(self) -> u32 {
        self.0.id()
    }
}

#[derive(Default)]
pub struct Words {
    nodes: Nodes,
    joined: FxHashMap<(Word, Word), Word>,
    trimmed: FxHashMap<(Word, End, Natural), Word>,
    left: Vec<Item>,
    right: Vec<Item>,
}

impl Words {
    pub fn nodes(&self) -> &Nodes {
        &self.nodes
    }

    pub fn letter(&mut self, letter: Letter) -> Word {
        Word(self.nodes.letter(letter))
    }

    #[inline]
    pub fn length(&self, word: Word) -> &Natural {
        &self.nodes.row(word.0).length
    }

    /// [`Letter::DEAD`] for the empty word.
    #[inline]
    pub fn first(&self, word: Word) -> Letter {
        self.nodes.row(word.0).first
    }

    /// [`Letter::DEAD`] for the empty word.
    #[inline]
    pub fn last(&self, word: Word) -> Letter {
        self.nodes.row(word.0).last
    }

    fn stack(&self, word: Word) -> Vec<Item> {
        Vec::from_iter((word != Word::EMPTY).then(|| self.nodes.item(word.0)))
    }

    #[inline]
    pub fn concat(&mut self, left: Word, right: Word, budget: &Budget) -> Result<Word, Stop> {
        match (left, right) {
            (Word::EMPTY, word) | (word, Word::EMPTY) => Ok(word),
            _ => self.join(left, right, budget),
        }
    }

    fn join(&mut self, left: Word, right: Word, budget: &Budget) -> Result<Word, Stop> {
        budget.tick()?;
        if let Some(&word) = self.joined.get(&(left, right)) {
            return Ok(word);
        }
        self.left.clear();
        self.right.clear();
        self.left.push(self.nodes.item(left.0));
        self.right.push(self.nodes.item(right.0));
        let word = Word(self.nodes.join(&mut self.left, &mut self.right, budget)?);
        self.joined.insert((left, right), word);
        Ok(word)
    }

    pub fn power(&mut self, word: Word, count: &Natural, budget: &Budget) -> Result<Word, Stop> {
        if word == Word::EMPTY || count.is_zero() {
            return Ok(Word::EMPTY);
        }
        if count.is_one() {
            return Ok(word);
        }
        let (base, times) = self.nodes.item(word.0);
        if self.nodes.leaf(base).is_some() {
            budget.spend(times.cost().saturating_mul(count.cost()))?;
            return Ok(Word(self.nodes.run(&(base, &times * count))));
        }
        let (count, mut power) = (count.big(), Word::EMPTY);
        for bit in (0..count.bits()).rev() {
            power = self.concat(power, power, budget)?;
            if count.bit(bit) {
                power = self.concat(power, word, budget)?;
            }
        }
        Ok(power)
    }

    /// The word without `count` letters at one end.
    pub fn trim(&mut self, word: Word, end: End, count: &Natural, budget: &Budget) -> Result<Word, Stop> {
        if count.is_zero() {
            return Ok(word);
        }
        if count >= self.length(word) {
            return Ok(Word::EMPTY);
        }
        let (key, cost) = ((word, end, count.clone()), self.length(word).cost());
        budget.spend(cost)?;
        if let Some(&word) = self.trimmed.get(&key) {
            return Ok(word);
        }
        let Words { nodes, left: stack, right: nothing, .. } = self;
        stack.clear();
        nothing.clear();
        stack.push(nodes.item(word.0));
        let mut rest = count.clone();
        while !rest.is_zero() {
            budget.spend(cost)?;
            let Some((base, times)) = stack.pop() else { break };
            let length = &nodes.row(base).length;
            let whole = (&rest / length).min(times.clone());
            rest = &rest - &(length * &whole);
            if whole < times {
                stack.push((base, &times - &whole));
                if !rest.is_zero() {
                    nodes.open(stack, end);
                }
            }
        }
        let trimmed = Word(match end {
            End::Front => nodes.join(nothing, stack, budget)?,
            End::Back => nodes.join(stack, nothing, budget)?,
        });
        self.trimmed.insert(key, trimmed);
        Ok(trimmed)
    }

    /// The `count` letters at one end, or all if there are fewer.
    pub fn take(&mut self, word: Word, end: End, count: &Natural, budget: &Budget) -> Result<Word, Stop> {
        let other = if end == End::Front { End::Back } else { End::Front };
        self.trim(word, other, &(self.length(word) - count), budget)
    }

    /// The word without its first letter.
    pub fn rest(&mut self, word: Word, budget: &Budget) -> Result<Word, Stop> {
        self.trim(word, End::Front, &Natural::ONE, budget)
    }

    /// What comes before `suffix`, if the word ends with that.
    pub fn before(&mut self, word: Word, suffix: Word, budget: &Budget) -> Result<Option<Word>, Stop> {
        if suffix == Word::EMPTY {
            return Ok(Some(word));
        }
        let length = self.length(suffix).clone();
        if self.last(word) != self.last(suffix) || self.take(word, End::Back, &length, budget)? != suffix {
            return Ok(None);
        }
        self.trim(word, End::Back, &length, budget).map(Some)
    }

    /// How many letters the two have in common at one end.
    pub fn common(&self, left: Word, right: Word, end: End, budget: &Budget) -> Result<Natural, Stop> {
        let mut stacks = [self.stack(left), self.stack(right)];
        let mut common = Natural::ZERO;
        while let (Some((left, left_count)), Some((right, right_count))) = (stacks[0].last(), stacks[1].last()) {
            budget.spend(common.cost())?;
            let (left_row, right_row) = (self.nodes.row(*left), self.nodes.row(*right));
            if left == right {
                let shared = left_count.min(right_count).clone();
                common = &common + &(&left_row.length * &shared);
                for stack in &mut stacks {
                    let rest = stack.pop().map(|(base, count)| (base, &count - &shared));
                    stack.extend(rest.filter(|item| !item.1.is_zero()));
                }
            } else if left_row.level == 0 && right_row.level == 0 {
                break;
            } else {
                self.nodes.open(&mut stacks[usize::from(left_row.level < right_row.level)], end);
            }
        }
        Ok(common)
    }

    /// The common prefix, and what follows it in each word.
    pub fn part(&mut self, [left, right]: [Word; 2], budget: &Budget) -> Result<(Word, [Word; 2]), Stop> {
        if self.first(left) != self.first(right) {
            return Ok((Word::EMPTY, [left, right]));
        }
        let common = self.common(left, right, End::Front, budget)?;
        let rests = [self.trim(left, End::Front, &common, budget)?, self.trim(right, End::Front, &common, budget)?];
        Ok((self.take(left, End::Front, &common, budget)?, rests))
    }

    /// Shorter words first, then by letters. It is well-founded, and a common prefix keeps it.
    pub fn compare(&mut self, left: Word, right: Word, budget: &Budget) -> Result<Ordering, Stop> {
        if self.length(left) != self.length(right) {
            return Ok(self.length(left).cmp(self.length(right)));
        }
        let (_, [left, right]) = self.part([left, right], budget)?;
        Ok(self.first(left).cmp(&self.first(right)))
    }

    /// The longest runs of one letter, from one end. Take only as many as you need.
    pub fn runs(&self, word: Word, end: End) -> impl Iterator<Item = (Letter, Natural)> + '_ {
        let mut stack = self.stack(word);
        std::iter::from_fn(move || {
            loop {
                match self.nodes.leaf(stack.last()?.0) {
                    Some(letter) => return stack.pop().map(|(_, count)| (letter, count)),
                    None => self.nodes.open(&mut stack, end),
                }
            }
        })
    }
}
