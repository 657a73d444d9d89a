//! The states for text: data, RCDATA, RAWTEXT, PLAINTEXT and CDATA sections.

use super::machine::{Machine, Next, whitespace};
use crate::edits::words::Test;
use crate::standard::{Escape, Kind, Raw, State};
use crate::{ErrorCode, Observer};

impl<O: Observer, const EDITED: bool> Machine<'_, O, EDITED> {
    #[inline(always)]
    pub(crate) fn data(&mut self) -> Next {
        if self.peek() != Some(b'<') {
            self.keep_until(b'<', b'&');
        }
        match self.peek() {
            Some(b'&') => self.begin_character_reference(State::Data),
            // Text goes first: it can change whether `<![CDATA[` opens a section.
            Some(_) if !self.progress.string.is_empty() => self.emit_characters(State::Data),
            Some(b'<') => {
                self.progress.mark = self.progress.position;
                self.progress.position += 1;
                self.run(State::TagOpen, Self::tag_open)
            }
            Some(_) => {
                self.error(ErrorCode::UnexpectedNullCharacter);
                self.emit_null(State::Data)
            }
            None => self.end_of_text(State::Data),
        }
    }

    fn emit_null(&mut self, state: State) -> Next {
        self.progress.position += 1;
        self.emit(Kind::Null, self.progress.position - 1, state)
    }

    fn end_of_text(&mut self, state: State) -> Next {
        if self.is_starved() { Next::Go(state) } else { self.emit_eof() }
    }

    pub(crate) fn mark_to(&mut self, state: State) -> Next {
        self.progress.mark = self.progress.position;
        self.consume_to(state)
    }

    pub(crate) fn rcdata(&mut self) -> Next {
        self.keep_until(b'<', b'&');
        match self.peek() {
            Some(b'&') => self.begin_character_reference(State::Rcdata),
            Some(b'<') => self.mark_to(State::RawLessThanSign(Raw::Rcdata)),
            Some(_) => self.replace_null(State::Rcdata),
            None => self.end_of_text(State::Rcdata),
        }
    }

    /// The RAWTEXT and script data states.
    pub(crate) fn rawtext(&mut self, raw: Raw) -> Next {
        self.keep_until(b'<', b'<');
        match self.peek() {
            Some(b'<') => self.mark_to(State::RawLessThanSign(raw)),
            Some(_) => self.replace_null(raw.state()),
            None => self.end_of_text(raw.state()),
        }
    }

    pub(crate) fn plaintext(&mut self) -> Next {
        self.keep_until(0, 0);
        match self.peek() {
            Some(_) => self.replace_null(State::Plaintext),
            None => self.end_of_text(State::Plaintext),
        }
    }

    pub(crate) fn raw_less_than_sign(&mut self, raw: Raw) -> Next {
        if self.peek() == Some(b'/') {
            return self.consume_to(State::RawEndTagOpen(raw));
        }
        self.keep_since_mark();
        match (raw, self.peek()) {
            (Raw::ScriptData, Some(b'!')) => self.keep_to(State::ScriptDataEscapeStart),
            (Raw::ScriptDataEscaped, Some(b'a'..=b'z' | b'A'..=b'Z')) => {
                self.progress.mark = self.progress.position;
                Next::Go(State::ScriptDataDoubleEscapeBoundary(Escape::Single))
            }
            _ => Next::Go(raw.state()),
        }
    }

    pub(crate) fn raw_end_tag_open(&mut self, raw: Raw) -> Next {
        if self.peek().is_some_and(|byte| byte.is_ascii_alphabetic()) {
            return Next::Go(State::RawEndTagName(raw));
        }
        self.keep_since_mark();
        Next::Go(raw.state())
    }

    pub(crate) fn raw_end_tag_name(&mut self, raw: Raw) -> Next {
        match self.peek() {
            Some(b'a'..=b'z' | b'A'..=b'Z') => self.consume_to(State::RawEndTagName(raw)),
            Some(whitespace!() | b'/' | b'>') if self.is_appropriate_end_tag() => {
                // Read it again as an ordinary end tag, once the text before it is out.
                self.progress.position = self.progress.mark;
                if self.progress.string.is_empty() {
                    Next::Go(State::Data)
                } else {
                    self.emit_characters(State::Data)
                }
            }
            _ => {
                self.keep_since_mark();
                Next::Go(raw.state())
            }
        }
    }

    fn is_appropriate_end_tag(&self) -> bool {
        let name =
            &self.store.strings.source[self.progress.mark + "</".len()..self.progress.position];
        let last = self.progress.last_start_tag;
        let is_last =
            last.is_some_and(|last| self.store.names.text(last).eq_ignore_ascii_case(name));
        self.holds(Test::Appropriate, is_last)
    }

    pub(crate) fn cdata_section(&mut self) -> Next {
        self.keep_until(b']', b']');
        match self.peek() {
            Some(b']') => self.consume_to(State::CdataSectionBracket),
            Some(_) if !self.progress.string.is_empty() => {
                self.emit_characters(State::CdataSection)
            }
            Some(_) => self.emit_null(State::CdataSection),
            None if self.is_starved() => Next::Go(State::CdataSection),
            None => {
                self.error(ErrorCode::EofInCdata);
                self.emit_eof()
            }
        }
    }

    pub(crate) fn cdata_section_bracket(&mut self) -> Next {
        if self.peek() == Some(b']') {
            return self.consume_to(State::CdataSectionEnd);
        }
        self.keep_last(1);
        Next::Go(State::CdataSection)
    }

    pub(crate) fn cdata_section_end(&mut self) -> Next {
        match self.peek() {
            Some(b']') => {
                self.append_source(self.progress.position - 2..self.progress.position - 1);
                self.consume_to(State::CdataSectionEnd)
            }
            Some(b'>') => self.consume_to(State::Data),
            _ => {
                self.keep_last(2);
                Next::Go(State::CdataSection)
            }
        }
    }
}
