//! What is done with one failure: shrink it, diagnose it, locate it, and make its finding.

mod examination;
mod history;
mod locating;
mod near_cases;
mod own_lines;
pub(crate) mod places;
mod shrinking;
mod window;

pub(crate) use examination::{Context, Examined, Found, as_it_is, examine};
pub(crate) use history::ending_after;
pub(crate) use locating::locate;
pub(crate) use near_cases::{cases_that_show, near_cases};
pub(crate) use shrinking::misplaced_in;
