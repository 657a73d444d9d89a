//! Replies, written and read.

use std::borrow::Cow;

use ladle_parser::{Dump, QuirksMode};
use serde::{Deserialize, Serialize};

use super::rows::Rows;
use super::{MAX_PRINTED, append_line};
use crate::Outcome;
use crate::tree::{Quirks, Tree, Violation};

/// An [`Outcome`] that owns its contents.
#[derive(Debug)]
pub(crate) enum Answer {
    Tree(Tree),
    Unsupported(String),
    Panic(String),
    Timeout,
}

impl Answer {
    pub(crate) fn as_outcome(&self) -> Outcome<'_> {
        match self {
            Self::Tree(tree) => Outcome::Tree(tree),
            Self::Unsupported(why) => Outcome::Unsupported(why),
            Self::Panic(why) => Outcome::Panic(why),
            Self::Timeout => Outcome::Timeout,
        }
    }
}

/// One line from the server. Exactly one of the first four fields is present.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Reply<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    tree: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rows: Option<Rows<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unsupported: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    quirks: Option<Cow<'a, str>>,
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    violations: Cow<'a, [Violation]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) version: Option<Cow<'a, str>>,
}

impl<'a> Reply<'a> {
    pub(super) fn error(why: impl Into<Cow<'a, str>>) -> Self {
        Self { error: Some(why.into()), ..Self::default() }
    }

    /// The reply to a plain request.
    pub(super) fn printed(outcome: Outcome<'a>) -> Self {
        match outcome {
            Outcome::Tree(tree) if tree.dump.printed_len() > MAX_PRINTED => Self::error(format!(
                "the printed dump would take {} bytes, over the limit of {MAX_PRINTED}; \
                 ask with \"rows\": true",
                tree.dump.printed_len()
            )),
            Outcome::Tree(tree) => Self { tree: Some(tree.dump.to_string()), ..Self::default() },
            Outcome::Unsupported(why) => Self { unsupported: Some(why.into()), ..Self::default() },
            Outcome::Panic(why) => Self::error(why),
            Outcome::Timeout => Self::error("the parser overran its time limit"),
        }
    }

    /// Adds what a plain reply may leave out.
    pub(super) fn in_full(self, outcome: Outcome<'_>, version: &'a str) -> Self {
        let quirks = match outcome {
            Outcome::Tree(tree) if tree.quirks != Quirks::Unknown => Some(tree.quirks.as_str()),
            _ => None,
        };
        Self { quirks: quirks.map(Cow::from), version: Some(version.into()), ..self }
    }

    /// The reply to a request for rows.
    pub(super) fn in_rows(outcome: Outcome<'a>, version: &'a str) -> Self {
        let Outcome::Tree(tree) = outcome else {
            return Self::printed(outcome);
        };
        Self {
            rows: Some(Rows(Cow::Borrowed(&tree.dump))),
            quirks: (tree.quirks != Quirks::Unknown).then(|| tree.quirks.as_str().into()),
            violations: Cow::Borrowed(&tree.violations),
            version: Some(version.into()),
            ..Self::default()
        }
    }

    pub(super) fn append_to(&self, lines: &mut Vec<u8>) {
        append_line(lines, self);
    }

    /// Reads a line, or says what is wrong with it.
    pub(crate) fn read(line: &[u8]) -> Result<Self, String> {
        let text = str::from_utf8(line).map_err(|error| format!("not UTF-8: {error}"))?;
        serde_json::from_str(text).map_err(|error| error.to_string())
    }

    /// What the reply says, or what is wrong with it.
    pub(crate) fn into_answer(self) -> Result<Answer, String> {
        let dump = match (self.tree, self.rows, self.unsupported, self.error) {
            (Some(printed), None, None, None) => {
                // A final newline is an easy slip, and no row can end in one.
                let printed = printed.strip_suffix('\n').unwrap_or(&printed);
                Dump::parse(printed).ok_or("the tree does not start with \"| \"")?
            }
            (None, Some(rows), None, None) => rows.0.into_owned(),
            (None, None, Some(why), None) => return Ok(Answer::Unsupported(why.into_owned())),
            (None, None, None, Some(why)) => return Ok(Answer::Panic(why.into_owned())),
            _ => return Err("it needs exactly one of tree, rows, unsupported and error".into()),
        };
        let quirks = self.quirks.as_deref().map(quirks_named).transpose()?;
        Ok(Answer::Tree(Tree {
            dump,
            quirks: quirks.unwrap_or_default(),
            violations: self.violations.into_owned(),
        }))
    }
}

fn quirks_named(name: &str) -> Result<Quirks, String> {
    let all = [
        Quirks::Is(QuirksMode::NoQuirks),
        Quirks::Is(QuirksMode::LimitedQuirks),
        Quirks::Is(QuirksMode::Quirks),
        Quirks::NotQuirks,
    ];
    let found = all.into_iter().find(|quirks| quirks.as_str() == name);
    found.ok_or_else(|| format!("quirks is none of {}", all.map(Quirks::as_str).join(", ")))
}
