//! The equations that unnormed symbols need: guessed by ~ₙ, and kept as a confluent set of rules.
//!
//! To make two words equal, look among their suffixes, shortest first, for two that look alike.
//! These become a rule, whose sides must match their moves in turn. If all guesses are true and the
//! table is exact, the rules come from a finite set, and so this ends: see `docs/bpa.md`.

use std::cmp::Ordering;
use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::system::{Base, System};
use super::table::Table;
use crate::budget::{Budget, Stop};
use crate::evidence::bpa::{End, Natural, Rewriting, Word};
use crate::model::{Action, OrderedSet};

/// One try at a proof, which believes what ~ of one depth tells it.
pub struct Completion<'c, 'a, 'b> {
    system: &'c mut System<'a>,
    proved: &'c Base,
    depth: u32,
    budget: &'c Budget<'b>,
    looks: FxHashMap<[Word; 2], bool>,
}

/// Equations on trial.
struct Draft {
    base: Base,
    unchecked: VecDeque<[Word; 2]>,
    /// How many more rules may be guessed.
    allowance: u64,
}

impl<'c, 'a, 'b> Completion<'c, 'a, 'b> {
    pub fn new(system: &'c mut System<'a>, proved: &'c Base, depth: u32, budget: &'c Budget<'b>) -> Self {
        Completion { system, proved, depth, budget, looks: FxHashMap::default() }
    }

    /// Never false of bisimilar words.
    fn alike(&mut self, pair: [Word; 2]) -> Result<bool, Stop> {
        let Completion { system, proved, depth, budget, looks } = self;
        if system.depth(pair, *depth, budget)?.is_some() {
            return Ok(false);
        }
        if pair[0] == pair[1] || !system.is_deep(pair, *depth) {
            return Ok(true);
        }
        if let Some(&known) = looks.get(&pair) {
            return Ok(known);
        }
        let alike = !system.separates(proved, pair, *depth, 2 * *depth as usize, budget)?;
        looks.insert(pair, alike);
        Ok(alike)
    }

    /// For each target, the place of the first one with its action that it looks like.
    fn group(&mut self, targets: &[(Action, Word)]) -> Result<Vec<u32>, Stop> {
        let distinct: OrderedSet<(Action, Word)> = targets.iter().copied().collect();
        let (mut leaders, mut groups) = (Vec::<usize>::new(), Vec::with_capacity(targets.len()));
        let mut known = vec![None; distinct.len()];
        for (place, target) in targets.iter().enumerate() {
            let group = &mut known[distinct.get_index_of(target).unwrap_or_default()];
            for &leader in &leaders {
                if group.is_some() {
                    break;
                }
                self.budget.tick()?;
                if targets[leader].0 == target.0 && self.alike([targets[leader].1, target.1])? {
                    *group = Some(leader as u32);
                }
            }
            groups.push(*group.get_or_insert_with(|| {
                leaders.push(place);
                place as u32
            }));
        }
        Ok(groups)
    }

    /// A base with a coarser table, if normed letters turn out equal once the closed words that they
    /// push are compared properly. `plain` is the table that compares those letter by letter.
    pub fn coarsen(&mut self, plain: &Table) -> Result<Option<Base>, Stop> {
        let grammar = &self.system.grammar;
        let cuts = |&edge: &usize| grammar.edges[edge].closed && grammar.alphabet.pops(grammar.edges[edge].from);
        let edges: Vec<usize> = (0..grammar.edges.len()).filter(cuts).collect();
        let targets: Vec<_> = edges.iter().map(|&edge| (grammar.edges[edge].action, plain.targets[edge])).collect();
        let leaders = self.group(&targets)?.into_iter().map(|leader| edges[leader as usize]);
        let pairs: Vec<[usize; 2]> = edges.iter().zip(leaders).map(|(&edge, leader)| [edge, leader]).collect();
        let mut classes = plain.targets.clone();
        pairs.iter().for_each(|&[edge, leader]| classes[edge] = plain.targets[leader]);
        if classes == plain.targets {
            return Ok(None);
        }
        let System { grammar, words, signatures, .. } = self.system;
        let table = Table::refine(grammar, Some((plain, &classes)), words, signatures, self.budget)?;
        if table.targets == self.proved.table.targets
            && grammar.letters().all(|x| table.factor(x) == self.proved.table.factor(x))
        {
            return Ok(None);
        }
        let goals: Vec<[Word; 2]> = pairs.iter().map(|pair| pair.map(|edge| table.targets[edge])).collect();
        self.prove(Base { table, rules: Rewriting::default() }, &goals)
    }

