//! What a `meta` tag declares.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252, X_USER_DEFINED};

use super::{Charset, is_utf16};
use crate::charset;

/// The attributes of a `meta` tag that bear on the encoding.
#[derive(Default)]
pub(super) struct Meta<'a> {
    charset: Option<&'a [u8]>,
    http_equiv: Option<&'a [u8]>,
    content: Option<&'a [u8]>,
}

/// Collects names and values. Of two attributes with one name, the first counts.
impl<'a> FromIterator<(&'a [u8], &'a [u8])> for Meta<'a> {
    fn from_iter<I: IntoIterator<Item = (&'a [u8], &'a [u8])>>(attributes: I) -> Self {
        let mut meta = Self::default();
        for (name, value) in attributes {
            if name.eq_ignore_ascii_case(b"charset") {
                meta.charset.get_or_insert(value);
            } else if name.eq_ignore_ascii_case(b"http-equiv") {
                meta.http_equiv.get_or_insert(value);
            } else if name.eq_ignore_ascii_case(b"content") {
                meta.content.get_or_insert(value);
            }
        }
        meta
    }
}

impl Meta<'_> {
    /// For the prescan, a `charset` attribute settles the matter even if its label is unknown.
    pub(super) fn for_prescan(&self) -> Option<Charset> {
        match self.charset {
            Some(label) => declared(label),
            None => self.pragma(),
        }
    }

    pub(super) fn for_tree_builder(&self) -> Option<Charset> {
        self.charset.and_then(declared).or_else(|| self.pragma())
    }

    /// Whether decoding the character references could change what this declares.
    pub(super) fn has_references(&self) -> bool {
        let content = self.http_equiv.and(self.content);
        let values = [self.charset, self.http_equiv, content];
        values.iter().flatten().any(|value| value.contains(&b'&'))
    }

    fn pragma(&self) -> Option<Charset> {
        if !self.http_equiv?.eq_ignore_ascii_case(b"content-type") {
            return None;
        }
        declared(charset::in_content(self.content?)?)
    }
}

/// The encoding to use for a label that was legible as ASCII, so cannot really mean UTF-16.
fn declared(label: &[u8]) -> Option<Charset> {
    Encoding::for_label(label).map(|charset| match charset {
        _ if is_utf16(charset) => UTF_8,
        _ if charset == X_USER_DEFINED => WINDOWS_1252,
        _ => charset,
    })
}
