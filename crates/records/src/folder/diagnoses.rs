//! Storing diagnoses.

use std::collections::BTreeMap;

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

    /// Stores a diagnosis over any earlier one, which is the only way to undo a withdrawal.
    pub fn replace_diagnosis(&self, diagnosis: &Diagnosis) -> Result<(), Error> {
        self.store_diagnosis(&Writer::lock(&self.path)?, diagnosis)
    }

    /// Marks each diagnosis as fixed if all its findings are, and as not fixed otherwise. A replay
    /// ends with this.
    pub fn update_fixed_diagnoses(&self) -> Result<(), Error> {
        let writer = Writer::lock(&self.path)?;
        let contents = self.contents()?;
        let mut fixed = BTreeMap::new();
        for finding in &contents.records.findings {
            if let Some(diagnosis) = contents.diagnosis_of(finding) {
                *fixed.entry(&diagnosis.id).or_insert(true) &= finding.fixed;
            }
        }
        // The narrower ones too, since a verdict may stand under the id of any.
        for diagnosis in contents.diagnoses.values() {
            let state = contents.current(&diagnosis.id).and_then(|widest| fixed.get(&widest.id));
            if let Some(&fixed) = state.filter(|&&fixed| fixed != diagnosis.fixed) {
                let mut diagnosis = diagnosis.clone();
                diagnosis.set_fixed(fixed);
                self.store_diagnosis(&writer, &diagnosis)?;
            }
        }
        Ok(())
    }

    fn store_diagnosis(&self, writer: &Writer, diagnosis: &Diagnosis) -> Result<(), Error> {
        if diagnosis.fixed {
            self.rewrite_triage(writer, |triage| triage.mark_fixed(diagnosis))?;
        }
        self.store(writer, diagnosis, Durability::Synced)
    }
}
