use std::sync::Arc;

use ladle_parser::Edit;
use ladle_records::Case;

use super::elimination::{Question, diagnose};
use crate::comparisons::TREES;
use crate::explain::{Departure, EditedParser, Model};

const SEARCH: &str = "lacks.special.search";
const PARAM: &str = "in-body.param-source-or-track-start-tag:adds-before.reconstruct";
const SOURCE: &str = "in-body/start.source:adds-before.reconstruct";

fn edits(ids: &[&str]) -> Vec<Edit> {
    ids.iter().map(|id| id.parse().unwrap()).collect()
}

/// The diagnosis of an engine that has the edits `real`, and first changes its input by `fault`.
fn diagnosis(
    real: &[&str],
    fault: fn(&str) -> String,
    believed: &[&str],
    data: &str,
) -> Option<String> {
    let mut engine = EditedParser::small(TREES);
    let mut answer = |case: &Case| {
        let case = Case { data: fault(&case.data), ..case.clone() };
        engine.answer(&case, &edits(real)).cloned().map(Arc::new)
    };
    let mut model = Model::default();
    edits(believed).into_iter().for_each(|edit| model.add(Departure::diagnosed("it", vec![edit])));
    let witness = &Case::new(data);
    let theirs = &answer(witness).unwrap();
    let question = Question {
        comparison: TREES,
        model: &model,
        witness,
        theirs,
        other_bugs: &[],
        is_stopped: &|| false,
    };
    let ask = &mut |cases: &[Case]| Ok(cases.iter().map(&mut answer).collect());
    let (confirmed, _) = diagnose(ask, &question).unwrap();
    confirmed.map(|confirmed| confirmed.edits[0].to_string())
}

fn as_it_is(data: &str) -> String {
    data.into()
}

#[test]
fn an_edit_is_found_as_wide_as_it_is_and_no_wider() {
    let [wide, narrow] = [PARAM, SOURCE]
        .map(|real| diagnosis(&[real], as_it_is, &[], "<p><b></p><source>").unwrap());
    assert_eq!(wide, PARAM);
    assert!(narrow.ends_with("/start.source:adds-before.reconstruct"), "{narrow}");
}

#[test]
fn other_bugs_do_not_refute_it() {
    let real = [SEARCH, "lacks.table-scope.template", "no-processing-instructions"];
    let loses_tables = |data: &str| data.replace("<table>", "");
    assert_eq!(diagnosis(&real, loses_tables, &[], "<b><search></b>").unwrap(), SEARCH);
}

#[test]
fn an_edit_that_fits_by_chance_is_refuted() {
    assert_eq!(diagnosis(&[], |data| data.replace("<wbr><hr>", "<hr>"), &[], "<wbr><hr>"), None);
}

#[test]
fn each_part_of_a_deviation_needs_a_case() {
    let one = "after-body/whitespace:skips.reconstruct";
    let found = diagnosis(&[one], as_it_is, &[], "<p><b></p></body> ").unwrap();
    let (parser, other) = (&mut EditedParser::small(TREES), Case::new("<p><b></p></html> "));
    assert_eq!(
        parser.answer_hash(&other, &edits(&[&found])),
        parser.answer_hash(&other, &[]),
        "{found}"
    );
}

#[test]
fn an_edit_that_only_makes_up_for_another_is_no_diagnosis() {
    // The engine is right about `<track>`, on which the diagnosis that is believed is too wide.
    let data = "<b><search></b><p><i></p><track>";
    assert_eq!(diagnosis(&[SOURCE, SEARCH], as_it_is, &[PARAM, SEARCH], data), None);
}
