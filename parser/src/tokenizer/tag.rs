//! The states for a tag, apart from its attributes.

use super::machine::{Machine, Next, whitespace};
use crate::edits::words::Step;
use crate::names::Name;
use crate::standard::{Kind, State};
use crate::store::AttributeList;
use crate::{Deviation, ErrorCode, Observer, scan};

impl<O: Observer, const EDITED: bool> Machine<'_, O, EDITED> {
    #[inline(always)]
    pub(crate) fn tag_open(&mut self) -> Next {
        match self.peek() {
            Some(b'a'..=b'z' | b'A'..=b'Z') => self.begin_tag(false),
            Some(b'/') => {
                self.progress.position += 1;
                self.run(State::EndTagOpen, Self::end_tag_open)
            }
            Some(b'!') => self.consume_to(State::MarkupDeclarationOpen),
            Some(b'?') if self.progress.rules.has(Deviation::NoProcessingInstructions) => {
                self.error(ErrorCode::UnexpectedQuestionMarkInsteadOfTagName);
                Next::Go(State::BogusComment)
            }
            Some(b'?') => self.consume_to(State::ProcessingInstructionOpen),
            Some(_) => self.no_tag(ErrorCode::InvalidFirstCharacterOfTagName),
            None => self.no_tag(ErrorCode::EofBeforeTagName),
        }
    }

    #[inline(always)]
    pub(crate) fn end_tag_open(&mut self) -> Next {
        match self.peek() {
            Some(b'a'..=b'z' | b'A'..=b'Z') => self.begin_tag(true),
            Some(b'>') => {
                self.error(ErrorCode::MissingEndTagName);
                self.consume_to(State::Data)
            }
            Some(_) => {
                self.error(ErrorCode::InvalidFirstCharacterOfTagName);
                Next::Go(State::BogusComment)
            }
            None => self.no_tag(ErrorCode::EofBeforeTagName),
        }
    }

    fn no_tag(&mut self, code: ErrorCode) -> Next {
        self.error(code);
        self.keep_since_mark();
        Next::Go(State::Data)
    }

    #[inline(always)]
    fn begin_tag(&mut self, is_end_tag: bool) -> Next {
        self.progress.is_end_tag = is_end_tag;
        self.token.start = self.progress.mark as u32;
        self.token.self_closing = false;
        self.token.attributes =
            AttributeList { start: self.store.attributes.len() as u32, length: 0 };
        self.note_end_of_attribute();
        self.reconsume_in(State::TagName, Self::tag_name)
    }

    #[inline(always)]
    pub(crate) fn tag_name(&mut self) -> Next {
        self.keep_run(scan::name);
        match self.peek() {
            Some(b'>') => {
                self.end_tag_name();
                self.emit_tag()
            }
            Some(whitespace!()) => {
                self.end_tag_name();
                self.consume_to(State::BeforeAttributeName)
            }
            Some(b'/') => {
                self.end_tag_name();
                self.consume_to(State::SelfClosingStartTag)
            }
            Some(0) => self.replace_null(State::TagName),
            Some(letter @ b'A'..=b'Z') => self.keep_lowered(letter, State::TagName),
            Some(_) => self.keep_to(State::TagName),
            None => self.end_in_tag(State::TagName),
        }
    }

    #[inline(always)]
    fn end_tag_name(&mut self) {
        let span = self.take_string();
        let is_rewritten = span.is_rewritten() || self.edit_has_left_null(span);
        let store = &mut *self.store;
        let known = if is_rewritten {
            None
        } else {
            Name::known(store.strings.source.as_bytes(), span.range())
        };
        self.progress.tag_name = known.unwrap_or_else(|| {
            let name = store.names.intern(store.strings.get(span));
            store.strings.release(span);
            name
        });
    }

    pub(crate) fn self_closing_start_tag(&mut self) -> Next {
        match self.peek() {
            Some(b'>') => {
                self.token.self_closing = self.runs(Step::SetSelfClosing);
                self.emit_tag()
            }
            Some(_) => {
                self.error(ErrorCode::UnexpectedSolidusInTag);
                Next::Go(State::BeforeAttributeName)
            }
            None => self.abandon_token(ErrorCode::EofInTag),
        }
    }

    /// The input ends, for now or for good, while `state` reads a tag.
    pub(crate) fn end_in_tag(&mut self, state: State) -> Next {
        if self.is_starved() { Next::Go(state) } else { self.abandon_token(ErrorCode::EofInTag) }
    }

    /// Consumes the `>` and emits the tag.
    #[inline(always)]
    pub(crate) fn emit_tag(&mut self) -> Next {
        let name = self.progress.tag_name;
        let kind = if self.progress.is_end_tag {
            if self.token.attributes.length > 0 {
                self.error(ErrorCode::EndTagWithAttributes);
                self.release_attributes();
            }
            if self.token.self_closing {
                self.error(ErrorCode::EndTagWithTrailingSolidus);
            }
            Kind::End(name)
        } else {
            self.progress.last_start_tag = Some(name);
            Kind::Start(name)
        };
        self.progress.position += 1;
        self.emit(kind, self.token.start as usize, State::Data)
    }
}
