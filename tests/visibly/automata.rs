//! Seeded random pvPDA, as rule text.

use fastrand::Rng;

/// A share of the mass, a state and what is pushed.
type Target = (usize, usize, Vec<usize>);

pub struct Automaton {
    states: usize,
    symbols: usize,
    /// A state, a symbol and the targets, whose common length decides the action.
    rules: Vec<(usize, usize, Vec<Target>)>,
}

impl Automaton {
    pub fn random(rng: &mut Rng, states: usize, symbols: usize) -> Self {
        let mut rules = Vec::new();
        // Where all heads have the same actions, differences lie deep.
        let common = rng.bool().then(|| [vec![0], vec![0, 2], vec![0, 0, 1], vec![0, 1, 2]][rng.usize(..4)].clone());
        for head in 0..states * symbols {
            let lengths = match &common {
                _ if head > 0 && rng.usize(..10) == 0 => Vec::new(),
                Some(lengths) => lengths.clone(),
                None => (0..rng.usize(1..=2)).map(|_| rng.usize(..3)).collect(),
            };
            for length in lengths {
                let count = rng.usize(1..=3);
                let target =
                    |_| (rng.usize(1..=2), rng.usize(..states), (0..length).map(|_| rng.usize(..symbols)).collect());
                rules.push((head / symbols, head % symbols, (0..count).map(target).collect()));
            }
        }
        Automaton { states, symbols, rules }
    }

    /// The rules, over p0, p1, … and X0, X1, ….
    pub fn text(&self) -> String {
        let name = |state, word: &[usize]| word.iter().fold(format!("p{state}"), |text, x| format!("{text} X{x}"));
        self.rules.iter().map(|(state, symbol, targets)| rule(&name(*state, &[*symbol]), targets, name)).collect()
    }

    /// The rules, a copy with each state and symbol split in two, and queries between them. Half
    /// of the copies have a slip. `power` gives the exponent of each symbol in a query.
    pub fn with_twin(&self, rng: &mut Rng, queries: usize, power: fn(&mut Rng) -> String) -> String {
        let mut text = self.text();
        let slip = rng.usize(..8 * self.rules.len());
        for (place, (state, symbol, targets)) in self.rules.iter().enumerate() {
            for (copy, (a, b)) in [('u', 'u'), ('u', 'v'), ('v', 'u'), ('v', 'v')].into_iter().enumerate() {
                let mut targets = targets.clone();
                if slip == 4 * place + copy {
                    targets[0] = (rng.usize(1..=2), rng.usize(..self.states), targets[0].2.clone());
                }
                if rng.bool() {
                    targets.extend(targets.clone());
                }
                rng.shuffle(&mut targets);
                text += &rule(&format!("p{state}{a} X{symbol}{b}"), &targets, |state, word| {
                    word.iter().fold(format!("p{state}{}", half(rng)), |text, x| format!("{text} X{x}{}", half(rng)))
                });
            }
        }
        for _ in 0..queries {
            let state = rng.usize(..self.states);
            let other = if rng.usize(..4) == 0 { rng.usize(..self.states) } else { state };
            let (mut left, mut right) = (format!("p{state}"), format!("p{other}{}", half(rng)));
            for _ in 0..rng.usize(1..=4) {
                let (symbol, count, sides) = (rng.usize(..self.symbols), power(rng), rng.usize(..10));
                if sides != 0 {
                    left += &format!(" X{symbol}^{count}");
                }
                if sides != 1 {
                    right += &format!(" X{symbol}{}^{count}", half(rng));
                }
            }
            text += &format!("check {left} ~ {right}\n");
        }
        text
    }
}

fn half(rng: &mut Rng) -> char {
    if rng.bool() { 'u' } else { 'v' }
}

fn rule(head: &str, targets: &[Target], mut name: impl FnMut(usize, &[usize]) -> String) -> String {
    let total: usize = targets.iter().map(|target| target.0).sum();
    let action = ["ret", "int", "call"][targets[0].2.len()];
    let targets: Vec<_> =
        targets.iter().map(|(share, state, word)| format!("{share}/{total}: {}", name(*state, word))).collect();
    format!("{head} -{action}-> {}\n", targets.join(" + "))
}

pub fn small_power(rng: &mut Rng) -> String {
    rng.usize(1..=3).to_string()
}

pub fn any_power(rng: &mut Rng) -> String {
    let digits = rng.u32(1..=24);
    rng.u128(1..10_u128.pow(digits)).to_string()
}

pub fn twins(seed: u64, power: fn(&mut Rng) -> String) -> String {
    let mut rng = Rng::with_seed(seed);
    let (states, symbols) = (rng.usize(1..=3), rng.usize(1..=2));
    Automaton::random(&mut rng, states, symbols).with_twin(&mut rng, 5, power)
}
