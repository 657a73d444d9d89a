//! Our parser's answer to a query.

use std::borrow::Cow;
use std::collections::HashMap;

use ladle_parser::encoding::decode;
use ladle_parser::tokenizer::Token;
use ladle_parser::{Change, Document, Edge, NodeId, Observer, Origin, ParseError, State};
use ladle_records::Case;

use super::Ours;
use crate::query::{Ability, Parsed, Query};

impl Ours {
    /// Fails on an invalid context, and on going past a limit. The parser keeps the document.
    #[doc(hidden)]
    pub fn answer(&mut self, query: &Query) -> Result<Parsed, String> {
        let (mut parsed, mut case) = (Parsed::default(), Cow::Borrowed(&query.case));
        if let Some(pieces) = &query.bytes {
            let bytes = pieces.concat();
            let decoded = decode(&bytes, None);
            parsed.encoding = Some(decoded.encoding.name().into());
            case.to_mut().data = decoded.text.into_owned();
        }
        let mut notes = Notes {
            starts: query.needs(Ability::Positions).then(HashMap::new),
            errors: query.needs(Ability::Errors).then(Vec::new),
            start_tag: None,
        };
        let shadow_roots = query.needs(Ability::ShadowRoots);
        let before = std::mem::replace(&mut self.parser.options.shadow_roots, shadow_roots);
        let fed = self.feed(&case, query.pieces.as_deref(), &mut notes);
        self.parser.options.shadow_roots = before;
        fed?;
        if query.needs(Ability::Html) {
            parsed.html = Some(self.dumpable(&case)?.to_html());
        }
        if !query.needs(Ability::Discard) {
            self.dumpable(&case)?;
            self.check_into(&mut parsed.tree);
        }
        parsed.positions = notes.starts.map(|starts| positions(self.parser.document(), &starts));
        parsed.errors = notes.errors;
        Ok(parsed)
    }

    fn feed(
        &mut self,
        case: &Case,
        pieces: Option<&[String]>,
        notes: &mut Notes,
    ) -> Result<(), String> {
        let is_watched = notes.starts.is_some() || notes.errors.is_some();
        let notes: &mut dyn Observer = notes;
        match pieces {
            None if is_watched => self.observe(case, notes).map(drop),
            None => self.parse_only(case).map(drop),
            Some(pieces) => {
                self.prepare(case)?;
                let mut stream = self.parser.stream_observed(notes);
                let fed = pieces.iter().try_for_each(|piece| stream.feed(piece));
                fed.and_then(|()| stream.finish()).map(drop).map_err(|error| error.to_string())
            }
        }
    }
}

/// What is noted during a parse, where it is wanted.
struct Notes {
    starts: Option<HashMap<NodeId, usize>>,
    errors: Option<Vec<String>>,
    /// Where the current token begins, if it is a start tag.
    start_tag: Option<usize>,
}

impl Observer for Notes {
    fn token(&mut self, state: State<'_>) {
        let is_start_tag = matches!(state.token(), Token::StartTag { .. });
        self.start_tag = is_start_tag.then(|| state.span().start);
    }

    fn change(&mut self, change: Change, _: &Document) {
        if let (Change::Created(node, Origin::Token), Some(starts)) = (change, &mut self.starts) {
            starts.extend(self.start_tag.map(|start| (node, start)));
        }
    }

    fn wants_errors(&self) -> bool {
        self.errors.is_some()
    }

    fn error(&mut self, error: ParseError) {
        if let Some(errors) = self.errors.as_mut().filter(|_| error.code.is_named_by_standard()) {
            errors.push(error.code.as_str().into());
        }
    }
}

fn positions(document: &Document, starts: &HashMap<NodeId, usize>) -> Vec<Option<i64>> {
    let elements = document.root().traverse().filter_map(|edge| match edge {
        Edge::Open(node) => node.as_element().map(|_| node.id()),
        Edge::Close(_) => None,
    });
    elements.map(|id| starts.get(&id).map(|&start| start as i64)).collect()
}
