//! Tokenizer suites.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;
use serde_json::value::RawValue;

use super::saved::as_text;
use crate::error::Fault;

/// One case of a tokenizer suite.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TokenizerTest {
    /// The line on which it starts, from 1.
    pub line: usize,
    /// What it is about.
    pub description: String,
    /// What to run, or why there is nothing.
    pub run: Result<TokenizerRun, NotApplicable>,
}

/// Why a case says nothing of a tokenizer that reads Unicode text for an HTML tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum NotApplicable {
    /// No decoder emits one, and a Rust string cannot hold one.
    #[error("holds a lone surrogate")]
    LoneSurrogate,
    /// It is one of the `xmlViolationTests`.
    #[error("expects coercion to an XML infoset")]
    XmlViolation,
    /// It is from `serializer/`, whose files have the same name and outer form.
    #[error("tests html5lib's serializer of tokens")]
    Serializer,
}

/// An input and what the tokenizer must make of it, with `doubleEscaped` undone.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TokenizerRun {
    /// The input stream, before newlines are normalized.
    pub input: String,
    /// The states to start in, each in a run of its own.
    pub initial_states: Vec<InitialState>,
    /// The name of the last start tag emitted before the input.
    pub last_start_tag: Option<String>,
    /// The tokens, with adjacent characters joined and no end of file.
    pub output: Vec<Token>,
    /// The parse errors.
    pub errors: Vec<TokenError>,
}

/// A tokenizer state in which a case can start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[allow(missing_docs, reason = "the names are the standard's")]
pub enum InitialState {
    #[serde(rename = "Data state")]
    Data,
    #[serde(rename = "PLAINTEXT state")]
    Plaintext,
    #[serde(rename = "RCDATA state")]
    Rcdata,
    #[serde(rename = "RAWTEXT state")]
    Rawtext,
    #[serde(rename = "Script data state")]
    ScriptData,
    #[serde(rename = "CDATA section state")]
    CdataSection,
}

/// An expected token.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names are the standard's")]
pub enum Token {
    Doctype {
        name: Option<String>,
        public_id: Option<String>,
        system_id: Option<String>,
        force_quirks: bool,
    },
    StartTag {
        name: String,
        attributes: BTreeMap<String, String>,
        self_closing: bool,
    },
    EndTag(String),
    Comment(String),
    ProcessingInstruction {
        target: String,
        data: String,
    },
    Characters(String),
}

/// An expected parse error.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
pub struct TokenError {
    /// The standard's code.
    pub code: String,
    /// The line, from 1.
    pub line: usize,
    /// The column in UTF-16 code units, from 1.
    #[serde(rename = "col")]
    pub column: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct File<'a> {
    #[serde(borrow)]
    tests: Option<Vec<&'a RawValue>>,
    #[serde(borrow)]
    xml_violation_tests: Option<Vec<&'a RawValue>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Written {
    description: String,
    input: String,
    output: Vec<Vec<Value>>,
    initial_states: Option<Vec<InitialState>>,
    last_start_tag: Option<String>,
    #[serde(default)]
    errors: Vec<TokenError>,
    #[serde(default)]
    double_escaped: bool,
}

/// A serializer's case turns tokens into strings.
#[derive(Deserialize)]
#[allow(dead_code, reason = "the shape of the fields is all that counts")]
struct ForSerializer {
    #[serde(default)]
    description: String,
    input: Vec<Vec<IgnoredAny>>,
    expected: Vec<IgnoredAny>,
}

/// Why a case that is valid JSON gives no run.
enum Unusable {
    NotApplicable(NotApplicable),
    BadToken,
}

pub(super) fn parse(bytes: &[u8]) -> Result<Vec<TokenizerTest>, Fault> {
    let text = as_text(bytes)?;
    let file: File = serde_json::from_str(text).map_err(|error| json_fault(1, &error))?;
    if file.tests.is_none() && file.xml_violation_tests.is_none() {
        return Err(Fault::new(1, "a tokenizer suite needs a \"tests\" list"));
    }
    let newlines: Vec<usize> = memchr::memchr_iter(b'\n', bytes).collect();
    let mut tests = Vec::new();
    for (list, for_xml) in [(file.tests, false), (file.xml_violation_tests, true)] {
        for raw in list.into_iter().flatten().map(RawValue::get) {
            let offset = raw.as_ptr().addr() - text.as_ptr().addr();
            let line = 1 + newlines.partition_point(|&at| at < offset);
            tests.push(read_test(raw, line, for_xml)?);
        }
    }
    Ok(tests)
}

