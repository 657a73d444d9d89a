//! Exit 0 means that something was compared, and that nothing is wrong.

use std::fs;

use ladle_records::{Case, Finding, Folder};
use serde_json::json;

use crate::support::{Desk, faulty, text};

const DECLINES: &str = r#"cmd:while read -r _; do echo '{"unsupported": "no licence"}'; done"#;

/// An engine whose fault is the sed script in `fault.sed`.
fn changing() -> String {
    faulty("ladle", "").replace("''", "-f fault.sed")
}

fn stored(desk: &Desk, out: &str) -> Vec<Finding> {
    Folder::open(desk.path(out)).unwrap().all().unwrap().records
}

#[test]
fn an_engine_that_compares_nothing_fails_the_run_with_its_reason() {
    for words in ["fuzz --runs 50", "diff -", "diff - --against html5ever"] {
        let desk = Desk::new();
        let ran = desk.feed(words, &["--against", DECLINES], "<p>").expect(2);
        assert!(ran.stderr.contains("nothing was compared"), "{words}: {}", ran.stderr);
        assert!(ran.stderr.contains("\"unsupported\": no licence"), "{words}: {}", ran.stderr);
        assert!(desk.path("ladle-out/report.json").exists());
    }
    let ran = Desk::new().run("fuzz --runs 50 --max-nodes 1").expect(2);
    assert!(ran.stderr.contains("cases past a limit"), "{}", ran.stderr);
}

#[test]
fn a_run_that_compares_little_warns() {
    let desk = Desk::new();
    desk.write("all/a.html", "<html><head></head><body></body></html>");
    desk.write("all/b.html", "<p>").write("all/c.html", "<b>");
    let ran = desk.run("diff all --against xml").expect(0);
    assert!(ran.stderr.contains("only 1 of 3 cases were compared with xml"), "{}", ran.stderr);
    assert!(!desk.run("diff all").expect(0).stderr.contains("were compared"));
}

#[test]
fn a_replay_that_compares_nothing_fails_with_the_reason() {
    let (desk, engine) = (Desk::new(), "cmd:sh engine.sh");
    desk.write("engine.sh", &faulty("ladle", "s/<wbr>//")[4..]);
    desk.feed("diff - --against", &[engine], "<wbr>").expect(1);
    desk.run(&format!("triage {} --verdict their-bug", text(&desk.finding(), "id"))).expect(0);
    desk.write("engine.sh", &DECLINES[4..]);
    assert!(
        desk.feed(&desk.replay(), &["--against", engine], "")
            .expect(2)
            .stderr
            .contains("no licence")
    );
}

#[test]
fn like_a_command_is_refused() {
    let desk = Desk::new();
    desk.feed("diff -", &[], "<p>").expect(0);
    for words in ["fuzz --runs 9", "diff -", "replay"] {
        let ran = desk.feed(words, &["--like", "cmd:cat"], "<p>").expect(2);
        assert!(ran.stderr.contains("--like cmd:cat"), "{words}: {}", ran.stderr);
    }
}

#[test]
fn a_fault_that_needs_earlier_cases_is_replayed_after_them() {
    let desk = Desk::new();
    // From its first `<nav>` on, it loses each `<wbr>`.
    let engine = faulty("ladle", "/<nav>/,/never/ s/<wbr>//");
    desk.write("all/a.html", "<nav>").write("all/b.html", "a<wbr>b");
    desk.feed("diff all --jobs 1 --against", &[&engine], "").expect(1);
    assert!(
        matches!(&stored(&desk, "ladle-out")[..], [one] if one.earlier[0].case.data == "<nav>")
    );

    let ran = desk.feed(&desk.replay(), &["--against", &engine], "").expect(1);
    assert!(
        ran.stdout.contains("0 fixed") && ran.stdout.contains("1 still failing"),
        "{}",
        ran.stdout
    );

    desk.feed("diff all --out steady --against", &[&faulty("ladle", "s/<wbr>//")], "").expect(1);
    assert!(matches!(&stored(&desk, "steady")[..], [one] if !one.flaky));
}

#[test]
fn a_fault_that_shows_only_once_is_not_lost() {
    let desk = Desk::new();
    let engine = faulty("ladle", "3 s/<wbr>//");
    // The first two requests are Ladle's greeting, so the case is the third. A second job
    // would start a second process, which has no fault.
    let once = format!("cmd:mkdir started 2>/dev/null || exec \"$LADLE\" serve; {}", &engine[4..]);
    desk.feed("diff - --jobs 1 --no-adapter-check --against", &[&once], "<wbr>").expect(1);
    assert!(matches!(&stored(&desk, "ladle-out")[..], [one] if one.flaky));
}

