//! Users' text stays text in every format.

use ladle_records::Contents;
use ladle_reports::{Report, visible, visible_lines};
use proptest::prelude::*;
use pulldown_cmark::{Event, Options, Parser, Tag};
use quick_xml::events::Event as Xml;

use crate::sample::{self, HOSTILE};
use crate::sample_bugs::{filled_with, morning};

/// The elements of a Markdown document, without its text.
fn markdown_shape(markdown: &str) -> Vec<String> {
    let element = |event| match event {
        Event::Text(_) => None,
        Event::Code(_) => Some("code".into()),
        Event::Start(Tag::Link { .. }) => Some("link".into()),
        other => Some(format!("{other:?}")),
    };
    Parser::new_ext(markdown, Options::all()).filter_map(element).collect()
}

/// The names of the elements of a well-formed XML document.
fn xml_shape(xml: &str) -> Vec<String> {
    let (mut reader, mut names) = (quick_xml::Reader::from_str(xml), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Xml::Start(tag) | Xml::Empty(tag) => {
                assert!(tag.attributes().all(|attribute| attribute.is_ok()));
                names.push(tag.split(' ').next().unwrap().to_owned());
            }
            Xml::Eof => return names,
            _ => {}
        }
    }
}

/// The structure of each output, after checking that it holds no raw control character.
fn shapes(text: &str) -> impl PartialEq + std::fmt::Debug + use<> {
    let contents = filled_with(text);
    let report = Report::of(&contents, text).with_source(|_| Some(text.into()));
    let finding = &contents.findings[0];
    let (markdown, bug_report) = (report.markdown(), report.bug_report(finding));
    let (junit, html, json) = (report.junit(), report.html(), report.json());
    let terminal =
        report.text(false) + &report.replay_summary(false) + &report.show(finding, false);
    for output in [&markdown, &bug_report, &junit, &html, &json, &terminal] {
        assert!(visible_lines(output) == *output, "{output:?}");
    }
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(json["groups"][0]["findings"][0]["data"], finding.case.data);
    let tags = html.matches('<').count();
    (markdown_shape(&markdown), markdown_shape(&bug_report), xml_shape(&junit), tags)
}

/// Its NUL and its length earn it the same wording as the texts it is compared with.
const HARMLESS: &str = "a text as long as any other\0";

#[test]
fn hostile_text_adds_no_element_to_any_format() {
    assert_eq!(shapes(HOSTILE), shapes(HARMLESS));
}

#[test]
fn hidden_characters_become_escapes() {
    let text = "é\0\r\n\x1b[2J\x7f\u{9b}\u{202e}\u{feff}\u{ffff}";
    let expected = r"é\0\r\n\x1b[2J\x7f\u{9b}\u{202e}\u{feff}\u{ffff}";
    assert_eq!(visible(text), expected);
    assert_eq!(visible_lines(text), expected.replace(r"\n", "\n"));
}

#[test]
fn a_folder_is_one_word_of_a_command() {
    let contents = sample::records(1);
    for (folder, option) in [
        ("ladle-out", ""),
        ("/tmp/a.b", " --out /tmp/a.b"),
        ("-x", " --out=-x"),
        ("it's $(x)", r" --out 'it'\''s $(x)'"),
        ("a\n'1", r" --out $'a\012\0471'"),
    ] {
        let command = format!("ladle show {}{option}\n", contents.findings[0].id);
        crate::assert_has(&Report::of(&contents, folder).summary(false), &[&command]);
    }
}

#[test]
fn colour_adds_only_its_own_escapes() {
    let contents = filled_with(HOSTILE);
    let report = Report::of(&contents, HOSTILE);
    let coloured = format!("m{}", report.summary(true));
    let stripped: String =
        coloured.split("\x1b[").map(|part| part.split_once('m').unwrap().1).collect();
    assert!(coloured.contains('\x1b'));
    assert_eq!(stripped, report.summary(false));
    assert!(stripped.contains(&*visible(HOSTILE)));
}

#[test]
fn junit_fails_only_new_bugs_and_keeps_to_the_schema_of_jenkins() {
    let junit = Report::of(&morning(), "out").junit();
    let count = |name| xml_shape(&junit).iter().filter(|n| *n == name).count();
    assert_eq!(["testcase", "failure", "skipped"].map(count), [9, 6, 2]);
    assert!(junit.contains(r#"<testsuites name="ladle" tests="9" failures="6" errors="0">"#));
    assert!(junit.contains(r#"name="parse5" tests="9" failures="6" errors="0" skipped="2">"#));
    let clean = Report::of(&Contents::default(), "out").junit();
    assert_eq!(xml_shape(&clean), ["testsuites", "testsuite", "testcase"]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_text_adds_an_element(text in r"(?s)([[:punct:]\s]|[`*_|<\\]|.){0,24}") {
        assert_eq!(shapes(&format!("a{text}{HARMLESS}")), shapes(HARMLESS));
    }

    #[test]
    fn a_span_may_lie_anywhere(start in 0..40usize, end in 0..40usize) {
        let mut finding = sample::divergence("😀", "é", "漢", "in body", "character");
        (finding.trigger.start, finding.trigger.end) = (start, end);
        finding.evidence.steps[0].end = end;
        let records = Contents { findings: vec![finding], ..Contents::default() };
        let report = Report::of(&records, "out");
        assert!(report.summary(false).contains("<😀><é></😀>漢\n"));
        assert!(report.html().contains("&#60;😀&#62;"));
    }
}
