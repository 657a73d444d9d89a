//! Each bug is named once, and a verdict on it covers it and nothing else.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Desk, text};

const SEARCH: &str = "lacks.special.search";
const SCOPE: &str = "lacks.table-scope.template";
const PARAM: &str = "in-body.param-source-or-track-start-tag:adds-before.reconstruct";

/// A page for each of the three.
const PAGES: [&str; 3] =
    ["<h1>A</h1><em><search>b</em>c", "<table><template><tr><table>", "<p><b>a</p><source>"];

/// A desk with those pages, and an engine called `subject` that has `edits`.
fn desk_with(edits: &[&str]) -> Desk {
    let desk = Desk::new();
    (0..).zip(PAGES).for_each(|(number, page)| _ = desk.write(&format!("all/{number}.html"), page));
    desk.write("ladle.toml", "[engines]\nsubject = 'cmd:sh subject.sh'\n");
    desk.write_engine("subject.sh", edits);
    desk
}

fn edits(bugs: &[Value]) -> Vec<&str> {
    let mut all: Vec<&str> =
        bugs.iter().map(|bug| bug["edits"][0].as_str().unwrap_or("")).collect();
    all.sort_unstable();
    all
}

fn new_bugs(desk: &Desk) -> Vec<Value> {
    desk.bugs("ladle-out").into_iter().filter(|bug| bug["status"] == "new").collect()
}

fn triage_all(desk: &Desk) {
    let ids: Vec<String> = new_bugs(desk).iter().map(|bug| text(bug, "id").to_owned()).collect();
    desk.run(&format!("triage {} --verdict their-bug", ids.join(" "))).expect(0);
}

#[test]
fn a_bug_gets_the_edit_that_says_most_and_the_token_at_which_that_applies() {
    let desk = desk_with(&[SEARCH, PARAM]);
    desk.write("all/3.html", "<li><i></li><track>");
    desk.run("diff all").expect(1);
    let bugs = desk.bugs("ladle-out");
    assert_eq!(edits(&bugs), [PARAM, SEARCH]);
    assert!(bugs.iter().all(|bug| bug["confirmed"].as_u64().unwrap() >= 24), "{bugs:#?}");
    let search = bugs.iter().find(|bug| bug["edits"][0] == SEARCH).unwrap();
    assert!(text(search, "title").contains("special category lacks"), "{search}");
    let findings = desk.findings("ladle-out");
    let finding = findings.iter().find(|finding| finding["bug"] == search["id"]).unwrap();
    // html5ever has this bug too, so its entry names the cause.
    assert_eq!(finding["causes"], json!(["search-not-special"]));
    assert_eq!(finding["token"], "</b>");
}

#[test]
fn a_verdict_travels_with_the_triage_file_and_covers_no_other_bug() {
    let desk = desk_with(&[SEARCH]);
    desk.run("diff all").expect(1);
    triage_all(&desk);
    let verdicts = fs::read(desk.path("ladle-out/triage.txt")).unwrap();
    fs::remove_dir_all(desk.path("ladle-out")).unwrap();
    desk.write("ladle-out/triage.txt", verdicts);
    desk.write("all/3.html", "<span><search></span>another form");
    desk.run("diff all").expect(0);

    // A neighbour in the same list is a bug of its own.
    desk.write_engine("subject.sh", &[SEARCH, "lacks.special.section"]);
    desk.write("all/4.html", "<b><search></b></search><i><section></i>");
    desk.run("diff all").expect(1);
    assert_eq!(edits(&new_bugs(&desk)), ["lacks.special.section"]);
}

#[test]
fn a_bug_that_spreads_after_its_verdict_is_new() {
    let desk = desk_with(&["in-body/start.source:adds-before.reconstruct"]);
    desk.write("all/3.html", "<p><b>a</p><track>");
    desk.run("diff all").expect(1);
    triage_all(&desk);
    desk.write_engine("subject.sh", &[PARAM]);
    desk.run("diff all").expect(1);
}

#[test]
fn replay_finds_a_bug_fixed_and_its_return_is_a_regression() {
    let desk = desk_with(&[SEARCH, SCOPE]);
    desk.run("diff all").expect(1);
    triage_all(&desk);
    desk.write_engine("subject.sh", &[SCOPE]);
    desk.run(&desk.replay()).expect(0);
    let fixed: Vec<Value> =
        desk.bugs("ladle-out").into_iter().filter(|bug| bug["status"] == "fixed").collect();
    assert_eq!(edits(&fixed), [SEARCH]);
    desk.write_engine("subject.sh", &[SEARCH, SCOPE]);
    desk.run("diff all").expect(1);
    assert_eq!(edits(&new_bugs(&desk)), [SEARCH]);
    assert!(desk.findings("ladle-out").iter().any(|finding| finding["regression"] == true));
}

