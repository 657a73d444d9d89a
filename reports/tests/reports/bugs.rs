//! Every format leads with bugs.

use ladle_records::{Change, Contents, Finding, Status, Verdict};
use ladle_reports::Report;
use serde_json::{Value, json};

use crate::sample::{self, STANDARD, divergence, named};
use crate::sample_bugs::morning;
use crate::{assert_has, json_of, prose};

const HEADLINE: &str =
    "9 bugs, 6 of them new (8 first seen in the last run, 2 still to fix, 1 fixed)";
const SCOPE: &str = "Table scope lacks `template`";

fn finding_with<'a>(contents: &'a Contents, ending: &str) -> &'a Finding {
    contents.findings.iter().find(|one| one.case.data.ends_with(ending)).unwrap()
}

#[test]
fn every_format_counts_bugs_and_says_what_each_is() {
    let contents = morning();
    let report = Report::of(&contents, "out");
    let notices = [
        "12 failures of parse5 were neither explained nor examined",
        "parse5 could not compare 240 cases: it takes no chunks",
        "which hangs parse5",
        "--edition 2023",
    ];
    for text in prose(&report) {
        assert_has(
            &text,
            &[HEADLINE, STANDARD, "TypeError: node is undefined", "bound table scope"],
        );
        assert_has(&text, &notices);
        assert_has(
            &text,
            &[
                "passes 170 of the suite",
                "Next: tables",
                "found fixed on 2026-12-23 in parse5 8.1.1",
            ],
        );
    }
    assert_has(&report.summary(false), &[SCOPE, "on 2025-07-21"]);
    assert_has(&report.junit(), &[SCOPE, STANDARD]);
    assert_has(
        &report.markdown(),
        &["## New: Table scope lacks `template`\n\nSeen: After `</table>`"],
    );
    for noun in [" finding", " hit", " group"] {
        assert!(!report.summary(false).contains(noun), "{noun}");
    }
}

#[test]
fn every_format_shows_the_lines_with_their_text() {
    let contents = morning();
    let read =
        |path: &str| path.ends_with("stack.js").then(|| "first\n  return scope.has(id);".into());
    let report = Report::of(&contents, "out").with_source(read);
    let finding = finding_with(&contents, "x0");
    let (filed, shown) = (report.bug_report(finding), report.show(finding, false));
    for text in prose(&report).iter().chain([&report.junit(), &shown, &filed]) {
        assert_has(text, &["lib/parser/stack.js:2  return scope.has(id);"]);
    }
    assert!(!filed.contains("/home/me"));
    let line = json!({"file": "/home/me/parse5/lib/parser/stack.js", "line": 2});
    assert_eq!(json_of(&contents)["bugs"][2]["lines"], json!([line]));
}

#[test]
fn the_pages_that_a_bug_changes_rank_it() {
    let mut contents = morning();
    let id = finding_with(&contents, "\0").id.clone();
    contents.runs[0].pages.insert(id.clone(), 18);
    let first = &json_of(&contents)["bugs"][0];
    assert_eq!([&first["id"], &first["pages"]], [&json!(id), &json!(18)]);
    assert_has(&Report::of(&contents, "out").summary(false), &["changes 18 pages"]);
}

#[test]
fn the_title_of_several_parts_names_them_all() {
    let parts = ["search", "main"].map(|name| ladle_records::Diagnosis {
        kin: ["one list".into()].into(),
        title: name.into(),
        ..ladle_records::Diagnosis::new("mine", [format!("lacks.special.{name}")])
    });
    let mut contents = crate::folder(parts.iter().map(|part| Finding {
        diagnosis: Some(part.id.clone()),
        ..divergence("p", "b", &part.title, "in body", "p end tag")
    }));
    parts.into_iter().for_each(|part| contents.add_diagnosis(part));
    assert_eq!(
        json_of(&contents)["bugs"][0]["title"],
        "The special category lacks main and search"
    );
}

#[test]
fn a_bug_of_several_parts_has_a_short_title() {
    let mut contents = morning();
    for diagnosis in contents.diagnoses.values_mut() {
        diagnosis.kin.insert("one slip".into());
        diagnosis.title = "a `long` title ".repeat(20);
    }
    let json = json_of(&contents);
    let titles = Vec::from_iter(
        json["bugs"].as_array().unwrap().iter().map(|bug| bug["title"].as_str().unwrap()),
    );
    assert!(titles.iter().all(|title| title.chars().count() <= 140 && !title.contains('`')));
    assert!(titles.iter().any(|title| title.ends_with(", and 1 related fault")), "{titles:?}");
}

