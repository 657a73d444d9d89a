//! Reads cases from files, folders, .dat suites and WARC crawls.
//!
//! [`Inputs`] is the way in for pages of any kind, [`suite`] reads and writes tests with their
//! expected results, and [`artifact`] is the form of cargo-fuzz inputs.

pub mod artifact;
mod compression;
mod error;
mod format;
mod inputs;
mod item;
mod opened;
mod options;
mod size;
pub mod suite;
mod walk;
mod warc;

pub use error::{Cause, Error};
pub use inputs::{Inputs, Pending};
pub use item::{Item, Origin, Skip};
pub use ladle_records::{BadShard, Shard};
pub use options::Options;
