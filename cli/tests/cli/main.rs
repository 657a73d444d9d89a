//! The program, as its users run it.

mod bugs;
mod check;
mod diff;
mod endings;
mod fuzz;
mod large;
mod night;
mod parse;
#[cfg(unix)]
mod slurm;
mod support;
mod triage;
mod trust;
