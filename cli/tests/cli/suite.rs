//! `ladle suite`, on a search that is cut very short.

use std::fs;

use crate::support::Desk;

#[test]
fn a_suite_repeats_passes_and_knows_when_it_is_out_of_date() {
    let desk = Desk::new();
    let read = |name: &str| fs::read_to_string(desk.path(name)).unwrap();
    for (folder, threads) in [("a", "1"), ("b", "3")] {
        let words = format!("suite --edition 2023 --runs 3 --confirm html5ever --to {folder}");
        assert!(
            desk.command(&words, &[])
                .env("RAYON_NUM_THREADS", threads)
                .output()
                .unwrap()
                .status
                .success()
        );
    }
    let table = read("a/in-body.tsv");
    assert!(table == read("b/in-body.tsv") && table.contains("\thtml5ever 0."), "{table}");
    desk.run("check a --parser 2023 --errors").expect(0);
    desk.run("suite --check --to a").expect(0);

    desk.write("a/in-body.dat", read("a/in-body.dat").replacen("|   <head>\n", "", 1));
    assert!(desk.run("suite --check --to a").expect(1).stdout.contains("in-body.dat:"));
    desk.write("b/suite.txt", read("b/suite.txt").replace("edits ", "edits 0"));
    assert!(desk.run("suite --check --to b").expect(1).stdout.contains("other edits"));
}

#[test]
fn a_suite_overwrites_no_other_file() {
    let desk = Desk::new();
    desk.write("tests/tokenizer.dat", "mine");
    assert!(desk.run("suite --runs 1 --to tests").expect(2).stderr.contains("tokenizer.dat"));
    assert_eq!(desk.count_files("tests"), 1);
    assert!(desk.run("suite --check --to tests").expect(2).stderr.contains("holds no suite"));
}
