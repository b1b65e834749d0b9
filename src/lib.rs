//! Decides whether two configurations of a probabilistic pushdown automaton are bisimilar.
//!
//! [`check`] answers the `check` lines of a rule file, [`verify`] checks the certificate that it
//! can write, and [`reduce`] gives the nondeterministic PDA of Forejt, Jančar, Kiefer and Worrell.
//!
//! ```
//! use twinstack::{Options, ReduceOptions, Verdict};
//!
//! let rules = "
//!     pX  -a-> 0.5: qXX + 0.5: p
//!     qX  -a-> pXX
//!     rX  -a-> 0.3: rYX + 0.2: rYX' + 0.5: r
//!     rX' -a-> 0.4: rYX + 0.1: rYX' + 0.5: r
//!     rY  -a-> rXX
//!     check pXZ ~ rX
//!     check pXZ ~ rXX
//! ";
//! let mut options = Options::default();
//! options.certificate = true;
//! let report = twinstack::check(rules, &options);
//! assert_eq!(report.results[0].verdict, Verdict::Bisimilar);
//! assert_eq!(report.results[1].depth.as_deref(), Some("2"));
//!
//! let certificate = report.certificate.unwrap();
//! assert_eq!(twinstack::verify(rules, &certificate, &options).refusal, None);
//!
//! let reduced = twinstack::reduce(rules, &ReduceOptions::default());
//! assert_eq!(twinstack::check(&reduced.text, &options).results[0].verdict, Verdict::Bisimilar);
//! ```

// Public for the tests and the command line only. They may change in any release.
#[doc(hidden)]
pub mod budget;
#[doc(hidden)]
pub mod engines;
#[doc(hidden)]
pub mod evidence;
#[doc(hidden)]
pub mod explain;
#[doc(hidden)]
pub mod hardness;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod reduction;
#[doc(hidden)]
pub mod report;
#[doc(hidden)]
pub mod sorting;
#[doc(hidden)]
pub mod syntax;

mod memory;
#[cfg(target_arch = "wasm32")]
mod wasm;

pub use hardness::afa::{AfaTranslation, generate_afa};
pub use hardness::game::{GameTranslation, generate_game};
pub use memory::Metered;
pub use report::check::{check, check_with_progress};
pub use report::reduce::{ReduceOptions, Reduction, reduce};
pub use report::verify::{Verification, VerifiedClaim, verify};
pub use report::{Limit, Options, Progress, QueryResult, Report, Verdict};
pub use syntax::{Diagnostic, Span};
