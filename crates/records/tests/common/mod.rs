#![allow(dead_code, reason = "no test file uses all of it")]

use ladle_records::{Case, Error, Finding, Folder, Subject, Verdict};
use proptest::test_runner::{Config, RngSeed};
use tempfile::TempDir;

pub fn folder() -> (TempDir, Folder) {
    let temp = TempDir::new().unwrap();
    let folder = Folder::create(temp.path().join("out")).unwrap();
    (temp, folder)
}

pub fn finding(data: &str) -> Finding {
    let mut finding = Finding {
        against: "html5ever".into(),
        case: Case::new(data),
        run: "first".into(),
        ..Finding::default()
    };
    finding.id = finding.content_id();
    finding
}

pub fn stored(folder: &Folder, id: &str) -> Finding {
    folder.get(id).unwrap().unwrap()
}

pub fn mark_fixed(folder: &Folder, id: &str) {
    folder.edit_finding(id, |finding| finding.fixed = true).unwrap().unwrap();
}

pub fn set_verdict(
    folder: &Folder,
    finding: &Finding,
    verdict: Verdict,
    note: Option<&str>,
) -> Result<(), Error> {
    folder.edit_triage(|triage| triage.set(finding, verdict, note))
}

/// Gives a verdict on the bug that `finding` is listed under.
pub fn decide_bug_of(folder: &Folder, finding: &Finding) {
    let contents = folder.contents().unwrap();
    let bug = contents.bugs().into_iter().find(|bug| bug.findings.contains(&finding.id)).unwrap();
    folder.decide(&contents, &[Subject::Bug(&bug)], Verdict::TheirBug, None).unwrap();
}

pub fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
