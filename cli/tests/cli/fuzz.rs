use std::collections::BTreeSet;

use crate::support::{Desk, faulty, text};

fn ids(desk: &Desk, out: &str) -> BTreeSet<String> {
    desk.findings(out).iter().map(|finding| text(finding, "id").to_owned()).collect()
}

#[test]
fn a_seed_and_a_count_give_the_same_findings_for_any_number_of_jobs() {
    let desk = Desk::new();
    for (out, options) in [("a", "7 --jobs 1"), ("b", "7 --jobs 3"), ("c", "8 --jobs 3")] {
        desk.run(&format!("fuzz --runs 2500 --no-known --out {out} --seed {options}")).expect(1);
        assert_eq!(desk.report(out)["inputs"], 2500);
    }
    assert_eq!(ids(&desk, "a"), ids(&desk, "b"));
    assert_ne!(ids(&desk, "a"), ids(&desk, "c"));
    assert_eq!(desk.count_files("a/corpus"), desk.count_files("b/corpus"));
}

#[test]
fn html5ever_shows_only_known_differences() {
    let desk = Desk::new();
    desk.run("fuzz --runs 6000 --seed 1 --against html5ever,xml").expect(0);
    assert!(desk.findings("ladle-out").len() >= 5);
}

#[test]
fn fuzzing_ie6_finds_a_node_that_appears_twice() {
    let desk = Desk::new();
    desk.run("fuzz --runs 1500 --seed 1 --no-corpus --against ie6").expect(1);
    let findings = desk.findings("ladle-out");
    let twice = findings
        .iter()
        .filter(|f| f["message"].as_str().is_some_and(|m| m.contains("appears twice")));
    let fewest_tags = twice.map(|finding| text(finding, "data").matches('<').count()).min();
    assert!(fewest_tags.is_some_and(|tags| tags <= 4), "{findings:#?}");
}

#[test]
fn faults_on_rare_tags_are_found_apart_from_a_common_one() {
    let desk = Desk::new();
    let engine =
        faulty("ladle", "s/<keygen>/<keygen\\/><br>/g; s/<bgsound>//g; s/<table>/<table><tr>/g");
    desk.feed("fuzz --runs 12000 --seed 1 --no-corpus --against", &[&engine], "").expect(1);
    let findings = desk.findings("ladle-out");
    for tag in ["<keygen>", "<bgsound>", "<table>"] {
        assert!(findings.iter().any(|finding| finding["data"] == tag), "{tag}: {findings:#?}");
    }
    assert!(findings.len() < 30, "{findings:#?}");
}

#[test]
fn shards_merge_through_a_store_and_one_that_runs_twice_counts_once() {
    let desk = Desk::new();
    for (index, out) in [(0, "a"), (1, "b"), (1, "b"), (1, "c")] {
        let shard = format!("--shard {index}/2 --store store --out {out}");
        desk.run(&format!("fuzz --runs 500 --seed 3 --no-exchange {shard}")).expect(0);
    }
    desk.run("report --store store --out all").expect(0);
    assert_eq!(desk.report("all")["inputs"], 1000);
    assert_ne!(ids(&desk, "a"), ids(&desk, "b"));
    assert_eq!(ids(&desk, "all"), &ids(&desk, "a") | &ids(&desk, "b"));
}

#[test]
fn a_missing_cargo_fuzz_is_named_with_its_cure() {
    let desk = Desk::new();
    let mut command = desk.command("fuzz --fuzzer libfuzzer --time 1s", &[]);
    let output = command.env("PATH", desk.path("none")).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cargo install cargo-fuzz"));
}
