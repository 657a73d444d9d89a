//! Diagnoses, their verdicts, and the counts of runs.

mod common;

use std::fs;

use common::{finding, folder, mark_fixed, stored};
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
    let (contents, finding) = (folder.contents().unwrap(), stored(folder, &finding(data).id));
    (contents.status(&finding), contents.is_regression(&finding))
}

/// The diagnoses of the bugs that are listed and not fixed.
fn open(folder: &Folder) -> Vec<Diagnosis> {
    let bugs = folder.contents().unwrap().bugs().into_iter();
    bugs.filter(|bug| bug.status != Status::Fixed).flat_map(|bug| bug.parts).collect()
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
fn a_successor_keeps_the_verdict_and_withdrawal_reopens() {
    let (_temp, folder) = folder();
    let (mut narrow, mut wide) = (diagnosis(&["a"]), diagnosis(&["a", "b"]));
    record(&folder, &narrow, "1");
    decide(&folder, &narrow);
    wide.replaces.insert(narrow.id.clone());
    record(&folder, &wide, "2");
    let contents = folder.contents().unwrap();
    assert_eq!(contents.diagnosis_of(&stored(&folder, &finding("1").id)), Some(&wide));
    assert_eq!(open(&folder), [wide.clone()]);
    assert_eq!(state(&folder, "2").0, Status::Triaged);

    wide.withdrawn = true;
    folder.put_diagnosis(&wide).unwrap();
    assert_eq!([state(&folder, "1").0, state(&folder, "2").0], [Status::Triaged, Status::New]);
    narrow.withdrawn = true;
    folder.put_diagnosis(&narrow).unwrap();
    assert_eq!(state(&folder, "1").0, Status::New);
    assert_eq!(folder.contents().unwrap().diagnosis_of(&stored(&folder, &finding("1").id)), None);
}

#[test]
fn diagnoses_that_replace_each_other_are_one() {
    let (_temp, folder) = folder();
    let (mut a, mut b) = (diagnosis(&["a"]), diagnosis(&["b"]));
    a.replaces.insert(b.id.clone());
    b.replaces.insert(a.id.clone());
    record(&folder, &a, "1");
    record(&folder, &b, "2");
    assert_eq!(open(&folder).len(), 1);
}

#[test]
fn a_fixed_bug_that_returns_is_a_regression_wherever_its_verdict_went() {
    let ((_a, here), (_b, fresh)) = (folder(), folder());
    let mut bug = diagnosis(&["a"]);
    record(&here, &bug, "1");
    record(&here, &bug, "2");
    decide(&here, &bug);
    for (data, left) in [("1", 1), ("2", 0)] {
        mark_fixed(&here, &finding(data).id);
        assert_eq!(open(&here).len(), left);
    }
    // Only a run can tell that the diagnosis itself is fixed.
    assert_eq!(here.triage().unwrap().diagnoses("html5ever").len(), 1);
    bug.set_fixed(true);
    here.put_diagnosis(&bug).unwrap();
    assert!(here.triage().unwrap().diagnoses("html5ever").is_empty());
    bug.set_fixed(false);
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
    folder.put_finding(&Finding { theirs: "other".into(), ..finding("1") }).unwrap();
    assert_eq!(state(&folder, "1"), (Status::New, true));
}

#[test]
fn an_improvement_is_not_new_until_a_run_without_a_baseline_finds_it() {
    let (_temp, folder) = folder();
    let mut stored = Finding { theirs: "wrong".into(), ..finding("1") };
    stored.change = Some(Change::Improved);
    folder.put_finding(&stored).unwrap();
    assert_eq!(state(&folder, "1").0, Status::Known);
    assert!(folder.put_finding(&Finding { change: None, ..stored }).unwrap());
    assert_eq!(state(&folder, "1").0, Status::New);
}

#[test]
fn a_run_keeps_its_large_numbers() {
    let (_temp, folder) = folder();
    let mut stored = Run::default();
    (stored.inputs, stored.seconds) = (u64::MAX, 1.5);
    stored.bug_hits.insert("a".into(), u64::MAX);
    stored.avoided.insert("tables".into());
    folder.put_run(&stored).unwrap();
    assert_eq!(folder.contents().unwrap().runs, [stored]);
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
