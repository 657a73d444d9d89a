//! Every release must read what format 1 wrote. Never edit or regenerate `format-1/`.

use std::fs;

use ladle_records::{Case, Folder, Record, Status};
use serde_json::Value;

fn fixture() -> Folder {
    Folder::open(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format-1")).unwrap()
}

/// Whether `now` has all that `then` has. It may have more fields.
fn keeps(now: &Value, then: &Value) -> bool {
    match then {
        Value::Object(fields) => {
            fields.iter().all(|(key, value)| key == "format" || keeps(&now[key], value))
        }
        Value::Array(items) => items.iter().enumerate().all(|(at, item)| keeps(&now[at], item)),
        _ => now == then,
    }
}

fn assert_nothing_lost<R: Record>(records: &[R], count: usize) {
    assert_eq!(records.len(), count);
    for record in records {
        let stored = fs::read(fixture().path().join(record.key())).unwrap();
        let [now, then] = [record.encode(), stored].map(|b| serde_json::from_slice(&b).unwrap());
        assert!(keeps(&now, &then), "{} is read as {now}", record.key());
    }
}

#[test]
fn every_field_of_every_record_is_read() {
    let records = fixture().contents().unwrap();
    assert_nothing_lost(&records.findings, 4);
    assert_nothing_lost(&records.runs, 1);
    assert_eq!(fixture().corpus().unwrap().records, [Case::fragment("<td>x", "tr")]);
}

#[test]
fn verdicts_and_group_ids_still_apply() {
    let records = fixture().contents().unwrap();
    let mut statuses: Vec<_> = records.findings.iter().map(|f| records.status(f)).collect();
    statuses.sort();
    assert_eq!(statuses, Status::ALL);
    let triaged = records.find(&[], "7d20", fixture().path()).unwrap().finding.unwrap();
    assert_eq!(records.triage.get(&triaged.id).unwrap().note, "Reported.\nSee \"upstream\".");
    assert!(records.runs[0].hits.contains_key(&triaged.group_id()));
}
