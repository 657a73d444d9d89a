//! Runs each case in `corpus/suite/` as a test of its own, and keeps that suite in step with the parser.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use ladle_diff::generated_suite::{GeneratedSuite, SuiteCase};
use ladle_diff::suites::{Checker, Grade};
use ladle_engines::EngineName;
use ladle_parser::Edit;
use ladle_reports::visible_lines;
use ladle_sources::suite::Suite;
use libtest_mimic::{Arguments, Failed, Trial};

const UPDATE: &str = "docs/suite.md says how to write corpus/suite again";

/// The edits that reproduce the nine bugs of parse5 8.1.1.
const PARSE5_BUGS: [&str; 9] = [
    "in-row.section-end-tag:always.in-scope",
    "lacks.table-scope.template",
    "lacks.special.search",
    "lacks.cdata.integration-points",
    "foreign-content.null-character/repeated:skips.insert-characters",
    "fragment-set-up:always.scripting",
    "lacks.svg-tag-names.fedropshadow",
    "lacks.table-text.template",
    "by-name.in-scope",
];

static SUITE: LazyLock<GeneratedSuite> =
    LazyLock::new(|| GeneratedSuite::read(&folder()).unwrap().expect(UPDATE));

fn folder() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../corpus/suite")
}

fn main() {
    let mut trials = vec![
        Trial::test("is_up_to_date", is_up_to_date),
        Trial::test("is_small_and_plain", is_small_and_plain),
        Trial::test("each_tree_is_confirmed_or_decided", each_tree_is_confirmed_or_decided),
        Trial::test("catches_the_bugs_of_parse5", catches_the_bugs_of_parse5),
    ];
    trials.extend(SUITE.cases.iter().map(|case| {
        let name = format!("{}::line_{}::{}", case.part, case.test.line, case.edit);
        Trial::test(name.trim_end_matches(':'), || run(case))
    }));
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn run(case: &SuiteCase) -> Result<(), Failed> {
    for checked in
        Checker::start(&EngineName::LADLE)?.check(&Suite::Tree(vec![case.test.clone()]))?
    {
        if let Grade::Failed(why) | Grade::SetAside(why) = checked.grade {
            let text = format!("{why}\nThe case is there to catch this: {}", case.mistake);
            return Err(visible_lines(&text).into());
        }
    }
    Ok(())
}

fn is_up_to_date() -> Result<(), Failed> {
    SUITE.why_outdated().map_or(Ok(()), |why| Err(format!("{why}; {UPDATE}").into()))
}

fn is_small_and_plain() -> Result<(), Failed> {
    assert!(SUITE.cases.len() <= 3000, "{} cases", SUITE.cases.len());
    let plain =
        ["#data", "#errors", "#document-fragment", "#script-on", "#script-off", "#document"];
    for part in BTreeSet::from_iter(SUITE.cases.iter().map(|case| &case.part)) {
        let text = fs::read_to_string(folder().join(format!("{part}.dat")))?;
        let odd = text.split('\n').find(|line| line.starts_with('#') && !plain.contains(line));
        assert_eq!(odd, None, "in {part}.dat");
    }
    for SuiteCase { part, test, .. } in &SUITE.cases {
        let has_both = test.context.is_some() && test.scripting.is_some();
        assert_eq!(has_both, part.contains('/'), "{part}.dat:{}", test.line);
    }
    Ok(())
}

fn each_tree_is_confirmed_or_decided() -> Result<(), Failed> {
    let text = fs::read_to_string(folder().join("decided.md"))?;
    let ids = text.lines().filter_map(|line| line.strip_prefix("| `")?.split_once('`'));
    let decided: BTreeSet<String> = ids.map(|(id, _)| id.into()).collect();
    let open = SUITE.cases.iter().filter(|case| case.confirmed_by.is_empty());
    let open: BTreeSet<String> = open.map(SuiteCase::id).collect();
    let [missing, stale] = [&open - &decided, &decided - &open];
    assert!(missing.is_empty(), "neither confirmed nor in decided.md: {missing:?}; {UPDATE}");
    assert!(stale.is_empty(), "in decided.md for no reason: {stale:?}");
    Ok(())
}

fn catches_the_bugs_of_parse5() -> Result<(), Failed> {
    for id in PARSE5_BUGS {
        assert!(SUITE.catching(id.parse::<Edit>()?).is_some(), "no case catches {id}");
    }
    Ok(())
}
