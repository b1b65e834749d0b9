//! Large labelled Markov chains, as a rule file and in Storm's DRN format.

use std::collections::BTreeMap;
use std::fmt::Write;

use fastrand::Rng;

/// Each state's label, and its successors with their weights in twelfths. State 0 is bisimilar to
/// the first of the second half.
pub struct Chain(Vec<(char, BTreeMap<usize, u32>)>);

fn distribution(edges: impl IntoIterator<Item = (usize, u32)>) -> BTreeMap<usize, u32> {
    let mut masses = BTreeMap::new();
    edges.into_iter().for_each(|(target, weight)| *masses.entry(target).or_default() += weight);
    masses
}

impl Chain {
    /// Two copies of a ring with random chords, in which each edge leads into either copy.
    pub fn twins(states: usize) -> Chain {
        let (half, mut copies) = (states / 2, Rng::with_seed(1));
        let state = |number: usize| {
            let mut rng = Rng::with_seed(2 + (number % half) as u64);
            let targets = [(number + 1) % half, rng.usize(..half), rng.usize(..half)];
            let weights = [[4, 4, 4], [6, 3, 3], [2, 4, 6]][rng.usize(..3)];
            let edges = targets.map(|target| target + half * copies.usize(..2)).into_iter().zip(weights);
            (if rng.bool() { 'a' } else { 'b' }, distribution(edges))
        };
        Chain((0..2 * half).map(state).collect())
    }

    /// Two walks on a line with one marked end. Each round of refinement tells only one more place apart.
    pub fn walk(states: usize) -> Chain {
        let half = states / 2;
        let state = |number: usize| {
            let place = number % half;
            let (down, up) = (number - usize::from(place > 0), number + usize::from(place + 1 < half));
            (if place == 0 { 'b' } else { 'a' }, distribution([(down, 8), (up, 4)]))
        };
        Chain((0..2 * half).map(state).collect())
    }

    pub fn rules(&self) -> String {
        let mut text = String::new();
        for (state, (label, edges)) in self.0.iter().enumerate() {
            let targets: Vec<_> = edges.iter().map(|(target, weight)| format!("{weight}/12: S{target}")).collect();
            writeln!(text, "S{state} -{label}-> {}", targets.join(" + ")).unwrap();
        }
        text + &format!("check S0 ~ S{}  # bisimilar\n", self.0.len() / 2)
    }

    pub fn drn(&self) -> String {
        let count = self.0.len();
        let mut text = "@type: DTMC\n@parameters\n\n@reward_models\n\n".to_owned();
        writeln!(text, "@nr_states\n{count}\n@nr_choices\n{count}\n@model").unwrap();
        for (state, (label, edges)) in self.0.iter().enumerate() {
            writeln!(text, "state {state}{} {label}\n\taction 0", if state == 0 { " init" } else { "" }).unwrap();
            edges.iter().for_each(|(target, weight)| writeln!(text, "\t\t{target} : {weight}/12").unwrap());
        }
        text
    }
}
