//! The structural invariants and their violations.

use std::fmt;

/// Something that holds of every tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Invariant {
    /// No node is in two places of the child lists.
    NoNodeTwice,
    /// No node is held by two nodes.
    OneParent,
    /// The root has no parent, and every other node of the result has one.
    OneRoot,
    /// No node is its own ancestor.
    NoCycle,
    /// A node's parent link names the node that lists it as a child.
    ParentChildAgree,
    /// Sibling links are mutual and follow the order of the child list.
    SiblingsAgree,
    /// A walk along parent and sibling links in one direction never comes back to a node.
    WalksEnd,
}

impl Invariant {
    /// Every invariant, in the order in which violations are listed.
    pub const ALL: &'static [Self] = &[
        Self::NoNodeTwice,
        Self::OneParent,
        Self::OneRoot,
        Self::NoCycle,
        Self::ParentChildAgree,
        Self::SiblingsAgree,
        Self::WalksEnd,
    ];

    /// Its stable name.
    pub fn name(self) -> &'static str {
        match self {
            Self::NoNodeTwice => "no-node-twice",
            Self::OneParent => "one-parent",
            Self::OneRoot => "one-root",
            Self::NoCycle => "no-cycle",
            Self::ParentChildAgree => "parent-child-agree",
            Self::SiblingsAgree => "siblings-agree",
            Self::WalksEnd => "walks-end",
        }
    }
}

/// One place where an invariant is broken. `Display` prints `name: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// What is broken.
    pub invariant: Invariant,
    /// How, naming each node by its number and label.
    pub message: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.invariant.name(), self.message)
    }
}
