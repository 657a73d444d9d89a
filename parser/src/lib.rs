//! The WHATWG HTML parser.

mod dump;
mod namespace;

pub use dump::{Dump, Row};
pub use namespace::{AttributeNamespace, Namespace, QuirksMode};
