//! An input split at its trigger.

use std::ops::Range;

use ladle_records::Finding;
use unicode_width::UnicodeWidthStr;

use crate::text::{clip, replace, visible};

const SPACE: &str = "␣";

/// The span, moved inside the text and onto character boundaries if a record has it elsewhere.
pub(crate) fn clamp(text: &str, start: usize, end: usize) -> Range<usize> {
    let start = text.floor_char_boundary(start);
    start..text.ceil_char_boundary(end).max(start)
}

/// The text made visible, with the spaces at its ends too.
pub(crate) fn with_spaces(text: &str) -> String {
    mark_spaces(text, true, true)
}

fn mark_spaces(text: &str, at_start: bool, at_end: bool) -> String {
    let rest = if at_start { text.trim_start_matches(' ') } else { text };
    let middle = if at_end { rest.trim_end_matches(' ') } else { rest };
    let [before, after] = [text.len() - rest.len(), rest.len() - middle.len()];
    // These would pass for a space, or for the mark of one.
    let misleads = |c: char| c != ' ' && c.is_whitespace() || SPACE.contains(c);
    let middle = visible(middle);
    let middle = replace(&middle, misleads, |out, c| out.extend(c.escape_unicode()));
    format!("{}{middle}{}", SPACE.repeat(before), SPACE.repeat(after))
}

/// Bytes as ASCII, with `\xfe` for the others: as letters they would be copied as other bytes.
pub(crate) fn escape_bytes(bytes: &[u8]) -> String {
    bytes.escape_ascii().to_string().replace("\\\"", "\"").replace("\\'", "'")
}

/// The part of an input around its trigger, made visible.
pub(crate) struct Excerpt {
    pub before: String,
    pub token: String,
    pub after: String,
    /// False for a failure that no token is to blame for.
    has_trigger: bool,
}

impl Excerpt {
    /// Keeps up to `reach` characters of each part.
    pub fn new(finding: &Finding, reach: usize) -> Self {
        if let Some(bytes) = finding.bytes() {
            let before = clip(&escape_bytes(&bytes.concat()), 4 * reach).into_owned();
            return Self { before, token: String::new(), after: String::new(), has_trigger: false };
        }
        let data = &finding.case.data;
        let span = clamp(data, finding.trigger.start, finding.trigger.end);
        let (before, is_last) = (&data[..span.start], span.start == data.len());
        let before = match before.char_indices().nth_back(reach) {
            Some((at, c)) => {
                format!("…{}", mark_spaces(&before[at + c.len_utf8()..], false, is_last))
            }
            None => mark_spaces(before, true, is_last),
        };
        let token = with_spaces(&clip(&data[span.clone()], reach));
        let after = mark_spaces(&clip(&data[span.end..], 2 * reach), span.end == 0, true);
        Self {
            before,
            token,
            after,
            has_trigger: !(span.is_empty() && finding.trigger.mode.is_empty()),
        }
    }

    pub fn text(&self) -> String {
        format!("{}{}{}", self.before, self.token, self.after)
    }

    /// The line of carets that goes under [`text`](Self::text).
    pub fn carets(&self) -> Option<String> {
        let carets = match self.token.as_str() {
            "" if self.after.is_empty() => "^ end of file".into(),
            token => "^".repeat(token.width().max(1)),
        };
        self.has_trigger.then(|| " ".repeat(self.before.width()) + &carets)
    }

    /// The text over its carets.
    pub fn marked(&self) -> String {
        match self.carets() {
            Some(carets) => format!("{}\n{carets}", self.text()),
            None => self.text(),
        }
    }
}
