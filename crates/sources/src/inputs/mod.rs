//! The inputs under a list of paths, as a stream for parallel workers.

mod file;

use std::iter::Peekable;
use std::path::Path;

use self::file::Work;
use crate::error::Error;
use crate::format;
use crate::item::Item;
use crate::options::Options;
use crate::walk::{self, Entry, State};

/// The inputs in some files and folders, in order.
///
/// Taking the next one is cheap, and [`Pending::read`] does the work. So workers can share this
/// iterator behind a mutex, or through rayon's `par_bridge`.
///
/// ```no_run
/// use ladle_sources::{Inputs, Item, Options};
///
/// for pending in Inputs::find(&["pages", "crawl.warc.gz"], Options::default())? {
///     if let Item::Case(case, origin) = pending.read() {
///         println!("{}: {} bytes", origin.source, case.data.len());
///     }
/// }
/// # Ok::<(), ladle_sources::Error>(())
/// ```
pub struct Inputs {
    entries: std::vec::IntoIter<Entry>,
    current: Option<Current>,
    options: Options,
    total_bytes: u64,
}

/// The file whose pieces are being handed out.
struct Current {
    pieces: Peekable<file::Pieces>,
    size: u64,
    done: u64,
}

impl Inputs {
    /// Lists the files under `paths`, of which `-` is standard input.
    ///
    /// Fails if a path does not exist, or is a folder with nothing to read.
    pub fn find(paths: &[impl AsRef<Path>], options: Options) -> Result<Self, Error> {
        let entries = walk::select(walk::walk(paths, &format::READABLE)?, options.shard);
        Ok(Self {
            total_bytes: entries.iter().map(size_of_file).sum(),
            entries: entries.into_iter(),
            current: None,
            options,
        })
    }

    /// The size of all files to read, which the [`Pending::bytes`] of all inputs add up to.
    ///
    /// A stream, such as standard input, counts as empty.
    pub fn total_bytes(&self) -> u64 {
        self.total_bytes
    }
}

fn size_of_file(entry: &Entry) -> u64 {
    match entry.state {
        State::File(size) => size,
        _ => 0,
    }
}

impl Iterator for Inputs {
    type Item = Pending;

    fn next(&mut self) -> Option<Pending> {
        loop {
            if let Some((work, bytes)) = self.current.as_mut().and_then(Current::next) {
                let options = self.options;
                return Some(Pending { work, bytes, options });
            }
            let entry = self.entries.next()?;
            self.current = Some(Current {
                size: size_of_file(&entry),
                pieces: file::split(entry, self.options).peekable(),
                done: 0,
            });
        }
    }
}

impl Current {
    fn next(&mut self) -> Option<(Work, u64)> {
        let (work, reached) = self.pieces.next()?;
        let reached = match self.pieces.peek() {
            Some(_) => reached.min(self.size),
            None => self.size,
        };
        Some((work, reached - std::mem::replace(&mut self.done, reached)))
    }
}

/// An input that has yet to be read, decompressed and decoded.
pub struct Pending {
    work: Work,
    bytes: u64,
    options: Options,
}

impl Pending {
    /// Its share of [`Inputs::total_bytes`], for a progress bar.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// About the memory that it holds, or will take when it is read.
    pub fn weight(&self) -> u64 {
        let held = match &self.work {
            Work::Done(Item::Case(case, _)) => case.data.len(),
            Work::Record(page) => page.body.len(),
            _ => 0,
        };
        self.bytes.max(held as u64)
    }

    /// Reads it.
    pub fn read(self) -> Item {
        self.read_with_bytes().0
    }

    /// Reads it, and keeps the bytes of a file that is a page.
    pub fn read_with_bytes(self) -> (Item, Option<Vec<u8>>) {
        match self.work {
            Work::Done(item) => (item, None),
            Work::Page(path, opened) => file::read_page(&path, opened, self.options),
            Work::Record(page) => (page.decode(self.options), None),
        }
    }
}
