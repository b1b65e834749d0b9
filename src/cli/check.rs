//! `twinstack check`.

use std::fs;
use std::path::Path;

use twinstack::report::check::check_streaming;
use twinstack::syntax::{self, Reading};
use twinstack::{Diagnostic, QueryResult, Report, Verdict};

use super::arguments::Check;
use super::input::{Input, is_standard};
use super::{Failure, Status, diagnostics, output, results};

pub fn run(check: &Check) -> Result<Status, Failure> {
    let out = check.certificate.as_deref();
    if let Some(out) = out.filter(|out| [&check.file].into_iter().chain(&check.right).any(|file| is_same(file, out))) {
        return Err(format!("the certificate would overwrite {}: give it another name", out.display()).into());
    }
    let input = Input::rules(&check.file, check.right.as_deref())?;
    let mut options = check.limits.options();
    options.queries = (!check.query.is_empty()).then(|| check.query.clone());
    (options.details, options.grid, options.certificate) = (!check.brief, check.json && !check.brief, out.is_some());

    let document = syntax::read_with(&input.text, &Reading { queries: options.queries.clone(), ..Reading::default() });
    if !check.json {
        diagnostics::show(&document.diagnostics, std::slice::from_ref(&input));
    }
    if input.text.trim().is_empty() {
        output::aside(&format!("warning: {} is empty\n", input.name));
    } else if document.queries.is_empty() && !document.has_errors() {
        output::aside("warning: nothing is asked: add a line such as `check pX ~ qY`, or give --query\n");
    }
    drop(input);

    // A certificate on standard output has it to itself.
    let say = if out.is_some_and(is_standard) { output::aside } else { output::text };
    let mut gap = "";
    let mut on_result = |result: &QueryResult| {
        output::clear_progress();
        if !check.json {
            say(&if check.brief { results::brief(result) } else { gap.to_owned() + &results::full(result) });
            gap = "\n";
        }
    };
    let mut report = check_streaming(&document, &options, &mut output::show_progress, &mut on_result);

    if let Some(out) = out.filter(|out| !is_standard(out))
        && let Some(certificate) = report.certificate.take()
        && let Err(error) = fs::write(out, certificate)
    {
        report.diagnostics.push(Diagnostic::error(format!("cannot write {}: {error}", out.display())));
    }
    if check.json {
        output::json(&report);
    } else {
        diagnostics::show(&report.diagnostics[document.diagnostics.len()..], &[]);
        output::text(report.certificate.as_deref().unwrap_or_default());
    }
    Ok(status(&report))
}

fn is_same(one: &Path, other: &Path) -> bool {
    matches!((one.canonicalize(), other.canonicalize()), (Ok(one), Ok(other)) if one == other)
}

fn status(report: &Report) -> Status {
    let any = |verdict| report.results.iter().any(|result| result.verdict == verdict);
    if report.diagnostics.iter().any(Diagnostic::is_error) {
        Status::Error
    } else if any(Verdict::NotBisimilar) {
        Status::NotBisimilar
    } else if any(Verdict::Unknown) {
        Status::Unknown
    } else {
        Status::Success
    }
}
