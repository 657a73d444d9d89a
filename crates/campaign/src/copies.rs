//! A store may hold several copies of a finding or a run. The one whose key sorts last counts,
//! so neither the order of writes nor a repeat changes the merged result. Copies of a finding with
//! different wrong trees are no rivals, and those of a diagnosis are merged.

use std::collections::BTreeMap;

use ladle_records::{Change, Diagnosis, Error as RecordError, Finding, Record, Run};

use crate::entry::{Entry, folder_of, verify};
use crate::{Error, Store};

const TREE_MARK: char = '_';

/// The copy that got furthest sorts last.
pub(crate) fn of_run(run: &Run) -> Entry {
    let hits = (run.hits.values()).fold(run.repeats, |sum, &hits| sum.saturating_add(hits));
    let milliseconds = (run.seconds * 1000.0) as u64;
    let order = format!("{:016x}-{hits:016x}-{milliseconds:016x}", run.inputs);
    copy(run, &order)
}

/// The most urgent copy sorts last, among those a diagnosed one, and then the one whose run
/// `started` first.
pub(crate) fn of_finding(stored: &Finding, started: Option<u64>) -> Entry {
    let diagnosed = if stored.diagnosis.is_some() { 'd' } else { '-' };
    let age = started.map_or(0, |started| u64::MAX - started);
    let (urgency, tree) = (urgency(stored), stored.tree_id());
    copy(stored, &format!("{urgency}{diagnosed}{age:016x}{TREE_MARK}{tree}"))
}

pub(crate) fn urgency(finding: &Finding) -> u8 {
    let is_excused = finding.change.map_or(finding.known, |change| change == Change::Improved);
    match (finding.fixed, is_excused) {
        (true, _) => 0,
        (false, true) => 1,
        (false, false) => 2,
    }
}

/// Equal for the keys of copies of which only one counts.
fn rivalry(key: &str) -> (&str, Option<&str>) {
    let folder = folder_of(key);
    let tree =
        key[folder.len()..].split_once(TREE_MARK).and_then(|(_, rest)| rest.split('-').next());
    (folder, tree)
}

/// Writes a copy of a diagnosis unless the store's copies say as much already.
pub(crate) fn offer_diagnosis(
    store: &Store,
    diagnosis: &Diagnosis,
    skipped: &mut Vec<RecordError>,
) -> Result<(), Error> {
    let entry = copy(diagnosis, "0");
    let mut copies = diagnoses(store, folder_of(&entry.key), skipped)?.into_iter();
    if let Some(mut stored) = copies.next() {
        copies.for_each(|other| stored.merge(&other));
        let mut merged = stored.clone();
        merged.merge(diagnosis);
        // Each shard has seen it at a time of its own, and that alone is not worth a copy.
        merged.checked = stored.checked;
        if merged == stored {
            return Ok(());
        }
    }
    store.put(&entry.key, entry.bytes)
}

/// Every sound copy of a diagnosis under `folder`.
pub(crate) fn diagnoses(
    store: &Store,
    folder: &str,
    skipped: &mut Vec<RecordError>,
) -> Result<Vec<Diagnosis>, Error> {
    let (keys, mut copies) = (store.list(folder, None)?, Vec::new());
    store.get_each(keys.iter().map(String::as_str), |key, bytes| {
        copies.extend(read(store, key, bytes, skipped)?);
        Ok(())
    })?;
    Ok(copies)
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
    rivals.retain(|key| *key >= entry.key && rivalry(key) == rivalry(&entry.key));
    match best::<R>(store, &rivals, skipped) {
        Ok(Some(_)) => Ok(()),
        Ok(None) | Err(Error::Records(_)) => store.put(&entry.key, entry.bytes),
        Err(error) => Err(error),
    }
}

/// The copy that counts of each record, or of each of its trees. No other is read, unless that
/// one is corrupt.
pub(crate) fn merged<R: Record>(
    store: &Store,
    skipped: &mut Vec<RecordError>,
) -> Result<Vec<R>, Error> {
    let keys = store.list(R::FOLDER, None)?;
    let last_copies: BTreeMap<_, _> = keys.iter().map(|key| (rivalry(key), key.as_str())).collect();
    let (mut records, mut failed) = (Vec::new(), Vec::new());
    store.get_each(last_copies.into_values(), |key, bytes| {
        match read(store, key, bytes, skipped)? {
            Some(record) => records.push(record),
            None => failed.push(key),
        }
        Ok(())
    })?;
    for key in failed {
        // Listed again, because a live shard may have replaced the copy with a later one.
        let mut others = store.list(folder_of(key), None)?;
        others.retain(|other| other != key && rivalry(other) == rivalry(key));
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
