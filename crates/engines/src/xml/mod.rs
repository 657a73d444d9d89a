//! `xml`: quick-xml as an independent witness.
//!
//! It uses nothing of our parser. It answers only where HTML must build the tree that the tags
//! spell out, so its rules need not be complete, but each must be certain.

mod generate;
mod names;
mod nesting;
mod read;
mod syntax;

use std::time::Duration;

use ladle_records::Case;

use super::{Abilities, Each, Engine, EngineError, Outcome};
pub use generate::generate;

/// Reads documents that are both well-formed XML and correctly nested HTML.
#[derive(Clone, Copy, Debug, Default)]
pub struct XmlEngine;

impl Engine for XmlEngine {
    fn version(&self) -> String {
        "quick-xml 0.43".into()
    }

    fn ask(
        &mut self,
        cases: &[Case],
        _: Abilities,
        _limit: Duration,
        each: Each<'_>,
    ) -> Result<(), EngineError> {
        for (index, case) in cases.iter().enumerate() {
            match read::read(case) {
                Ok(tree) => each(index, Outcome::Tree(&tree)),
                Err(why) => each(index, Outcome::Unsupported(why)),
            }
        }
        Ok(())
    }
}

/// Why a document cannot be compared. It quotes no input, so that reasons can be counted.
type Refusal = &'static str;

fn require(holds: bool, otherwise: Refusal) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(otherwise) }
}
