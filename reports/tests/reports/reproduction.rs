//! What a bug report gives its reader. `browser-test/` also follows its steps with a faulty parser.

use std::process::Command;

use ladle_records::{Case, ContextState, Finding, Kind, Request};
use ladle_reports::Report;
use proptest::prelude::*;

use crate::sample::divergence;
use crate::{assert_has, folder};

fn report_of(finding: Finding) -> String {
    let contents = folder([finding]);
    Report::of(&contents, "out").show(&contents.findings[0], false)
}

/// What each of the report's commands would save.
fn saved(report: &str) -> Vec<Vec<u8>> {
    let commands =
        report.split("```sh\n").skip(1).map(|rest| rest.split_once(" > input.html\n").unwrap().0);
    commands
        .map(|command| Command::new("sh").args(["-c", command]).output().unwrap().stdout)
        .collect()
}

#[test]
fn bytes_are_shown_and_counted_as_bytes() {
    let case = Case::of_bytes([&b"\xfe\xff"[..], b"x"]);
    let report = report_of(Finding {
        kind: Kind::Panic,
        check: Some("encoding".into()),
        case,
        ..Finding::default()
    });
    assert_has(&report, &["    \\xfe\\xffx\n", "Parse these bytes", "cut after byte 2 of 3"]);
    assert!(!report.contains('þ'), "{report}");
    assert_eq!(saved(&report), [b"\xfe\xffx"]);
}

#[test]
fn a_serializer_bug_says_to_serialize_and_marks_the_tag_that_differs() {
    let markup = |text| format!("{}<style>{text}</style>", "<p></p>".repeat(40));
    let check = Some("serializer".into());
    let report = report_of(Finding {
        check,
        ours: markup("&gt;"),
        theirs: markup(">"),
        ..Finding::default()
    });
    assert_has(
        &report,
        &["Then serialize the result", "#serialising-html", "\n- <style>&gt;\n+ <style>>\n"],
    );
}

#[test]
fn a_slow_input_is_saved_at_its_full_size() {
    let message = "It is slow\nThe time grows on: python3 -c 'print(\"<p>\" * 3, end=\"\")'";
    let (check, case) = (Some("growth".into()), Case { chunks: vec![0, 3], ..Case::new("<p>") });
    let report = report_of(Finding {
        kind: Kind::Invariant,
        check,
        case,
        message: Some(message.into()),
        ..Finding::default()
    });
    assert_has(
        &report,
        &["```sh\npython3 -c 'print(\"<p>\" * 3, end=\"\")' > input.html\n", "Then time it"],
    );
}

#[test]
fn a_long_repeat_is_given_in_short_and_saved_in_full() {
    let data = format!("<p>{}-", "<span>%".repeat(513));
    let report = report_of(Finding { case: Case::new(&data), ..Finding::default() });
    assert_has(&report, &["`<span>%` 513 times"]);
    assert!(report.split_once("Bug report").unwrap().1.len() < 1000, "{report}");
    assert_eq!(saved(&report), [data.as_bytes()]);
}

#[test]
fn a_flaky_finding_comes_with_the_inputs_before_it() {
    let earlier =
        vec![Request { check: Some("serializer".into()), case: Case::fragment("<a>", "td") }];
    let report =
        report_of(Finding { flaky: true, earlier, case: Case::new("x"), ..Finding::default() });
    assert_has(
        &report,
        &["in one process", "fragment in td, with scripting disabled. Then serialize"],
    );
    assert_eq!(saved(&report), [&b"<a>"[..], b"x"]);
}

#[test]
fn the_surroundings_of_a_context_are_given() {
    let attributes = [("encoding".into(), "text/html".into())].into();
    let context_state =
        Some(Box::new(ContextState { quirks: Some("quirks".into()), in_form: true, attributes }));
    let report = report_of(Finding {
        case: Case { context_state, ..Case::fragment("x", "p") },
        ..Finding::default()
    });
    assert_has(
        &report,
        &[
            "fragment in p, which has encoding=\"text/html\", inside a form, in a quirks document, with",
        ],
    );
}

#[test]
fn a_trigger_whose_text_occurs_twice_is_numbered() {
    let report = report_of(divergence("p", "b", "</p>", "in body", "p end tag"));
    assert_has(&report, &["at `</p>` (number 1 of 2)"]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_input_is_saved_exactly(data in r"(?s)([-%'\\0-9\x00\r\n]|.){0,12}") {
        let report = report_of(Finding { case: Case::new(&data), ..Finding::default() });
        assert_eq!(saved(&report), [data.as_bytes()]);
    }
}
