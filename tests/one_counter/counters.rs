//! Random counter automata, and ~ₙ on them straight from its definition.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

/// Weights are twelfths.
#[derive(Clone, Debug)]
pub struct Target {
    pub weight: usize,
    pub state: usize,
    pub change: isize,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub state: usize,
    pub positive: bool,
    pub action: char,
    pub targets: Vec<Target>,
}

#[derive(Clone, Debug, Default)]
pub struct Counter {
    pub states: usize,
    pub rules: Vec<Rule>,
}

impl Counter {
    /// Few actions and plain weights, so that pairs agree for long.
    pub fn random(rng: &mut Rng, states: usize) -> Counter {
        let (mut rules, rise) = (Vec::new(), *rng.choice(&[0, 1, 1, 1, 2]).unwrap());
        let (actions, width) = (if rng.u8(..4) == 0 { 'a'..='b' } else { 'a'..='a' }, rng.usize(1..=3));
        for (state, positive) in (0..states).flat_map(|state| [(state, false), (state, true)]) {
            let counts: &[usize] = if positive { &[0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2] } else { &[0, 1, 1] };
            for _ in 0..*rng.choice(counts).unwrap() {
                let count = rng.usize(1..=width);
                let mut target = |_| {
                    let change = rng.isize(-2..=rise).max(-isize::from(positive));
                    Target { weight: 12 / count, state: rng.usize(..states), change }
                };
                let targets = (0..count).map(&mut target).collect();
                rules.push(Rule { state, positive, action: rng.char(actions.clone()), targets });
            }
        }
        Counter { states, rules }
    }

    /// The same behaviour, where the state `unit · p + r` with counter m is p with counter `unit · m + r`.
    pub fn in_units(&self, unit: usize) -> Counter {
        let mut rules = Vec::new();
        for (rest, positive) in (0..unit).flat_map(|rest| [(rest, false), (rest, true)]) {
            for rule in self.rules.iter().filter(|rule| rule.positive == (positive || rest > 0)) {
                let target = |target: &Target| {
                    let (sum, size) = (rest as isize + target.change, unit as isize);
                    Target {
                        state: unit * target.state + sum.rem_euclid(size) as usize,
                        change: sum.div_euclid(size),
                        ..*target
                    }
                };
                rules.push(Rule {
                    state: unit * rule.state + rest,
                    positive,
                    targets: rule.targets.iter().map(target).collect(),
                    ..*rule
                });
            }
        }
        Counter { states: unit * self.states, rules }
    }

    pub fn beside(mut self, other: &Counter) -> Counter {
        for rule in &other.rules {
            let targets =
                rule.targets.iter().map(|target| Target { state: self.states + target.state, ..*target }).collect();
            self.rules.push(Rule { state: self.states + rule.state, targets, ..*rule });
        }
        self.states += other.states;
        self
    }

    /// One automaton, or one in two units with now and then a target changed.
    pub fn any(rng: &mut Rng) -> Counter {
        if rng.bool() {
            let states = rng.usize(2..=9);
            return Counter::random(rng, states);
        }
        let states = rng.usize(1..=3);
        let base = Counter::random(rng, states);
        let mut both = base.in_units(rng.usize(1..=2)).beside(&base.in_units(rng.usize(2..=3)));
        if rng.bool() && !both.rules.is_empty() {
            let rule = rng.usize(..both.rules.len());
            both.rules[rule].targets[0].state = rng.usize(..both.states);
        }
        both
    }

    /// With states `{prefix}0`, `{prefix}1`, …. An empty `bottom` leaves out the rules at zero.
    pub fn text(&self, prefix: &str, counter: &str, bottom: &str) -> String {
        let line = |rule: &Rule| {
            let target = |&Target { weight, state, change }: &Target| {
                let (count, under) = if rule.positive { (change + 1, "") } else { (change, bottom) };
                format!("{weight}/12: {prefix}{state} {counter}^{count} {under}")
            };
            let targets = rule.targets.iter().map(target).collect::<Vec<_>>().join(" + ");
            format!(
                "{prefix}{} {} -{}-> {targets}\n",
                rule.state,
                if rule.positive { counter } else { bottom },
                rule.action
            )
        };
        self.rules.iter().filter(|rule| rule.positive || !bottom.is_empty()).map(line).collect()
    }

    /// `[n][m][p]` is the class under ~ₙ of state p with counter m, for m below `height`.
    pub fn approximants(&self, height: usize, rounds: usize) -> Vec<Vec<Vec<usize>>> {
        let rise = self
            .rules
            .iter()
            .flat_map(|rule| &rule.targets)
            .map(|target| target.change.max(0) as usize)
            .max()
            .unwrap_or(0);
        let mut all = vec![vec![vec![0; self.states]; height + rise * rounds]];
        for round in 0..rounds {
            let mut numbers = BTreeMap::new();
            let mut class = |counter: usize, state: usize| {
                let mut signature = BTreeSet::new();
                for rule in self.rules.iter().filter(|rule| rule.state == state && rule.positive == (counter > 0)) {
                    let mut masses = BTreeMap::new();
                    for target in &rule.targets {
                        *masses
                            .entry(all[round][counter.checked_add_signed(target.change).unwrap()][target.state])
                            .or_insert(0) += target.weight;
                    }
                    signature.insert((rule.action, Vec::from_iter(masses)));
                }
                let next = numbers.len();
                *numbers.entry(Vec::from_iter(signature)).or_insert(next)
            };
            let next = (0..all[round].len() - rise)
                .map(|counter| (0..self.states).map(|state| class(counter, state)).collect())
                .collect();
            all.push(next);
        }
        all
    }
}
