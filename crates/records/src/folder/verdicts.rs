//! Giving verdicts.

use super::Folder;
use crate::{Bug, Contents, Error, Finding, Status, Triage, Verdict};

/// What a verdict is given on.
#[derive(Clone, Copy, Debug)]
pub enum Subject<'a> {
    /// A bug, with what fails as it does.
    Bug(&'a Bug),
    /// One finding alone.
    Finding(&'a Finding),
}

impl<'a> Subject<'a> {
    /// Its id.
    pub fn id(self) -> &'a str {
        match self {
            Self::Bug(bug) => &bug.id,
            Self::Finding(finding) => &finding.id,
        }
    }

    /// The findings that it has in `contents`.
    pub fn findings(self, contents: &'a Contents) -> Vec<&'a Finding> {
        match self {
            Self::Bug(bug) => contents.findings_of(bug),
            Self::Finding(finding) => vec![finding],
        }
    }
}

impl Folder {
    /// Gives `subjects`, which are among `contents`, a verdict. Without a note, each keeps the one
    /// that it has. The answers that they have changed are recorded as they are now.
    pub fn decide(
        &self,
        contents: &Contents,
        subjects: &[Subject<'_>],
        verdict: Verdict,
        note: Option<&str>,
    ) -> Result<(), Error> {
        self.edit_triage(|triage| {
            for subject in subjects {
                match subject {
                    Subject::Bug(bug) => decide_bug(contents, triage, bug, verdict, note),
                    Subject::Finding(finding) => triage.set(finding, verdict, note),
                }
            }
        })?;
        let findings = subjects.iter().flat_map(|subject| subject.findings(contents));
        for finding in findings.filter(|one| !one.fixed && !one.changed_answers.is_empty()) {
            self.edit_answers(|answers| {
                for one in &finding.changed_answers {
                    if answers.get(&finding.against, &one.block, &one.hash).is_some() {
                        answers
                            .entry(&finding.against, &one.block, &one.hash)
                            .set(one.case, one.now);
                    }
                }
            })?;
            self.edit_finding(&finding.id, |finding| finding.changed_answers.clear())?;
        }
        Ok(())
    }
}

fn decide_bug(
    contents: &Contents,
    triage: &mut Triage,
    bug: &Bug,
    verdict: Verdict,
    note: Option<&str>,
) {
    for part in &bug.parts {
        let earlier = contents.verdict_id(part).and_then(|id| contents.triage.get(id));
        let mut part = part.clone();
        part.fixed = bug.status == Status::Fixed;
        triage.set_diagnosis(&part, verdict, note.or(earlier.map(|one| one.note.as_str())));
    }
    for finding in contents.findings_of(bug) {
        match contents.diagnosis_of(finding) {
            None => triage.set_with_alike(finding, verdict, note),
            Some(diagnosis) => {
                if finding.is_worse() && !finding.fixed {
                    triage.accept_change(&diagnosis.id);
                }
                // A finding's own line counts before that of its bug, so it must not lag behind.
                if triage.get(&finding.id).is_some() {
                    triage.set(finding, verdict, note);
                }
            }
        }
    }
}
