//! Long runs that are interrupted, killed or held up.

use std::process::{Child, Command};

use ladle_records::{Case, Folder};

use crate::support::{Desk, text, wait_until};

/// A run that would last all night, once it has found something.
fn start(desk: &Desk) -> Child {
    let child = desk.command("fuzz --time 8h --jobs 1", &[]).spawn().unwrap();
    let has_counts = || {
        let records = Folder::open(desk.path("ladle-out")).and_then(|folder| folder.contents());
        records
            .is_ok_and(|all| !all.findings.is_empty() && all.runs.iter().any(|run| run.inputs > 0))
    };
    wait_until("there is a finding", has_counts);
    child
}

#[test]
fn ctrl_c_writes_the_report() {
    let desk = Desk::new();
    let child = start(&desk);
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert!(!desk.findings("ladle-out").is_empty() && desk.path("ladle-out/report.html").exists());
}

#[test]
fn after_a_kill_the_next_run_keeps_findings_and_counts() {
    let desk = Desk::new();
    let mut child = start(&desk);
    child.kill().unwrap();
    // This ends only when the worker, which shares the pipes, has gone too.
    child.wait_with_output().unwrap();
    desk.run("report").expect(0);
    let (before, inputs) =
        (desk.findings("ladle-out"), desk.report("ladle-out")["inputs"].as_u64());

    desk.run("fuzz --runs 100").expect(0);
    let after = desk.findings("ladle-out");
    assert!(before.iter().all(|old| after.iter().any(|new| new["id"] == old["id"])));
    assert_eq!(desk.report("ladle-out")["inputs"], inputs.unwrap() + 100);
}

#[test]
fn a_built_in_engine_that_hangs_becomes_a_finding() {
    let desk = Desk::new();
    let folder = Folder::create(desk.path("ladle-out")).unwrap();
    // html5ever needs minutes for this, and our parser a moment.
    let soup: String = (0..12_000).map(|number| format!("<b a={number}>")).collect();
    folder.add_case(&Case::new(soup)).unwrap();
    let ran = desk.run("fuzz --runs 300 --seed 1 --no-corpus --timeout 3s").expect(1);
    assert!(ran.stderr.contains("a parser hung"), "{}", ran.stderr);
    let finding = desk.findings("ladle-out").remove(0);
    assert_eq!((text(&finding, "kind"), text(&finding, "against")), ("timeout", "html5ever"));
    assert_eq!(desk.report("ladle-out")["inputs"], 300);
}

#[test]
fn pruning_keeps_the_coverage() {
    let desk = Desk::new();
    desk.run("fuzz --runs 1500 --seed 1 --against ladle").expect(0);
    let before = desk.count_files("ladle-out/corpus");
    let reach = |summary: String| summary.split_once("reaches").unwrap().1.to_owned();
    let first = reach(desk.run("prune").expect(0).stdout);
    assert!(desk.count_files("ladle-out/corpus") < before);
    assert_eq!(reach(desk.run("prune").expect(0).stdout), first);
}
