//! Our parser under every check.

#![no_main]

ladle_fuzz::target!(Invariants);
