//! Reproducing another engine's answer with the departures that it is known or found to have.

mod edited_parser;
mod explanation;
mod model;

pub(crate) use edited_parser::{EditedParser, is_untracked};
pub(crate) use explanation::{Explanation, explain};
pub(crate) use model::{Departure, Model, edits_of};
