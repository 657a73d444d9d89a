//! The head of a WARC record or an HTTP message, read as leniently as crawled servers need.

use std::io::{BufRead, Read};

use crate::error::Cause;

const MAX_LENGTH: u64 = 256 << 10;

/// A first line and named fields.
pub(super) struct Head {
    pub(super) first_line: String,
    fields: Vec<(String, String)>,
}

impl Head {
    /// Reads up to and including the blank line.
    pub(super) fn read(reader: impl BufRead, kind: &str) -> Result<Self, Cause> {
        let mut reader = Read::take(reader, MAX_LENGTH);
        let mut next_line = || {
            let mut line = Vec::new();
            reader.read_until(b'\n', &mut line)?;
            if !line.ends_with(b"\n") {
                return Err(Cause::Malformed(format!("the {kind} header does not end")));
            }
            Ok(String::from_utf8_lossy(line.trim_ascii_end()).into_owned())
        };
        let first_line = next_line()?;
        let mut fields: Vec<(String, String)> = Vec::new();
        loop {
            let line = next_line()?;
            match (fields.last_mut(), line.split_once(':')) {
                _ if line.is_empty() => return Ok(Self { first_line, fields }),
                (Some((_, value)), _) if line.starts_with([' ', '\t']) => *value += &line,
                (_, Some((name, value))) => fields.push((name.trim().into(), value.into())),
                (_, None) => {}
            }
        }
    }

    /// The values of every field called `name`.
    pub(super) fn all(&self, name: &str) -> impl Iterator<Item = &str> {
        let named = self.fields.iter().filter(|f| f.0.eq_ignore_ascii_case(name));
        named.map(|(_, value)| value.trim())
    }

    pub(super) fn get(&self, name: &str) -> Option<&str> {
        self.all(name).last()
    }

    /// The `Content-Type` without its parameters, in lower case.
    pub(super) fn media_type(&self) -> Option<String> {
        self.content_type().0.map(str::to_ascii_lowercase)
    }

    /// The `charset` parameter of the `Content-Type`.
    pub(super) fn charset(&self) -> Option<&str> {
        self.content_type().1
    }

    /// The last type counts, and keeps the charset of the same type before it, as in
    /// [Fetch](https://fetch.spec.whatwg.org/#concept-header-extract-mime-type).
    fn content_type(&self) -> (Option<&str>, Option<&str>) {
        let (mut media_type, mut charset) = (None::<&str>, None);
        for value in self.all("Content-Type").flat_map(|list| list.split(',')).map(str::trim) {
            let essence = value.split([';', ' ']).next().unwrap_or(value);
            if essence == "*/*" {
                continue;
            }
            // Servers also write `text/html, charset=utf-8`.
            if essence.contains('/') {
                charset =
                    charset.filter(|_| media_type.is_none_or(|t| t.eq_ignore_ascii_case(essence)));
                media_type = Some(essence);
            }
            charset = charset_in(value).or(charset);
        }
        (media_type, charset)
    }
}

fn charset_in(value: &str) -> Option<&str> {
    let mut pairs = value.split(';').filter_map(|parameter| parameter.split_once('='));
    let (_, label) = pairs.find(|(name, _)| name.trim().eq_ignore_ascii_case("charset"))?;
    Some(label.trim().trim_matches('"'))
}
