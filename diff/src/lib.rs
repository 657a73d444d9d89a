//! Ladle's harness: generate cases, run engines, compare, shrink and attribute.
//!
//! Data flows one way. [`generate`] or a file gives a case, which our parser, under its [`checks`],
//! and the other engines answer. An answer that is not ours is excused if known differences
//! reproduce it. A case that still fails is shrunk, diagnosed, located, attributed to a token, and
//! recorded. [`run`] has the loops that drive this, and [`targets`] the ones that libFuzzer drives.

mod attribute;
#[doc(hidden)]
pub mod checkout;
pub mod checks;
mod comparisons;
mod coverage;
mod diagnose;
mod error;
mod examine;
mod excerpt;
mod explain;
mod frontend;
pub mod generate;
pub mod generated_suite;
mod growth;
mod judge;
pub mod known;
mod markup;
pub mod parts;
mod pattern;
pub mod pinned;
#[doc(hidden)]
pub mod project;
pub mod promote;
mod record;
pub mod run;
mod settings;
mod shrink;
mod signature;
pub mod suites;
pub mod targets;
pub mod trace;
mod without;

pub use comparisons::parse_compare_list;
pub use error::Error;
pub use settings::{Isolation, Settings, VERSION};
pub use without::Without;
