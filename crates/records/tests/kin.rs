//! What is listed as one bug, and the ids that lead to it.

mod common;

use common::{decide_bug_of, finding, folder};
use ladle_records::{
    Bug, Case, Diagnosis, Finding, Folder, Location, Place, Status, Subject, Verdict,
};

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
    folder.decide(&contents, &[Subject::Bug(bug)], Verdict::TheirBug, None).unwrap();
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

fn located(data: &str, likeliest: &[u32]) -> Finding {
    let place = |line| Place { file: "parser.py".into(), line };
    let (lines, likeliest) =
        (vec![place(likeliest[0]), place(99)], likeliest.iter().copied().map(place).collect());
    Finding {
        location: Some(Location { lines, likeliest, ..Location::default() }),
        ..finding(data)
    }
}

/// For each bug, the data of its findings in a row, and its status.
fn members(folder: &Folder) -> Vec<(String, Status)> {
    let contents = folder.contents().unwrap();
    let data = |bug: &Bug| contents.findings_of(bug).iter().map(|it| &*it.case.data).collect();
    let mut all = Vec::from_iter(contents.bugs().iter().map(|bug| (data(bug), bug.status)));
    all.sort();
    all
}

/// The id of the bug that `id` leads to.
fn bug_named(folder: &Folder, id: &str) -> String {
    let contents = folder.contents().unwrap();
    contents.find(&contents.bugs(), id, folder.path()).unwrap().bug.unwrap().id.clone()
}

#[test]
fn bugs_that_share_a_likeliest_line_are_joined_while_they_stand_alike() {
    let (_temp, folder) = folder();
    let others = [located("c", &[5, 6]), finding("d"), finding("e")];
    for one in [located("a", &[7, 8]), located("b", &[3, 8])].iter().chain(&others) {
        folder.put_finding(one).unwrap();
    }
    assert_eq!(members(&folder), ["ab", "c", "d", "e"].map(|data| (data.into(), Status::New)));
    decide_bug_of(&folder, &finding("a"));
    folder.put_finding(&located("f", &[7])).unwrap();
    let all = members(&folder);
    assert_eq!([&all[0], &all[4]], [&("ab".into(), Status::Triaged), &("f".into(), Status::New)]);
}

#[test]
fn two_diagnoses_are_joined_only_by_their_first_lines() {
    let (_temp, folder) = folder();
    for (edit, likeliest) in [("a", [7, 8]), ("b", [7, 9]), ("c", [8, 9])] {
        let diagnosis = Some(record(&folder, edit, &[], &[]).id);
        let data = edit.repeat(2);
        folder.put_finding(&Finding { diagnosis, ..located(&data, &likeliest) }).unwrap();
    }
    assert_eq!(listed(&folder, Status::New), ["ab", "c"]);
}

#[test]
fn the_former_ids_of_a_joined_bug_lead_to_it() {
    let (_temp, folder) = folder();
    let part = record(&folder, "a", &["x"], &[]);
    record(&folder, "b", &["x"], &[]);
    let pair = bug_named(&folder, &part.id);
    record(&folder, "c", &["x"], &[]);
    let whole = Diagnosis::new("html5ever", ["a", "b", "c"]).id;
    assert_ne!(pair, whole);
    assert_eq!([bug_named(&folder, &part.id), bug_named(&folder, &pair[..8])], [&*whole; 2]);
}

#[test]
fn the_id_of_a_withdrawn_diagnosis_leads_to_the_bug_of_its_finding() {
    let (_temp, folder) = folder();
    let first = record(&folder, "a", &[], &[]);
    folder.put_diagnosis(&Diagnosis { withdrawn: true, ..first.clone() }).unwrap();
    assert_eq!(bug_named(&folder, &first.id), finding("a").id);
    let second = Diagnosis::new("html5ever", ["b"]);
    folder.put_diagnosis(&second).unwrap();
    folder.put_finding(&Finding { diagnosis: Some(second.id.clone()), ..finding("a") }).unwrap();
    assert_eq!(bug_named(&folder, &first.id), second.id);
}
