//! The triage file.

mod common;

use std::{fs, thread};

use common::{finding, folder, set_verdict};
use ladle_records::{Contents, Finding, Folder, Status, Triage, Verdict};
use proptest::prelude::*;

const A: &str = "aaaaaaaaaaaaaaaa";
const B: &str = "bbbbbbbbbbbbbbbb";

fn decode(text: &str) -> Triage {
    Triage::decode("triage.txt", text.as_bytes()).unwrap()
}

#[test]
fn an_edited_file_is_sorted_and_keeps_its_comments() {
    let triage = decode(&format!(
        "\u{feff}# Team notes\r\n\r\n# filed\r\n{B}\ttheir-bug   see C:\\docs #12 \r\n\
         {} our-bug\r\n# filed\r\n{B} their-bug see C:\\docs #12\r\n# the end",
        A.to_uppercase()
    ));
    assert_eq!(triage.get(B).unwrap().note, "see C:\\docs #12");
    let expected = format!(
        "# Ladle triage, format 1\n# Team notes\n\n{A} our-bug\n\
         # filed\n{B} their-bug see C:\\\\docs #12\n# the end\n"
    );
    assert_eq!(triage.to_string(), expected);
    assert_eq!(decode(&expected).to_string(), expected);
}

#[test]
fn of_contradicting_lines_the_last_counts_and_both_stay_until_settled() {
    let (_temp, folder) = folder();
    let (disputed, other) = (finding("a"), finding("b"));
    let id = &disputed.id;
    fs::write(folder.triage_path(), format!("{id} our-bug x\n{id} their-bug y\n")).unwrap();
    set_verdict(&folder, &other, Verdict::Duplicate, None).unwrap();
    let records = folder.contents().unwrap();
    assert_eq!(records.triage.get(id).unwrap().verdict, Verdict::TheirBug);
    assert!(records.warnings[0].to_string().contains("overruled by their-bug"));
    set_verdict(&folder, &disputed, Verdict::OurBug, None).unwrap();
    let records = folder.contents().unwrap();
    assert!(records.warnings.is_empty());
    assert_eq!(records.triage.get(id).unwrap().note, "y");
}

#[test]
fn a_line_that_says_fixed_counts_wherever_a_merge_has_left_it() {
    let [open, fixed] = ["", " fixed"].map(|mark| format!("{A} their-bug [tree={B}{mark}]\n"));
    assert!(!decode(&open).is_fixed(A));
    assert!(decode(&format!("{open}{fixed}")).is_fixed(A));
    assert!(decode(&format!("{fixed}{open}")).is_fixed(A));
}

#[test]
fn a_bad_line_is_named_and_the_file_is_left_alone() {
    let (_temp, folder) = folder();
    for (line, expected) in [
        (&b"<<<<<<< HEAD"[..], "triage.txt:2: unresolved merge conflict"),
        (b"abc our-bug", "triage.txt:2: expected `ID VERDICT [NOTE]`"),
        (b"bbbbbbbbbbbbbbbb bug", "triage.txt:2: unknown verdict \"bug\""),
        (b"bbbbbbbbbbbbbbbb", "triage.txt:2: unknown verdict"),
        (b"bbbbbbbbbbbbbbbb our-bug [tree=12]", "triage.txt:2: \"12\" is not a hash"),
        (b"bbbbbbbbbbbbbbbb our-bug [engine=x edits=y]", "triage.txt:2: its engine and edits"),
        (b"bbbbbbbbbbbbbbbb our-bug [engine=x", "triage.txt:2: the `[` has no `]`"),
        (b"# caf\xe9", "triage.txt:2: the line is not UTF-8"),
        (b"# Ladle triage, format 2", "triage.txt has format 2"),
    ] {
        let bytes = [format!("{A} our-bug\n").as_bytes(), line].concat();
        fs::write(folder.triage_path(), &bytes).unwrap();
        let error = set_verdict(&folder, &finding("a"), Verdict::OurBug, None).unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
        assert!(Folder::create(folder.path()).is_err());
        assert_eq!(fs::read(folder.triage_path()).unwrap(), bytes);
    }
}

#[test]
fn every_line_end_gives_the_same_verdicts() {
    let text = format!("# Ladle triage, format 1\n\n# why\n{A} our-bug [fixed] x\n{B} duplicate\n");
    for end in ["\n", "\r\n", "\r"] {
        let triage = decode(&text.replace('\n', end));
        assert_eq!(triage.to_string(), text);
        assert_eq!(triage.get(A).unwrap().note, "[fixed] x");
    }
}

#[test]
fn concurrent_verdicts_are_all_kept() {
    let (_temp, folder) = folder();
    let findings: Vec<Finding> = (0..16).map(|n| finding(&n.to_string())).collect();
    thread::scope(|scope| {
        for finding in &findings {
            scope.spawn(|| set_verdict(&folder, finding, Verdict::TheirBug, None).unwrap());
        }
    });
    let triage = folder.triage().unwrap();
    assert!(findings.iter().all(|f| triage.get(&f.id).is_some()));
}

#[cfg(unix)]
#[test]
fn a_linked_file_stays_linked() {
    let (temp, folder) = folder();
    std::os::unix::fs::symlink("../team.txt", folder.triage_path()).unwrap();
    set_verdict(&folder, &finding("a"), Verdict::OurBug, None).unwrap();
    let text = fs::read_to_string(temp.path().join("team.txt")).unwrap();
    assert!(text.contains(&finding("a").id) && folder.triage_path().is_symlink());
}

#[test]
fn fixed_comes_before_triaged_before_known() {
    let (mut finding, mut contents) = (finding("a"), Contents::default());
    assert_eq!(contents.status(&finding), Status::New);
    finding.known = true;
    assert_eq!(contents.status(&finding), Status::Known);
    contents.triage.set(&finding, Verdict::OurBug, None);
    assert_eq!(contents.status(&finding), Status::Triaged);
    assert_eq!(contents.status(&common::finding("b")), Status::New);
    finding.fixed = true;
    assert_eq!(contents.status(&finding), Status::Fixed);
}

proptest! {
    #![proptest_config(common::seeded())]

    #[test]
    fn any_note_survives_on_one_line(note in r#"(?s)(\[tree=)?(.|\s|[\\nu{}0#"\x00\x1b\u{202e}]){0,12}"#) {
        let (finding, mut triage) = (finding("a"), Triage::default());
        triage.set(&finding, Verdict::Duplicate, Some(&note));
        let text = triage.to_string();
        assert_eq!(text.matches(char::is_control).count(), 3);
        assert_eq!(decode(&text).get(&finding.id).unwrap().note, note);
    }
}
