//! `--baseline` fails any change for the worse, and nothing else.

use crate::engine::{Effect, Parser};
use crate::project::{EARLY_TAG, FEW_RUNS, Project, SEARCH, panics, serializer, unescapes};

tests![
    a_worse_serializer_fails,
    a_new_refusal_fails,
    a_lost_ability_fails,
    another_panic_on_the_same_input_fails,
    a_panic_that_has_moved_passes,
    a_fall_back_to_the_edition_of_the_project_fails,
    a_verdict_on_an_old_bug_does_not_excuse_its_return,
];

fn gate(old: impl Into<Parser>, new: impl Into<Parser>, settings: &str) -> Project {
    let project = Project::with_settings(new, settings);
    project.set_baseline(old);
    project
}

fn a_worse_serializer_fails() {
    let new = serializer().and(unescapes("&lt;", '<'));
    let project = gate(serializer(), new, "compare = ['serializer']");
    project.run("fuzz --runs 64 --seed 1 --out other").ends_with(1);
    project.diff("<p>1 < 2", "").ends_with(1);
    assert_eq!(project.bugs("new")[0]["change"], "regressed");
}

fn a_new_refusal_fails() {
    let project = gate(Parser::default(), Effect::Refusal.on(EARLY_TAG), "");
    project.run(FEW_RUNS).ends_with(1).says("parse returned Err");
}

fn a_lost_ability_fails() {
    let project = gate(serializer(), Parser::default(), "compare = ['serializer']");
    project.diff("<p>x", "").ends_with(1).says("html");
}

fn another_panic_on_the_same_input_fails() {
    let (old, new) = ("not implemented at modes.c:40", "heap-buffer-overflow at stack.c:99");
    gate(panics(old), panics(new), "").diff("<keygen>", "").ends_with(1).says(new);
}

fn a_panic_that_has_moved_passes() {
    let (old, new) = ("not implemented at modes.c:40", "not implemented at modes.c:47");
    let project = gate(panics(old), panics(new), "");
    project.diff("<keygen>", "").ends_with(0);
    project.run("diff page.html --no-baseline").ends_with(1);
}

fn a_fall_back_to_the_edition_of_the_project_fails() {
    let (page, settings) = ("<select><div>x", "edition = '2023'");
    let earlier = Parser { edition: Some("2023".into()), ..Parser::default() };
    gate(earlier.clone(), earlier.clone(), settings).diff(page, "").ends_with(0);
    gate(Parser::default(), earlier, settings).diff(page, "").ends_with(1);
}

fn a_verdict_on_an_old_bug_does_not_excuse_its_return() {
    let project = Project::triaged(Parser::with_edits(&[SEARCH.0]), SEARCH.1);
    project.set_baseline(Parser::default());
    project.diff(SEARCH.1, "").ends_with(1);
    project.triage();
    project.diff(SEARCH.1, "").ends_with(0);
}
