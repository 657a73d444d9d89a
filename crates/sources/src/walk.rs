//! Finds the files under the paths that a user names.

use std::collections::HashSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use ladle_records::Shard;
use walkdir::{DirEntry, WalkDir};

use crate::error::{Cause, Error};

/// Which files of a folder to read.
pub(crate) struct Filter {
    pub(crate) accepts: fn(&Path) -> bool,
    /// Those files, in words.
    pub(crate) description: &'static str,
}

/// A file that was named or found.
#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) path: PathBuf,
    pub(crate) state: State,
    /// How many components of `path` lie below the folder that was named.
    depth: usize,
}

#[derive(Debug)]
pub(crate) enum State {
    /// A regular file of this many bytes.
    File(u64),
    /// Standard input, a pipe or a device, which can be read only once.
    Stream,
    /// The filter refused it.
    Other,
    Unreadable(io::Error),
}

/// The entries of each path in turn, with those of a folder sorted by name.
pub(crate) fn walk(paths: &[impl AsRef<Path>], filter: &Filter) -> Result<Vec<Entry>, Error> {
    let mut entries = Vec::new();
    for path in paths.iter().map(AsRef::as_ref) {
        let metadata = (path.as_os_str() != "-").then(|| fs::metadata(path));
        let state = match metadata.transpose().map_err(|e| Error::new(path, e))? {
            Some(metadata) if metadata.is_dir() => {
                entries.append(&mut walk_folder(path, filter)?);
                continue;
            }
            Some(metadata) if metadata.is_file() => State::File(metadata.len()),
            _ => State::Stream,
        };
        let path = path.to_owned();
        entries.push(Entry { path, state, depth: 1 });
    }
    Ok(entries)
}

fn walk_folder(root: &Path, filter: &Filter) -> Result<Vec<Entry>, Error> {
    let mut visited = HashSet::new();
    let enter = |found: &DirEntry| {
        let is_history = found.depth() > 0 && found.file_name() == ".git";
        let mut is_new = || fs::canonicalize(found.path()).map_or(true, |p| visited.insert(p));
        !found.file_type().is_dir() || (!is_history && is_new())
    };
    let walker = WalkDir::new(root).follow_links(true).sort_by_file_name();
    let results = walker.into_iter().filter_entry(enter);
    let entries: Vec<Entry> = results
        .filter_map(|result| match result {
            Ok(found) => file_entry(found, filter),
            Err(error) => failed_entry(error, filter),
        })
        .collect();
    if entries.iter().all(Entry::is_other) {
        return Err(Error::new(root, Cause::NothingToRead(filter.description)));
    }
    Ok(entries)
}

fn file_entry(found: DirEntry, filter: &Filter) -> Option<Entry> {
    let state = match found.file_type() {
        kind if kind.is_dir() => return None,
        kind if kind.is_file() && (filter.accepts)(found.path()) => {
            State::File(found.metadata().map_or(0, |metadata| metadata.len()))
        }
        _ => State::Other,
    };
    let (depth, path) = (found.depth(), found.into_path());
    Some(Entry { path, state, depth })
}

/// A link back to a folder above is no fault: that folder is being read.
fn failed_entry(error: walkdir::Error, filter: &Filter) -> Option<Entry> {
    let (depth, path) = (error.depth(), error.path()?.to_owned());
    let error = error.into_io_error()?;
    let state = match path.is_symlink() && !path.is_dir() && !(filter.accepts)(&path) {
        true => State::Other,
        false => State::Unreadable(error),
    };
    Some(Entry { path, state, depth })
}

impl Entry {
    pub(crate) fn is_other(&self) -> bool {
        matches!(self.state, State::Other)
    }

    /// The part of the path that is the same wherever the folder is mounted.
    fn relative_path(&self) -> PathBuf {
        let above = self.path.iter().count().saturating_sub(self.depth);
        self.path.iter().skip(above).collect()
    }
}

/// Deals the files out in turn, in an order that the order of arguments does not change.
///
/// Files that will be skipped come last, so they neither unbalance the shards nor move a file.
pub(crate) fn select(mut entries: Vec<Entry>, shard: Shard) -> Vec<Entry> {
    if shard.count() > 1 {
        entries.sort_by_cached_key(|e| (e.is_other(), e.relative_path(), e.path.clone()));
    }
    let own = entries.into_iter().skip(shard.index());
    own.step_by(shard.count()).collect()
}
