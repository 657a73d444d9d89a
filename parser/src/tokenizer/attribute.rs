//! The states for attributes.

use super::machine::{Machine, Next, whitespace};
use crate::edits::words::{Step, Test};
use crate::standard::State;
use crate::store::{RawAttribute, Span};
use crate::{ErrorCode, Observer, scan};

/// Up to this many attributes, a search for a duplicate is quicker than a hash set.
const SEARCHED: usize = 24;

impl<O: Observer, const EDITED: bool> Machine<'_, O, EDITED> {
    #[inline(always)]
    pub(crate) fn before_attribute_name(&mut self) -> Next {
        match self.peek() {
            Some(whitespace!()) => self.consume_to(State::BeforeAttributeName),
            Some(b'/' | b'>') | None => Next::Go(State::AfterAttributeName),
            Some(b'=') => {
                self.error(ErrorCode::UnexpectedEqualsSignBeforeAttributeName);
                self.keep_to(State::AttributeName)
            }
            Some(_) => self.reconsume_in(State::AttributeName, Self::attribute_name),
        }
    }

    #[inline(always)]
    pub(crate) fn attribute_name(&mut self) -> Next {
        self.keep_run(scan::name);
        match self.peek() {
            Some(b'=') => {
                self.end_attribute_name();
                self.progress.position += 1;
                self.run(State::BeforeAttributeValue, Self::before_attribute_value)
            }
            None if self.is_starved() => Next::Go(State::AttributeName),
            Some(whitespace!() | b'/' | b'>') | None => {
                self.end_attribute_name();
                Next::Go(State::AfterAttributeName)
            }
            Some(0) => self.replace_null(State::AttributeName),
            Some(b'"' | b'\'' | b'<') => {
                self.error(ErrorCode::UnexpectedCharacterInAttributeName);
                self.keep_to(State::AttributeName)
            }
            Some(letter @ b'A'..=b'Z') => self.keep_lowered(letter, State::AttributeName),
            Some(_) => self.keep_to(State::AttributeName),
        }
    }

    #[inline(always)]
    fn end_attribute_name(&mut self) {
        let name = self.take_string();
        self.progress.drop_attribute =
            self.is_duplicate_attribute(name) && self.holds(Test::Duplicate, true);
        if self.progress.drop_attribute {
            self.error(ErrorCode::DuplicateAttribute);
            if self.runs(Step::KeepFirstValue) {
                return;
            }
            self.remove_attribute(name);
        }
        self.token.attributes.length += 1;
        self.store.attributes.push(RawAttribute { name, value: Span::default(), namespace: None });
        if self.token.attributes.length as usize == SEARCHED {
            self.progress.attribute_names.clear();
        }
    }

    #[inline(always)]
    fn is_duplicate_attribute(&mut self, name: Span) -> bool {
        let strings = &self.store.strings;
        let earlier = &self.store.attributes[self.token.attributes.range()];
        if earlier.len() >= SEARCHED {
            return self.is_duplicate_among_many(name);
        }
        for RawAttribute { name: other, .. } in earlier {
            if other.len() == name.len() && strings.bytes(*other) == strings.bytes(name) {
                return true;
            }
        }
        false
    }

    /// Makes room for the later attribute of this name.
    fn remove_attribute(&mut self, name: Span) {
        let (strings, attributes) = (&self.store.strings, &mut self.store.attributes);
        let is_named = |&at: &usize| strings.bytes(attributes[at].name) == strings.bytes(name);
        if let Some(position) = self.token.attributes.range().find(is_named) {
            attributes.remove(position);
            self.token.attributes.length -= 1;
        }
        self.progress.drop_attribute = false;
    }

    #[cold]
    fn is_duplicate_among_many(&mut self, name: Span) -> bool {
        let names = &mut self.progress.attribute_names;
        if names.len() == 0 {
            self.store.attributes(self.token.attributes).for_each(|a| _ = names.insert(a.name));
        }
        !names.insert(self.store.strings.get(name))
    }

    pub(crate) fn after_attribute_name(&mut self) -> Next {
        match self.peek() {
            Some(whitespace!()) => self.consume_to(State::AfterAttributeName),
            Some(b'/') => self.consume_to(State::SelfClosingStartTag),
            Some(b'=') => self.consume_to(State::BeforeAttributeValue),
            Some(b'>') => self.emit_tag(),
            Some(_) => Next::Go(State::AttributeName),
            None => self.abandon_token(ErrorCode::EofInTag),
        }
    }

    #[inline(always)]
    pub(crate) fn before_attribute_value(&mut self) -> Next {
        match self.peek() {
            Some(b'"') => {
                self.progress.position += 1;
                self.attribute_value_quoted(b'"', State::AttributeValueDoubleQuoted)
            }
            Some(whitespace!()) => self.consume_to(State::BeforeAttributeValue),
            Some(b'\'') => self.consume_to(State::AttributeValueSingleQuoted),
            Some(b'>') => {
                self.error(ErrorCode::MissingAttributeValue);
                self.emit_tag()
            }
            _ => Next::Go(State::AttributeValueUnquoted),
        }
    }

    #[inline(always)]
    pub(crate) fn attribute_value_quoted(&mut self, quote: u8, state: State) -> Next {
        self.keep_until(quote, b'&');
        match self.peek() {
            Some(b'&') => self.begin_character_reference(state),
            Some(0) => self.replace_null(state),
            Some(_) => {
                self.end_attribute_value();
                self.progress.position += 1;
                self.run(State::AfterAttributeValueQuoted, Self::after_attribute_value_quoted)
            }
            None => self.end_in_tag(state),
        }
    }

    pub(crate) fn attribute_value_unquoted(&mut self) -> Next {
        let state = State::AttributeValueUnquoted;
        self.keep_run(scan::unquoted_value);
        match self.peek() {
            Some(whitespace!()) => {
                self.end_attribute_value();
                self.consume_to(State::BeforeAttributeName)
            }
            Some(b'&') => self.begin_character_reference(state),
            Some(b'>') => {
                self.edit_takes_final_solidus();
                self.end_attribute_value();
                self.emit_tag()
            }
            Some(0) => self.replace_null(state),
            Some(b'"' | b'\'' | b'<' | b'=' | b'`') => {
                self.error(ErrorCode::UnexpectedCharacterInUnquotedAttributeValue);
                self.keep_to(state)
            }
            Some(_) => self.keep_to(state),
            None => self.end_in_tag(state),
        }
    }

    #[inline(always)]
    fn end_attribute_value(&mut self) {
        let value = self.take_string();
        if !self.progress.drop_attribute
            && let Some(attribute) = self.store.attributes.last_mut()
        {
            attribute.value = value;
        }
        self.note_end_of_attribute();
    }

    #[inline(always)]
    pub(crate) fn after_attribute_value_quoted(&mut self) -> Next {
        match self.peek() {
            Some(whitespace!()) => self.consume_to(State::BeforeAttributeName),
            Some(b'/') => self.consume_to(State::SelfClosingStartTag),
            Some(b'>') => self.emit_tag(),
            Some(_) => {
                self.error(ErrorCode::MissingWhitespaceBetweenAttributes);
                Next::Go(State::BeforeAttributeName)
            }
            None => self.abandon_token(ErrorCode::EofInTag),
        }
    }
}
