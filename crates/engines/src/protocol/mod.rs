//! The line protocol: one JSON object per line each way, in order.

mod reply;
mod request;
mod rows;
mod server;

use std::io::{self, BufRead, Read, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

pub(crate) use reply::Reply;
pub(crate) use request::Request;
pub use server::{serve, serve_in_full};

/// The longest printed dump that is sent, and the longest plain reply that is read, in bytes.
pub(crate) const MAX_PRINTED: usize = 128 << 20;

/// The longest request, and the longest reply in rows, in bytes.
pub(crate) const MAX_LINE: usize = 1 << 30;

fn append_line(lines: &mut Vec<u8>, message: &impl Serialize) {
    let written = message.serialize(&mut Serializer::with_formatter(&mut *lines, OneLine));
    written.expect("strings, numbers and flags serialize");
    lines.push(b'\n');
}

/// Also escapes Unicode's line ends, at which some languages' line readers split.
struct OneLine;

impl Formatter for OneLine {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        writer: &mut W,
        mut text: &str,
    ) -> io::Result<()> {
        if !text.is_ascii() {
            let ends_line =
                |&(_, c): &(usize, char)| matches!(c, '\u{85}' | '\u{2028}' | '\u{2029}');
            while let Some((at, end)) = text.char_indices().find(ends_line) {
                write!(writer, "{}\\u{:04x}", &text[..at], u32::from(end))?;
                text = &text[at + end.len_utf8()..];
            }
        }
        writer.write_all(text.as_bytes())
    }
}

/// What [`read_line`] found.
pub(crate) enum Line {
    /// A line, without its newline.
    Whole(Vec<u8>),
    /// The input ended in the middle of this line.
    Unterminated(Vec<u8>),
    /// More than the limit. The rest of the line is still unread.
    TooLong,
    End,
}

/// Reads a line of at most `limit` bytes.
pub(crate) fn read_line(input: &mut impl BufRead, limit: usize) -> io::Result<Line> {
    let mut line = Vec::new();
    input.take(limit as u64 + 1).read_until(b'\n', &mut line)?;
    Ok(if line.pop_if(|last| *last == b'\n').is_some() {
        Line::Whole(line)
    } else if line.is_empty() {
        Line::End
    } else if line.len() > limit {
        Line::TooLong
    } else {
        Line::Unterminated(line)
    })
}
