//! A verdict covers what it was given on, and not what comes back or changes.

mod common;

use std::fs;

use common::{decide_bug_of, finding, folder, mark_fixed, set_verdict, stored};
use ladle_records::{Change, Finding, Folder, Kind, Status, Triage, Verdict};

fn wrong(tree: &str) -> Finding {
    Finding { theirs: tree.into(), ..finding("a") }
}

/// The status of the folder's one finding, and whether it is a regression.
fn state(folder: &Folder) -> (Status, bool) {
    let contents = folder.contents().unwrap();
    let [finding] = &contents.findings[..] else { panic!("{contents:?}") };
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
            set_verdict(&folder, &wrong("x"), Verdict::TheirBug, Some("filed")).unwrap();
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
        mark_fixed(folder, &wrong("x").id);
        assert_eq!(state(folder), (Status::Fixed, false));
        assert_eq!(elsewhere(folder, &wrong("x")), (Status::New, true));
        assert!(folder.put_finding(&wrong("x")).unwrap());
        assert_eq!(state(folder), (Status::New, true));
        set_verdict(folder, &wrong("x"), Verdict::TheirBug, None).unwrap();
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

#[test]
fn a_verdict_on_a_panic_is_tied_to_its_message_but_not_to_its_numbers() {
    let panic = |message: &str| {
        let panic = Finding { kind: Kind::Panic, message: Some(message.into()), ..finding("a") };
        Finding { id: panic.content_id(), ..panic }
    };
    let (_temp, folder) = folder();
    set_verdict(&folder, &panic("index 7 at p.rs:7"), Verdict::TheirBug, None).unwrap();
    assert_eq!(elsewhere(&folder, &panic("index 9 at src/p.rs:12")), (Status::Triaged, false));
    assert_eq!(elsewhere(&folder, &panic("unreachable at p.rs:7")), (Status::New, true));
}

fn alike(data: &str, likeness: &str) -> Finding {
    Finding { likeness: Some(likeness.into()), ..finding(data) }
}

#[test]
fn a_verdict_on_a_bug_covers_what_fails_alike_until_it_is_fixed() {
    let (_temp, folder) = folder();
    let first = alike("a", "drops a comment");
    folder.put_finding(&first).unwrap();
    let status = |finding: &Finding| elsewhere(&folder, finding).0;
    let second = alike("b", "drops a comment");
    set_verdict(&folder, &first, Verdict::TheirBug, None).unwrap();
    assert_eq!(status(&second), Status::New);

    decide_bug_of(&folder, &first);
    assert!(fs::read_to_string(folder.triage_path()).unwrap().contains(" like="));
    assert_eq!(status(&second), Status::Triaged);
    assert_eq!(status(&alike("b", "adds a comment")), Status::New);
    let of_another = Finding { against: "other".into(), ..second.clone() };
    assert_eq!(status(&Finding { id: of_another.content_id(), ..of_another }), Status::New);
    assert_eq!(status(&Finding { change: Some(Change::Regressed), ..second.clone() }), Status::New);

    mark_fixed(&folder, &first.id);
    assert_eq!(status(&second), Status::New);
}

#[test]
fn only_a_verdict_on_a_change_for_the_worse_accepts_it() {
    let (_temp, folder) = folder();
    let first = Finding { known: true, ..alike("a", "drops a comment") };
    folder.put_finding(&first).unwrap();
    decide_bug_of(&folder, &first);
    folder.put_finding(&Finding { change: Some(Change::Regressed), ..first.clone() }).unwrap();
    assert_eq!(state(&folder).0, Status::New);
    decide_bug_of(&folder, &first);
    assert_eq!(elsewhere(&folder, &stored(&folder, &first.id)).0, Status::Triaged);
}
