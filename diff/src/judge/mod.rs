//! The first stages in a row: ask the engines, compare their answers with ours, and excuse what
//! known differences or earlier answers account for.

mod assessment;
mod checked_parser;
mod failure;
mod judging;
mod tested_engine;

pub(crate) use assessment::{Assessment, declined, linear_text};
pub(crate) use failure::{Ending, Failure, FailureContext, Receipt, Symptom};
pub(crate) use judging::{Batch, Judge, TREES_DIFFER, our_ending};
pub(crate) use tested_engine::{Caution, TestedEngine, short_limit};
