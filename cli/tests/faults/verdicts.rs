//! A verdict covers what the user saw, and no more.

use crate::engine::{Condition, Effect, Parser};
use crate::project::{Project, SEARCH, TEMPLATE, panics, segfault, serializer};

tests![
    another_panic_on_the_same_input_is_new,
    a_wider_bug_is_new,
    an_edit_that_no_witness_needed_is_new,
    a_known_difference_that_returns_after_its_fix_is_new,
    a_fix_outlasts_a_merge_that_keeps_both_lines,
    a_wrong_tree_does_not_excuse_a_crash_of_the_serializer,
    any_stable_order_of_attributes_needs_no_verdict,
];

fn another_panic_on_the_same_input_is_new() {
    let project = Project::triaged(panics("not implemented at modes.c:40"), "<keygen>");
    project.change(panics("not implemented at modes.c:47"));
    project.diff("<p><keygen>", "").ends_with(0);
    project.change(panics("heap-use-after-free at tree.c:999"));
    project.diff("<keygen>", "").ends_with(1).says("tree.c:999");
}

fn a_wider_bug_is_new() {
    let project = Project::triaged(Parser::with_edits(&[TEMPLATE.0]), TEMPLATE.1);
    project.change(Parser::with_edits(&["lacks.table-scope.all-html"]));
    project.diff("<table><thead><tr><td><table><td></thead>x", "").ends_with(1);
}

fn an_edit_that_no_witness_needed_is_new() {
    let edits = ["after-body", "after-after-body"].map(|it| it.to_owned() + "/whitespace");
    let [one, two] = edits.map(|rule| rule + ":skips.reconstruct");
    let project = Project::triaged(Parser::with_edits(&[&one]), "<p><b></p></body> ");
    project.change(Parser::with_edits(&[&one, &two]));
    project.diff("<p><b></p></html> ", "").ends_with(1);
}

fn a_known_difference_that_returns_after_its_fix_is_new() {
    let project = Project::with_settings(Parser::with_edits(&[SEARCH.0]), "like = 'html5ever'");
    project.diff(SEARCH.1, "").ends_with(0);
    project.mend();
    project.run(&format!("replay {}", project.ids("known"))).ends_with(0);
    project.change(Parser::with_edits(&[SEARCH.0]));
    project.diff(SEARCH.1, "").ends_with(1);
}

fn a_fix_outlasts_a_merge_that_keeps_both_lines() {
    let project = Project::triaged(Parser::with_edits(&[TEMPLATE.0]), TEMPLATE.1);
    let before = project.read("ladle-out/triage.txt");
    project.mend();
    project.run(&format!("replay {}", project.ids("triaged"))).ends_with(0);
    let after = project.read("ladle-out/triage.txt");
    project.change(Parser::with_edits(&[TEMPLATE.0]));
    let merges = [(before.clone(), 0), (before.clone() + &after, 1), (after + &before, 1)];
    for (number, (lines, status)) in merges.into_iter().enumerate() {
        project.write(&format!("ci{number}/triage.txt"), &lines);
        project.diff(TEMPLATE.1, &format!("--out ci{number}")).ends_with(status);
    }
}

fn a_wrong_tree_does_not_excuse_a_crash_of_the_serializer() {
    let parser = Parser::with_edits(&[SEARCH.0]).can("html");
    let project = Project::triaged(parser.clone(), SEARCH.1);
    project.diff(SEARCH.1, "--compare serializer").ends_with(0);
    project.change(parser.and(segfault().on("<search").when(Condition::Asks("html".into()))));
    project.diff(SEARCH.1, "--compare serializer").ends_with(1).says("tree.c:120");
}

fn any_stable_order_of_attributes_needs_no_verdict() {
    let (page, reverses) = ("<p b=1 c=2 a=3>x", Effect::ReversedAttributes.on("<p"));
    let project = Project::new(serializer().and(reverses.clone()));
    project.diff(page, "--compare serializer").ends_with(0);
    let only_at_first = reverses.when(Condition::Asks("html".into())).when(Condition::Once);
    project.change(serializer().and(only_at_first));
    project.diff(page, "--compare serializer").ends_with(1).says("another order");
}
