//! html5ever's state between tokens, for finding where it parts from ours.

use std::cell::RefCell;

use html5ever::TokenizerResult;
use html5ever::interface::Tracer;
use html5ever::tokenizer::{Token, TokenSink, TokenSinkResult, Tokenizer, TokenizerOpts};
use html5ever::tree_builder::TreeBuilder;
use ladle_parser::Limits;
use ladle_records::Case;

use super::sink::{Handle, Sink};
use crate::ParserState;

/// As [`Engine::states`](crate::Engine::states). The input is fed in one call, since chunks could
/// change what html5ever does.
pub(super) fn around_markup(case: &Case, limits: Limits) -> Result<Vec<ParserState>, String> {
    let arena = RefCell::default();
    let parser = super::parser_for(case, &arena, limits, None)?;
    let builder = parser.tokenizer.sink;
    let initial_state =
        builder.is_fragment().then(|| builder.tokenizer_state_for_context_elem(case.scripting));
    let recorder = StateRecorder { builder, states: RefCell::default() };
    let tokenizer =
        Tokenizer::new(recorder, TokenizerOpts { initial_state, ..TokenizerOpts::default() });
    parser.input_buffer.push_back(case.data.as_str().into());
    while !matches!(tokenizer.feed(&parser.input_buffer), TokenizerResult::Done) {}
    tokenizer.end();
    Ok(tokenizer.sink.states.take())
}

struct StateRecorder<'a> {
    builder: TreeBuilder<Handle, Sink<'a>>,
    states: RefCell<Vec<ParserState>>,
}

#[derive(Default)]
struct Ids(RefCell<Vec<u32>>);

impl Tracer for Ids {
    type Handle = Handle;

    fn trace_handle(&self, node: &Handle) {
        self.0.borrow_mut().push(node.id);
    }
}

impl StateRecorder<'_> {
    fn take_snapshot(&self) {
        let (ids, arena, is_fragment) =
            (Ids::default(), self.builder.sink.arena.borrow(), self.builder.is_fragment());
        self.builder.trace_handles(&ids);
        // The document comes first, and a fragment's context element last.
        let ids = ids.0.take();
        let ids = &ids[1..ids.len() - usize::from(is_fragment)];
        let mut state = ParserState {
            elements: ids.iter().map(|&id| arena.element_name(id)).collect(),
            ..ParserState::default()
        };
        arena.check_into(is_fragment, &mut Default::default(), &mut state.tree);
        self.states.borrow_mut().push(state);
    }
}

impl TokenSink for StateRecorder<'_> {
    type Handle = Handle;

    fn process_token(&self, token: Token, line: u64) -> TokenSinkResult<Handle> {
        let is_markup =
            matches!(token, Token::TagToken(_) | Token::CommentToken(_) | Token::DoctypeToken(_));
        if is_markup || token == Token::EOFToken {
            self.take_snapshot();
        }
        let result = self.builder.process_token(token, line);
        if is_markup {
            self.take_snapshot();
        }
        result
    }

    fn end(&self) {
        self.builder.end();
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&self) -> bool {
        self.builder.adjusted_current_node_present_but_not_in_html_namespace()
    }
}
