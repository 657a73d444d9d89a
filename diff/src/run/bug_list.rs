//! The bugs in the output folder, as a run adds to them.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use ladle_records::{
    Case, ChangedAnswer, Contents, Diagnosis, Exit, Finding, Folder, Record, Run, Status,
};

use super::models;
use crate::error::Error;
use crate::examine::Found;
use crate::explain::{Departure, Model};
use crate::judge::{Failure, Symptom};
use crate::pattern::Pattern;
use crate::settings::Settings;

/// A run examines this many failures of a diagnosed bug, and a folder keeps this many findings of
/// an undiagnosed one.
const FINDINGS_PER_BUG: usize = 4;

/// A finding that this run has seen to fail.
pub(super) struct Witnessed {
    /// The finding's, or that of the stored one which stands for it.
    pub(super) id: String,
    pub(super) failure: Failure,
    /// What its case needs, under each of its spellings.
    pub(super) patterns: Vec<Pattern>,
    pub(super) misplaced: BTreeSet<String>,
    pub(super) is_flaky: bool,
    /// Whether it takes in changes for the worse: it is one, and no verdict has settled its answers.
    pub(super) takes_changes: bool,
    /// For a hang or a death, whether other tags between its own are avoided too.
    pub(super) is_avoided_widely: bool,
}

pub(super) struct BugList {
    pub(super) folder: Folder,
    pub(super) contents: Contents,
    pub(super) models: Arc<Vec<Model>>,
    pub(super) witnessed: Vec<Witnessed>,
    /// The likenesses for which this run has searched for a diagnosis.
    pub(super) searched: HashSet<String>,
    /// By id, the departures whose failures need no examination, and how many have had one.
    pub(super) listed: HashMap<Arc<str>, usize>,
    /// Whether the folder holds a new bug.
    pub(super) fails: bool,
    /// Whether findings that fail no run are worth storing.
    pub(super) stores_all: bool,
    /// Whether known differences get findings, or are only counted.
    pub(super) stores_known: bool,
    /// Those of the engines.
    pub(super) names: Vec<String>,
    baseline: Option<usize>,
    run: Run,
}

impl BugList {
    pub(super) fn load(
        settings: &Settings,
        folder: &Folder,
        run: &Run,
        stores_all: bool,
    ) -> Result<Self, Error> {
        let contents = folder.contents()?;
        let (witnessed, searched, listed, fails) = Default::default();
        Ok(Self {
            folder: folder.clone(),
            models: models::load(settings, &contents).into(),
            names: settings.engines().map(ToString::to_string).collect(),
            baseline: settings.baseline_index(),
            run: run.clone(),
            contents,
            witnessed,
            searched,
            listed,
            fails,
            stores_all,
            stores_known: true,
        })
    }

    pub(super) fn model(&mut self, engine: usize) -> &mut Model {
        &mut Arc::make_mut(&mut self.models)[engine]
    }

    pub(super) fn stored(&self, id: &str) -> Option<&Finding> {
        self.contents.findings.iter().find(|finding| finding.id == id)
    }

    pub(super) fn run_id(&self) -> String {
        self.run.id.clone()
    }

    /// One id for all the findings of a bug: that of its diagnosis, or of its first finding.
    pub(super) fn name_of(&self, id: &str) -> String {
        let Some(finding) = self.stored(id) else { return id.into() };
        let is_alike = |it: &&Finding| {
            (it.kind, &it.against, &it.cluster)
                == (finding.kind, &finding.against, &finding.cluster)
        };
        let first = self
            .contents
            .findings
            .iter()
            .filter(|it| it.cluster.is_some() && !it.fixed)
            .find(is_alike);
        self.contents
            .diagnosis_of(finding)
            .map_or(&first.unwrap_or(finding).id, |it| &it.id)
            .clone()
    }

