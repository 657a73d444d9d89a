//! gzip and Zstandard. Both are a series of members, which Zstandard calls frames.

mod zstd;

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compression {
    Gzip,
    Zstd,
}

impl Compression {
    /// The compression of data that starts with `head`.
    pub(crate) fn of(head: &[u8]) -> Option<Self> {
        if head.starts_with(Self::Gzip.magic()) {
            return Some(Self::Gzip);
        }
        (head.starts_with(zstd::MAGIC) || zstd::is_skippable(head)).then_some(Self::Zstd)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
        }
    }

    /// What a member that holds data starts with.
    pub(crate) fn magic(self) -> &'static [u8] {
        match self {
            Self::Gzip => b"\x1F\x8B\x08",
            Self::Zstd => zstd::MAGIC,
        }
    }
}

/// Whether `head` starts with the dictionary frame, which only a crawl has.
pub(crate) fn has_warc_dictionary(head: &[u8]) -> bool {
    head.starts_with(zstd::DICTIONARY_FRAME)
}

/// Decompresses one member, and reads no further.
pub(crate) enum Member<R> {
    Gzip(Box<GzDecoder<R>>),
    Zstd(R, Box<zstd::Frames>),
}

impl<R: BufRead> Member<R> {
    pub(crate) fn new(compression: Compression, input: R) -> Self {
        match compression {
            Compression::Gzip => Self::Gzip(Box::new(GzDecoder::new(input))),
            Compression::Zstd => Self::Zstd(input, Box::default()),
        }
    }

    pub(crate) fn input(&mut self) -> &mut R {
        match self {
            Self::Gzip(decoder) => decoder.get_mut(),
            Self::Zstd(input, _) => input,
        }
    }

    /// The member that starts where the input now stands.
    pub(crate) fn next(self) -> Self {
        match self {
            Self::Gzip(decoder) => Self::new(Compression::Gzip, decoder.into_inner()),
            Self::Zstd(input, mut frames) => {
                frames.expect_frame();
                Self::Zstd(input, frames)
            }
        }
    }
}

impl<R: BufRead> Read for Member<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Gzip(decoder) => decoder.read(buffer),
            Self::Zstd(input, frames) => frames.read(input, buffer),
        }
    }
}

/// Decompresses member after member, up to the first damage.
pub(crate) struct Decompressor<R> {
    /// None at the end.
    member: Option<Member<R>>,
    /// Whether another member follows, given the bytes after one.
    goes_on: fn(&[u8]) -> bool,
}

impl<R: BufRead> Decompressor<R> {
    /// For a file, all of which must be members.
    pub(crate) fn new(compression: Compression, input: R) -> Self {
        Self { member: Some(Member::new(compression, input)), goes_on: |rest| !rest.is_empty() }
    }
}

impl<'a> Decompressor<&'a [u8]> {
    /// For an HTTP body. Browsers ignore stray bytes after the last member.
    pub(crate) fn for_body(compression: Compression, body: &'a [u8]) -> Self {
        Self { goes_on: |rest| Compression::of(rest).is_some(), ..Self::new(compression, body) }
    }
}

impl<R: BufRead> Read for Decompressor<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let length = member.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            let goes_on = (self.goes_on)(member.input().fill_buf()?);
            self.member = self.member.take().filter(|_| goes_on).map(Member::next);
        }
        Ok(0)
    }
}
