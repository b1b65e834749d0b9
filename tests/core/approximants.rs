//! ~ₙ on terms against ~ₙ from its definition.

use fastrand::Rng;
use twinstack::budget::Budget;
use twinstack::engines::approximants::Approximants;

use crate::common;
use crate::common::naive::Naive;
use crate::common::random::Sizes;

#[test]
fn depths_are_those_of_the_definition() {
    let (budget, mut depths) = (Budget::unlimited(), std::collections::BTreeSet::new());
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let source = Sizes::any(rng).file(rng, 6);
        let document = common::read(&source);
        let (mut fast, mut naive) = (Approximants::new(&document.ppda, &budget).unwrap(), Naive::new(&document.ppda));
        for query in &document.queries {
            let depth = fast.search(&query.pair, 6, &budget).unwrap();
            assert_eq!(depth, naive.depth(&query.pair, 6), "seed {seed}:\n{source}");
            depths.insert(depth);
        }
    }
    assert_eq!(depths.len(), 7);
}

/// Random rules for a counter, which stay narrow enough for the definition to look deep.
fn counter(rng: &mut Rng) -> String {
    let mut source = String::new();
    for state in 0..2 {
        let mut target = |heights| format!("p{} {}", rng.usize(..2), "X ".repeat(rng.usize(heights)));
        source += &format!("p{state} X -a-> 1/3: {} + 2/3: {}\n", target(0..1), target(0..3));
    }
    let height = rng.usize(100..200);
    source + &format!("p0 Z -b-> p0 Z\ncheck p0 X^{height} Z ~ p{} X^{} Z", rng.usize(..2), height + rng.usize(..3))
}

#[test]
fn deep_differences_of_counters_are_those_of_the_definition() {
    let (budget, mut deepest) = (Budget::unlimited(), 0);
    for seed in 0..12 {
        let source = counter(&mut Rng::with_seed(seed));
        let document = common::read(&source);
        let pair = &document.queries[0].pair;
        let depth = Approximants::new(&document.ppda, &budget).unwrap().search(pair, 210, &budget).unwrap();
        let mut naive = Naive::new(&document.ppda);
        assert!(naive.agree(pair, depth.map_or(210, |depth| depth - 1)), "{source}");
        assert!(depth.is_none_or(|depth| !naive.agree(pair, depth)), "{source}");
        deepest = deepest.max(depth.unwrap_or(0));
    }
    assert!(deepest > twinstack::engines::approximants::MAX_LEVEL, "{deepest}");
}

#[test]
fn a_search_goes_on_after_each_stop() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let source = if seed % 2 == 0 { counter(rng) } else { Sizes::any(rng).file(rng, 1) };
        let (document, budget) = (common::read(&source), Budget::unlimited());
        let (pair, limit) = (&document.queries[0].pair, if seed % 2 == 0 { 210 } else { 7 });
        let whole = Approximants::new(&document.ppda, &budget).unwrap().search(pair, limit, &budget).unwrap();
        let mut engine = Approximants::new(&document.ppda, &budget).unwrap();
        let resumed = (1..).find_map(|turn| budget.slice(turn * turn, || engine.search(pair, limit, &budget)).ok());
        assert_eq!(resumed, Some(whole), "{source}");
    }
}

#[test]
fn a_move_is_not_matched_by_a_mixture() {
    let rules = "A -a-> B\nA -a-> C\nM -a-> B\nM -a-> C\nM -a-> 1/2: B + 1/2: C\nB -b-> eps\nC -c-> eps\ncheck A ~ M";
    assert_eq!(common::results(rules, &common::plain())[0].depth.as_deref(), Some("2"));
}

#[test]
fn weights_that_differ_in_the_fortieth_digit_differ() {
    let (low, high) = ("0".repeat(38), "9".repeat(39));
    let rules = format!("A -a-> 0.5: A + 0.5: eps\nB -a-> 0.5{low}1: B + 0.4{high}: eps\ncheck A ~ B");
    assert_eq!(common::results(&rules, &common::plain())[0].depth.as_deref(), Some("2"));
}