#[test]
fn a_change_that_the_edition_explains_counts_as_no_bug() {
    let mut contents = morning();
    let is_select = |finding: &&mut Finding| finding.case.data.starts_with("<select>");
    contents.findings.iter_mut().find(is_select).unwrap().known = true;
    let finding = contents.findings.iter().find(|finding| finding.known).unwrap().clone();
    for verdict in [None, Some(Verdict::TheirBug)] {
        verdict.inspect(|&verdict| contents.triage.set(&finding, verdict, None));
        let summary = Report::of(&contents, "out").summary(false);
        assert_has(&summary, &["8 bugs, 5 of them new", "besides 1 known change in the standard"]);
        assert!(!summary.contains("run with --edition"), "{summary}");
    }
}

#[test]
fn the_table_of_engines_has_the_latest_run_and_the_json_has_both() {
    let contents = morning();
    let report = Report::of(&contents, "out");
    for text in [report.summary(false), report.markdown(), report.html()] {
        assert!(text.contains("610") && !text.contains("45,187"), "{text}");
    }
    let json = json_of(&contents);
    assert_eq!(json["engines"]["parse5"]["failed"], 45_187);
    assert_eq!(json["latest_run"]["engines"]["parse5"]["failed"], 610);
}

#[test]
fn bugs_are_ordered_by_status_then_harm_then_hits() {
    let json = json_of(&morning());
    let row =
        |bug: &Value| format!("{} {} {}", bug["status"], bug["harm"], bug["hits"]).replace('"', "");
    let rows: Vec<String> = json["bugs"].as_array().unwrap().iter().map(row).collect();
    let expected = [
        "new crash 1",
        "new hang 1",
        "new moved-content 4100",
        "new moved-content 80",
        "new other 18000",
        "new other 1",
        "triaged moved-content 1",
        "triaged other 6",
        "fixed moved-content 1",
    ];
    assert_eq!(rows, expected);
}

#[test]
fn json_puts_every_finding_in_exactly_one_bug() {
    for contents in [morning(), sample::records(60)] {
        let json = json_of(&contents);
        let items = |list: &Value| list.as_array().unwrap().clone();
        let (mut listed, mut named) = (Vec::new(), Vec::new());
        for bug in items(&json["bugs"]) {
            listed.extend(items(&bug["findings"]).iter().map(|id| format!("{} {id}", bug["id"])));
            assert!(bug["diagnosed"] == true || bug["id"] == bug["findings"][0], "{bug}");
        }
        for finding in items(&json["groups"]).iter().flat_map(|group| items(&group["findings"])) {
            named.push(format!("{} {}", finding["bug"], finding["id"]));
            assert_eq!([&finding["regression"], &finding["flaky"]], [false, false]);
        }
        listed.sort();
        named.sort();
        assert_eq!((listed.len(), &listed), (contents.findings.len(), &named));
    }
    let expected = json!({"against": "parse5", "status": "new", "title": "Table scope lacks template",
        "diagnosed": true, "edits": ["lacks.table-scope.template"], "confirmed": 212, "hits": 4100});
    let bug = &json_of(&morning())["bugs"][2];
    expected.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&bug[key], value));
}

#[test]
fn under_a_baseline_only_an_improvement_passes() {
    for (change, new) in [(Change::Regressed, 1), (Change::Changed, 1), (Change::Improved, 0)] {
        let mut stored = divergence("p", "b", "x", "in body", "p end tag");
        (stored.change, stored.known) = (Some(change), change == Change::Regressed);
        let mut contents = Contents::default();
        contents.findings.push(stored);
        let report = Report::of(&contents, "out");
        assert_eq!(report.count_bugs(Status::New), new);
        for text in [report.summary(false), report.markdown(), report.html()] {
            assert_has(&text, &[&format!("(1 {})", change.as_str())]);
        }
        assert_has(&report.junit(), &[&format!("({})\"", change.as_str())]);
        assert_eq!(json_of(&contents)["bugs"][0]["change"], change.as_str());
        assert_eq!(json_of(&contents)["groups"][0]["findings"][0]["change"], change.as_str());
    }
}

