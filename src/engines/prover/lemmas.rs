//! Hands goals without variables to the exact engines, whose proofs become lemmas of the base.
//!
//! This helps where a general automaton leads into a part that ~ₙ cannot see through: exponential
//! norms, a long period, a hard game.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Stop};
use crate::engines::bpa::Bpa;
use crate::engines::one_counter::OneCounter;
use crate::engines::visibly::Visibly;
use crate::engines::{Engine, Finding, Goal};
use crate::evidence::equations::Lemma;
use crate::model::classes::Classes;
use crate::model::{Configuration, Fragment, Pair, Ppda, Term, Terms, notation};

pub struct Lemmas<'a> {
    engines: (Bpa<'a>, OneCounter<'a>, Visibly<'a>),
    /// `None` where no engine can help.
    settled: FxHashMap<[Term; 2], Option<Lemma>>,
    /// The steps that may still go to the engines.
    pub allowance: u64,
}

impl<'a> Lemmas<'a> {
    pub fn new(ppda: &'a Ppda) -> Self {
        Lemmas {
            engines: (Bpa::new(ppda), OneCounter::new(ppda), Visibly::new(ppda)),
            settled: FxHashMap::default(),
            allowance: 0,
        }
    }

    fn get(&self, sides: [Term; 2]) -> Option<&Lemma> {
        self.settled.get(&sides)?.as_ref()
    }

    /// The lemmas of these goals, with each proof once.
    pub fn gather(&self, goals: impl Iterator<Item = [Term; 2]>) -> Vec<Lemma> {
        let mut gathered: Vec<Lemma> = Vec::new();
        for lemma in goals.filter_map(|sides| self.get(sides)) {
            match gathered.iter_mut().rfind(|known| known.proof.is(&lemma.proof)) {
                Some(known) => known.pairs.extend_from_slice(&lemma.pairs),
                None => gathered.push(lemma.clone()),
            }
        }
        gathered
    }

    /// Whether there is a lemma for the goal.
    pub fn settle(&mut self, sides: [Term; 2], terms: &Terms, budget: &Budget) -> Result<bool, Stop> {
        if self.allowance > 0 && !self.settled.contains_key(&sides) {
            let before = budget.spent();
            let found = budget.slice(self.allowance / 2, || self.ask(sides, terms, budget));
            self.allowance = self.allowance.saturating_sub(1 + budget.spent() - before);
            match found {
                Ok(lemma) => drop(self.settled.insert(sides, lemma)),
                Err(Stop::Size(_)) => drop(self.settled.insert(sides, None)),
                Err(Stop::Steps) => budget.tick()?,
                Err(stop) => return Err(stop),
            }
        }
        Ok(self.get(sides).is_some())
    }

    fn ask(&mut self, sides: [Term; 2], terms: &Terms, budget: &Budget) -> Result<Option<Lemma>, Stop> {
        let ground = |side: Option<notation::Open>| side.filter(|side| side.rest.is_none());
        let [Some(left), Some(right)] = notation::spell(terms, sides, budget)?.sides.map(ground) else {
            return Ok(None);
        };
        let pair = Pair {
            left: Configuration::of_word(left.state, &left.word),
            right: Configuration::of_word(right.state, &right.word),
        };
        let fragment = Fragment::of(terms.ppda(), &pair.sides(), budget)?;
        let classes = Classes::of(terms.ppda(), &pair, &fragment, budget)?;
        let engines: [&mut dyn Engine; 3] = [&mut self.engines.0, &mut self.engines.1, &mut self.engines.2];
        for engine in engines {
            match engine.attempt(&Goal { pair: &pair, fragment: &fragment, classes: &classes }, budget)? {
                Finding::Bisimilar(proof) => {
                    return Ok(Some(Lemma {
                        pairs: vec![[(left.state, left.word), (right.state, right.word)]],
                        proof,
                    }));
                }
                Finding::NotBisimilar { .. } => break,
                Finding::NotApplicable => {}
            }
        }
        Ok(None)
    }
}
