//! The parser through its public API. The public suites are run by `ladle check`.

mod editions;
mod edits;
#[cfg(feature = "encoding")]
mod encodings;
mod errors;
mod first_manual;
mod layout;
mod limits;
mod linear;
mod observer;
mod properties;
mod requirements;
mod selects;
mod serializer;
mod shapes;
mod source_ranges;
mod streams;
mod support;
mod templates;
mod titles;
mod trees;
