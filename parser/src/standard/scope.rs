//! The kinds of scope.

/// The kinds of [scope](https://html.spec.whatwg.org/multipage/parsing.html#has-an-element-in-the-specific-scope).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Scope {
    Default,
    ListItem,
    Button,
    Table,
}

impl Scope {
    pub(crate) const ALL: [Self; 4] = [Self::Default, Self::ListItem, Self::Button, Self::Table];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Default => "plain scope",
            Self::ListItem => "list item scope",
            Self::Button => "button scope",
            Self::Table => "table scope",
        }
    }
}
