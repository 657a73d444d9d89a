//! What is done with one failure: shrink it, diagnose it, locate it, and make its finding.

mod examination;
mod history;
mod near_cases;
mod shrinking;
mod window;

pub(crate) use examination::{Context, Examined, Found, as_it_is, examine};
pub(crate) use history::ending_after;
pub(crate) use near_cases::{locate, near_cases};
pub(crate) use shrinking::misplaced_in;
