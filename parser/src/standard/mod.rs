//! The standard's own vocabulary, which both the parser and the edits are written in.

mod categories;
pub(crate) mod foreign_names;
mod mode;
pub(crate) mod quirks;
mod requirements;
mod rule;
mod scope;
mod state;
mod state_names;
mod token;

pub(crate) use categories::{Categories, HEADINGS};
pub use mode::Mode;
pub use rule::{Rule, Section};
pub(crate) use scope::Scope;
pub use state::TextState;
pub(crate) use state::{Escape, Identifier, Raw, State};
pub(crate) use token::Kind;
