//! The entries under `corpus/` still tell the truth.

use std::collections::BTreeMap;
use std::time::Duration;

use ladle_diff::known::{KnownDifference, known_differences};
use ladle_engines::ours::Ours;
use ladle_engines::tree::{Quirks, Tree};
use ladle_engines::{Engine, EngineName, parse_one};
use ladle_parser::{Deviation, Dump, Edit, Limits, QuirksMode};
use ladle_records::Case;
use serde::{Deserialize, Serialize};

fn tree(engine: &mut dyn Engine, case: &Case) -> Tree {
    parse_one(engine, case, Duration::from_secs(120)).unwrap().unwrap()
}

/// The edits that it names, or else its deviation.
fn edits_of(entry: &KnownDifference) -> Vec<Edit> {
    let ids = if entry.edits.is_empty() { std::slice::from_ref(&entry.id) } else { &entry.edits };
    let parse = |id: &String| id.parse().unwrap_or_else(|error| panic!("{}: {error}", entry.id));
    ids.iter().map(parse).collect()
}

fn entries_of(name: &str) -> impl Iterator<Item = &'static KnownDifference> {
    known_differences().iter().filter(move |entry| entry.engines.contains_key(name))
}

fn witnesses_of(name: &str) -> impl Iterator<Item = (&'static str, &'static Case)> {
    entries_of(name).filter_map(|entry| Some((&*entry.id, entry.witness.as_ref()?)))
}

/// Each witness still diverges, is reproduced, and needs its own entry for that.
fn check_witnesses(name: &str, mut their_tree: impl FnMut(&str, &Case) -> Tree) {
    assert!(witnesses_of(name).count() > 0, "{name} has no witness");
    for (id, witness) in witnesses_of(name) {
        let theirs = their_tree(id, witness);
        let agrees_under = |is_in_force: &dyn Fn(&str) -> bool| {
            let (mut ours, entries) = (Ours::default(), entries_of(name));
            let in_force = entries.filter(|entry| is_in_force(&entry.id));
            ours.parser.options.edits = in_force.flat_map(edits_of).collect();
            tree(&mut ours, witness).agrees_with(&theirs)
        };
        assert!(!agrees_under(&|_| false), "{id}: {name} no longer diverges");
        assert!(agrees_under(&|_| true), "{id}: the known differences do not reproduce {name}");
        assert!(!agrees_under(&|other| other != id), "{id}: the witness does not need this entry");
    }
}

fn start(name: &str) -> Box<dyn Engine> {
    name.parse::<EngineName>().unwrap().start(Limits::default()).unwrap()
}

/// What a browser made of a witness.
#[derive(Serialize, Deserialize)]
struct Stored {
    witness: Case,
    tree: String,
    is_quirks: bool,
}

fn stored_trees(name: &str) -> String {
    format!("{}/tests/browser-trees/{name}.json", env!("CARGO_MANIFEST_DIR"))
}

/// With `LADLE_UPDATE` set, it also stores the browser's trees.
fn check_browser(name: &str) {
    let (mut browser, mut all) = (start(name), BTreeMap::new());
    check_witnesses(name, |id, witness| {
        let theirs = tree(&mut *browser, witness);
        let is_quirks = theirs.quirks == Quirks::Is(QuirksMode::Quirks);
        let stored = Stored { witness: witness.clone(), tree: theirs.dump.to_string(), is_quirks };
        all.insert(id.to_owned(), stored);
        theirs
    });
    if std::env::var_os("LADLE_UPDATE").is_some() {
        std::fs::write(stored_trees(name), serde_json::to_string_pretty(&all).unwrap() + "\n")
            .unwrap();
    }
}

#[test]
fn html5ever_still_diverges_on_each_witness() {
    let mut html5ever = start("html5ever");
    check_witnesses("html5ever", |_, witness| tree(&mut *html5ever, witness));
}

#[test]
#[ignore = "needs Chromium"]
fn chromium_still_diverges_on_each_witness() {
    check_browser("chromium");
}

#[test]
#[ignore = "needs Firefox"]
fn firefox_still_diverges_on_each_witness() {
    check_browser("firefox");
}

#[test]
fn the_stored_trees_of_both_browsers_are_reproduced() {
    for name in ["chromium", "firefox"] {
        let json = std::fs::read(stored_trees(name)).unwrap();
        let all: BTreeMap<String, Stored> = serde_json::from_slice(&json).unwrap();
        check_witnesses(name, |id, witness| {
            let stored = all.get(id).filter(|stored| stored.witness == *witness);
            let stored =
                stored.unwrap_or_else(|| panic!("{id}: run {name}'s test with LADLE_UPDATE=1"));
            let quirks = match stored.is_quirks {
                true => Quirks::Is(QuirksMode::Quirks),
                false => Quirks::NotQuirks,
            };
            Tree { dump: Dump::parse(&stored.tree).unwrap(), quirks, ..Tree::default() }
        });
    }
}

#[test]
fn each_deviation_has_an_entry_and_each_entry_a_deviation_or_edits() {
    let (plain, edited): (Vec<_>, Vec<_>) =
        known_differences().iter().partition(|entry| entry.edits.is_empty());
    let mut deviations: Vec<&str> = Deviation::ALL.iter().map(|deviation| deviation.id()).collect();
    let mut entries: Vec<&str> = plain.iter().map(|entry| &*entry.id).collect();
    deviations.sort_unstable();
    entries.sort_unstable();
    assert_eq!(deviations, entries);
    for id in edited.iter().flat_map(|entry| &entry.edits) {
        assert_eq!(id.parse::<Edit>().err(), None);
    }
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
