//! Making one bug of two diagnoses that shards have given it.

use ladle_parser::Edit;
use ladle_records::{Case, Contents, Diagnosis, Folder};

use super::models::departure_of;
use crate::comparisons::TREES;
use crate::error::Error;
use crate::explain::EditedParser;

/// Lets one of two diagnoses replace the other if they build the same trees for all their findings.
/// Runs that shrink to different witnesses can confirm different edits that do the same.
pub fn merge_diagnoses(folder: &Folder) -> Result<(), Error> {
    let (contents, mut parser) = (folder.contents()?, EditedParser::small(TREES));
    let stands = |one: &&Diagnosis| contents.current(&one.id).is_some_and(|now| now.id == one.id);
    let all = contents.diagnoses.values().filter(stands).filter(|one| !one.fixed);
    let mut all: Vec<Bug<'_>> = all.filter_map(|one| Bug::of(one, &contents)).collect();
    all.sort_by_key(|bug| (contents.decision_on(bug.diagnosis).is_none(), bug.diagnosis.found));
    while let Some(later) = all.pop() {
        // Two diagnoses of one run were told apart by it.
        let is_same = |earlier: &&Bug<'_>| {
            earlier.diagnosis.against == later.diagnosis.against
                && earlier.diagnosis.run != later.diagnosis.run
                && earlier.cases.iter().chain(&later.cases).all(|case| {
                    let [a, b, ours] = [&earlier.edits[..], &later.edits, &[]]
                        .map(|it| parser.answer_hash(case, it));
                    a == b && a != ours
                })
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
    /// Those of its findings. There is at least one.
    cases: Vec<&'a Case>,
}

impl<'a> Bug<'a> {
    fn of(diagnosis: &'a Diagnosis, contents: &'a Contents) -> Option<Self> {
        let is_own = |one: &&_| contents.diagnosis_of(one).is_some_and(|it| it.id == diagnosis.id);
        let cases =
            Vec::from_iter(contents.findings.iter().filter(is_own).map(|finding| &finding.case));
        (!cases.is_empty()).then_some(Self {
            diagnosis,
            edits: departure_of(diagnosis)?.edits,
            cases,
        })
    }
}
