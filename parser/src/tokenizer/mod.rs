//! [Tokenization](https://html.spec.whatwg.org/multipage/parsing.html#tokenization).
//!
//! The parser drives the tokenizer itself. [`Tokenizer`] is for those who want tokens alone.

mod attribute;
mod character_reference;
mod comment;
mod doctype;
mod edited;
mod machine;
mod processing_instruction;
mod script;
mod step;
mod tag;
mod text;
mod token;

use std::ops::Range;

pub(crate) use machine::Progress;
pub(crate) use token::RawToken;
pub use token::Token;

pub use crate::standard::TextState;

use crate::edits::Editor;
use crate::observer::AnyObserver;
use crate::store::Store;
use crate::{LimitExceeded, Limits, Observer, ParseError, Rules};

/// The tokenizer alone, on a whole input.
///
/// In a parse it is the tree builder that switches states after `<script>`, `<title>` and the
/// like. Here the caller does, with [`switch_to`](Self::switch_to).
///
/// ```
/// use ladle_parser::tokenizer::{Token, Tokenizer};
///
/// let mut tokenizer = Tokenizer::new("a&lt;<B>", Default::default())?;
/// assert!(matches!(tokenizer.next_token(), (Token::Text("a<"), span) if span == (0..5)));
/// assert!(matches!(tokenizer.next_token().0, Token::StartTag { name: "b", .. }));
/// assert!(matches!(tokenizer.next_token().0, Token::Eof));
/// # Ok::<(), ladle_parser::LimitExceeded>(())
/// ```
#[derive(Debug)]
pub struct Tokenizer {
    progress: Progress,
    store: Store,
    token: RawToken,
    editor: Editor,
    errors: Vec<ParseError>,
}

impl Tokenizer {
    /// Starts in the data state. Fails if `input` is longer than [`Limits::MAX_INPUT_BYTES`].
    pub fn new(input: &str, rules: Rules) -> Result<Self, LimitExceeded> {
        if input.len() > Limits::MAX_INPUT_BYTES {
            return Err(LimitExceeded::InputBytes(Limits::MAX_INPUT_BYTES));
        }
        let (mut progress, mut store) = (Progress::default(), Store::default());
        progress.reset(rules);
        progress.input.append(&mut store.strings.source, input);
        progress.input_is_complete = true;
        let mut editor = Editor::default();
        editor.reset(rules, &[]);
        Ok(Self { progress, store, token: RawToken::default(), editor, errors: Vec::new() })
    }

    /// Goes on in `state`.
    pub fn switch_to(&mut self, state: TextState) {
        self.progress.switch_to(state.into());
    }

    /// Pretends that the last start tag had this name, so that its end tag ends raw text.
    pub fn set_last_start_tag(&mut self, name: &str) {
        self.progress.last_start_tag = Some(self.store.names.intern(name));
    }

    /// Says whether `<![CDATA[` opens a section, as it does in foreign content.
    pub fn allow_cdata(&mut self, allowed: bool) {
        self.progress.allows_cdata = allowed;
    }

    /// The next token and its bytes in the input. After the last one, [`Token::Eof`] for ever.
    pub fn next_token(&mut self) -> (Token<'_>, Range<usize>) {
        let Self { progress, store, token, editor, errors } = self;
        let errors = &mut AnyObserver(Some(errors));
        match editor.watches_characters {
            true => progress.next_token::<_, true>(store, token, editor, errors),
            false => progress.next_token::<_, false>(store, token, editor, errors),
        };
        (self.token.resolve(&self.store), self.progress.original_span(&self.token))
    }

    /// The parse errors so far.
    pub fn errors(&self) -> &[ParseError] {
        &self.errors
    }
}

/// Collects parse errors.
impl Observer for Vec<ParseError> {
    fn wants_errors(&self) -> bool {
        true
    }

    fn error(&mut self, error: ParseError) {
        self.push(error);
    }
}
