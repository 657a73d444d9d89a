//! The encoding of a document that declares none.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Charset;

pub(super) fn guess(bytes: &[u8]) -> Charset {
    if starts_with_utf16_markup(bytes, u16::from_le_bytes) {
        UTF_16LE
    } else if starts_with_utf16_markup(bytes, u16::from_be_bytes) {
        UTF_16BE
    } else if is_utf8_beyond_ascii(bytes) {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Whether the text opens with a tag, and with too many ASCII code units for that to be chance.
fn starts_with_utf16_markup(bytes: &[u8], to_unit: fn([u8; 2]) -> u16) -> bool {
    const EVIDENCE: usize = 6;
    let units = bytes.as_chunks().0.iter().map(|&pair| to_unit(pair));
    let ascii = units.map_while(|unit| u8::try_from(unit).ok());
    let mut markup = ascii.skip_while(u8::is_ascii_whitespace);
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    markup.next() == Some(b'<') && markup.take(EVIDENCE).filter(is_text).count() == EVIDENCE
}

fn is_utf8_beyond_ascii(bytes: &[u8]) -> bool {
    let (valid, rest) = bytes.split_at(Encoding::utf8_valid_up_to(bytes));
    if str::from_utf8(rest).is_err_and(|error| error.error_len().is_some()) {
        return false;
    }
    // One last byte is as likely the `é` of `café`, but few texts end in `Â`, `Ã` or `â`.
    !valid.is_ascii() || matches!(rest, [_, _, ..] | [0xC2 | 0xC3 | 0xE2])
}
