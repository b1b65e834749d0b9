//! The automaton Δ = (Q, Γ, Σ, ↪), in flat arrays so that a million rules stay cheap.

use std::cell::OnceCell;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::names::id;
use super::{Action, Exits, OrderedSet, State, Symbol, Vocabulary, Weight};
use crate::budget::{Budget, Stop};

id! {
    /// A rule, numbered in the order of the file.
    RuleId
}
id! {
    /// A head that has rules.
    HeadId
}

/// A control state with a top symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Head {
    pub state: State,
    pub symbol: Symbol,
}

#[derive(Clone, Copy, Debug)]
struct RuleRow {
    id: RuleId,
    head: Head,
    action: Action,
    first_branch: u32,
    end_branch: u32,
}

#[derive(Clone, Copy, Debug)]
struct BranchRow {
    weight: u32,
    state: State,
    first_push: u32,
    end_push: u32,
}

/// A probabilistic pushdown automaton. Look-ups are total: what it does not know is dead.
#[derive(Clone, Debug, Default)]
pub struct Ppda {
    names: Vocabulary,
    /// These three are in the order of the heads, in which the searches read them.
    rules: Vec<RuleRow>,
    branches: Vec<BranchRow>,
    pushed: Vec<Symbol>,
    weights: OrderedSet<Weight>,
    /// Sorted by symbol, then state.
    heads: Vec<Head>,
    /// For each symbol, where its heads start.
    first_head: Vec<u32>,
    /// For each head, where its rules start.
    first_rule: Vec<u32>,
    /// For each rule id, its place in `rules`.
    places: Vec<u32>,
    exits: OnceCell<Exits>,
}

/// One rule `pX -a-> d`.
#[derive(Clone, Copy)]
pub struct Rule<'a> {
    pub id: RuleId,
    pub head: Head,
    pub action: Action,
    ppda: &'a Ppda,
    rows: &'a [BranchRow],
}

/// One target of a distribution. A rule's targets are distinct, and its weights positive with sum 1.
#[derive(Clone, Copy, Debug)]
pub struct Branch<'a> {
    pub weight: &'a Weight,
    /// The place of `weight` in [`Ppda::weights`].
    pub weight_index: usize,
    pub state: State,
    /// Top first.
    pub push: &'a [Symbol],
}

impl<'a> Rule<'a> {
    #[inline]
    pub fn branches(&self) -> impl ExactSizeIterator<Item = Branch<'a>> + Clone + use<'a> {
        let ppda = self.ppda;
        self.rows.iter().map(move |row| Branch {
            weight: &ppda.weights[row.weight as usize],
            weight_index: row.weight as usize,
            state: row.state,
            push: &ppda.pushed[row.first_push as usize..row.end_push as usize],
        })
    }
}

impl Ppda {
    pub fn names(&self) -> &Vocabulary {
        &self.names
    }

    /// Whether this is a pBPA written without its control state.
    pub fn is_stateless(&self) -> bool {
        self.names.states.find("").is_some()
    }

    pub fn state_name(&self, state: State) -> &str {
        self.names.states.get(state.0)
    }

    pub fn symbol_name(&self, symbol: Symbol) -> &str {
        self.names.symbols.get(symbol.0)
    }

    pub fn action_name(&self, action: Action) -> &str {
        self.names.actions.get(action.0)
    }

    /// The distinct weights.
    pub fn weights(&self) -> impl ExactSizeIterator<Item = &Weight> + Clone {
        self.weights.iter()
    }

    #[inline]
    pub fn rule(&self, id: RuleId) -> Rule<'_> {
        self.rule_in(&self.rules[self.places[id.index()] as usize])
    }

    #[inline]
    fn rule_in(&self, row: &RuleRow) -> Rule<'_> {
        let rows = &self.branches[row.first_branch as usize..row.end_branch as usize];
        Rule { id: row.id, head: row.head, action: row.action, ppda: self, rows }
    }

    pub fn rules(&self) -> impl ExactSizeIterator<Item = Rule<'_>> + Clone {
        (0..self.rules.len() as u32).map(|id| self.rule(RuleId(id)))
    }

    /// The heads that have rules, in the order of their ids.
    pub fn heads(&self) -> &[Head] {
        &self.heads
    }

    #[inline]
    pub fn head(&self, id: HeadId) -> Head {
        self.heads[id.index()]
    }

    /// `None` for a dead head.
    #[inline]
    pub fn head_id(&self, state: State, symbol: Symbol) -> Option<HeadId> {
        if self.names.states.len() == 1 && self.heads.len() == self.names.symbols.len() {
            // No symbol is dead, so large finite systems need not touch memory here.
            return (state.0 == 0 && symbol.index() < self.heads.len()).then_some(HeadId(symbol.0));
        }
        let range = row(&self.first_head, symbol.index())?;
        let offset = self.heads[range.clone()].binary_search_by_key(&state, |head| head.state).ok()?;
        Some(HeadId((range.start + offset) as u32))
    }

    #[inline]
    pub fn rules_at(&self, head: HeadId) -> impl ExactSizeIterator<Item = Rule<'_>> + Clone {
        self.rules[row(&self.first_rule, head.index()).unwrap_or(0..0)].iter().map(|row| self.rule_in(row))
    }

    pub fn rules_of(&self, state: State, symbol: Symbol) -> impl ExactSizeIterator<Item = Rule<'_>> + Clone {
        self.rules_at(self.head_id(state, symbol).unwrap_or(HeadId(u32::MAX)))
    }

    /// The branches of all of a head's rules, in order.
    #[inline]
    pub fn branches_at(&self, head: HeadId) -> impl Iterator<Item = Branch<'_>> + Clone {
        self.rules_at(head).flat_map(|rule| rule.branches())
    }

    /// Whether any rule pops.
    pub fn pops(&self) -> bool {
        self.branches.iter().any(|row| row.first_push == row.end_push)
    }

    /// The states that each head can pop into, computed on first use.
    pub fn exits(&self, budget: &Budget) -> Result<&Exits, Stop> {
        if let Some(exits) = self.exits.get() {
            return Ok(exits);
        }
        let exits = Exits::of(self, budget)?;
        Ok(self.exits.get_or_init(|| exits))
    }
}

