//! The exact engine for pBPA. `docs/bpa.md` has the argument.
//!
//! Each letter is first factorised into primes, which decides a normed pBPA and proves most others.
//! What remains is tried in rounds, at rising depths n: ~ₙ guesses the equations that unnormed
//! symbols need, while a game on compressed words looks for a difference.

mod completion;
mod game;
mod gauges;
mod grammar;
mod landmark;
mod measures;
mod proof;
mod reasons;
mod system;
mod table;
mod tight;

use std::rc::Rc;

use crate::budget::{Budget, Stop};
use crate::engines::{Engine, Finding, Goal};
use crate::evidence::Proof;
use crate::evidence::bpa::{Alphabet, Decomposition, Letter, Rewriting, Word};
use crate::model::{HeadId, OrderedMap, Pair, Ppda};

use completion::Completion;
use gauges::{Cause, Refutation, Sight};
use grammar::Grammar;
use table::Table;

pub use proof::{Needs, Side, Target, equation, factorisation};
pub use system::{Base, System};

const FIRST_DEPTH: u32 = 2;

pub struct Bpa<'a> {
    ppda: &'a Ppda,
    /// Kept apart until it has its table, so that a new slice finds the words that the last one made.
    unfactorised: Option<Box<System<'a>>>,
    solver: Option<Box<Solver<'a>>>,
}

/// A pBPA with what has been proved of it.
pub struct Solver<'a> {
    pub system: System<'a>,
    /// Every equation of it is true.
    pub base: Base,
    /// The first table, once `base` has a coarser one.
    plain: Option<Table>,
    /// By the equations that a query uses directly.
    proofs: OrderedMap<[Vec<u32>; 2], Rc<Decomposition>>,
    /// The query in hand, and the depth of its next round.
    round: Option<(Pair, u32)>,
}

/// Whether no rule that the goal reaches changes the control state. The sides may start in two.
pub fn applies(goal: &Goal) -> bool {
    goal.classes.bpa.as_ref().map_or_else(|violation| violation.rules.is_empty(), |()| true)
}

impl<'a> Bpa<'a> {
    /// Does no work: most files never call on this engine.
    pub fn new(ppda: &'a Ppda) -> Self {
        Bpa { ppda, unfactorised: None, solver: None }
    }

    /// A solver that knows each letter that the goal reaches. The engine must apply.
    pub fn solver(&mut self, goal: &Goal, budget: &Budget) -> Result<&mut Solver<'a>, Stop> {
        let heads = goal.fragment.heads();
        budget.spend(heads.len() / 16)?;
        let covers = |system: &System| heads.iter().all(|&head| system.grammar.has(head));
        if let Some(solver) = self.solver.take_if(|solver| covers(&solver.system)) {
            return Ok(self.solver.insert(solver));
        }
        let mut system = match self.unfactorised.take().filter(|system| covers(system)) {
            Some(system) => system,
            None => {
                budget.spend(4 * heads.len())?;
                let known =
                    self.solver.iter().flat_map(|solver| solver.system.grammar.letters().filter_map(Letter::head));
                let mut heads: Vec<HeadId> = heads.iter().copied().chain(known).collect();
                heads.sort_unstable();
                heads.dedup();
                Box::new(System::new(Grammar::new(Alphabet::new(self.ppda, budget)?, &heads, budget)?))
            }
        };
        let table = match Table::refine(&system.grammar, None, &mut system.words, &mut system.signatures, budget) {
            Ok(table) => table,
            Err(stop) => {
                self.unfactorised = Some(system);
                return Err(stop);
            }
        };
        let base = Base { table, rules: Rewriting::default() };
        let solver = Solver { system: *system, base, plain: None, proofs: OrderedMap::default(), round: None };
        Ok(self.solver.insert(Box::new(solver)))
    }
}

impl Engine for Bpa<'_> {
    fn name(&self) -> &'static str {
        "bpa"
    }

    fn attempt(&mut self, goal: &Goal, budget: &Budget) -> Result<Finding, Stop> {
        if applies(goal) { self.solver(goal, budget)?.decide(goal, budget) } else { Ok(Finding::NotApplicable) }
    }
}

