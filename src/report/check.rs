//! Answers a file's queries: the verdict first, then its explanation, then the pictures.

use num_traits::ToPrimitive;

use super::{Options, Progress, QueryResult, Report, bpa, classes, evidence, formula, grid, one_counter, visibly};
use crate::budget::{Budget, Stop};
use crate::engines::approximants::{Approximants, MAX_LEVEL};
use crate::engines::{Decision, Depth, Goal, Session};
use crate::evidence::certificate::{Certificate, Claim, Grounds};
use crate::evidence::formula::Formula;
use crate::explain::formula::distinguish;
use crate::model::classes::Classes;
use crate::model::{Fragment, Pair};
use crate::syntax::{self, Diagnostic, Document, Query, Reading, print};

/// The deepest difference that gets a formula.
const MAX_FORMULA_DEPTH: u32 = 4096;

// What follows a verdict is limited in steps, so that it is the same on every machine.
const DEPTH_STEPS: u64 = 4_000_000;
const FORMULA_STEPS: u64 = 40_000_000;
const COLOURING_STEPS: u64 = 20_000_000;
const EVIDENCE_STEPS: u64 = 1_000_000;
const DETAIL_STEPS: u64 = 400_000;
const STEPS_PER_CELL: u64 = 1500;

/// Decides each query of a rule file. Mistakes in the text come back as diagnostics.
pub fn check(source: &str, options: &Options) -> Report {
    check_with_progress(source, options, &mut |_| {})
}

/// As [`check`], and calls `on_progress` about ten times a second while a query takes long.
pub fn check_with_progress(source: &str, options: &Options, on_progress: &mut dyn FnMut(Progress)) -> Report {
    let document = syntax::read_with(source, &Reading { queries: options.queries.clone(), ..Reading::default() });
    check_document(&document, options, on_progress)
}

pub fn check_document(document: &Document, options: &Options, on_progress: &mut dyn FnMut(Progress)) -> Report {
    check_streaming(document, options, on_progress, &mut |_| {})
}

/// `on_result` sees each result as soon as it is there.
pub fn check_streaming(
    document: &Document,
    options: &Options,
    on_progress: &mut dyn FnMut(Progress),
    on_result: &mut dyn FnMut(&QueryResult),
) -> Report {
    let mut report =
        Report { version: 1, diagnostics: document.diagnostics.clone(), results: Vec::new(), certificate: None };
    if document.has_errors() {
        return report;
    }
    let (limits, queries) = (options.budget(), document.queries.len() as u32);
    let mut session = Session::new(&document.ppda);
    let mut certificate = options.certificate.then(|| Certificate::new(document.ppda.names().clone()));
    for (index, query) in
        (0..).zip(&document.queries).filter(|&(index, _)| options.only.is_none_or(|only| only == index))
    {
        let mut next_beat = 100.0;
        let budget = limits.renewed().with_heartbeat(|milliseconds| {
            if milliseconds >= next_beat {
                next_beat = milliseconds + 100.0;
                on_progress(Progress { query: index, queries, milliseconds, timeout_ms: options.timeout_ms });
            }
        });
        let mut inquiry = Inquiry { session: &mut session, options, budget: &budget };
        let result = inquiry.answer(query, certificate.as_mut());
        on_result(&result);
        report.results.push(result);
    }
    match certificate.as_ref().map(Certificate::write) {
        Some(Ok(text)) => report.certificate = Some(text),
        Some(Err(message)) => report.diagnostics.push(Diagnostic::error(message)),
        None => {}
    }
    report
}

struct Inquiry<'q, 'a, 'b> {
    session: &'q mut Session<'a>,
    options: &'q Options,
    budget: &'q Budget<'b>,
}

