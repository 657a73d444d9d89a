//! How a run ended, and what it changed.

use ladle_records::{Change, Contents, Finding, Run, Tally, Verdict};
use ladle_reports::Report;
use serde_json::json;

use crate::sample::divergence;
use crate::{assert_has, folder, json_of, prose};

fn finding(text: &str, run: &str) -> Finding {
    Finding { run: run.into(), ..divergence("p", "b", text, "in body", "p end tag") }
}

/// Adds a later run, whose id is its command.
fn add_run<'a>(contents: &'a mut Contents, command: &str, inputs: u64) -> &'a mut Run {
    let tally = Tally { agreed: inputs, ..Tally::default() };
    let started = contents.runs.len() as u64;
    let (id, command, engines) = (command.into(), command.into(), [("mine".into(), tally)].into());
    contents.runs.push(Run { id, command, inputs, engines, started, ..Run::default() });
    contents.runs.last_mut().unwrap()
}

#[test]
fn no_format_gives_an_all_clear_for_a_run_that_compared_nothing() {
    let mut contents = Contents::default();
    add_run(&mut contents, "fuzz", 0);
    let report = Report::of(&contents, "out");
    for text in prose(&report).iter().chain([&report.replay_summary(false)]) {
        assert_has(text, &["Inconclusive", "nothing was compared with mine"]);
        assert!(!text.contains("No bugs"), "{text}");
    }
    assert_has(
        &report.junit(),
        &[r#"tests="1" failures="0" errors="1""#, "<error message=\"nothing"],
    );
    assert_eq!(json_of(&contents)["outcome"], "inconclusive");
    add_run(&mut contents, "diff", 1);
    let json = json_of(&contents);
    assert_eq!([&json["outcome"], &json["inconclusive"]], [&json!("passed"), &json!(null)]);
}

#[test]
fn under_a_baseline_only_a_change_for_the_worse_fails() {
    let regressed = Finding { change: Some(Change::Regressed), ..finding("longer", "fuzz") };
    for (findings, failures) in
        [(vec![finding("x", "old")], 0), (vec![finding("x", "old"), regressed], 1)]
    {
        let mut contents = folder(findings);
        add_run(&mut contents, "fuzz", 9).baseline = Some("old".into());
        let report = Report::of(&contents, "out");
        assert_has(&report.junit(), &[&format!(r#"failures="{failures}" errors="0" skipped="1""#)]);
        assert_has(&report.summary(false), &["does not fail for 1 new bug"]);
        assert_eq!(json_of(&contents)["bugs"][0]["fails"], failures == 1);
    }
}

#[test]
fn first_seen_counts_bugs_and_outlasts_a_look_at_one_file() {
    let alike = |text, run| Finding { cluster: Some("same".into()), ..finding(text, run) };
    let mut contents = folder([alike("a", "libfuzzer"), alike("b", "fuzz"), finding("c", "fuzz")]);
    for (command, inputs) in [("libfuzzer", 9), ("fuzz", 9), ("diff", 1), ("replay", 9)] {
        add_run(&mut contents, command, inputs);
    }
    let summary = Report::of(&contents, "out").summary(false);
    assert_has(&summary, &["2 bugs, 2 of them new (1 first seen in the last run)"]);
}

#[test]
fn a_group_has_the_hits_of_a_bug_that_shows_nowhere_else() {
    let mut contents = folder([finding("x", "fuzz")]);
    let (id, group) = (contents.findings[0].id.clone(), contents.findings[0].group_id());
    let run = add_run(&mut contents, "fuzz", 900);
    (run.bug_hits, run.hits) = ([(id, 730)].into(), [(group, 13)].into());
    let json = json_of(&contents);
    assert_eq!([&json["bugs"][0]["hits"], &json["groups"][0]["count"]], [730, 730]);
}

#[test]
fn a_replay_leads_with_its_answer() {
    let fixed = |text, run: &str| Finding {
        fixed: true,
        fixed_by: Some(run.into()),
        ..finding(text, "fuzz")
    };
    let broken = Finding { change: Some(Change::Regressed), ..finding("broken", "replay") };
    let mut contents =
        folder([fixed("now", "replay"), broken, finding("open", "fuzz"), fixed("before", "fuzz")]);
    add_run(&mut contents, "fuzz", 9);
    add_run(&mut contents, "replay", 9).improved_answers = 3;
    let open = contents.findings[2].clone();
    contents.triage.set(&open, Verdict::TheirBug, None);
    let text = Report::of(&contents, "out").replay_summary(false);
    assert!(text.starts_with("Bugs: 1 fixed, 1 newly broken, 1 remaining.\n"), "{text}");
    let id = |at: usize| &contents.findings[at].id;
    assert_has(
        &text,
        &[
            &format!("Fixed: 1\n    {}", id(0)),
            &format!("NEW {}", id(1)),
            &format!("Remaining: 1\n    {}", id(2)),
        ],
    );
    assert_has(&text, &["3 recorded answers improved", "may hide others until it is fixed"]);
    let expected = json!({"fixed": [id(0)], "broken": [id(1)], "remaining": [id(2)]});
    assert_eq!(json_of(&contents)["replay"], expected);
}
