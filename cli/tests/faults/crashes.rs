//! Deaths and hangs, even those that need earlier cases or never recur.

use std::time::Duration;

use crate::engine::{Condition, Effect, Fault, HAS_HAPPENED, Parser};
use crate::project::{Project, SEARCH, segfault};

tests![
    a_death_after_an_earlier_case_is_found_with_its_message_and_that_case,
    a_hang_after_an_earlier_case_is_found,
    a_death_that_never_recurs_fails_the_run,
    a_death_in_the_adapter_check_fails_the_run,
    a_death_while_an_old_bug_is_examined_fails_the_run,
    a_timeout_keeps_its_limit_in_replay_and_as_a_test,
    shrinking_ends_though_a_plainer_label_shrinks_back,
];

/// A project with pages of which the last meets `effect`, but only after the first.
fn poisoned(effect: Effect) -> Project {
    let fault: Fault = effect.on("<ruby").when(Condition::After("<textarea".into()));
    let project = Project::new(fault);
    for (number, page) in ["<textarea>", "<p>", "<b>", "<ruby>"].iter().enumerate() {
        project.write(&format!("pages/{number}.html"), page);
    }
    project
}

fn a_death_after_an_earlier_case_is_found_with_its_message_and_that_case() {
    let project = poisoned(segfault());
    project.run("diff pages/3.html").ends_with(0);
    project.run("diff pages").ends_with(1).says("tree.c:120");
    let id = project.ids("new");
    project.run(&format!("show {id}")).says("<textarea");
    project.run(&format!("replay {id}")).ends_with(1);
    project.mend();
    project.run(&format!("replay {id}")).ends_with(0);
}

fn a_hang_after_an_earlier_case_is_found() {
    let project = poisoned(Effect::HANG);
    project.run("diff pages --timeout 300ms").ends_with(1);
    assert_eq!(project.bugs("new")[0]["kind"], "timeout");
}

fn a_death_that_never_recurs_fails_the_run() {
    let project = Project::new(segfault().on("<ruby").when(Condition::Once));
    project.diff("<ruby>", "").ends_with(1).says("tree.c:120");
}

fn a_death_in_the_adapter_check_fails_the_run() {
    let project = Project::new(segfault().on("<svg").when(Condition::Once));
    let ran = project.diff("<p>", "");
    assert!(project.path(HAS_HAPPENED).exists());
    ran.ends_with(1).says("tree.c:120");
}

fn a_death_while_an_old_bug_is_examined_fails_the_run() {
    let parser = Parser::with_edits(&[SEARCH.0]);
    let project = Project::triaged(parser.clone(), SEARCH.1);
    // The first request is for the stored finding.
    let fault = segfault().always().when(Condition::Number(1)).when(Condition::Once);
    project.change(parser.and(fault));
    project.diff(SEARCH.1, "").ends_with(1).says("tree.c:120");
}

fn a_timeout_keeps_its_limit_in_replay_and_as_a_test() {
    let project = Project::new(Effect::Delay(Duration::from_secs(1)).on("<ruby><wbr>"));
    project.diff("<ruby><wbr>", "--timeout 300ms").ends_with(1);
    let id = project.ids("new");
    project.run(&format!("replay {id}")).ends_with(1);
    project.run(&format!("promote {id} --to tests")).ends_with(0);
    project.run("check tests --parser mine").ends_with(1);
    project.run(&format!("replay {id} --timeout 20s")).ends_with(0);
    project.mend();
    project.run("check tests --parser mine").ends_with(0);
}

fn shrinking_ends_though_a_plainer_label_shrinks_back() {
    let start = "<meta><meta x=\">\"charset=";
    let fault = Effect::WrongAnswer.on(start).when(Condition::Asks("bytes".into()));
    let project = Project::new(Parser::from(fault).can("bytes"));
    project.diff(&format!("{start}koi8-r>"), "--compare encoding").ends_with(1).says("866>");
}
