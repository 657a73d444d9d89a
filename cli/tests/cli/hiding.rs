//! One bug never hides another.

use std::fs;

use crate::support::{Desk, faulty, text};

/// Two faults that no edit can say, of which the second needs all the tags of the first.
const TWO_FAULTS: &str = "s/<wbr><hr>/<hr>/g; s/<wbr><nav><hr>/<wbr><nav><!--lost-->/g";

fn witnesses(desk: &Desk) -> Vec<String> {
    desk.findings("ladle-out").iter().map(|finding| text(finding, "data").to_owned()).collect()
}

#[test]
fn a_longer_page_with_another_bug_is_found_among_a_thousand_with_one() {
    let desk = Desk::new();
    (0..1000).for_each(|n| _ = desk.write(&format!("all/{n:04}.html"), format!("{n}<wbr><hr>")));
    desk.write("all/last.html", "<h1>A longer page</h1><wbr><nav><hr>");
    desk.feed("diff all --against", &[&faulty("ladle", TWO_FAULTS)], "").expect(1);
    assert!(witnesses(&desk).contains(&"<wbr><nav><hr>".into()), "{:?}", witnesses(&desk));
}

#[test]
fn a_page_with_two_bugs_gives_both() {
    let (desk, page) = (Desk::new(), "<wbr><hr>\n<wbr><hr>\n<wbr><nav><hr>");
    desk.feed("diff - --against", &[&faulty("ladle", TWO_FAULTS)], page).expect(1);
    assert_eq!(desk.bugs("ladle-out").len(), 2, "{:?}", witnesses(&desk));

    let desk = Desk::new();
    desk.write_engine("engine.sh", &["lacks.special.search", "lacks.svg-tag-names.feblend"]);
    desk.feed("diff - --against", &["cmd:sh engine.sh"], "<b><search></b><svg><feblend>").expect(1);
    assert_eq!(desk.bugs("ladle-out").len(), 2, "{:?}", witnesses(&desk));
}

#[test]
fn a_bug_that_shows_in_every_document_takes_no_other_into_its_entry() {
    let desk = Desk::new();
    let edits = ["in-head.anything-else:skips.pop", "lacks.special.search"];
    desk.write_engine("engine.sh", &edits);
    let engine = "cmd:sed -u 's/<wbr><hr>/<hr>/g; s/<wbr><img>/<img>/g' | sh engine.sh";
    for page in ["x", "<b><search></b>", "<wbr><hr>", "<wbr><img>"] {
        desk.feed("diff - --against", &[engine], page).expect(1);
    }
    assert_eq!(desk.bugs("ladle-out").len(), 4, "{:#?}", desk.bugs("ladle-out"));
}

#[test]
fn a_plainer_name_does_not_turn_one_bug_into_another() {
    let (desk, engine) = (Desk::new(), faulty("ladle", "s/<i>/<b>/; s/<u><q>/<u><s>/"));
    desk.feed("diff - --against", &[&engine], "<u><q>x").expect(1);
    assert_eq!(witnesses(&desk), ["<u><q>"]);
}

#[test]
fn a_hang_is_avoided_narrowly_and_the_report_says_so() {
    let desk = Desk::new();
    let engine = "cmd:tee -a requests | sed -u '/<table><table>/e sleep 100' | \"$LADLE\" serve";
    let words = "fuzz --runs 3000 --seed 1 --jobs 1 --timeout 1s --no-corpus --against";
    let ran = desk.feed(words, &[engine], "").expect(1);
    assert_eq!(witnesses(&desk), ["<table><table>"]);
    assert!(ran.stdout.contains("inputs with <table><table>"), "{}", ran.stdout);
    let requests = fs::read_to_string(desk.path("requests")).unwrap();
    let last: Vec<&str> = requests.lines().rev().take(1000).collect();
    assert!(last.iter().filter(|line| line.contains("<table>")).count() > 50);
    assert!(last.iter().any(|line| line.matches("<table>").count() > 1));

    // The next run tries the witness, and sends nothing else that hangs, for any comparison.
    desk.write("requests", "");
    let words = words.replace("3000", "500 --compare serializer,positions,errors");
    let ran = desk.feed(&words, &[engine], "").expect(1);
    assert!(ran.stdout.contains("inputs with <table><table>"), "{}", ran.stdout);
    let requests = fs::read_to_string(desk.path("requests")).unwrap();
    let mut hanging = requests.lines().filter(|line| line.contains("<table><table>"));
    assert!(hanging.all(|line| line.contains(r#""<table><table>""#)));
}

#[test]
fn a_hang_that_only_shrinking_meets_is_reported_too() {
    let desk = Desk::new();
    let engine = "cmd:sed -u -e '/\"<wbr>\"/e sleep 100' -e 's/<wbr><hr>/<hr>/' | \"$LADLE\" serve";
    desk.feed("diff - --timeout 1s --against", &[engine], "<wbr><hr>").expect(1);
    let mut found = witnesses(&desk);
    found.sort();
    assert_eq!(found, ["<wbr>", "<wbr><hr>"]);
}

#[test]
fn panics_are_told_apart_by_place() {
    let desk = Desk::new();
    let reply = |tag, line| format!("*'<{tag}>'*) echo '{{\"error\": \"no at p.py:{line}\"}}';;");
    let cases = [reply("wbr", 1), reply("img", 1), reply("hr", 2)].concat();
    let script = format!(
        "while read -r line; do case $line in {cases} *) echo \"$line\" | \"$LADLE\" serve;; esac; done"
    );
    desk.write("engine.sh", script);
    ["wbr", "img", "hr"]
        .iter()
        .for_each(|tag| _ = desk.write(&format!("all/{tag}.html"), format!("<{tag}>")));
    desk.feed("diff all --against", &["cmd:sh engine.sh"], "").expect(1);
    assert_eq!(desk.bugs("ladle-out").len(), 2);
}

#[test]
fn nothing_that_without_names_reaches_the_engine() {
    let desk = Desk::new();
    let engine = "cmd:tee -a requests | \"$LADLE\" serve --edit lacks.special.div";
    let words = "fuzz --runs 800 --seed 1 --jobs 1 --no-adapter-check --without fragments,foreign,nul --against";
    let ran = desk.feed(words, &[engine], "").expect(1);
    assert!(ran.stdout.contains("--without"), "{}", ran.stdout);
    let requests = fs::read_to_string(desk.path("requests")).unwrap().to_ascii_lowercase();
    for part in ["<svg>", "<math>", "\\u0000", "\"context\":\""] {
        assert!(!requests.contains(part), "{part}");
    }
    assert!(desk.run("fuzz --without tabels").expect(2).stderr.contains("tables"));
}
