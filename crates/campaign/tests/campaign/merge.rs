use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use ladle_campaign::{Error, Store};
use ladle_records::{Answers, Finding, Recorded, Run, Verdict};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::{Site, eager, eventually, finding, options, run};

/// One process: its shard, its inputs, and its findings, each with whether it is known.
type Attempt = (u32, u64, Vec<(u8, bool)>);

fn merge(attempts: &[Attempt]) -> (Vec<Run>, Vec<Finding>) {
    let site = Site::new();
    for (shard, inputs, found) in attempts {
        let id = shard.to_string();
        let finding =
            |&(data, known): &(u8, bool)| Finding { known, ..finding(&data.to_string(), &id) };
        let findings: Vec<Finding> = found.iter().map(finding).collect();
        // The record is there from the start, as that of a process that was killed.
        let folder = site.folder();
        folder.put_run(&run(&id, *inputs)).unwrap();
        for finding in &findings {
            folder.put_finding(finding).unwrap();
        }
        let (syncer, _) = site.start(&folder, options(&format!("{id}/3"))).unwrap();
        syncer.finish().unwrap();
    }
    let merged = site.merged();
    (merged.runs, merged.findings)
}

fn attempts_in_two_orders() -> impl Strategy<Value = (Vec<Attempt>, Vec<Attempt>)> {
    let found = prop::collection::vec((0..3u8, any::<bool>()), 0..3);
    prop::collection::vec((0..3u32, 0..300u64, found), 1..6)
        .prop_flat_map(|attempts| (Just(attempts.clone()), Just(attempts).prop_shuffle()))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 12,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_order_gives_the_furthest_runs_and_every_finding(
        (attempts, shuffled) in attempts_in_two_orders()
    ) {
        let (runs, findings) = merge(&attempts);
        let mut furthest = BTreeMap::new();
        let mut found = BTreeSet::new();
        for (shard, inputs, findings) in &attempts {
            let most = furthest.entry(shard.to_string()).or_insert(0);
            *most = (*most).max(*inputs);
            found.extend(findings.iter().map(|(data, _)| data.to_string()));
        }
        prop_assert_eq!(furthest, runs.iter().map(|r| (r.id.clone(), r.inputs)).collect());
        prop_assert_eq!(found, findings.iter().map(|f| f.case.data.clone()).collect());
        prop_assert_eq!(merge(&shuffled), (runs, findings));
    }
}

#[test]
fn an_open_copy_beats_a_known_or_fixed_one() {
    let site = Site::new();
    for (known, fixed) in [(true, false), (false, false), (false, true)] {
        let copy = Finding { known, fixed, ..finding("<b>", "a") };
        site.publish("0/1", &run("a", 1), &[copy], &[]);
    }
    assert_eq!(site.merged().findings, [finding("<b>", "a")]);
}

#[test]
fn a_repeat_in_the_same_folder_publishes_what_the_killed_shard_left() {
    let site = Site::new();
    let folder = site.folder();
    folder.put_run(&run("a", 900)).unwrap();
    folder.put_finding(&finding("<b>", "a")).unwrap();
    let (syncer, _) = site.start(&folder, options("0/1")).unwrap();
    folder.put_run(&run("a", 5)).unwrap();
    syncer.finish().unwrap();
    let merged = site.merged();
    assert_eq!(merged.runs, [run("a", 900)]);
    assert_eq!(merged.findings, [finding("<b>", "a")]);
}

#[test]
fn a_live_shard_publishes_as_it_goes_and_keeps_one_copy_of_its_run() {
    let site = Site::new();
    let folder = site.folder();
    let (syncer, _) = site.start(&folder, eager("0/1")).unwrap();
    for inputs in 1..4 {
        folder.put_run(&run("a", inputs)).unwrap();
        let merged = site.folder();
        eventually("the run is published", || {
            site.store.pull(&merged).is_ok()
                && merged.contents().unwrap().runs == [run("a", inputs)]
        });
    }
    syncer.finish().unwrap();
    assert_eq!(site.files("runs").len(), 1);
}

