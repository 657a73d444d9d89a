//! Our parser's answer to a request.

use std::borrow::Cow;
use std::collections::HashMap;

use ladle_parser::encoding::decode;
use ladle_parser::tokenizer::Token;
use ladle_parser::{Change, Document, Edge, NodeId, Observer, Origin, ParseError, State};
use ladle_records::Case;

use super::{Ours, fill};
use crate::tree::{Details, Tree};
use crate::{Abilities, Ability};

impl Ours {
    /// Parses `case` into `tree`, without checking its links. Fails on an invalid context, and on
    /// going past a limit. The parser keeps the document.
    pub fn build(&mut self, case: &Case, asked: Abilities, tree: &mut Tree) -> Result<(), String> {
        self.answer_into(case, asked, tree, |ours, tree| fill(tree, ours.parser.document()))
    }

    pub(super) fn answer_into(
        &mut self,
        case: &Case,
        asked: Abilities,
        tree: &mut Tree,
        write: fn(&mut Self, &mut Tree),
    ) -> Result<(), String> {
        let (mut details, mut case) = (Details::default(), Cow::Borrowed(case));
        if let Some(pieces) = asked.has(Ability::Bytes).then(|| case.byte_pieces()).flatten() {
            let bytes = pieces.concat();
            let decoded = decode(&bytes, None);
            details.encoding = Some(decoded.encoding.name().into());
            case.to_mut().data = decoded.text.into_owned();
        }
        let mut notes = Notes {
            starts: asked.has(Ability::Positions).then(HashMap::new),
            errors: asked.has(Ability::Errors).then(Vec::new),
            start_tag: None,
        };
        let before = self.parser.options.shadow_roots;
        self.parser.options.shadow_roots |= asked.has(Ability::ShadowRoots);
        let fed = self.feed(&case, asked.has(Ability::Pieces), &mut notes);
        self.parser.options.shadow_roots = before;
        fed?;
        if asked.has(Ability::Html) {
            details.html = Some(self.dumpable(&case)?.to_html());
        }
        if asked.has(Ability::Discard) {
            *tree = Tree::default();
        } else {
            self.dumpable(&case)?;
            write(self, tree);
        }
        details.positions = notes.starts.map(|starts| positions(self.parser.document(), &starts));
        tree.details = Details { errors: notes.errors, ..details };
        Ok(())
    }

    fn feed(&mut self, case: &Case, in_pieces: bool, notes: &mut Notes) -> Result<(), String> {
        let is_watched = notes.starts.is_some() || notes.errors.is_some();
        if in_pieces {
            self.prepare(case)?;
            let mut stream = self.parser.stream_observed(notes);
            let fed = case.pieces().try_for_each(|piece| stream.feed(piece));
            fed.and_then(|()| stream.finish()).map(drop).map_err(|error| error.to_string())
        } else if is_watched {
            self.observe(case, notes).map(drop)
        } else {
            self.parse_only(case).map(drop)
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
