//! Making a finding's record.

mod evidence;
mod finding;
mod identity;
mod likeness;
mod votes;

pub(crate) use evidence::original;
pub(crate) use finding::{bare_finding, finding, message, shown};
pub use identity::fresh_seed;
pub(crate) use identity::{Identity, now_in_milliseconds};
pub(crate) use votes::add_vote;
