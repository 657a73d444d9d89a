use std::fs;

use ladle_campaign::SyncOptions;
use ladle_records::Case;

use crate::support::{Site, eager, eventually, options, run};

fn received(site: &Site, options: SyncOptions) -> (Vec<Case>, Vec<String>) {
    let (syncer, warnings) = site.start(&site.folder(), options).unwrap();
    let cases = syncer.take_received();
    syncer.finish().unwrap();
    (cases, warnings.iter().collect())
}

#[test]
fn a_live_peer_gets_each_case_once() {
    let site = Site::new();
    let folder = site.folder();
    let (writer, _) = site.start(&folder, eager("0/2")).unwrap();
    let (reader, _) = site.start(&site.folder(), eager("1/2")).unwrap();
    for case in [Case::new("<b>"), Case::fragment("<td>", "tr")] {
        folder.add_case(&case).unwrap();
        let mut cases = Vec::new();
        eventually("the case arrives", || {
            cases = reader.take_received();
            !cases.is_empty()
        });
        assert_eq!(cases, [case]);
    }
    writer.finish().unwrap();
    reader.finish().unwrap();
    assert_eq!(site.store.traffic().gets, 2);
}

#[test]
fn a_later_campaign_starts_from_the_stored_corpus_and_does_not_store_it_again() {
    let site = Site::new();
    let cases = [Case::new("<b>")];
    site.publish("0/1", &run("a", 1), &[], &cases);
    assert_eq!(received(&site, options("0/1")).0, cases);
    site.publish("0/1", &run("b", 1), &[], &cases);
    assert_eq!(site.files("corpus").len(), 1);
    let folder = site.folder();
    assert!(site.store.pull_corpus(&folder).unwrap().is_empty());
    assert_eq!(folder.corpus().unwrap().records, cases);
}

#[test]
fn without_exchange_nothing_arrives() {
    let site = Site::new();
    site.publish("0/2", &run("a", 1), &[], &[Case::new("<b>")]);
    for shard in ["0/2", "1/2"] {
        let mut options = options(shard);
        options.exchange = false;
        assert_eq!(received(&site, options).0, []);
    }
}

#[test]
fn a_corrupt_batch_is_reported_once_and_skipped() {
    let site = Site::new();
    site.publish("0/2", &run("a", 1), &[], &[Case::new("<b>")]);
    site.publish("0/2", &run("a", 1), &[], &[Case::new("<i>")]);
    let damaged = &site.files("corpus")[0];
    let text = fs::read_to_string(damaged).unwrap();
    fs::write(damaged, text.replace("<b>", "<u>")).unwrap();
    let (cases, warnings) = received(&site, options("1/2"));
    assert_eq!((cases, warnings.len()), (vec![Case::new("<i>")], 1));
    assert!(warnings[0].contains(damaged.to_str().unwrap()));
}

#[test]
fn a_sync_costs_the_same_however_many_shards_have_published() {
    let cost = |others: u32| {
        let site = Site::new();
        for index in 1000 - others..1000 {
            let (shard, case) = (format!("{index}/1000"), Case::new(index.to_string()));
            site.publish(&shard, &run(&shard, 1), &[], &[case]);
        }
        let before = site.store.traffic().requests();
        assert_eq!(received(&site, options("0/1000")).0.len(), 4);
        site.store.traffic().requests() - before
    };
    // One write, the shard's own listing, and a listing and a batch from each of four peers.
    assert_eq!([cost(4), cost(40)], [10, 10]);
}
