//! `ladle replay` as the loop in which one fixes bugs, and as the gate.

use std::fs::File;

use crate::engine::{Effect, Parser};
use crate::project::{Project, Running, SEARCH, TEMPLATE, panics, renames, segfault, wait_until};

tests![
    it_tells_what_a_fix_has_mended_and_what_it_has_broken,
    the_recorded_answers_are_enough_for_a_fresh_clone,
    a_half_fix_is_no_fix_and_brings_no_new_bug,
    ids_choose_the_bugs,
    a_chosen_bug_that_has_become_a_crash_fails,
    a_fixed_finding_that_is_wrong_in_another_way_fails,
    cases_that_a_crash_kept_out_are_asked_once_it_is_fixed,
    watch_runs_again_on_a_change_and_records_no_fix,
];

fn it_tells_what_a_fix_has_mended_and_what_it_has_broken() {
    let project = Project::triaged(Parser::with_edits(&[TEMPLATE.0]), TEMPLATE.1);
    let id = project.ids("triaged");
    project.run("replay").ends_with(0);
    project.change(Parser::with_edits(&[SEARCH.0]));
    project.run("replay").ends_with(1);
    assert_eq!(project.ids("fixed"), id);
    let [new] = &project.bugs("new")[..] else { panic!("{:#?}", project.bugs("new")) };
    assert!(new["change"] == "regressed" && new["edits"][0] == SEARCH.0, "{new:#}");
}

fn the_recorded_answers_are_enough_for_a_fresh_clone() {
    let old = Parser::from(renames("keygen", "keygem"));
    let project = Project::new(old.clone());
    project.diff("<p>", "").ends_with(0);
    project.run("replay").ends_with(1);
    project.keep_only(&["answers.txt"]);
    project.run("replay").ends_with(0);
    project.change(Parser { edits: vec![SEARCH.0.into()], ..old });
    project.run("replay").ends_with(1);
}

fn a_half_fix_is_no_fix_and_brings_no_new_bug() {
    let only_for = |tag: &str| format!("in-body/start.{tag}:adds-before.reconstruct");
    let whole = "in-body.param-source-or-track-start-tag:adds-before.reconstruct";
    let project = Project::triaged(Parser::with_edits(&[whole]), "<p><b>a</p><param>");
    let replay = format!("replay {}", project.ids("triaged"));
    project.change(Parser::with_edits(&[&only_for("source"), &only_for("track")]));
    project.run(&replay).ends_with(0);
    assert_eq!([project.bugs("fixed").len(), project.bugs("triaged").len()], [0, 1]);
    project.diff("<p><i>a</p><source>", "").ends_with(0);
    project.diff("<p><i>a</p><track>", "").ends_with(0);
    project.mend();
    project.run(&replay).ends_with(0);
    assert_eq!([project.bugs("fixed").len(), project.bugs("triaged").len()], [1, 0]);
}

fn ids_choose_the_bugs() {
    let other = Effect::Panic("no at ruby.c:1".into()).on("<ruby");
    let project = Project::new(Parser::from(panics("oops")).and(other.clone()));
    project.diff("<keygen>", "").ends_with(1);
    let id = project.ids("new");
    project.diff("<ruby>", "").ends_with(1);
    project.run(&format!("replay {id}")).ends_with(1);
    project.change(other);
    let summary = project.run(&format!("replay {}", &id[..8])).ends_with(0).output;
    assert!(!summary.contains(&project.ids("new")), "{summary}");
    assert_eq!((project.ids("fixed"), project.bugs("new").len()), (id, 1));
    project.run("replay 0123456789").ends_with(2).says("0123456789");
}

fn a_chosen_bug_that_has_become_a_crash_fails() {
    let project = Project::triaged(Parser::with_edits(&[SEARCH.0]), SEARCH.1);
    project.change(segfault().on("<search"));
    project.run(&format!("replay {}", project.ids("triaged"))).ends_with(1).says("tree.c:120");
}

fn a_fixed_finding_that_is_wrong_in_another_way_fails() {
    let project = Project::triaged(renames("keygen", "keygem"), "<keygen>");
    let replay = format!("replay {}", project.ids("triaged"));
    project.mend();
    project.run(&replay).ends_with(0);
    project.change(Effect::WrongAnswer.on("<keygen"));
    project.run(&replay).ends_with(1);
}

fn cases_that_a_crash_kept_out_are_asked_once_it_is_fixed() {
    let project = Project::triaged(segfault().on("<keygen"), "<keygen>");
    project.run("replay").ends_with(0);
    assert!(project.answers().contains('?'));
    project.mend();
    project.run("replay").ends_with(0);
    assert!(!project.answers().contains('?'));
}

fn watch_runs_again_on_a_change_and_records_no_fix() {
    let project = Project::triaged(panics("oops"), "<keygen>");
    let triage = project.read("ladle-out/triage.txt");
    // The output folder is not watched.
    let log = File::create(project.path("ladle-out/log")).unwrap();
    let mut command = project.command(&format!("replay --watch {}", project.ids("triaged")));
    let _running = Running(command.stderr(log.try_clone().unwrap()).stdout(log).spawn().unwrap());
    let has_run = |times| project.read("ladle-out/log").matches("Watching").count() >= times;
    wait_until("it has run once", || has_run(1));
    assert!(project.read("ladle-out/log").contains("0 fixed, 1 still failing"));
    project.mend();
    wait_until("it has run again", || has_run(2));
    assert!(project.read("ladle-out/log").contains("1 fixed, 0 still failing"));
    assert_eq!(project.read("ladle-out/triage.txt"), triage);
}
