//! How two answers differ, in the terms by which findings are sorted into bugs.

use ladle_engines::query::Parsed;

#[derive(Clone, Debug, Default)]
pub(crate) struct Difference {
    /// What the engine does, as the rest of a sentence that begins with "It". Known differences
    /// name it, so it holds nothing that varies from case to case.
    pub(crate) title: String,
    /// What shrinking must keep. It is wider than the title where only a shrunk case tells that.
    pub(crate) class: String,
    /// Findings that share one of these have one cause.
    pub(crate) signs: Vec<String>,
    /// When this many causes of one name come up, they are taken for a single, general one.
    pub(crate) family: Option<(&'static str, usize)>,
    /// What else a reader should know of this case.
    pub(crate) detail: Option<String>,
}

impl Difference {
    /// One whose title is also its class and its only sign.
    pub(super) fn new(title: impl Into<String>) -> Self {
        let title = title.into();
        Self { class: title.clone(), signs: vec![title.clone()], title, ..Self::default() }
    }

    pub(super) fn in_class(self, class: &str) -> Self {
        Self { class: class.into(), ..self }
    }

    pub(super) fn in_family(self, name: &'static str, size: usize) -> Self {
        Self { family: Some((name, size)), ..self }
    }

    pub(super) fn with_signs(mut self, signs: impl IntoIterator<Item = String>) -> Self {
        self.signs.extend(signs);
        self
    }

    pub(super) fn with_detail(self, detail: String) -> Self {
        Self { detail: Some(detail), ..self }
    }

    pub(crate) fn is_like(&self, other: &Self) -> bool {
        self.title == other.title && self.class == other.class
    }

    /// A finding's message.
    pub(super) fn message(&self) -> String {
        let detail = self.detail.iter().map(|detail| format!("\n{detail}"));
        format!("It {}{}", self.title, String::from_iter(detail))
    }
}

/// The field that was wanted of `theirs`, or what is wrong with the reply as a whole.
pub(super) fn wanted<'a, T>(
    name: &str,
    field: &'a Option<T>,
    ours: &Parsed,
    theirs: &Parsed,
) -> Result<&'a T, Box<Difference>> {
    let title = match field {
        Some(field) if ours.tree.agrees_with(&theirs.tree) => return Ok(field),
        Some(_) => format!("builds another tree when it is asked for `{name}`"),
        None => format!("gives no `{name}` of the protocol's type when it is asked"),
    };
    Err(Box::new(Difference::new(title)))
}
