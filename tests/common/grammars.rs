//! Families of pBPA, and random ones of a given size, as rule files.

use std::fmt::Write;

use fastrand::Rng;

pub type Word = Vec<usize>;

/// Weights are shares of their sum.
#[derive(Clone, Debug)]
pub struct Rule {
    pub action: char,
    pub targets: Vec<(u32, Word)>,
}

/// The rules of the symbols `S0`, `S1` and so on. A symbol without any is dead.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub rules: Vec<Vec<Rule>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub normed: usize,
    pub unnormed: usize,
    pub dead: usize,
    pub actions: u8,
}

pub fn rule(action: char, targets: &[(u32, &[usize])]) -> Rule {
    Rule { action, targets: targets.iter().map(|&(share, word)| (share, word.to_vec())).collect() }
}

pub fn spell(word: &[usize]) -> String {
    let names: Vec<String> = word.iter().map(|symbol| format!("S{symbol}")).collect();
    if names.is_empty() { "eps".to_owned() } else { names.join(" ") }
}

impl Grammar {
    /// The normed symbols come first, then the unnormed, then the dead.
    pub fn random(rng: &mut Rng, shape: Shape) -> Grammar {
        let live = shape.normed + shape.unnormed;
        let mut grammar = Grammar { rules: vec![Vec::new(); live + shape.dead] };
        for symbol in 0..live {
            for _ in 0..rng.usize(1..=2) {
                let targets = (0..rng.usize(1..=2)).map(|_| (rng.u32(1..=2), grammar.random_word(rng, 2))).collect();
                grammar.rules[symbol].push(Rule { action: char::from(b'a' + rng.u8(..shape.actions)), targets });
            }
            if symbol < shape.normed {
                let length = if symbol == 0 { 0 } else { rng.usize(..3) };
                grammar.rules[symbol][0].targets[0].1 = (0..length).map(|_| rng.usize(..symbol)).collect();
            } else {
                for (_, word) in grammar.rules[symbol].iter_mut().flat_map(|rule| &mut rule.targets) {
                    word.truncate(1);
                    word.push(rng.usize(shape.normed..live + shape.dead));
                }
            }
        }
        grammar
    }

    pub fn random_word(&self, rng: &mut Rng, longest: usize) -> Word {
        (0..rng.usize(..=longest)).map(|_| rng.usize(..self.rules.len())).collect()
    }

    pub fn add(&mut self, rules: Vec<Rule>) -> usize {
        self.rules.push(rules);
        self.rules.len() - 1
    }

    /// A new symbol that behaves as `word`, which must not be empty.
    pub fn pack(&mut self, word: &[usize]) -> usize {
        let mut rules = self.rules[word[0]].clone();
        rules.iter_mut().flat_map(|rule| &mut rule.targets).for_each(|target| target.1.extend(&word[1..]));
        self.add(rules)
    }

    /// Adds another encoding: two copies of each symbol, with some pairs packed into one symbol and
    /// some branches split. Symbol `n + s` behaves as `s`, where `n` is the number returned.
    pub fn add_twin(&mut self, rng: &mut Rng) -> usize {
        let count = self.rules.len();
        self.rules.extend_from_within(..);
        self.rules.extend_from_within(..count);
        for symbol in count..3 * count {
            let mut rules = self.rules[symbol].clone();
            for rule in &mut rules {
                let halves = rule.targets.iter().flat_map(|(share, word)| [(*share, word), (2 * share, word)]);
                let mut targets = Vec::new();
                for (share, word) in halves {
                    let packed = word.len() > 1 && rng.u8(..8) == 0;
                    let copy = word.iter().map(|symbol| symbol + count * rng.usize(1..=2)).collect();
                    targets.push((share, if packed { vec![self.pack(word)] } else { copy }));
                }
                rule.targets = targets;
            }
            self.rules[symbol] = rules;
        }
        count
    }

    /// Changes one branch of a symbol from `first` on.
    pub fn damage(&mut self, rng: &mut Rng, first: usize) {
        let (word, symbol) = (self.random_word(rng, 2), rng.usize(first..self.rules.len()));
        if let Some(rule) = rng.choice(self.rules[symbol].iter_mut()) {
            rule.targets[0].1 = word;
        }
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for (symbol, rules) in self.rules.iter().enumerate() {
            for Rule { action, targets } in rules {
                let sum: u32 = targets.iter().map(|target| target.0).sum();
                let targets: Vec<String> =
                    targets.iter().map(|(share, word)| format!("{share}/{sum}: {}", spell(word))).collect();
                writeln!(text, "S{symbol} -{action}-> {}", targets.join(" + ")).unwrap();
            }
        }
        text
    }
}

/// Two symbols that grow and shrink, the second with a choice. They are `S0` and `S1`.
pub fn two_primes() -> Grammar {
    let first = vec![rule('a', &[(1, &[]), (2, &[1, 0])])];
    Grammar { rules: vec![first, vec![rule('b', &[(1, &[]), (1, &[0])]), rule('b', &[(1, &[])])]] }
}

/// Adds a symbol for each Fibonacci word over `S0` and `S1` up to `index`, or for its reversal.
pub fn fibonacci_words(grammar: &mut Grammar, index: usize, reversed: bool) -> Vec<usize> {
    let mut words = vec![grammar.pack(&[1]), grammar.pack(&[0])];
    for next in 2..=index {
        let (last, before) = (words[next - 1], words[next - 2]);
        words.push(grammar.pack(&if reversed { [before, last] } else { [last, before] }));
    }
    words
}

/// Fibonacci words and their reversals, for an index of 3 or more. Of the four queries the first
/// and the last are bisimilar: without its last two letters, a Fibonacci word is a palindrome.
pub fn fibonacci(index: usize) -> String {
    let mut grammar = two_primes();
    let [f, g] = [false, true].map(|reversed| fibonacci_words(&mut grammar, index, reversed));
    let (x, y) = if index.is_multiple_of(2) { (0, 1) } else { (1, 0) };
    let queries: [(&[usize], &[usize], &str); 4] = [
        (&[y, x, f[index]], &[g[index], x, y], "bisimilar"),
        (&[y, x, f[index]], &[g[index], y, x], "not-bisimilar"),
        (&[f[index - 1], f[index - 2]], &[f[index - 2], f[index - 1]], "not-bisimilar"),
        (&[f[index]], &[f[index - 2], f[index - 3], f[index - 2]], "bisimilar"),
    ];
    let line = |(left, right, answer): (&[usize], &[usize], &str)| {
        format!("check {} ~ {}  # {answer}\n", spell(left), spell(right))
    };
    grammar.text() + &queries.map(line).concat()
}

/// A random pBPA with `symbols` symbols, a tenth of them unnormed unless `normed`, beside another
/// encoding of it. Its one query reaches all of the first, and is bisimilar.
pub fn twins(symbols: usize, normed: bool, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let unnormed = if normed { 0 } else { symbols.div_ceil(10) };
    let mut grammar = Grammar::random(&mut rng, Shape { normed: symbols - unnormed, unnormed, dead: 0, actions: 3 });
    let start = grammar.add((0..symbols).map(|symbol| rule('s', &[(1, &[symbol])])).collect());
    let offset = grammar.add_twin(&mut rng);
    format!("{}check S{start} ~ S{}  # bisimilar\n", grammar.text(), start + offset)
}
