//! Storing findings under their diagnoses, and keeping those of earlier runs up to date.

use ladle_records::{Contents, Finding, Kind, StoredFinding};

use super::super::refile::Filed;
use super::Session;
use crate::Error;
use crate::aspects::is_about_aspect;
use crate::compare::{Fault, Symptom};
use crate::judge::short_limit;
use crate::pattern::Pattern;

impl Session {
    /// Learns from the findings of earlier runs.
    pub(super) fn recall(&mut self, contents: &Contents) {
        for finding in contents.records.findings.iter().filter(|finding| !finding.fixed) {
            let details = contents.details(finding);
            let opponent = self.diagnoses.opponent_named(&finding.against);
            let Some(opponent) = opponent.filter(|_| !details.flaky && !is_about_aspect(finding))
            else {
                continue;
            };
            self.filed.extend(Filed::of(opponent, finding, details));
            let symptom = match finding.kind {
                Kind::Timeout => Symptom::Timeout,
                Kind::Panic => Symptom::panic(finding.message.as_deref().unwrap_or_default()),
                _ if contents.diagnosis_of(finding).is_some() || finding.known => continue,
                _ => finding.check.clone().map_or(Symptom::Unexplained, Symptom::Check),
            };
            let fault = Fault { opponent: Some(opponent), symptom, change: None };
            if fault.symptom.is_hang_or_crash() {
                self.hazards.add(&fault, finding.against.clone(), &finding.case, false);
                self.hazards.add_mathml_twin(&fault, finding.against.clone(), &finding.case);
            }
            // A tree may be diagnosed now that was not then, so its pattern must not hold it back.
            if fault.symptom != Symptom::Unexplained {
                self.backlog.learn(&fault, Pattern::of(&finding.case), finding.case.id());
            }
        }
    }

    /// Avoids at once what still hangs a command, which spares the run a whole wait for each.
    pub(in crate::run) fn avoid_unmet_hangs(&mut self) -> Result<(), Error> {
        let still_hanging = self.map(self.hazards.unmet_hangs(), |job, (fault, witness)| {
            let parsers = &job.judge.parsers;
            let is_command = |at: usize| parsers.opponents[at].name.command().is_some();
            let limit = short_limit(parsers.timeout);
            let hangs = fault.opponent.is_some_and(is_command)
                && job.judge.reproduce(&fault, &witness, limit)?.is_some();
            Ok(hangs.then_some((fault, witness)))
        })?;
        still_hanging.iter().flatten().for_each(|(fault, case)| self.hazards.note(fault, case));
        Ok(())
    }

    /// Stores a finding, after its diagnosis. Returns its id if the folder has it now.
    pub(super) fn record(
        &mut self,
        stored: Option<StoredFinding>,
        has_one_cause: bool,
        findings: &mut Vec<Finding>,
    ) -> Result<Option<String>, Error> {
        let Some(mut stored) = stored else { return Ok(None) };
        self.store_diagnosis_of(&stored, has_one_cause)?;
        let is_kept = self.recorder.add(&mut stored)?;
        if is_kept {
            self.file(&stored);
        }
        let id = is_kept.then(|| stored.finding.id.clone());
        findings.push(stored.finding);
        Ok(id)
    }

    fn store_diagnosis_of(
        &mut self,
        stored: &StoredFinding,
        has_one_cause: bool,
    ) -> Result<(), Error> {
        let opponent = self.diagnoses.opponent_named(&stored.finding.against);
        let Some(key) = opponent.zip(stored.details.diagnosis.as_deref()) else { return Ok(()) };
        let witness = Some(&stored.finding.case).filter(|_| has_one_cause);
        self.diagnoses.store(key, witness, &self.recorder)
    }

    fn file(&mut self, StoredFinding { finding, details, .. }: &StoredFinding) {
        self.filed.retain(|filed| !filed.is_of(finding));
        let opponent = self.diagnoses.opponent_named(&finding.against);
        self.filed.extend(opponent.and_then(|opponent| Filed::of(opponent, finding, details)));
    }

    /// Gives each stored finding that has no standing diagnosis the one that explains it now.
    pub(super) fn refile(&mut self, is_first: bool) -> Result<(), Error> {
        if !is_first && self.refiled_at == self.diagnoses.changes {
            return Ok(());
        }
        self.refiled_at = self.diagnoses.changes;
        let is_open = |filed: &&Filed| match &filed.diagnosis {
            Some(id) => {
                let now = self.diagnoses.models[filed.opponent].get(id);
                self.diagnoses.retired.contains(id)
                    || !filed.is_known && now.is_some_and(|one| one.is_excused)
            }
            None => true,
        };
        let (open, folder) = (self.filed.iter().filter(is_open).collect(), &self.recorder.folder);
        let refiled = self.map(open, |job, filed: &Filed| {
            Ok(filed.refiled(&mut job.judge, folder)?.map(|refiled| (filed.opponent, refiled)))
        })?;
        for (opponent, (stored, has_one_cause)) in refiled.into_iter().flatten() {
            self.store_diagnosis_of(&stored, has_one_cause)?;
            self.recorder.folder.replace_stored_finding(&stored)?;
            self.backlog.forget(opponent, &stored.finding.case.id());
            self.file(&stored);
        }
        Ok(())
    }
}
