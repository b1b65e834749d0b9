//! Re-encodings and near misses: no verdict may contradict what is known of them.

mod common;

use std::collections::BTreeSet;

use common::encodings::{self, audit};
use twinstack::Verdict;

/// Every class at both sizes.
const SEEDS: u64 = 128;

#[test]
fn encodings_keep_the_behaviour_and_near_misses_change_it() {
    let (mut depths, mut kinds) = (BTreeSet::new(), BTreeSet::new());
    for seed in 0..SEEDS {
        let case = encodings::case(seed);
        let depth = audit::naive_depth(&case.source);
        assert!(!(case.bisimilar && depth.is_some()), "{}", case.source);
        if let Some(plain) = &case.plain {
            assert_eq!(audit::naive_depth(plain), depth, "{}", case.source);
        }
        depths.insert(depth);
        kinds.extend(case.encodings.concat().iter().map(|encoding| format!("{encoding:?}")));
    }
    assert!(depths.len() > 4, "{depths:?}");
    for kind in ["Split", "Pack(2)", "Pack(3)", "TopInState", "Units(3)"] {
        assert!(kinds.contains(kind), "{kind}");
    }
}

#[test]
fn a_seed_gives_one_case() {
    assert_eq!(encodings::case(15).source, encodings::case(15).source);
    assert_ne!(encodings::case(14).source, encodings::case(30).source);
}

#[test]
fn no_verdict_contradicts_the_construction_the_definition_or_an_exact_engine() {
    let mut verdicts = Vec::new();
    // The small cases. An `unknown` is no failure, so a slow machine only checks fewer.
    for seed in (0..SEEDS).filter(|seed| seed % 16 < 8) {
        let case = encodings::case(seed);
        let result = audit::decide(&case.source, 1000.0);
        if let Err(contradiction) = audit::audit(&case, &result) {
            panic!("{contradiction} in\n{}", case.source);
        }
        verdicts.push(result.verdict);
    }
    assert!(verdicts.contains(&Verdict::Bisimilar) && verdicts.contains(&Verdict::NotBisimilar));
}

#[test]
fn the_audit_notices_a_wrong_answer() {
    let differs = |case: &encodings::Case| audit::naive_depth(&case.source).is_some();
    let (same, miss) = (encodings::case(0), (1..).map(encodings::case).find(differs).unwrap());
    let mut result = audit::decide(&miss.source, 120_000.0);
    assert!(audit::audit(&miss, &result).is_ok());
    assert!(audit::audit(&same, &result).is_err());
    result.depth = Some("99".into());
    assert!(audit::audit(&miss, &result).is_err());
    (result.verdict, result.depth) = (Verdict::Bisimilar, None);
    assert!(audit::audit(&miss, &result).is_err());
}
