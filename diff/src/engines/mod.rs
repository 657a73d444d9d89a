//! Engines: each turns a case into a tree.

pub mod browser;
pub mod command;
mod outside;
pub mod xml;

use std::time::Duration;

use ladle_records::Case;

use crate::tree::Tree;

/// A parser under test. Each job has an instance of its own.
pub trait Engine: Send {
    /// Its version, for records.
    fn version(&self) -> String;

    /// How many cases are worth sending at once when only the first failing one matters.
    fn batch_size(&self) -> usize {
        1
    }

    /// Calls `each` with the index and outcome of every case, once and in order.
    ///
    /// `limit` is the time allowed for one case. What a case does to the engine is an
    /// [`Outcome`]; an error means that the engine cannot be used at all.
    fn parse(
        &mut self,
        cases: &[Case],
        limit: Duration,
        each: &mut dyn FnMut(usize, Outcome<'_>),
    ) -> Result<(), EngineError>;
}

/// What became of one case.
#[derive(Clone, Copy, Debug)]
pub enum Outcome<'a> {
    /// The engine's result.
    Tree(&'a Tree),
    /// "Cannot compare", and why.
    Unsupported(&'a str),
    /// It panicked, crashed, or answered with an error or nonsense.
    Panic(&'a str),
    /// It overran the time limit.
    Timeout,
}

/// An engine cannot be used: it is unknown, not installed or does not start.
#[derive(Clone, Debug, thiserror::Error)]
#[error("engine {engine}: {reason}")]
pub struct EngineError {
    /// Its name.
    pub engine: String,
    /// The cause, and what to do about it.
    pub reason: String,
}
