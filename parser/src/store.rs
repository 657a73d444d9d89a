//! The strings, names and attributes that tokens and nodes refer to.

use std::ops::Range;

use crate::names::Names;
use crate::{AttributeNamespace, scan};

/// A string: a piece of the source, or of the buffer for what had to be rewritten.
///
/// From the low bits up: the start, the length, and which buffer. As one integer it is written
/// in one piece, which lets the processor read it back at once.
#[derive(Clone, Copy, Debug, Default)]
#[repr(Rust, packed(4))]
pub(crate) struct Span(u64);

const REWRITTEN: u64 = 1 << 63;

impl Span {
    #[inline]
    pub(crate) fn of_source(range: Range<usize>) -> Self {
        Self(range.start as u64).longer_by(range.end - range.start)
    }

    #[inline]
    fn longer_by(self, bytes: usize) -> Self {
        Self(self.0 + ((bytes as u64) << 32))
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        ((self.0 & !REWRITTEN) >> 32) as usize
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub(crate) fn is_rewritten(self) -> bool {
        self.0 & REWRITTEN != 0
    }

    #[inline]
    pub(crate) fn range(self) -> Range<usize> {
        let start = self.0 as u32 as usize;
        start..start + self.len()
    }

    #[inline]
    pub(crate) fn split_at(self, at: usize) -> (Self, Self) {
        let empty = self.0 - ((self.len() as u64) << 32);
        (Self(empty).longer_by(at), Self(empty + at as u64).longer_by(self.len() - at))
    }

    /// Both as one span, if `next` starts where this ends.
    #[inline]
    pub(crate) fn join(self, next: Self) -> Option<Self> {
        let adjacent =
            self.is_rewritten() == next.is_rewritten() && self.range().end == next.range().start;
        adjacent.then(|| self.longer_by(next.len()))
    }
}

/// The two buffers behind every [`Span`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Strings {
    /// The input, with its newlines normalized.
    pub(crate) source: String,
    pub(crate) rewritten: String,
}

impl Strings {
    #[inline]
    pub(crate) fn get(&self, span: Span) -> &str {
        &self.buffer(span)[span.range()]
    }

    #[inline]
    pub(crate) fn bytes(&self, span: Span) -> &[u8] {
        &self.buffer(span).as_bytes()[span.range()]
    }

    /// How much ASCII whitespace `span` starts with.
    #[inline(always)]
    pub(crate) fn leading_whitespace(&self, span: Span) -> usize {
        scan::whitespace(self.buffer(span).as_bytes(), span.range().start).min(span.len())
    }

    #[inline]
    fn buffer(&self, span: Span) -> &str {
        if span.is_rewritten() { &self.rewritten } else { &self.source }
    }

    pub(crate) fn add(&mut self, text: &str) -> Span {
        let mut span = Span::default();
        self.append(&mut span, text);
        span
    }

    /// Whether `span` can grow without being copied again.
    pub(crate) fn can_grow(&self, span: Span) -> bool {
        !span.is_rewritten() || span.range().end == self.rewritten.len()
    }

    /// Appends `text` to `span`, which [can grow](Self::can_grow).
    pub(crate) fn append(&mut self, span: &mut Span, text: &str) {
        self.move_to_end(span);
        self.rewritten.push_str(text);
        *span = span.longer_by(text.len());
    }

    /// Appends `next` to `span`, which [can grow](Self::can_grow). Copies only if it must.
    #[inline]
    pub(crate) fn append_span(&mut self, span: &mut Span, next: Span) {
        if span.is_empty() {
            *span = next;
        } else if let Some(joined) = span.join(next) {
            *span = joined;
        } else {
            self.append_copy(span, next);
        }
    }

    fn append_copy(&mut self, span: &mut Span, next: Span) {
        self.move_to_end(span);
        if next.is_rewritten() {
            self.rewritten.extend_from_within(next.range());
        } else {
            self.rewritten.push_str(&self.source[next.range()]);
        }
        *span = span.longer_by(next.len());
    }

    fn move_to_end(&mut self, span: &mut Span) {
        if !span.is_rewritten() {
            let start = self.rewritten.len() as u64;
            self.rewritten.push_str(&self.source[span.range()]);
            *span = Span(REWRITTEN | start).longer_by(span.len());
        }
    }

    /// Gives back the room of `span`, the last string that was built.
    #[inline]
    pub(crate) fn release(&mut self, span: Span) {
        if span.is_rewritten() {
            self.rewritten.truncate(span.range().start);
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct RawAttribute {
    /// The qualified name, such as `xlink:href`.
    pub(crate) name: Span,
    pub(crate) value: Span,
    pub(crate) namespace: Option<AttributeNamespace>,
}

/// A run of [`Store::attributes`]. Elements made for one token share it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct AttributeList {
    pub(crate) start: u32,
    pub(crate) length: u32,
}

impl AttributeList {
    #[inline]
    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..(self.start + self.length) as usize
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RawDoctype {
    pub(crate) name: Option<Span>,
    pub(crate) public_id: Option<Span>,
    pub(crate) system_id: Option<Span>,
    pub(crate) force_quirks: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Store {
    pub(crate) strings: Strings,
    pub(crate) names: Names,
    pub(crate) attributes: Vec<RawAttribute>,
    /// The latest doctype token.
    pub(crate) doctype: RawDoctype,
}

impl Store {
    pub(crate) fn clear(&mut self) {
        self.strings.source.clear();
        self.strings.rewritten.clear();
        self.names.clear();
        self.attributes.clear();
    }

    #[inline]
    pub(crate) fn attributes(&self, list: AttributeList) -> Attributes<'_> {
        Attributes { strings: &self.strings, raw: self.attributes[list.range()].iter() }
    }
}

/// An attribute of a tag or an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attribute<'a> {
    /// The qualified name, such as `href` or `xlink:href`.
    pub name: &'a str,
    /// The value, with its character references decoded.
    pub value: &'a str,
    /// The namespace, which only a few attributes of foreign elements have.
    pub namespace: Option<AttributeNamespace>,
}

impl<'a> Attribute<'a> {
    /// The name without its namespace prefix.
    #[inline]
    pub fn local_name(&self) -> &'a str {
        match self.namespace.and_then(|_| self.name.split_once(':')) {
            Some((_, local_name)) => local_name,
            None => self.name,
        }
    }
}

/// The attributes of a tag or an element, in source order.
#[derive(Clone)]
pub struct Attributes<'a> {
    strings: &'a Strings,
    raw: std::slice::Iter<'a, RawAttribute>,
}

impl<'a> Attributes<'a> {
    /// The value of the attribute with this qualified name.
    pub fn get(&self, name: &str) -> Option<&'a str> {
        let mut raw = self.raw.clone();
        let found = raw.find(|attribute| self.strings.bytes(attribute.name) == name.as_bytes())?;
        Some(self.strings.get(found.value))
    }

    /// Whether there is an attribute with this qualified name.
    pub fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    /// Whether the attribute `name` has this value, ASCII case ignored.
    pub(crate) fn is(&self, name: &str, value: &str) -> bool {
        self.get(name).is_some_and(|found| found.eq_ignore_ascii_case(value))
    }
}

impl<'a> Iterator for Attributes<'a> {
    type Item = Attribute<'a>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.raw.next().map(|raw| Attribute {
            name: self.strings.get(raw.name),
            value: self.strings.get(raw.value),
            namespace: raw.namespace,
        })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.raw.size_hint()
    }
}

impl ExactSizeIterator for Attributes<'_> {}

impl std::fmt::Debug for Attributes<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
