//! Bytes to text, as the standard sniffs encodings.
//!
//! <https://html.spec.whatwg.org/multipage/parsing.html#determining-the-character-encoding>
//!
//! ```
//! use ladle_parser::encoding::{Source, decode};
//!
//! let decoded = decode(b"<meta charset=latin1>caf\xE9", None);
//! assert!(decoded.text.ends_with("café"));
//! assert_eq!(decoded.encoding.name(), "windows-1252");
//! assert_eq!(decoded.source, Source::Prescan);
//! ```

mod default;
mod late;
mod meta;
mod prescan;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

/// An encoding of the Encoding Standard. Get one by parsing any of its labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(Charset);

type Charset = &'static encoding_rs::Encoding;

impl Encoding {
    /// The standard's name for it.
    pub fn name(self) -> &'static str {
        self.0.name()
    }
}

impl FromStr for Encoding {
    type Err = UnknownLabel;

    fn from_str(label: &str) -> Result<Self, UnknownLabel> {
        let charset = encoding_rs::Encoding::for_label(label.as_bytes());
        charset.map(Self).ok_or_else(|| UnknownLabel(label.into()))
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A label that names no encoding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownLabel(String);

impl fmt::Display for UnknownLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let examples = "utf-8, utf-16le, windows-1252 or shift_jis";
        write!(f, "unknown encoding {:?}; use a label such as {examples}", self.0)
    }
}

impl std::error::Error for UnknownLabel {}

/// What decided the encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Source {
    /// A byte order mark.
    Bom,
    /// The caller, on behalf of a user or an HTTP header.
    Transport,
    /// A `meta` tag or an XML declaration in the first 1,024 bytes.
    Prescan,
    /// A `meta` element that changed the encoding when the tree builder met it.
    LateMeta,
    /// The bytes themselves: no declaration said otherwise.
    Default,
}

/// A decoded document.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded<'a> {
    /// The text, without a BOM. Malformed bytes have become U+FFFD.
    pub text: Cow<'a, str>,
    /// Its encoding.
    pub encoding: Encoding,
    /// What decided that.
    pub source: Source,
}

/// Decodes a document, for which a user or an HTTP header may have named `transport`.
///
/// A BOM decides first, then `transport`, then what the document declares. Failing those, the
/// bytes are UTF-8 if they are valid as that and not plain ASCII, UTF-16 if they start with
/// markup in it, and otherwise windows-1252. A last character that is cut off does not count.
pub fn decode(bytes: &[u8], transport: Option<Encoding>) -> Decoded<'_> {
    if let Some((charset, length)) = encoding_rs::Encoding::for_bom(bytes) {
        return decode_as(&bytes[length..], charset, Source::Bom);
    }
    if let Some(Encoding(charset)) = transport {
        return decode_as(bytes, charset, Source::Transport);
    }
    let tentative = match prescan::prescan(bytes) {
        Some(charset) => decode_as(bytes, charset, Source::Prescan),
        None => decode_as(bytes, default::guess(bytes), Source::Default),
    };
    match late::changed_encoding(&tentative.text, tentative.encoding.0) {
        Some(charset) => decode_as(bytes, charset, Source::LateMeta),
        None => tentative,
    }
}

fn decode_as(bytes: &[u8], charset: Charset, source: Source) -> Decoded<'_> {
    Decoded {
        text: charset.decode_without_bom_handling(bytes).0,
        encoding: Encoding(charset),
        source,
    }
}

fn is_utf16(charset: Charset) -> bool {
    charset == encoding_rs::UTF_16LE || charset == encoding_rs::UTF_16BE
}
