//! The headings of a .dat file.

/// A kind of section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Section {
    Description,
    Data,
    Errors,
    NewErrors,
    Fragment,
    ScriptOn,
    ScriptOff,
    QuirksMode,
    Chunks,
    Check,
    Engine,
    Document,
}

/// Ends the heading of a section whose content is JSON.
pub(super) const JSON_SUFFIX: &str = "-json";

impl Section {
    const ALL: [Self; 12] = [
        Self::Description,
        Self::Data,
        Self::Errors,
        Self::NewErrors,
        Self::Fragment,
        Self::ScriptOn,
        Self::ScriptOff,
        Self::QuirksMode,
        Self::Chunks,
        Self::Check,
        Self::Engine,
        Self::Document,
    ];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Description => "#description",
            Self::Data => "#data",
            Self::Errors => "#errors",
            Self::NewErrors => "#new-errors",
            Self::Fragment => "#document-fragment",
            Self::ScriptOn => "#script-on",
            Self::ScriptOff => "#script-off",
            Self::QuirksMode => "#quirks-mode",
            Self::Chunks => "#chunks",
            Self::Check => "#check",
            Self::Engine => "#engine",
            Self::Document => "#document",
        }
    }

    pub(super) fn starts_case(self) -> bool {
        matches!(self, Self::Description | Self::Data)
    }
}

/// How a section holds its content.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form<'a> {
    Plain,
    Json,
    /// The form of 2007: this context is on the heading's line, and the tree follows it.
    ContextAndTree(&'a str),
}

/// The section that `line` starts, white space at its end aside.
pub(super) fn heading(line: &str) -> Option<(Section, Form<'_>)> {
    if !line.starts_with('#') {
        return None;
    }
    let line = line.trim_ascii_end();
    if let Some(context) = line.strip_prefix("#document-fragment ") {
        return Some((Section::Fragment, Form::ContextAndTree(context.trim_ascii())));
    }
    let (name, form) = match line.strip_suffix(JSON_SUFFIX) {
        Some(name) => (name, Form::Json),
        None => (line, Form::Plain),
    };
    let section = Section::ALL.into_iter().find(|s| s.name() == name)?;
    Some((section, form))
}

/// Whether `line` is a heading, or one that was misspelt.
pub(super) fn resembles_heading(line: &str) -> bool {
    let is_word = |name: &str| {
        let mut bytes = name.trim_ascii_end().bytes();
        !name.is_empty() && bytes.all(|byte| byte.is_ascii_alphabetic() || b"-_".contains(&byte))
    };
    heading(line).is_some() || line.strip_prefix('#').is_some_and(is_word)
}