    /// `base` with rules that make each pair equal, and whose sides all match their moves.
    pub fn prove(&mut self, base: Base, goals: &[[Word; 2]]) -> Result<Option<Base>, Stop> {
        let allowance = u64::from(self.depth).pow(2).saturating_mul(16);
        let mut draft = Draft { base, unchecked: VecDeque::new(), allowance };
        for &goal in goals {
            if !self.unify(&mut draft, goal)? {
                return Ok(None);
            }
        }
        while let Some(rule) = draft.unchecked.pop_front() {
            if draft.base.rules.right_of(rule[0]) == Some(rule[1]) && !self.match_moves(&mut draft, rule)? {
                return Ok(None);
            }
        }
        Ok(Some(draft.base))
    }

    fn match_moves(&mut self, draft: &mut Draft, rule: [Word; 2]) -> Result<bool, Stop> {
        let letters = rule.map(|word| self.system.words.first(word));
        let mut targets = Vec::new();
        for (word, letter) in rule.into_iter().zip(letters) {
            let successors = self.system.successors(&draft.base, word, self.budget)?;
            let edges = &self.system.grammar.edges[self.system.grammar.edges_of(letter)];
            targets.extend(edges.iter().map(|edge| edge.action).zip(successors));
        }
        let words: Vec<u32> = targets.iter().map(|target| target.1.id()).collect();
        if self.system.moves_match(letters, &words, self.budget)? {
            return Ok(true);
        }
        let groups = self.group(&targets)?;
        if !self.system.moves_match(letters, &groups, self.budget)? {
            return Ok(false);
        }
        for (target, group) in targets.iter().zip(groups) {
            if !self.unify(draft, [target.1, targets[group as usize].1])? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn normal_forms(&mut self, draft: &Draft, [left, right]: [Word; 2]) -> Result<[Word; 2], Stop> {
        let (rules, words) = (&draft.base.rules, &mut self.system.words);
        Ok([rules.normal_form(words, left, self.budget)?, rules.normal_form(words, right, self.budget)?])
    }

    fn unify(&mut self, draft: &mut Draft, mut pair: [Word; 2]) -> Result<bool, Stop> {
        loop {
            pair = self.normal_forms(draft, pair)?;
            if pair[0] == pair[1] {
                return Ok(true);
            }
            if draft.allowance == 0 || !self.alike(pair)? {
                return Ok(false);
            }
            draft.allowance -= 1;
            let (_, rests) = self.system.words.part(pair, self.budget)?;
            let core = if self.alike(rests)? { rests } else { pair };
            let guess = self.first_collision(core)?.unwrap_or(core);
            self.add(draft, guess)?;
        }
    }

    /// Two different suffixes that look alike. Long ones all do, so only short ones are tried.
    fn first_collision(&mut self, pair: [Word; 2]) -> Result<Option<[Word; 2]>, Stop> {
        let mut seen = OrderedSet::default();
        for length in 1..=u64::from(self.depth / 2 + 1) {
            for word in pair {
                let suffix = self.system.words.take(word, End::Back, &Natural::new(length), self.budget)?;
                if let (place, true) = seen.insert_full(suffix) {
                    for &earlier in seen.iter().take(place) {
                        if self.alike([suffix, earlier])? {
                            return Ok(Some([suffix, earlier]));
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    /// Knuth and Bendix's completion, which for suffixes always ends.
    fn add(&mut self, draft: &mut Draft, equation: [Word; 2]) -> Result<(), Stop> {
        let mut pending = vec![equation];
        while let Some(equation) = pending.pop() {
            let [left, right] = self.normal_forms(draft, equation)?;
            let words = &mut self.system.words;
            let [left, right] = match words.compare(left, right, self.budget)? {
                Ordering::Equal => continue,
                Ordering::Greater => [left, right],
                Ordering::Less => [right, left],
            };
            let waiting = pending.len();
            for rule in draft.base.rules.rules() {
                self.budget.tick()?;
                if words.before(rule[0], left, self.budget)?.or(words.before(rule[1], left, self.budget)?).is_some() {
                    pending.push(rule);
                }
            }
            pending[waiting..].iter().for_each(|rule| draft.base.rules.remove(rule[0]));
            draft.base.rules.insert(words, left, right);
            draft.unchecked.push_back([left, right]);
        }
        Ok(())
    }
}
