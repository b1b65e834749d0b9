//! The size of Δ′, known before a single rule of it is written, and the appendix's bounds on it.

use super::{Reduction, Subset};
use crate::budget::Stop;
use crate::model::{Ppda, Rule, RuleId};

pub const MAX_RULES: u64 = 1_000_000;
/// Within the largest file that `check` reads.
pub const MAX_TEXT_BYTES: u64 = 64_000_000;
/// Up to this lower bound on the rules, the subsets are few enough to count the rules exactly.
const MAX_COUNTED: u128 = 2 * MAX_RULES as u128;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refused {
    TooLarge(TooLarge),
    Stopped(Stop),
}

impl From<Stop> for Refused {
    fn from(stop: Stop) -> Self {
        Refused::Stopped(stop)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Rules,
    /// A lower bound, where the subsets are too many to go through.
    RulesAtLeast,
    /// The length of the text, to within a few bytes a line.
    Bytes,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TooLarge {
    pub measure: Measure,
    pub size: u128,
    pub limit: u64,
    /// The first of the rules that bring the most.
    pub rule: RuleId,
    pub share: u128,
}

/// A subset of k targets has k weights up to its mass, and k elements. Over all subsets of m
/// targets that is m·2^(m−1) rules in each of the two stages. Only those of the last can be shared.
pub(super) fn refuse_uncountable(ppda: &Ppda, limit: u64) -> Result<(), Refused> {
    let stage = |rule: Rule| {
        let targets = rule.branches().len().min(80) as u128;
        (targets << targets) / 2
    };
    let Some(widest) = most(ppda, |rule| rule.branches().len() as u64) else { return Ok(()) };
    let size = stage(widest) + ppda.rules().map(|rule| 1 + stage(rule)).sum::<u128>();
    if size <= MAX_COUNTED {
        return Ok(());
    }
    let share = 1 + 2 * stage(widest);
    Err(Refused::TooLarge(TooLarge { measure: Measure::RulesAtLeast, size, limit, rule: widest.id, share }))
}

pub(super) fn refuse_over(
    ppda: &Ppda,
    measure: Measure,
    limit: u64,
    share: impl Fn(Rule) -> u64,
) -> Result<(), Refused> {
    let size = ppda.rules().map(|rule| u128::from(share(rule))).sum();
    match most(ppda, &share) {
        Some(rule) if size > limit.into() => {
            Err(Refused::TooLarge(TooLarge { measure, size, limit, rule: rule.id, share: share(rule).into() }))
        }
        _ => Ok(()),
    }
}

fn most<'a>(ppda: &'a Ppda, share: impl Fn(Rule) -> u64) -> Option<Rule<'a>> {
    ppda.rules().min_by_key(|&rule| std::cmp::Reverse(share(rule)))
}

/// What the appendix counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sizes {
    /// |Γ′|
    pub symbols: u128,
    /// The symbols ⟨T⟩.
    pub sets: u128,
    /// |W|
    pub weights: u128,
    /// |Σ′|
    pub actions: u128,
    pub distribution_rules: u128,
    pub subset_rules: u128,
    pub element_rules: u128,
}

impl Sizes {
    pub fn rules(&self) -> u128 {
        self.distribution_rules + self.subset_rules + self.element_rules
    }
}

impl Reduction<'_> {
    /// m, the size of the largest support.
    pub fn branching(&self) -> usize {
        self.ppda.rules().map(|rule| rule.branches().len()).max().unwrap_or(0)
    }

    pub fn sizes(&self) -> Sizes {
        let total = |count: fn(&Subset) -> u64| self.subsets.iter().map(count).sum::<u64>().into();
        let (sets, weights) = (self.set_count as u128, self.weights.len() as u128);
        self.sizes_with(sets, weights, total(Subset::weight_rules), total(Subset::element_rules))
    }

    /// The appendix's bounds, from |Γ|, |Σ|, the number of rules and m alone.
    pub fn bounds(&self) -> Sizes {
        let subsets = (self.ppda.rules().len() as u128) << self.branching();
        self.sizes_with(subsets, subsets, subsets * subsets, subsets * self.branching() as u128)
    }

    fn sizes_with(&self, sets: u128, weights: u128, subset_rules: u128, element_rules: u128) -> Sizes {
        let (names, rules) = (self.ppda.names(), self.ppda.rules().len() as u128);
        Sizes {
            symbols: names.symbols.len() as u128 + rules + sets,
            sets,
            weights,
            actions: names.actions.len() as u128 + weights + if self.visibly.is_ok() { 3 } else { 1 },
            distribution_rules: rules,
            subset_rules,
            element_rules,
        }
    }
}
