//! Publishes the diagnoses, findings and runs of a local folder.

use std::collections::{BTreeMap, HashSet};

use ladle_records::{Diagnosis, Error as RecordError, Finding, Folder, Run};

use crate::entry::Entry;
use crate::{Error, Store, copies};

struct Progress {
    started: u64,
    /// Kept here because a repeat of the shard overwrites the folder's record with a lesser one.
    furthest: Entry,
    published: Option<String>,
}

#[derive(Default)]
pub(crate) struct Results {
    /// By run id.
    runs: BTreeMap<String, Progress>,
    /// The keys of the findings' copies that need no more work.
    offered: HashSet<String>,
    /// By id, each diagnosis as it was last offered.
    diagnoses: BTreeMap<String, Diagnosis>,
}

impl Results {
    /// Notes how far each run has got. Needs no store.
    pub(crate) fn read_runs(
        &mut self,
        folder: &Folder,
        skipped: &mut Vec<RecordError>,
    ) -> Result<(), Error> {
        let runs = folder.all::<Run>()?;
        skipped.extend(runs.skipped);
        for run in runs.records {
            let entry = copies::of_run(&run);
            let progress = self.runs.entry(run.id).or_insert_with(|| Progress {
                started: run.started,
                furthest: entry.clone(),
                published: None,
            });
            if entry.key > progress.furthest.key {
                progress.furthest = entry;
            }
        }
        Ok(())
    }

    /// Runs are read before findings and written after them, so the store never counts an input
    /// whose finding it lacks. Findings and diagnoses are in the same relation.
    pub(crate) fn publish(
        &mut self,
        store: &Store,
        folder: &Folder,
        skipped: &mut Vec<RecordError>,
    ) -> Result<(), Error> {
        self.read_runs(folder, skipped)?;
        let findings = folder.all::<Finding>()?;
        skipped.extend(findings.skipped);
        let diagnoses = folder.all::<Diagnosis>()?;
        skipped.extend(diagnoses.skipped);
        for diagnosis in diagnoses.records {
            if self.diagnoses.get(&diagnosis.id) != Some(&diagnosis) {
                copies::offer_diagnosis(store, &diagnosis, skipped)?;
                self.diagnoses.insert(diagnosis.id.clone(), diagnosis);
            }
        }
        for stored in findings.records {
            let started = self.runs.get(&stored.run).map(|run| run.started);
            let entry = copies::of_finding(&stored, started);
            if !self.offered.contains(&entry.key) {
                let key = entry.key.clone();
                copies::offer::<Finding>(store, entry, skipped)?;
                self.offered.insert(key);
            }
        }
        (self.runs.values_mut()).try_for_each(|run| run.publish(store))
    }
}

impl Progress {
    fn publish(&mut self, store: &Store) -> Result<(), Error> {
        let Entry { key, bytes } = &self.furthest;
        if self.published.as_ref() != Some(key) {
            store.put(key, bytes.clone())?;
            if let Some(earlier) = self.published.replace(key.clone()) {
                // Only saves space: a copy that stays is outranked by the one just written.
                let _ = store.delete(&earlier);
            }
        }
        Ok(())
    }
}
