//! The program, as its users run it.

#[cfg(unix)]
mod adapters;
mod bugs;
mod check;
mod comparisons;
mod diagnosis;
mod diff;
mod endings;
mod fuzz;
mod hiding;
mod init;
mod large;
mod night;
mod parse;
mod project;
#[cfg(unix)]
mod recipes;
mod released;
#[cfg(unix)]
mod slurm;
mod suite;
mod support;
mod triage;
mod trust;
