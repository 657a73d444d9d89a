//! Replies, written and read.

use std::borrow::Cow;

use ladle_parser::{Dump, QuirksMode};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::rows::Rows;
use super::{MAX_PRINTED, append_line};
use crate::Outcome;
use crate::query::{Ability, Answer, Parsed};
use crate::tree::{Quirks, Tree, Violation};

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
    // An adapter that predates the rest may use their names for something else, so any value is read.
    #[serde(skip_serializing_if = "Option::is_none")]
    html: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    encoding: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    positions: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    errors: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    can: Option<Value>,
}

#[derive(Deserialize)]
struct ParseError {
    code: String,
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

    /// Adds what `answer` holds beside its tree.
    pub(super) fn with_details_of(self, answer: &Answer) -> Self {
        let Answer::Parsed(parsed) = answer else { return self };
        let coded = |codes: &Vec<String>| codes.iter().map(|code| json!({"code": code})).collect();
        Self {
            html: parsed.html.as_deref().map(Value::from),
            encoding: parsed.encoding.as_deref().map(Value::from),
            positions: parsed.positions.clone().map(Value::from),
            errors: parsed.errors.as_ref().map(coded),
            ..self
        }
    }

    /// Lists `can`, unless that is empty.
    pub(super) fn listing(self, can: &[Ability]) -> Self {
        let names = can.iter().map(|ability| ability.name());
        Self { can: (!can.is_empty()).then(|| names.collect()), ..self }
    }

    /// Those of the listed abilities that we know.
    pub(crate) fn can(&self) -> Vec<Ability> {
        let listed = self.can.as_ref().and_then(Value::as_array).map_or(&[][..], Vec::as_slice);
        let is_listed = |ability: &Ability| listed.iter().any(|name| name == ability.name());
        Ability::ALL.into_iter().filter(is_listed).collect()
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
        let (quirks, violations) = (quirks.unwrap_or_default(), self.violations.into_owned());
        let errors: Option<Vec<ParseError>> = typed(self.errors);
        Ok(Answer::Parsed(Parsed {
            tree: Tree { dump, quirks, violations },
            html: typed(self.html),
            encoding: typed(self.encoding),
            positions: typed(self.positions),
            errors: errors.map(|errors| errors.into_iter().map(|error| error.code).collect()),
        }))
    }
}

/// A field of another type counts as missing, which is a finding where it was asked for.
fn typed<T: DeserializeOwned>(field: Option<Value>) -> Option<T> {
    serde_json::from_value(field?).ok()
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
