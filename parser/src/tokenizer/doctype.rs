//! The states for doctypes.

use super::machine::{Machine, Next, whitespace};
use crate::edits::words::{Step, Test};
use crate::standard::{Identifier, Kind, State};
use crate::{ErrorCode, Observer};

impl Identifier {
    fn pick(self, for_public: ErrorCode, for_system: ErrorCode) -> ErrorCode {
        match self {
            Self::Public => for_public,
            Self::System => for_system,
        }
    }
}

impl<O: Observer, const EDITED: bool> Machine<'_, O, EDITED> {
    pub(crate) fn doctype(&mut self) -> Next {
        if !matches!(self.peek(), Some(whitespace!() | b'>') | None) {
            self.error(ErrorCode::MissingWhitespaceBeforeDoctypeName);
        }
        Next::Go(State::BeforeDoctypeName)
    }

    pub(crate) fn before_doctype_name(&mut self) -> Next {
        match self.peek() {
            Some(whitespace!()) => self.consume_to(State::BeforeDoctypeName),
            Some(b'>') => self.close_doctype_early(ErrorCode::MissingDoctypeName),
            Some(_) => Next::Go(State::DoctypeName),
            None => self.eof_in_doctype(),
        }
    }

    pub(crate) fn doctype_name(&mut self) -> Next {
        match self.peek() {
            Some(whitespace!() | b'>') | None => {
                self.store.doctype.name = Some(self.take_string());
                Next::Go(State::AfterDoctypeName)
            }
            Some(letter @ b'A'..=b'Z') => self.keep_lowered(letter, State::DoctypeName),
            Some(0) => self.replace_null(State::DoctypeName),
            Some(_) => {
                // A whole character at a time, since the string may be a copy.
                let continuation = |byte: &&u8| matches!(byte, 0x80..=0xBF);
                self.keep(1 + self.rest()[1..].iter().take_while(continuation).count());
                Next::Go(State::DoctypeName)
            }
        }
    }

    pub(crate) fn after_doctype_name(&mut self) -> Next {
        match self.peek() {
            Some(whitespace!()) => self.consume_to(State::AfterDoctypeName),
            Some(b'>') => self.close_doctype(),
            Some(_) => self.doctype_keyword(),
            None => self.eof_in_doctype(),
        }
    }

    /// Whether `keyword`, in any case, comes next.
    pub(crate) fn keyword_comes_next(&self, keyword: &[u8]) -> Option<bool> {
        let any_case = self.holds(Test::KeywordCase, true);
        self.comes_next(
            keyword,
            if any_case { <[u8]>::eq_ignore_ascii_case } else { |a, b| a == b },
        )
    }

    fn doctype_keyword(&mut self) -> Next {
        for (keyword, which) in [(b"PUBLIC", Identifier::Public), (b"SYSTEM", Identifier::System)] {
            match self.keyword_comes_next(keyword) {
                Some(true) => {
                    self.progress.position += keyword.len();
                    return Next::Go(State::AfterDoctypeKeyword(which));
                }
                Some(false) => {}
                None => return Next::Wait(State::AfterDoctypeName),
            }
        }
        self.give_up_on_doctype(ErrorCode::InvalidCharacterSequenceAfterDoctypeName)
    }

    pub(crate) fn after_doctype_keyword(&mut self, which: Identifier) -> Next {
        if matches!(self.peek(), Some(b'"' | b'\'')) {
            self.error(which.pick(
                ErrorCode::MissingWhitespaceAfterDoctypePublicKeyword,
                ErrorCode::MissingWhitespaceAfterDoctypeSystemKeyword,
            ));
        }
        Next::Go(State::BeforeDoctypeIdentifier(which))
    }

    pub(crate) fn before_doctype_identifier(&mut self, which: Identifier) -> Next {
        match self.peek() {
            Some(whitespace!()) => self.consume_to(State::BeforeDoctypeIdentifier(which)),
            Some(b'"') => self.consume_to(State::DoctypeIdentifierDoubleQuoted(which)),
            Some(b'\'') => self.consume_to(State::DoctypeIdentifierSingleQuoted(which)),
            Some(b'>') => self.close_doctype_early(which.pick(
                ErrorCode::MissingDoctypePublicIdentifier,
                ErrorCode::MissingDoctypeSystemIdentifier,
            )),
            Some(_) => self.give_up_on_doctype(which.pick(
                ErrorCode::MissingQuoteBeforeDoctypePublicIdentifier,
                ErrorCode::MissingQuoteBeforeDoctypeSystemIdentifier,
            )),
            None => self.eof_in_doctype(),
        }
    }

    pub(crate) fn doctype_identifier(
        &mut self,
        which: Identifier,
        quote: u8,
        state: State,
    ) -> Next {
        self.keep_until(quote, b'>');
        if self.is_starved() {
            return Next::Go(state);
        }
        if self.peek() == Some(0) {
            return self.replace_null(state);
        }
        let identifier = Some(self.take_string());
        let after = match which {
            Identifier::Public => {
                self.store.doctype.public_id = identifier;
                State::AfterDoctypePublicIdentifier
            }
            Identifier::System => {
                self.store.doctype.system_id = identifier;
                State::AfterDoctypeSystemIdentifier
            }
        };
        match self.peek() {
            Some(b'>') => self.close_doctype_early(which.pick(
                ErrorCode::AbruptDoctypePublicIdentifier,
                ErrorCode::AbruptDoctypeSystemIdentifier,
            )),
            Some(_) => self.consume_to(after),
            None => self.eof_in_doctype(),
        }
    }

    pub(crate) fn after_doctype_public_identifier(&mut self) -> Next {
        if matches!(self.peek(), Some(b'"' | b'\'')) {
            self.error(ErrorCode::MissingWhitespaceBetweenDoctypePublicAndSystemIdentifiers);
        }
        Next::Go(State::BetweenDoctypePublicAndSystemIdentifiers)
    }

    pub(crate) fn between_doctype_identifiers(&mut self) -> Next {
        match self.peek() {
            Some(whitespace!()) => self.consume_to(State::BetweenDoctypePublicAndSystemIdentifiers),
            Some(b'>') => self.close_doctype(),
            _ => Next::Go(State::BeforeDoctypeIdentifier(Identifier::System)),
        }
    }

    pub(crate) fn after_doctype_system_identifier(&mut self) -> Next {
        match self.peek() {
            Some(whitespace!()) => self.consume_to(State::AfterDoctypeSystemIdentifier),
            Some(b'>') => self.close_doctype(),
            Some(_) => {
                self.error(ErrorCode::UnexpectedCharacterAfterDoctypeSystemIdentifier);
                Next::Go(State::BogusDoctype)
            }
            None => self.eof_in_doctype(),
        }
    }

    pub(crate) fn bogus_doctype(&mut self) -> Next {
        match self.peek() {
            Some(b'>') => self.close_doctype(),
            Some(byte) => {
                if byte == 0 {
                    self.error(ErrorCode::UnexpectedNullCharacter);
                }
                self.consume_to(State::BogusDoctype)
            }
            None => self.emit(Kind::Doctype, self.progress.mark, State::Data),
        }
    }

    /// Reports `code`, forces quirks and skips to the end of the doctype.
    fn give_up_on_doctype(&mut self, code: ErrorCode) -> Next {
        self.error(code);
        self.store.doctype.force_quirks |= self.runs(Step::ForceQuirks);
        Next::Go(State::BogusDoctype)
    }

    fn eof_in_doctype(&mut self) -> Next {
        self.give_up_on_doctype(ErrorCode::EofInDoctype)
    }

    fn close_doctype_early(&mut self, code: ErrorCode) -> Next {
        self.give_up_on_doctype(code);
        self.close_doctype()
    }

    fn close_doctype(&mut self) -> Next {
        self.progress.position += 1;
        self.emit(Kind::Doctype, self.progress.mark, State::Data)
    }
}
