//! A store may hold several copies of a finding or a run. The one whose key sorts last counts,
//! so neither the order of writes nor a repeat changes the merged result.

use ladle_records::{Error as RecordError, Finding, Record, Run};

use crate::entry::{Entry, folder_of, verify};
use crate::{Error, Store};

/// The copy that got furthest sorts last.
pub(crate) fn of_run(run: &Run) -> Entry {
    let hits = (run.hits.values()).fold(run.repeats, |sum, &hits| sum.saturating_add(hits));
    let milliseconds = (run.seconds * 1000.0) as u64;
    let order = format!("{:016x}-{hits:016x}-{milliseconds:016x}", run.inputs);
    copy(run, &order)
}

/// The most urgent copy sorts last, and among those the one whose run `started` first.
pub(crate) fn of_finding(finding: &Finding, started: Option<u64>) -> Entry {
    let urgency = match (finding.fixed, finding.known) {
        (true, _) => 0,
        (false, true) => 1,
        (false, false) => 2,
    };
    let age = started.map_or(0, |started| u64::MAX - started);
    copy(finding, &format!("{urgency}-{age:016x}"))
}

fn copy<R: Record>(record: &R, order: &str) -> Entry {
    let folder = format!("{}/{}", R::FOLDER, record.name());
    Entry::new(&folder, order, record.encode())
}

/// Writes a copy unless the store has a sound one that is as good. Of N shards that meet one
/// finding in random order, only about ln N write it.
pub(crate) fn offer<R: Record>(
    store: &Store,
    entry: Entry,
    skipped: &mut Vec<RecordError>,
) -> Result<(), Error> {
    let mut rivals = store.list(folder_of(&entry.key), None)?;
    rivals.retain(|key| *key >= entry.key);
    match best::<R>(store, &rivals, skipped) {
        Ok(Some(_)) => Ok(()),
        Ok(None) | Err(Error::Records(_)) => store.put(&entry.key, entry.bytes),
        Err(error) => Err(error),
    }
}

/// The copy that counts of each record. Only that copy is read, unless it is corrupt.
pub(crate) fn merged<R: Record>(
    store: &Store,
    skipped: &mut Vec<RecordError>,
) -> Result<Vec<R>, Error> {
    let keys = store.list(R::FOLDER, None)?;
    let last_copies = keys
        .chunk_by(|a, b| folder_of(a) == folder_of(b))
        .filter_map(|copies| copies.last().map(String::as_str));
    let (mut records, mut failed) = (Vec::new(), Vec::new());
    store.get_each(last_copies, |key, bytes| {
        match read(store, key, bytes, skipped)? {
            Some(record) => records.push(record),
            None => failed.push(key),
        }
        Ok(())
    })?;
    for key in failed {
        // Listed again, because a live shard may have replaced the copy with a later one.
        let mut others = store.list(folder_of(key), None)?;
        others.retain(|other| other != key && folder_of(other) == folder_of(key));
        records.extend(best(store, &others, skipped)?);
    }
    Ok(records)
}

fn best<R: Record>(
    store: &Store,
    keys: &[String],
    skipped: &mut Vec<RecordError>,
) -> Result<Option<R>, Error> {
    for key in keys.iter().rev() {
        if let Some(record) = read(store, key, store.get(key)?, skipped)? {
            return Ok(Some(record));
        }
    }
    Ok(None)
}

/// None if the entry is gone or corrupt. A newer format is an error, as in an output folder.
fn read<R: Record>(
    store: &Store,
    key: &str,
    bytes: Option<Vec<u8>>,
    skipped: &mut Vec<RecordError>,
) -> Result<Option<R>, Error> {
    let Some(bytes) = bytes else { return Ok(None) };
    // The folder bears the record's name, which `decode` checks.
    let decode = |()| R::decode(store.locate(folder_of(key)), &bytes);
    match verify(store, key, &bytes).and_then(decode) {
        Ok(record) => Ok(Some(record)),
        Err(error @ RecordError::NewerFormat { .. }) => Err(error.into()),
        Err(error) => {
            skipped.push(error);
            Ok(None)
        }
    }
}
