//! Ladle's parser, with every fault that `build/` plants in its tokenizer and tree builder.
//!
//! Each fault lies behind a switch, so that one build serves them all.

// Most of this crate is generated, and is linted where it comes from.
#![allow(unused, unused_comparisons, unexpected_cfgs, clippy::all)]

pub mod faults;
pub mod lines;

include!(concat!(env!("OUT_DIR"), "/parser/lib.rs"));
