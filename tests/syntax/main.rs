//! The rule language, its messages, its printer, and the import of `.aut` files.

#[path = "../common/mod.rs"]
mod common;

mod aut;
mod language;
mod messages;
mod outline;
mod round_trip;

use twinstack::syntax::{self, print};

/// The text as the printer writes it. It must have no diagnostics.
#[track_caller]
fn normal(source: &str) -> String {
    let document = syntax::read(source);
    assert_eq!(document.diagnostics, [], "in {source:?}");
    let pairs: Vec<_> = document.queries.iter().map(|query| query.pair.clone()).collect();
    print::file(&document.ppda, &pairs).trim_end().to_owned()
}

fn between(text: &str, from: u32, to: u32) -> String {
    String::from_utf16(&text.encode_utf16().collect::<Vec<_>>()[from as usize..to as usize]).unwrap()
}
