//! An output folder that a release wrote opens whole. Never edit or regenerate it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::{here, losses};
use crate::support::{Desk, text};

fn fixture() -> PathBuf {
    here("../crates/records/tests/released-project")
}

/// Every file under `folder`, by its path from there.
fn files(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut all = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            let inner = files(&entry.path()).into_iter();
            all.extend(inner.map(|(path, bytes)| (format!("{name}/{path}"), bytes)));
        } else {
            all.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    all
}

fn copy() -> Desk {
    let desk = Desk::new();
    files(&fixture()).iter().for_each(|(path, bytes)| _ = desk.write(path, bytes));
    desk
}

fn read(bytes: &[u8]) -> Value {
    serde_json::from_slice(bytes).unwrap()
}

fn released_report() -> Value {
    read(&fs::read(fixture().join("released-report.json")).unwrap())
}

fn bugs(report: &Value) -> BTreeMap<&str, &Value> {
    report["bugs"].as_array().unwrap().iter().map(|bug| (text(bug, "id"), bug)).collect()
}

fn findings(report: &Value) -> BTreeMap<&str, &Value> {
    let groups = report["groups"].as_array().unwrap().iter();
    let all = groups.flat_map(|group| group["findings"].as_array().unwrap());
    all.map(|finding| (text(finding, "id"), finding)).collect()
}

/// The report by ids, without what a release may reword, reorder or work out anew.
fn substance(report: &Value) -> Value {
    let mut substance = json!({"bugs": bugs(report), "findings": findings(report), "groups": {}});
    for bug in substance["bugs"].as_object_mut().unwrap().values_mut() {
        // Only the first word of an undiagnosed title is documented.
        let word = text(bug, "title").split([' ', ':']).next();
        bug["title"] = word.filter(|_| bug["diagnosed"] == false).into();
        if bug["diagnosed"] == false {
            (bug["link"], bug["harm"]) = (Value::Null, Value::Null);
        }
        bug["confirmed"] = (bug["confirmed"] != 0).into();
        bug["findings"].as_array_mut().unwrap().sort_by_key(Value::to_string);
    }
    for mut group in report["groups"].as_array().unwrap().iter().cloned() {
        group["findings"] = group["findings"].as_array().unwrap().len().into();
        group["count"] = group["count"].is_u64().into();
        substance["groups"][text(&group, "id")] = group.clone();
    }
    for (field, value) in report.as_object().unwrap() {
        substance.as_object_mut().unwrap().entry(field).or_insert(value.clone());
    }
    substance
}

#[test]
fn its_report_has_the_same_bugs_findings_and_verdicts() {
    let (desk, then) = (copy(), released_report());
    desk.run("report").expect(1);
    let now = desk.report("ladle-out");
    assert_eq!(losses(&substance(&now), &substance(&then)), [""; 0]);
    assert!(bugs(&now).keys().eq(bugs(&then).keys()), "{:#?}", now["bugs"]);
    for format in ["html", "md", "junit"] {
        desk.run(&format!("report --format {format}")).expect(1);
    }
}

#[test]
fn each_of_its_ids_can_be_shown() {
    let (desk, then) = (copy(), released_report());
    for (id, finding) in findings(&then) {
        let shown = desk.run(&format!("show --finding {id}")).expect(0).stdout;
        let note = finding["note"].as_str().and_then(|note| note.lines().next());
        assert!(shown.contains(id) && shown.contains(note.unwrap_or("")), "{shown}");
    }
    for id in bugs(&then).keys() {
        assert!(desk.run(&format!("show {id}")).expect(0).stdout.contains(id));
    }
    // The parts of a bug, and a diagnosis that another has replaced, name the bug.
    let diagnoses = files(&desk.path("ladle-out/diagnoses"));
    for diagnosis in diagnoses.values().map(|bytes| read(bytes)) {
        if diagnosis["withdrawn"] == false {
            desk.run(&format!("show {}", text(&diagnosis, "id"))).expect(0);
        }
    }
}

#[test]
fn every_field_of_its_records_survives_being_written_anew() {
    let desk = copy();
    desk.run("fuzz --runs 1 --no-corpus --against 2025 --store store");
    desk.run("report --store store --with-corpus --out new");
    let (then, now) = (files(&fixture().join("ladle-out")), files(&desk.path("new")));
    for (path, bytes) in then.iter().filter(|(path, _)| path.ends_with(".json")) {
        let written = now.get(path).unwrap_or_else(|| panic!("{path} is lost"));
        let mut lost = losses(&read(written), &read(bytes));
        // A verdict no longer passes to a wider diagnosis.
        lost.retain(|loss| !loss.starts_with(".may_widen_to "));
        assert_eq!(lost, [""; 0], "in {path}");
    }
}

#[test]
fn a_new_verdict_leaves_its_others_as_they_are() {
    let (desk, then) = (copy(), released_report());
    let hang = bugs(&then).into_values().find(|bug| bug["kind"] == "timeout").unwrap();
    desk.run(&format!("triage {} --verdict their-bug", text(hang, "id"))).expect(0);
    let [before, after] = [fixture().join("ladle-out"), desk.path("ladle-out")]
        .map(|folder| fs::read_to_string(folder.join("triage.txt")).unwrap());
    assert!(before.lines().all(|line| after.lines().any(|kept| kept == line)), "{after}");
    assert!(after.contains(text(hang, "id")));
}

#[test]
fn its_findings_still_fail_and_are_fixed_with_their_engines() {
    let (desk, then) = (copy(), released_report());
    // Growth goes by the clock, and the one fixed bug is left as it is.
    let is_due =
        |(_, bug): &(&str, &Value)| bug["against"] != "html5ever" && bug["status"] != "fixed";
    let due: BTreeMap<&str, &Value> = bugs(&then).into_iter().filter(is_due).collect();
    let statuses_after_replay = |timeout: &str, status| {
        let words = format!("replay --against trees,beyond,changed,undone --timeout {timeout}");
        desk.feed(&words, &Vec::from_iter(due.keys().copied()), "").expect(status);
        let now = desk.report("ladle-out");
        Vec::from_iter(due.keys().map(|&id| (id, text(bugs(&now)[id], "status").to_owned())))
    };
    let as_then = due.iter().map(|(&id, bug)| (id, text(bug, "status").to_owned()));
    assert_eq!(statuses_after_replay("2s", 1), Vec::from_iter(as_then));

    let mended = ["trees", "beyond", "changed", "undone"]
        .map(|name| format!("{name} = 'cmd:\"$LADLE\" serve'"));
    desk.write("ladle.toml", format!("[engines]\n{}", mended.join("\n")));
    let statuses = statuses_after_replay("10s", 0);
    assert!(statuses.iter().all(|(_, status)| status == "fixed"), "{statuses:?}");
}
