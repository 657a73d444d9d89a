//! Requests, written and read.

use std::borrow::Cow;
use std::ops::Not;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use ladle_records::Case;
use serde::{Deserialize, Serialize};

use super::append_line;
use crate::query::{Ability, Query};

/// One line from the client.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Request<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    data: Option<Cow<'a, str>>,
    context: Option<Cow<'a, str>>,
    scripting: bool,
    /// Asks for rows in place of a printed dump, flushed before the next case starts.
    #[serde(skip_serializing_if = "Not::not")]
    pub(super) rows: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pieces: Option<Cow<'a, [String]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bytes: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    want: Vec<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Not::not")]
    shadow_roots: bool,
    #[serde(skip_serializing_if = "Not::not")]
    discard: bool,
}

/// What a client can send: a case, or a query.
pub(crate) trait Question {
    fn request(&self) -> Request<'_>;

    /// The bytes of its input.
    fn length(&self) -> usize;

    /// Appends the line that asks it.
    fn append_to(&self, lines: &mut Vec<u8>, rows: bool) {
        append_line(lines, &Request { rows, ..self.request() });
    }
}

impl Question for Case {
    fn request(&self) -> Request<'_> {
        Request {
            data: Some(Cow::Borrowed(&self.data)),
            context: self.context.as_deref().map(Cow::Borrowed),
            scripting: self.scripting,
            ..Request::default()
        }
    }

    fn length(&self) -> usize {
        self.data.len()
    }
}

impl Question for Query {
    fn request(&self) -> Request<'_> {
        let plain = self.case.request();
        let wanted = Ability::WANTED.into_iter().filter(|&ability| self.needs(ability));
        let encoded = self.bytes.iter().flatten().map(|piece| BASE64_STANDARD.encode(piece));
        Request {
            data: plain.data.filter(|_| self.bytes.is_none()),
            pieces: self.pieces.as_deref().map(Cow::Borrowed),
            bytes: self.bytes.is_some().then(|| encoded.collect()),
            want: wanted.map(|ability| ability.name().into()).collect(),
            shadow_roots: self.needs(Ability::ShadowRoots),
            discard: self.needs(Ability::Discard),
            ..plain
        }
    }

    fn length(&self) -> usize {
        self.case.data.len() + self.bytes.iter().flatten().map(Vec::len).sum::<usize>()
    }
}

impl Request<'_> {
    /// What it asks, or what is wrong with it. Bytes count before pieces, and those before `data`.
    pub(super) fn into_query(self) -> Result<Query, String> {
        let decode = |pieces: Vec<String>| {
            pieces.iter().map(|piece| BASE64_STANDARD.decode(piece)).collect::<Result<Vec<_>, _>>()
        };
        let bytes = self.bytes.map(decode).transpose();
        let bytes = bytes.map_err(|error| format!("`bytes` is not base64: {error}"))?;
        let pieces = self.pieces.filter(|_| bytes.is_none()).map(Cow::into_owned);
        let data = match (&bytes, &pieces) {
            (Some(_), _) => String::new(),
            (_, Some(pieces)) => pieces.concat(),
            _ => self.data.ok_or("missing field `data`")?.into_owned(),
        };
        let is_wanted = |ability: &Ability| self.want.iter().any(|name| name == ability.name());
        let mut switches: Vec<Ability> = Ability::WANTED.into_iter().filter(is_wanted).collect();
        switches.extend(self.shadow_roots.then_some(Ability::ShadowRoots));
        switches.extend(self.discard.then_some(Ability::Discard));
        let (context, scripting) = (self.context.map(Cow::into_owned), self.scripting);
        Ok(Query { case: Case { context, scripting, ..Case::new(data) }, pieces, bytes, switches })
    }
}
