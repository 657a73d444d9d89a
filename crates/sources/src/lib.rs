//! Reads cases from files, folders, .dat suites and WARC crawls.
//!
//! [`Inputs`] is the way in for pages of any kind, [`suite`] reads and writes tests with their
//! expected results, and [`artifact`] is the form of cargo-fuzz inputs.

pub mod artifact;
mod error;
mod inputs;
mod size;
pub mod suite;
mod walk;
mod warc;

pub use error::{Cause, Error};
pub use inputs::{Inputs, Item, Options, Origin, Pending, Skip};
pub use ladle_records::{BadShard, Shard};