#[test]
fn another_edition_keeps_a_true_cause() {
    let (desk, old) = (Desk::new(), faulty("2023", ""));
    desk.feed("diff - --against", &[&old], "<select><b>x").expect(1);
    for words in [&desk.replay(), "diff -"] {
        desk.feed(words, &["--edition", "2025", "--against", &old], "<select><b>x").expect(1);
        assert_eq!(desk.finding()["causes"], json!(["in-select-modes"]), "{words}");
    }
}

#[test]
fn a_triaged_finding_that_returns_or_changes_is_new_in_every_command() {
    for words in ["diff -", "fuzz --runs 1500 --seed 1 --no-corpus --no-exchange", "replay"] {
        let (desk, engine) = (Desk::new(), changing());
        let run = |words: &str| {
            let words = if words == "replay" { desk.replay() } else { words.into() };
            desk.feed(&words, &["--against", &engine], "<table>")
        };
        let table = || {
            let mut all = stored(&desk, "ladle-out").into_iter();
            all.find(|one| one.case == Case::new("<table>") && one.check.is_none()).unwrap()
        };
        desk.write("fault.sed", "s/<table>/&<tr>/");
        run("diff -").expect(1);
        let triage = format!("triage {} --verdict their-bug", table().id);
        desk.run(&triage).expect(0);
        run("diff -").expect(0);

        desk.write("fault.sed", "");
        assert!(run("replay").expect(0).stdout.contains("1 fixed"));
        desk.write("fault.sed", "s/<table>/&<tr>/");
        run(words).expect(1);
        assert!(table().regression, "{words}");

        desk.run(&triage).expect(0);
        let verdicts = fs::read(desk.path("ladle-out/triage.txt")).unwrap();
        if words != "replay" {
            fs::remove_dir_all(desk.path("ladle-out")).unwrap();
            desk.write("ladle-out/triage.txt", verdicts);
        }
        desk.write("fault.sed", "s/<table>/&<caption>/");
        run(words).expect(1);
        assert!(table().regression && table().theirs.contains("caption"), "{words}");
    }
}

#[test]
fn a_crash_that_becomes_a_wrong_tree_is_a_new_finding_in_replay() {
    let (desk, engine) = (Desk::new(), changing());
    desk.write("fault.sed", "/<wbr>/Q1");
    desk.feed("diff - --against", &[&engine], "<wbr>").expect(1);
    desk.write("fault.sed", "s/<wbr>//");
    assert!(
        desk.feed(&desk.replay(), &["--against", &engine], "").expect(1).stdout.contains("1 fixed")
    );
}

#[test]
fn a_long_page_is_cut_down_before_it_is_shrunk() {
    let desk = Desk::new();
    let filler = "<div class=row><a href=#>Some text</a></div>\n".repeat(3000);
    desk.write("page.html", format!("{filler}<b><search></b>x{filler}"));
    let counting = "cmd:tee -a requests | \"$LADLE\" serve --parser html5ever";
    desk.feed("diff page.html --like html5ever --against", &[counting], "").expect(0);
    let finding = desk.finding();
    assert_eq!(
        (&finding["causes"], &finding["line"]),
        (&json!(["search-not-special"]), &json!(3001))
    );
    let sent = fs::metadata(desk.path("requests")).unwrap().len();
    assert!(sent < 2 * fs::metadata(desk.path("page.html")).unwrap().len(), "{sent}");
}

#[test]
fn html5ever_is_held_to_the_limits() {
    let desk = Desk::new();
    let formatting: String = (0..30).map(|number| format!("<b id={number}>")).collect();
    let request = json!({"data": format!("<p>{formatting}{}", "<p>x".repeat(30))});
    let input = format!("{request}\n{}\n", json!({"data": "x"}));
    for (limit, name) in
        [("--max-nodes 500", "node limit of 500"), ("--max-input 99", "limit of 99")]
    {
        let ran = desk.feed(&format!("serve --parser html5ever {limit}"), &[], &input).expect(0);
        let (refusal, next) = ran.stdout.split_once('\n').unwrap();
        assert!(refusal.contains("unsupported") && refusal.contains(name), "{refusal}");
        assert!(next.starts_with("{\"tree\""), "{next}");
    }
}
