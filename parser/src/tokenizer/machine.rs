//! What all states share: the loop that runs them, and the ways to consume and to emit.
//!
//! A state runs only when there is a byte to look at or the input is complete, so for a state
//! "no byte" is the end of file. A state that scans a run to the end of the available input
//! goes to itself. That is all it takes for input to arrive in chunks of any size.

use std::ops::Range;

use super::state::{State, TextState};
use super::token::{Kind, RawToken};
use crate::input::{Preprocessor, input_error};
use crate::names::Name;
use crate::store::{Span, Store};
use crate::string_set::StringSet;
use crate::{ErrorCode, Observer, ParseError, Rules, scan};

/// What happens after a state has run.
#[derive(Clone, Copy)]
pub(super) enum Next {
    Go(State),
    /// The token is complete; go on in this state.
    Emit(State),
    /// This state must look further ahead than the input reaches so far.
    Wait(State),
}

/// What the tokenizer remembers between tokens and between chunks.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    pub(crate) input: Preprocessor,
    pub(crate) input_is_complete: bool,
    /// Whether the adjusted current node is not an HTML element.
    pub(crate) in_foreign_element: bool,
    pub(crate) position: usize,
    pub(super) last_start_tag: Option<Name>,
    pub(super) rules: Rules,
    state: State,
    pub(super) return_state: State,
    /// The string being built: characters, a name, a value or a comment's data.
    pub(super) string: Span,
    /// Where the latest `<`, `&` or `]` stands whose meaning is still open.
    pub(super) mark: usize,
    pub(super) is_end_tag: bool,
    pub(super) tag_name: Name,
    /// Whether the value being built is that of a duplicate attribute.
    pub(super) drop_attribute: bool,
    /// The names of the current tag's attributes, once it has too many to search.
    pub(super) attribute_names: StringSet,
    pub(super) character_reference_code: u32,
    /// Only under a deviation: whether the previous numeric reference had digits.
    pub(super) has_stale_digits: bool,
    /// The input before this offset has been checked for controls and noncharacters.
    checked: usize,
}

impl Progress {
    pub(crate) fn reset(&mut self, rules: Rules) {
        self.input.clear();
        self.input_is_complete = false;
        self.in_foreign_element = false;
        self.position = 0;
        self.last_start_tag = None;
        self.rules = rules;
        self.state = State::Data;
        self.string = Span::default();
        self.has_stale_digits = false;
        self.checked = 0;
    }

    #[inline]
    pub(crate) fn switch_to(&mut self, state: TextState) {
        self.state = state.into();
    }

    #[inline]
    pub(crate) fn original_span(&self, token: &RawToken) -> Range<usize> {
        let original = |offset: u32| self.input.original_offset(offset as usize);
        original(token.start)..original(token.end)
    }

    /// Completes `token` and returns true, or returns false for want of input. In between,
    /// `token` holds what is known of it so far.
    // As a function of its own, it is known that its arguments do not overlap.
    #[inline(never)]
    pub(crate) fn next_token<O: Observer>(
        &mut self,
        store: &mut Store,
        token: &mut RawToken,
        observer: &mut O,
    ) -> bool {
        let mut state = self.state;
        let mut machine = Machine { at: self, store, token, observer };
        let emitted = loop {
            if machine.is_starved() {
                break machine.flush_characters(state);
            }
            match machine.step(state) {
                Next::Go(next) => state = next,
                Next::Emit(next) => {
                    state = next;
                    break true;
                }
                Next::Wait(next) => {
                    state = next;
                    break false;
                }
            }
        };
        machine.check_input_before(machine.at.position);
        self.state = state;
        emitted
    }
}

pub(super) struct Machine<'a, O> {
    pub(super) at: &'a mut Progress,
    pub(super) store: &'a mut Store,
    pub(super) token: &'a mut RawToken,
    observer: &'a mut O,
}

