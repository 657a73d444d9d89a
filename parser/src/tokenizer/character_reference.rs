//! The states for character references. They append to the string that is being built, be it
//! text or an attribute's value.

use super::machine::{Machine, Next};
use crate::edits::words::{Step, Test};
use crate::input::is_noncharacter;
use crate::standard::State;
use crate::{ErrorCode, Observer, named_references};

/// What the references to 0x80..=0x9F mean: those bytes in windows-1252.
const C1_REPLACEMENTS: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž', '\u{8F}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}', 'ž', 'Ÿ',
];

impl<O: Observer, const EDITED: bool> Machine<'_, O, EDITED> {
    /// Consumes an ampersand.
    pub(crate) fn begin_character_reference(&mut self, return_state: State) -> Next {
        self.progress.return_state = return_state;
        self.mark_to(State::CharacterReference)
    }

    pub(crate) fn character_reference(&mut self) -> Next {
        match self.peek() {
            Some(byte) if byte.is_ascii_alphanumeric() => self.named_character_reference(),
            Some(b'#') => self.consume_to(State::NumericCharacterReference),
            _ => self.no_reference(),
        }
    }

    fn no_reference(&mut self) -> Next {
        self.keep_since_mark();
        Next::Go(self.progress.return_state)
    }

    fn named_character_reference(&mut self) -> Next {
        let rest = self.rest();
        let may_go_on = !self.progress.input_is_complete && rest.len() < named_references::LONGEST;
        if may_go_on && rest.iter().all(u8::is_ascii_alphanumeric) {
            return Next::Wait(State::CharacterReference);
        }
        let Some((length, text)) = named_references::longest_prefix(rest) else {
            self.keep_since_mark();
            return Next::Go(State::AmbiguousAmpersand);
        };
        let (has_semicolon, next) = (rest[length - 1] == b';', rest.get(length).copied());
        self.progress.position += length;
        if !has_semicolon {
            let in_attribute = matches!(
                self.progress.return_state,
                State::AttributeValueDoubleQuoted
                    | State::AttributeValueSingleQuoted
                    | State::AttributeValueUnquoted
            );
            let before_letter = next.is_some_and(|byte| byte.is_ascii_alphanumeric());
            let is_part_of_value = self.holds(Test::InAttribute, in_attribute)
                && (self.holds(Test::BeforeEquals, next == Some(b'='))
                    || self.holds(Test::BeforeLetter, before_letter));
            if is_part_of_value
                || !self.holds(Test::Unterminated, true)
                || (before_letter && !self.holds(Test::Prefix, true))
            {
                return self.no_reference();
            }
            self.error(ErrorCode::MissingSemicolonAfterCharacterReference);
        }
        self.append(text);
        Next::Go(self.progress.return_state)
    }

    pub(crate) fn ambiguous_ampersand(&mut self) -> Next {
        match self.peek() {
            Some(byte) if byte.is_ascii_alphanumeric() => {
                return self.keep_to(State::AmbiguousAmpersand);
            }
            Some(b';') => self.error(ErrorCode::UnknownNamedCharacterReference),
            _ => {}
        }
        Next::Go(self.progress.return_state)
    }

    pub(crate) fn numeric_character_reference(&mut self) -> Next {
        self.progress.character_reference_code = 0;
        match self.peek() {
            Some(b'x' | b'X') => self.consume_to(State::HexadecimalCharacterReferenceStart),
            _ => Next::Go(State::DecimalCharacterReferenceStart),
        }
    }

    fn digit(&self, radix: u32) -> Option<u32> {
        char::from(self.peek()?).to_digit(radix)
    }

    pub(crate) fn numeric_character_reference_start(&mut self, radix: u32) -> Next {
        match (self.digit(radix), radix) {
            (Some(_), 16) => Next::Go(State::HexadecimalCharacterReference),
            (Some(_), _) => Next::Go(State::DecimalCharacterReference),
            (None, _) => {
                self.error(ErrorCode::AbsenceOfDigitsInNumericCharacterReference);
                self.no_reference()
            }
        }
    }

    pub(crate) fn numeric_character_reference_digits(&mut self, radix: u32, state: State) -> Next {
        while let Some(digit) = self.digit(radix) {
            let code = u64::from(self.progress.character_reference_code);
            let code = code * u64::from(radix) + u64::from(digit);
            self.progress.character_reference_code = match u32::try_from(code) {
                Err(_) if self.runs(Step::GuardOverflow) => u32::MAX,
                _ => code as u32,
            };
            self.progress.position += 1;
        }
        match self.peek() {
            Some(b';') => self.progress.position += 1,
            None if self.is_starved() => return Next::Go(state),
            _ => self.error(ErrorCode::MissingSemicolonAfterCharacterReference),
        }
        self.numeric_character_reference_end()
    }

    pub(crate) fn numeric_character_reference_end(&mut self) -> Next {
        if self.edit_refuses_its_length() {
            return self.no_reference();
        }
        let code = self.progress.character_reference_code;
        let error = match code {
            0 => Some(ErrorCode::NullCharacterReference),
            0x11_0000.. => Some(ErrorCode::CharacterReferenceOutsideUnicodeRange),
            0xD800..=0xDFFF => Some(ErrorCode::SurrogateCharacterReference),
            _ if is_noncharacter(code) => Some(ErrorCode::NoncharacterCharacterReference),
            0x09 | 0x0A | 0x0C => None,
            0x01..=0x1F | 0x7F..=0x9F => Some(ErrorCode::ControlCharacterReference),
            _ => None,
        };
        if let Some(error) = error {
            self.error(error);
        }
        let character = match code {
            0 if self.runs(Step::ReplaceZero) => char::REPLACEMENT_CHARACTER,
            0x0D if !self.runs(Step::KeepReturn) => '\n',
            0x80..=0x9F if self.runs(Step::ReplaceC1) => self.c1_replacement(code as u8),
            _ if error.is_some() && !self.runs(Step::KeepControl) => char::REPLACEMENT_CHARACTER,
            _ => char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER),
        };
        self.append(character.encode_utf8(&mut [0; 4]));
        Next::Go(self.progress.return_state)
    }

    fn c1_replacement(&self, code: u8) -> char {
        let entry = |code: u8| C1_REPLACEMENTS[usize::from(code - 0x80)];
        self.look_up_c1(code, entry)
    }
}
