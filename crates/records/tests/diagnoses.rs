//! Diagnoses, their verdicts, and the details of findings and runs.

mod common;

use std::fs;

use common::{finding, folder};
use ladle_records::{Case, Change, Diagnosis, Finding, Folder, Run, Status, Verdict};
use proptest::prelude::*;

fn diagnosis(edits: &[&str]) -> Diagnosis {
    Diagnosis::new("html5ever", edits.iter().copied())
}

fn record(folder: &Folder, diagnosis: &Diagnosis, data: &str) {
    folder.put_diagnosis(diagnosis).unwrap();
    let mut stored = finding(data);
    stored.diagnosis = Some(diagnosis.id.clone());
    folder.put_finding(&stored).unwrap();
}

fn decide(folder: &Folder, diagnosis: &Diagnosis) {
    folder.edit_triage(|all| all.set_diagnosis(diagnosis, Verdict::TheirBug, None)).unwrap();
}

fn state(folder: &Folder, data: &str) -> (Status, bool) {
    let (contents, finding) = (folder.contents().unwrap(), folder.find(&finding(data).id).unwrap());
    (contents.status(&finding), contents.is_regression(&finding))
}

#[test]
fn a_verdict_on_a_bug_travels_with_its_engine_and_edits() {
    let (_temp, folder) = folder();
    let engine = "cmd:node \"my [é] adapter\\u{41}.js\"";
    let bug = Diagnosis::new(engine, ["scope/table-lacks:template", "a+b.c"]);
    decide(&folder, &bug);
    decide(&folder, &diagnosis(&["other"]));
    let [read] = &folder.triage().unwrap().diagnoses(engine)[..] else { panic!() };
    assert_eq!((&read.id, &read.edits), (&bug.id, &bug.edits));
}

#[test]
fn widening_keeps_the_verdict_and_withdrawal_reopens() {
    let (_temp, folder) = folder();
    let (mut narrow, mut wide) = (diagnosis(&["a"]), diagnosis(&["a", "b"]));
    record(&folder, &narrow, "1");
    decide(&folder, &narrow);
    wide.replaces.insert(narrow.id.clone());
    record(&folder, &wide, "2");
    let contents = folder.contents().unwrap();
    assert_eq!(contents.diagnosis_of(&finding("1")), Some(&wide));
    assert_eq!(contents.open_diagnoses("html5ever"), [&wide]);
    assert_eq!(state(&folder, "2").0, Status::Triaged);

    wide.withdrawn = true;
    folder.put_diagnosis(&wide).unwrap();
    assert_eq!([state(&folder, "1").0, state(&folder, "2").0], [Status::Triaged, Status::New]);
    narrow.withdrawn = true;
    folder.put_diagnosis(&narrow).unwrap();
    assert_eq!(state(&folder, "1").0, Status::New);
    assert_eq!(folder.contents().unwrap().diagnosis_of(&finding("1")), None);
}

#[test]
fn diagnoses_that_replace_each_other_are_one() {
    let (_temp, folder) = folder();
    let (mut a, mut b) = (diagnosis(&["a"]), diagnosis(&["b"]));
    a.replaces.insert(b.id.clone());
    b.replaces.insert(a.id.clone());
    record(&folder, &a, "1");
    record(&folder, &b, "2");
    assert_eq!(folder.contents().unwrap().open_diagnoses("html5ever").len(), 1);
}

#[test]
fn a_fixed_bug_that_returns_is_a_regression_wherever_its_verdict_went() {
    let ((_a, here), (_b, fresh)) = (folder(), folder());
    let bug = diagnosis(&["a"]);
    record(&here, &bug, "1");
    record(&here, &bug, "2");
    decide(&here, &bug);
    for (data, open) in [("1", 1), ("2", 0)] {
        here.replace_finding(&Finding { fixed: true, ..finding(data) }).unwrap();
        here.update_fixed_diagnoses().unwrap();
        assert_eq!(here.contents().unwrap().open_diagnoses("html5ever").len(), open);
        assert_eq!(here.triage().unwrap().diagnoses("html5ever").len(), open);
    }
    fs::copy(here.triage_path(), fresh.triage_path()).unwrap();
    for folder in [&here, &fresh] {
        record(folder, &bug, "3");
        assert_eq!(state(folder, "3"), (Status::New, true));
        decide(folder, &bug);
        assert_eq!(state(folder, "3").0, Status::Triaged);
    }
}

#[test]
fn another_tree_leaves_its_triaged_bug() {
    let (_temp, folder) = folder();
    record(&folder, &diagnosis(&["a"]), "1");
    decide(&folder, &diagnosis(&["a"]));
    assert!(!folder.put_finding(&finding("1")).unwrap());
    assert_eq!(state(&folder, "1"), (Status::Triaged, false));
    folder.replace_finding(&Finding { theirs: "other".into(), ..finding("1") }).unwrap();
    assert_eq!(state(&folder, "1"), (Status::New, true));
}

#[test]
fn an_improvement_is_not_new_until_a_run_without_a_baseline_finds_it() {
    let (_temp, folder) = folder();
    let mut stored = Finding { theirs: "wrong".into(), ..finding("1") };
    stored.change = Some(Change::Improved);
    folder.put_finding(&stored).unwrap();
    assert_eq!(state(&folder, "1").0, Status::Known);
    assert!(folder.put_finding(&stored.finding).unwrap());
    assert_eq!(state(&folder, "1").0, Status::New);
}

#[test]
fn a_run_keeps_its_details_and_its_large_numbers() {
    let (_temp, folder) = folder();
    let mut stored = Run::default();
    (stored.inputs, stored.seconds) = (u64::MAX, 1.5);
    stored.bug_hits.insert("a".into(), u64::MAX);
    stored.avoided.insert("tables".into());
    folder.put_run(&stored).unwrap();
    let contents = folder.contents().unwrap();
    assert_eq!(contents.runs, [stored.run]);
    assert_eq!(contents.run_details[""], stored.details);
}

fn copies() -> impl Strategy<Value = Diagnosis> {
    (any::<[bool; 2]>(), [0..3u64, 0..3], ["[ab]{0,2}"; 4]).prop_map(|(flags, times, texts)| {
        let mut copy = diagnosis(&["a"]);
        [copy.withdrawn, copy.fixed] = flags;
        [copy.checked, copy.found] = times;
        let [run, title, witness, narrower] = texts;
        (copy.run, copy.title, copy.witness) = (run, title, Case::new(witness));
        copy.replaces.insert(narrower);
        copy
    })
}

proptest! {
    #![proptest_config(common::seeded())]

    #[test]
    fn copies_merge_in_any_order(a in copies(), b in copies(), c in copies()) {
        let merged = |first: &Diagnosis, second: &Diagnosis| {
            let mut merged = first.clone();
            merged.merge(second);
            merged
        };
        let all = merged(&merged(&a, &b), &c);
        assert_eq!(all, merged(&merged(&c, &a), &b));
        assert_eq!(all, merged(&b, &merged(&c, &a)));
        assert_eq!(all, merged(&all, &a));
    }
}
