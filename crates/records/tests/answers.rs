//! The recorded answers.

mod common;

use std::fs;

use common::{decide_bug_of, finding, folder, stored};
use ladle_records::{Answers, Change, ChangedAnswer, Finding, Recorded, Status};
use proptest::prelude::*;

const FILE: &str = "# Ladle answers, format 1\nmine a 01\nmine b 02 2:? 10:0000000a\nyours a 01\n";

fn decode(text: &str) -> Answers {
    Answers::decode("answers.txt", text.as_bytes()).unwrap()
}

#[test]
fn the_file_is_sorted() {
    let answers = decode("yours a 01\n\nmine b 02 10:0000000a 2:?\nmine a 01");
    assert_eq!(answers.to_string(), FILE);
    let block = answers.get("mine", "b", "02").unwrap();
    let expected = [Recorded::Ours, Recorded::Unknown, Recorded::Other(10)];
    assert_eq!([1, 2, 10].map(|case| block.get(case)), expected);
}

#[test]
fn line_ends_and_byte_order_marks_change_nothing() {
    for end in ["\r\n", "\r", "\n\u{feff}"] {
        assert_eq!(decode(&format!("\u{feff}{}", FILE.replace('\n', end))).to_string(), FILE);
    }
}

#[test]
fn a_block_with_other_cases_has_no_answers_and_replaces_the_old_one() {
    let mut answers = decode(FILE);
    assert_eq!(answers.get("mine", "b", "03"), None);
    assert_eq!(answers.entry("mine", "b", "03").get(10), Recorded::Ours);
    assert_eq!(answers.get("mine", "b", "02"), None);
}

#[test]
fn of_two_lines_that_a_merge_has_left_the_stricter_answer_counts() {
    let one = "mine a 01 0:0000000a 2:0000000a 3:? 4:0000000a 5:?\n";
    let other = "mine a 01 1:0000000b 2:0000000a 3:0000000b 4:0000000b\n";
    let merged = decode(&[one, other].concat());
    assert_eq!(merged, decode(&[other, one].concat()));
    let answer = |case| merged.get("mine", "a", "01").unwrap().get(case);
    assert_eq!([0, 1, 5].map(answer), [Recorded::Ours; 3]);
    assert_eq!([2, 3].map(answer), [10, 11].map(Recorded::Other));
    assert!(matches!(answer(4), Recorded::Other(hash) if hash != 10 && hash != 11));
}

#[test]
fn a_bad_line_is_named_and_the_file_is_left_alone() {
    let (_temp, folder) = folder();
    let path = folder.path().join("answers.txt");
    for (line, expected) in [
        ("<<<<<<< HEAD", "answers.txt:5: expected"),
        ("=======", "after a merge conflict"),
        (">>>>>>> 1c19e3d (Add a parser)", "answers.txt:5: expected"),
        ("mine c 01 3:00a", "answers.txt:5: expected"),
        ("# Ladle answers, format 2", "answers.txt has format 2"),
    ] {
        let text = format!("{FILE}{line}\n");
        fs::write(&path, &text).unwrap();
        let error = folder.edit_answers(|all| _ = all.entry("mine", "d", "01")).expect_err(line);
        assert!(error.to_string().contains(expected), "{error}");
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
}

#[test]
fn a_verdict_records_the_answers_that_its_bug_has_changed() {
    let (_temp, folder) = folder();
    let now = Recorded::of(&["wrong"]);
    let changed =
        |block: &str| ChangedAnswer { block: block.into(), hash: "01".into(), case: 3, now };
    let found = Finding {
        change: Some(Change::Regressed),
        changed_answers: vec![changed("a"), changed("outdated")],
        ..finding("<b>")
    };
    folder.edit_answers(|all| _ = all.entry("html5ever", "a", "01")).unwrap();
    folder.put_finding(&found).unwrap();
    let status = || folder.contents().unwrap().status(&stored(&folder, &found.id));
    assert_eq!(status(), Status::New);

    decide_bug_of(&folder, &found);
    let answers = folder.answers().unwrap();
    assert_eq!(answers.get("html5ever", "a", "01").unwrap().get(3), now);
    assert_eq!(answers.get("html5ever", "outdated", "01"), None);
    assert_eq!(status(), Status::Triaged);

    // The verdict was given on those answers, and covers no further ones.
    folder.put_finding(&Finding { changed_answers: vec![changed("b")], ..found.clone() }).unwrap();
    assert_eq!(status(), Status::New);
}

proptest! {
    #![proptest_config(common::seeded())]

    #[test]
    fn the_answers_of_any_engine_survive(engine in "(?s).{1,40}", wrong: Vec<(u8, Option<u32>)>) {
        let mut answers = Answers::default();
        let block = answers.entry(&engine, "suite-007", "1c19e3db");
        for (case, hash) in wrong {
            block.set(case.into(), hash.map_or(Recorded::Unknown, Recorded::Other));
        }
        assert_eq!(decode(&answers.to_string()), answers);
    }
}
