//! Ladle's harness: generate cases, run engines, compare, shrink and attribute.

pub mod engines;
pub mod protocol;

pub mod tree;
