//! What is said to happen, and how much it matters.

use ladle_records::{Case, Diagnosis, Finding, Kind};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::{folder, json_of};

/// A dump from rows that each start with their depth: `0<p>,1"x"`.
fn dump(rows: &str) -> String {
    let row = |row: &str| format!("| {}{}", "  ".repeat(row[..1].parse().unwrap()), &row[1..]);
    Vec::from_iter(rows.split_terminator(',').map(row)).join("\n")
}

fn trees(ours: &str, theirs: &str) -> Finding {
    Finding { ours: dump(ours), theirs: dump(theirs), ..Finding::default() }
}

fn compared(check: &str, ours: &str, theirs: &str) -> Finding {
    let (check, message) = (Some(check.into()), Some("It differs".into()));
    Finding {
        case: Case::new(ours),
        ours: ours.into(),
        theirs: theirs.into(),
        check,
        message,
        ..Finding::default()
    }
}

fn bug_of(finding: Finding) -> Value {
    json_of(&folder([finding]))["bugs"][0].take()
}

#[test]
fn a_symptom_and_a_label_are_true_of_the_trees() {
    const OURS: &str = r#"0<p>,1a="1",1"xy ",0<b>,0<!-- c -->"#;
    for (from, to, symptom, label) in [
        ("xy ", "x", r#""y " is missing from p"#, "loses content"),
        ("0<b>,", "", "<b> is missing from the document", "loses content"),
        ("xy ", "xz ", r#""xy " becomes "xz " in p"#, "changes text"),
        ("1\"x", "0\"x", r#""xy " goes into the document, not p"#, "moves content"),
        ("xy ", "yx ", r#""yx " stands where "xy " should"#, "moves content"),
        ("0<b>", "1<b>", "<b> goes into p, not the document", "moves content"),
        ("0<b>", "0<b>,1<i>", "An extra <i> appears in b", "undiagnosed"),
        ("0<b>", "1<svg b>", "<b> becomes <svg b> in p", "undiagnosed"),
        ("<p>", "<P>", "<p> becomes <P> in the document", "undiagnosed"),
        ("xy ", "xy", r#"" " is missing from p"#, "undiagnosed"),
        ("a=\"1\"", "a=\"2\"", r#"a="1" becomes a="2" in p"#, "undiagnosed"),
        ("0<p>", "0… from row 9 of 900,0<i>", "", "undiagnosed"),
    ] {
        let bug = bug_of(trees(OURS, &OURS.replacen(from, to, 1)));
        assert_eq!(bug["labels"][0], label, "{to}");
        if !symptom.is_empty() {
            assert_eq!(
                [&bug["symptom"], &bug["title"]],
                [symptom, &format!("Undiagnosed: {symptom}")]
            );
        }
    }
}

#[test]
fn a_missing_clone_is_neither_lost_nor_moved() {
    assert_eq!(bug_of(trees("0<b>,0<p>,1<b>", "0<b>,0<p>"))["harm"], "other");
}

#[test]
fn a_refusal_is_no_tree() {
    let bug = bug_of(Finding { theirs: "unsupported: no tables".into(), ..trees("0<p>", "") });
    assert_eq!(
        [&bug["symptom"], &bug["harm"]],
        ["The parser refuses the input: no tables", "other"]
    );
}

#[test]
fn only_a_character_that_is_live_in_its_place_is_called_markup() {
    for (ours, theirs, is_live) in [
        ("<style>&lt;img&gt;</style>", "<style><img></style>", true),
        ("<style>&amp;</style>", "<style>&</style>", true),
        ("<p a=\"&quot;\">", "<p a=\"\"\">", true),
        ("<p a=\"&lt;\">", "<p a=\"<\">", false),
        ("<p>&gt;</p>", "<p>></p>", false),
        ("<p>&amp;</p>", "<p>&#38;</p>", false),
        ("<p>&lt;</p>", "<p></p>", false),
    ] {
        let bug = bug_of(compared("serializer", ours, theirs));
        assert_eq!(bug["labels"][0] == "writes text as markup", is_live, "{theirs}");
    }
}

#[test]
fn live_markup_and_misread_bytes_outrank_a_tree_bug_that_shows_more_often() {
    let mut contents = folder([
        trees("0\"x\"", ""),
        compared("encoding", "UTF-8", "windows-1252"),
        compared("serializer", "<p>&lt;", "<p><"),
        Finding { kind: Kind::Panic, ..Finding::default() },
    ]);
    let bug_hits = [(contents.findings[0].id.clone(), 900)].into();
    contents.runs.push(ladle_records::Run { bug_hits, ..Default::default() });
    let json = json_of(&contents);
    let labels = Value::from_iter(
        json["bugs"].as_array().unwrap().iter().map(|bug| bug["labels"][0].clone()),
    );
    assert_eq!(
        labels,
        json!(["crashes", "writes text as markup", "misreads bytes", "loses content"])
    );
}

#[test]
fn a_diagnosed_bug_shows_the_finding_that_bears_out_its_label() {
    let diagnosis = Diagnosis::new("mine", ["cdata"]);
    let finding = |data, ours| Finding {
        case: Case::new(data),
        diagnosis: Some(diagnosis.id.clone()),
        ..trees(ours, "0<!-- c -->")
    };
    let mut contents = folder([finding("small", ""), finding("the larger", "0\"x\"")]);
    contents.add_diagnosis(diagnosis);
    let summary = ladle_reports::Report::of(&contents, "out").summary(false);
    crate::assert_has(
        &summary,
        &["loses content", "\n    the larger\n", "small: An extra <!-- c -->"],
    );
    assert_eq!(
        json_of(&contents)["bugs"][0]["symptom"],
        "An extra <!-- c --> appears in the document"
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_two_trees_have_a_short_symptom(
        [ours, theirs] in [r#"([0-2](<[ab]{1,40}>|"[é`x\n]{0,60}"|<|"),){0,5}"#; 2],
    ) {
        let bug = bug_of(trees(&ours, &theirs));
        let symptom = bug["symptom"].as_str().unwrap();
        assert!((1..=100).contains(&symptom.chars().count()) && !symptom.contains(['`', '\n']));
        assert!(ours == theirs || !symptom.contains("equal"), "{symptom}");
    }
}
