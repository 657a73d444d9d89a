//! The parsers that Ladle compares. Each is an [`Engine`], which turns a case into a [`tree`],
//! in this process or in another that speaks the line [`protocol`].
//!
//! Items that are hidden from these pages serve Ladle's own crates, and may change in any release.

#[doc(hidden)]
pub mod adapter_check;
pub mod browser;
pub mod command;
mod engine;
#[doc(hidden)]
pub mod guard;
pub mod html5ever;
mod isolated;
mod legacy;
pub mod linked;
mod name;
pub mod ours;
mod outside;
pub mod protocol;
#[doc(hidden)]
pub mod query;
mod stop;
#[doc(hidden)]
pub mod tokens;
pub mod tree;
pub mod xml;

use engine::parse_each;
pub use engine::{Engine, EngineError, Outcome, ParserState, parse_one};
pub use name::EngineName;
#[doc(hidden)]
pub use stop::StopSignal;

const VERSION: &str = env!("CARGO_PKG_VERSION");
