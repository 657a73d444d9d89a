//! Finding the smallest change to the standard under which our parser gives an engine's answers.
//!
//! Many edits fit one tiny case. [`candidates`] lists them, and [`elimination`] removes each that a
//! fresh case refutes.

mod candidates;
mod elimination;
#[cfg(test)]
mod tests;

pub(crate) use elimination::{Confirmed, Question, diagnose, shed_other_bugs};
