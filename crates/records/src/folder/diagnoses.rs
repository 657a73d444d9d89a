//! Storing diagnoses.

use super::Folder;
use crate::writer::{Durability, Writer};
use crate::{Diagnosis, Error, Record};

impl Folder {
    /// [Merges](Diagnosis::merge) a diagnosis into the stored one, and says whether it was new or
    /// had been fixed. Store it before the findings that name it.
    pub fn put_diagnosis(&self, diagnosis: &Diagnosis) -> Result<bool, Error> {
        let writer = Writer::lock(&self.path)?;
        let old = self.get_sound::<Diagnosis>(&diagnosis.name())?;
        let mut merged = diagnosis.clone();
        merged.merge(old.as_ref().unwrap_or(diagnosis));
        if old.as_ref() != Some(&merged) {
            self.store_diagnosis(&writer, &merged)?;
        }
        Ok(old.is_none_or(|old| old.fixed && !merged.fixed))
    }

    fn store_diagnosis(&self, writer: &Writer, diagnosis: &Diagnosis) -> Result<(), Error> {
        if diagnosis.fixed {
            self.rewrite_triage(writer, |triage| triage.mark_fixed(diagnosis))?;
        }
        self.store(writer, diagnosis, Durability::Synced)
    }
}
