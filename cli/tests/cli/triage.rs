//! From a finding to a verdict, a regression test and a fix.

use std::fs;

use crate::support::{Desk, faulty, text};

const INPUT: &str = "<div><span><search></span>x";

fn find(desk: &Desk, options: &str, input: &str) -> String {
    desk.feed(&format!("diff - {options}"), &[], input).expect(1);
    text(&desk.findings("ladle-out")[0], "id").to_owned()
}

#[test]
fn a_verdict_ends_the_failure_but_not_for_its_neighbours() {
    let desk = Desk::new();
    let id = find(&desk, "--no-known", INPUT);
    desk.feed(&format!("triage {} --verdict their-bug --note", &id[..5]), &["Told them."], "")
        .expect(0);
    desk.feed("diff - --no-known", &[], INPUT).expect(0);
    assert_eq!(
        (text(&desk.finding(), "status"), text(&desk.finding(), "note")),
        ("triaged", "Told them.")
    );

    desk.feed("diff - --no-known", &[], "<span><isindex></span>x").expect(1);
    assert_eq!(desk.report("ladle-out")["groups"].as_array().unwrap().len(), 1);
}

#[test]
fn a_promoted_test_expects_the_side_that_is_called_right() {
    let desk = Desk::new();
    let id = find(&desk, "--no-known", INPUT);
    assert!(desk.run(&format!("promote {id}")).expect(0).stdout.contains("expects ours"));
    desk.run("check corpus/regressions").expect(0);
    desk.run("check corpus/regressions --parser html5ever").expect(1);

    desk.run(&format!("triage {id} --verdict our-bug")).expect(0);
    assert!(desk.run(&format!("promote {id}")).expect(0).stdout.contains("expects theirs"));
    desk.run("check corpus/regressions").expect(1);
    desk.run("check corpus/regressions --parser html5ever").expect(0);

    desk.run(&format!("promote {id} --expect ours --to wpt")).expect(0);
    let test = fs::read_to_string(desk.path(&format!("wpt/{id}.dat"))).unwrap();
    let headings: Vec<&str> = test.lines().filter(|line| line.starts_with('#')).collect();
    assert_eq!(headings, ["#data", "#errors", "#document"]);
}

#[test]
fn what_a_tree_cannot_express_is_promoted_as_its_check() {
    let quirks = r#"<!DOCTYPE html PUBLIC "+//Silmaril//dtd html Pro v0r11 19970101//">"#;
    for (options, input, failing, passing) in [
        ("--no-known", quirks, "html5ever", "ladle"),
        ("--against ie6", "<em><address>c</em>d</address>", "ie6", "ladle"),
        ("--round-trip", "<pre>\n\nx", "ladle", "html5ever"),
    ] {
        let desk = Desk::new();
        desk.run(&format!("promote {} --to tests", find(&desk, options, input))).expect(0);
        desk.run(&format!("check tests --parser {failing}")).expect(1);
        desk.run(&format!("check tests --parser {passing}")).expect(0);
    }
}

#[test]
fn replay_tells_fixed_from_failing_and_runs_no_command_unasked() {
    let desk = Desk::new();
    let engine = faulty("ladle", "").replace("''", "-f fault.sed");
    desk.write("fault.sed", "s/<wbr>//");
    desk.feed("diff - --against", &[&engine], "a<wbr>").expect(1);
    assert!(
        desk.feed(&desk.replay(), &["--against", &engine], "")
            .expect(1)
            .stdout
            .contains("1 still failing")
    );

    desk.write("fault.sed", "");
    assert!(desk.run("replay").expect(1).stdout.contains("1 not run"));
    desk.run(&format!("triage {} --verdict their-bug", text(&desk.finding(), "id"))).expect(0);
    desk.feed(&desk.replay(), &["--against", &engine], "").expect(0);
    assert_eq!(desk.finding()["status"], "fixed");

    // The verdict was on a bug that has been fixed since, so it does not cover its return.
    desk.write("fault.sed", "s/<wbr>//");
    desk.feed("diff - --against", &[&engine], "a<wbr>").expect(1);
    assert_eq!(desk.finding()["regression"], true);
}
