//! Every format leads with bugs.

use ladle_records::{Change, Contents, Finding, Status, Verdict};
use ladle_reports::Report;
use serde_json::{Value, json};

use crate::assert_has;
use crate::sample::{self, STANDARD, divergence, named};
use crate::sample_bugs::morning;

const HEADLINE: &str = "9 bugs, 6 of them new (1 fixed, 1 change in the standard)";
const SCOPE: &str =
    "Table scope lacks `template`. Confirmed on 212 fresh cases; explains 31 findings";

fn json_of(contents: &Contents) -> Value {
    serde_json::from_str(&Report::of(contents, "out").json()).unwrap()
}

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
    for text in [report.summary(false), report.html()] {
        assert_has(&text, &[HEADLINE, STANDARD, "Undiagnosed panic: TypeError"]);
        assert_has(&text, &notices);
    }
    assert_has(&report.summary(false), &[SCOPE, "changed on 2025-07-21"]);
    assert_has(&report.junit(), &[SCOPE, STANDARD]);
    assert_has(
        &report.markdown(),
        &[HEADLINE, "## New: Table scope lacks `template`\n\nConfirmed on 212"],
    );
    assert_has(&report.markdown(), &notices);
}

#[test]
fn a_change_that_the_edition_explains_counts_as_no_bug() {
    let mut contents = morning();
    let is_select = |finding: &&mut Finding| finding.case.data.starts_with("<select>");
    contents.findings.iter_mut().find(is_select).unwrap().known = true;
    let headline = "8 bugs, 5 of them new (1 fixed), besides 1 known change in the standard";
    assert_has(&Report::of(&contents, "out").summary(false), &[headline]);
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
        "new hang 1",
        "new crash 1",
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
        "diagnosed": true, "edits": ["scope/table:lacks:template"], "confirmed": 212, "hits": 4100});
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
    assert_has(&report.summary(false), &["    <tr><b></tr>␣\n                ^\n"]);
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
                "as a document, with scripting disabled:\n\n```html\n{}\n```",
                finding.case.data
            ),
            &format!("html5lib-tests:\n\n```text\n{}\n```", finding.ours),
            &format!("Actual tree:\n\n```text\n{}\n```", finding.theirs),
            STANDARD,
            "also that of chromium 156.0.",
        ],
    );
    let triaged = report.bug_report(finding_with(&contents, "</b>x"));
    for unwanted in ["ours", "theirs", "ladle parse", "private", "their-bug"] {
        assert!(!text.contains(unwanted) && !triaged.contains(unwanted), "{unwanted}");
    }
}

#[test]
fn a_bug_report_names_no_command_and_blames_whom_the_verdict_blames() {
    let finding = divergence("p", "b", "x", "in body", "p end tag");
    let finding = named(Finding { against: "cmd:java -cp lib Adapter".into(), ..finding });
    let mut contents = Contents::default();
    contents.findings.push(finding.clone());
    let text = Report::of(&contents, "out").bug_report(&finding);
    assert!(
        text.starts_with("## Wrong tree for `<p><b></p>x`") && !text.contains("java"),
        "{text}"
    );
    contents.triage.set(&finding, Verdict::OurBug, None);
    let text = Report::of(&contents, "out").bug_report(&finding);
    assert_has(&text, &["## ladle: ", &format!("Actual tree:\n\n```text\n{}\n", finding.ours)]);
}
