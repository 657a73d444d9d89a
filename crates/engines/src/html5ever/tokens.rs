//! html5ever's tokenizer alone.

use std::cell::RefCell;

use html5ever::TokenizerResult;
use html5ever::buffer_queue::BufferQueue;
use html5ever::tokenizer::states::RawKind;
use html5ever::tokenizer::{self, TagKind, TokenSink, TokenSinkResult, Tokenizer, TokenizerOpts};
use ladle_parser::tokenizer::TextState;
use ladle_sources::suite::Token;

use crate::tokens::{Steering, push_text};

#[derive(Default)]
struct Collector {
    tokens: RefCell<Vec<Token>>,
    steering: RefCell<Steering>,
}

/// The tokens of `data`, with states switched as [`Steering`] says.
pub fn tokenize(data: &str) -> Vec<Token> {
    let options = TokenizerOpts { discard_bom: false, ..TokenizerOpts::default() };
    let (tokenizer, input) =
        (Tokenizer::new(Collector::default(), options), BufferQueue::default());
    input.push_back(data.into());
    while !matches!(tokenizer.feed(&input), TokenizerResult::Done) {}
    tokenizer.end();
    tokenizer.sink.tokens.take()
}

impl TokenSink for Collector {
    type Handle = ();

    fn process_token(&self, token: tokenizer::Token, _: u64) -> TokenSinkResult<()> {
        let mut tokens = self.tokens.borrow_mut();
        let token = match token {
            tokenizer::DoctypeToken(doctype) => Token::Doctype {
                name: doctype.name.map(String::from),
                public_id: doctype.public_id.map(String::from),
                system_id: doctype.system_id.map(String::from),
                force_quirks: doctype.force_quirks,
            },
            tokenizer::TagToken(tag) if tag.kind == TagKind::EndTag => {
                Token::EndTag(tag.name.to_string())
            }
            tokenizer::TagToken(tag) => Token::StartTag {
                name: tag.name.to_string(),
                attributes: tag
                    .attrs
                    .iter()
                    .map(|a| (a.name.local.to_string(), a.value.to_string()))
                    .collect(),
                self_closing: tag.self_closing,
            },
            tokenizer::CommentToken(data) => Token::Comment(data.into()),
            other => {
                match other {
                    tokenizer::CharacterTokens(text) => push_text(&mut tokens, &text),
                    tokenizer::NullCharacterToken => push_text(&mut tokens, "\0"),
                    _ => {}
                }
                return TokenSinkResult::Continue;
            }
        };
        let state = self.steering.borrow_mut().after(&token);
        tokens.push(token);
        match state {
            Some(TextState::Rcdata) => TokenSinkResult::RawData(RawKind::Rcdata),
            Some(TextState::Rawtext) => TokenSinkResult::RawData(RawKind::Rawtext),
            Some(TextState::ScriptData) => TokenSinkResult::RawData(RawKind::ScriptData),
            Some(TextState::Plaintext) => TokenSinkResult::Plaintext,
            _ => TokenSinkResult::Continue,
        }
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&self) -> bool {
        self.steering.borrow().allows_cdata
    }
}
