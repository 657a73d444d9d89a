//! What all states share: the loop that runs them, and the ways to consume and to emit.
//!
//! A state runs only when there is a byte to look at or the input is complete, so for a state
//! "no byte" is the end of file. A state that scans a run to the end of the available input
//! goes to itself. That is all it takes for input to arrive in chunks of any size.

use std::ops::Range;

use super::token::RawToken;
use crate::edits::Editor;
use crate::edits::words::Step;
use crate::input::{Preprocessor, input_error};
use crate::names::Name;
use crate::standard::{Kind, State};
use crate::store::{Span, Store};
use crate::string_set::StringSet;
use crate::{ErrorCode, Observer, ParseError, Rules, scan};

/// What happens after a state has run.
#[derive(Clone, Copy)]
pub(crate) enum Next {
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
    pub(crate) allows_cdata: bool,
    pub(crate) position: usize,
    pub(crate) last_start_tag: Option<Name>,
    pub(crate) rules: Rules,
    state: State,
    pub(crate) return_state: State,
    /// The string being built: characters, a name, a value or a comment's data.
    pub(crate) string: Span,
    /// Where the latest `<`, `&` or `]` stands whose meaning is still open.
    pub(crate) mark: usize,
    pub(crate) is_end_tag: bool,
    pub(crate) tag_name: Name,
    /// Whether the value being built is that of a duplicate attribute.
    pub(crate) drop_attribute: bool,
    /// The names of the current tag's attributes, once it has too many to search.
    pub(crate) attribute_names: StringSet,
    pub(crate) character_reference_code: u32,
    /// Only in an edited parse: how many states have run.
    pub(crate) turns: usize,
    /// Only in an edited parse: whether the previous numeric reference had digits.
    pub(crate) has_stale_digits: bool,
    /// The input before this offset has been checked for controls and noncharacters.
    checked: usize,
}

impl Progress {
    pub(crate) fn reset(&mut self, rules: Rules) {
        self.input.clear();
        self.input_is_complete = false;
        self.allows_cdata = false;
        self.position = 0;
        self.last_start_tag = None;
        self.rules = rules;
        self.state = State::Data;
        self.string = Span::default();
        (self.turns, self.has_stale_digits) = Default::default();
        self.checked = 0;
    }

    /// The standard's states write these before they read them. An edit may skip the writing.
    pub(crate) fn forget_token(&mut self) {
        (self.return_state, self.mark, self.tag_name) = Default::default();
        (self.is_end_tag, self.drop_attribute, self.character_reference_code) = Default::default();
    }

    pub(crate) fn state(&self) -> State {
        self.state
    }

