use ladle_records::{Case, Finding, Folder};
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

#[allow(dead_code, reason = "not every test file has a property test")]
pub fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
