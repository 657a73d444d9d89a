//! Diagnoses and the state of bugs, across shards.

use ladle_records::{Case, Diagnosis, Finding, Run, Status, Verdict};

use crate::support::{Site, finding, options, run};

/// Shard `index` finds `<b>`. With a witness, it diagnoses it too.
fn publish(site: &Site, index: usize, witness: Option<&str>) {
    let (folder, id) = (site.folder(), index.to_string());
    let (mut found, mut run) = (finding("<b>", &id), run(&id, 1));
    if let Some(witness) = witness {
        let mut diagnosis = Diagnosis::new("", ["edit"]);
        (diagnosis.witness, diagnosis.found) = (Case::new(witness), 1);
        folder.put_diagnosis(&diagnosis).unwrap();
        run.bug_hits.insert(diagnosis.id.clone(), 10);
        run.confirmed.insert(diagnosis.id.clone(), 100);
        found.diagnosis = Some(diagnosis.id);
    }
    folder.put_finding(&found).unwrap();
    folder.put_run(&run).unwrap();
    site.start(&folder, options(&format!("{index}/3"))).unwrap().0.finish().unwrap();
}

#[test]
fn shards_make_one_bug_in_any_order_and_a_repeat_counts_once() {
    for order in [[0, 1, 2, 1], [2, 2, 1, 0]] {
        let site = Site::new();
        for index in order {
            publish(&site, index, [None, Some("<b>long"), Some("<b>")][index]);
        }
        let folder = site.folder();
        assert!(site.store.pull(&folder).unwrap().is_empty());
        let [bug] = &folder.contents().unwrap().bugs()[..] else { panic!() };
        assert_eq!((bug.hits, bug.confirmed), (20, 200));
        assert_eq!(bug.diagnosis.as_ref().unwrap().witness.data, "<b>");
        assert!(site.files("diagnoses").len() <= 2);
    }
}

#[test]
fn a_later_wrong_tree_does_not_hide_behind_an_earlier_one() {
    let (site, wrong) =
        (Site::new(), |tree: &str| Finding { theirs: tree.into(), ..finding("<b>", tree) });
    let folder = site.folder();
    folder.edit_triage(|triage| triage.set(&wrong("old"), Verdict::TheirBug, None)).unwrap();
    for (started, tree, status) in [(1, "old", Status::Triaged), (2, "new", Status::New)] {
        site.publish("0/1", &Run { started, ..run(tree, 1) }, &[wrong(tree)], &[]);
        site.store.pull(&folder).unwrap();
        assert_eq!(folder.contents().unwrap().bugs()[0].status, status);
    }
}

#[test]
fn only_a_run_that_met_a_fixed_finding_reopens_it() {
    let (site, found) = (Site::new(), finding("<b>", "a"));
    let folder = site.folder();
    let pull = || {
        site.store.pull(&folder).unwrap();
        folder.contents().unwrap().bugs()[0].status
    };
    site.publish("0/1", &run("a", 1), std::slice::from_ref(&found), &[]);
    assert_eq!(pull(), Status::New);
    folder.edit_finding(&found.id, |finding| finding.fixed = true).unwrap();
    site.publish("0/1", &run("clean", 1), &[], &[]);
    assert_eq!(pull(), Status::Fixed);
    let again = Run { hits: [(found.group_id(), 1)].into(), started: 5, ..run("b", 1) };
    site.publish("0/1", &again, &[finding("<b>", "b")], &[]);
    assert_eq!(pull(), Status::New);
}
