//! The reports in every format. `browser-test/` checks the page in a browser.

mod bugs;
mod content;
mod escaping;
#[path = "../../examples/sample_report/sample.rs"]
mod sample;
#[path = "../../examples/sample_report/sample_bugs.rs"]
mod sample_bugs;

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}
