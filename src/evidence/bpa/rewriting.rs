//! Equations between closed words, used as rules that rewrite the bottom of a stack.
//!
//! Each rule leads to a smaller word, so rewriting ends. Where no left side is a suffix of another,
//! at most one rule ever applies, and words with equal normal forms are exactly the provably equal.

use rustc_hash::FxHashMap;

use super::nodes::{End, Item, Node};
use super::{Natural, Word, Words};
use crate::budget::{Budget, Stop};
use crate::model::{OrderedMap, OrderedSet};

#[derive(Clone, Default)]
pub struct Rewriting {
    rules: OrderedMap<Word, Word>,
    /// Those of the left sides, present and past, sorted.
    lengths: Vec<Natural>,
}

/// The left sides of the rules that a normal form took.
pub type Used = OrderedSet<Word>;

enum Task {
    Read(Item),
    Remember(Word, Word),
}

impl Rewriting {
    /// `left` must be the larger by [`Words::compare`].
    pub fn insert(&mut self, words: &Words, left: Word, right: Word) {
        self.rules.insert(left, right);
        if let Err(place) = self.lengths.binary_search(words.length(left)) {
            self.lengths.insert(place, words.length(left).clone());
        }
    }

    pub fn remove(&mut self, left: Word) {
        self.rules.swap_remove(&left);
    }

    pub fn right_of(&self, left: Word) -> Option<Word> {
        self.rules.get(&left).copied()
    }

    pub fn rules(&self) -> impl ExactSizeIterator<Item = [Word; 2]> + '_ {
        self.rules.iter().map(|(&left, &right)| [left, right])
    }

    #[inline]
    pub fn normal_form(&self, words: &mut Words, word: Word, budget: &Budget) -> Result<Word, Stop> {
        if self.rules.is_empty() { Ok(word) } else { self.trace(words, word, &mut Used::default(), budget) }
    }

    /// The normal form, with the rules that lead to it.
    pub fn trace(&self, words: &mut Words, word: Word, used: &mut Used, budget: &Budget) -> Result<Word, Stop> {
        let patience = 8 + 2 * self.rules.len();
        match self.rewrite(words, word, patience, used, budget)? {
            Some(normal) => Ok(normal),
            None => self.read(words, word, patience, used, budget),
        }
    }

    fn matching(&self, words: &mut Words, word: Word, budget: &Budget) -> Result<Option<[Word; 2]>, Stop> {
        let length = words.length(word).clone();
        for length in self.lengths.iter().take_while(|&other| *other <= length) {
            let left = words.take(word, End::Back, length, budget)?;
            if let Some(right) = self.right_of(left) {
                return Ok(Some([left, right]));
            }
        }
        Ok(None)
    }

    /// Applies rules one by one, or gives up after `patience` of them. When a rule comes round
    /// again, the letters eaten since form a loop, and all further turns of it are taken at once.
    fn rewrite(
        &self,
        words: &mut Words,
        mut word: Word,
        patience: usize,
        used: &mut Used,
        budget: &Budget,
    ) -> Result<Option<Word>, Stop> {
        // For each right side reached, what stood above it. Each entry is a prefix of the earlier ones.
        let mut earlier: FxHashMap<Word, Word> = FxHashMap::default();
        let mut untouched = words.length(word).clone();
        for _ in 0..patience {
            budget.spend(2)?;
            let Some([left, right]) = self.matching(words, word, budget)? else { return Ok(Some(word)) };
            used.insert(left);
            let mut above = words.trim(word, End::Back, &words.length(left).clone(), budget)?;
            if *words.length(above) >= untouched {
                earlier.clear();
            }
            untouched = words.length(above).clone();
            if let Some(&longer) = earlier.get(&right) {
                let turn = words.trim(longer, End::Front, &untouched, budget)?;
                let length = words.length(turn).clone();
                let turns = words.power(turn, &(&untouched / &length), budget)?;
                let whole = &words.common(above, turns, End::Back, budget)? / &length;
                above = words.trim(above, End::Back, &(&whole * &length), budget)?;
                untouched = words.length(above).clone();
            }
            earlier.insert(right, above);
            word = words.concat(above, right, budget)?;
        }
        Ok(None)
    }

    /// Reads the parse tree from the bottom of the stack up, as an automaton whose states are normal
    /// forms. A subtree is read only once in each state, which is what makes long words cheap.
    fn read(
        &self,
        words: &mut Words,
        word: Word,
        patience: usize,
        used: &mut Used,
        budget: &Budget,
    ) -> Result<Word, Stop> {
        let mut spelled: FxHashMap<Node, Word> = FxHashMap::default();
        for node in words.nodes().under(word.root(), &|_| false, budget)? {
            let mut whole = words.nodes().leaf(node).map_or(Word::EMPTY, |letter| words.letter(letter));
            for (part, count) in words.nodes().parts(node).collect::<Vec<_>>() {
                let part = words.power(spelled[&part], &count, budget)?;
                whole = words.concat(whole, part, budget)?;
            }
            spelled.insert(node, whole);
        }
        let mut known: FxHashMap<(Word, Word), Word> = FxHashMap::default();
        let mut tasks = vec![Task::Read(words.nodes().item(word.root()))];
        let mut state = Word::EMPTY;
        while let Some(task) = tasks.pop() {
            budget.tick()?;
            let (node, count) = match task {
                Task::Read(item) => item,
                Task::Remember(piece, below) => {
                    known.insert((piece, below), state);
                    continue;
                }
            };
            let piece = words.power(spelled[&node], &count, budget)?;
            if let Some(&next) = known.get(&(piece, state)) {
                state = next;
                continue;
            }
            tasks.push(Task::Remember(piece, state));
            let patience = if words.length(piece).is_one() { usize::MAX } else { patience };
            let whole = words.concat(piece, state, budget)?;
            match self.rewrite(words, whole, patience, used, budget)? {
                Some(normal) => state = normal,
                None if count.is_one() => tasks.extend(words.nodes().parts(node).map(Task::Read)),
                None => {
                    let half = &count / &Natural::new(2);
                    tasks.extend([Task::Read((node, &count - &half)), Task::Read((node, half))]);
                }
            }
        }
        Ok(state)
    }
}
