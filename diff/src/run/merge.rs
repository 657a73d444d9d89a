//! Making one bug of two diagnoses that shards have given it.

use ladle_parser::Edit;
use ladle_records::{Contents, Diagnosis, Folder};

use super::diagnoses::edits_in;
use super::refile::Filed;
use crate::diagnose::small_mimic;
use crate::{Error, known};

/// Lets one of two diagnoses replace the other if each reproduces all the other's findings. Runs
/// that shrink to different witnesses can confirm different edits that do the same.
pub fn merge_diagnoses(folder: &Folder) -> Result<(), Error> {
    let (contents, mut mimic) = (folder.contents()?, small_mimic());
    let stands = |one: &&Diagnosis| contents.current(&one.id).is_some_and(|now| now.id == one.id);
    let all = contents.diagnoses.values().filter(stands).filter(|one| !one.fixed);
    let mut all: Vec<Bug<'_>> = all.filter_map(|one| Bug::of(one, &contents)).collect();
    all.sort_by_key(|bug| (contents.decision_on(bug.diagnosis).is_none(), bug.diagnosis.found));
    while let Some(later) = all.pop() {
        let mut covers = |one: &Bug<'_>, other: &Bug<'_>| {
            other.findings.iter().all(|(filed, known)| {
                let others = known.iter().filter(|edit| !other.edits.contains(edit));
                let edits = others.chain(&one.edits).copied();
                filed
                    .their_tree()
                    .is_some_and(|theirs| mimic.reproduces(&filed.case, edits, theirs))
            })
        };
        // Two diagnoses of one run were told apart by it.
        let is_same = |earlier: &&Bug<'_>| {
            earlier.diagnosis.against == later.diagnosis.against
                && earlier.diagnosis.run != later.diagnosis.run
                && covers(earlier, &later)
                && covers(&later, earlier)
        };
        if let Some(earlier) = all.iter().find(is_same) {
            let mut diagnosis = earlier.diagnosis.clone();
            diagnosis.replaces.insert(later.diagnosis.id.clone());
            folder.put_diagnosis(&diagnosis)?;
        }
    }
    Ok(())
}

struct Bug<'a> {
    diagnosis: &'a Diagnosis,
    edits: Vec<Edit>,
    /// Each with the edits of the known differences that it needs. There is at least one.
    findings: Vec<(Filed, Vec<Edit>)>,
}

impl<'a> Bug<'a> {
    fn of(diagnosis: &'a Diagnosis, contents: &Contents) -> Option<Self> {
        let all = contents.records.findings.iter();
        let own =
            all.filter(|one| contents.diagnosis_of(one).is_some_and(|it| it.id == diagnosis.id));
        let findings = own.filter_map(|finding| {
            let is_cause = |id: &String| finding.causes.iter().any(|cause| cause.id == *id);
            let entries = known::known_differences().iter().filter(|entry| is_cause(&entry.id));
            let filed = Filed::of(0, finding, contents.details(finding))?;
            Some((filed, entries.flat_map(known::edits_of).collect()))
        });
        let bug =
            Self { diagnosis, edits: edits_in(&diagnosis.edits)?, findings: findings.collect() };
        (!bug.findings.is_empty()).then_some(bug)
    }
}
