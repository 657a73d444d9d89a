//! Streams the records of a WARC file (ISO 28500).

mod head;
mod members;
mod page;
mod replay;

use std::io::{self, BufRead, ErrorKind, Read};

use head::Head;
use members::Members;
pub(crate) use page::Page;
use replay::Replay;

use crate::compression::Compression;
use crate::error::{Cause, Error};
use crate::item::{Item, Skip};
use crate::size::read_limited;

const VERSION: &[u8] = b"WARC/";
const TRAILER: &[u8] = b"\r\n\r\n";

/// Yields each record as a page to decode, or as the item that says why it is none.
pub(crate) struct Records {
    input: Replay<Box<dyn Read + Send>>,
    file: String,
    size_limit: u64,
    number: u64,
    /// The URL of the record being read, once it is known.
    url: Option<String>,
    ended: bool,
}

/// What the block of a record holds.
enum Content {
    /// A body, with its HTTP header unless it is a resource.
    Html(Option<Head>, Vec<u8>),
    Other(Skip),
}

impl Iterator for Records {
    type Item = Result<Page, Box<Item>>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ended {
            return None;
        }
        self.number += 1;
        self.url = None;
        let record = self.read_record().transpose()?.unwrap_or_else(|cause| {
            self.ended = !is_damage(&cause) || self.find_next_record().is_err();
            Err(Item::Error(Error::at(self.place(), cause)))
        });
        Some(record.map_err(Box::new))
    }
}

/// Whether the fault lies in the data, so that what follows may be sound.
fn is_damage(cause: &Cause) -> bool {
    !matches!(cause, Cause::Io(error) if error.kind() != ErrorKind::InvalidData)
}

impl Records {
    pub(crate) fn new(
        reader: impl Read + Send + 'static,
        compression: Option<Compression>,
        file: String,
        size_limit: u64,
    ) -> Self {
        let reader: Box<dyn Read + Send> = match compression {
            Some(compression) => Box::new(Members::new(compression, reader)),
            None => Box::new(reader),
        };
        Self { input: Replay::new(reader), file, size_limit, number: 0, url: None, ended: false }
    }

    fn place(&self) -> String {
        let url = self.url.as_ref().map(|url| format!(" ({url})"));
        format!("{}, record {}{}", self.file, self.number, url.unwrap_or_default())
    }

    /// Fails if the record's bounds are in doubt. Other faults are items.
    fn read_record(&mut self) -> Result<Option<Result<Page, Item>>, Cause> {
        let Some((head, length)) = self.read_head()? else {
            return Ok(None);
        };
        let mut block = self.input.by_ref().take(length);
        let content = match read_block(&head, &mut block, self.size_limit) {
            Err(Cause::Io(error)) => return Err(error.into()),
            content => content,
        };
        io::copy(&mut block, &mut io::sink())?;
        if block.limit() > 0 || !self.is_at_end_of_record() {
            let message = format!(
                "the record is cut off or damaged: it does not end after the {length} bytes that it declares"
            );
            return Err(Cause::Malformed(message));
        }
        Ok(Some(match content {
            Ok(Content::Html(http, body)) => Ok(Page {
                url: self.url.clone().unwrap_or_else(|| self.place()),
                place: self.place(),
                truncated: head.get("WARC-Truncated").or(head.get("WARC-Segment-Number")).is_some(),
                head: http.unwrap_or(head),
                body,
            }),
            Ok(Content::Other(skip)) => Err(Item::Skipped(skip)),
            Err(cause) => Err(Item::Error(Error::at(self.place(), cause))),
        }))
    }

    /// The head of the next record and the length of its block.
    fn read_head(&mut self) -> Result<Option<(Head, u64)>, Cause> {
        let malformed = |message: &str| Err(Cause::Malformed(message.into()));
        loop {
            self.input.mark();
            match self.input.fill_buf()?.first() {
                Some(b'\r' | b'\n') => self.input.consume(1),
                Some(_) => break,
                None => return Ok(None),
            }
        }
        if !self.is_at_record() {
            return malformed("expected the line WARC/1.0 or WARC/1.1");
        }
        let head = Head::read(&mut self.input, "WARC")?;
        let url = head.all("WARC-Target-URI").next();
        self.url = url.map(|url| url.trim_matches(['<', '>']).to_owned());
        // A URL may end as the first line of a record does.
        let read = self.input.replayable();
        let is_in_url =
            |at: usize| read[..at].ends_with(b"/") && head.all("WARC-Type").count() == 1;
        if !record_starts(read).all(is_in_url) {
            return malformed("the WARC header is cut off");
        }
        match head.get("Content-Length").map(str::parse) {
            Some(Ok(length)) => Ok(Some((head, length))),
            _ => malformed("the WARC header has no valid Content-Length"),
        }
    }