    /// Gives each finding the recorded answers that it changes now. `asked` are the names and
    /// hashes of the blocks that this run has wholly asked.
    pub(super) fn note_changes(
        &mut self,
        changes: &BTreeMap<String, Vec<ChangedAnswer>>,
        asked: &HashSet<(String, String)>,
    ) -> Result<(), Error> {
        let is_due = |it: &&Finding| {
            changes.contains_key(&it.id)
                || !it.changed_answers.is_empty() && self.names.contains(&it.against)
        };
        let due =
            Vec::from_iter(self.contents.findings.iter().filter(is_due).map(|it| it.id.clone()));
        for id in due.iter().filter(|_| self.baseline.is_none()).cloned().collect::<Vec<_>>() {
            let is_own = self.stored(&id).is_some_and(|it| it.run == self.run.id);
            self.edit(&id, |finding| {
                let all = &mut finding.changed_answers;
                all.retain(|one| is_own || !asked.contains(&(one.block.clone(), one.hash.clone())));
                all.splice(..0, changes.get(&id).into_iter().flatten().cloned());
                all.sort_by(|a, b| (&a.block, a.case).cmp(&(&b.block, b.case)));
                all.dedup_by(|a, b| (&a.block, a.case) == (&b.block, b.case));
                // With every answer back as it was recorded, what still fails is no change.
                finding.change.take_if(|_| all.is_empty() && !finding.fixed);
            })?;
        }
        Ok(())
    }

    /// Reads the folder again, and decides anew whether it fails, and which bugs need no look.
    pub(super) fn reload(&mut self) -> Result<(), Error> {
        (self.contents, self.fails) = (self.folder.contents()?, false);
        self.listed.clear();
        for engine in 0..self.models.len() {
            self.models[engine].standing.clone().iter().for_each(|one| self.list(engine, one, 0));
        }
        self.note_status();
        Ok(())
    }

    fn note_status(&mut self) {
        self.fails = self.fails || matches!(self.contents.exit(&[&self.run]), Exit::NewBugs(_));
    }

    /// Failures may be put down to a departure that has a verdict, is known, or fails the run.
    fn list(&mut self, engine: usize, departure: &Departure, examined: usize) {
        let (contents, id) = (&self.contents, &departure.id);
        let diagnosis = contents
            .diagnoses
            .get(&**id)
            .cloned()
            .unwrap_or_else(|| departure.diagnosis(&self.names[engine]));
        let is_own = |it: &&Finding| !it.fixed && it.diagnosis.as_deref() == Some(id);
        // A shard that runs again must examine and count as it did the first time.
        let is_earlier = |it: &&Finding| it.run != self.run.id;
        let earlier = contents.findings.iter().filter(is_own).filter(is_earlier).count();
        let findings =
            contents.findings.iter().filter(is_own).filter(|it| examined > 0 || is_earlier(it));
        let findings = Vec::from_iter(findings);
        let has_verdict = contents.decision_on(&diagnosis).is_some();
        let is_shown = !findings.is_empty() || !self.stores_known;
        if has_verdict
            || departure.is_known && is_shown
            || findings.iter().any(|it| contents.status(it) == Status::New)
        {
            let count = self.listed.entry(id.clone()).or_default();
            *count = (*count + examined).max(earlier);
            if *count >= FINDINGS_PER_BUG
                || has_verdict && !findings.is_empty()
                || !self.stores_all
                || departure.is_known && !self.stores_known
            {
                self.model(engine).change(id, |one| one.has_findings = true);
            }
        }
    }

    pub(super) fn put_diagnosis(&mut self, mut diagnosis: Diagnosis) -> Result<(), Error> {
        if let Some(old) = self.contents.diagnoses.get(&diagnosis.id) {
            diagnosis.merge(old);
        } else {
            diagnosis.run.clone_from(&self.run.id);
        }
        self.folder.put_diagnosis(&diagnosis)?;
        self.contents.add_diagnosis(diagnosis);
        Ok(())
    }

    /// Stores what an examination has found, if the folder has use for it, and gives the id of the
    /// finding that stands for it.
    pub(super) fn store(&mut self, found: Found) -> Result<String, Error> {
        let Found { finding, witness, with_own_names, misplaced, was_searched, .. } = found;
        self.searched.extend(finding.like_id().filter(|_| was_searched));
        let owner = witness.engine.zip(finding.diagnosis.as_deref());
        let owner =
            owner.and_then(|(engine, id)| Some((engine, self.models[engine].get(id)?.clone())));
        let is_of_baseline = witness.engine.is_some() && witness.engine == self.baseline;
        if let Some((_, departure)) = owner.as_ref().filter(|_| !is_of_baseline) {
            let mut diagnosis = departure.diagnosis(&finding.against);
            diagnosis.witness = finding.case.clone();
            self.put_diagnosis(diagnosis)?;
        }
        let id = if is_of_baseline { finding.id.clone() } else { self.put(finding.clone())? };
        if let Some((engine, departure)) = owner {
            self.list(engine, &departure, 1);
        }
        self.witness(id.clone(), &finding, witness, &[with_own_names], misplaced);
        Ok(id)
    }

