//! As `differential`, always with a fragment context.

#![no_main]

ladle_fuzz::target!(Fragments);