fn json_fault(first_line: usize, error: &serde_json::Error) -> Fault {
    let message = error.to_string();
    let cause = message.split(" at line ").next().unwrap_or(&message);
    let line = first_line + error.line().saturating_sub(1);
    Fault::new(line, format!("bad tokenizer suite: {cause}"))
}

fn read_test(raw: &str, line: usize, for_xml: bool) -> Result<TokenizerTest, Fault> {
    if let Ok(ForSerializer { description, .. }) = serde_json::from_str(raw) {
        return Ok(TokenizerTest { line, description, run: Err(NotApplicable::Serializer) });
    }
    let written: Written = serde_json::from_str(raw).map_err(|error| json_fault(line, &error))?;
    let run = match written.run() {
        Err(Unusable::BadToken) => return Err(Fault::new(line, "the output holds a bad token")),
        Err(Unusable::NotApplicable(reason)) => Err(reason),
        Ok(_) if for_xml => Err(NotApplicable::XmlViolation),
        Ok(run) => Ok(run),
    };
    Ok(TokenizerTest { line, description: written.description, run })
}

impl Written {
    fn run(&self) -> Result<TokenizerRun, Unusable> {
        let mut output = Vec::new();
        for fields in &self.output {
            match (output.last_mut(), self.token(fields)?) {
                (Some(Token::Characters(before)), Token::Characters(more)) => *before += &more,
                (_, token) => output.push(token),
            }
        }
        let states = self.initial_states.clone().filter(|list| !list.is_empty());
        Ok(TokenizerRun {
            input: self.unescape(&self.input)?,
            initial_states: states.unwrap_or_else(|| vec![InitialState::Data]),
            last_start_tag: self.last_start_tag.clone(),
            output,
            errors: self.errors.clone(),
        })
    }

    fn token(&self, fields: &[Value]) -> Result<Token, Unusable> {
        let string = |value: &Value| self.unescape(value.as_str().ok_or(Unusable::BadToken)?);
        let optional = |value: &Value| (!value.is_null()).then(|| string(value)).transpose();
        let (kind, rest) = fields.split_first().ok_or(Unusable::BadToken)?;
        Ok(match (kind.as_str().unwrap_or(""), rest) {
            ("DOCTYPE", [name, public_id, system_id, Value::Bool(correct)]) => Token::Doctype {
                name: optional(name)?,
                public_id: optional(public_id)?,
                system_id: optional(system_id)?,
                force_quirks: !correct,
            },
            ("StartTag", [name, Value::Object(attributes), flag @ ..]) => Token::StartTag {
                name: string(name)?,
                attributes: attributes
                    .iter()
                    .map(|(name, value)| Ok((self.unescape(name)?, string(value)?)))
                    .collect::<Result<_, _>>()?,
                self_closing: flag == [Value::Bool(true)],
            },
            ("EndTag", [name]) => Token::EndTag(string(name)?),
            ("Comment", [data]) => Token::Comment(string(data)?),
            ("ProcessingInstruction", [target, data]) => {
                Token::ProcessingInstruction { target: string(target)?, data: string(data)? }
            }
            ("Character", [data]) => Token::Characters(string(data)?),
            _ => return Err(Unusable::BadToken),
        })
    }

    fn unescape(&self, text: &str) -> Result<String, Unusable> {
        if !self.double_escaped {
            return Ok(text.to_owned());
        }
        let mut pieces = text.split("\\u");
        let mut units: Vec<u16> = pieces.next().unwrap_or("").encode_utf16().collect();
        for piece in pieces {
            let digits = piece.get(..4).filter(|digits| !digits.starts_with('+'));
            match digits.and_then(|digits| u16::from_str_radix(digits, 16).ok()) {
                Some(unit) => units.extend([unit].into_iter().chain(piece[4..].encode_utf16())),
                None => units.extend("\\u".encode_utf16().chain(piece.encode_utf16())),
            }
        }
        String::from_utf16(&units)
            .map_err(|_| Unusable::NotApplicable(NotApplicable::LoneSurrogate))
    }
}
