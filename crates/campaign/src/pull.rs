//! Merges a whole store into a local folder.

use std::collections::{BTreeMap, HashMap};

use ladle_records::{Answers, Diagnosis, Error as RecordError, Finding, Folder, Record, Run};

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
        let runs = copies::merged::<Run>(store, &mut skipped)?;
        let findings = copies::merged::<Finding>(store, &mut skipped)?;
        if runs.is_empty() && findings.is_empty() && skipped.is_empty() {
            let store = self.to_string();
            return Err(Error::Empty { store });
        }
        for diagnosis in copies::diagnoses(store, Diagnosis::FOLDER, &mut skipped)? {
            folder.put_diagnosis(&diagnosis)?;
        }
        let started = runs.iter().map(|stored| (stored.id.clone(), stored.started));
        let started: HashMap<String, u64> = started.collect();
        let mut advanced = Vec::new();
        for run in runs {
            let local = local::<Run>(folder, &run.name())?;
            if local.is_none_or(|local| copies::of_run(&local).key < copies::of_run(&run).key) {
                advanced.push(run);
            }
        }
        for copy in latest_trees(findings, &started) {
            // A replay here knows better than an old copy, which is no sign of a regression.
            let is_outdated = local::<Finding>(folder, &copy.name())?.is_some_and(|local| {
                (local.fixed || local.tree_id() != copy.tree_id())
                    && started.contains_key(&copy.run)
                    && !advanced.iter().any(|run| may_have_met(run, &copy))
            });
            if !is_outdated {
                folder.put_finding(&copy)?;
            }
        }
        for run in advanced.iter_mut().filter(|run| !run.answers.is_empty()) {
            let answers = Answers::decode(store.locate(&run.key()), run.answers.as_bytes())?;
            // A shard that lacked the recorded answers has taken a regression for an old bug.
            folder.edit_answers(|recorded| run.unaccounted += recorded.merge(answers))?;
        }
        advanced.iter().try_for_each(|run| folder.put_run(run))?;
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
    mut copies: Vec<Finding>,
    started: &HashMap<String, u64>,
) -> impl Iterator<Item = Finding> + use<> {
    copies.sort_by_cached_key(|copy| {
        (copies::urgency(copy), started.get(&copy.run).copied(), copy.tree_id())
    });
    let by_id: BTreeMap<_, _> = copies.into_iter().map(|copy| (copy.name(), copy)).collect();
    by_id.into_values()
}

fn may_have_met(run: &Run, copy: &Finding) -> bool {
    let mut ids = copy.diagnosis.iter().chain([&copy.id]);
    run.id == copy.run
        || run.hits.contains_key(&copy.group_id())
        || ids.any(|id| run.bug_hits.contains_key(id))
}
