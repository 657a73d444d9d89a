//! <https://html.spec.whatwg.org/multipage/parsing.html#prescan-a-byte-stream-to-determine-its-encoding>

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use memchr::{memchr, memmem};

use super::meta::Meta;
use super::{Charset, is_utf16};

const PRESCAN_LENGTH: usize = 1024;

pub(super) fn prescan(bytes: &[u8]) -> Option<Charset> {
    let bytes = &bytes[..bytes.len().min(PRESCAN_LENGTH)];
    match bytes {
        [b'<', 0, b'?', 0, b'x', 0, ..] => Some(UTF_16LE),
        [0, b'<', 0, b'?', 0, b'x', ..] => Some(UTF_16BE),
        _ => Scanner(bytes).find_meta().or_else(|| xml_encoding(bytes)),
    }
}

/// Whether `bytes` start with the name of a `meta` tag that can have attributes.
pub(super) fn starts_meta(bytes: &[u8]) -> bool {
    bytes.first_chunk::<6>().is_some_and(|[name @ .., after]| {
        name.eq_ignore_ascii_case(b"<meta") && (*after == b'/' || after.is_ascii_whitespace())
    })
}

/// The `meta` tag at the start of `bytes`, or none if it does not end within them.
pub(super) fn read_meta(bytes: &[u8]) -> Option<Meta<'_>> {
    Scanner(bytes).meta()
}

/// The bytes that are left. Its methods give `None` when they run out.
struct Scanner<'a>(&'a [u8]);

impl<'a> Scanner<'a> {
    fn find_meta(mut self) -> Option<Charset> {
        loop {
            self.take_until(|byte| byte == b'<')?;
            match self.0 {
                // The dashes that open a comment may also close it.
                [b'<', b'!', b'-', b'-', ..] => self.skip(memmem::find(self.0, b"-->")?),
                bytes if starts_meta(bytes) => {
                    if let Some(charset) = self.meta()?.for_prescan() {
                        return Some(charset);
                    }
                }
                [b'<', b'/', letter, ..] | [b'<', letter, ..] if letter.is_ascii_alphabetic() => {
                    self.take_until(ends_unquoted)?;
                    while self.attribute().is_some() {}
                }
                [b'<', b'!' | b'/' | b'?', ..] => self.skip(memchr(b'>', self.0)?),
                _ => self.skip(1),
            }
        }
    }

    fn meta(&mut self) -> Option<Meta<'a>> {
        self.skip("<meta".len());
        let meta = std::iter::from_fn(|| self.attribute()).collect();
        (!self.0.is_empty()).then_some(meta)
    }

    /// The next name and value. There is none at the `>` of the tag, which stays unread.
    fn attribute(&mut self) -> Option<(&'a [u8], &'a [u8])> {
        self.take_until(|byte| byte != b'/' && !byte.is_ascii_whitespace())?;
        let start = self.0;
        if start[0] == b'>' {
            return None;
        }
        self.skip(1);
        let rest = self.take_until(|byte| matches!(byte, b'=' | b'/') || ends_unquoted(byte))?;
        let name = &start[..=rest.len()];
        let Some(after) = self.0.trim_ascii_start().strip_prefix(b"=") else {
            return Some((name, b""));
        };
        self.0 = after.trim_ascii_start();
        let &quote @ (b'"' | b'\'') = self.0.first()? else {
            return Some((name, self.take_until(ends_unquoted)?));
        };
        self.skip(1);
        let value = self.take_until(|byte| byte == quote)?;
        self.skip(1);
        Some((name, value))
    }

    fn skip(&mut self, count: usize) {
        self.0 = &self.0[count..];
    }

    fn take_until(&mut self, stop: impl Fn(u8) -> bool) -> Option<&'a [u8]> {
        let length = self.0.iter().position(|&byte| stop(byte));
        let (taken, rest) = self.0.split_at(length.unwrap_or(self.0.len()));
        self.0 = rest;
        length.map(|_| taken)
    }
}

fn ends_unquoted(byte: u8) -> bool {
    byte == b'>' || byte.is_ascii_whitespace()
}

/// <https://html.spec.whatwg.org/multipage/parsing.html#concept-get-xml-encoding-when-sniffing>
fn xml_encoding(bytes: &[u8]) -> Option<Charset> {
    const WORD: &[u8] = b"encoding";
    let rest = bytes.strip_prefix(b"<?xml")?;
    let declaration = &rest[..memchr(b'>', rest)?];
    let mut scanner = Scanner(&declaration[memmem::find(declaration, WORD)? + WORD.len()..]);
    scanner.take_until(|byte| byte > b' ')?;
    scanner.0 = scanner.0.strip_prefix(b"=")?;
    scanner.take_until(|byte| byte > b' ')?;
    let [quote @ (b'"' | b'\''), value @ ..] = scanner.0 else {
        return None;
    };
    let label = &value[..memchr(*quote, value)?];
    let charset = Encoding::for_label(label).filter(|_| label.iter().all(|&byte| byte > b' '))?;
    Some(if is_utf16(charset) { UTF_8 } else { charset })
}
