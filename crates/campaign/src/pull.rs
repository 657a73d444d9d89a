//! Merges a whole store into a local folder.

use ladle_records::{Error as RecordError, Finding, Folder, Record, Run};

use crate::{Error, Store, batch, copies};

impl Store {
    /// Merges every finding and run into `folder`, whose verdicts stay. Shards may still be running.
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
        for finding in &findings {
            folder.put_finding(finding)?;
        }
        for run in &runs {
            let local = match folder.get::<Run>(&run.name()) {
                Err(RecordError::Corrupt { .. }) => None,
                other => other?,
            };
            if local.is_none_or(|local| copies::of_run(&local).key < copies::of_run(run).key) {
                folder.put_run(run)?;
            }
        }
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
