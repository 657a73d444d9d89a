//! html5ever's answer to a query.

use html5ever::TokenizerResult;
use html5ever::serialize::{SerializeOpts, TraversalScope, serialize};
use html5ever::tendril::TendrilSink;
use ladle_parser::encoding::{Encoding, decode};

use super::{Html5ever, context_name, errors, limits, parser_for};
use crate::guard;
use crate::query::{Ability, Parsed, Query};

/// It tells lines but no offsets, and leaves shadow roots to its sink.
pub(super) const CAN: [Ability; 5] =
    [Ability::Html, Ability::Pieces, Ability::Bytes, Ability::Errors, Ability::Discard];

const UTF_8_BOM: &[u8] = b"\xEF\xBB\xBF";

impl Html5ever {
    pub(super) fn answer(&mut self, query: &Query) -> Result<Parsed, String> {
        if query.needs(Ability::Discard) {
            // Such an input is slow on purpose.
            guard::allow_more_time();
        }
        let mut parsed = limits::catch(|| self.feed(query))??;
        let (case, arena) = (&query.case, self.arena.borrow());
        if !query.needs(Ability::Discard) {
            arena.check_into(case.context.is_some(), &mut self.checker, &mut parsed.tree);
        }
        if query.needs(Ability::Html) && parsed.tree.violations.is_empty() {
            let options = SerializeOpts {
                scripting_enabled: case.scripting,
                traversal_scope: TraversalScope::ChildrenOnly(context_name(case)?),
                ..SerializeOpts::default()
            };
            let mut html = Vec::new();
            serialize(&mut html, &*arena, options).map_err(|error| error.to_string())?;
            parsed.html = Some(String::from_utf8_lossy(&html).into_owned());
        }
        Ok(parsed)
    }

    fn feed(&self, query: &Query) -> Result<Parsed, String> {
        let (mut case, mut encoding) = (query.case.clone(), None);
        if let Some(bytes) = query.bytes.as_ref().map(|pieces| pieces.concat()) {
            let declared = self.encoding_of(query, &bytes)?;
            (case.data, encoding) = (decode(&bytes, Some(declared)).text.into(), Some(declared));
        }
        let errors =
            query.needs(Ability::Errors).then(|| errors::codes(&case, self.limits)).transpose()?;
        let parser = parser_for(&case, &self.arena, self.limits, None)?;
        match (&query.bytes, &query.pieces) {
            // UTF-8 is the one encoding that it decodes itself.
            (Some(pieces), _) if encoding.is_some_and(|encoding| encoding.name() == "UTF-8") => {
                parser.from_utf8().from_iter(pieces.iter().map(Vec::as_slice));
            }
            (_, Some(pieces)) => parser.from_iter(pieces.iter().map(String::as_str)),
            _ => parser.one(case.data.as_str()),
        }
        let encoding = encoding.map(|encoding| encoding.name().into());
        Ok(Parsed { encoding, errors, ..Parsed::default() })
    }

    /// html5ever has no prescan. It pauses at each declaration, for its caller to start again.
    fn encoding_of(&self, query: &Query, bytes: &[u8]) -> Result<Encoding, String> {
        let named = |label: &str| label.parse::<Encoding>().expect("it is a label");
        if bytes.starts_with(UTF_8_BOM) {
            return Ok(named("utf-8"));
        } else if matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
            return Err("html5ever does not decode UTF-16".into());
        }
        let parser = parser_for(&query.case, &self.arena, self.limits, None)?;
        parser.input_buffer.push_back((*decode(bytes, Some(named("latin1"))).text).into());
        loop {
            let declared = match parser.tokenizer.feed(&parser.input_buffer) {
                TokenizerResult::EncodingIndicator(label) => label.parse::<Encoding>().ok(),
                TokenizerResult::Script(_) => None,
                TokenizerResult::Done => return Err("html5ever has no prescan".into()),
            };
            if let Some(declared) = declared {
                return Ok(match declared.name() {
                    "UTF-16BE" | "UTF-16LE" => named("utf-8"),
                    "x-user-defined" => named("windows-1252"),
                    _ => declared,
                });
            }
        }
    }
}
