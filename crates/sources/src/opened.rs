//! A file or standard input, compressed or not.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;

use crate::compression::{Compression, Decompressor, has_warc_dictionary};
use crate::error::Cause;
use crate::format::Format;
use crate::size::read_limited;

/// Enough to hold a gzip header with a file name, and the first line after it.
const HEAD_LENGTH: usize = 4096;
/// Zstandard gives nothing before the end of a block, which has up to 128 KiB.
const ZSTD_HEAD_LENGTH: usize = 132 << 10;

/// A file or stream of which only the start has been read.
pub(crate) struct Opened {
    head: Vec<u8>,
    rest: Box<dyn Read + Send>,
}

impl Opened {
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        let rest: Box<dyn Read + Send> = match path.as_os_str() == "-" {
            true => Box::new(io::stdin()),
            false => Box::new(File::open(path)?),
        };
        let mut opened = Self { head: Vec::new(), rest };
        opened.extend_head(HEAD_LENGTH)?;
        if opened.compression() == Some(Compression::Zstd) {
            opened.extend_head(ZSTD_HEAD_LENGTH)?;
        }
        Ok(opened)
    }

    fn extend_head(&mut self, length: usize) -> io::Result<()> {
        let missing = (length - self.head.len()) as u64;
        self.rest.by_ref().take(missing).read_to_end(&mut self.head)?;
        // A terminal reports the end of its input only once.
        if self.head.len() < length {
            self.rest = Box::new(io::empty());
        }
        Ok(())
    }

    pub(crate) fn compression(&self) -> Option<Compression> {
        Compression::of(&self.head)
    }

    /// The bytes as they are stored.
    pub(crate) fn into_reader(self) -> impl Read + Send {
        Cursor::new(self.head).chain(self.rest)
    }

    /// All of it, decompressed.
    pub(crate) fn read_all(self, limit: u64) -> Result<Vec<u8>, Cause> {
        let Some(compression) = self.compression() else {
            return self.read_stored(limit);
        };
        let mut bytes = Vec::new();
        let reader = Decompressor::new(compression, BufReader::new(self.into_reader()));
        read_limited(reader, limit, &mut bytes)
            .map_err(|cause| cause.in_coding(compression.name()))?;
        Ok(bytes)
    }

    /// All of it, as it is stored.
    pub(crate) fn read_stored(self, limit: u64) -> Result<Vec<u8>, Cause> {
        let mut bytes = Vec::new();
        read_limited(self.into_reader(), limit, &mut bytes)?;
        Ok(bytes)
    }

    pub(crate) fn sniff(&self) -> Format {
        let Some(compression) = self.compression() else {
            return Format::by_content(&self.head);
        };
        if has_warc_dictionary(&self.head) {
            return Format::Warc;
        }
        let mut start = Vec::new();
        // Damage is reported when the file is read in earnest.
        let _ = Decompressor::new(compression, &*self.head).take(32).read_to_end(&mut start);
        Format::by_content(&start)
    }
}

/// All bytes of a file or of standard input, decompressed.
pub(crate) fn read_whole(path: &Path, limit: u64) -> Result<Vec<u8>, Cause> {
    Opened::open(path)?.read_all(limit)
}
