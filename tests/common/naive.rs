//! ~ₙ straight from its definition, on words and with big rationals.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use num_bigint::BigUint;
use num_rational::Ratio;
use twinstack::model::{Action, Configuration, Pair, Ppda};

type Signature = BTreeSet<(Action, BTreeMap<usize, Ratio<BigUint>>)>;

pub struct Naive<'a> {
    ppda: &'a Ppda,
    known: HashMap<(Configuration, u32), usize>,
    signatures: BTreeMap<Signature, usize>,
}

impl<'a> Naive<'a> {
    pub fn new(ppda: &'a Ppda) -> Self {
        Naive { ppda, known: HashMap::new(), signatures: BTreeMap::new() }
    }

    /// A number for the class under ~ₙ. Compare only those of one n.
    pub fn class(&mut self, configuration: &Configuration, n: u32) -> usize {
        if n == 0 {
            return 0;
        }
        let top: Vec<_> = configuration.symbols().take(n as usize).collect();
        let key = (Configuration::of_word(configuration.state, &top), n);
        if let Some(&class) = self.known.get(&key) {
            return class;
        }
        let mut signature = Signature::new();
        for step in key.0.moves(self.ppda) {
            let mut masses = BTreeMap::<usize, Ratio<BigUint>>::new();
            for (weight, target) in &step.targets {
                *masses.entry(self.class(target, n - 1)).or_default() += weight.ratio();
            }
            signature.insert((step.action, masses));
        }
        let next = self.signatures.len();
        let class = *self.signatures.entry(signature).or_insert(next);
        self.known.insert(key, class);
        class
    }

    pub fn agree(&mut self, pair: &Pair, n: u32) -> bool {
        self.class(&pair.left, n) == self.class(&pair.right, n)
    }

    /// The least n ≤ `limit` with left ≁ₙ right.
    pub fn depth(&mut self, pair: &Pair, limit: u32) -> Option<u32> {
        (1..=limit).find(|&n| !self.agree(pair, n))
    }
}
