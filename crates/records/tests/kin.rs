//! Diagnoses that are listed as one bug.

mod common;

use common::{finding, folder};
use ladle_records::{Bug, Case, Diagnosis, Finding, Folder, Status, Verdict};

/// Stores the diagnosis `edit`, with a finding of that text.
fn record(folder: &Folder, edit: &str, kin: &[&str], needs: &[&str]) -> Diagnosis {
    let mut diagnosis = Diagnosis::new("html5ever", [edit]);
    diagnosis.kin = kin.iter().map(|&key| key.into()).collect();
    diagnosis.needs = needs.iter().map(|&edit| edit.into()).collect();
    if needs.is_empty() {
        diagnosis.witness = Case::new(edit);
    }
    folder.put_diagnosis(&diagnosis).unwrap();
    let mut stored = finding(edit);
    stored.diagnosis = Some(diagnosis.id.clone());
    folder.put_finding(&stored).unwrap();
    diagnosis
}

/// For each bug with this status, its edits in a row.
fn listed(folder: &Folder, status: Status) -> Vec<String> {
    let edits = |bug: Bug| bug.diagnosis.unwrap().edits.into_iter().collect();
    let bugs = folder.contents().unwrap().bugs().into_iter();
    let mut all: Vec<String> = bugs.filter(|bug| bug.status == status).map(edits).collect();
    all.sort();
    all
}

#[test]
fn diagnoses_that_share_a_key_are_one_bug_with_all_their_findings() {
    let (_temp, folder) = folder();
    record(&folder, "a", &["x"], &[]);
    record(&folder, "b", &["y"], &[]);
    record(&folder, "c", &["z"], &[]);
    record(&folder, "d", &["x", "y"], &[]);
    assert_eq!(listed(&folder, Status::New), ["abd", "c"]);
    let bugs = folder.contents().unwrap().bugs();
    let whole = bugs.iter().find(|bug| bug.findings.len() == 3).unwrap();
    assert_eq!(whole.id, Diagnosis::new("html5ever", ["a", "b", "d"]).id);
}

#[test]
fn a_verdict_covers_each_part_and_no_part_that_comes_later() {
    let (temp, folder) = folder();
    let part = record(&folder, "a", &["x"], &[]);
    record(&folder, "b", &["x"], &[]);
    let contents = folder.contents().unwrap();
    let bugs = contents.bugs();
    let bug = contents.find(&bugs, &part.id, temp.path()).unwrap().bug.unwrap();
    folder.edit_triage(|triage| contents.decide(triage, bug, Verdict::TheirBug, None)).unwrap();
    assert_eq!(folder.triage().unwrap().diagnoses("html5ever").len(), 2);
    record(&folder, "c", &["x"], &[]);
    assert_eq!(listed(&folder, Status::Triaged), ["ab"]);
    assert_eq!(listed(&folder, Status::New), ["c"]);
}

#[test]
fn a_diagnosis_goes_with_one_that_it_needs_until_it_shows_alone() {
    let (_temp, folder) = folder();
    record(&folder, "a", &[], &[]);
    let mut dependent = record(&folder, "b", &[], &["a"]);
    assert_eq!(listed(&folder, Status::New), ["ab"]);
    dependent.witness = Case::new("b");
    folder.put_diagnosis(&dependent).unwrap();
    assert_eq!(listed(&folder, Status::New), ["a", "b"]);
}

#[test]
fn a_diagnosis_that_needs_another_makes_no_two_bugs_one() {
    let (_temp, folder) = folder();
    record(&folder, "a", &[], &[]);
    record(&folder, "b", &["x"], &[]);
    record(&folder, "c", &["x"], &["a"]);
    assert_eq!(listed(&folder, Status::New), ["a", "bc"]);
}
