//! Who wins from a pair, as far as the engines can tell within a fixed allowance of steps.

use std::cmp::Reverse;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Stop};
use crate::engines::{Decision, Depth, Session};
use crate::model::{Configuration, OrderedSet, Pair, Ppda, Term};

/// Most pairs differ this early, and need no engine.
const PROBE_DEPTH: u32 = 4;
const PROBE_STEPS: u64 = 100_000;
/// The steps for the first pair that goes to the engines, and for all of them together.
const FIRST_STEPS: u64 = 15_000_000;
const ALL_STEPS: u64 = 25_000_000;
/// What a pair gets when all steps are spent, or once a pair has stayed open.
const LEAST_STEPS: u64 = 50_000;
/// The deepest difference that is measured exactly when an engine gives only a bound.
const MAX_MEASURED: u32 = 4096;
const MEASURE_STEPS: u64 = 4_000_000;

/// What best play leads to, in order from Attacker's best to Defender's.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outlook {
    /// Attacker wins in exactly this many rounds.
    Falls(BigUint),
    /// Attacker wins, in at least this many.
    Deep(BigUint),
    /// Defender lasts this many rounds, and no more is known.
    Open(u32),
    /// The pair is proved bisimilar.
    Holds,
    /// It is, and the play can be brought to an end within this many rounds.
    Ends(Reverse<u32>),
}

impl Outlook {
    pub fn a_round_earlier(self) -> Outlook {
        match self {
            Outlook::Falls(rounds) => Outlook::Falls(rounds + 1u32),
            Outlook::Deep(rounds) => Outlook::Deep(rounds + 1u32),
            Outlook::Open(rounds) => Outlook::Open(rounds + 1),
            Outlook::Holds => Outlook::Holds,
            Outlook::Ends(Reverse(rounds)) => Outlook::Ends(Reverse(rounds + 1)),
        }
    }
}

/// A configuration that the judge has seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(usize);

pub struct Judge<'a> {
    session: Session<'a>,
    configurations: OrderedSet<Configuration>,
    /// For a configuration and a limit on the depth.
    terms: FxHashMap<(Id, u32), Term>,
    outlooks: FxHashMap<[Id; 2], Outlook>,
    steps_left: u64,
    /// How deep each pair is probed. It follows the first pair that stays open.
    reach: Option<u32>,
}

/// `None` where the work needs more than `steps`, or more than a method allows.
pub fn try_within<T>(steps: u64, budget: &Budget, work: impl FnOnce() -> Result<T, Stop>) -> Result<Option<T>, Stop> {
    match budget.slice(steps, work) {
        Err(Stop::Steps | Stop::Size(_)) => budget.tick().map(|()| None),
        result => result.map(Some),
    }
}

impl<'a> Judge<'a> {
    pub fn new(ppda: &'a Ppda) -> Self {
        Judge {
            session: Session::new(ppda),
            configurations: OrderedSet::default(),
            terms: FxHashMap::default(),
            outlooks: FxHashMap::default(),
            steps_left: ALL_STEPS,
            reach: None,
        }
    }

    pub fn id(&mut self, configuration: &Configuration, budget: &Budget) -> Result<Id, Stop> {
        budget.spend(1 + configuration.stack().len())?;
        let known = self.configurations.get_index_of(configuration);
        Ok(Id(known.unwrap_or_else(|| self.configurations.insert_full(configuration.clone()).0)))
    }

    pub fn ids(&mut self, pair: &Pair, budget: &Budget) -> Result<[Id; 2], Stop> {
        Ok([self.id(&pair.left, budget)?, self.id(&pair.right, budget)?])
    }

    pub fn sides(&self, pair: [Id; 2]) -> Pair {
        let [left, right] = pair.map(|id| self.configurations[id.0].clone());
        Pair { left, right }
    }

    /// The least n ≤ `limit` at which the two differ.
    pub fn depth(&mut self, pair: [Id; 2], limit: u32, budget: &Budget) -> Result<Option<u32>, Stop> {
        let approximants = self.session.approximants(budget)?;
        let mut terms = [Term::DEAD; 2];
        for (term, id) in terms.iter_mut().zip(pair) {
            *term = match self.terms.get(&(id, limit)) {
                Some(&known) => known,
                None => approximants.term(&self.configurations[id.0], limit, budget)?,
            };
            self.terms.insert((id, limit), *term);
        }
        budget.tick()?;
        approximants.depth(terms[0], terms[1], limit, budget)
    }

    /// The outlook from the approximants alone.
    pub fn shallow(&mut self, pair: [Id; 2], limit: u32, budget: &Budget) -> Result<Outlook, Stop> {
        Ok(self.depth(pair, limit, budget)?.map_or(Outlook::Open(limit), |depth| Outlook::Falls(depth.into())))
    }

    pub fn pair(&mut self, pair: &Pair, budget: &Budget) -> Result<Outlook, Stop> {
        let ids = self.ids(pair, budget)?;
        self.full(ids, budget)
    }

    /// The outlook from all engines. It is never [`Outlook::Ends`].
    pub fn full(&mut self, pair: [Id; 2], budget: &Budget) -> Result<Outlook, Stop> {
        if pair[0] == pair[1] {
            return Ok(Outlook::Holds);
        }
        if let Some(known) = self.outlooks.get(&pair) {
            return Ok(known.clone());
        }
        let outlook = match try_within(PROBE_STEPS, budget, || self.shallow(pair, PROBE_DEPTH, budget))? {
            Some(found @ Outlook::Falls(_)) => found,
            Some(_) => self.ask(pair, PROBE_DEPTH, budget)?,
            None => self.ask(pair, 0, budget)?,
        };
        self.outlooks.insert(pair, outlook.clone());
        Ok(outlook)
    }

    /// The two are known to agree up to `agreed`.
    fn ask(&mut self, ids: [Id; 2], agreed: u32, budget: &Budget) -> Result<Outlook, Stop> {
        let (pair, before) = (self.sides(ids), budget.spent());
        let steps = if self.reach.is_some() { LEAST_STEPS } else { self.steps_left.clamp(LEAST_STEPS, FIRST_STEPS) };
        let decision = budget.slice(steps, || self.session.settle(&pair, budget));
        // A session that runs short of memory starts its approximants afresh, with other terms.
        self.terms.clear();
        budget.tick()?;
        let measure_steps = self.steps_left.clamp(LEAST_STEPS, MEASURE_STEPS);
        let mut measure = |limit| {
            try_within(measure_steps, budget, || self.session.approximants(budget)?.search(&pair, limit, budget))
        };
        let outlook = match decision {
            Decision::Bisimilar { .. } => Outlook::Holds,
            Decision::NotBisimilar { depth: Depth::Exact(depth), .. } => Outlook::Falls(depth),
            Decision::NotBisimilar { depth: Depth::AtLeast(bound), .. } => {
                let found = if bound <= MAX_MEASURED.into() { measure(MAX_MEASURED)?.flatten() } else { None };
                found.map_or(Outlook::Deep(bound.max((agreed + 1).into())), |depth| Outlook::Falls(depth.into()))
            }
            Decision::Unknown { agreed: found, .. } => {
                let agreed = agreed.max(found);
                let reach = *self.reach.get_or_insert(agreed.saturating_sub(1));
                match if agreed < reach { measure(reach)? } else { None } {
                    Some(Some(depth)) => Outlook::Falls(depth.into()),
                    Some(None) => Outlook::Open(reach),
                    None => Outlook::Open(agreed),
                }
            }
        };
        self.steps_left = self.steps_left.saturating_sub(budget.spent() - before);
        Ok(outlook)
    }
}
