//! The standard's own vocabulary, which both the parser and the edits are written in.

mod requirements;
