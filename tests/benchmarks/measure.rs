//! The clock, the memory meter, and the check that a timed answer is right.

use std::path::{Path, PathBuf};
use std::time::Instant;

use twinstack::{Metered, Options, QueryResult, Verdict};

use crate::{common, table};

/// Work is repeated until it has taken this long in all.
const ENOUGH_MS: f64 = 200.0;
const MOST_RUNS: usize = 1001;

/// `full`, or `small` in a run that only shows that the benchmark works.
pub fn sized<T>(full: T, small: T) -> T {
    if std::env::var_os("TWINSTACK_BENCH_SMALL").is_some() { small } else { full }
}

/// A path from the environment. Cargo starts a benchmark at the top of the project.
pub fn path_in(variable: &str) -> Option<PathBuf> {
    std::env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// For the inputs that other programs read.
pub fn output_folder() -> PathBuf {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/benchmarks");
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

pub fn file_stem(path: &Path) -> String {
    path.file_stem().unwrap().to_string_lossy().into_owned()
}

pub struct Measured<T> {
    pub value: T,
    pub milliseconds: f64,
    /// The most that the work held on the heap at once.
    pub peak_bytes: usize,
}

pub fn once<T>(work: impl FnOnce() -> T) -> Measured<T> {
    Metered::take_peak();
    let (held, started) = (Metered::take_peak(), Instant::now());
    let value = std::hint::black_box(work());
    let milliseconds = started.elapsed().as_secs_f64() * 1000.0;
    Measured { value, milliseconds, peak_bytes: Metered::take_peak().saturating_sub(held) }
}

/// The median of at least three runs, or one run if it takes seconds. Only `work` is timed.
pub fn repeated_on<I, T>(enough_ms: f64, mut prepare: impl FnMut() -> I, mut work: impl FnMut(I) -> T) -> Measured<T> {
    let (mut times, mut total) = (Vec::new(), 0.0);
    loop {
        let input = prepare();
        let run = once(|| work(input));
        times.push(run.milliseconds);
        total += run.milliseconds;
        if times[0] > 1500.0 || times.len() >= MOST_RUNS || (times.len() >= 3 && total >= enough_ms) {
            return Measured { milliseconds: median(times), ..run };
        }
    }
}

pub fn repeated<T>(mut work: impl FnMut() -> T) -> Measured<T> {
    repeated_on(sized(ENOUGH_MS, 0.0), || (), |()| work())
}

pub fn quantile(mut numbers: Vec<f64>, share: f64) -> f64 {
    numbers.sort_by(f64::total_cmp);
    numbers[((numbers.len() as f64 * share) as usize).min(numbers.len() - 1)]
}

pub fn median(numbers: Vec<f64>) -> f64 {
    quantile(numbers, 0.5)
}

/// Verdicts with their checked evidence, and no grid or details.
pub fn options(timeout_ms: f64) -> Options {
    let mut options = common::plain();
    options.timeout_ms = timeout_ms;
    options
}

/// Times reading and deciding.
pub fn check(source: &str, options: &Options) -> Measured<Vec<QueryResult>> {
    let measured = repeated(|| common::results(source, options));
    confirm(source, &measured.value);
    measured
}

/// Ends the benchmark if a verdict contradicts the comment on its `check` line.
pub fn confirm(source: &str, results: &[QueryResult]) {
    for result in results.iter().filter(|result| result.verdict != Verdict::Unknown) {
        let line = result.span.and_then(|span| source.lines().nth(span.line as usize - 1)).unwrap_or_default();
        let opposite = if result.verdict == Verdict::Bisimilar { "# not-bisimilar" } else { "# bisimilar" };
        assert!(!line.contains(opposite), "a wrong verdict for {line}");
    }
}

pub fn unknowns(results: &[QueryResult]) -> usize {
    results.iter().filter(|result| result.verdict == Verdict::Unknown).count()
}

impl Measured<Vec<QueryResult>> {
    /// The time, which is not that of an answer if a query stayed unknown.
    pub fn time(&self) -> String {
        let time = table::time(self.milliseconds);
        if unknowns(&self.value) > 0 { format!("unknown after {time}") } else { time }
    }

    pub fn engines(&self) -> String {
        let names: indexmap::IndexSet<_> = self.value.iter().map(|result| result.engine).collect();
        Vec::from_iter(names).join(", ")
    }
}
