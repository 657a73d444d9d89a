//! Merges a whole store into a local folder.

use std::collections::{BTreeMap, HashMap};

use ladle_records::{Diagnosis, Error as RecordError, Folder, Record, StoredFinding, StoredRun};

use crate::{Error, Store, batch, copies};

impl Store {
    /// Merges every diagnosis, finding and run into `folder`, whose verdicts stay. Shards may still
    /// be running.
    ///
    /// Returns why each corrupt entry was skipped. Fails if the store holds no results at all.
    pub fn pull(&self, folder: &Folder) -> Result<Vec<RecordError>, Error> {
        let mut skipped = Vec::new();
        let store = &self.patient();
        // Runs first: shards publish a finding before the run that counts it.
        let runs = copies::merged::<StoredRun>(store, &mut skipped)?;
        let findings = copies::merged::<StoredFinding>(store, &mut skipped)?;
        if runs.is_empty() && findings.is_empty() && skipped.is_empty() {
            let store = self.to_string();
            return Err(Error::Empty { store });
        }
        for diagnosis in copies::diagnoses(store, Diagnosis::FOLDER, &mut skipped)? {
            folder.put_diagnosis(&diagnosis)?;
        }
        let started = runs.iter().map(|stored| (stored.run.id.clone(), stored.run.started));
        let started: HashMap<String, u64> = started.collect();
        let mut advanced = Vec::new();
        for run in runs {
            let local = local::<StoredRun>(folder, &run.name())?;
            if local.is_none_or(|local| copies::of_run(&local).key < copies::of_run(&run).key) {
                advanced.push(run);
            }
        }
        for copy in latest_trees(findings, &started) {
            // A replay here knows better than an old copy, which is no sign of a regression.
            let is_outdated = local::<StoredFinding>(folder, &copy.name())?.is_some_and(|local| {
                (local.finding.fixed || local.finding.tree_id() != copy.finding.tree_id())
                    && started.contains_key(&copy.finding.run)
                    && !advanced.iter().any(|run| may_have_met(run, &copy))
            });
            if !is_outdated {
                folder.put_stored_finding(&copy)?;
            }
        }
        advanced.iter().try_for_each(|run| folder.put_stored_run(run))?;
        Ok(skipped)
    }

    /// Adds the corpus of every shard to that of `folder`. This reads all of it, so it is for one
    /// machine to call, not for each shard. Returns why each corrupt entry was skipped.
    pub fn pull_corpus(&self, folder: &Folder) -> Result<Vec<RecordError>, Error> {
        let mut skipped = Vec::new();
        let store = &self.patient();
        let keys = store.list(batch::FOLDER, None)?;
        batch::read(store, &keys, &mut skipped, |cases| {
            for case in &cases {
                folder.add_case(case)?;
            }
            Ok(())
        })?;
        Ok(skipped)
    }
}

fn local<R: Record>(folder: &Folder, name: &str) -> Result<Option<R>, RecordError> {
    match folder.get(name) {
        Err(RecordError::Corrupt { .. }) => Ok(None),
        other => other,
    }
}

/// Of a finding's copies with different wrong trees, the most urgent, and then the latest.
fn latest_trees(
    mut copies: Vec<StoredFinding>,
    started: &HashMap<String, u64>,
) -> impl Iterator<Item = StoredFinding> + use<> {
    copies.sort_by_cached_key(|copy| {
        let finding = &copy.finding;
        (copies::urgency(copy), started.get(&finding.run).copied(), finding.tree_id())
    });
    let by_id: BTreeMap<_, _> = copies.into_iter().map(|copy| (copy.name(), copy)).collect();
    by_id.into_values()
}

fn may_have_met(StoredRun { run, details, .. }: &StoredRun, copy: &StoredFinding) -> bool {
    let mut ids = copy.details.diagnosis.iter().chain([&copy.finding.id]);
    run.id == copy.finding.run
        || run.hits.contains_key(&copy.finding.group_id())
        || ids.any(|id| details.bug_hits.contains_key(id))
}
