//! The gadgets, and the translation against direct evaluation of the alternating automaton.

use fastrand::Rng;
use twinstack::hardness::gadgets;
use twinstack::model::{Configuration, Head, Pair, PpdaBuilder, Weight};
use twinstack::{Limit, Verdict, generate_afa};

use crate::colouring::colouring_of;
use crate::{common, seeds, verdicts};

#[test]
fn the_gadgets_have_their_truth_tables() {
    for (first, second) in [(false, false), (false, true), (true, false), (true, true)] {
        let mut builder = PpdaBuilder::default();
        let (x, a) = (builder.names.symbol("X"), builder.names.action("a"));
        let mut input = |name: &str, action: &str| {
            let (state, action) = (builder.names.state(name), builder.names.action(action));
            builder.rule(Head { state, symbol: x }, action, &[(Weight::ONE, state, [x])]);
            (state, vec![x])
        };
        let one = [input("t1", "b"), input("t1'", if first { "b" } else { "d" })];
        let two = [input("t2", "c"), input("t2'", if second { "c" } else { "e" })];
        let [and, or] = [["and", "and'"], ["or", "or'"]]
            .map(|names| names.map(|name| Head { state: builder.names.state(name), symbol: x }));
        let middle = ["u1", "u2", "u3", "u4"].map(|name| builder.names.state(name));
        gadgets::and(&mut builder, a, and, &one, &two);
        gadgets::or(&mut builder, a, or, middle, &one, &two);
        let ppda = builder.finish();
        for (heads, expected) in [(and, first && second), (or, first || second)] {
            let [left, right] = heads.map(|head| Configuration::of_word(head.state, &[x]));
            assert_eq!(common::naive::Naive::new(&ppda).agree(&Pair { left, right }, 6), expected);
        }
    }
}

#[test]
fn twins_are_bisimilar_at_the_rejected_lengths() {
    // The translation's own names are among these.
    const NAMES: [&str; 8] = ["p", "r", "s1", "X", "p_r1", "checkOut", "eps", "7"];
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.usize(1..=NAMES.len());
        let gates: Vec<_> = (0..count).map(|_| (rng.bool(), rng.usize(..count), rng.usize(..count))).collect();
        let mut accepts = vec![(0..count).map(|_| rng.bool()).collect::<Vec<_>>()];
        let loop_start = loop {
            let last = accepts.last().unwrap();
            let next =
                gates.iter().map(|&(and, a, b)| if and { last[a] && last[b] } else { last[a] || last[b] }).collect();
            match accepts.iter().position(|earlier| *earlier == next) {
                Some(place) => break place as u128,
                None => accepts.push(next),
            }
        };
        let period = accepts.len() as u128 - loop_start;
        let accepted =
            |state: usize, n: u128| accepts[n.min(loop_start + n.saturating_sub(loop_start) % period) as usize][state];

        let line = |(name, &(and, a, b)): (&&str, &(bool, usize, usize))| {
            format!("{name} = {} {} {}\n", NAMES[a], if and { '&' } else { '|' }, NAMES[b])
        };
        let finals: Vec<_> = (0..count).filter(|&state| accepts[0][state]).map(|state| NAMES[state]).collect();
        let translation = generate_afa(&format!(
            "accept {}\n{}",
            finals.join(" "),
            NAMES.iter().zip(&gates).map(line).collect::<String>()
        ));
        let (mut source, mut expected) = (translation.text, vec![accepts.iter().all(|row| !row[0]), !accepted(0, 1)]);
        for (state, (own, twin)) in translation.twins.iter().enumerate() {
            for n in (0..4).chain([rng.u128(..40), 10u128.pow(30) + rng.u128(..1000)]) {
                source += &format!("check {own} X^{n} Z ~ {twin} X^{n} Z\n");
                expected.push(!accepted(state, n));
            }
        }
        assert_eq!(verdicts(&source), expected, "seed {seed}");
    }
}

/// Accepts the lengths that are 0 modulo each of the numbers, after one step for each.
fn cycles(lengths: &[usize]) -> String {
    let mut text = String::new();
    for (place, length) in lengths.iter().enumerate() {
        let rest = if place + 1 < lengths.len() { format!("& all{}", place + 1) } else { String::new() };
        text += &format!("all{place} = c{length}_{} {rest}\naccept c{length}_0\n", (place + 1) % length);
        (0..*length).for_each(|step| text += &format!("c{length}_{step} = c{length}_{}\n", (step + 1) % length));
    }
    generate_afa(&text).text
}

