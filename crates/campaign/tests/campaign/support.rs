use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::thread::sleep;
use std::time::Duration;

use ladle_campaign::{Error, Store, SyncOptions, Syncer};
use ladle_records::{Case, Contents, Finding, Folder, Run};
use tempfile::TempDir;

pub const KEY: &str = "test-key-id";
pub const SECRET: &str = "test-secret-value";

/// A store, and room for local folders.
pub struct Site {
    pub root: TempDir,
    pub store: Store,
}

impl Site {
    pub fn new() -> Self {
        let root = TempDir::new().unwrap();
        let store = Store::create(root.path().join("store").to_str().unwrap()).unwrap();
        Self { root, store }
    }

    pub fn s3(url: &str, endpoint: &str, secret: &str) -> Self {
        Self::s3_with(url, endpoint, secret, &[])
    }

    pub fn s3_with(url: &str, endpoint: &str, secret: &str, more: &[(&str, &str)]) -> Self {
        let usual = [
            ("AWS_ACCESS_KEY_ID", KEY),
            ("AWS_SECRET_ACCESS_KEY", secret),
            ("AWS_ENDPOINT_URL", endpoint),
        ];
        let variables = variables(&[&usual, more].concat());
        Self { root: TempDir::new().unwrap(), store: Store::open_with(url, variables).unwrap() }
    }

    pub fn folder(&self) -> Folder {
        Folder::create(TempDir::new_in(&self.root).unwrap().keep()).unwrap()
    }

    pub fn start(&self, folder: &Folder, options: SyncOptions) -> Result<Started, Error> {
        let (sender, warnings) = mpsc::channel();
        let warn = move |line: &str| drop(sender.send(line.to_owned()));
        Ok((Syncer::start(&self.store, folder, options, warn)?, warnings))
    }

    /// Runs a shard from start to finish in a new folder. The records are there from the start:
    /// a sync that saw a finding before its run would leave the store a second copy.
    pub fn publish(&self, shard: &str, run: &Run, findings: &[Finding], cases: &[Case]) {
        let folder = self.folder();
        for finding in findings {
            folder.put_finding(finding).unwrap();
        }
        for case in cases {
            folder.add_case(case).unwrap();
        }
        folder.put_run(run).unwrap();
        let (syncer, _) = self.start(&folder, options(shard)).unwrap();
        syncer.finish().unwrap();
    }

    pub fn merged(&self) -> Contents {
        let folder = self.folder();
        let skipped = self.store.pull(&folder).unwrap();
        Contents { damaged: skipped, ..folder.contents().unwrap() }
    }

    /// The sorted files of a folder store, under one of its folders.
    pub fn files(&self, under: impl AsRef<Path>) -> Vec<PathBuf> {
        let mut pending = vec![self.root.path().join("store").join(under)];
        let mut files = Vec::new();
        while let Some(path) = pending.pop() {
            match fs::read_dir(&path) {
                Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
                Err(_) => files.push(path),
            }
        }
        files.sort();
        files
    }
}

pub type Started = (Syncer, Receiver<String>);

pub fn variables(pairs: &[(&str, &str)]) -> Vec<(String, String)> {
    pairs.iter().map(|&(k, v)| (k.into(), v.into())).collect()
}

/// Syncs only at the start and the end.
pub fn options(shard: &str) -> SyncOptions {
    SyncOptions {
        shard: shard.parse().unwrap(),
        interval: Duration::from_secs(3600),
        ..SyncOptions::default()
    }
}

pub fn eager(shard: &str) -> SyncOptions {
    SyncOptions { interval: Duration::from_millis(5), ..options(shard) }
}

pub fn run(id: &str, inputs: u64) -> Run {
    let id = id.to_owned();
    Run { id, inputs, ..Run::default() }
}

pub fn finding(data: &str, run: &str) -> Finding {
    let mut finding = Finding { case: Case::new(data), run: run.to_owned(), ..Finding::default() };
    finding.id = finding.content_id();
    finding
}

pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    for _ in 0..6000 {
        if holds() {
            return;
        }
        sleep(Duration::from_millis(10));
    }
    panic!("gave up waiting until {what}");
}
