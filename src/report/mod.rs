//! Results as plain data, the same in Rust, in JavaScript and on the command line.

pub mod bpa;
pub mod check;
pub mod classes;
pub mod equations;
pub mod evidence;
pub mod formula;
pub mod grid;
pub mod inspect;
pub mod one_counter;
mod options;
pub mod outline;
pub mod play;
pub mod reduce;
mod result;
pub mod unfolding;
pub mod verify;
pub mod visibly;

pub use options::Options;
pub use result::{Limit, Progress, QueryResult, Report, Verdict};
