//! Printing and reading agree, and so do the reader's fast and general paths.

use fastrand::Rng;
use twinstack::model::{Configuration, Head, Names, Pair, Ppda, PpdaBuilder, Run, Weight};
use twinstack::syntax::{self, print};

use crate::{common, normal};

#[test]
fn version_1_reads_as_it_always_has() {
    let expected = r#"p X -a-> 1/2: q X X + 1/2: p
p X -a-> q X
q X -b-> 1/3: p X + 2/3: r X
r X -a-> 3/10: r Y X + 7/10: r
r Y -a-> 1/2: r X'1 + 1/4: r $ ⊥ + 1/4: r
r X'1 -"done!"-> "Main loop" "EOF" "EOF" Y Y Y X_A
"Main loop" "EOF" -doIt-> 1/4: r + 3/4: q X^6

check p X Z ~ r X
check p X^1000000000000000000000000000000 Z ~ q X^5 Z"#;
    assert_eq!(normal(include_str!("samples/v1.ppda")), expected);
}

/// Rules and queries by their names, without the printer.
fn spelled_out(ppda: &Ppda, pairs: &[Pair]) -> Vec<String> {
    let rules = ppda.rules().map(|rule| {
        let branches = rule.branches().map(|branch| {
            let push: Vec<_> = branch.push.iter().map(|&symbol| ppda.symbol_name(symbol)).collect();
            (branch.weight, ppda.state_name(branch.state), push)
        });
        let head = (ppda.state_name(rule.head.state), ppda.symbol_name(rule.head.symbol));
        format!("{head:?} {:?} {:?}", ppda.action_name(rule.action), branches.collect::<Vec<_>>())
    });
    let sides = pairs.iter().flat_map(Pair::sides).map(|side| {
        let stack: Vec<_> = side.stack().iter().map(|run| (ppda.symbol_name(run.symbol), &run.count)).collect();
        format!("{:?} {stack:?}", ppda.state_name(side.state))
    });
    rules.chain(sides).collect()
}

fn awkward_name(rng: &mut Rng) -> String {
    const PIECES: [&str; 30] = [
        "p", "q", "X", "Y", "eps", "check", "des", "ε", "$", "⊥", "_", "'", "0", "1/2", " ", "#", "//", "-", "->", "~",
        "+", "|", ";", "^", "₁", "²", "É", "\\", ",", "𝑝",
    ];
    (0..rng.usize(1..=2)).map(|_| *rng.choice(&PIECES).unwrap()).collect()
}

#[test]
fn any_automaton_reads_back_as_itself() {
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let mut builder = PpdaBuilder::default();
        let is_stateless = rng.bool();
        let state = |rng: &mut Rng| if is_stateless { String::new() } else { awkward_name(rng) };
        let states = [(); 3].map(|()| builder.names.state(&state(rng)));
        let symbols = [(); 4].map(|()| builder.names.symbol(&awkward_name(rng)));
        for _ in 0..rng.usize(1..6) {
            let head = Head { state: states[rng.usize(..3)], symbol: symbols[rng.usize(..4)] };
            let action = builder.names.action(&awkward_name(rng));
            let shares: Vec<u64> = (0..rng.usize(1..4)).map(|_| 1 << rng.u32(..60)).collect();
            let target = |&share| {
                let push: Vec<_> =
                    (0..rng.usize(..3)).flat_map(|_| vec![symbols[rng.usize(..4)]; rng.usize(1..7)]).collect();
                (Weight::new(share, shares.iter().sum()), states[rng.usize(..3)], push)
            };
            builder.rule(head, action, &shares.iter().map(target).collect::<Vec<_>>());
        }
        let [left, right] = [(); 2].map(|()| {
            let state = states[rng.usize(..3)];
            let run = |index: usize| Run { symbol: symbols[index], count: (rng.u128(..3) << rng.u32(..100)).into() };
            Configuration::new(state, (0..3).map(run))
        });
        let (ppda, pairs) = (builder.finish(), [Pair { left, right }]);
        let document = common::read(&print::file(&ppda, &pairs));
        let again = spelled_out(&document.ppda, &[document.queries[0].pair.clone()]);
        assert_eq!(again, spelled_out(&ppda, &pairs), "seed {seed}");
    }
}

#[test]
fn the_shortcut_for_plain_lines_changes_nothing() {
    let random = (0..300).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        common::random::Sizes::any(rng).file(rng, 1)
    });
    let corpus = ["paper", "typed", "bpa", "visibly"].into_iter().flat_map(common::corpus).map(|file| file.1);
    let rng = &mut Rng::with_seed(0);
    let mut name = || format!("{}{}{}", ["S", "t_"][rng.usize(..2)], rng.u32(..3000), ["", "'"][rng.usize(..2)]);
    let large = (0..5000).map(|_| format!("{} {} -a-> 1/3: p {} + 2/3: q\n", name(), name(), name())).collect();
    for source in random.chain(corpus).chain([large]) {
        // No line that ends in a space is plain.
        let [fast, general] = [&source, &source.replace('\n', " \n")].map(|text| common::read(text).ppda);
        assert_eq!(spelled_out(&fast, &[]), spelled_out(&general, &[]));
        assert!(fast.names().symbols.iter().eq(general.names().symbols.iter()));
        assert!(fast.names().states.iter().eq(general.names().states.iter()));
    }
}

#[test]
fn numbered_names_are_found_as_in_a_plain_map() {
    let (rng, mut names, mut map) = (&mut Rng::with_seed(1), Names::default(), std::collections::HashMap::new());
    for _ in 0..200_000 {
        let stem = ["S", "S0", "", "\0", "state_", "longer_stem", "a", "b", "c", "d", "e", "f"][rng.usize(..12)];
        let bits = rng.u32(..34);
        let name = format!("{stem}{}{}", rng.u64(..1 << bits), ["", "", "", "'"][rng.usize(..4)]);
        assert_eq!(names.find(&name), map.get(&name).copied());
        let (number, fresh) = (names.intern(&name), map.len() as u32);
        assert_eq!(names.get(number), name);
        assert_eq!(number, *map.entry(name).or_insert(fresh));
    }
}

#[test]
fn a_file_with_only_a_query_has_dead_symbols() {
    let document = syntax::read("check A ~ eps");
    assert!(!document.has_errors() && document.ppda.is_stateless());
    assert_eq!(print::configuration(&document.ppda, &document.queries[0].pair.right), "eps");
}
