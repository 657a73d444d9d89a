//! Opens one file and turns it into work.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::iter::once;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use flate2::read::MultiGzDecoder;
use ladle_parser::encoding::decode;
use ladle_records::Case;

use super::format::{Format, GZIP_MAGIC};
use super::{Item, Options, Skip, Work};
use crate::error::name_of;
use crate::size::read_limited;
use crate::suite::Suite;
use crate::walk::{Entry, State};
use crate::warc::Records;
use crate::{Cause, Error, artifact};

/// The work in one file, each piece with the number of the file's bytes that are done after it.
pub(super) type Pieces = Box<dyn Iterator<Item = (Work, u64)> + Send>;

/// A page is left for a worker to read. A file of many cases is opened here, to share them out.
pub(super) fn split(entry: Entry, options: Options) -> Pieces {
    let Entry { path, state, .. } = entry;
    let failure = |path: &Path, cause: Cause| Work::Done(Item::Error(Error::new(path, cause)));
    let work = match (state, Format::by_name(&path)) {
        (State::Other, _) => Work::Done(Item::Skipped(Skip::OtherFile)),
        (State::Unreadable(error), _) => failure(&path, error.into()),
        (_, Some(Format::Page | Format::Artifact)) => Work::Page(path, None),
        (_, format) => match Opened::open(&path) {
            Ok(file) => return file.split(path, format, options),
            Err(error) => failure(&path, error.into()),
        },
    };
    single(work)
}

fn single(work: Work) -> Pieces {
    Box::new(once((work, 0)))
}

/// All bytes of a file or of standard input, under the default size limit.
pub(crate) fn read_whole(path: &Path) -> Result<Vec<u8>, Cause> {
    Opened::open(path)?.read_all(Options::default().size_limit, true)
}

/// Reads a file that holds one case.
pub(super) fn read_page(path: &Path, file: Option<Opened>, options: Options) -> Item {
    let is_artifact = Format::by_name(path) == Some(Format::Artifact);
    let file = file.map_or_else(|| Opened::open(path), Ok);
    // A fuzzer can write the magic number of gzip, and means no compression by it.
    let read = |file: Opened| file.read_all(options.size_limit, !is_artifact);
    let bytes = match file.map_err(Cause::from).and_then(read) {
        Ok(bytes) => bytes,
        Err(cause) => return Item::Error(Error::new(path, cause)),
    };
    let has_header = bytes.starts_with(artifact::MAGIC.as_bytes());
    let case = match is_artifact || has_header {
        true => artifact::decode(&bytes),
        false => Case::new(decode(&bytes, options.encoding).text),
    };
    Item::case(case, name_of(path), 1 + usize::from(has_header))
}

/// A file or stream of which only the start has been read.
pub(super) struct Opened {
    head: Vec<u8>,
    rest: Box<dyn Read + Send>,
}

impl Opened {
    /// Enough to hold a gzip header with a file name, and the first line after it.
    const HEAD_LENGTH: u64 = 4096;

    fn open(path: &Path) -> io::Result<Self> {
        let mut rest: Box<dyn Read + Send> = match path.as_os_str() == "-" {
            true => Box::new(io::stdin()),
            false => Box::new(File::open(path)?),
        };
        let mut head = Vec::new();
        // A terminal reports the end of its input only once.
        if rest.by_ref().take(Self::HEAD_LENGTH).read_to_end(&mut head)?
            < Self::HEAD_LENGTH as usize
        {
            rest = Box::new(io::empty());
        }
        Ok(Self { head, rest })
    }

    fn is_gzip(&self) -> bool {
        self.head.starts_with(GZIP_MAGIC)
    }

    fn into_reader(self) -> impl Read + Send {
        Cursor::new(self.head).chain(self.rest)
    }

    fn read_all(self, limit: u64, may_be_gzip: bool) -> Result<Vec<u8>, Cause> {
        let mut bytes = Vec::new();
        if may_be_gzip && self.is_gzip() {
            let decoder = MultiGzDecoder::new(self.into_reader());
            read_limited(decoder, limit, &mut bytes).map_err(|cause| cause.in_coding("gzip"))?;
        } else {
            read_limited(self.into_reader(), limit, &mut bytes)?;
        }
        Ok(bytes)
    }

    fn sniff(&self) -> Format {
        if !self.is_gzip() {
            return Format::by_content(&self.head);
        }
        let mut start = Vec::new();
        // Damage is reported when the file is read in earnest.
        let _ = MultiGzDecoder::new(&*self.head).take(32).read_to_end(&mut start);
        Format::by_content(&start)
    }

    fn split(self, path: PathBuf, format: Option<Format>, options: Options) -> Pieces {
        match format.unwrap_or_else(|| self.sniff()) {
            Format::Page | Format::Artifact => single(Work::Page(path, Some(self))),
            Format::Warc => self.split_warc(&path, options),
            Format::Dat => match self.read_dat(&path, options) {
                Ok(items) => Box::new(items.into_iter().map(|item| (Work::Done(item), 0))),
                Err(error) => single(Work::Done(Item::Error(error))),
            },
        }
    }

    fn split_warc(self, path: &Path, options: Options) -> Pieces {
        let is_gzip = self.is_gzip();
        let count = Arc::new(AtomicU64::new(0));
        let reader = Counted(self.into_reader(), Arc::clone(&count));
        let records = Records::new(reader, is_gzip, name_of(path), options.size_limit);
        Box::new(records.map(move |record| {
            let work = record.map_or_else(|item| Work::Done(*item), Work::Record);
            (work, count.load(Ordering::Relaxed))
        }))
    }

    fn read_dat(self, path: &Path, options: Options) -> Result<Vec<Item>, Error> {
        let bytes = self.read_all(options.size_limit, true);
        let bytes = bytes.map_err(|cause| Error::new(path, cause))?;
        let item = |case, heading: usize| Item::case(case, name_of(path), heading + 1);
        Ok(match Suite::parse(path, &bytes)? {
            Suite::Tree(tests) => tests.iter().map(|t| item(t.case(), t.line)).collect(),
            Suite::Encoding(tests) => {
                let case = |data| Case::new(decode(data, options.encoding).text);
                tests.iter().map(|t| item(case(&t.data), t.line)).collect()
            }
            Suite::Tokenizer(_) => {
                let message = "expected #data: this is JSON, not a .dat test suite";
                return Err(Error::new(path, Cause::Malformed(message.into())));
            }
        })
    }
}

/// Counts the bytes that are read, for progress.
struct Counted<R>(R, Arc<AtomicU64>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.0.read(buffer)?;
        self.1.fetch_add(length as u64, Ordering::Relaxed);
        Ok(length)
    }
}
