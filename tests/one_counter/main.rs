//! One-counter automata: the class, the exact colouring, its checker and the hardness construction.

#[path = "../common/mod.rs"]
mod common;

mod afa;
mod checker;
mod classes;
mod colouring;
mod counters;
mod kinds;

use twinstack::budget::Budget;
use twinstack::engines::one_counter::{OneCounter, is_too_tall_to_spell};
use twinstack::engines::{Depth, Engine, Finding, Goal};
use twinstack::model::classes::Classes;
use twinstack::model::{Fragment, Pair, Ppda};

/// Without it no memory limit is ever reached.
#[global_allocator]
static ALLOCATOR: twinstack::Metered = twinstack::Metered;

/// The seeds of a property test. `SEEDS=5000` runs more of them.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("SEEDS").map_or(usual, |count| count.parse().unwrap())
}

fn with_goal<T>(ppda: &Ppda, pair: &Pair, work: impl FnOnce(&Goal, &Budget) -> T) -> T {
    let budget = Budget::unlimited();
    let fragment = Fragment::of(ppda, &pair.sides(), &budget).unwrap();
    let classes = Classes::of(ppda, pair, &fragment, &budget).unwrap();
    work(&Goal { pair, fragment: &fragment, classes: &classes }, &budget)
}

/// What this engine alone says of each query: `None` for a pair in a proof that the checker accepts.
///
/// It gets small slices of steps at first, so that it is stopped and resumed in all its stages.
fn depths(source: &str) -> Vec<Option<Depth>> {
    let document = common::read(source);
    let mut engine = OneCounter::new(&document.ppda);
    let mut decide = |goal: &Goal, budget: &Budget| {
        let slices = std::iter::successors(Some(50), |steps| (*steps < 1 << 28).then_some(steps + steps / 2));
        let finding = slices.map(|steps| budget.slice(steps, || engine.attempt(goal, budget))).find_map(Result::ok);
        match finding {
            Some(Finding::Bisimilar(proof)) => {
                let mut relation =
                    proof.check(&document.ppda, budget).unwrap_or_else(|refusal| panic!("{refusal} in\n{source}"));
                assert!(relation.contains(goal.pair, budget).unwrap(), "{source}");
                None
            }
            Some(Finding::NotBisimilar { depth, .. }) => Some(depth),
            other => panic!("{other:?} for {:?} in\n{source}", goal.pair),
        }
    };
    document.queries.iter().map(|query| with_goal(&document.ppda, &query.pair, &mut decide)).collect()
}

fn verdicts(source: &str) -> Vec<bool> {
    depths(source).iter().map(Option::is_none).collect()
}

#[test]
fn a_tall_counter_is_spelled_out_only_if_it_cannot_run_down() {
    let tall = |query: &str| {
        let document = common::read(&format!("p X -a-> p\nq X -a-> r\nr X -a-> r X\ncheck {query}"));
        with_goal(&document.ppda, &document.queries[0].pair, |goal, budget| {
            is_too_tall_to_spell(&document.ppda, goal, budget)
        })
    };
    assert!(tall("q X Z ~ p X^1000000000 Z"));
    assert!(!tall("q X^1000000000 Z ~ p X^1000 Z"));
    assert!(!tall("p X^1000000000 Z ~ p X^1000000000 Z"));
}

#[test]
fn this_engine_alone_decides_the_corpus() {
    for (path, source) in common::corpus("one-counter") {
        let comments =
            source.lines().filter(|line| line.starts_with("check")).map(|line| line.split_once("# ").unwrap().1);
        for (comment, found) in comments.zip(depths(&source)) {
            assert_eq!(found.is_none(), comment == "bisimilar", "{path:?}");
            match (comment.split_once("depth ").map(|(_, depth)| depth.parse().unwrap()), found) {
                (Some(depth), Some(Depth::Exact(found))) => assert_eq!(found, depth, "{path:?}"),
                (Some(depth), Some(Depth::AtLeast(bound))) => assert!(bound <= depth, "{path:?}"),
                _ => {}
            }
        }
    }
}