impl Ppda {
    /// Sorts by symbol, state and id. Counting by symbol first leaves only short sorts.
    fn sort_rules(&mut self) {
        let key = |rule: &RuleRow| (rule.head.symbol, rule.head.state);
        if self.rules.is_sorted_by_key(key) {
            return;
        }
        let mut next = vec![0u32; self.names.symbols.len() + 1];
        self.rules.iter().for_each(|rule| next[rule.head.symbol.index() + 1] += 1);
        (1..next.len()).for_each(|symbol| next[symbol] += next[symbol - 1]);
        let mut order = vec![(0, 0); self.rules.len()];
        for rule in &self.rules {
            let place = &mut next[rule.head.symbol.index()];
            order[*place as usize] = (rule.head.state.0, rule.id.0);
            *place += 1;
        }
        next.iter().fold(0, |start, &end| {
            order[start..end as usize].sort_unstable();
            end as usize
        });
        self.rules = order.iter().map(|&(_, id)| self.rules[id as usize]).collect();
        self.branches =
            gather(&self.branches, self.rules.iter_mut().map(|row| [&mut row.first_branch, &mut row.end_branch]));
        self.pushed =
            gather(&self.pushed, self.branches.iter_mut().map(|row| [&mut row.first_push, &mut row.end_push]));
    }
}

/// Copies these ranges of `items` one after the other, and points them into the copy.
fn gather<'a, T: Copy>(items: &[T], ranges: impl Iterator<Item = [&'a mut u32; 2]>) -> Vec<T> {
    // Listing the places first lets the cache misses overlap.
    let mut places = Vec::with_capacity(items.len());
    for [first, end] in ranges {
        let start = places.len() as u32;
        places.extend(*first..*end);
        (*first, *end) = (start, places.len() as u32);
    }
    places.iter().map(|&place| items[place as usize]).collect()
}

#[inline]
fn row(starts: &[u32], index: usize) -> Option<Range<usize>> {
    Some(*starts.get(index)? as usize..*starts.get(index + 1)? as usize)
}

/// Collects names and rules.
#[derive(Debug, Default)]
pub struct PpdaBuilder {
    pub names: Vocabulary,
    ppda: Ppda,
}

impl PpdaBuilder {
    pub fn new(names: Vocabulary) -> Self {
        PpdaBuilder { names, ppda: Ppda::default() }
    }

    /// Adds a rule whose weights sum to 1. Repeated targets add up, and a weight of 0 drops out.
    pub fn rule<P: AsRef<[Symbol]>>(&mut self, head: Head, action: Action, targets: &[(Weight, State, P)]) -> RuleId {
        let first_branch = self.ppda.branches.len() as u32;
        let target = |index: usize| (targets[index].1, targets[index].2.as_ref());
        let plainly_distinct = targets.len() <= 8 && (1..targets.len()).all(|i| (0..i).all(|j| target(i) != target(j)));
        if plainly_distinct {
            targets.iter().for_each(|(weight, state, push)| self.branch(weight, *state, push.as_ref()));
        } else {
            let mut merged = super::OrderedMap::default();
            for (index, (weight, ..)) in targets.iter().enumerate() {
                *merged.entry(target(index)).or_insert(Weight::ZERO) += weight;
            }
            merged.iter().for_each(|(&(state, push), weight)| self.branch(weight, state, push));
        }
        let end_branch = self.ppda.branches.len() as u32;
        let id = RuleId(self.ppda.rules.len() as u32);
        self.ppda.rules.push(RuleRow { id, head, action, first_branch, end_branch });
        id
    }

    fn branch(&mut self, weight: &Weight, state: State, push: &[Symbol]) {
        if weight.is_zero() {
            return;
        }
        let ppda = &mut self.ppda;
        // Most files have few weights, and then a look at each is quicker than a hash.
        let among_first = ppda.weights.iter().take(6).position(|known| known == weight);
        let weight = among_first.unwrap_or_else(|| ppda.weights.insert_full(weight.clone()).0) as u32;
        let first_push = ppda.pushed.len() as u32;
        ppda.pushed.extend_from_slice(push);
        ppda.branches.push(BranchRow { weight, state, first_push, end_push: ppda.pushed.len() as u32 });
    }

    pub fn finish(self) -> Ppda {
        let mut ppda = Ppda { names: self.names, ..self.ppda };
        ppda.sort_rules();
        ppda.first_head = vec![0; ppda.names.symbols.len() + 1];
        ppda.places = vec![0; ppda.rules.len()];
        for (place, rule) in (0..).zip(&ppda.rules) {
            if ppda.heads.last() != Some(&rule.head) {
                ppda.heads.push(rule.head);
                ppda.first_rule.push(place);
                ppda.first_head[rule.head.symbol.index() + 1] += 1;
            }
            ppda.places[rule.id.index()] = place;
        }
        ppda.first_rule.push(ppda.rules.len() as u32);
        for symbol in 1..ppda.first_head.len() {
            ppda.first_head[symbol] += ppda.first_head[symbol - 1];
        }
        ppda
    }
}
