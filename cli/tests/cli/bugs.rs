//! `triage`, `show`, `promote` and the exit status go by bugs.

use std::fs;

use ladle_records::{Case, Diagnosis, Finding, Folder};

use crate::support::{Desk, text};

/// Stores a finding against a made-up engine, with a diagnosis or else in one cluster.
fn store(desk: &Desk, out: &str, data: &str, edit: Option<&str>) -> String {
    let folder = Folder::create(desk.path(out)).unwrap();
    let ours = desk.feed("parse -", &[], data).expect(0).stdout.trim_end().to_owned();
    let mut finding =
        Finding { against: "other".into(), case: Case::new(data), ours, ..Finding::default() };
    (finding.id, finding.trigger.token_class) = (finding.content_id(), data[..3].into());
    finding.cluster = Some("key".into());
    if let Some(edit) = edit {
        let mut diagnosis = Diagnosis::new("other", [edit]);
        diagnosis.title = format!("It lacks `{edit}`");
        folder.put_diagnosis(&diagnosis).unwrap();
        finding.diagnosis = Some(diagnosis.id);
    }
    folder.put_finding(&finding).unwrap();
    finding.diagnosis.unwrap_or(finding.id)
}

#[test]
fn verdicts_on_diagnosed_bugs_cover_later_findings_on_another_machine() {
    let desk = Desk::new();
    let [a, b] = ["a", "b"].map(|edit| store(&desk, "ladle-out", &format!("<{edit}>"), Some(edit)));
    assert!(desk.run("report").expect(1).stdout.contains("2 bugs, 2 of them new"));
    desk.run(&format!("triage {a} ffffffff --verdict their-bug")).expect(2);
    assert!(!desk.path("ladle-out/triage.txt").exists());
    desk.run(&format!("triage {} {b} --verdict their-bug", &a[..6])).expect(0);
    desk.run("report").expect(0);

    desk.write("fresh/triage.txt", fs::read(desk.path("ladle-out/triage.txt")).unwrap());
    store(&desk, "fresh", "<a>later", Some("a"));
    desk.run("report --out fresh").expect(0);
    store(&desk, "fresh", "<c>", Some("c"));
    assert!(desk.run("report --out fresh").expect(1).stdout.contains("2 bugs, 1 of them new"));
}

#[test]
fn a_verdict_on_an_undiagnosed_bug_covers_the_findings_that_it_has() {
    let desk = Desk::new();
    let statuses =
        || Vec::from_iter(desk.findings("ladle-out").iter().map(|f| f["status"].clone()));
    let [first, _] = ["<a>", "<a>x"].map(|data| store(&desk, "ladle-out", data, None));
    desk.run(&format!("triage {first} --finding --verdict duplicate")).expect(0);
    assert_eq!(statuses(), ["triaged", "new"]);
    desk.run(&format!("triage {first} --verdict their-bug")).expect(0);
    desk.run("report").expect(0);
    store(&desk, "ladle-out", "<a>xy", None);
    desk.run("report").expect(1);
    assert_eq!(statuses(), ["triaged", "triaged", "new"]);
    assert_eq!(text(&desk.report("ladle-out")["bugs"][0], "id"), first);
}

#[test]
fn show_and_promote_take_bugs() {
    let desk = Desk::new();
    let [a, ..] = ["<a>", "<a>x", "<i>"].map(|data| store(&desk, "ladle-out", data, Some("a")));
    let b = store(&desk, "ladle-out", "<b>", Some("b"));
    let shown = desk.run(&format!("show {} {b}", &a[..6])).expect(0).stdout;
    assert!(shown.contains("It lacks `a`") && shown.contains("It lacks `b`"));
    desk.run(&format!("promote {a} {b} --to tests")).expect(0);
    let tests = fs::read_to_string(desk.path(&format!("tests/{a}.dat"))).unwrap();
    assert_eq!((tests.matches("#data").count(), desk.count_files("tests")), (2, 2));
    desk.run("check tests").expect(0);
}

#[test]
fn a_closed_pipe_keeps_the_status_of_a_report() {
    let desk = Desk::new();
    store(&desk, "ladle-out", "<a>", None);
    for format in ["md", "json", "junit", "html"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = desk.command("report --format", &[format]).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(1), &b""[..]), "{format}");
    }
}