impl Solver<'_> {
    fn decide(&mut self, goal: &Goal, budget: &Budget) -> Result<Finding, Stop> {
        loop {
            let (pair, needs) = self.normal_forms(goal, budget)?;
            if pair[0] == pair[1] {
                return Ok(Finding::Bisimilar(Proof::Bpa(self.proof(needs, budget)?)));
            }
            if self.is_normed(goal) {
                return reasons::by_primes(&mut self.system, &self.base, pair, budget);
            }
            let depth = self.round.as_ref().filter(|round| round.0 == *goal.pair).map_or(FIRST_DEPTH, |round| round.1);
            if let Some(finding) = self.play_round(goal, pair, depth, budget)? {
                return Ok(finding);
            }
        }
    }

    /// Those of the two sides, with the equations that comparing them uses directly.
    pub fn normal_forms(&mut self, goal: &Goal, budget: &Budget) -> Result<([Word; 2], Needs), Stop> {
        let runs = goal.pair.sides().map(|side| self.system.grammar.alphabet.runs(side));
        // Rules that other goals needed would only obscure the factors of a normed one.
        let only_factors = self.base.rules.rules().len() > 0 && self.is_normed(goal);
        let (Base { table, rules }, words) = (&self.base, &mut self.system.words);
        let spelled = [table.spell_runs(&runs[0], words, budget)?, table.spell_runs(&runs[1], words, budget)?];
        let mut normal = spelled;
        for word in normal.iter_mut().filter(|_| !only_factors) {
            *word = rules.normal_form(words, *word, budget)?;
        }
        let mut needs = Needs::of_query(&self.system, &self.base, &runs, spelled);
        if !only_factors {
            needs.rewrite(&mut self.system, &self.base, spelled, budget)?;
        }
        Ok((normal, needs))
    }

    /// Whether all that the goal reaches is normed, but for a dead marker at the very bottom.
    pub fn is_normed(&self, goal: &Goal) -> bool {
        let grammar = &self.system.grammar;
        let mut edges =
            goal.fragment.heads().iter().flat_map(|&head| &grammar.edges[grammar.edges_of(Letter::of(head))]);
        edges.all(|edge| !edge.closed && grammar.alphabet.pops(edge.from))
    }

    /// Finds a difference, or proves more, or moves on to the next depth.
    fn play_round(
        &mut self,
        goal: &Goal,
        pair: [Word; 2],
        depth: u32,
        budget: &Budget,
    ) -> Result<Option<Finding>, Stop> {
        let Solver { system, base, plain, .. } = self;
        if let Some(at) = system.depth(pair, depth, budget)? {
            return Ok(Some(reasons::by_approximants(at)));
        }
        if system.is_deep(pair, depth)
            && let Sight::Apart(refutation) = system.inspect(base, pair, depth, budget)?
        {
            return reasons::by_refutation(system, base, pair, refutation, budget).map(Some);
        }
        let mut completion = Completion::new(system, base, depth, budget);
        if let Some(coarser) = completion.coarsen(plain.as_ref().unwrap_or(&base.table))? {
            plain.get_or_insert(std::mem::replace(base, coarser).table);
            system.gauges = None;
        } else if let Some(larger) = completion.prove(base.clone(), &[pair])? {
            *base = larger;
        } else {
            if let Some(refutation) = search_for_difference(system, base, pair, depth, budget)? {
                return reasons::by_refutation(system, base, pair, refutation, budget).map(Some);
            }
            self.round = Some((goal.pair.clone(), depth.saturating_add(1 + depth / 4)));
            return Ok(None);
        }
        self.proofs.clear();
        Ok(None)
    }

    fn proof(&mut self, mut needs: Needs, budget: &Budget) -> Result<Rc<Decomposition>, Stop> {
        let key = needs.key();
        if let Some(proof) = self.proofs.get(&key) {
            return Ok(proof.clone());
        }
        needs.close(&mut self.system, &self.base, budget)?;
        let proof = Rc::new(needs.certificate(&self.system, &self.base, budget)?);
        self.proofs.insert(key, proof.clone());
        Ok(proof)
    }
}

fn search_for_difference(
    system: &mut System,
    proved: &Base,
    pair: [Word; 2],
    depth: u32,
    budget: &Budget,
) -> Result<Option<Refutation>, Stop> {
    let allowance = (depth as usize).saturating_mul(depth as usize).saturating_mul(4);
    if let Some(refutation) = system.refute(proved, pair, depth, allowance, budget)? {
        return Ok(Some(refutation));
    }
    let Some(landmark) = landmark::find(system, proved, pair, depth, budget)? else { return Ok(None) };
    Ok(Some(match system.inspect(proved, pair, depth, budget)? {
        Sight::Open { agreement, skipped, .. } => {
            Refutation { cause: Cause::Landmark(landmark), agreement: &agreement + &skipped, exact: false }
        }
        Sight::Apart(refutation) => refutation,
    }))
}
