//! Files to read, and what reading them gives.

use std::fs;
use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use ladle_sources::{Inputs, Item, Options};
use tempfile::TempDir;

pub fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// One line for each item under `root/name`, with paths relative to `root`.
pub fn read(root: &Path, name: &str, options: Options) -> Vec<String> {
    let inputs = Inputs::find(&[root.join(name)], options).unwrap();
    let lines = inputs.map(|pending| match pending.read() {
        Item::Case(case, origin) => format!("{}:{} {}", origin.source, origin.line, case.data),
        Item::Skipped(skip) => format!("skipped {skip:?}"),
        Item::Error(error) => format!("error {error}"),
    });
    let prefix = format!("{}{}", root.display(), std::path::MAIN_SEPARATOR);
    lines.map(|line| line.replace(&prefix, "")).collect()
}

pub fn limited(size_limit: u64) -> Options {
    Options { size_limit, ..Options::default() }
}
