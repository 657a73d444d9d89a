//! What becomes of the failures that still wait when a run ends.

use ladle_records::{Change, Finding, Status};

use super::{Host, Session};
use crate::Error;
use crate::compare::Symptom;

impl Session {
    /// Ends a run. A failure that may be news is still recorded, if need be unshrunk, unless it is
    /// only a tree that was not examined to the end and the run fails anyway.
    pub(super) fn wind_down(&mut self, host: &dyn Host) -> Result<(), Error> {
        let (models, baseline) = (self.diagnoses.models.clone(), self.baseline);
        let batch = self.backlog.take_last(|fault| match (&fault.symptom, fault.opponent) {
            _ if fault.change == Some(Change::Improved) => false,
            (_, Some(_)) if fault.opponent == baseline => false,
            (Symptom::Explained(id), Some(at)) => {
                models[at].get(id).is_some_and(|one| !one.is_excused)
            }
            _ => true,
        });
        let examined = self.examine_all(batch, host, &mut Vec::new());
        self.backlog.drain(|_| true).iter().for_each(|suspect| self.pass_over(suspect));
        examined.and_then(|()| self.refile(false))?;
        let mut cut_short = std::mem::take(&mut self.cut_short);
        cut_short.retain(|stored| stored.details.change != Some(Change::Improved));
        cut_short.sort_by_key(|stored| stored.finding.case.data.len());
        for stored in cut_short {
            if self.fails_anyway()? {
                break;
            }
            self.record(Some(stored), false, &mut Vec::new())?;
        }
        Ok(())
    }

    fn fails_anyway(&self) -> Result<bool, Error> {
        let contents = self.recorder.folder.contents()?;
        let counts = |finding: &&Finding| {
            self.baseline.is_none() || contents.details(finding).change.is_some()
        };
        Ok(contents
            .records
            .findings
            .iter()
            .filter(counts)
            .any(|one| contents.status(one) == Status::New))
    }
}
