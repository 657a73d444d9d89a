//! The historical parsers, held to the invariants that they declare.

#![no_main]

ladle_fuzz::target!(Legacy);
