//! The entries under `corpus/` still tell the truth.

use std::time::Duration;

use ladle_diff::engines::ours::Ours;
use ladle_diff::engines::{Engine, EngineName, parse_one};
use ladle_diff::known::{known_differences, rules_of};
use ladle_diff::tree::Tree;
use ladle_parser::{Deviation, Limits, Rules};
use ladle_records::Case;

fn tree(engine: &mut dyn Engine, case: &Case) -> Tree {
    parse_one(engine, case, Duration::from_secs(120)).unwrap().unwrap()
}

fn our_tree(rules: Rules, case: &Case) -> Tree {
    tree(&mut Ours::new(rules, Limits::default()), case)
}

/// Each witness still diverges, is reproduced, and needs its own deviation for that.
fn check_witnesses(name: &str) {
    let mut engine = name.parse::<EngineName>().unwrap().start(Limits::default()).unwrap();
    let (rules, mut checked) = (rules_of(name), 0);
    for entry in known_differences().iter().filter(|entry| entry.engines.contains_key(name)) {
        let Some(witness) = &entry.witness else { continue };
        let (id, theirs) = (&entry.id, tree(&mut *engine, witness));
        let agrees_under = |rules| our_tree(rules, witness).agrees_with(&theirs);
        assert!(!agrees_under(Rules::default()), "{id}: {name} no longer diverges");
        assert!(agrees_under(rules), "{id}: the deviations do not reproduce {name}");
        let others = rules.without(Deviation::from_id(id).unwrap());
        assert!(!agrees_under(others), "{id}: the witness does not need this deviation");
        checked += 1;
    }
    assert!(checked > 0, "{name} has no witness");
}

#[test]
fn html5ever_still_diverges_on_each_witness() {
    check_witnesses("html5ever");
}

#[test]
#[ignore = "needs Chromium"]
fn chromium_still_diverges_on_each_witness() {
    check_witnesses("chromium");
}

#[test]
#[ignore = "needs Firefox"]
fn firefox_still_diverges_on_each_witness() {
    check_witnesses("firefox");
}

#[test]
fn each_deviation_has_an_entry_and_each_entry_a_deviation() {
    let mut deviations: Vec<&str> = Deviation::ALL.iter().map(|deviation| deviation.id()).collect();
    let mut entries: Vec<&str> = known_differences().iter().map(|entry| &*entry.id).collect();
    deviations.sort_unstable();
    entries.sort_unstable();
    assert_eq!(deviations, entries);
}

#[test]
fn the_dictionary_is_the_vocabulary() {
    let wanted = ladle_diff::generate::dictionary();
    if std::env::var_os("LADLE_UPDATE").is_some() {
        std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/../corpus/html.dict"), &wanted)
            .unwrap();
    }
    assert!(ladle_corpus::DICTIONARY == wanted, "run this test with LADLE_UPDATE=1, then again");
}
