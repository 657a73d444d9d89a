//! Reads cases from files, folders, .dat suites and WARC crawls.

pub mod artifact;
mod error;
pub mod suite;

pub use error::{Cause, Error};
