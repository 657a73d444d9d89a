//! What the list of bugs tells stays true as the evidence grows.

use serde_json::Value;

use crate::engine::{Effect, Parser};
use crate::project::{Project, SEARCH, TEMPLATE};

tests![
    the_id_of_a_joined_bug_still_works,
    the_id_of_a_withdrawn_diagnosis_still_works,
    a_bug_counts_each_page_that_it_changes_once,
    a_bug_of_trees_is_never_put_down_to_another_comparison,
];

fn assert_works(project: &Project, id: &str) {
    project.run(&format!("show {id}")).ends_with(0);
    project.run(&format!("replay {id}")).ends_with(1);
    project.run(&format!("triage {id} --verdict their-bug")).ends_with(0);
    assert!(!project.bugs("triaged").is_empty());
}

fn the_id_of_a_joined_bug_still_works() {
    let [double, single] = ["double", "single"]
        .map(|quotes| format!("state.attribute-value-{quotes}-quoted/on.ampersand:kept"));
    let project = Project::new(Parser::with_edits(&[&double]));
    project.diff("<p title=\"&lt;\">", "").ends_with(1);
    let id = project.ids("new");
    project.change(Parser::with_edits(&[&double, &single]));
    project.diff("<p title='&lt;'>", "").ends_with(1);
    assert!(project.bugs("new").len() == 1 && project.ids("new") != id);
    assert_works(&project, &id);
    project.run("report").ends_with(0);
}

fn the_id_of_a_withdrawn_diagnosis_still_works() {
    let parser = Parser::with_edits(&["state.data/on.ampersand:kept"]);
    let project = Project::new(parser.clone());
    project.diff("&lt;", "").ends_with(1);
    let id = project.ids("new");
    project.change(parser.and(Effect::RightAnswer.on("<table")));
    project.run("fuzz --runs 2000 --seed 1").ends_with(1);
    assert!(!project.ids("new").contains(&id), "{:#?}", project.bugs("new"));
    assert_works(&project, &id);
}

fn a_bug_counts_each_page_that_it_changes_once() {
    let project = Project::new(Parser::with_edits(&[SEARCH.0, TEMPLATE.0]));
    let (twice, both) = (SEARCH.1.repeat(2), [SEARCH.1, TEMPLATE.1].concat());
    for (number, page) in [SEARCH.1, &twice, &both, TEMPLATE.1, "<p>"].iter().enumerate() {
        project.write(&format!("pages/{number}.html"), page);
    }
    for _ in 0..2 {
        project.run("diff pages").ends_with(1);
        let bugs = project.bugs("new");
        let pages = |edit| &bugs.iter().find(|bug| bug["edits"][0] == edit).unwrap()["pages"];
        assert!(pages(SEARCH.0) == 3 && pages(TEMPLATE.0) == 2, "{bugs:#?}");
    }
}

fn a_bug_of_trees_is_never_put_down_to_another_comparison() {
    let project = Project::new(Parser::with_edits(&[SEARCH.0]).can("html").can("positions"));
    project.diff(SEARCH.1, "").ends_with(1);
    project.diff("<b><search></b>", "--compare serializer,positions").ends_with(1);
    let report: Value = serde_json::from_str(&project.read("ladle-out/report.json")).unwrap();
    let groups = report["groups"].as_array().unwrap().iter();
    let mut findings = groups.flat_map(|group| group["findings"].as_array().unwrap());
    assert!(findings.all(|finding| finding["check"].is_null()), "{report:#}");
    assert_eq!(project.bugs("new").len(), 1);
}
