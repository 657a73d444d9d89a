//! HTML parsers from before the standard.
