//! Runs that find nothing new, and are no all-clear: they tested too little, or the wrong parser.

use std::fs;

use crate::engine::{Condition, Effect, Parser};
use crate::project::{FEW_RUNS, Project, SEARCH, panics};

tests![
    most_cases_are_declined,
    the_message_names_the_without_that_fits,
    no_tree_is_compared,
    findings_are_damaged,
    a_run_in_a_subfolder_tests_the_parser_of_the_project,
    every_run_says_which_parser_it_tests,
    replay_tests_the_parser_of_the_project_beside_the_findings_of_another,
    a_checkout_with_another_parser_is_refused,
];

fn most_cases_are_declined() {
    let project = Project::new(Effect::Refusal.always().when(Condition::LengthIsNoMultipleOf(8)));
    project.run(FEW_RUNS).ends_with(2).says("parse returned Err").says("No --without fits");
}

fn the_message_names_the_without_that_fits() {
    let refusals = ["<x", "<t", "<svg", "&"].map(|text| Effect::Refusal.on(text));
    let project = Project::new(refusals.into_iter().fold(Parser::default(), Parser::and));
    let ran = project.run(FEW_RUNS).ends_with(2).says("--without '");
    let list = ran.output.split("--without '").nth(1).unwrap().split('\'').next().unwrap();
    project.run(&format!("{FEW_RUNS} --without {list}")).ends_with(0);
}

fn no_tree_is_compared() {
    let project = Project::new(Effect::HANG.always());
    let ran = project.run("fuzz --time 1s --timeout 50s --no-adapter-check");
    ran.ends_with(2).says("nothing was compared with mine");
}

fn findings_are_damaged() {
    let project = Project::new(panics("oops"));
    project.diff("<keygen>", "").ends_with(1);
    for entry in fs::read_dir(project.path("ladle-out/findings")).unwrap() {
        let path = entry.unwrap().path();
        fs::write(&path, &fs::read(&path).unwrap()[..40]).unwrap();
    }
    project.mend();
    for words in ["report", "diff page.html", "fuzz --runs 64", "replay"] {
        project.run(words).ends_with(2).says("damaged");
    }
}

fn a_run_in_a_subfolder_tests_the_parser_of_the_project() {
    let project = Project::new(Parser::with_edits(&[SEARCH.0]));
    project.write("src/page.html", SEARCH.1);
    project.run_in("src", "diff page.html").ends_with(1);
    assert!(!project.path("src/ladle-out").exists());
    assert_eq!(project.bugs("new")[0]["against"], "mine");
}

fn every_run_says_which_parser_it_tests() {
    let project = Project::triaged(panics("oops"), "<keygen>");
    let replay = format!("replay {}", project.ids("triaged"));
    for words in ["diff page.html", "fuzz --runs 64", &replay] {
        let output = project.run(words).output;
        assert!(output.starts_with("Testing mine"), "{output}");
    }
    fs::remove_file(project.path("ladle.toml")).unwrap();
    let output = project.run("diff page.html").output;
    assert!(output.starts_with("Testing html5ever"), "{output}");
}

fn replay_tests_the_parser_of_the_project_beside_the_findings_of_another() {
    let project = Project::new(panics("oops"));
    project.diff(SEARCH.1, "--against html5ever").ends_with(0);
    assert_eq!(project.bugs("known").len(), 1);
    project.run("replay").ends_with(1).says("oops");
}

fn a_checkout_with_another_parser_is_refused() {
    let (project, own) = (Project::new(Parser::default()), env!("CARGO_MANIFEST_DIR"));
    let parser = std::path::Path::new(own).with_file_name("parser");
    let sources = walkdir::WalkDir::new(parser.join("src")).into_iter();
    let files = sources.map(|entry| entry.unwrap().into_path()).filter(|path| path.is_file());
    for file in files.chain([parser.join("Cargo.toml")]) {
        let copy = project.path("parser").join(file.strip_prefix(&parser).unwrap());
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(file, copy).unwrap();
    }
    project.diff("<p>", "").ends_with(0);
    project.write("parser/src/lib.rs", &(project.read("parser/src/lib.rs") + "mod bug;\n"));
    for words in ["diff ../page.html", "fuzz --runs 64", "replay"] {
        project.run_in("parser", words).ends_with(2).says("cargo run");
    }
}
