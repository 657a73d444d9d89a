//! The corpus in a store: numbered batches of cases, in one folder for each shard.

use ladle_records::{Case, Error as RecordError, FORMAT};
use serde::{Deserialize, Serialize};

use crate::entry::{Entry, verify};
use crate::{Error, Store};

pub(crate) const FOLDER: &str = "corpus";

#[derive(Serialize, Deserialize)]
struct Batch<C> {
    format: u64,
    cases: C,
}

pub(crate) fn folder(shard: usize) -> String {
    format!("{FOLDER}/{shard}")
}

pub(crate) fn entry(shard: usize, number: u64, cases: &[Case]) -> Entry {
    let format = FORMAT.into();
    let bytes = serde_json::to_vec(&Batch { format, cases }).expect("cases have no maps");
    Entry::new(&folder(shard), &format!("{number:010}"), bytes)
}

/// None for a stray file.
pub(crate) fn number(key: &str) -> Option<u64> {
    let (digits, _) = key.rsplit('/').next()?.split_once('-')?;
    digits.parse().ok().filter(|_| digits.len() == 10)
}

/// Hands `take` the cases of each batch that can be read.
pub(crate) fn read(
    store: &Store,
    keys: &[String],
    skipped: &mut Vec<RecordError>,
    mut take: impl FnMut(Vec<Case>) -> Result<(), Error>,
) -> Result<(), Error> {
    store.get_each(keys.iter().map(String::as_str), |key, bytes| {
        match bytes.map(|bytes| decode(store, key, &bytes)) {
            Some(Ok(cases)) => take(cases)?,
            Some(Err(error)) => skipped.push(error),
            None => {}
        }
        Ok(())
    })
}

fn decode(store: &Store, key: &str, bytes: &[u8]) -> Result<Vec<Case>, RecordError> {
    verify(store, key, bytes)?;
    let path = store.locate(key);
    match serde_json::from_slice(bytes) {
        Ok(Batch { format, cases }) if format <= FORMAT.into() => Ok(cases),
        Ok(Batch { format, .. }) => Err(RecordError::NewerFormat { path, format }),
        Err(cause) => {
            let cause = cause.to_string();
            Err(RecordError::Corrupt { path, cause })
        }
    }
}
