//! The kinds of token.

use crate::names::Name;

/// What rules match on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    Start(Name),
    End(Name),
    /// A run of characters with no NUL. Rules see only runs that are not all whitespace.
    Characters,
    /// A run of whitespace, which the tree builder tells from other characters.
    Whitespace,
    Null,
    /// A comment or a processing instruction: every rule treats the two alike.
    Comment,
    Doctype,
    #[default]
    Eof,
}
