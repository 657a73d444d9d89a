//! Replies, written and read.

use std::borrow::Cow;

use ladle_parser::Dump;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::rows::Rows;
use super::{MAX_PRINTED, append_line};
use crate::tree::{Details, Quirks, Tree, Violation};
use crate::{Abilities, Ability, Answer, Lines, Outcome};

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
    #[serde(skip_serializing_if = "Option::is_none")]
    lines: Option<Value>,
}

#[derive(Deserialize)]
struct ParseError {
    code: String,
}

impl<'a> Reply<'a> {
    pub(super) fn error(why: impl Into<Cow<'a, str>>) -> Self {
        Self { error: Some(why.into()), ..Self::default() }
    }

    /// The reply that tells of `outcome`, with the document's mode if there is a `version`.
    pub(super) fn of(outcome: Outcome<'a>, in_rows: bool, version: Option<&'a str>) -> Self {
        let reply = match outcome {
            Outcome::Tree(tree) if !in_rows && tree.dump.printed_len() > MAX_PRINTED => {
                Self::error(format!(
                    "the printed dump would take {} bytes, over the limit of {MAX_PRINTED}; \
                     ask with \"rows\": true",
                    tree.dump.printed_len()
                ))
            }
            Outcome::Tree(Tree { dump, quirks, violations, details }) => {
                let coded = |all: &Vec<String>| all.iter().map(|it| json!({"code": it})).collect();
                let tells_mode = version.is_some() && *quirks != Quirks::Unknown;
                Self {
                    tree: (!in_rows).then(|| dump.to_string()),
                    rows: in_rows.then_some(Rows(Cow::Borrowed(dump))),
                    quirks: tells_mode.then(|| quirks.as_str().into()),
                    violations: Cow::Borrowed(if in_rows { violations } else { &[] }),
                    html: details.html.as_deref().map(Value::from),
                    encoding: details.encoding.as_deref().map(Value::from),
                    positions: details.positions.clone().map(Value::from),
                    errors: details.errors.as_ref().map(coded),
                    ..Self::default()
                }
            }
            Outcome::Unsupported(why) => Self { unsupported: Some(why.into()), ..Self::default() },
            Outcome::Panic(why) => Self::error(why),
            Outcome::Timeout => Self::error("the parser overran its time limit"),
        };
        Self { version: version.map(Cow::from), ..reply }
    }

    /// Lists `can`, unless that is empty.
    pub(super) fn listing(self, can: Abilities) -> Self {
        let names = can.iter().map(|ability| ability.name());
        Self { can: (can != Abilities::NONE).then(|| names.collect()), ..self }
    }

    pub(super) fn with_lines(self, lines: Option<Lines>) -> Self {
        Self { lines: lines.map(Value::from_iter), ..self }
    }

    /// Those of the listed abilities that we know.
    pub(crate) fn can(&self) -> Abilities {
        let listed = self.can.as_ref().and_then(Value::as_array).map_or(&[][..], Vec::as_slice);
        let is_listed = |ability: &Ability| listed.iter().any(|name| name == ability.name());
        Abilities::ALL.iter().filter(is_listed).collect()
    }

    pub(crate) fn take_lines(&mut self) -> Option<Lines> {
        typed(self.lines.take())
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
        let quirks = self.quirks.as_deref().map_or(Some(Quirks::Unknown), Quirks::named);
        let quirks =
            quirks.ok_or("quirks is none of no-quirks, limited-quirks, quirks, not-quirks")?;
        let errors: Option<Vec<ParseError>> = typed(self.errors);
        let details = Details {
            html: typed(self.html),
            encoding: typed(self.encoding),
            positions: typed(self.positions),
            errors: errors.map(|errors| errors.into_iter().map(|error| error.code).collect()),
        };
        let violations = self.violations.into_owned();
        Ok(Answer::Tree(Tree { dump, quirks, violations, details }.into()))
    }
}

/// A field of another type counts as missing, which is a finding where it was asked for.
fn typed<T: DeserializeOwned>(field: Option<Value>) -> Option<T> {
    serde_json::from_value(field?).ok()
}