#[test]
fn a_space_that_the_bug_needs_is_visible() {
    let contents = morning();
    let (report, finding) = (Report::of(&contents, "out"), finding_with(&contents, " "));
    assert_has(&report.text(false), &["    <tr><b></tr>␣\n                ^\n"]);
    assert_has(&report.show(finding, false), &["␣ at byte 12"]);
    assert_has(&report.bug_report(finding), &["```json\n\"<tr><b></tr> \"\n```", "at the space"]);
}

#[test]
fn a_bug_report_is_ready_to_file() {
    let contents = morning();
    let (report, finding) = (Report::of(&contents, "out"), finding_with(&contents, "x0"));
    let text = report.bug_report(finding);
    assert!(text.starts_with("## parse5 8.1.1: Table scope lacks `template`\n"), "{text}");
    assert_has(
        &text,
        &[
            &format!(
                "as a document, with scripting disabled.\n\n```html\n{}\n```",
                finding.case.data
            ),
            &format!("html5lib-tests:\n\n```text\n{}\n```", finding.ours),
            &format!("Actual tree:\n\n```text\n{}\n```", finding.theirs),
            STANDARD,
            "first tree is also that of chromium 156.0.",
        ],
    );
    let triaged = report.bug_report(finding_with(&contents, "</b>x"));
    for unwanted in ["ours", "theirs", "ladle parse", "private", "their-bug"] {
        assert!(!text.contains(unwanted) && !triaged.contains(unwanted), "{unwanted}");
    }
}

#[test]
fn a_bug_report_names_no_command() {
    let finding = divergence("p", "b", "x", "in body", "p end tag");
    let finding = named(Finding { against: "cmd:java -cp lib Adapter".into(), ..finding });
    let contents = Contents { findings: vec![finding.clone()], ..Contents::default() };
    let text = Report::of(&contents, "out").bug_report(&finding);
    assert!(text.starts_with("## the parser: After `</p>`") && !text.contains("java"), "{text}");
}

#[test]
fn against_a_well_known_engine_nobody_is_blamed_until_the_verdict() {
    let finding = divergence("p", "b", "x", "in body", "p end tag");
    let mut contents = Contents { findings: vec![finding.clone()], ..Contents::default() };
    let [theirs, ours] = ["`body`, not `b`", "`b`, not `body`"]
        .map(|end| format!("After `</p>`, `\"x\"` goes into {end}"));
    for (verdict, heading, title, actual) in [
        (None, "html5ever and Ladle differ", format!("html5ever and Ladle differ: {theirs}"), None),
        (Some(Verdict::OurBug), "Ladle", format!("In Ladle: {ours}"), Some(&finding.ours)),
        (Some(Verdict::TheirBug), "html5ever", theirs.clone(), Some(&finding.theirs)),
    ] {
        verdict.inspect(|&verdict| contents.triage.set(&finding, verdict, None));
        let report = Report::of(&contents, "out");
        assert_has(&report.summary(false), &[&format!(" {title}")]);
        let filed = report.bug_report(&finding);
        assert!(filed.starts_with(&format!("## {heading}: After")), "{filed}");
        let shown = filed
            .split_once("Actual tree:\n\n```text\n")
            .and_then(|(_, rest)| rest.split_once("\n```"));
        assert_eq!(shown.map(|(tree, _)| tree), actual.map(String::as_str));
        assert_has(
            &report.show(&finding, false),
            &["their-bug  # html5ever is wrong", "our-bug  # Ladle is wrong"],
        );
    }
}

#[test]
fn the_known_bugs_of_the_readers_parser_are_a_work_list() {
    let known = sample::records(8).findings.remove(7);
    let summary = Report::of(&crate::folder([known.clone()]), "out").summary(false);
    assert_has(&summary, &["To fix: 1", "scope-list (bug)", "1 still to fix"]);
    assert!(!summary.contains("Nothing new"), "{summary}");
    let built_in = Contents { findings: vec![known], ..Contents::default() };
    assert_has(&Report::of(&built_in, "out").summary(false), &["Known: 1", "Nothing new"]);
}

#[test]
fn a_browser_that_sides_with_the_engine_is_named_in_the_list() {
    let mut finding = divergence("p", "b", "x", "in body", "p end tag");
    let votes = [("mine", 1), ("firefox", 1), ("chromium", 0)];
    finding.evidence.votes =
        votes.map(|(name, camp)| sample::vote((name, "1"), Some(camp), "")).into();
    let labels = &json_of(&crate::folder([finding]))["bugs"][0]["labels"];
    assert_eq!(*labels, json!(["moves content", "undiagnosed", "firefox agrees with mine"]));
}
