//! The parsers that Ladle compares. Each is an [`Engine`], which turns a case into a [`tree`],
//! in this process or in another that speaks the line [`protocol`].

mod ability;
pub mod adapter_check;
pub mod browser;
pub mod command;
mod engine;
pub mod guard;
pub mod html5ever;
mod legacy;
pub mod linked;
mod name;
pub mod ours;
mod outside;
pub mod protocol;
mod stop;
pub mod tokens;
pub mod tree;
pub mod xml;

pub use ability::{Abilities, Ability};
use engine::parse_each;
pub use engine::{Answer, Each, Engine, EngineError, Lines, Outcome, parse_one};
pub use name::EngineName;
pub use stop::StopSignal;

const VERSION: &str = env!("CARGO_PKG_VERSION");
