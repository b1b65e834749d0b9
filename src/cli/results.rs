//! Results, for people.

use twinstack::report::evidence::Evidence;
use twinstack::{Limit, QueryResult, Verdict, Verification};

use super::output::{self, harmless};

/// Equations of a proof that are printed. The JSON and the certificate have more.
const MOST_EQUATIONS: usize = 12;
/// Characters of a formula that is printed.
const LONGEST_FORMULA: usize = 400;

fn headline(verdict: Verdict, left: &str, right: &str) -> String {
    let (words, sign, colour) = match verdict {
        Verdict::Bisimilar => ("Bisimilar", "~", 32),
        Verdict::NotBisimilar => ("Not bisimilar", "≁", 31),
        Verdict::Unknown => ("Unknown", "?", 33),
    };
    let pair = harmless(&format!("{left} {sign} {right}"));
    if output::has_colour(&std::io::stdout()) {
        format!("\x1b[1;{colour}m{words}\x1b[0m: {pair}")
    } else {
        format!("{words}: {pair}")
    }
}

pub fn brief(result: &QueryResult) -> String {
    let remark = match (&result.depth, &result.agree_up_to) {
        (Some(depth), _) => format!("  (depth {depth})"),
        (None, Some(depth)) => format!("  (they agree up to depth {depth})"),
        (None, None) => String::new(),
    };
    headline(result.verdict, &result.left, &result.right) + &remark + "\n"
}

pub fn full(result: &QueryResult) -> String {
    let mut rows = String::new();
    let mut row = |label: &str, text: &str| {
        if !text.is_empty() {
            rows += &format!("  {label:<9}{}\n", harmless(text));
        }
    };
    match &result.formula {
        Some(formula) => {
            row("why", &formula.sentence);
            let is_short = formula.text.chars().count() <= LONGEST_FORMULA;
            row("formula", if is_short { &formula.text } else { "too long to print; see --json or --certificate" });
        }
        None => row("why", result.reason.as_deref().unwrap_or_default()),
    }
    match result.limit {
        Some(Limit::Time) => row("", "A larger --timeout may help."),
        Some(Limit::Memory) => row("", "A larger --memory may help."),
        _ => {}
    }
    for (index, line) in result.evidence.iter().flat_map(proof).enumerate() {
        row(if index == 0 { "proof" } else { "" }, &line);
    }
    if let Some(count) = result.class_count {
        row("quotient", &format!("{count} {} of bisimilar states", if count == 1 { "class" } else { "classes" }));
    }
    let classes: Vec<_> = result.classes.iter().filter(|class| class.applies).map(|class| class.name).collect();
    row("model", &classes.join(", "));
    let time = match result.milliseconds {
        milliseconds @ ..1000.0 => format!("{milliseconds:.1} ms"),
        milliseconds => format!("{:.2} s", milliseconds / 1000.0),
    };
    match (result.verdict, result.verified) {
        (Verdict::Unknown, _) => row("time", &time),
        (_, true) => row("engine", &format!("{}, {time}; the checker accepted its evidence", result.engine)),
        (_, false) => row("engine", &format!("{}, {time}", result.engine)),
    }
    brief(result) + &rows
}

fn proof(evidence: &Evidence) -> Vec<String> {
    let shown = evidence.equations.iter().take(MOST_EQUATIONS).map(|equation| format!("  {}", equation.text));
    let mut lines: Vec<_> = [evidence.summary.clone()].into_iter().chain(shown).collect();
    let more = evidence.equations.len().saturating_sub(MOST_EQUATIONS) + evidence.omitted as usize;
    if more > 0 && !evidence.equations.is_empty() {
        lines.push(format!("  … and {more} more"));
    }
    lines
}

pub fn accepted(verification: &Verification) -> String {
    let mut text = String::from("The certificate is accepted. It proves:\n");
    for claim in &verification.claims {
        text += &format!("  {}\n", headline(claim.verdict, &claim.left, &claim.right));
    }
    if !verification.uncovered.is_empty() {
        text += "It says nothing about these queries of the file:\n";
        verification.uncovered.iter().for_each(|query| text += &format!("  {}\n", harmless(query)));
    }
    text
}
