//! The commands and their flags. The comments here are the text of `--help`.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use twinstack::{Options, ReduceOptions};

const EXIT_STATUS: &str = "A file named - is standard input.
Exit status: 2 for an error, else 1 if a pair is not bisimilar, else 3 if one is unknown, else 0.";

/// Decides whether configurations of a probabilistic pushdown automaton are bisimilar
#[derive(Parser)]
#[command(name = "twinstack", version, after_help = EXIT_STATUS)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Decide the queries of a rule file, or compare two .aut files
    #[command(after_help = EXIT_STATUS)]
    Check(Check),
    /// Print the paper's reduction to a PDA without probabilities, as a rule file
    Reduce {
        /// A rule file or an .aut file
        file: PathBuf,
        /// Print the structure and the sizes too, as JSON
        #[arg(long)]
        json: bool,
        /// Time for the whole reduction
        #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
        #[arg(default_value_t = ReduceOptions::default().timeout_ms / 1000.0)]
        timeout: f64,
    },
    /// Check a certificate against a rule file, without any search
    #[command(after_help = "Exit status: 0 if the certificate is accepted, else 2.")]
    Verify {
        /// A rule file or an .aut file
        file: PathBuf,
        /// What `check --certificate` wrote
        certificate: PathBuf,
        /// Print the outcome as JSON
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        limits: Limits,
    },
    /// Print the rule file that one of the paper's hardness proofs makes of a problem
    Generate {
        kind: Problem,
        /// The automaton or the game
        file: PathBuf,
        /// Print all that is known of the translation, as JSON
        #[arg(long)]
        json: bool,
    },
    /// Print an .aut file of mCRL2 as a rule file, or two with a query between them
    Import {
        #[arg(value_name = "FILE.aut")]
        file: PathBuf,
        #[arg(value_name = "RIGHT.aut")]
        right: Option<PathBuf>,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Problem {
    /// A one-letter alternating automaton, which gives a pOCA
    Afa,
    /// A pushdown reachability game, which gives a pvPDA
    Game,
}

#[derive(Args)]
pub struct Check {
    /// A rule file or an .aut file
    pub file: PathBuf,
    /// A second .aut file, to compare with the first
    #[arg(value_name = "RIGHT.aut")]
    pub right: Option<PathBuf>,
    /// Print the results as JSON
    #[arg(long)]
    pub json: bool,
    /// Give only the verdicts, without proofs and grids
    #[arg(long)]
    pub brief: bool,
    /// Ask this in place of the file's check lines; may be repeated
    #[arg(long, value_name = "LEFT ~ RIGHT")]
    pub query: Vec<String>,
    /// Write the evidence to this file, for `verify`
    #[arg(long, value_name = "OUT")]
    pub certificate: Option<PathBuf>,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
pub struct Limits {
    /// Time for each query
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    #[arg(default_value_t = Options::default().timeout_ms / 1000.0)]
    timeout: f64,
    /// Memory for all searches, beyond what the automaton takes
    #[arg(long, value_name = "MB", value_parser = clap::value_parser!(u32).range(1..))]
    #[arg(default_value_t = Options::default().memory_mb)]
    memory: u32,
}

impl Limits {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.timeout_ms, options.memory_mb) = (self.timeout * 1000.0, self.memory);
        options
    }
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&seconds| seconds >= 0.0).ok_or("give a number of seconds, such as 30 or 0.5, or `inf`")
}
