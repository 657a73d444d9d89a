//! html5ever's answer to a request.

use html5ever::TokenizerResult;
use html5ever::serialize::{SerializeOpts, TraversalScope, serialize};
use html5ever::tendril::TendrilSink;
use ladle_parser::encoding::{Encoding, decode};
use ladle_records::Case;

use super::{Html5ever, context_name, errors, limits, parser_for};
use crate::tree::{Details, Tree};
use crate::{Abilities, Ability, guard};

/// It tells lines but no offsets, and leaves shadow roots to its sink.
pub(super) const CAN: Abilities = Abilities::of(&[
    Ability::Html,
    Ability::Pieces,
    Ability::Bytes,
    Ability::Errors,
    Ability::Discard,
]);

const UTF_8_BOM: &[u8] = b"\xEF\xBB\xBF";

impl Html5ever {
    pub(super) fn answer_into(
        &mut self,
        case: &Case,
        asked: Abilities,
        tree: &mut Tree,
    ) -> Result<(), String> {
        if asked.has(Ability::Discard) {
            // Such an input is slow on purpose.
            guard::allow_more_time();
        }
        tree.details = limits::catch(|| self.feed(case, asked))??;
        let arena = self.arena.borrow();
        match asked.has(Ability::Discard) {
            true => tree.dump.clear(),
            false => arena.check_into(case.context.is_some(), &mut self.checker, tree),
        }
        if asked.has(Ability::Html) && tree.violations.is_empty() {
            let options = SerializeOpts {
                scripting_enabled: case.scripting,
                traversal_scope: TraversalScope::ChildrenOnly(context_name(case)?),
                ..SerializeOpts::default()
            };
            let mut html = Vec::new();
            serialize(&mut html, &*arena, options).map_err(|error| error.to_string())?;
            tree.details.html = Some(String::from_utf8_lossy(&html).into_owned());
        }
        Ok(())
    }

    fn feed(&self, case: &Case, asked: Abilities) -> Result<Details, String> {
        let mut details = Details::default();
        if asked.has(Ability::Errors) {
            details.errors = Some(errors::codes(case, self.limits)?);
        }
        let parser = || parser_for(case, &self.arena, self.limits, None);
        if let Some(pieces) = asked.has(Ability::Bytes).then(|| case.byte_pieces()).flatten() {
            let bytes = pieces.concat();
            let encoding = self.encoding_of(case, &bytes)?;
            match encoding.name() {
                // That is the one encoding that it decodes itself.
                "UTF-8" => parser()?.from_utf8().from_iter(pieces.iter().map(Vec::as_slice)),
                _ => parser()?.one(&*decode(&bytes, Some(encoding)).text),
            }
            details.encoding = Some(encoding.name().into());
        } else if asked.has(Ability::Pieces) {
            parser()?.from_iter(case.pieces());
        } else {
            parser()?.one(case.data.as_str());
        }
        Ok(details)
    }

    /// html5ever has no prescan. It pauses at each declaration, for its caller to start again.
    fn encoding_of(&self, case: &Case, bytes: &[u8]) -> Result<Encoding, String> {
        let named = |label: &str| label.parse::<Encoding>().expect("it is a label");
        if bytes.starts_with(UTF_8_BOM) {
            return Ok(named("utf-8"));
        } else if matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
            return Err("html5ever does not decode UTF-16".into());
        }
        let parser = parser_for(case, &self.arena, self.limits, None)?;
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
