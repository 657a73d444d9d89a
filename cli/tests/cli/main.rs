//! The program, as its users run it.

mod diff;
mod fuzz;
mod night;
mod parse;
mod support;
mod triage;
