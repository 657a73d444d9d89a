//! A crawled page: its body as it was sent, and how to get text from that.

use std::io::Read;

use flate2::bufread::{DeflateDecoder, GzDecoder, ZlibDecoder};
use ladle_parser::encoding::{Encoding, decode};
use ladle_records::Case;

use super::head::Head;
use crate::inputs::looks_like_markup;
use crate::size::read_limited;
use crate::{Cause, Error, Item, Options, Skip};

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
            match undo(coding, &self.body, limit, &mut decoded) {
                Err(Cause::Io(_) | Cause::Malformed(_))
                    if self.truncated && !decoded.is_empty() => {}
                // Some crawlers store the decoded body under the header that was sent.
                Err(Cause::Io(_) | Cause::Malformed(_)) if self.is_plain() => continue,
                result => result.map_err(|cause| cause.in_coding(coding))?,
            }
            self.body = decoded;
        }
        Ok(())
    }

    fn is_plain(&self) -> bool {
        self.body.is_empty() || looks_like_markup(&self.body)
    }
}

/// Undoes one coding. What came before a failure stays in `decoded`.
fn undo(coding: &str, body: &[u8], limit: u64, decoded: &mut Vec<u8>) -> Result<(), Cause> {
    let reader: Box<dyn Read> = match coding {
        "chunked" if chunk_size(body).is_some() => return dechunk(body, decoded),
        "gzip" | "x-gzip" => Box::new(GzDecoder::new(body)),
        "deflate" if has_zlib_header(body) => Box::new(ZlibDecoder::new(body)),
        "deflate" => Box::new(DeflateDecoder::new(body)),
        "br" => Box::new(brotli_decompressor::Decompressor::new(body, 4096)),
        "zstd" | "compress" | "dcb" | "dcz" => {
            let message = format!("the body is in the coding {coding}, which is not supported");
            return Err(Cause::Malformed(message));
        }
        // Servers send all sorts here, such as `none` or `utf-8`, and browsers ignore it.
        _ => Box::new(body),
    };
    read_limited(reader, limit, decoded)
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