impl Inquiry<'_, '_, '_> {
    fn answer(&mut self, query: &Query, certificate: Option<&mut Certificate>) -> QueryResult {
        let (ppda, pair, budget) = (self.session.ppda, &query.pair, self.budget);
        let survey = Fragment::of(ppda, &pair.sides(), budget)
            .and_then(|fragment| Ok((Classes::of(ppda, pair, &fragment, budget)?, fragment)));
        let goal = survey.as_ref().map(|(classes, fragment)| Goal { pair, fragment, classes });
        let mut decision = match goal {
            Ok(goal) => self.session.decide(&goal, budget),
            Err(stop) => Decision::stopped(stop.clone()),
        };
        let found = match &mut decision {
            Decision::NotBisimilar { depth, .. } if self.options.formula => {
                self.explain(pair, depth, goal.is_ok_and(|goal| goal.classes.one_counter.is_ok()))
            }
            _ => None,
        };
        let milliseconds = budget.elapsed_ms();
        let mut result =
            QueryResult::new(pair.sides().map(|side| print::configuration(ppda, side)), &decision, milliseconds);
        result.span.clone_from(&query.span);
        result.verified |= found.is_some();
        if result.engine == "finite" {
            // The start symbols that an import puts before initial distributions are not the user's states.
            let added = if syntax::compares_initial_distributions(ppda, pair) {
                1 + u32::from(result.depth.is_some())
            } else {
                0
            };
            result.class_count =
                self.session.finite.class_count(pair, budget).unwrap_or(None).map(|count| count.saturating_sub(added));
        }
        if let Some(found) = &found {
            result.formula = formula::describe(found, ppda, pair, &budget.renewed()).ok();
        }
        if let Some(certificate) = certificate {
            let grounds = match &decision {
                Decision::Bisimilar { proof, .. } => Some(certificate.cite(proof)),
                _ => found.map(Grounds::Formula),
            };
            let claim = |grounds| Claim { left: result.left.clone(), right: result.right.clone(), grounds };
            certificate.claims.extend(grounds.map(claim));
        }
        if let Decision::Unknown { .. } = decision {
            // A search that ran to its limit holds memory that the next query needs.
            *self.session = Session::new(ppda);
        }
        if let Ok(goal) = goal {
            result.classes = classes::describe(ppda, goal.classes);
            self.illustrate(&goal, &decision, &mut result);
        }
        result
    }

    /// Runs `work` within its allowance. Whatever stops it, the verdict stands.
    fn within<T>(&mut self, steps: u64, work: impl FnOnce(&mut Session, &Budget) -> Result<T, Stop>) -> Option<T> {
        let steps = steps.saturating_mul(self.options.effort.max(1).into());
        self.budget.slice(steps, || work(self.session, self.budget)).ok()
    }

    /// Makes `depth` exact if it can, and gives a formula of that depth that the checker accepted.
    fn explain(&mut self, pair: &Pair, depth: &mut Depth, is_counter: bool) -> Option<Formula> {
        let (Depth::Exact(least) | Depth::AtLeast(least)) = &*depth;
        let least = least.to_u32().filter(|&least| least <= MAX_FORMULA_DEPTH)?;
        let exact = if let Depth::Exact(_) = depth {
            least
        } else {
            let search = |session: &mut Session, budget: &Budget| {
                let search =
                    if is_counter || least > MAX_LEVEL { Approximants::search_by_ball } else { Approximants::search };
                search(session.approximants(budget)?, pair, MAX_FORMULA_DEPTH, budget)
            };
            let Some(exact) = self.within(DEPTH_STEPS, search).flatten() else {
                let agreed = self.session.approximants(self.budget).ok()?.agreed(pair);
                *depth = Depth::AtLeast(least.max(agreed + 1).into());
                return None;
            };
            *depth = Depth::Exact(exact.into());
            exact
        };
        let steps = FORMULA_STEPS.max(self.budget.spent().saturating_mul(4));
        let found =
            self.within(steps, |session, budget| distinguish(session.approximants(budget)?, pair, exact, budget))?;
        (found.check(self.session.ppda, pair, self.budget) == Ok(exact)).then_some(found)
    }

    fn illustrate(&mut self, goal: &Goal, decision: &Decision, result: &mut QueryResult) {
        if self.options.details {
            if let Decision::Bisimilar { proof, .. } = decision {
                result.evidence = self.within(EVIDENCE_STEPS, |session, budget| {
                    Ok(evidence::describe(session.ppda, proof, goal.pair, budget))
                });
            }
            result.colouring =
                self.within(COLOURING_STEPS, |session, budget| one_counter::describe(session, goal, budget)).flatten();
            result.forcing =
                self.within(DETAIL_STEPS, |session, budget| visibly::describe(session, goal, budget)).flatten();
            result.decomposition =
                self.within(DETAIL_STEPS, |session, budget| bpa::describe(session, goal, budget)).flatten();
        }
        if self.options.grid && result.colouring.is_none() {
            // On time of its own, since an unknown query has used up its time and still has neighbours.
            let (size, budget) = (self.options.grid_size.clamp(2, 64), self.budget.renewed());
            let steps = STEPS_PER_CELL * u64::from(size * size) * u64::from(self.options.effort.max(1));
            result.grid =
                Some(budget.slice(steps, || grid::describe(self.session, goal.pair, decision, size, &budget)));
        }
    }
}
