//! libFuzzer's corpus on disk. libFuzzer only adds to it, so the target seeds and prunes it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use ladle_records::Case;
use ladle_sources::artifact;

use crate::error::Error;

/// It is pruned again once it has grown by one part in this many.
const SLACK: usize = 20;

pub(crate) struct Corpus {
    folder: PathBuf,
    /// The entries that the last pruning left.
    kept: usize,
}

impl Corpus {
    /// A folder that is new or empty is hidden from Git.
    pub(crate) fn open(folder: &Path) -> Result<Self, Error> {
        fs::create_dir_all(folder).map_err(Error::file(folder))?;
        if fs::read_dir(folder).map_err(Error::file(folder))?.next().is_none() {
            fs::write(folder.join(".gitignore"), "*\n").map_err(Error::file(folder))?;
        }
        Ok(Self { folder: folder.into(), kept: 0 })
    }

    pub(crate) fn add(&self, cases: &[Case]) -> Result<(), Error> {
        let write = |case: &Case| fs::write(self.folder.join(case.id()), artifact::encode(case));
        cases.iter().try_for_each(write).map_err(Error::file(&self.folder))
    }

    /// Keeps a few entries that between them reach all that the others do, unless it has hardly
    /// grown. `reached` numbers the places in the code that an entry reaches.
    pub(crate) fn prune(
        &mut self,
        mut reached: impl FnMut(&[u8]) -> Result<Vec<u32>, Error>,
    ) -> Result<(), Error> {
        let entries = self.entries()?;
        // Two processes at once could each remove what the other counts on.
        let lock = File::open(&self.folder).map_err(Error::file(&self.folder))?;
        if entries.len() <= self.kept + self.kept / SLACK || lock.try_lock().is_err() {
            return Ok(());
        }
        let (mut paths, mut measured) = (Vec::new(), Vec::new());
        for path in entries {
            // libFuzzer removes an entry when it finds a shorter one.
            let Ok(bytes) = fs::read(&path) else { continue };
            measured.push((reached(&bytes)?, bytes.len()));
            paths.push(path);
        }
        let needed = needed(&measured);
        self.kept = needed.iter().filter(|&&is_needed| is_needed).count();
        // If nothing is reached, nothing is instrumented.
        for (path, _) in paths.iter().zip(needed).filter(|entry| self.kept > 0 && !entry.1) {
            let _ = fs::remove_file(path);
        }
        Ok(())
    }

    /// The files that libFuzzer or [`Self::add`] has named by a hash. Any other is the user's.
    fn entries(&self) -> Result<Vec<PathBuf>, Error> {
        let is_hash =
            |name: &[u8]| [16, 40].contains(&name.len()) && name.iter().all(u8::is_ascii_hexdigit);
        let all = fs::read_dir(&self.folder).map_err(Error::file(&self.folder))?.flatten();
        let hashed = all.filter(|entry| is_hash(entry.file_name().as_encoded_bytes()));
        Ok(hashed.map(|entry| entry.path()).collect())
    }
}

/// Which entries a greedy cover takes. Each has its places and its length.
fn needed(entries: &[(Vec<u32>, usize)]) -> Vec<bool> {
    let (mut covered, mut needed) =
        (foldhash::HashSet::<u32>::default(), vec![false; entries.len()]);
    let ranks = entries.iter().enumerate().map(|(index, it)| (it.0.len(), Reverse(it.1), index));
    let mut waiting: BinaryHeap<_> = ranks.collect();
    while let Some((gain, length, index)) = waiting.pop() {
        let places = &entries[index].0;
        match places.iter().filter(|place| !covered.contains(place)).count() {
            0 => {}
            now if now < gain => waiting.push((now, length, index)),
            _ => {
                covered.extend(places);
                needed[index] = true;
            }
        }
    }
    needed
}

#[cfg(test)]
mod tests {
    use super::*;

    fn contents(folder: &Path) -> Vec<String> {
        let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        let mut all = Vec::from_iter(files.map(|path| fs::read_to_string(path).unwrap()));
        all.sort();
        all
    }

    #[test]
    fn pruning_keeps_what_is_reached_and_the_users_own_files() {
        let folder = tempfile::tempdir().unwrap();
        let mut corpus = Corpus::open(folder.path()).unwrap();
        corpus.add(&["ab", "abab", "b", "bc", "dd", "d", "abc"].map(Case::new)).unwrap();
        fs::write(folder.path().join("mine.html"), "a").unwrap();

        corpus.prune(|_| Ok(Vec::new())).unwrap();
        assert_eq!(contents(folder.path()).len(), 9);

        let letters = |bytes: &[u8]| {
            let letters = std::collections::BTreeSet::from_iter(bytes.iter().map(|&it| it.into()));
            Ok(Vec::from_iter(letters))
        };
        corpus.prune(letters).unwrap();
        assert_eq!(contents(folder.path()), ["*\n", "a", "abc", "d"]);
        corpus.prune(|_| panic!("it has not grown")).unwrap();
    }
}
