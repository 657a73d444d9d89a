//! The states for processing instructions.

use super::machine::{Machine, Next, whitespace};
use crate::edits::words::Test;
use crate::standard::{Kind, State};
use crate::store::Span;
use crate::{ErrorCode, Observer};

impl<O: Observer, const EDITED: bool> Machine<'_, O, EDITED> {
    pub(crate) fn processing_instruction_open(&mut self) -> Next {
        match self.peek() {
            Some(b'a'..=b'z' | b'A'..=b'Z' | b'_') => Next::Go(State::ProcessingInstructionTarget),
            Some(_) => {
                self.fall_back(ErrorCode::InvalidFirstCharacterOfProcessingInstructionTarget)
            }
            None => self.abandon_token(ErrorCode::EofInProcessingInstruction),
        }
    }

    pub(crate) fn processing_instruction_target(&mut self) -> Next {
        match self.peek() {
            Some(b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'_') => {
                self.consume_to(State::ProcessingInstructionTarget)
            }
            Some(whitespace!() | b'?' | b'>') => {
                let span = Span::of_source(self.progress.mark + "<?".len()..self.progress.position);
                let target = self.store.strings.get(span);
                let is_reserved =
                    ["xml", "xml-stylesheet"].iter().any(|name| name.eq_ignore_ascii_case(target));
                if self.holds(Test::ReservedTarget, is_reserved) {
                    return self.fall_back(ErrorCode::DisallowedProcessingInstructionTarget);
                }
                self.token.target = span;
                Next::Go(State::AfterProcessingInstructionTarget)
            }
            Some(_) => self.fall_back(ErrorCode::InvalidProcessingInstructionTarget),
            None => self.abandon_token(ErrorCode::EofInProcessingInstruction),
        }
    }

    /// Turns what follows the `<` into the start of a bogus comment.
    fn fall_back(&mut self, code: ErrorCode) -> Next {
        self.error(code);
        self.append_source(self.progress.mark + 1..self.progress.position);
        Next::Go(State::BogusComment)
    }

    pub(crate) fn after_processing_instruction_target(&mut self) -> Next {
        match self.peek() {
            Some(whitespace!()) => self.consume_to(State::AfterProcessingInstructionTarget),
            _ => Next::Go(State::ProcessingInstructionData),
        }
    }

    pub(crate) fn processing_instruction_data(&mut self) -> Next {
        self.keep_run(|bytes, from| {
            memchr::memchr2(b'?', b'>', &bytes[from..]).unwrap_or(bytes.len() - from)
        });
        match self.peek() {
            Some(b'?') => self.consume_to(State::ProcessingInstructionQuestionable),
            Some(_) => self.close_processing_instruction(),
            None if self.is_starved() => Next::Go(State::ProcessingInstructionData),
            None => self.abandon_token(ErrorCode::EofInProcessingInstruction),
        }
    }

    pub(crate) fn processing_instruction_questionable(&mut self) -> Next {
        if self.peek() == Some(b'>') {
            return self.close_processing_instruction();
        }
        self.keep_last(1);
        Next::Go(State::ProcessingInstructionData)
    }

    fn close_processing_instruction(&mut self) -> Next {
        self.progress.position += 1;
        self.token.data = self.take_string();
        self.emit(Kind::Comment, self.progress.mark, State::Data)
    }
}
