//! What a killed process or a full disk leaves behind.

mod common;

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::{env, fs};

use common::{finding, folder};
use ladle_records::{Finding, Folder};

const CHILD_FOLDER: &str = "LADLE_TEST_CHILD_FOLDER";

fn large(number: usize) -> Finding {
    Finding { ours: "| <p>\n".repeat(5_000), ..finding(&number.to_string()) }
}

fn entries(folder: &Folder) -> usize {
    fs::read_dir(folder.path().join("findings")).unwrap().count()
}

/// Runs itself as the processes to kill.
#[test]
fn killed_processes_lose_no_stored_finding() {
    if let Some(path) = env::var_os(CHILD_FOLDER) {
        let folder = Folder::create(path).unwrap();
        for finding in (0..1_000).map(large) {
            if folder.put_finding(&finding).unwrap() {
                eprintln!("{}", finding.id);
            }
        }
        return;
    }
    let (_temp, folder) = folder();
    let spawn = |()| {
        Command::new(env::current_exe().unwrap())
            .args(["killed_processes_lose_no_stored_finding", "--nocapture"])
            .env(CHILD_FOLDER, folder.path())
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    };
    let mut stored = Vec::new();
    for _ in 0..3 {
        for mut child in [(); 2].map(spawn) {
            let mut lines = BufReader::new(child.stderr.take().unwrap()).lines();
            stored.extend(lines.by_ref().take(2).map(Result::unwrap));
            child.kill().unwrap();
            child.wait().unwrap();
        }
    }
    let records = folder.contents().unwrap();
    assert!(records.damaged.is_empty(), "{:?}", records.damaged);
    assert_eq!(stored.len(), 12);
    assert!(stored.iter().all(|id| records.findings.iter().any(|f| f.id == *id)));
    assert!(entries(&folder) <= records.findings.len() + 1);
}

#[test]
fn a_half_written_file_is_ignored_and_then_taken_over() {
    let (_temp, folder) = folder();
    fs::write(folder.path().join("findings/.ladle-partial"), "{".repeat(9_999)).unwrap();
    assert!(folder.contents().unwrap().damaged.is_empty());
    folder.put_finding(&finding("<b>")).unwrap();
    assert_eq!(folder.contents().unwrap().findings, [finding("<b>")]);
    assert_eq!(entries(&folder), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_keeps_the_earlier_record() {
    let (_temp, folder) = folder();
    let earlier = finding("0");
    folder.put_finding(&earlier).unwrap();
    let partial = folder.path().join("findings/.ladle-partial");
    std::os::unix::fs::symlink("/dev/full", partial).unwrap();
    let message = folder.put_finding(&large(0)).unwrap_err().to_string();
    assert!(message.contains(&earlier.id) && message.contains("No space"), "{message}");
    assert_eq!(folder.contents().unwrap().findings, [earlier]);
    assert_eq!(entries(&folder), 1);
}