    /// Lets later failures be put down to `finding`, which `failure` shows.
    pub(super) fn witness(
        &mut self,
        id: String,
        finding: &Finding,
        mut failure: Failure,
        spellings: &[Case],
        misplaced: BTreeSet<String>,
    ) {
        let is_new = self.stored(&id).is_some_and(|it| self.contents.status(it) == Status::New);
        let is_told_by_its_case = !matches!(failure.symptom, Symptom::Explained(_))
            && (!finding.flaky || !finding.earlier.is_empty());
        let cases = [&failure.case].into_iter().chain(spellings).filter(|_| is_told_by_its_case);
        let mut patterns = Vec::from_iter(cases.map(Pattern::of));
        patterns.dedup();
        (failure.change, failure.context) = (finding.change, Default::default());
        let takes_changes = finding.is_worse() && (is_new || self.baseline.is_some());
        let is_same = |old: &Witnessed| {
            old.id == id && old.patterns == patterns && old.takes_changes == takes_changes
        };
        if !self.witnessed.iter().any(|old| is_same(old) && old.failure.symptom == failure.symptom)
        {
            let (is_flaky, is_avoided_widely) = (finding.flaky, false);
            self.witnessed.push(Witnessed {
                id,
                failure,
                patterns,
                misplaced,
                is_flaky,
                takes_changes,
                is_avoided_widely,
            });
        }
    }

    /// Gives the id of the stored finding that stands for `finding`.
    pub(super) fn put(&mut self, mut finding: Finding) -> Result<String, Error> {
        let (contents, old) = (&self.contents, self.stored(&finding.id));
        let status = contents.status(&finding);
        let is_alike = |it: &&Finding| {
            !it.fixed
                && it.like_id() == finding.like_id()
                && it.change == finding.change
                && contents.status(it) == status
        };
        let alike = Vec::from_iter(contents.findings.iter().filter(is_alike));
        let is_needless = match old {
            // Another bug's excused answer must not make a fixed finding look as if it were back.
            Some(old) if old.fixed => {
                old.tree_id() != finding.tree_id()
                    && (finding.known || status != Status::New)
                    && !finding.is_worse()
            }
            // A verdict on an answer holds whatever Ladle has come to think of it.
            Some(old) => {
                old.tree_id() == finding.tree_id()
                    && !finding.is_worse()
                    && contents.decision(old).is_some()
                    && finding.diagnosis != old.diagnosis
            }
            None if finding.diagnosis.is_none()
                && alike.len() >= FINDINGS_PER_BUG
                && finding.likeness.is_some() =>
            {
                return Ok(alike[0].id.clone());
            }
            None => !self.stores_all && status != Status::New && !finding.is_worse(),
        };
        if !is_needless {
            finding.run.clone_from(&self.run.id);
            self.folder.put_finding(&finding)?;
            self.take_in(self.folder.get(&finding.name())?)?;
        }
        Ok(finding.id)
    }

    pub(super) fn edit(&mut self, id: &str, edit: impl FnOnce(&mut Finding)) -> Result<(), Error> {
        self.take_in(self.folder.edit_finding(id, edit)?)
    }

    fn take_in(&mut self, stored: Option<Finding>) -> Result<(), Error> {
        let Some(stored) = stored else { return Ok(()) };
        let returned =
            self.contents.diagnosis_of(&stored).filter(|it| it.fixed && !stored.fixed).cloned();
        if let Some(mut diagnosis) = returned {
            diagnosis.set_fixed(false);
            self.put_diagnosis(diagnosis)?;
        }
        let is_new = self.contents.status(&stored) == Status::New;
        match self.contents.findings.iter_mut().find(|old| old.id == stored.id) {
            Some(old) => *old = stored,
            None => self.contents.findings.push(stored),
        }
        is_new.then(|| self.note_status());
        Ok(())
    }
}
