//! A crawled page: its body as it was sent, and how to get text from that.

use std::io::Read;

use flate2::bufread::{DeflateDecoder, ZlibDecoder};
use ladle_parser::encoding::{Encoding, decode};
use ladle_records::Case;

use super::head::Head;
use crate::compression::{Compression, Decompressor};
use crate::error::{Cause, Error};
use crate::format::looks_like_markup;
use crate::item::{Item, Skip};
use crate::options::Options;
use crate::size::read_limited;

pub(crate) struct Page {
    pub(super) url: String,
    /// The file and the record, for errors.
    pub(super) place: String,
    /// The HTTP header, or for a resource the record's own.
    pub(super) head: Head,
    pub(crate) body: Vec<u8>,
    /// The crawler says that it stored only the start of the body.
    pub(super) truncated: bool,
}

impl Page {
    pub(crate) fn decode(mut self, options: Options) -> Item {
        if let Err(cause) = self.undo_codings(options.size_limit) {
            return Item::Error(Error::at(self.place, cause));
        }
        if self.head.media_type().is_none() && !looks_like_markup(&self.body) {
            return Item::Skipped(Skip::NotHtml);
        }
        let declared = || self.head.charset()?.parse::<Encoding>().ok();
        let text = decode(&self.body, options.encoding.or_else(declared)).text;
        Item::case(Case::new(text), self.url, 1)
    }

    fn undo_codings(&mut self, limit: u64) -> Result<(), Cause> {
        let fields = ["Content-Encoding", "Transfer-Encoding"].map(|name| self.head.all(name));
        let codings = fields.into_iter().flatten().flat_map(|list| list.split(','));
        let codings: Vec<String> = codings.map(|c| c.trim().to_ascii_lowercase()).collect();
        for coding in codings.iter().rev() {
            let mut decoded = Vec::new();
            // These two have no magic number, so they make a few bytes of nonsense out of text.
            let may_be_nonsense = matches!(coding.as_str(), "deflate" | "br")
                && !has_zlib_header(&self.body)
                && is_text(&self.body);
            match undo(coding, &self.body, limit, &mut decoded) {
                Err(Cause::Io(_) | Cause::Malformed(_))
                    if self.truncated && !decoded.is_empty() && !may_be_nonsense => {}
                // Some crawlers store the decoded body under the header that was sent.
                Err(Cause::Io(_) | Cause::Malformed(_)) if self.is_plain() => continue,
                result => result.map_err(|cause| cause.in_coding(coding))?,
            }
            self.body = decoded;
        }
        Ok(())
    }

    fn is_plain(&self) -> bool {
        self.body.is_empty() || (looks_like_markup(&self.body) && is_text(&self.body))
    }
}

/// A tenth of compressed bytes are controls that text has no use for. NUL is left to UTF-16.
fn is_text(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(1024)];
    let is_binary = |byte: &&u8| matches!(byte, 1..=8 | 0x0B | 0x0E..=0x1A | 0x1C..=0x1F);
    sample.iter().filter(is_binary).count() * 50 <= sample.len()
}

/// Undoes one coding. What came before a failure stays in `decoded`.
fn undo(coding: &str, body: &[u8], limit: u64, decoded: &mut Vec<u8>) -> Result<(), Cause> {
    let reader: Box<dyn Read> = match coding {
        "chunked" if chunk_size(body).is_some() => return dechunk(body, decoded),
        "gzip" | "x-gzip" => Box::new(Decompressor::for_body(Compression::Gzip, body)),
        "zstd" => Box::new(Decompressor::for_body(Compression::Zstd, body)),
        "deflate" if has_zlib_header(body) => Box::new(ZlibDecoder::new(body)),
        "deflate" => return inflate_raw(body, limit, decoded),
        "br" => return undo_brotli(body, limit, decoded),
        "compress" | "dcb" | "dcz" => {
            let message = format!("the body is in the coding {coding}, which is not supported");
            return Err(Cause::Malformed(message));
        }
        // Servers send all sorts here, such as `none` or `utf-8`, and browsers ignore it.
        _ => Box::new(body),
    };
    read_limited(reader, limit, decoded)
}

/// Text can happen to start with a complete stream, but hardly ends with it.
fn inflate_raw(body: &[u8], limit: u64, decoded: &mut Vec<u8>) -> Result<(), Cause> {
    let mut decoder = DeflateDecoder::new(body);
    read_limited(&mut decoder, limit, decoded)?;
    if is_text(body) && !decoder.into_inner().trim_ascii().is_empty() {
        return Err(is_not_in("deflate"));
    }
    Ok(())
}

/// This decoder reads ahead. But a stream that looks like text stores it, with a short header.
fn undo_brotli(body: &[u8], limit: u64, decoded: &mut Vec<u8>) -> Result<(), Cause> {
    read_limited(brotli_decompressor::Decompressor::new(body, 4096), limit, decoded)?;
    if is_text(body) && decoded.len() + 8 < body.len() / 2 {
        return Err(is_not_in("br"));
    }
    Ok(())
}

fn is_not_in(coding: &str) -> Cause {
    Cause::Malformed(format!("the body is text, and not in the coding {coding}"))
}

fn has_zlib_header(body: &[u8]) -> bool {
    let check = |&header: &[u8; 2]| header[0] & 0x0F == 8 && u16::from_be_bytes(header) % 31 == 0;
    body.first_chunk().is_some_and(check)
}

/// The size that the first line states, and what follows that line.
fn chunk_size(body: &[u8]) -> Option<(usize, &[u8])> {
    let end = memchr::memchr(b'\n', body)?;
    let digits = body[..end].split(|&byte| byte == b';').next()?.trim_ascii();
    let size = usize::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()?;
    Some((size, &body[end + 1..]))
}

fn dechunk(mut body: &[u8], decoded: &mut Vec<u8>) -> Result<(), Cause> {
    while let Some((size, rest)) = chunk_size(body) {
        if size == 0 {
            return Ok(());
        }
        let (chunk, rest) = rest.split_at(size.min(rest.len()));
        decoded.extend_from_slice(chunk);
        body = rest.trim_ascii_start();
    }
    let message = "the chunked body is damaged or cut off";
    Err(Cause::Malformed(message.into()))
}
