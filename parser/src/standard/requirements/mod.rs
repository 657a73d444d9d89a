//! What the standard requires, in our own words, so that a report can be read offline.
//!
//! Each text is one or two sentences, with names and markup between backticks. Parse errors are
//! left out, since they change no tree.

mod modes;
mod rules;
mod states;