#[test]
fn evidence_against_a_diagnosis_takes_it_back() {
    let desk = desk_with(&[PARAM]);
    desk.run("diff all").expect(1);
    desk.write_engine("subject.sh", &["in-body/start.source:adds-before.reconstruct"]);
    (3..9).for_each(|n| _ = desk.write(&format!("all/{n}.html"), format!("<p><b>{n}</p><track>")));
    desk.run("diff all").expect(1);
    let bugs = desk.bugs("ladle-out");
    assert!(matches!(edits(&bugs)[..], [one] if one.contains("start.source")), "{bugs:#?}");
}

/// The part of [`PARAM`] that concerns one tag.
fn only_for(tag: &str) -> String {
    format!("in-body/start.{tag}:adds-before.reconstruct")
}

#[test]
fn the_parts_that_are_left_of_a_triaged_bug_keep_its_verdict_and_one_that_returns_does_not() {
    let desk = desk_with(&[PARAM]);
    desk.run("diff all").expect(1);
    triage_all(&desk);
    desk.write_engine("subject.sh", &[&only_for("source"), &only_for("track")]);
    (3..9).for_each(|n| _ = desk.write(&format!("all/{n}.html"), format!("<p><b>{n}</p><param>")));
    desk.write("all/9.html", "<p><b>a</p><track>");
    desk.run("diff all").expect(0);
    let bugs = desk.bugs("ladle-out");
    assert!(!edits(&bugs).contains(&PARAM), "{bugs:#?}");

    desk.write_engine("subject.sh", &[PARAM]);
    desk.run("diff all").expect(1);
}

#[test]
fn a_withdrawn_diagnosis_does_not_come_back_in_other_words() {
    let desk = desk_with(&[PARAM]);
    desk.run("diff all").expect(1);
    // Text that no fresh case has undoes the bug.
    let script = format!(
        "sed -u '/<p><b>[0-9]*<.p><source>zq/s/<source>/<bgsound>/' | \"$LADLE\" serve --edit {PARAM} \
         | sed -u '/zq/s/<bgsound>/<source>/g'"
    );
    desk.write("subject.sh", script);
    for n in 3..30 {
        desk.write(&format!("all/{n}.html"), format!("<p><b>{n}</p><source>zq"));
    }
    desk.run("diff all").expect(1);
    let bugs = desk.bugs("ladle-out");
    assert!(matches!(&bugs[..], [bug] if bug["diagnosed"] == false), "{bugs:#?}");
}

#[test]
fn an_edit_that_fits_only_by_chance_is_no_diagnosis() {
    let desk = Desk::new();
    // It loses a `<wbr>` only right before an `<hr>`, which no edit can say.
    let engine = crate::support::faulty("ladle", "s/<wbr><hr>/<hr>/");
    desk.feed("diff - --against", &[&engine], "<wbr><hr>").expect(1);
    let bugs = desk.bugs("ladle-out");
    assert!(matches!(&bugs[..], [bug] if bug["diagnosed"] == false), "{bugs:#?}");
}

#[test]
fn one_slip_in_twin_states_is_one_bug_and_one_verdict() {
    let twins = ["double", "single"]
        .map(|quotes| format!("state.attribute-value-{quotes}-quoted/on.ampersand:kept"));
    let desk = desk_with(&[&twins[0], &twins[1], SEARCH]);
    desk.write("all/3.html", "<p title=\"&lt;\">").write("all/4.html", "<p title='&lt;'>");
    desk.run("diff all").expect(1);
    let bugs = desk.bugs("ladle-out");
    assert_eq!(edits(&bugs), [SEARCH, &twins[0]]);
    let whole = bugs.iter().find(|bug| bug["edits"] == json!(twins)).unwrap();
    let findings = desk.findings("ladle-out");
    let own = findings.iter().filter(|finding| finding["bug"] == whole["id"]);
    assert_eq!(own.count(), whole["findings"].as_array().unwrap().len());
    let shown = desk.run(&format!("show {}", text(whole, "id"))).expect(0);
    assert!(twins.iter().all(|edit| shown.stdout.contains(edit)), "{}", shown.stdout);
    triage_all(&desk);
    desk.run("diff all").expect(0);
}

#[test]
fn one_slip_for_several_characters_of_a_state_is_one_bug() {
    let parts = ["digit", "equals"]
        .map(|character| format!("state.attribute-value-double-quoted/on.{character}:dropped"));
    let desk = desk_with(&[&parts[0], &parts[1]]);
    desk.write("all/3.html", "<p title=\"1\">").write("all/4.html", "<p title=\"=\">");
    desk.run("diff all").expect(1);
    let bugs = desk.bugs("ladle-out");
    assert!(matches!(&bugs[..], [bug] if bug["edits"] == json!(parts)), "{bugs:#?}");
}