    fn is_at_record(&mut self) -> bool {
        starts_record(self.input.peek(16))
    }

    /// A block that was cut short runs on into later records, and may by chance stop at a blank line.
    fn is_at_end_of_record(&mut self) -> bool {
        let ahead = self.input.peek(32);
        let rest = ahead.trim_ascii_start();
        let has_trailer = ahead.starts_with(TRAILER);
        let is_spaced = rest.len() < ahead.len();
        if is_spaced && starts_record(rest) {
            return true;
        }
        let is_last = rest.is_empty();
        let read = self.input.replayable();
        let mut inner = record_starts(read);
        match (has_trailer, is_last) {
            // A page may show records. Only one that ends just here can have been swallowed.
            (true, true) => !inner.any(|at| is_whole_record(&read[at..])),
            (false, false) => false,
            _ => inner.next().is_none(),
        }
    }

    /// Further damage before the next record belongs to the error that was just reported.
    fn find_next_record(&mut self) -> io::Result<()> {
        self.input.rewind();
        loop {
            match self.input.skip_to(VERSION) {
                Err(error) if error.kind() == ErrorKind::InvalidData => {}
                Err(error) => return Err(error),
                Ok(()) if self.is_at_record() || self.input.peek(1).is_empty() => return Ok(()),
                Ok(()) => self.input.consume(1),
            }
        }
    }
}

/// Whether `bytes` start with a line such as `WARC/1.1`.
fn starts_record(bytes: &[u8]) -> bool {
    match bytes.strip_prefix(VERSION) {
        Some([b'0' | b'1', b'.', rest @ ..]) => {
            let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
            digits > 0 && matches!(rest.get(digits), Some(b'\r' | b'\n'))
        }
        _ => false,
    }
}

fn record_starts(bytes: &[u8]) -> impl Iterator<Item = usize> {
    memchr::memmem::find_iter(bytes, VERSION).filter(|&at| starts_record(&bytes[at..]))
}

/// Whether `bytes` are a header and a block of the length that it declares.
fn is_whole_record(bytes: &[u8]) -> bool {
    // Stopping at the next record keeps a page of many first lines linear.
    let mut header = &bytes[..record_starts(bytes).nth(1).unwrap_or(bytes.len())];
    let before = header.len();
    let head = Head::read(&mut header, "WARC").ok();
    let declared = head.and_then(|head| head.get("Content-Length")?.parse().ok());
    declared == Some(bytes.len() - (before - header.len()))
}

/// Reads as much of a block as it takes to have the page, or to know that there is none.
fn read_block(record: &Head, mut block: impl BufRead, limit: u64) -> Result<Content, Cause> {
    let kind = record.get("WARC-Type").unwrap_or("").to_ascii_lowercase();
    let is_http = record.media_type().is_none_or(|media| media == "application/http");
    let http = match kind.as_str() {
        "response" if is_http && !block.fill_buf()?.is_empty() => Some(read_http(&mut block)?),
        "response" | "resource" | "conversion" => None,
        _ => return Ok(Content::Other(Skip::OtherRecord)),
    };
    let media_type = http.as_ref().unwrap_or(record).media_type();
    if !matches!(media_type.as_deref(), None | Some("text/html" | "application/xhtml+xml")) {
        return Ok(Content::Other(Skip::NotHtml));
    }
    let mut body = Vec::new();
    read_limited(block, limit, &mut body)?;
    Ok(Content::Html(http, body))
}

/// The head of the final response, after any such as `100 Continue`.
fn read_http(mut block: impl BufRead) -> Result<Head, Cause> {
    loop {
        let head = Head::read(&mut block, "HTTP")?;
        let status = head.first_line.strip_prefix("HTTP/").and_then(|line| line.split(' ').nth(1));
        match status {
            Some(status) if status.starts_with('1') && status != "101" => {}
            Some(_) => return Ok(head),
            None => {
                return Err(Cause::Malformed("the response has no HTTP status line".into()));
            }
        }
    }
}
