//! A verdict covers what it was given on, and not what comes back or changes.

mod common;

use std::fs;

use common::{finding, folder};
use ladle_records::{Finding, Folder, Status, Triage, Verdict};

fn wrong(tree: &str) -> Finding {
    Finding { theirs: tree.into(), ..finding("a") }
}

/// The status of the folder's one finding, and whether it is a regression.
fn state(folder: &Folder) -> (Status, bool) {
    let contents = folder.contents().unwrap();
    let [finding] = &contents.findings[..] else { panic!("{contents:?}") };
    assert_eq!(contents.status(finding), Status::of(finding, &contents.triage));
    (contents.status(finding), contents.is_regression(finding))
}

/// The state of `finding` in a fresh folder that has only the triage file of `old`.
fn elsewhere(old: &Folder, finding: &Finding) -> (Status, bool) {
    let (_temp, fresh) = folder();
    fs::copy(old.triage_path(), fresh.triage_path()).unwrap();
    fresh.put_finding(finding).unwrap();
    state(&fresh)
}

/// Runs `test` with a verdict that has a hash, and with a line as the first release wrote it.
fn with_each_verdict(test: impl Fn(&Folder)) {
    for has_hash in [true, false] {
        let (_temp, folder) = folder();
        folder.put_finding(&wrong("x")).unwrap();
        if has_hash {
            folder.set_verdict(&wrong("x"), Verdict::TheirBug, Some("filed")).unwrap();
        } else {
            let line = format!("{} their-bug filed", wrong("x").id);
            fs::write(folder.triage_path(), line).unwrap();
        }
        assert_eq!(state(&folder), (Status::Triaged, false));
        assert_eq!(elsewhere(&folder, &wrong("x")), (Status::Triaged, false));
        test(&folder);
    }
}

#[test]
fn what_was_fixed_and_returns_is_a_regression() {
    with_each_verdict(|folder| {
        folder.replace_finding(&Finding { fixed: true, ..wrong("x") }).unwrap();
        assert_eq!(state(folder), (Status::Fixed, false));
        assert_eq!(elsewhere(folder, &wrong("x")), (Status::New, true));
        assert!(folder.put_finding(&wrong("x")).unwrap());
        assert_eq!(state(folder), (Status::New, true));
        folder.set_verdict(&wrong("x"), Verdict::TheirBug, None).unwrap();
        assert_eq!(state(folder).0, Status::Triaged);
        assert_eq!(folder.triage().unwrap().covering(&wrong("x")).unwrap().note, "filed");
    });
}

#[test]
fn another_wrong_tree_is_a_regression() {
    with_each_verdict(|folder| {
        assert!(folder.put_finding(&wrong("y")).unwrap());
        assert_eq!(state(folder), (Status::New, true));
        assert_eq!(elsewhere(folder, &wrong("y")), (Status::New, true));
        let quirky = Finding { quirks: Some(("no-quirks".into(), "quirks".into())), ..wrong("x") };
        assert_eq!(elsewhere(folder, &quirky), (Status::New, true));
    });
}

#[test]
fn a_finding_that_the_first_release_found_fixed_is_a_regression_on_its_return() {
    let (_temp, folder) = folder();
    folder.put_finding(&Finding { fixed: true, ..wrong("x") }).unwrap();
    fs::write(folder.triage_path(), format!("{} their-bug", wrong("x").id)).unwrap();
    folder.put_finding(&wrong("x")).unwrap();
    assert_eq!(state(&folder), (Status::New, true));
}

#[test]
fn our_tree_counts_only_for_our_bug() {
    let later = Finding { ours: "other".into(), ..wrong("x") };
    for (verdict, holds) in [(Verdict::TheirBug, true), (Verdict::OurBug, false)] {
        let mut triage = Triage::default();
        triage.set(&wrong("x"), verdict, None);
        assert_eq!(triage.covering(&later).is_some(), holds);
    }
}
