//! The reports in every format. `browser-test/` checks the page in a browser.

mod bugs;
mod content;
mod escaping;
mod outcomes;
mod reproduction;
#[path = "../../examples/sample_report/sample.rs"]
mod sample;
#[path = "../../examples/sample_report/sample_bugs.rs"]
mod sample_bugs;
mod symptoms;

use ladle_records::{Contents, Finding};
use ladle_reports::Report;
use serde_json::Value;

/// A folder with these findings, of the reader's own parser.
fn folder(findings: impl IntoIterator<Item = Finding>) -> Contents {
    let own = |finding| sample::named(Finding { against: "mine".into(), ..finding });
    Contents { findings: findings.into_iter().map(own).collect(), ..Contents::default() }
}

fn json_of(contents: &Contents) -> Value {
    serde_json::from_str(&Report::of(contents, "out").json()).unwrap()
}

/// The summary, the Markdown and the page.
fn prose(report: &Report) -> [String; 3] {
    [report.summary(false), report.markdown(), report.html()]
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}
