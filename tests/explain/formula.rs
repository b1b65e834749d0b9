use fastrand::Rng;
use twinstack::Verdict;
use twinstack::budget::{Budget, Stop};
use twinstack::engines::approximants::Approximants;
use twinstack::evidence::Refusal;
use twinstack::evidence::formula::{Formula, Node, Truth};
use twinstack::explain::formula::distinguish;
use twinstack::model::{Action, Configuration, Pair, Ppda, Terms, Weight};
use twinstack::report::formula::{FormulaReport, describe};

use crate::WALK;
use crate::common::naive::Naive;
use crate::common::random::Sizes;
use crate::common::{plain, read, results};

/// Truth straight from the definition.
fn holds(nodes: &[Node], node: u32, ppda: &Ppda, at: &Configuration) -> bool {
    match &nodes[node as usize] {
        Node::Not(operand) => !holds(nodes, *operand, ppda, at),
        Node::And(operands) => operands.iter().all(|&operand| holds(nodes, operand, ppda, at)),
        Node::Diamond(action, demands) => at.moves(ppda).iter().filter(|step| step.action == *action).any(|step| {
            demands.iter().all(|(least, operand)| {
                let met = step.targets.iter().filter(|target| holds(nodes, *operand, ppda, &target.1));
                met.map(|target| &target.0).sum::<Weight>() >= *least
            })
        }),
    }
}

fn separates(formula: &Formula, ppda: &Ppda, pair: &Pair) -> bool {
    pair.sides().map(|side| holds(&formula.nodes, formula.nodes.len() as u32 - 1, ppda, side)) == [true, false]
}

fn build(ppda: &Ppda, pair: &Pair, depth: u32, budget: &Budget) -> Result<Formula, Stop> {
    distinguish(&mut Approximants::new(ppda, budget)?, pair, depth, budget)
}

fn report(source: &str) -> FormulaReport {
    let result = results(source, &plain()).remove(0);
    assert!(result.verified);
    result.formula.unwrap()
}

#[test]
fn formulas_have_the_least_depth_and_separate() {
    let (budget, mut deep, mut joint) = (Budget::unlimited(), 0, 0);
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let sizes = if seed % 4 == 0 { Sizes { rules: 4, symbols: 3, ..Sizes::SMALL } } else { Sizes::any(rng) };
        let document = read(&sizes.file(rng, 4));
        let (ppda, mut naive) = (&document.ppda, Naive::new(&document.ppda));
        for pair in document.queries.iter().map(|query| &query.pair) {
            let Some(depth) = naive.depth(pair, 5) else { continue };
            let formula = build(ppda, pair, depth, &budget).unwrap();
            assert!(separates(&formula, ppda, pair), "seed {seed}");
            assert_eq!(formula.check(ppda, pair, &budget), Ok(depth), "seed {seed}");
            assert_eq!(describe(&formula, ppda, pair, &budget).unwrap().definitions[0].depth, depth);
            assert!(build(ppda, pair, depth + 1, &budget).is_err() && build(ppda, pair, depth - 1, &budget).is_err());
            deep += usize::from(depth > 3);
            joint += usize::from(formula.nodes.iter().any(|node| node.operands().count() > 1));
        }
    }
    assert!(deep > 50 && joint > 50, "{deep} deep and {joint} with several operands");
}

#[test]
fn the_checker_agrees_with_the_definition_on_random_formulas() {
    let mut accepted = 0;
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let document = read(&Sizes::any(rng).file(rng, 4));
        let mut nodes = vec![Node::Diamond(Action(0), Vec::new())];
        for count in 1..rng.u32(2..8) {
            let demand = |_| (Weight::new(rng.u64(0..=7), 6), rng.u32(count.saturating_sub(3)..count));
            let demands: Vec<_> = (0..1 + seed % 2).map(demand).collect();
            nodes.push(match rng.u32(0..6) {
                0 | 1 => Node::Not(count - 1),
                2 => Node::And(demands.iter().map(|demand| demand.1).collect()),
                kind => Node::Diamond(Action(kind / 5), demands),
            });
        }
        let (ppda, budget) = (&document.ppda, Budget::unlimited());
        let (mut terms, mut merging) = (Terms::new(ppda, &budget).unwrap(), Truth::merging(&nodes, &budget).unwrap());
        for side in document.queries.iter().flat_map(|query| query.pair.sides()) {
            let (term, root) = (terms.of(side, &budget).unwrap(), nodes.len() as u32 - 1);
            let truth = merging.holds(&nodes, root, &mut terms, term, &budget);
            assert_eq!(truth, Ok(holds(&nodes, root, ppda, side)), "seed {seed}");
        }
        let formula = Formula { nodes };
        for query in &document.queries {
            let verdict = formula.check(&document.ppda, &query.pair, &Budget::unlimited());
            assert_eq!(verdict.is_ok(), separates(&formula, &document.ppda, &query.pair), "seed {seed}");
            accepted += usize::from(verdict.is_ok());
        }
    }
    assert!(accepted > 300, "{accepted}");
}

const COINS: &str = "X -a-> 1/2: X + 1/2: eps\nY -a-> 3/5: Y + 2/5: eps\ncheck X ~ Y";
const FROZEN: &str = r#"{"nodes":[{"and":[]},{"diamond":[0,[["1",0]]]},{"not":1},{"diamond":[0,[["1/2",2]]]}]}"#;

