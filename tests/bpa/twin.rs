//! Normed pBPA decided naively, on expanded words and without primes.
//!
//! Start with a claim Y ~ Xγ for every two symbols with ‖X‖ ≤ ‖Y‖, and drop those whose moves do
//! not match until none is left to drop (Hirshfeld, Jerrum and Moller).

use std::collections::{BTreeMap, BTreeSet};

use num_rational::Ratio;

use crate::common::grammars::{Grammar, Word};

pub struct Twin<'g> {
    grammar: &'g Grammar,
    norms: Vec<usize>,
    claims: BTreeMap<(usize, usize), Word>,
}

impl<'g> Twin<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let count = grammar.rules.len();
        let mut twin = Twin { grammar, norms: vec![1 << 30; count], claims: BTreeMap::new() };
        for symbol in (0..count * count).map(|turn| turn % count) {
            twin.norms[symbol] = twin.norms[symbol].min(1 + twin.norm(&twin.step(&[symbol])));
        }
        for (y, x) in (0..count).flat_map(|y| (0..count).map(move |x| (y, x))) {
            if (twin.norms[x], x) < (twin.norms[y], y) {
                let rest = (0..twin.norms[x]).fold(vec![y], |word, _| twin.step(&word));
                twin.claims.insert((y, x), [vec![x], rest].concat());
            }
        }
        loop {
            let failed: Vec<_> =
                twin.claims.iter().filter(|(key, word)| !twin.matches(&[key.0], word)).map(|x| *x.0).collect();
            if failed.is_empty() {
                return twin;
            }
            twin.claims.retain(|key, _| !failed.contains(key));
        }
    }

    pub fn norm(&self, word: &[usize]) -> usize {
        word.iter().map(|&symbol| self.norms[symbol]).sum()
    }

    /// One step along a shortest path to the empty word.
    fn step(&self, word: &[usize]) -> Word {
        let pushes = self.grammar.rules[word[0]].iter().flat_map(|rule| &rule.targets).map(|target| &target.1);
        [pushes.min_by_key(|push| self.norm(push)).unwrap(), &word[1..]].concat()
    }

    pub fn equal(&self, left: &[usize], right: &[usize]) -> bool {
        let mut stacks = [left, right].map(|word| word.iter().rev().copied().collect::<Word>());
        while let (Some(x), Some(y)) = (stacks[0].last().copied(), stacks[1].last().copied()) {
            if x == y {
                stacks.iter_mut().for_each(|stack| stack.truncate(stack.len() - 1));
                continue;
            }
            let claim = |side, key| self.claims.get(&key).map(|word| (side, word));
            let Some((side, word)) = claim(0, (x, y)).or(claim(1, (y, x))) else { return false };
            stacks[side].pop();
            stacks[side].extend(word.iter().rev());
        }
        stacks[0] == stacks[1]
    }

    fn matches(&self, left: &[usize], right: &[usize]) -> bool {
        let rules = |word: &[usize]| &self.grammar.rules[word[0]];
        let successors = |word| {
            rules(word).iter().flat_map(|rule| &rule.targets).map(move |target| [&target.1, &word[1..]].concat())
        };
        let all: Vec<Word> = successors(left).chain(successors(right)).collect();
        let mut classes: Vec<usize> = (0..all.len()).collect();
        for (i, j) in (0..all.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
            let (from, to) = (classes[i], classes[j]);
            if from != to && self.equal(&all[i], &all[j]) {
                classes.iter_mut().filter(|class| **class == from).for_each(|class| *class = to);
            }
        }
        let mut classes = classes.into_iter();
        let [left, right] = [left, right].map(|word| {
            let mut moves = BTreeSet::new();
            for rule in rules(word) {
                let (sum, mut masses) = (rule.targets.iter().map(|target| target.0).sum(), BTreeMap::new());
                for (target, class) in rule.targets.iter().zip(&mut classes) {
                    *masses.entry(class).or_insert(Ratio::from(0u32)) += Ratio::new(target.0, sum);
                }
                moves.insert((rule.action, masses));
            }
            moves
        });
        left == right
    }
}
