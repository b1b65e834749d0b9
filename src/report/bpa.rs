//! A pBPA's norms and primes, and the equations that a query rests on.

use serde::Serialize;

use super::evidence::{MatchedClass, MatchedMove, MatchedTarget, OpenConfiguration, ProofEquation};
use crate::budget::{Budget, Stop};
use crate::engines::bpa::{self, Base, Side, Solver, System, Target};
use crate::engines::{Goal, Session};
use crate::evidence::bpa::{End, Letter, Natural, Word};
use crate::model::{Action, OrderedMap, OrderedSet, Ppda, RuleId, State, Symbol, Weight};
use crate::syntax::print;

const MAX_SYMBOLS: usize = 400;
const MAX_EQUATIONS: usize = 150;
/// No further equation is listed once so many targets are.
const MAX_TARGETS: usize = 4000;
/// A longer word is printed as so many runs from the top, `…`, and so many from the bottom.
const FRONT_RUNS: usize = 12;
const BACK_RUNS: usize = 4;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct DecompositionReport {
    /// Whether all is normed, but for a dead bottom marker. Then stacks are bisimilar exactly when
    /// their factors are the same. Otherwise a symbol is called prime if no factorisation is known.
    pub normed: bool,
    /// Those that the query reaches, by rising norm.
    pub symbols: Vec<SymbolFactors>,
    pub omitted_symbols: u32,
    /// The normal forms of the query's sides.
    pub left: PrimeWord,
    pub right: PrimeWord,
    /// Absent where the two are one word.
    pub parting: Option<PrimeParting>,
    /// Those that comparing the sides takes: factorisations over `w`, then equations between stacks.
    pub equations: Vec<ProofEquation>,
    pub omitted_equations: u32,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SymbolFactors {
    /// Written `[p,X]` if the sides of the query stay in two different control states.
    pub symbol: String,
    /// The least number of steps that pop it. Absent if none do.
    pub norm: Option<String>,
    pub kind: SymbolKind,
    pub factors: PrimeWord,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum SymbolKind {
    Prime,
    Composite,
    Dead,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PrimeWord {
    /// In the rule language, with `…` for the middle of a long word.
    pub text: String,
    pub length: String,
    pub abridged: bool,
}

/// The common prefix of two words, and what follows it in each.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PrimeParting {
    pub common: PrimeWord,
    pub left: PrimeWord,
    pub right: PrimeWord,
}

/// `None` where the class does not apply, or nothing is ever popped and so there are no words.
pub fn describe(session: &mut Session, goal: &Goal, budget: &Budget) -> Result<Option<DecompositionReport>, Stop> {
    let exits = session.ppda.exits(budget)?;
    if !bpa::applies(goal) || goal.fragment.heads().iter().all(|&head| exits.of_head(head).is_empty()) {
        return Ok(None);
    }
    let solver = session.bpa.solver(goal, budget)?;
    let (ppda, [left, right]) = (solver.system.grammar.alphabet.ppda, goal.pair.sides().map(|side| side.state));
    Writer { solver, ppda, state: (left == right).then_some(left), budget }.report(goal).map(Some)
}

/// The letters that the goal reaches, with the primes that stand for them, by rising norm.
fn listed(
    System { grammar, words, .. }: &System,
    base: &Base,
    goal: &Goal,
    budget: &Budget,
) -> Result<Vec<Letter>, Stop> {
    let mut listed: OrderedSet<Letter> = goal.fragment.heads().iter().map(|&head| Letter::of(head)).collect();
    let mut done = 0;
    while let Some(&letter) = listed.get_index(done) {
        budget.spend(1 + grammar.edges_of(letter).len())?;
        listed.insert(words.first(base.table.factor(letter)));
        listed.extend(grammar.edges_of(letter).flat_map(|edge| grammar.push(edge)));
        done += 1;
    }
    Ok(grammar.normed.iter().chain(&grammar.tails[1..]).copied().filter(|letter| listed.contains(letter)).collect())
}

struct Writer<'w, 'a, 'b> {
    solver: &'w mut Solver<'a>,
    ppda: &'a Ppda,
    /// The one control state, if there is only one.
    state: Option<State>,
    budget: &'w Budget<'b>,
}

/// A rule of one side, with the mass and the targets of each class, by the id of its normal form.
type Distribution = (Action, RuleId, OrderedMap<u32, (Weight, Vec<MatchedTarget>)>);

impl Writer<'_, '_, '_> {
    fn report(&mut self, goal: &Goal) -> Result<DecompositionReport, Stop> {
        let (pair, mut needs) = self.solver.normal_forms(goal, self.budget)?;
        let Solver { system, base, .. } = self.solver;
        needs.close(system, base, self.budget)?;
        let (common, rests) = system.words.part(pair, self.budget)?;
        let letters = listed(system, base, goal, self.budget)?;
        let factorised = letters.iter().filter(|&letter| needs.letters.contains(letter));
        let mut sides = Vec::new();
        for &letter in factorised.take(MAX_EQUATIONS.saturating_sub(needs.rules.len()).max(MAX_EQUATIONS / 2)) {
            sides.push(bpa::factorisation(system, base, letter, self.budget)?);
        }
        for &left in needs.rules.iter().take(MAX_EQUATIONS - sides.len()) {
            sides.push(bpa::equation(system, base, left, self.budget)?);
        }
        let (mut equations, mut room) = (Vec::new(), MAX_TARGETS);
        for sides in &sides {
            let size = sides.iter().map(|side| self.solver.system.grammar.edges_of(side.letters[0]).len()).sum();
            let Some(rest) = room.checked_sub(size) else { continue };
            room = rest;
            equations.push(self.equation(sides)?);
        }
        let dead = goal.fragment.dead_heads();
        let mut symbols: Vec<_> = letters.iter().take(MAX_SYMBOLS).map(|&letter| self.symbol(letter)).collect();
        symbols.extend(dead.iter().take(MAX_SYMBOLS - symbols.len()).map(|head| SymbolFactors {
            symbol: self.name(head.state, head.symbol),
            norm: None,
            kind: SymbolKind::Dead,
            factors: self.prime_word(Word::EMPTY),
        }));
        let [left, right] = rests.map(|rest| self.prime_word(rest));
        Ok(DecompositionReport {
            normed: self.solver.is_normed(goal),
            omitted_symbols: (letters.len() + dead.len() - symbols.len()) as u32,
            symbols,
            left: self.prime_word(pair[0]),
            right: self.prime_word(pair[1]),
            parting: (pair[0] != pair[1]).then(|| PrimeParting { common: self.prime_word(common), left, right }),
            omitted_equations: (needs.letters.len() + needs.rules.len() - equations.len()) as u32,
            equations,
        })
    }

    fn symbol(&self, letter: Letter) -> SymbolFactors {
        let Solver { system, base, .. } = &*self.solver;
        let norm = system.grammar.norm(letter);
        SymbolFactors {
            symbol: self.text(&[letter], Word::EMPTY).0,
            norm: (!norm.is_zero()).then(|| norm.to_string()),
            kind: if base.table.is_prime(letter, &system.words) { SymbolKind::Prime } else { SymbolKind::Composite },
            factors: self.prime_word(base.table.factor(letter)),
        }
    }

    fn name(&self, state: State, symbol: Symbol) -> String {
        let symbol = print::symbol(self.ppda, symbol);
        if self.state.is_some() { symbol } else { format!("[{},{symbol}]", print::state(self.ppda, state)) }
    }

    /// The names of some letters over a word, and whether the middle is left out.
    fn text(&self, letters: &[Letter], below: Word) -> (String, bool) {
        const MOST: usize = FRONT_RUNS + BACK_RUNS + 2;
        let (words, alphabet) = (&self.solver.system.words, self.solver.system.grammar.alphabet);
        let single = || letters.iter().map(|&letter| (letter, Natural::ONE));
        let name = |(letter, count): (Letter, Natural)| {
            let name = alphabet.head(letter).map(|head| self.name(head.state, head.symbol))?;
            Some(if count.is_one() { name } else { format!("{name}^{count}") })
        };
        let mut names: Vec<String> =
            single().chain(words.runs(below, End::Front)).filter_map(name).take(MOST + 1).collect();
        let abridged = names.len() > MOST;
        if abridged {
            names.truncate(FRONT_RUNS);
            names.push("…".to_owned());
            names.extend(words.runs(below, End::Back).chain(single().rev()).filter_map(name).take(BACK_RUNS));
            names[FRONT_RUNS + 1..].reverse();
        }
        (names.join(" "), abridged)
    }

    fn prime_word(&self, word: Word) -> PrimeWord {
        let (words, (text, abridged)) = (&self.solver.system.words, self.text(&[], word));
        let marker = Natural::new(u64::from(words.last(word) == Letter::DEAD));
        let text = if text.is_empty() { "eps".to_owned() } else { text };
        PrimeWord { text, length: (words.length(word) - &marker).to_string(), abridged }
    }

    fn configuration(&self, Side { letters, below }: &Side) -> OpenConfiguration {
        let open =
            *below == Word::EMPTY && letters.last().is_none_or(|&last| self.solver.system.grammar.alphabet.pops(last));
        let state = self.state.map(|state| print::state(self.ppda, state)).unwrap_or_default();
        let top = format!("{state} {}", self.text(letters, *below).0).trim().to_owned();
        OpenConfiguration {
            top: if top.is_empty() && !open { "eps".to_owned() } else { top },
            variable: open.then(|| "w".to_owned()),
        }
    }

    fn distributions(&mut self, side: &Side) -> Result<Vec<Distribution>, Stop> {
        let mut targets: Vec<Target> = Vec::new();
        side.targets(&mut self.solver.system, &self.solver.base, &mut targets, self.budget)?;
        let (mut targets, mut distributions) = (targets.iter(), Vec::new());
        for rule in side.letters[0].head().into_iter().flat_map(|head| self.ppda.rules_at(head)) {
            let mut classes = OrderedMap::default();
            for (branch, target) in rule.branches().zip(&mut targets) {
                self.budget.spend(20 + branch.weight.cost())?;
                let (mass, members) = classes.entry(target.normal.id()).or_insert((Weight::ZERO, Vec::new()));
                *mass += branch.weight;
                members.push(MatchedTarget {
                    weight: branch.weight.to_string(),
                    configuration: self.configuration(&target.side),
                });
            }
            distributions.push((rule.action, rule.id, classes));
        }
        Ok(distributions)
    }

    fn equation(&mut self, sides: &[Side; 2]) -> Result<ProofEquation, Stop> {
        let (lefts, rights) = (self.distributions(&sides[0])?, self.distributions(&sides[1])?);
        self.budget.spend(lefts.len() * rights.len())?;
        let matches = |(action, _, classes): &Distribution, (other, _, others): &Distribution| {
            action == other && classes.iter().all(|(id, class)| others.get(id).is_some_and(|same| same.0 == class.0))
        };
        let mut pairs: Vec<(&Distribution, &Distribution)> =
            lefts.iter().filter_map(|left| Some((left, rights.iter().find(|right| matches(left, right))?))).collect();
        for right in &rights {
            if pairs.iter().all(|pair| pair.1.1 != right.1) {
                pairs.extend(lefts.iter().find(|left| matches(left, right)).map(|left| (left, right)));
            }
        }
        let moves = pairs.into_iter().map(|((action, left_rule, lefts), (_, right_rule, rights))| MatchedMove {
            action: print::action(self.ppda, *action),
            left_rule: left_rule.0,
            right_rule: right_rule.0,
            classes: lefts
                .iter()
                .map(|(id, (mass, left))| MatchedClass {
                    mass: mass.to_string(),
                    left: left.clone(),
                    right: rights[id].1.clone(),
                })
                .collect(),
        });
        let [left, right] = sides.each_ref().map(|side| self.configuration(side));
        let line =
            |side: &OpenConfiguration| format!("{}{}", side.top, if side.variable.is_some() { " w" } else { "" });
        let text = format!("{} ~ {}", line(&left), line(&right));
        Ok(ProofEquation { left, right, conditions: Vec::new(), text, moves: moves.collect() })
    }
}
