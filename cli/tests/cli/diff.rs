use serde_json::json;

use crate::support::{Desk, faulty, text};

#[test]
fn a_page_is_shrunk_and_its_finding_names_the_file_and_line() {
    let desk = Desk::new();
    let filler = "<div class=row><a href=#>Some text</a></div>\n".repeat(300);
    let page = format!(
        "<!DOCTYPE html>{filler}<p>a<math><annotation-xml encoding=\"text/html\">\n<ul>{filler}"
    );
    desk.write("pages/Big Page.HTM", page).write("pages/clean.html", "<p>fine");
    desk.run("diff pages").expect(0);
    let finding = desk.finding();
    assert_eq!(finding["data"], "<p><math><annotation-xml encoding=text/html><div>");
    assert_eq!((text(&finding, "token"), text(&finding, "mode")), ("<div>", "in body"));
    assert_eq!(
        (text(&finding, "status"), text(&finding, "source")),
        ("known", "pages/Big Page.HTM")
    );
    assert_eq!((&finding["line"], &desk.report("ladle-out")["inputs"]), (&json!(302), &json!(2)));

    desk.run("diff pages --no-known").expect(1);
    assert_eq!(desk.finding()["causes"], json!(["annotation-xml-bounds-no-scope"]));
    desk.run("diff pages/clean.html").expect(0);
}

#[test]
fn the_trigger_is_where_the_edit_first_changes_the_parse() {
    // html5ever lets </x> close the search element. That shows only when the text arrives.
    let input = "<template><span><search></span></b></i>text";
    for against in ["html5ever".to_owned(), faulty("html5ever", "")] {
        let desk = Desk::new();
        desk.feed("diff - --no-known --against", &[&against], input).expect(1);
        let finding = desk.finding();
        assert_eq!(finding["data"], "<x><search></x>x");
        assert_eq!(
            (text(&finding, "token"), text(&finding, "token_class")),
            ("</x>", "any other end tag")
        );
        assert_eq!(finding["inferred"], false);
    }
}

#[test]
fn a_new_bug_surfaces_in_the_same_input_mode_and_token_as_a_known_one() {
    let desk = Desk::new();
    let input = "<span><search></span>x";
    desk.feed("diff - --like html5ever --against", &[&faulty("html5ever", "")], input).expect(0);
    let known = desk.finding();

    // This one also lets an end tag close a `search`, but closes the wrong elements.
    let worse = faulty("html5ever", "s|<search></[a-z]*>|<search></search>|");
    desk.feed("diff - --out worse --like html5ever --against", &[&worse], input).expect(1);
    let new = desk.findings("worse").remove(0);
    assert_eq!((text(&known, "status"), text(&new, "status")), ("known", "new"));
    assert_eq!((&new["mode"], &new["token_class"]), (&known["mode"], &known["token_class"]));
}

#[test]
fn what_an_edition_explains_is_labelled_and_can_be_excused() {
    let (desk, old) = (Desk::new(), faulty("2023", ""));
    desk.feed("diff - --against", &[&old], "<select><b>x").expect(1);
    assert_eq!(desk.finding()["causes"], json!(["in-select-modes"]));
    assert_eq!(desk.finding()["editions"], json!(["2023"]));
    let ran = desk.feed("diff - --edition 2023 --against", &[&old], "<select><b>x").expect(0);
    assert!(ran.stdout.contains("change in the standard, 2025-"), "{}", ran.stdout);
}

#[test]
fn bad_input_gets_exit_2_and_its_cause() {
    let desk = Desk::new();
    desk.write("broken.dat", "#data\nx\n#errors\n").write("a.html", "x").write("empty/x.png", "");
    for (words, cause) in [
        ("diff missing.html", "missing.html"),
        ("diff empty", "empty"),
        ("diff broken.dat", "broken.dat"),
        ("check broken.dat", "broken.dat"),
        ("diff a.html --against netscape", "netscape"),
        ("fuzz --against netscape", "netscape"),
        ("fuzz --time soon", "soon"),
        ("fuzz --shard 4/4", "4/4"),
        ("parse a.html --encoding klingon", "klingon"),
        ("show 1 --out nowhere", "nowhere"),
        ("slurm --shards 2 --store s --dry-run -- --tmie 1h", "--tmie"),
    ] {
        let ran = desk.run(words).expect(2);
        assert!(ran.stderr.contains(cause), "{words}: {}", ran.stderr);
    }
}

#[test]
fn one_bad_file_does_not_stop_the_rest() {
    let desk = Desk::new();
    desk.write("all/a.dat", "#data\n")
        .write("all/b.html", "<b>".repeat(50))
        .write("all/c.html", "<?x>");
    let ran = desk.run("diff all --max-nodes 20").expect(2);
    assert!(ran.stderr.contains("a.dat") && ran.stderr.contains("b.html"), "{}", ran.stderr);
    assert_eq!(desk.finding()["data"], "<?x>");
}

#[test]
fn an_engine_that_overruns_or_crashes_yields_findings_and_the_run_goes_on() {
    let desk = Desk::new();
    desk.write("all/a.html", "<div>".repeat(150_000)).write("all/b.html", "<?x>");
    desk.run("diff all --timeout 1s").expect(1);
    let kinds: Vec<_> = desk.findings("ladle-out").iter().map(|f| f["kind"].clone()).collect();
    assert_eq!(kinds, ["timeout", "divergence"]);

    let crashes = faulty("ladle", "/<wbr>/Q1");
    desk.feed("diff - --out crash --against", &[&crashes], "<p>a<wbr>b").expect(1);
    let finding = desk.findings("crash").remove(0);
    assert_eq!((text(&finding, "kind"), text(&finding, "data")), ("panic", "<wbr>"));
}

#[test]
fn control_characters_in_an_input_never_reach_the_terminal() {
    let (desk, drops_escapes) = (Desk::new(), faulty("ladle", r"s|\\u001b||g"));
    let ran = desk.feed("diff - --against", &[&drops_escapes], "\x1b[2J").expect(1);
    let shown = desk.run(&format!("show {}", text(&desk.finding(), "id"))).expect(0);
    assert_eq!(desk.finding()["data"], "\x1b");
    assert!(!ran.stdout.contains('\x1b') && !shown.stdout.contains('\x1b'));
}

#[test]
fn the_round_trip_check_is_asked_for() {
    let (desk, input) = (Desk::new(), "<pre>\n\nx");
    desk.feed("diff -", &[], input).expect(0);
    desk.feed("diff - --round-trip", &[], input).expect(1);
    assert_eq!(
        (text(&desk.finding(), "check"), text(&desk.finding(), "against")),
        ("round-trip", "ladle")
    );
}

#[test]
fn votes_show_who_agrees_with_whom() {
    let desk = Desk::new();
    desk.feed("diff - --votes 2025,2007", &[], "<p><?x>").expect(0);
    let finding = desk.finding();
    let camp = |engine: &str| {
        let votes = finding["votes"].as_array().unwrap();
        votes.iter().find(|vote| vote["engine"] == engine).unwrap()["camp"].clone()
    };
    assert_eq!([camp("ladle"), camp("html5ever"), camp("2025")], [0, 1, 1]);
}
