use ladle_records::{Case, Finding, Folder};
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