#[test]
fn a_corrupt_entry_is_reported_and_skipped_until_a_shard_finds_it_again() {
    let site = Site::new();
    let findings = [finding("<b>", "a"), finding("<i>", "a")];
    site.publish("0/1", &run("a", 1), &findings, &[]);
    site.publish("0/1", &run("a", 2), &findings, &[]);
    let damaged = [site.files("runs").remove(1), site.files("findings").remove(0)];
    for path in &damaged {
        fs::write(path, "{").unwrap();
    }
    let merged = site.merged();
    assert_eq!((merged.runs, merged.findings.len()), (vec![run("a", 1)], 1));
    assert_eq!(merged.damaged.len(), 2);
    for (error, path) in merged.damaged.iter().zip(&damaged) {
        assert!(error.to_string().contains(path.to_str().unwrap()), "{error}");
    }
    site.publish("0/1", &run("a", 2), &findings, &[]);
    let merged = site.merged();
    assert_eq!((merged.findings.len(), merged.damaged.len()), (2, 0));
}

#[test]
fn pulling_keeps_verdicts_and_a_local_run_that_got_further() {
    let site = Site::new();
    let found = finding("<b>", "a");
    site.publish("0/1", &run("a", 1), std::slice::from_ref(&found), &[]);
    let folder = site.folder();
    folder.put_run(&run("a", 2)).unwrap();
    folder.edit_triage(|triage| triage.set(&found, Verdict::TheirBug, None)).unwrap();
    site.store.pull(&folder).unwrap();
    let records = folder.contents().unwrap();
    assert_eq!(records.runs, [run("a", 2)]);
    assert!(records.triage.get(&records.findings[0].id).is_some());
}

#[test]
fn the_answers_of_all_shards_are_recorded_and_excuse_no_change() {
    let (site, wrong) = (Site::new(), Recorded::of(&["wrong"]));
    for (shard, block) in [("0/3", "a"), ("1/3", "b"), ("2/3", "local")] {
        let mut answers = Answers::default();
        answers.entry("mine", block, "01").set(3, wrong);
        site.publish(shard, &Run { answers: answers.to_string(), ..run(shard, 1) }, &[], &[]);
    }
    let folder = site.folder();
    folder.edit_answers(|answers| _ = answers.entry("mine", "local", "01")).unwrap();
    site.store.pull(&folder).unwrap();
    let answers = folder.answers().unwrap();
    let recorded =
        ["a", "b", "local"].map(|block| answers.get("mine", block, "01").unwrap().get(3));
    assert_eq!(recorded, [wrong, wrong, Recorded::Ours]);
}

#[test]
fn a_missing_or_empty_store_is_not_a_clean_report() {
    let site = Site::new();
    let empty = site.store.pull(&site.folder());
    assert!(matches!(empty, Err(Error::Empty { .. })), "{empty:?}");
    let missing = site.root.path().join("typo");
    let error = Store::open(missing.to_str().unwrap()).unwrap_err();
    assert!(error.to_string().contains("typo") && !missing.exists());
}

#[test]
fn what_a_killed_writer_left_in_a_folder_is_no_entry() {
    let site = Site::new();
    site.publish("0/1", &run("a", 1), &[], &[]);
    let entry = site.files("runs").remove(0);
    fs::write(entry.with_extension("json#1"), "{").unwrap();
    let merged = site.merged();
    assert_eq!((merged.runs.len(), merged.damaged.len()), (1, 0));
}

#[test]
fn a_file_url_names_the_same_store_as_its_path() {
    let site = Site::new();
    site.publish("0/1", &run("a", 1), &[], &[]);
    let url = url::Url::from_file_path(site.root.path().join("store")).unwrap();
    let store = Store::open(url.as_str()).unwrap();
    assert_eq!(Site { store, ..site }.merged().runs, [run("a", 1)]);
}
