//! The states for processing instructions.

use super::machine::{Machine, Next, whitespace};
use super::state::State;
use super::token::Kind;
use crate::store::Span;
use crate::{ErrorCode, Observer};

impl<O: Observer> Machine<'_, O> {
    pub(super) fn processing_instruction_open(&mut self) -> Next {
        match self.peek() {
            Some(b'a'..=b'z' | b'A'..=b'Z' | b'_') => Next::Go(State::ProcessingInstructionTarget),
            Some(_) => {
                self.fall_back(ErrorCode::InvalidFirstCharacterOfProcessingInstructionTarget)
            }
            None => self.abandon_token(ErrorCode::EofInProcessingInstruction),
        }
    }

    pub(super) fn processing_instruction_target(&mut self) -> Next {
        match self.peek() {
            Some(b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'_') => {
                self.consume_to(State::ProcessingInstructionTarget)
            }
            Some(whitespace!() | b'?' | b'>') => {
                let span = Span::of_source(self.at.mark + "<?".len()..self.at.position);
                let target = self.store.strings.get(span);
                if ["xml", "xml-stylesheet"].iter().any(|name| name.eq_ignore_ascii_case(target)) {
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
        self.append_source(self.at.mark + 1..self.at.position);
        Next::Go(State::BogusComment)
    }

    pub(super) fn after_processing_instruction_target(&mut self) -> Next {
        match self.peek() {
            Some(whitespace!()) => self.consume_to(State::AfterProcessingInstructionTarget),
            _ => Next::Go(State::ProcessingInstructionData),
        }
    }

    pub(super) fn processing_instruction_data(&mut self) -> Next {
        self.keep(memchr::memchr2(b'?', b'>', self.rest()).unwrap_or(self.rest().len()));
        match self.peek() {
            Some(b'?') => self.consume_to(State::ProcessingInstructionQuestionable),
            Some(_) => self.close_processing_instruction(),
            None if self.is_starved() => Next::Go(State::ProcessingInstructionData),
            None => self.abandon_token(ErrorCode::EofInProcessingInstruction),
        }
    }

    pub(super) fn processing_instruction_questionable(&mut self) -> Next {
        if self.peek() == Some(b'>') {
            return self.close_processing_instruction();
        }
        self.keep_last(1);
        Next::Go(State::ProcessingInstructionData)
    }

    fn close_processing_instruction(&mut self) -> Next {
        self.at.position += 1;
        self.token.data = self.take_string();
        self.emit(Kind::Comment, self.at.mark, State::Data)
    }
}
