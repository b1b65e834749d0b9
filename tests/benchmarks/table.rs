//! Markdown, printed row by row so that a long section shows its progress.

pub fn heading(title: &str) {
    println!("\n## {title}");
}

pub fn start(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

macro_rules! row {
    ($($cell:expr),+ $(,)?) => {
        println!("| {} |", [$($cell.to_string()),+].join(" | "))
    };
}
pub(crate) use row;

/// To three significant digits.
pub fn figure(number: f64) -> String {
    let decimals = (2.0 - number.max(1e-3).log10().floor()).max(0.0) as usize;
    format!("{number:.decimals$}")
}

pub fn time(milliseconds: f64) -> String {
    match milliseconds {
        ..1000.0 => format!("{} ms", figure(milliseconds)),
        _ => format!("{} s", figure(milliseconds / 1000.0)),
    }
}

pub fn megabytes(bytes: usize) -> String {
    format!("{} MB", figure(bytes as f64 / 1e6))
}

/// `1,000,000`
pub fn count(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", count(number / 1000), number % 1000),
    }
}
