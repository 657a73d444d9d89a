//! An entry's key ends in a hash of its bytes, so no write replaces different content.

use ladle_records::{Error, content_id};

use crate::Store;

#[derive(Clone)]
pub(crate) struct Entry {
    pub(crate) key: String,
    pub(crate) bytes: Vec<u8>,
}

impl Entry {
    /// The entries of one folder sort by `order`, which must have a fixed width.
    pub(crate) fn new(folder: &str, order: &str, bytes: Vec<u8>) -> Self {
        let key = format!("{folder}/{order}{}", ending(&bytes));
        Self { key, bytes }
    }
}

fn ending(bytes: &[u8]) -> String {
    format!("-{}.json", content_id(&[&String::from_utf8_lossy(bytes)]))
}

/// The part of a key before its last slash.
pub(crate) fn folder_of(key: &str) -> &str {
    key.rsplit_once('/').map_or("", |(folder, _)| folder)
}

pub(crate) fn verify(store: &Store, key: &str, bytes: &[u8]) -> Result<(), Error> {
    if key.ends_with(&ending(bytes)) {
        return Ok(());
    }
    Err(Error::Corrupt {
        path: store.locate(key),
        cause: "its content does not match its name".to_owned(),
    })
}