    #[inline]
    pub(crate) fn switch_to(&mut self, state: State) {
        self.state = state;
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
    pub(crate) fn next_token<O: Observer, const EDITED: bool>(
        &mut self,
        store: &mut Store,
        token: &mut RawToken,
        editor: &mut Editor,
        observer: &mut O,
    ) -> bool {
        let mut state = self.state;
        let mut machine = Machine::<O, EDITED> {
            progress: self,
            store,
            token,
            editor,
            observer,
            horizon: usize::MAX,
            stand_in: None,
        };
        let emitted = loop {
            if machine.is_starved() {
                break machine.flush_characters(state);
            }
            let next = match EDITED && machine.editor.watches_characters {
                true => machine.step_by_character(state),
                false => machine.step(state),
            };
            match next {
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
        machine.check_input_before(machine.progress.position);
        self.state = state;
        emitted
    }
}

pub(crate) struct Machine<'a, O, const EDITED: bool> {
    pub(crate) progress: &'a mut Progress,
    pub(crate) store: &'a mut Store,
    pub(crate) token: &'a mut RawToken,
    pub(crate) editor: &'a mut Editor,
    observer: &'a mut O,
    /// Only in an edited parse: where the input seems to run out for now.
    pub(crate) horizon: usize,
    /// Only in an edited parse: what the next byte passes for.
    pub(crate) stand_in: Option<u8>,
}

impl<O: Observer, const EDITED: bool> Machine<'_, O, EDITED> {
    #[inline(always)]
    pub(crate) fn rest(&self) -> &[u8] {
        &self.store.strings.source.as_bytes()[self.progress.position..]
    }

    #[inline(always)]
    pub(crate) fn peek(&self) -> Option<u8> {
        match (EDITED, self.stand_in) {
            (true, _) if self.is_at_horizon() => None,
            (true, Some(stand_in)) => Some(stand_in),
            _ => self.store.strings.source.as_bytes().get(self.progress.position).copied(),
        }
    }

    #[inline(always)]
    fn is_at_horizon(&self) -> bool {
        EDITED && self.progress.position >= self.horizon
    }

    /// Whether the input has run out for now, though not for good.
    #[inline(always)]
    pub(crate) fn is_starved(&self) -> bool {
        self.is_at_horizon() || (self.peek().is_none() && !self.progress.input_is_complete)
    }

    /// Whether `word` comes next; `None` if the input so far cannot tell.
    pub(crate) fn comes_next(&self, word: &[u8], equal: fn(&[u8], &[u8]) -> bool) -> Option<bool> {
        let length = word.len().min(self.rest().len());
        let so_far = equal(&self.rest()[..length], &word[..length]);
        let whole = length == word.len();
        (whole || !so_far || self.progress.input_is_complete).then_some(whole && so_far)
    }

    /// Consumes a byte and switches to `state`.
    #[inline(always)]
    pub(crate) fn consume_to(&mut self, state: State) -> Next {
        self.progress.position += 1;
        Next::Go(state)
    }

    /// Switches to `state` by calling its function, which saves a turn of the loop.
    #[inline(always)]
    pub(crate) fn run(&mut self, state: State, function: fn(&mut Self) -> Next) -> Next {
        match self.peek() {
            Some(_) if !EDITED || self.horizon == usize::MAX => function(self),
            _ => Next::Go(state),
        }
    }

    /// Consumes `length` bytes and appends them to the string.
    #[inline(always)]
    pub(crate) fn keep(&mut self, length: usize) {
        let start = self.progress.position;
        self.progress.position += length;
        if length > 0 {
            self.append_source(start..start + length);
        }
    }

    /// Consumes the run that `scan` finds and appends it to the string.
    #[inline(always)]
    pub(crate) fn keep_run(&mut self, scan: impl Fn(&[u8], usize) -> usize) {
        let (source, position) = (self.store.strings.source.as_bytes(), self.progress.position);
        let length = if !EDITED || self.horizon == usize::MAX {
            scan(source, position)
        } else {
            let is_plain = self.peek().is_some_and(|byte| scan(&[byte], 0) > 0);
            if is_plain { self.horizon.min(source.len()) - position } else { 0 }
        };
        self.keep(length);
    }

    /// Consumes all before the next `a`, `b` or NUL and appends it to the string.
    #[inline(always)]
    pub(crate) fn keep_until(&mut self, a: u8, b: u8) {
        self.keep_run(
            #[inline(always)]
            |bytes, from| scan::until(bytes, from, a, b),
        );
    }

    /// Consumes a byte, appends it to the string and switches to `state`.
    pub(crate) fn keep_to(&mut self, state: State) -> Next {
        self.keep(1);
        Next::Go(state)
    }

    /// Appends the last `length` bytes consumed, which turned out to be no delimiter.
    pub(crate) fn keep_last(&mut self, length: usize) {
        if self.runs(Step::EmitPending) {
            self.append_source(self.progress.position - length..self.progress.position);
        }
    }

    /// Appends all that was consumed since the mark, which turned out to be no markup.
    pub(crate) fn keep_since_mark(&mut self) {
        if self.runs(Step::EmitPending) {
            self.append_source(self.progress.mark..self.progress.position);
        }
    }

    #[inline(always)]
    pub(crate) fn append_source(&mut self, range: Range<usize>) {
        let strings = &mut self.store.strings;
        strings.append_span(&mut self.progress.string, Span::of_source(range));
    }

    pub(crate) fn append(&mut self, text: &str) {
        if self.runs(Step::AppendOther) {
            self.store.strings.append(&mut self.progress.string, text);
        }
    }

    /// Consumes an upper-case letter and appends it in lower case.
    pub(crate) fn keep_lowered(&mut self, letter: u8, state: State) -> Next {
        self.append(char::from(letter.to_ascii_lowercase()).encode_utf8(&mut [0; 4]));
        self.consume_to(state)
    }

    /// Consumes a NUL and appends U+FFFD.
    pub(crate) fn replace_null(&mut self, state: State) -> Next {
        self.error(ErrorCode::UnexpectedNullCharacter);
        self.append("\u{FFFD}");
        self.consume_to(state)
    }

    #[inline(always)]
    pub(crate) fn take_string(&mut self) -> Span {
        let string = std::mem::take(&mut self.progress.string);
        // An edit can make a state give back bytes that are half a character.
        let is_whole =
            || string.is_rewritten() || self.store.strings.source.get(string.range()).is_some();
        if EDITED && !is_whole() {
            crate::edits::give_up();
        }
        string
    }

    /// Emits a token that began at `start` and ends here.
    #[inline(always)]
    pub(crate) fn emit(&mut self, kind: Kind, start: usize, next: State) -> Next {
        self.token.kind = kind;
        self.token.start = start as u32;
        self.token.end = self.progress.position as u32;
        Next::Emit(next)
    }

    /// Emits the string as characters, which began where the token before ended.
    #[inline(always)]
    pub(crate) fn emit_characters(&mut self, next: State) -> Next {
        self.token.data = self.take_string();
        self.emit(Kind::Characters, self.token.end as usize, next)
    }

    /// Emits the characters so far, or if there are none, the end of file.
    pub(crate) fn emit_eof(&mut self) -> Next {
        if self.progress.string.is_empty() {
            self.emit(Kind::Eof, self.progress.position, State::Data)
        } else {
            self.emit_characters(State::Data)
        }
    }

    /// Reports the error `code`, drops the unfinished token and emits the end of file.
    pub(crate) fn abandon_token(&mut self, code: ErrorCode) -> Next {
        self.error(code);
        self.take_string();
        self.emit_eof()
    }

    /// Lets the tree grow with each chunk of a long text.
    fn flush_characters(&mut self, state: State) -> bool {
        use State::{Data, Plaintext, Rawtext, Rcdata, ScriptData};
        let flush = matches!(state, Data | Rcdata | Rawtext | ScriptData | Plaintext)
            && !self.progress.string.is_empty();
        if flush {
            self.emit_characters(state);
        }
        flush
    }

    /// Reports an error at the next character.
    #[inline(always)]
    pub(crate) fn error(&mut self, code: ErrorCode) {
        self.error_at(code, self.progress.position);
    }

    #[inline(always)]
    pub(crate) fn error_at(&mut self, code: ErrorCode, position: usize) {
        if self.observer.wants_errors() {
            self.check_input_before(position + 1);
            self.report(code, position);
        }
    }

    fn report(&mut self, code: ErrorCode, position: usize) {
        let offset = self.progress.input.original_offset(position);
        self.observer.error(ParseError { code, offset });
    }

    #[inline(always)]
    fn check_input_before(&mut self, end: usize) {
        while self.observer.wants_errors()
            && self.progress.checked < end
            && let Some(c) = self.store.strings.source[self.progress.checked..].chars().next()
        {
            if let Some(code) = input_error(c) {
                self.report(code, self.progress.checked);
            }
            self.progress.checked += c.len_utf8();
        }
    }
}

/// The whitespace that the tokenizer sees; CR is gone by then.
macro_rules! whitespace {
    () => {
        b'\t' | b'\n' | b'\x0C' | b' '
    };
}
pub(crate) use whitespace;
