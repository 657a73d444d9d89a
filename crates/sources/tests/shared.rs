//! The public suites, from `LADLE_SHARED` or else the folder `shared` beside the repository.

use std::path::{Path, PathBuf};

use ladle_parser::encoding::decode;
use ladle_sources::suite::{self, NotApplicable, Suite, TreeTest, write_dat};

fn shared(path: &str) -> PathBuf {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared");
    let root = std::env::var_os("LADLE_SHARED").map_or_else(beside, PathBuf::from);
    root.join(path)
}

fn suites(path: &str) -> Vec<Suite> {
    let files = suite::find(&[shared(path)]).unwrap();
    files.iter().map(|file| Suite::read(file).unwrap()).collect()
}

fn tree_tests(suite: Suite) -> Vec<TreeTest> {
    let Suite::Tree(tests) = suite else {
        panic!("not a tree suite");
    };
    let unplaced = |test| TreeTest { line: 0, ..test };
    tests.into_iter().map(unplaced).collect()
}

#[test]
#[ignore = "needs ../shared"]
fn every_tree_case_is_read_and_written_in_the_plain_form() {
    for (folder, count) in [
        ("suites/living", 1831),
        ("suites/2025", 1676),
        ("suites/2023", 1648),
        ("suites/2007", 196),
        ("cases", 11),
    ] {
        let tests: Vec<_> = suites(folder).into_iter().flat_map(tree_tests).collect();
        assert_eq!(tests.len(), count, "{folder}");
        let written = write_dat(&tests);
        assert!(!written.contains("-json\n"), "{folder}");
        let again = Suite::parse(Path::new(folder), written.as_bytes()).unwrap();
        assert!(tree_tests(again) == tests, "{folder}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn every_tokenizer_case_is_read() {
    let mut reasons = Vec::new();
    for suite in suites("suites/tokenizer") {
        let Suite::Tokenizer(tests) = suite else {
            panic!("not a tokenizer suite");
        };
        reasons.extend(tests.into_iter().map(|test| test.run.err()));
    }
    let count = |reason| reasons.iter().filter(|&&found| found == reason).count();
    assert_eq!(count(Some(NotApplicable::LoneSurrogate)), 4);
    assert_eq!(count(Some(NotApplicable::XmlViolation)), 4);
    assert_eq!(count(None), 6802);
}

#[test]
#[ignore = "needs ../shared"]
fn the_encoding_suite_passes() {
    let mut count = 0;
    for suite in suites("suites/encoding") {
        let Suite::Encoding(tests) = suite else {
            panic!("not an encoding suite");
        };
        for test in tests {
            let found = decode(&test.data, None).encoding;
            assert_eq!(Ok(found), test.encoding.parse(), "line {}", test.line);
            count += 1;
        }
    }
    assert_eq!(count, 82);
}
