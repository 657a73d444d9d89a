//! The program, as its users run it.

mod diff;
mod fuzz;
mod night;
mod parse;
#[cfg(unix)]
mod slurm;
mod support;
mod triage;
