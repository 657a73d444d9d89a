//! Each reason for an exit status.

mod common;

use std::fs;

use common::{finding, folder};
use ladle_records::{Change, Contents, Exit, Finding, Record, Run, Tally, Verdict};

fn run(agreed: u64) -> Run {
    let tally = Tally { agreed, unsupported: 5, ..Tally::default() };
    Run { engines: [("mine".into(), tally)].into(), ..Run::default() }
}

fn holding(finding: Finding) -> Contents {
    Contents { findings: vec![finding], ..Contents::default() }
}

#[track_caller]
fn assert_inconclusive(contents: &Contents, runs: &[&Run], words: &str) {
    let exit = contents.exit(runs);
    assert!(matches!(&exit, Exit::Inconclusive(why) if why.contains(words)), "{exit:?}");
}

#[test]
fn only_new_bugs_count_and_they_come_before_any_other_reason() {
    let mut contents = holding(finding("a"));
    contents.findings.push(finding("b"));
    contents.findings.push(Finding { known: true, ..finding("c") });
    contents.findings.push(Finding { fixed: true, ..finding("d") });
    assert_eq!([&run(1), &run(0)].map(|run| contents.exit(&[run])), [2, 2].map(Exit::NewBugs));
    for data in ["a", "b"] {
        contents.triage.set(&finding(data), Verdict::TheirBug, None);
    }
    assert_eq!(contents.exit(&[&run(1)]), Exit::Passed);
}

#[test]
fn under_a_baseline_only_changes_for_the_worse_and_our_own_faults_count() {
    let gate = Run { baseline: Some("old".into()), ..run(1) };
    for (change, against, expected) in [
        (None, "mine", Exit::Passed),
        (Some(Change::Improved), "mine", Exit::Passed),
        (Some(Change::Regressed), "mine", Exit::NewBugs(1)),
        (Some(Change::Changed), "mine", Exit::NewBugs(1)),
        (None, "ladle", Exit::NewBugs(1)),
    ] {
        let contents = holding(Finding { change, against: against.into(), ..finding("a") });
        assert_eq!(contents.exit(&[&gate]), expected, "{change:?} {against}");
    }
    assert_eq!(holding(finding("a")).exit(&[&gate, &run(1)]), Exit::NewBugs(1));
    assert_eq!(holding(finding("a")).exit(&[]), Exit::NewBugs(1));
}

#[test]
fn a_damaged_finding_is_no_all_clear() {
    let (_temp, folder) = folder();
    fs::write(folder.path().join(finding("a").key()), "{").unwrap();
    assert_inconclusive(&folder.contents().unwrap(), &[&run(1)], &finding("a").id);
}

#[test]
fn each_engine_must_have_been_compared_in_some_run_of_the_batch() {
    let (contents, mut idle) = (Contents::default(), run(0));
    assert_inconclusive(&contents, &[&idle], "nothing was compared with mine: the run ended");
    idle.skipped.insert("files that are not HTML".into(), 2);
    assert_inconclusive(&contents, &[&idle], "files that are not HTML: 2");
    idle.unsupported_reasons.insert("mine".into(), "no fragments".into());
    assert_inconclusive(&contents, &[&idle], "no fragments");
    assert_eq!(contents.exit(&[&idle, &run(1)]), Exit::Passed);
    idle.engines.insert("yours".into(), Tally::default());
    assert_inconclusive(&contents, &[&idle, &run(1)], "nothing was compared with yours");
}

#[test]
fn an_engine_that_declines_most_cases_is_no_all_clear() {
    let mostly_declined = [("mine".into(), "Leave out fragments.".into())].into();
    let declined = Run { mostly_declined, ..run(1) };
    assert_inconclusive(&Contents::default(), &[&declined], "Leave out fragments.");
}

#[test]
fn answers_that_were_not_examined_are_no_all_clear() {
    let unfinished = Run { unaccounted: 3, ..run(1) };
    assert_inconclusive(&Contents::default(), &[&run(1), &unfinished], "not examined: 3");
}
