//! Waiting for a project's files to change.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, SystemTime};

use walkdir::WalkDir;

/// Polling sees changes on network drives and in containers too.
const POLL: Duration = Duration::from_millis(250);
/// The folders that tools write to, and that hold nothing that is run.
const IGNORED: [&str; 5] = [".git", "__pycache__", "incremental", ".fingerprint", "corpus"];

type Snapshot = HashMap<PathBuf, (Option<SystemTime>, u64)>;

pub struct Watcher {
    root: PathBuf,
    out: Option<PathBuf>,
    /// The files as the latest run found them.
    before: Snapshot,
    /// Those that changed during the run before it.
    written: BTreeSet<PathBuf>,
}

impl Watcher {
    /// Watches `root`, apart from the output folder.
    pub fn new(root: &Path, out: &Path) -> Self {
        let (root, out) = (Path::new(".").join(root), out.canonicalize().ok());
        let root = root.canonicalize().unwrap_or(root);
        let mut watcher = Self { root, out, before: Snapshot::new(), written: BTreeSet::new() };
        watcher.before = watcher.snapshot();
        watcher
    }

    /// Call it when a run has ended. Gives false if it `is_stopped` before a file changes.
    pub fn wait(&mut self, is_stopped: impl Fn() -> bool) -> bool {
        let mut now = self.snapshot();
        let changed = now.iter().filter(|(path, state)| self.before.get(*path) != Some(state));
        let written = BTreeSet::from_iter(changed.map(|(path, _)| path.clone()));
        // A file that changes during every run is one that the run writes.
        let mut has_changed = !written.is_subset(&self.written);
        self.written = written;
        // An editor or a build may write several files in a row.
        while !is_stopped() {
            thread::sleep(POLL);
            let earlier = std::mem::replace(&mut now, self.snapshot());
            if earlier == now && has_changed {
                self.before = now;
                return true;
            }
            has_changed |= earlier != now;
        }
        false
    }

    fn snapshot(&self) -> Snapshot {
        let is_watched = |entry: &walkdir::DirEntry| {
            let is_ignored = entry.depth() > 0 && IGNORED.iter().any(|it| entry.file_name() == *it);
            !is_ignored && Some(entry.path()) != self.out.as_deref()
        };
        let entries =
            WalkDir::new(&self.root).follow_links(true).into_iter().filter_entry(is_watched);
        let files = entries.flatten().filter_map(|entry| Some((entry.metadata().ok()?, entry)));
        let files = files.filter(|(metadata, _)| metadata.is_file());
        files.map(|(it, entry)| (entry.into_path(), (it.modified().ok(), it.len()))).collect()
    }
}