#[test]
fn a_known_difference_stays_known_when_a_bug_hides_it_on_its_witness() {
    let hiding = "in-head.template-start-tag:skips.frameset-not-ok";
    let desk = desk_with(&[hiding, "implied-body-keeps-frameset-ok", "lacks.special.section"]);
    desk.feed("diff - --like html5ever", &[], "<em><section>b</em>c").expect(1);
    triage_all(&desk);
    // The first page tells against the known difference, and a later round shows it.
    desk.write("later/a.html", "<template></template><x><frameset>");
    (0..1100).for_each(|n| _ = desk.write(&format!("later/m{n}.html"), "x"));
    desk.write("later/z.html", "<template>x</template><x><frameset>");
    desk.run("diff later --like html5ever").expect(0);
    let bugs = desk.bugs("ladle-out");
    assert_eq!(edits(&bugs), ["implied-body-keeps-frameset-ok", "lacks.special.section"]);
}

#[test]
fn a_bug_in_plain_trees_is_not_listed_again_where_only_shadow_roots_show_it() {
    let desk = desk_with(&["in-body.any-other-start-tag:skips.note-select-part"]);
    let select = "<select><selectedcontent></selectedcontent><option>x";
    desk.write("all/3.html", select);
    desk.write("all/4.html", format!("<div><template shadowrootmode=open>{select}"));
    desk.run("diff all").expect(1);
    let bugs = desk.bugs("ladle-out");
    assert!(matches!(&bugs[..], [bug] if bug["diagnosed"] == true), "{bugs:#?}");
}

#[test]
fn a_change_in_the_standard_is_named_with_the_edition_that_fits() {
    let desk = Desk::new();
    let ran =
        desk.feed("diff - --against", &["old=cmd:\"$LADLE\" serve --parser 2023"], "<select><b>x");
    assert!(ran.stdout.contains("--edition 2023"), "{}", ran.stdout);
    assert_eq!(edits(&desk.bugs("ladle-out")), ["in-select-modes"]);
}

#[test]
fn the_gate_passes_the_same_code_and_a_fix_and_fails_a_regression_alone() {
    let desk = desk_with(&[]);
    desk.write_engine("old.sh", &[SEARCH, SCOPE]);
    desk.write("all/3.html", PAGES.concat()).write("all/4.html", [PAGES[0], PAGES[2]].concat());
    let gate = |edits: &[&str]| {
        desk.write_engine("subject.sh", edits);
        desk.feed("diff all --baseline", &["old=cmd:sh old.sh"], "").status
    };
    let changes = || {
        let open = desk.findings("ladle-out").into_iter().filter(|one| one["status"] != "fixed");
        let mut all: Vec<String> = open.map(|one| text(&one, "change").to_owned()).collect();
        all.sort();
        all.dedup();
        all
    };
    assert_eq!((gate(&[SEARCH, SCOPE]), desk.findings("ladle-out").len()), (0, 0));
    assert_eq!(gate(&[SEARCH, SCOPE, PARAM]), 1);
    assert_eq!((edits(&new_bugs(&desk)), changes()), (vec![PARAM], vec!["regressed".into()]));
    // The same folder serves the next commit, as in `git bisect run`.
    assert_eq!(gate(&[SCOPE]), 0);
    assert!(desk.findings("ladle-out").iter().any(|finding| finding["change"] == "improved"));
}

#[test]
fn old_findings_in_the_folder_do_not_fail_the_gate() {
    let desk = desk_with(&[SEARCH]);
    desk.run("diff all").expect(1);
    desk.feed("diff all --baseline", &["old=cmd:sh subject.sh"], "").expect(0);
}

#[test]
fn shards_that_name_one_bug_by_different_edits_list_it_once() {
    let desk = desk_with(&["in-body.hr-start-tag:ignored"]);
    for (out, edit) in [("a", "in-body.hr-start-tag:ignored"), ("b", "in-body/start.hr:ignored")] {
        // A verdict is the way to hand a run a diagnosis.
        let id = ladle_records::Diagnosis::new("subject", [edit]).id;
        desk.write(
            &format!("{out}/triage.txt"),
            format!("{id} their-bug [engine=subject edits={edit}]\n"),
        );
        desk.write(&format!("{out}.html"), "<hr>");
        desk.run(&format!("diff {out}.html --store store --out {out}")).expect(0);
    }
    desk.run("report --store store --out merged").expect(1);
    assert_eq!(desk.bugs("merged").len(), 1, "{:#?}", desk.bugs("merged"));
}
