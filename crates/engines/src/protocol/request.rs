//! Requests, written and read.

use std::borrow::Cow;
use std::ops::Not;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use ladle_records::{Case, ContextState};
use serde::{Deserialize, Serialize};

use super::append_line;
use crate::{Abilities, Ability};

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
    pieces: Option<Vec<Cow<'a, str>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bytes: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    want: Vec<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Not::not")]
    shadow_roots: bool,
    #[serde(skip_serializing_if = "Not::not")]
    discard: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    context_state: Option<Box<ContextState>>,
}

impl<'a> Request<'a> {
    pub(crate) fn new(case: &'a Case, asked: Abilities, rows: bool) -> Self {
        let wanted = Abilities::WANTED.iter().filter(|&ability| asked.has(ability));
        let bytes = asked.has(Ability::Bytes).then(|| case.byte_pieces()).flatten();
        Self {
            data: bytes.is_none().then_some(Cow::Borrowed(&case.data)),
            context: case.context.as_deref().map(Cow::Borrowed),
            scripting: case.scripting,
            rows,
            pieces: asked.has(Ability::Pieces).then(|| case.pieces().map(Cow::Borrowed).collect()),
            bytes: bytes.map(|all| all.iter().map(|piece| BASE64_STANDARD.encode(piece)).collect()),
            want: wanted.map(|ability| ability.name().into()).collect(),
            shadow_roots: asked.has(Ability::ShadowRoots),
            discard: asked.has(Ability::Discard),
            context_state: case.context_state.clone(),
        }
    }

    pub(crate) fn append_to(&self, lines: &mut Vec<u8>) {
        append_line(lines, self);
    }

    /// What it asks, or what is wrong with it. Bytes count before pieces, and those before `data`.
    pub(super) fn into_case(self) -> Result<(Case, Abilities), String> {
        let is_wanted = |ability: &Ability| self.want.iter().any(|name| name == ability.name());
        let switches = [
            (self.bytes.is_some(), Ability::Bytes),
            (self.bytes.is_none() && self.pieces.is_some(), Ability::Pieces),
            (self.shadow_roots, Ability::ShadowRoots),
            (self.discard, Ability::Discard),
            (self.context_state.is_some(), Ability::ContextState),
        ];
        let switches = switches.into_iter().filter_map(|(is_on, ability)| is_on.then_some(ability));
        let asked = Abilities::WANTED.iter().filter(is_wanted).chain(switches).collect();
        let input = match (self.bytes, self.pieces) {
            (Some(pieces), _) => {
                let pieces = pieces.iter().map(|piece| BASE64_STANDARD.decode(piece));
                let pieces = pieces.collect::<Result<Vec<_>, _>>();
                let pieces = pieces.map_err(|error| format!("`bytes` is not base64: {error}"))?;
                Case::of_bytes(pieces.iter().map(Vec::as_slice))
            }
            (None, Some(pieces)) => Case::of_pieces(pieces),
            (None, None) => Case::new(self.data.ok_or("missing field `data`")?),
        };
        let (context, context_state) = (self.context.map(Cow::into_owned), self.context_state);
        Ok((Case { context, context_state, scripting: self.scripting, ..input }, asked))
    }
}
