//! What engines return and the harness compares.

use ladle_parser::{Dump, QuirksMode};

/// An engine's result for one case.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    /// The nodes.
    pub dump: Dump,
    /// The document's mode, as far as the engine tells.
    pub quirks: Quirks,
    /// The invariants that the engine's own links break. A dump cannot show these.
    pub violations: Vec<Violation>,
    /// What else was asked for and given.
    pub details: Details,
}

/// What an engine tells beside its tree.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Details {
    /// The serialization.
    pub html: Option<String>,
    /// The name of the encoding.
    pub encoding: Option<String>,
    /// For each element in the dump's order, the offset of its start tag.
    pub positions: Option<Vec<Option<i64>>>,
    /// The codes of the parse errors.
    pub errors: Option<Vec<String>>,
}

/// A broken invariant.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Violation {
    /// The invariant's stable name.
    pub check: String,
    /// What is wrong, with the nodes involved.
    pub message: String,
}

impl From<&ladle_graph::Violation> for Violation {
    fn from(violation: &ladle_graph::Violation) -> Self {
        Self { check: violation.invariant.name().into(), message: violation.message.clone() }
    }
}

/// What an engine tells of a document's mode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Quirks {
    /// Nothing: it is a fragment, or the engine does not say.
    #[default]
    Unknown,
    /// No-quirks or limited-quirks, which `document.compatMode` does not tell apart.
    NotQuirks,
    /// The mode itself.
    Is(QuirksMode),
}

impl Quirks {
    /// Whether both could describe one document.
    pub fn agrees_with(self, other: Self) -> bool {
        let quirks = Self::Is(QuirksMode::Quirks);
        match (self, other) {
            (Self::Unknown, _) | (_, Self::Unknown) => true,
            (Self::NotQuirks, mode) | (mode, Self::NotQuirks) => mode != quirks,
            _ => self == other,
        }
    }

    /// The one with this name in reports, unless that is [`Self::Unknown`].
    pub fn named(name: &str) -> Option<Self> {
        let modes = [QuirksMode::NoQuirks, QuirksMode::LimitedQuirks, QuirksMode::Quirks];
        modes.map(Self::Is).into_iter().chain([Self::NotQuirks]).find(|one| one.as_str() == name)
    }

    /// The name in reports.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Unknown => "unknown",
            Self::NotQuirks => "not-quirks",
            Self::Is(mode) => mode.as_str(),
        }
    }
}

impl Tree {
    /// Whether the nodes and the document's mode are the same.
    pub fn agrees_with(&self, other: &Self) -> bool {
        self.quirks.agrees_with(other.quirks) && self.has_nodes_of(other)
    }

    /// Whether the nodes are the same.
    pub fn has_nodes_of(&self, other: &Self) -> bool {
        // Text that holds "\n| " splits into more rows when it is read back from a printed dump.
        let (ours, theirs) = (&self.dump, &other.dump);
        ours == theirs
            || (ours.len() != theirs.len()
                && ours.printed_len() == theirs.printed_len()
                && ours.printed_len() < 1 << 28
                && ours.to_string() == theirs.to_string())
    }
}
