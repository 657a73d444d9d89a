//! Holding html5ever to our limits. It has none of its own, and its sink cannot fail.

use std::panic::{self, AssertUnwindSafe};

use ladle_parser::Limits;

use super::Arena;
use crate::ours::LEAST_ATTRIBUTE_LIMIT;

/// Unwinds out of html5ever, and says which limit was passed.
struct LimitPassed(String);

/// How large the tree of one case may grow.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    nodes: usize,
    attribute_bytes: usize,
    input_bytes: usize,
}

impl Bounds {
    /// Fails if `data` itself is too long.
    pub(super) fn new(limits: Limits, data: &str) -> Result<Self, String> {
        if data.len() > limits.input_bytes {
            return Err(format!(
                "the input exceeds the size limit of {} bytes",
                limits.input_bytes
            ));
        }
        let attribute_bytes = limits.input_bytes.max(LEAST_ATTRIBUTE_LIMIT);
        Ok(Self { nodes: limits.nodes, attribute_bytes, input_bytes: data.len() })
    }

    /// Leaves the parse, for [`catch`], if `arena` has outgrown them.
    #[inline]
    pub(super) fn enforce(&self, arena: &Arena) {
        let (nodes, attributes, bytes) = arena.size();
        // Each copy of an element has its own attributes, which take as much room as nodes.
        let copied_attributes = attributes.saturating_sub(self.input_bytes);
        // The input's own text may triple, since a NUL becomes U+FFFD.
        let copied_bytes = bytes.saturating_sub(3 * self.input_bytes);
        let why = if nodes.max(copied_attributes) > self.nodes {
            format!("the tree exceeds the node limit of {} nodes", self.nodes)
        } else if copied_bytes > self.attribute_bytes {
            format!("the tree's attributes pass the limit of {} bytes", self.attribute_bytes)
        } else {
            return;
        };
        // Unlike a panic, this runs no hook.
        panic::resume_unwind(Box::new(LimitPassed(why)));
    }
}

/// Runs `parse`, and fails with the name of a limit that it passes. A panic goes on.
pub(super) fn catch<T>(parse: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(parse)).map_err(|payload| {
        payload.downcast::<LimitPassed>().unwrap_or_else(|other| panic::resume_unwind(other)).0
    })
}
