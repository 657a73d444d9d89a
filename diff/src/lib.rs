//! Ladle's harness: generate cases, run engines, compare, shrink and attribute.
//!
//! Data flows one way. [`generate`] or a file gives a case, which our parser, under its [`checks`],
//! and the other [`engines`] turn into trees. Those are compared, and a difference is explained
//! if known deviations reproduce it. A case that still fails is shrunk, diagnosed, attributed to a
//! token, and recorded. [`run`] has the loops that drive this, and [`targets`] the ones that libFuzzer drives.

mod aspects;
mod attribute;
pub mod checks;
mod compare;
mod coverage;
mod diagnose;
mod edit_coverage;
mod error;
mod examine;
mod explain;
pub mod generate;
pub mod generated_suite;
mod judge;
pub mod known;
mod markup;
mod parsers;
pub mod parts;
mod pattern;
#[doc(hidden)]
pub mod project;
pub mod promote;
mod record;
pub mod run;
mod settings;
mod shrink;
pub mod suites;
pub mod targets;
pub mod trace;
mod without;

/// Engines: each turns a case into a tree.
pub mod engines {
    pub use ladle_engines::{
        Engine, EngineError, EngineName, Outcome, ParserState, browser, command, html5ever, ours,
        parse_one, xml,
    };
}

pub use error::Error;
use ladle_engines::guard;
pub use ladle_engines::{protocol, tree};
pub use settings::{Aspect, Isolation, Settings};
pub use without::Without;

/// Ladle's version.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
