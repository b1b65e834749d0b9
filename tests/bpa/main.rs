//! The pBPA engine, on its own and against naive twins, and its checker.

#[path = "../common/mod.rs"]
mod common;

mod certificates;
mod families;
mod random;
mod report;
mod twin;
mod words;

use std::rc::Rc;

use twinstack::budget::{Budget, Stop};
use twinstack::engines::bpa::Bpa;
use twinstack::engines::{Depth, Engine, Finding, Goal};
use twinstack::evidence::Proof;
use twinstack::evidence::bpa::Decomposition;
use twinstack::model::classes::Classes;
use twinstack::model::{Fragment, Pair, Ppda};

/// No query of these tests needs more steps.
const MOST_STEPS: u64 = 1 << 26;

#[derive(Debug)]
enum Answer {
    Bisimilar(Rc<Decomposition>),
    Different(String, Depth),
}

impl Answer {
    fn is_bisimilar(&self) -> bool {
        matches!(self, Answer::Bisimilar(_))
    }
}

fn read(source: &str) -> (Ppda, Vec<Pair>) {
    let document = common::read(source);
    (document.ppda, document.queries.into_iter().map(|query| query.pair).collect())
}

/// Whether the checker accepts the proof, and finds the pair in it.
fn proves(proof: &Decomposition, ppda: &Ppda, pair: &Pair) -> bool {
    let budget = Budget::unlimited();
    Rc::new(proof.clone()).check(ppda, &budget).is_ok_and(|mut relation| relation.contains(pair, &budget).unwrap())
}

/// The answers of this engine alone, in slices that start small so that it is often interrupted.
fn attempts(source: &str, most_steps: u64) -> Vec<Option<Answer>> {
    let ((ppda, pairs), budget) = (read(source), Budget::unlimited());
    let mut engine = Bpa::new(&ppda);
    let answer = |pair: &Pair| {
        let fragment = Fragment::of(&ppda, &pair.sides(), &budget).unwrap();
        let classes = Classes::of(&ppda, pair, &fragment, &budget).unwrap();
        let goal = Goal { pair, fragment: &fragment, classes: &classes };
        for steps in (5..=most_steps.ilog2()).map(|bits| 1 << bits) {
            match budget.slice(steps, || engine.attempt(&goal, &budget)) {
                Ok(Finding::Bisimilar(Proof::Bpa(proof))) => {
                    assert!(proves(&proof, &ppda, pair), "{proof:?} fails for {pair:?} in\n{source}");
                    return Some(Answer::Bisimilar(proof));
                }
                Ok(Finding::NotBisimilar { reason, depth }) => return Some(Answer::Different(reason, depth)),
                Err(Stop::Steps) => {}
                other => panic!("{other:?} in\n{source}"),
            }
        }
        None
    };
    pairs.iter().map(answer).collect()
}

fn answers(source: &str) -> Vec<Answer> {
    let answer =
        |(query, answer): (usize, Option<_>)| answer.unwrap_or_else(|| panic!("query {query} is open in\n{source}"));
    attempts(source, MOST_STEPS).into_iter().enumerate().map(answer).collect()
}

/// Holds the answers against the comment on each `check` line. `depth N` asks for that exact depth.
fn expect(source: &str) {
    let lines: Vec<&str> = source.lines().filter(|line| line.trim_start().starts_with("check ")).collect();
    assert!(!lines.is_empty());
    for (line, answer) in lines.into_iter().zip(answers(source)) {
        let comment = line.rsplit_once("# ").unwrap().1;
        assert_eq!(answer.is_bisimilar(), comment == "bisimilar", "{line}: {answer:?}");
        if let (Some((_, wanted)), Answer::Different(reason, depth)) = (comment.split_once("depth "), answer) {
            assert_eq!(depth, Depth::Exact(wanted.parse().unwrap()), "{line}: {reason}");
        }
    }
}