#[test]
fn the_translation_is_a_unary_fully_probabilistic_counter_with_the_period_of_its_language() {
    let source = cycles(&[2, 3, 5]);
    let document = common::read(&source);
    assert_eq!(document.ppda.names().actions.len(), 1);
    crate::with_goal(&document.ppda, &document.queries[0].pair, |goal, _| {
        assert!(goal.classes.one_counter.is_ok() && goal.classes.fully_probabilistic.is_ok());
    });
    assert_eq!(colouring_of(&source).belts.iter().map(|belt| belt.period).collect::<Vec<_>>(), [(30, 30)]);
}

#[test]
fn the_gallery_shows_the_translation_of_the_automaton_that_it_quotes() {
    let example = include_str!("../../www/examples/afa-period-30.ppda");
    let quoted: Vec<_> = example.lines().filter_map(|line| line.strip_prefix("#   ")).collect();
    let rules = |text: &str| text.lines().filter(|line| line.contains("->")).map(str::to_owned).collect::<Vec<_>>();
    assert_eq!(rules(example), rules(&generate_afa(&quoted.join("\n")).text));
    assert_eq!(colouring_of(example).belts[0].period, (30, 30));
}

#[test]
fn a_period_past_the_budget_is_the_reason_for_unknown() {
    let mut options = common::plain();
    options.queries = Some(vec![format!("all0 X^{0} Z ~ all0' X^{0} Z", 10u128.pow(30))]);
    options.memory_mb = 16;
    let result = common::results(&cycles(&[2, 3, 5, 7, 11, 13, 17, 19]), &options).remove(0);
    assert_eq!((result.verdict, result.limit), (Verdict::Unknown, Some(Limit::Memory)));
    assert!(result.reason.as_ref().unwrap().contains("no period within"), "{:?}", result.reason);
}

#[test]
fn a_tall_counter_leaves_the_memory_to_the_colouring() {
    let mut options = common::plain();
    options.queries = Some(vec![format!("all0 X^{0} Z ~ all0' X^{0} Z", 10u128.pow(30))]);
    let source = cycles(&[2, 3, 5, 7, 11]);
    twinstack::Metered::take_peak();
    let result = common::results(&source, &options).remove(0);
    let peak = twinstack::Metered::take_peak();
    assert_eq!((result.verdict, result.verified), (Verdict::Bisimilar, true));
    assert!(peak < 48 << 20, "{peak} bytes");
}

#[test]
fn the_format_is_read_as_people_write_it() {
    let plain = generate_afa("start b\naccept a b\na = a & b\nb = a | b\nc = a");
    let pasted = generate_afa(
        "\u{feff}# two states\r\na → a ∧ b;\r\nb: a or b // either\r\naccept: a,\naccept b\nc -> a || a\nstart = b",
    );
    assert!(plain.text.ends_with("check p X Z ~ p' X Z\ncheck b X Z ~ b' X Z\n"), "{}", plain.text);
    assert_eq!(plain.text, pasted.text);
}

#[test]
fn every_mistake_has_a_position_and_a_cause() {
    let answer = generate_afa("accept é z\né = a & b & c\na = (a)\nb = a &\nb = a\nstart a b\nc' = a\nhello");
    let expected = [
        "1:10: error: `z` is not defined",
        "2:11: error: a state has two successors at most",
        "3:5: error: expected the name of a state, found `(`; formulas do not nest",
        "4:7: error: the name of a state is missing after `&`",
        "5:1: error: `b` is defined twice",
        "6:9: error: there is only one start state",
        "7:2: error: expected `=`, found `'`; primes",
        "8:1: error: a line is `start q`",
    ];
    assert_eq!((answer.diagnostics.len(), answer.text.as_str()), (expected.len(), ""), "{:?}", answer.diagnostics);
    for (diagnostic, start) in answer.diagnostics.iter().zip(expected) {
        assert!(diagnostic.to_string().starts_with(start), "{diagnostic}");
    }
    assert!(generate_afa("# nothing").diagnostics[0].message.starts_with("no state is defined"));
}

#[test]
fn any_text_gives_rules_or_mistakes() {
    const PIECES: [&str; 14] =
        ["a", "b", "=", "&", "|", "\n", "\na = a\n", "start", "accept", " ", "#", "é", "->", "\""];
    for seed in seeds(3000) {
        let rng = &mut Rng::with_seed(seed);
        let text: String = (0..rng.usize(..9)).map(|_| *rng.choice(&PIECES).unwrap()).collect();
        let answer = generate_afa(&text);
        assert_ne!(answer.text.is_empty(), answer.diagnostics.is_empty(), "{text:?}");
        common::read(&answer.text);
    }
}
