//! The states for script data after `<!`. All that they consume is text.

use super::machine::{Machine, Next, whitespace};
use crate::edits::words::Test;
use crate::standard::{Escape, Raw, State};
use crate::{ErrorCode, Observer};

impl<O: Observer, const EDITED: bool> Machine<'_, O, EDITED> {
    pub(crate) fn script_data_escape_start(&mut self) -> Next {
        match self.peek() {
            Some(b'-') => self.keep_to(State::ScriptDataEscapeStartDash),
            _ => Next::Go(State::ScriptData),
        }
    }

    pub(crate) fn script_data_escape_start_dash(&mut self) -> Next {
        match self.peek() {
            Some(b'-') => self.keep_to(State::ScriptDataEscapedDashDash(Escape::Single)),
            _ => Next::Go(State::ScriptData),
        }
    }

    pub(crate) fn script_data_escaped(&mut self, escape: Escape) -> Next {
        self.keep_until(b'-', b'<');
        match self.peek() {
            Some(b'-') => self.keep_to(State::ScriptDataEscapedDash(escape)),
            Some(b'<') => match escape {
                Escape::Single => self.mark_to(State::RawLessThanSign(Raw::ScriptDataEscaped)),
                Escape::Double => self.keep_to(State::ScriptDataDoubleEscapedLessThanSign),
            },
            Some(_) => self.replace_null(State::ScriptDataEscaped(escape)),
            None if self.is_starved() => Next::Go(State::ScriptDataEscaped(escape)),
            None => {
                self.error(ErrorCode::EofInScriptHtmlCommentLikeText);
                self.emit_eof()
            }
        }
    }

    pub(crate) fn script_data_escaped_dash(&mut self, escape: Escape) -> Next {
        match self.peek() {
            Some(b'-') => self.keep_to(State::ScriptDataEscapedDashDash(escape)),
            _ => Next::Go(State::ScriptDataEscaped(escape)),
        }
    }

    pub(crate) fn script_data_escaped_dash_dash(&mut self, escape: Escape) -> Next {
        match self.peek() {
            Some(b'-') => self.keep_to(State::ScriptDataEscapedDashDash(escape)),
            Some(b'>') => self.keep_to(State::ScriptData),
            _ => Next::Go(State::ScriptDataEscaped(escape)),
        }
    }

    pub(crate) fn script_data_double_escaped_less_than_sign(&mut self) -> Next {
        if self.peek() != Some(b'/') {
            return Next::Go(State::ScriptDataEscaped(Escape::Double));
        }
        self.progress.mark = self.progress.position + 1;
        self.keep_to(State::ScriptDataDoubleEscapeBoundary(Escape::Double))
    }

    pub(crate) fn script_data_double_escape_boundary(&mut self, from: Escape) -> Next {
        let name = &self.store.strings.source[self.progress.mark..self.progress.position];
        match self.peek() {
            Some(b'a'..=b'z' | b'A'..=b'Z') => {
                self.keep_to(State::ScriptDataDoubleEscapeBoundary(from))
            }
            Some(whitespace!() | b'/' | b'>')
                if self.holds(Test::ScriptName, name.eq_ignore_ascii_case("script")) =>
            {
                self.keep_to(State::ScriptDataEscaped(match from {
                    Escape::Single => Escape::Double,
                    Escape::Double => Escape::Single,
                }))
            }
            _ => Next::Go(State::ScriptDataEscaped(from)),
        }
    }
}
