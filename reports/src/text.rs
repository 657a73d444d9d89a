//! Text that is safe to show, and small pieces of wording.

use std::borrow::Cow;
use std::time::{Duration, SystemTime};

use serde::Serialize;

/// Writes control and invisible characters as `\n`, `\0`, `\x1b` or `\u{202e}`.
///
/// That covers C0, C1, bidi controls, zero-width characters and noncharacters, so the result is one
/// line that cannot steer a terminal and is valid in XML.
pub fn visible(text: &str) -> Cow<'_, str> {
    replace(text, is_hidden, write_escape)
}

/// Like [`visible`], but line feeds stay.
pub fn visible_lines(text: &str) -> Cow<'_, str> {
    replace(text, |c| c != '\n' && is_hidden(c), write_escape)
}

#[inline]
pub(crate) fn is_hidden(c: char) -> bool {
    let code = u32::from(c);
    if c.is_ascii() {
        return c.is_ascii_control();
    }
    c.is_control()
        || code & 0xfffe == 0xfffe
        || matches!(code, 0xa0 | 0xad | 0x61c | 0x180e | 0x200b..=0x200f | 0x2028..=0x202e
            | 0x2060..=0x206f | 0xfdd0..=0xfdef | 0xfeff | 0xfff9..=0xfffb | 0xe0000..=0xe007f)
}

fn write_escape(out: &mut String, c: char) {
    match c {
        '\0' | '\t' | '\n' | '\r' => out.extend(c.escape_debug()),
        '\0'..='\x7f' => put!(out, "\\x{:02x}", u32::from(c)),
        _ => out.extend(c.escape_unicode()),
    }
}

pub(crate) fn replace(
    text: &str,
    matches: impl Fn(char) -> bool,
    write: impl Fn(&mut String, char),
) -> Cow<'_, str> {
    if !text.contains(&matches) {
        return Cow::Borrowed(text);
    }
    let mut out = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        if matches(c) {
            write(&mut out, c);
        } else {
            out.push(c);
        }
    }
    Cow::Owned(out)
}

/// JSON in which hidden characters, and those in `also`, are `\u` escapes.
pub(crate) fn json(value: &impl Serialize, pretty: bool, also: &[char]) -> String {
    let json =
        if pretty { serde_json::to_string_pretty(value) } else { serde_json::to_string(value) };
    let json = json.expect("reports have only string keys");
    let escape = |out: &mut String, c: char| {
        for unit in c.encode_utf16(&mut [0; 2]) {
            put!(out, "\\u{unit:04x}");
        }
    };
    replace(&json, |c| c != '\n' && is_hidden(c) || also.contains(&c), escape).into_owned()
}

/// At most `limit` characters, and an ellipsis if there were more.
pub(crate) fn clip(text: &str, limit: usize) -> Cow<'_, str> {
    match text.char_indices().nth(limit) {
        Some((at, _)) => Cow::Owned(format!("{}…", &text[..at])),
        None => Cow::Borrowed(text),
    }
}

/// The parts of a title, each with whether it is code. Backticks that do not pair up are text.
pub(crate) fn title_parts(title: &str) -> Vec<(bool, &str)> {
    if title.matches('`').count() % 2 == 1 || title.contains("``") {
        return vec![(false, title)];
    }
    [false, true].into_iter().cycle().zip(title.split('`')).collect()
}

/// A title without its backticks.
pub(crate) fn plain(title: &str) -> String {
    title_parts(title).into_iter().map(|(_, part)| part).collect()
}

/// Any text as code for a title, made visible and at most `limit` characters long.
pub(crate) fn ticked(text: &str, limit: usize) -> String {
    let text = if text.is_empty() { " ".into() } else { visible(text).replace('`', "\\x60") };
    format!("`{}`", clip(&text, limit))
}

/// At most `limit` characters in all, with any code closed.
pub(crate) fn clip_title(title: &str, limit: usize) -> String {
    if title.chars().count() <= limit {
        return title.into();
    }
    let kept = clip(title, limit - 2);
    if kept.matches('`').count() % 2 == 1 { format!("{kept}`") } else { kept.into() }
}

/// `2026-03-02`, in UTC, for a time in milliseconds since 1970.
pub(crate) fn date(milliseconds: u64) -> String {
    const LAST_OF_9999: u64 = 253_402_300_799_000;
    let time = SystemTime::UNIX_EPOCH + Duration::from_millis(milliseconds.min(LAST_OF_9999));
    humantime::format_rfc3339_seconds(time).to_string()[..10].into()
}

/// `1,200,000`.
pub(crate) fn number(n: u64) -> String {
    let digits = n.to_string();
    let mut out = String::new();
    for (at, digit) in digits.char_indices() {
        if at > 0 && (digits.len() - at).is_multiple_of(3) {
            out.push(',');
        }
        out.push(digit);
    }
    out
}

/// `1 group`, `2,000 groups`.
pub(crate) fn counted(n: impl TryInto<u64>, noun: &str) -> String {
    let n = n.try_into().unwrap_or(u64::MAX);
    format!("{} {noun}{}", number(n), if n == 1 { "" } else { "s" })
}

/// The URL, if it is a plain web address that is safe to link to anywhere.
pub(crate) fn web_link(url: &str) -> Option<&str> {
    let plain = |c: char| c.is_ascii_graphic() && !"<>\"\\`".contains(c);
    let web = url.starts_with("https://") || url.starts_with("http://");
    (web && url.chars().all(plain)).then_some(url)
}

/// `write!` to a `String`, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{
        use std::fmt::Write;
        let _ = write!($out, $($format)*);
    }};
}
pub(crate) use put;
