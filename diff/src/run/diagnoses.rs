//! What becomes of the listed diagnoses: they are adopted, withdrawn, or found fixed.

use std::sync::Arc;

use ladle_records::{Case, Diagnosis, Finding, Status};

use super::bug_list::BugList;
use super::models;
use crate::comparisons::TREES;
use crate::error::Error;
use crate::explain::{Departure, EditedParser};
use crate::judge::{Failure, Judge, Symptom};
use crate::settings::Settings;

impl BugList {
    /// Marks as fixed each diagnosis whose findings all are, and believes no more of it.
    pub(super) fn note_fixes(&mut self, settings: &Settings) -> Result<(), Error> {
        let mut fixed = Vec::new();
        for diagnosis in
            self.contents.diagnoses.values().filter(|it| self.names.contains(&it.against))
        {
            let is_own = |it: &&Finding| {
                self.contents.diagnosis_of(it).is_some_and(|it| it.id == diagnosis.id)
            };
            let mut own = self.contents.findings.iter().filter(is_own).peekable();
            if own.peek().is_some() && own.all(|finding| finding.fixed) {
                fixed.push(diagnosis.clone());
            }
        }
        for mut diagnosis in fixed.iter().filter(|it| !it.fixed).cloned() {
            diagnosis.set_fixed(true);
            self.put_diagnosis(diagnosis)?;
        }
        self.contents.triage = self.folder.triage()?;
        self.models = models::load(settings, &self.contents).into();
        for engine in 0..self.models.len() {
            fixed.iter().for_each(|diagnosis| self.model(engine).set_aside(&diagnosis.id));
        }
        Ok(())
    }

    /// Takes a known difference for absent, unless a finding shows it.
    pub(super) fn set_aside(&mut self, engine: usize, id: &str) {
        if !self.contents.findings.iter().any(|it| !it.fixed && it.diagnosis.as_deref() == Some(id))
        {
            self.model(engine).set_aside(id);
        }
    }

    /// Lets a new diagnosis stand. It takes over from those that said more, and were wrong in that.
    pub(super) fn adopt(
        &mut self,
        engine: usize,
        departure: &Departure,
        judge: &mut Judge,
    ) -> Result<(), Error> {
        let mut diagnosis = departure.diagnosis(&self.names[engine]);
        let refuted = self
            .contents
            .diagnoses
            .values()
            .filter(|old| old.withdrawn && old.against == diagnosis.against);
        let is_wider = |old: &&Diagnosis| {
            // The part that the counterexample has shown to be absent is a new bug if it comes.
            let parser = &mut EditedParser::small(TREES);
            let mut is_spared =
                |case| parser.answer_hash(case, &departure.edits) == parser.answer_hash(case, &[]);
            models::departure_of(old).is_some_and(|old| departure.is_within(&old))
                && old.counterexample.as_ref().is_some_and(&mut is_spared)
        };
        diagnosis.replaces.extend(refuted.filter(is_wider).map(|old| old.id.clone()));
        self.put_diagnosis(diagnosis)?;
        self.model(engine).add(departure.clone());
        judge.models = self.models.clone();
        for at in 0..self.witnessed.len() {
            let failure = &self.witnessed[at].failure;
            if failure.engine == Some(engine)
                && matches!(failure.symptom, Symptom::Differs(_))
                && !self.witnessed[at].is_flaky
            {
                let now = judge.reassess(failure, &failure.case, &failure.answer).into_failure();
                if let Some(now) =
                    now.filter(|now| now.symptom == Symptom::Explained(departure.id.clone()))
                {
                    self.refile(&crate::record::bare_finding(judge, &now))?;
                    (self.witnessed[at].failure, self.witnessed[at].patterns) = (now, Vec::new());
                }
            }
        }
        Ok(())
    }

    /// Gives a stored finding the diagnosis of `now`, which has the same answer, unless that would
    /// make it new.
    pub(super) fn refile(&mut self, now: &Finding) -> Result<(), Error> {
        let Some(old) = self
            .stored(&now.id)
            .filter(|old| (&old.diagnosis, old.known) != (&now.diagnosis, now.known))
        else {
            return Ok(());
        };
        let Finding { diagnosis, causes, known, .. } = now.clone();
        let next = Finding { diagnosis, causes, known, ..old.clone() };
        let has_verdict = self
            .contents
            .diagnosis_of(&next)
            .is_some_and(|it| self.contents.decision_on(it).is_some());
        if self.contents.status(old) == Status::New || known || has_verdict {
            self.edit(&now.id, |finding| *finding = next)?;
        }
        Ok(())
    }

    /// Withdraws a diagnosis, and gives the failures that need another.
    pub(super) fn withdraw(
        &mut self,
        engine: usize,
        id: &Arc<str>,
        counterexample: Case,
    ) -> Result<Vec<Failure>, Error> {
        let Some((departure, mut diagnosis)) =
            self.model(engine).remove(id).zip(self.contents.diagnoses.get(&**id).cloned())
        else {
            return Ok(Vec::new());
        };
        // What the user has seen stays decided.
        let own = self.contents.findings.iter().filter(|it| it.diagnosis.as_deref() == Some(id));
        self.hand_down(&Vec::from_iter(own.map(|it| (it.clone(), it.clone()))))?;
        self.model(engine).refute(Arc::unwrap_or_clone(departure), Some(counterexample.clone()));
        (diagnosis.withdrawn, diagnosis.counterexample) = (true, Some(counterexample));
        self.put_diagnosis(diagnosis)?;
        self.listed.remove(id);
        let own = self
            .witnessed
            .extract_if(.., |it| it.failure.symptom == Symptom::Explained(id.clone()));
        Ok(own.map(|it| it.failure).collect())
    }

    /// For each pair, gives the second a line of its own with the decision that covers the first.
    pub(super) fn hand_down(&mut self, pairs: &[(Finding, Finding)]) -> Result<(), Error> {
        let lacks_line = |pair: &&(Finding, Finding)| {
            !pair.1.fixed && self.contents.triage.get(&pair.1.id).is_none()
        };
        let due = pairs
            .iter()
            .filter(lacks_line)
            .filter_map(|(from, to)| Some((to, self.contents.decision(from)?)));
        let due = Vec::from_iter(due);
        if !due.is_empty() {
            self.folder.edit_triage(|triage| {
                due.iter().for_each(|(to, decision)| triage.hand_down(to, decision))
            })?;
            self.contents.triage = self.folder.triage()?;
        }
        Ok(())
    }
}
