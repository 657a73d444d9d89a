//! The input stream, and the entities in it.

use super::entities;

/// The draft's space characters, which include the line tabulation.
pub(super) fn is_space(c: char) -> bool {
    matches!(c, '\t'..='\r' | ' ')
}

pub(super) struct Input<'a> {
    text: &'a str,
    pub(super) offset: usize,
    /// Each parse error so far, as an offset and a code.
    pub(super) errors: crate::error::Errors,
}

impl<'a> Input<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let nulls = text.match_indices('\0');
        Self {
            text,
            offset: text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len(),
            errors: nulls.map(|(offset, _)| (offset, "null-character")).collect(),
        }
    }

    /// Reports an error at the next input character.
    pub(super) fn error(&mut self, code: &'static str) {
        self.errors.push((self.offset, code));
    }

    /// What is left, with its carriage returns and nulls as written.
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next().map(|c| match c {
            '\0' => char::REPLACEMENT_CHARACTER,
            '\r' => '\n',
            _ => c,
        })
    }

    pub(super) fn next(&mut self) -> Option<char> {
        let next = self.peek();
        if !self.eat("\r\n") {
            self.offset += self.rest().chars().next().map_or(0, char::len_utf8);
        }
        next
    }

    /// Consumes `word` if it comes next, in any case.
    pub(super) fn eat(&mut self, word: &str) -> bool {
        let found = self.rest().get(..word.len());
        let found = found.is_some_and(|found| found.eq_ignore_ascii_case(word));
        self.offset += if found { word.len() } else { 0 };
        found
    }

    pub(super) fn until(&mut self, ends: impl Fn(char) -> bool) -> String {
        let mut taken = String::new();
        while self.peek().is_some_and(|c| !ends(c)) {
            taken.extend(self.next());
        }
        taken
    }

    pub(super) fn skip_spaces(&mut self) {
        self.until(|c| !is_space(c));
    }

    /// Consumes the entity after an ampersand. Where there is none, returns the ampersand.
    pub(super) fn entity(&mut self) -> char {
        let start = self.offset;
        let found = if self.eat("#") {
            self.numeric_entity().ok_or("entity-without-digits")
        } else {
            self.named_entity().ok_or("unknown-entity")
        };
        match found {
            Ok(_) if self.eat(";") => {}
            Ok(_) => self.error("entity-without-semicolon"),
            Err(code) => {
                self.offset = start;
                self.error(code);
            }
        }
        found.unwrap_or('&')
    }

    fn named_entity(&mut self) -> Option<char> {
        let (length, character) = entities::longest_prefix(self.rest())?;
        self.offset += length;
        Some(character)
    }

    fn numeric_entity(&mut self) -> Option<char> {
        let radix = if self.eat("x") { 16 } else { 10 };
        let digits = self.until(|c| !c.is_digit(radix));
        if digits.is_empty() {
            return None;
        }
        let number = u32::from_str_radix(&digits, radix).unwrap_or(u32::MAX);
        let replaced = entities::windows_1252(number);
        if replaced.is_some() {
            self.error("windows-1252-entity");
        }
        let character = replaced.or(char::from_u32(number).filter(|&c| c != '\0'));
        Some(character.unwrap_or(char::REPLACEMENT_CHARACTER))
    }
}
