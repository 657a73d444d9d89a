//! Opens one file and turns it into work.

use std::io::{self, Read};
use std::iter::once;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use ladle_parser::encoding::decode;
use ladle_records::{Case, Record};

use crate::artifact;
use crate::error::{Cause, Error, name_of};
use crate::format::Format;
use crate::item::{Item, Skip};
use crate::opened::Opened;
use crate::options::Options;
use crate::suite::Suite;
use crate::walk::{Entry, State};
use crate::warc::{Page, Records};

pub(super) enum Work {
    Done(Item),
    Page(PathBuf, Option<Opened>),
    Record(Page),
}

/// The work in one file, each piece with the number of the file's bytes that are done after it.
pub(super) type Pieces = Box<dyn Iterator<Item = (Work, u64)> + Send>;

/// A page is left for a worker to read. A file of many cases is opened here, to share them out.
pub(super) fn split(entry: Entry, options: Options) -> Pieces {
    let Entry { path, state, .. } = entry;
    let failure = |path: &Path, cause: Cause| Work::Done(Item::Error(Error::new(path, cause)));
    let work = match (state, Format::by_name(&path)) {
        (State::Other, _) => Work::Done(Item::Skipped(Skip::OtherFile)),
        (State::Unreadable(error), _) => failure(&path, error.into()),
        (_, Some(Format::Page | Format::Artifact | Format::CorpusEntry)) => Work::Page(path, None),
        (_, format) => match Opened::open(&path) {
            Ok(file) => return split_opened(file, path, format, options),
            Err(error) => failure(&path, error.into()),
        },
    };
    single(work)
}

fn single(work: Work) -> Pieces {
    Box::new(once((work, 0)))
}

/// Reads a file that holds one case. Of a page, it gives the bytes too.
pub(super) fn read_page(
    path: &Path,
    file: Option<Opened>,
    options: Options,
) -> (Item, Option<Vec<u8>>) {
    let format = Format::by_name(path);
    let is_artifact = format == Some(Format::Artifact);
    let file = file.map_or_else(|| Opened::open(path), Ok);
    // A fuzzer can write the magic number of gzip, and means no compression by it.
    let read = if is_artifact { Opened::read_stored } else { Opened::read_all };
    let bytes = match file.map_err(Cause::from).and_then(|file| read(file, options.size_limit)) {
        Ok(bytes) => bytes,
        Err(cause) => return (Item::Error(Error::new(path, cause)), None),
    };
    if format == Some(Format::CorpusEntry) {
        return (read_corpus_entry(path, &bytes), None);
    }
    let has_header = bytes.starts_with(artifact::MAGIC.as_bytes());
    let case = match is_artifact || has_header {
        true => artifact::decode(&bytes),
        false => Case::new(decode(&bytes, options.encoding).text),
    };
    let item = Item::case(case, name_of(path), 1 + usize::from(has_header));
    (item, (!is_artifact && !has_header).then_some(bytes))
}

fn read_corpus_entry(path: &Path, bytes: &[u8]) -> Item {
    match Case::decode(path, bytes) {
        Ok(case) => Item::case(case, name_of(path), 1),
        Err(error) => {
            let message = error.to_string();
            let cause = message.strip_prefix(&format!("{}: ", path.display())).unwrap_or(&message);
            Item::Error(Error::new(path, Cause::Malformed(cause.into())))
        }
    }
}

fn split_opened(file: Opened, path: PathBuf, format: Option<Format>, options: Options) -> Pieces {
    match format.unwrap_or_else(|| file.sniff()) {
        Format::Page | Format::Artifact | Format::CorpusEntry => {
            single(Work::Page(path, Some(file)))
        }
        Format::Warc => split_warc(file, &path, options),
        Format::Dat => match read_dat(file, &path, options) {
            Ok(items) => Box::new(items.into_iter().map(|item| (Work::Done(item), 0))),
            Err(error) => single(Work::Done(Item::Error(error))),
        },
    }
}

fn split_warc(file: Opened, path: &Path, options: Options) -> Pieces {
    let compression = file.compression();
    let count = Arc::new(AtomicU64::new(0));
    let reader = Counted(file.into_reader(), Arc::clone(&count));
    let records = Records::new(reader, compression, name_of(path), options.size_limit);
    Box::new(records.map(move |record| {
        let work = record.map_or_else(|item| Work::Done(*item), Work::Record);
        (work, count.load(Ordering::Relaxed))
    }))
}

fn read_dat(file: Opened, path: &Path, options: Options) -> Result<Vec<Item>, Error> {
    let bytes = file.read_all(options.size_limit).map_err(|cause| Error::new(path, cause))?;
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

/// Counts the bytes that are read, for progress.
struct Counted<R>(R, Arc<AtomicU64>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.0.read(buffer)?;
        self.1.fetch_add(length as u64, Ordering::Relaxed);
        Ok(length)
    }
}
