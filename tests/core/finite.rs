//! Partition refinement against the definition, which on n states has settled by round n.

use std::collections::BTreeSet;

use fastrand::Rng;
use twinstack::budget::Budget;
use twinstack::engines::finite::Finite;
use twinstack::engines::{Depth, Finding};
use twinstack::model::{Configuration, Pair, Ppda};

use crate::common::naive::Naive;
use crate::{alone, common, proves};

/// Few weights and one action for most states, so that classes are large and split late.
fn system(rng: &mut Rng) -> String {
    let (states, mut source) = (rng.usize(2..24), String::new());
    let (choices, pops) = (rng.usize(1..=2), rng.bool());
    for state in 0..states {
        for _ in 0..rng.usize(1..=choices) {
            let action = if rng.usize(..12) == 0 { 'b' } else { 'a' };
            let mut target = || match rng.usize(..16) {
                0 if pops => "eps".to_owned(),
                1 if pops => format!("T S{}", rng.usize(..states)),
                2..10 => format!("S{}", (state + 1) % states),
                _ => format!("S{}", rng.usize(..states)),
            };
            source += &format!("S{state} -{action}-> 1/3: {} + 2/3: {}\n", target(), target());
        }
    }
    source + &format!("T -a-> eps\ncheck S0 S1 ~ S{} S1\n", rng.usize(..states))
}

fn reachable(ppda: &Ppda, pair: &Pair) -> Vec<Configuration> {
    let mut found: indexmap::IndexSet<Configuration> = pair.sides().into_iter().cloned().collect();
    let mut done = 0;
    while let Some(next) = found.get_index(done).cloned() {
        found.extend(next.moves(ppda).into_iter().flat_map(|step| step.targets).map(|target| target.1));
        done += 1;
    }
    found.into_iter().collect()
}

#[test]
fn verdicts_depths_and_class_counts_are_those_of_the_definition() {
    let (mut bisimilar, mut deepest) = (0, 0);
    for seed in 0..150 {
        let source = system(&mut Rng::with_seed(seed));
        let document = common::read(&source);
        let (ppda, query) = (&document.ppda, &document.queries[0].pair);
        let (states, mut naive, mut engine) = (reachable(ppda, query), Naive::new(ppda), Finite::new(ppda));
        let mut classes = |round| states.iter().map(|state| naive.class(state, round)).collect::<BTreeSet<_>>().len();
        let last = (0..).find(|&round| classes(round) == classes(round + 1)).unwrap();
        let count = classes(last) as u32;

        alone(&mut engine, ppda, query, 1 << 20).unwrap();
        assert_eq!(engine.class_count(query, &Budget::unlimited()), Ok(Some(count)), "{source}");
        for (left, right) in states.iter().zip(states.iter().cycle().skip(1 + seed as usize % 3)) {
            let pair = Pair { left: left.clone(), right: right.clone() };
            match (alone(&mut engine, ppda, &pair, 1 << 20).unwrap(), naive.depth(&pair, last)) {
                (Finding::NotBisimilar { depth, .. }, Some(expected)) => {
                    assert_eq!(depth, Depth::Exact(expected.into()), "{source}");
                    deepest = deepest.max(expected);
                }
                (finding, expected) => {
                    assert!(expected.is_none() && proves(&finding, ppda, &pair), "{finding:?} in\n{source}");
                    bisimilar += 1;
                }
            }
        }
    }
    assert!(bisimilar > 100 && deepest > 5, "{bisimilar} bisimilar, depth {deepest}");
}

#[test]
fn the_work_on_a_long_walk_grows_as_n_log_n() {
    let steps = |length: usize| {
        let step = |point: usize| format!("S{point} -a-> 1/2: S{} + 1/2: S{}\n", point - 1, (point + 1).min(length));
        let rules: String = (1..=length).map(step).collect();
        let document = common::read(&format!("S0 -b-> S0\n{rules}check S{length} ~ S{}", length - 1));
        let (budget, mut session) = (Budget::unlimited(), twinstack::engines::Session::new(&document.ppda));
        let twinstack::engines::Decision::NotBisimilar { depth, .. } =
            session.settle(&document.queries[0].pair, &budget)
        else {
            panic!("the walk is not refuted");
        };
        assert_eq!(depth, Depth::Exact(length.into()));
        budget.spent()
    };
    assert!(steps(16_000) < 24 * steps(1000));
}
