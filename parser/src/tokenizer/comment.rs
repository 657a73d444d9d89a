//! The states for comments, and for what `<!` opens.

use super::machine::{Machine, Next};
use crate::edits::words::Test;
use crate::standard::{Kind, State};
use crate::store::Span;
use crate::{ErrorCode, Observer};

impl<O: Observer, const EDITED: bool> Machine<'_, O, EDITED> {
    pub(crate) fn markup_declaration_open(&mut self) -> Next {
        let exactly = |a: &[u8], b: &[u8]| a == b;
        let (Some(comment), Some(doctype), Some(cdata)) = (
            self.comes_next(b"--", exactly),
            self.keyword_comes_next(b"DOCTYPE"),
            self.comes_next(
                b"[CDATA[",
                if self.holds(Test::CdataCase, true) {
                    exactly
                } else {
                    <[u8]>::eq_ignore_ascii_case
                },
            ),
        ) else {
            return Next::Wait(State::MarkupDeclarationOpen);
        };
        if comment {
            self.progress.position += "--".len();
            Next::Go(State::CommentStart)
        } else if doctype {
            self.progress.position += "doctype".len();
            self.store.doctype = Default::default();
            Next::Go(State::Doctype)
        } else if cdata && self.progress.allows_cdata {
            self.progress.position += "[CDATA[".len();
            Next::Go(State::CdataSection)
        } else if cdata {
            self.keep("[CDATA[".len());
            self.error_at(ErrorCode::CdataInHtmlContent, self.progress.position - 1);
            Next::Go(State::BogusComment)
        } else {
            self.error(ErrorCode::IncorrectlyOpenedComment);
            Next::Go(State::BogusComment)
        }
    }

    pub(crate) fn bogus_comment(&mut self) -> Next {
        self.keep_until(b'>', b'>');
        match self.peek() {
            Some(b'>') => self.close_comment(),
            Some(_) => self.replace_null(State::BogusComment),
            None if self.is_starved() => Next::Go(State::BogusComment),
            None => self.emit_comment(),
        }
    }

    pub(crate) fn comment_start(&mut self) -> Next {
        match self.peek() {
            Some(b'-') => self.consume_to(State::CommentStartDash),
            Some(b'>') => self.close_comment_abruptly(),
            _ => Next::Go(State::Comment),
        }
    }

    pub(crate) fn comment_start_dash(&mut self) -> Next {
        match self.peek() {
            Some(b'>') => self.close_comment_abruptly(),
            _ => Next::Go(State::CommentEndDash),
        }
    }

    pub(crate) fn comment(&mut self) -> Next {
        self.keep_until(b'<', b'-');
        match self.peek() {
            Some(b'<') => self.keep_to(State::CommentLessThanSign),
            Some(b'-') => self.consume_to(State::CommentEndDash),
            Some(_) => self.replace_null(State::Comment),
            None if self.is_starved() => Next::Go(State::Comment),
            None => self.eof_in_comment(),
        }
    }

    pub(crate) fn comment_less_than_sign(&mut self) -> Next {
        match self.peek() {
            Some(b'!') => self.keep_to(State::CommentLessThanSignBang),
            _ => Next::Go(State::Comment),
        }
    }

    pub(crate) fn comment_less_than_sign_bang(&mut self) -> Next {
        match self.peek() {
            Some(b'-') => self.consume_to(State::CommentLessThanSignBangDash),
            _ => Next::Go(State::Comment),
        }
    }

    pub(crate) fn comment_less_than_sign_bang_dash(&mut self) -> Next {
        match self.peek() {
            Some(b'-') => self.consume_to(State::CommentLessThanSignBangDashDash),
            _ => Next::Go(State::CommentEndDash),
        }
    }

    pub(crate) fn comment_less_than_sign_bang_dash_dash(&mut self) -> Next {
        if self.peek().is_some_and(|byte| byte != b'>') {
            self.error(ErrorCode::NestedComment);
        }
        Next::Go(State::CommentEnd)
    }

    pub(crate) fn comment_end_dash(&mut self) -> Next {
        match self.peek() {
            Some(b'-') => self.consume_to(State::CommentEnd),
            Some(_) => self.resume_comment("-"),
            None => self.eof_in_comment(),
        }
    }

    pub(crate) fn comment_end(&mut self) -> Next {
        match self.peek() {
            Some(b'>') => self.close_comment(),
            Some(b'!') => self.consume_to(State::CommentEndBang),
            Some(b'-') => {
                self.append_source(self.progress.position - 2..self.progress.position - 1);
                self.consume_to(State::CommentEnd)
            }
            Some(_) => self.resume_comment("--"),
            None => self.eof_in_comment(),
        }
    }

    pub(crate) fn comment_end_bang(&mut self) -> Next {
        match self.peek() {
            Some(b'>') => {
                self.error(ErrorCode::IncorrectlyClosedComment);
                self.close_comment()
            }
            Some(_) => self.resume_comment("--!"),
            None => self.eof_in_comment(),
        }
    }

    /// What was just consumed did not end the comment after all.
    fn resume_comment(&mut self, consumed: &str) -> Next {
        self.keep_last(consumed.len());
        Next::Go(State::Comment)
    }

    fn eof_in_comment(&mut self) -> Next {
        self.error(ErrorCode::EofInComment);
        self.emit_comment()
    }

    fn close_comment_abruptly(&mut self) -> Next {
        self.error(ErrorCode::AbruptClosingOfEmptyComment);
        self.close_comment()
    }

    fn close_comment(&mut self) -> Next {
        self.progress.position += 1;
        self.emit_comment()
    }

    fn emit_comment(&mut self) -> Next {
        self.token.target = Span::default();
        self.token.data = self.take_string();
        self.emit(Kind::Comment, self.progress.mark, State::Data)
    }
}