impl<O: Observer> Machine<'_, O> {
    #[inline(always)]
    pub(super) fn rest(&self) -> &[u8] {
        &self.store.strings.source.as_bytes()[self.at.position..]
    }

    #[inline(always)]
    pub(super) fn peek(&self) -> Option<u8> {
        self.store.strings.source.as_bytes().get(self.at.position).copied()
    }

    /// Whether the input has run out for now, though not for good.
    #[inline(always)]
    pub(super) fn is_starved(&self) -> bool {
        self.peek().is_none() && !self.at.input_is_complete
    }

    /// Whether `word` comes next; `None` if the input so far cannot tell.
    pub(super) fn comes_next(&self, word: &[u8], equal: fn(&[u8], &[u8]) -> bool) -> Option<bool> {
        let length = word.len().min(self.rest().len());
        let so_far = equal(&self.rest()[..length], &word[..length]);
        let whole = length == word.len();
        (whole || !so_far || self.at.input_is_complete).then_some(whole && so_far)
    }

    /// Consumes a byte and switches to `state`.
    #[inline(always)]
    pub(super) fn consume_to(&mut self, state: State) -> Next {
        self.at.position += 1;
        Next::Go(state)
    }

    /// Switches to `state` by calling its function, which saves a turn of the loop.
    #[inline(always)]
    pub(super) fn run(&mut self, state: State, function: fn(&mut Self) -> Next) -> Next {
        match self.peek() {
            Some(_) => function(self),
            None => Next::Go(state),
        }
    }

    /// Consumes `length` bytes and appends them to the string.
    #[inline(always)]
    pub(super) fn keep(&mut self, length: usize) {
        let start = self.at.position;
        self.at.position += length;
        if length > 0 {
            self.append_source(start..start + length);
        }
    }

    /// Consumes the run that `scan` finds and appends it to the string.
    #[inline(always)]
    pub(super) fn keep_run(&mut self, scan: fn(&[u8], usize) -> usize) {
        self.keep(scan(self.store.strings.source.as_bytes(), self.at.position));
    }

    /// Consumes all before the next `a`, `b` or NUL and appends it to the string.
    #[inline(always)]
    pub(super) fn keep_until(&mut self, a: u8, b: u8) {
        self.keep(scan::until(self.store.strings.source.as_bytes(), self.at.position, a, b));
    }

    /// Consumes a byte, appends it to the string and switches to `state`.
    pub(super) fn keep_to(&mut self, state: State) -> Next {
        self.keep(1);
        Next::Go(state)
    }

    /// Appends the last `length` bytes consumed, which turned out to be no delimiter.
    pub(super) fn keep_last(&mut self, length: usize) {
        self.append_source(self.at.position - length..self.at.position);
    }

    /// Appends all that was consumed since the mark, which turned out to be no markup.
    pub(super) fn keep_since_mark(&mut self) {
        self.append_source(self.at.mark..self.at.position);
    }

    #[inline(always)]
    pub(super) fn append_source(&mut self, range: Range<usize>) {
        let strings = &mut self.store.strings;
        strings.append_span(&mut self.at.string, Span::of_source(range));
    }

    pub(super) fn append(&mut self, text: &str) {
        self.store.strings.append(&mut self.at.string, text);
    }

    /// Consumes an upper-case letter and appends it in lower case.
    pub(super) fn keep_lowered(&mut self, letter: u8, state: State) -> Next {
        self.append(char::from(letter.to_ascii_lowercase()).encode_utf8(&mut [0; 4]));
        self.consume_to(state)
    }

    /// Consumes a NUL and appends U+FFFD.
    pub(super) fn replace_null(&mut self, state: State) -> Next {
        self.error(ErrorCode::UnexpectedNullCharacter);
        self.append("\u{FFFD}");
        self.consume_to(state)
    }

    #[inline(always)]
    pub(super) fn take_string(&mut self) -> Span {
        std::mem::take(&mut self.at.string)
    }

    /// Emits a token that began at `start` and ends here.
    #[inline(always)]
    pub(super) fn emit(&mut self, kind: Kind, start: usize, next: State) -> Next {
        self.token.kind = kind;
        self.token.start = start as u32;
        self.token.end = self.at.position as u32;
        Next::Emit(next)
    }

    /// Emits the string as characters, which began where the token before ended.
    #[inline(always)]
    pub(super) fn emit_characters(&mut self, next: State) -> Next {
        self.token.data = self.take_string();
        self.emit(Kind::Characters, self.token.end as usize, next)
    }

    /// Emits the characters so far, or if there are none, the end of file.
    pub(super) fn emit_eof(&mut self) -> Next {
        if self.at.string.is_empty() {
            self.emit(Kind::Eof, self.at.position, State::Data)
        } else {
            self.emit_characters(State::Data)
        }
    }

    /// Reports the error `code`, drops the unfinished token and emits the end of file.
    pub(super) fn abandon_token(&mut self, code: ErrorCode) -> Next {
        self.error(code);
        self.take_string();
        self.emit_eof()
    }

    /// Lets the tree grow with each chunk of a long text.
    fn flush_characters(&mut self, state: State) -> bool {
        use State::{Data, Plaintext, Rawtext, Rcdata, ScriptData};
        let flush = matches!(state, Data | Rcdata | Rawtext | ScriptData | Plaintext)
            && !self.at.string.is_empty();
        if flush {
            self.emit_characters(state);
        }
        flush
    }

    /// Reports an error at the next character.
    #[inline(always)]
    pub(super) fn error(&mut self, code: ErrorCode) {
        self.error_at(code, self.at.position);
    }

    #[inline(always)]
    pub(super) fn error_at(&mut self, code: ErrorCode, position: usize) {
        if self.observer.wants_errors() {
            self.check_input_before(position + 1);
            self.report(code, position);
        }
    }

    fn report(&mut self, code: ErrorCode, position: usize) {
        let offset = self.at.input.original_offset(position);
        self.observer.error(ParseError { code, offset });
    }

    #[inline(always)]
    fn check_input_before(&mut self, end: usize) {
        while self.observer.wants_errors()
            && self.at.checked < end
            && let Some(c) = self.store.strings.source[self.at.checked..].chars().next()
        {
            if let Some(code) = input_error(c) {
                self.report(code, self.at.checked);
            }
            self.at.checked += c.len_utf8();
        }
    }
}

/// The whitespace that the tokenizer sees; CR is gone by then.
macro_rules! whitespace {
    () => {
        b'\t' | b'\n' | b'\x0C' | b' '
    };
}
pub(super) use whitespace;
