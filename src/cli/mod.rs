//! Runs one command, and gives its exit status.

mod arguments;
mod check;
mod diagnostics;
mod input;
mod output;
mod results;

use std::path::Path;

use clap::Parser;
use serde::Serialize;
use twinstack::{Diagnostic, Options, ReduceOptions};

use self::arguments::{Arguments, Check, Command, Problem};
use self::input::{Input, is_standard};

#[derive(Clone, Copy)]
pub enum Status {
    Success = 0,
    NotBisimilar = 1,
    Error = 2,
    Unknown = 3,
    /// What a shell reports of any program that its pipe has ended. It claims no verdict.
    ClosedPipe = 141,
}

/// What kept a command from starting its work.
struct Failure {
    diagnostics: Vec<Diagnostic>,
    /// The files that they point into.
    inputs: Vec<Input>,
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Failure { diagnostics: vec![Diagnostic::error(message)], inputs: Vec::new() }
    }
}

pub fn run() -> Status {
    let command = Arguments::parse().command;
    execute(&command).unwrap_or_else(|failure| {
        use Command::{Generate, Reduce, Verify};
        match command {
            Command::Check(Check { json: true, .. })
            | Reduce { json: true, .. }
            | Verify { json: true, .. }
            | Generate { json: true, .. } => output::json(&serde_json::json!({
                "version": 1, "diagnostics": failure.diagnostics, "results": [], "refusal": "a file cannot be read"
            })),
            _ => diagnostics::show(&failure.diagnostics, &failure.inputs),
        }
        Status::Error
    })
}

fn execute(command: &Command) -> Result<Status, Failure> {
    match command {
        Command::Check(check) => check::run(check),
        Command::Reduce { file, json, timeout } => {
            let input = Input::rules(file, None)?;
            let mut options = ReduceOptions::default();
            (options.timeout_ms, options.around) = (timeout * 1000.0, (!json).then(Vec::new));
            let reduction = twinstack::reduce(&input.text, &options);
            Ok(translated(input, json.then_some(&reduction), &reduction.diagnostics, &reduction.text))
        }
        Command::Verify { file, certificate, json, limits } => verify(file, certificate, *json, &limits.options()),
        Command::Generate { kind: Problem::Afa, file, json } => {
            let input = Input::read(file)?;
            let translation = twinstack::generate_afa(&input.text);
            Ok(translated(input, json.then_some(&translation), &translation.diagnostics, &translation.text))
        }
        Command::Generate { kind: Problem::Game, file, json } => {
            let input = Input::read(file)?;
            let translation = twinstack::generate_game(&input.text);
            Ok(translated(input, json.then_some(&translation), &translation.diagnostics, &translation.text))
        }
        Command::Import { file, right } => {
            output::text(&Input::read(file)?.imported(right.as_deref())?.text);
            Ok(Status::Success)
        }
    }
}

/// Prints the rule file that was made of `input`, or else the whole result as JSON.
fn translated(input: Input, whole: Option<&impl Serialize>, found: &[Diagnostic], rules: &str) -> Status {
    if let Some(whole) = whole {
        output::json(whole);
    } else {
        diagnostics::show(found, &[input]);
        output::text(rules);
    }
    if found.iter().any(Diagnostic::is_error) { Status::Error } else { Status::Success }
}

fn verify(file: &Path, certificate: &Path, json: bool, options: &Options) -> Result<Status, Failure> {
    if is_standard(file) && is_standard(certificate) {
        return Err("only one of the two files can be standard input".to_owned().into());
    }
    let input = Input::rules(file, None)?;
    let verification = twinstack::verify(&input.text, &Input::read(certificate)?.text, options);
    if json {
        output::json(&verification);
    } else {
        diagnostics::show(&verification.diagnostics, &[input]);
        match &verification.refusal {
            None => output::text(&results::accepted(&verification)),
            Some(refusal) => {
                output::aside(&output::harmless(&format!("error: the certificate is refused: {refusal}\n")))
            }
        }
    }
    Ok(if verification.refusal.is_none() { Status::Success } else { Status::Error })
}
