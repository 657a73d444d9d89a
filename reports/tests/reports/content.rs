//! What the reports say.

use ladle_records::{Contents, Finding, Kind, Run, Trigger, Verdict};
use ladle_reports::Report;
use serde_json::json;

use crate::sample::{self, divergence, named};
use crate::{assert_has, folder, json_of};

fn finding(text: &str) -> Finding {
    divergence("p", "math", text, "in body", "p end tag")
}

fn records(findings: impl Into<Vec<Finding>>) -> Contents {
    Contents { findings: findings.into(), ..Contents::default() }
}

fn summary_of(finding: Finding) -> String {
    Report::of(&folder([finding]), "out").summary(false)
}

#[test]
fn json_keeps_its_contract() {
    let (small, large) = (finding("x"), finding("longer"));
    let mut records = records([large.clone(), small.clone()]);
    let run = |id: &str, inputs, hits| Run {
        id: id.into(),
        inputs,
        hits: [(small.group_id(), hits)].into(),
        ..Run::default()
    };
    assert_eq!(json_of(&records)["groups"][0]["count"], 2);
    records.runs = vec![run("a", 1000, 40), run("b", 200, 1)];
    let report = json_of(&records);
    let group = &report["groups"][0];
    let expected_group = json!({"id": small.group_id(), "kind": "divergence", "count": 41,
        "against": "html5ever", "mode": "in body", "token_class": "p end tag"});
    let expected_finding = json!({"id": small.id, "status": "new", "causes": [], "token": "</p>",
        "data": "<p><math></p>x", "context": null, "scripting": false,
        "ours": small.ours, "theirs": small.theirs});
    for (actual, expected) in [
        (&report, json!({"format": 1, "inputs": 1200})),
        (group, expected_group),
        (&group["findings"][0], expected_finding),
        (&group["findings"][1], json!({"id": large.id})),
    ] {
        for (key, value) in expected.as_object().unwrap() {
            assert_eq!(actual.get(key), Some(value), "{key}");
        }
    }
}

#[test]
fn json_sums_tallies_and_names_what_was_not_reached() {
    let mut records = sample::records(10);
    records.runs[0].coverage.rules =
        [("a", 0), ("b", 1), ("gone", 0)].map(|(r, n)| (r.into(), n)).into();
    records.runs[1].coverage.rules = [("a", 0), ("b", 0)].map(|(r, n)| (r.into(), n)).into();
    let report = json_of(&records);
    assert_eq!(
        report["coverage"],
        json!({"rules": 2, "rules_covered": 1, "rules_not_reached": ["a"]})
    );
    assert_has(
        &Report::of(&records, "out").summary(false),
        &["1 of 2 rules reached.\nNot reached: a\n"],
    );
    assert_eq!(report["engines"]["firefox"]["unsupported"], 480);
    assert_eq!(report["statuses"], json!({"new": 2, "triaged": 1, "known": 6, "fixed": 1}));
    assert_eq!(report["causes"][0]["findings"], 3);
}

#[test]
fn the_order_of_records_changes_no_byte() {
    let all = |records: &Contents| {
        let report = Report::of(records, "out");
        [report.json(), report.html(), report.markdown(), report.junit(), report.summary(true)]
    };
    let mut records = sample::records(60);
    let forward = all(&records);
    records.findings.reverse();
    records.runs.reverse();
    assert!(forward == all(&records));
}

#[test]
fn a_summary_marks_the_trigger_and_the_difference() {
    let finding = folder([finding("x")]).findings.remove(0);
    let expected = format!(
        r#"NEW {id} mine, moves content, undiagnosed
    After `</p>`, `"x"` goes into `body`, not `math`
    <p><math></p>x
             ^^^^
    Standard  {rule}
              {link}
    - Ladle             + mine
      | <html>            | <html>
      |   <head>          |   <head>
      |   <body>          |   <body>
      |     <p>           |     <p>
      |       <math>      |       <math>
    - |         "x"     + |     "x"
    ladle show {id} --out out

1 bug, which is new. 0 inputs in 0 runs.
"#,
        id = finding.id,
        rule = ladle_parser::Rule::from_names("in body", "p end tag").unwrap().requirement(),
        link = sample::STANDARD,
    );
    assert_eq!(summary_of(finding), expected);
}

#[test]
fn carets_allow_for_wide_and_escaped_characters() {
    let summary = summary_of(divergence("p", "漢\0", "x", "in body", "p end tag"));
    assert_has(&summary, &["    <p><漢\\0></p>x\n             ^^^^\n"]);
}

