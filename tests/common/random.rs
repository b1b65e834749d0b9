//! Seeded random automata, as rule text.

use fastrand::Rng;

#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub states: usize,
    pub symbols: usize,
    pub actions: usize,
    /// The most rules of a head, targets of a rule and symbols that a target pushes.
    pub rules: usize,
    pub targets: usize,
    pub push: usize,
}

impl Sizes {
    pub const SMALL: Sizes = Sizes { states: 2, symbols: 2, actions: 1, rules: 2, targets: 3, push: 2 };

    /// Small sizes of all kinds, in which pairs often agree for a while.
    pub fn any(rng: &mut Rng) -> Sizes {
        Sizes {
            states: rng.usize(1..=3),
            symbols: rng.usize(1..=3),
            actions: rng.usize(1..=2),
            rules: rng.usize(1..=2),
            targets: rng.usize(1..=3),
            push: rng.usize(2..=3),
        }
    }

    pub fn configuration(&self, rng: &mut Rng, heights: std::ops::RangeInclusive<usize>) -> String {
        let state = format!("p{}", rng.usize(..self.states));
        (0..rng.usize(heights)).fold(state, |text, _| format!("{text} X{}", rng.usize(..self.symbols)))
    }

    /// Rules over states p0, p1, … and symbols X0, X1, …, with a dead head now and then.
    pub fn rules(&self, rng: &mut Rng) -> String {
        let mut text = String::new();
        for head in 0..self.states * self.symbols {
            let count = if head > 0 && rng.usize(..8) == 0 { 0 } else { rng.usize(1..=self.rules) };
            for _ in 0..count {
                let shares: Vec<usize> = (0..rng.usize(1..=self.targets)).map(|_| rng.usize(1..=2)).collect();
                let total: usize = shares.iter().sum();
                let target = |share| format!("{share}/{total}: {}", self.configuration(rng, 0..=self.push));
                let targets = shares.iter().map(target).collect::<Vec<_>>().join(" + ");
                let action = char::from(b'a' + rng.u8(..self.actions as u8));
                text += &format!("p{} X{} -{action}-> {targets}\n", head / self.symbols, head % self.symbols);
            }
        }
        text
    }

    /// Rules, with this many `check` lines.
    pub fn file(&self, rng: &mut Rng, queries: usize) -> String {
        let rules = self.rules(rng);
        let query = |_| format!("check {} ~ {}\n", self.configuration(rng, 1..=3), self.configuration(rng, 1..=3));
        rules + &(0..queries).map(query).collect::<String>()
    }
}