#[test]
fn a_saved_formula_is_accepted_and_damaged_ones_are_refused() {
    let check = |source: &str, text: &str| {
        let (document, formula) = (read(source), serde_json::from_str::<Formula>(text).unwrap());
        formula.check(&document.ppda, &document.queries[0].pair, &Budget::unlimited())
    };
    assert_eq!(check(COINS, FROZEN), Ok(2));
    let damages = [
        ("1/2", "2/5", "holds on the right"),
        ("1/2", "51/100", "fails on the left"),
        ("1/2", "3/2", "fails on the left"),
        ("1/2", "0", "holds on the right"),
        ("[0,[[\"1/2", "[4294967295,[[\"1/2", "fails on the left"),
        ("\"not\":1", "\"not\":2", "does not come before"),
        ("\"not\":1", "\"not\":4294967295", "does not come before"),
        ("\"not\":1", "\"and\":[1]", "holds on the right"),
        (FROZEN, r#"{"nodes":[]}"#, "empty"),
    ];
    for (from, to, reason) in damages {
        let verdict = check(COINS, &FROZEN.replace(from, to));
        assert!(matches!(&verdict, Err(Refusal::Invalid(found)) if found.contains(reason)), "{to}: {verdict:?}");
    }
    assert!(check(&COINS.replace("3/5", "1/2").replace("2/5", "1/2"), FROZEN).is_err());
    assert!(serde_json::from_str::<Formula>(&FROZEN.replace("1/2", "1/0")).is_err());
}

#[test]
fn a_very_deep_certificate_needs_no_stack_and_keeps_to_its_budget() {
    let document = read("X -a-> X\nY -b-> Y\ncheck X ~ Y");
    let chain = (0..200_000).map(|before| Node::Diamond(Action(0), vec![(Weight::ONE, before)]));
    let formula = Formula { nodes: [Node::And(Vec::new())].into_iter().chain(chain).collect() };
    let budget = Budget::unlimited();
    let check = || formula.check(&document.ppda, &document.queries[0].pair, &budget);
    assert_eq!(check(), Ok(200_000));
    assert_eq!(budget.slice(300_000, check), Err(Refusal::Stopped(Stop::Steps)));
}

#[test]
fn a_counter_is_explained_a_thousand_steps_deep() {
    let result =
        results(&format!("{WALK}check p X^1000 Z ~ p X^1000000000000000000000000000000 Z"), &plain()).remove(0);
    assert_eq!((result.depth.as_deref(), result.verified), (Some("1001"), true));
    let definitions = result.formula.unwrap().definitions;
    assert!(definitions.len() <= 300 && definitions.iter().all(|definition| definition.pieces.len() <= 20));
}

#[test]
fn a_deep_difference_in_a_counter_of_many_states_gets_its_formula() {
    let mut options = plain();
    (options.only, options.timeout_ms) = (Some(0), 600_000.0);
    let result = results(include_str!("../corpus/one-counter/afa-primes-2-3-5-7.ppda"), &options).remove(0);
    assert_eq!((result.depth.as_deref(), result.verified), (Some("629"), true));
}

#[test]
fn stacks_that_branch_widely_are_explained_deep() {
    let rules = "X -a-> X Y | Y X | eps\nY -a-> X X | Y X | eps\n";
    let result = results(&format!("{rules}check X^60 ~ Y^61"), &plain()).remove(0);
    assert_eq!((result.depth.as_deref(), result.verified), (Some("61"), true));
}

#[test]
fn a_difference_beyond_any_formula_keeps_its_verdict() {
    let chain: String = (1..=20_000).map(|i| format!("S{i} -a-> S{}\n", i - 1)).collect();
    let source = &format!("{chain}check S19999 ~ S20000");
    let result = results(source, &plain()).remove(0);
    assert_eq!((result.verdict, result.verified), (Verdict::NotBisimilar, false));
    assert!(result.formula.is_none() && result.reason.is_some());
}

#[test]
fn formulas_are_short_and_said_in_words() {
    let cases = [
        (COINS, "φ = ⟨a⟩P≥1/2 ¬⟨a⟩⊤", "After a, the left side can stop with probability 1/2, the right side with 2/5."),
        (
            "X -a-> X\nY -a-> Y\nY -b-> Y\ncheck X ~ Y",
            "φ = ¬⟨b⟩⊤",
            "The right side can do b, and the left side cannot.",
        ),
        (
            "X -a-> eps\ncheck X^4 ~ X^3",
            "φ = ⟨a⟩⟨a⟩⟨a⟩⟨a⟩⊤",
            "The left side can do a 4 times, and the right side cannot.",
        ),
        (
            "B -b-> eps\nC -c-> eps\nD -b-> eps\nD -c-> eps\nX -a-> D\nX -a-> B\nX -a-> C\nY -a-> B\nY -a-> C\ncheck X ~ Y",
            "φ = ⟨a⟩(⟨c⟩⊤ ∧ ⟨b⟩⊤)",
            "The left side has a move on a that leads to a configuration that can do c and can do b; the right side has no such move.",
        ),
    ];
    for (source, text, sentence) in cases {
        let report = report(source);
        assert_eq!((report.text.as_str(), report.sentence.as_str()), (text, sentence));
    }
}

#[test]
fn a_wide_distribution_needs_only_one_conjunct() {
    let symbols: String = (0..30).map(|i| format!("S{i} -b{i}-> eps\n")).collect();
    let spread = |last: usize| (0..30).map(|i| format!("S{}", i.min(last))).collect::<Vec<_>>().join(" | ");
    let report = report(&format!("{symbols}X -a-> {}\nY -a-> {}\ncheck X ~ Y", spread(29), spread(28)));
    assert_eq!(report.text.matches('⟨').count(), 2, "{}", report.text);
}