#[test]
fn a_difference_far_down_or_far_right_is_still_shown() {
    let tree = |end| format!("{}| \"{}{end}\"", "| <br>\n".repeat(300), "a".repeat(3000));
    let summary = summary_of(Finding { ours: tree("LEFT"), theirs: tree("RIGHT"), ..finding("x") });
    assert_has(&summary, &["… 285 rows", "aLEFT", "aRIGHT"]);
    assert!(summary.len() < 1500, "{summary}");
}

#[test]
fn a_difference_in_quirks_mode_alone_is_shown() {
    let mut finding = finding("x");
    finding.theirs.clone_from(&finding.ours);
    finding.quirks = Some(("quirks".into(), "no-quirks".into()));
    assert_has(&summary_of(finding), &["- document mode: quirks", "+ document mode: no-quirks"]);
}

#[test]
fn a_panic_shows_its_message_and_no_difference() {
    let message = Some("index out of bounds".into());
    let summary =
        summary_of(Finding { kind: Kind::Panic, theirs: String::new(), message, ..finding("x") });
    assert_has(&summary, &["mine, crashes", "The parser fails: `index out of bounds`"]);
    assert!(!summary.contains("- |"), "{summary}");
}

#[test]
fn the_end_of_file_is_marked_but_a_missing_trigger_is_not() {
    let mut finding = finding("x");
    (finding.trigger.start, finding.trigger.end) = (14, 14);
    assert_has(&summary_of(finding.clone()), &["x\n                  ^ end of file\n"]);
    finding.trigger = Trigger::default();
    let summary = summary_of(finding);
    assert!(!summary.contains('^'), "{summary}");
}

#[test]
fn a_group_shows_its_new_finding_before_a_smaller_triaged_one() {
    let (small, large) = (finding("x"), finding("longer"));
    let mut records = records([small.clone(), large.clone()]);
    records.triage.set(&small, Verdict::TheirBug, None);
    let report = Report::of(&records, "out");
    assert_eq!(json_of(&records)["groups"][0]["status"], "new");
    assert_has(&report.markdown(), &[&format!("show {}", large.id)]);
}

#[test]
fn a_change_in_the_standard_is_not_called_a_bug() {
    let summary = summary_of(sample::records(5).findings.remove(4));
    assert_has(
        &summary,
        &["old-select (change in the standard, 2026-03-02)", "No bugs, besides 1 known change"],
    );
    assert!(!summary.contains("<html>"), "{summary}");
}

#[test]
fn the_latest_batch_decides_what_is_new_since_the_last_run() {
    let shard = |id: &str, batch: &str, started| {
        let run = Run { id: id.into(), batch: batch.into(), started, ..Run::default() };
        (named(Finding { run: id.into(), ..finding(id) }), run)
    };
    let (findings, runs) =
        [shard("a", "old", 1), shard("b", "now", 2), shard("c", "now", 3)].into_iter().unzip();
    let records = Contents { findings, runs, ..Contents::default() };
    let json = json_of(&records);
    assert_eq!([&json["statuses"]["new"], &json["new_since_last_run"]], [3, 2]);
}

#[test]
fn summaries_stay_short_with_thousands_of_findings() {
    let records = sample::records(3000);
    let report = Report::of(&records, "out");
    let summary = report.summary(false);
    assert!(summary.starts_with("NEW ") && summary.lines().count() <= 100, "{summary}");
    assert_has(
        &summary,
        &["600 of them new", "others: ladle report --format text --out out", "scope-list (bug)"],
    );
    let whole = report.text(false);
    assert!(
        json_of(&records)["bugs"]
            .as_array()
            .unwrap()
            .iter()
            .all(|bug| whole.contains(bug["id"].as_str().unwrap()))
    );
    assert!(report.markdown().len() < 65_000);
}

#[test]
fn show_gives_all_the_evidence() {
    let records = sample::records(5);
    let finding = &records.findings[4];
    let text = Report::of(&records, "my out").show(finding, false);
    let (evidence, bug_report) = text.split_once("Bug report").unwrap();
    let (case, rule) = (&finding.case.data, &finding.evidence.rules[0].link);
    assert_has(bug_report, &[case, rule, &finding.trigger.mode, &finding.theirs]);
    assert_has(
        evidence,
        &[
            case,
            "^^^",
            &finding.trigger.mode,
            "html > body > ",
            "Formatting list",
            rule,
            "+ |     \"x4\"",
            "html5ever 0.40.1",
            "vanishes under 2023",
            "not the verdict",
            "<!DOCTYPE html><title>",
            "not well-formed",
            &format!("ladle promote {} --out 'my out'", finding.id),
        ],
    );
}
