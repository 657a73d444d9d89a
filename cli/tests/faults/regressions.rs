//! The recorded answers show each change for the worse, whatever verdicts there are.

use crate::engine::{Condition, Effect, Parser};
use crate::project::{EARLY_TAG, FEW_RUNS, Project, renames, serializer, unescapes};

tests![
    one_behind_a_triaged_bug_without_a_diagnosis,
    a_triaged_serializer_bug_that_gets_worse,
    a_bug_that_returns_after_any_run_has_seen_it_fixed,
    a_fall_back_to_the_edition_of_the_project,
    a_new_refusal,
    a_lost_ability,
    one_fails_every_run_until_it_has_a_verdict,
    one_that_is_reverted_passes_again,
    one_that_is_mended_for_its_witness_alone_still_fails,
];

/// A project that has recorded the answers of `parser`, and triaged its bugs.
fn settled(parser: impl Into<Parser>) -> Project {
    let project = Project::new(parser);
    project.settle(FEW_RUNS);
    project
}

fn one_behind_a_triaged_bug_without_a_diagnosis() {
    let old = Parser::from(renames("x", "y"));
    let project = settled(old.clone());
    project.change(old.and(Effect::WrongAnswer.on(EARLY_TAG)));
    project.run(FEW_RUNS).ends_with(1);
    assert!(project.bugs("new").iter().any(|bug| bug["change"] == "changed"));
}

fn a_triaged_serializer_bug_that_gets_worse() {
    let (old, words) = (serializer().and(unescapes("&gt;", '>')), "fuzz --runs 64 --seed 1");
    let project = Project::with_settings(old.clone(), "compare = ['serializer']");
    project.settle(words);
    project.change(old.and(unescapes("&lt;", '<')));
    project.run(words).ends_with(1);
}

fn a_bug_that_returns_after_any_run_has_seen_it_fixed() {
    let bug = Effect::Panic("oops at modes.c:40".into()).on(EARLY_TAG);
    let project = settled(bug.clone());
    project.mend();
    project.run(FEW_RUNS).ends_with(0);
    assert_eq!(project.bugs("fixed").len(), 1);
    project.change(bug);
    project.run("fuzz --runs 256 --seed 2").ends_with(1);
}

fn a_fall_back_to_the_edition_of_the_project() {
    let (project, words) =
        (Project::new(Parser::default()), "fuzz --runs 1536 --seed 1 --edition 2023");
    project.run(words).ends_with(0);
    project.change(Parser { edition: Some("2023".into()), ..Parser::default() });
    project.run(words).ends_with(1);
}

fn a_new_refusal() {
    let project = settled(Parser::default());
    project.change(Effect::Refusal.on(EARLY_TAG));
    project.run(FEW_RUNS).ends_with(1).says("parse returned Err");
}

fn a_lost_ability() {
    let project = settled(Parser::default().can("shadow_roots"));
    project.mend();
    project.run("fuzz --runs 64 --seed 1").ends_with(1).says("shadow_roots");
}

/// One whose parser has just regressed, and the answers from before that.
fn regressed() -> (Project, String) {
    let project = settled(Parser::default());
    let answers = project.answers();
    project.change(Effect::Panic("oops at modes.c:40".into()).on(EARLY_TAG));
    project.run(FEW_RUNS).ends_with(1);
    assert_eq!(project.bugs("new")[0]["change"], "regressed");
    (project, answers)
}

fn one_fails_every_run_until_it_has_a_verdict() {
    let (project, answers) = regressed();
    project.write("page.html", "<p>");
    let runs = [FEW_RUNS, "fuzz --runs 64 --seed 2", "diff page.html", "report"];
    runs.iter().for_each(|words| _ = project.run(words).ends_with(1));
    assert_eq!(project.answers(), answers);
    project.triage();
    assert_ne!(project.answers(), answers);
    runs.iter().for_each(|words| _ = project.run(words).ends_with(0));
}

fn one_that_is_reverted_passes_again() {
    let (project, answers) = regressed();
    project.mend();
    project.run(FEW_RUNS).ends_with(0);
    assert_eq!(project.answers(), answers);
}

fn one_that_is_mended_for_its_witness_alone_still_fails() {
    let project = settled(Parser::default());
    project.change(renames("x", "y"));
    project.run(FEW_RUNS).ends_with(1);
    project.change(renames("x", "y").when(Condition::Context("cite".into())));
    project.diff("<p>", "").ends_with(1);
}
