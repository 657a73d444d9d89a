//! Undoes what editors do to a suite, or refuses it where that would be a guess.

use std::borrow::Cow;

use crate::error::Fault;

type ToUnit = fn([u8; 2]) -> u16;

/// A suite starts with ASCII, so a zero byte gives UTF-16 away even without a BOM.
fn utf16_order(bytes: &[u8]) -> Option<ToUnit> {
    match bytes {
        [0xFF, 0xFE, ..] | [b'#' | b'{', 0, ..] => Some(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, b'#' | b'{', ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

pub(super) fn is_utf16(bytes: &[u8]) -> bool {
    utf16_order(bytes).is_some()
}

pub(super) fn without_bom_or_utf16(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Fault> {
    let Some(to_unit) = utf16_order(bytes) else {
        return Ok(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).into());
    };
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::new();
    let broken = |text: &str| Fault::new(last_line(text.as_bytes()), "the file is broken UTF-16");
    for c in char::decode_utf16(pairs.iter().copied().map(to_unit)) {
        text.push(c.map_err(|_| broken(&text))?);
    }
    if !odd.is_empty() {
        return Err(broken(&text));
    }
    let text = text.strip_prefix('\u{FEFF}').unwrap_or(&text);
    Ok(text.as_bytes().to_vec().into())
}

/// The first line is a heading or blank, so a CR there is a line end and not test data.
pub(super) fn with_lf_line_ends(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Fault> {
    if memchr::memchr2(b'\r', b'\n', bytes).is_none_or(|at| bytes[at] == b'\n') {
        return Ok(bytes.into());
    }
    if !bytes.contains(&b'\n') {
        return Err(Fault::new(1, "the file has CR line ends; save it with LF line ends"));
    }
    let mut converted = Vec::with_capacity(bytes.len());
    for (index, line) in bytes.split_inclusive(|&byte| byte == b'\n').enumerate() {
        let content = line.strip_suffix(b"\r\n").unwrap_or(line);
        if memchr::memchr2(b'\r', b'\n', content).is_some() {
            let message = "the file mixes CRLF with bare CR or LF, so its line ends cannot be \
                           told from test data; save it with LF line ends";
            return Err(Fault::new(index + 1, message));
        }
        converted.extend_from_slice(content);
        converted.push(b'\n');
    }
    Ok(converted.into())
}

pub(super) fn as_text(bytes: &[u8]) -> Result<&str, Fault> {
    str::from_utf8(bytes).map_err(|error| {
        let line = last_line(&bytes[..error.valid_up_to()]);
        Fault::new(line, "the text is not UTF-8; save the file as UTF-8")
    })
}

fn last_line(bytes: &[u8]) -> usize {
    1 + memchr::memchr_iter(b'\n', bytes).count()
}
