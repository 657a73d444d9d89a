//! `--compare`, and the fields of the protocol that it uses.

use serde_json::{Value, json};

use crate::support::{Desk, text};

const FIVE: &str = "--compare serializer,pieces,encoding,positions,errors";
const BRIEFLY: &str = "fuzz --runs 64 --no-corpus --no-exchange";

/// `ladle serve`, with the sed scripts `requests.sed` and `replies.sed` around it.
const PLANTED: &str = "cmd:sed -uf requests.sed | \"$LADLE\" serve | sed -uf replies.sed";

fn new_bugs(desk: &Desk) -> Vec<Value> {
    let mut bugs = desk.report("ladle-out")["bugs"].as_array().unwrap().clone();
    bugs.retain(|bug| bug["status"] == "new");
    bugs
}

#[test]
fn serve_gives_the_standards_answer_to_each_field() {
    let examples = [
        (
            r##"{"data": "<script>q=\"</td9>\"+\"</x-2>\"</script>"}"##,
            r##"{"tree": "| <html>\n|   <head>\n|     <script>\n|       \"q=\"</td9>\"+\"</x-2>\"\"\n|   <body>"}"##,
        ),
        (
            r##"{"data": "<svg xmlns:xlink=\"http://www.w3.org/1999/xlink\"><a xlink:href=\"#k\" xml:lang=fi href=j></a><style>a&lt;b</style></svg>", "want": ["html"]}"##,
            r##"{"html": "<html><head></head><body><svg xmlns:xlink=\"http://www.w3.org/1999/xlink\"><a xlink:href=\"#k\" xml:lang=\"fi\" href=\"j\"></a><style>a&lt;b</style></svg></body></html>"}"##,
        ),
        (
            r##"{"data": "<ul><li>ab<li id=second>cd</ul>", "want": ["positions"]}"##,
            r##"{"positions": [null, null, null, 0, 4, 10]}"##,
        ),
        (
            r##"{"data": "<!doctype html><title>r</title><ruby>山<rp>[</rp><rt>yama</rt><rp>]</rp></ruby>", "want": ["errors"]}"##,
            r##"{"errors": []}"##,
        ),
        (
            r##"{"bytes": ["PD94bWwgdmVyc2lvbj0iMS4wIiBlbmNvZGluZz0iaXNvLTg4NTktNyI/PjxwPu3h6Q=="]}"##,
            r##"{"encoding": "ISO-8859-7"}"##,
        ),
        (
            r##"{"bytes": ["77u/PHA+4g==", "gqzigqw="]}"##,
            r##"{"encoding": "UTF-8", "tree": "| <html>\n|   <head>\n|   <body>\n|     <p>\n|       \"€€\""}"##,
        ),
        (
            r#"{"data": "a\r\nb", "context": "p", "pieces": ["a\r", "\nb"]}"#,
            r#"{"tree": "| \"a\nb\""}"#,
        ),
        (
            r#"{"data": "\r\n\u00e9<b><p>x</b></br>", "want": ["positions"]}"#,
            r#"{"positions": [null, null, null, 4, 7, null, null]}"#,
        ),
        (
            r#"{"data": "<p a a/>", "want": ["errors"], "discard": true}"#,
            r#"{"tree": "", "errors": [{"code": "duplicate-attribute"},
                {"code": "non-void-html-element-start-tag-with-trailing-solidus"}]}"#,
        ),
        (
            r#"{"data": "<p><template shadowrootmode=open>", "context": "p", "shadow_roots": true}"#,
            r#"{"tree": "| <p>\n|   #shadow-root open"}"#,
        ),
    ];
    let requests = String::from_iter(examples.iter().map(|(request, _)| format!("{request}\n")));
    let ran = Desk::new().feed("serve", &[], &(requests + "{\"bytes\": [\"*\"]}\n")).expect(0);
    let replies: Vec<Value> = ran.stdout.lines().map(|line| line.parse().unwrap()).collect();
    for ((request, expected), reply) in examples.iter().zip(&replies) {
        for (field, value) in expected.parse::<Value>().unwrap().as_object().unwrap() {
            assert_eq!(&reply[field], value, "{request}");
        }
    }
    assert!(text(&replies[examples.len()], "error").contains("base64"));
    let can = [
        "html",
        "pieces",
        "bytes",
        "positions",
        "errors",
        "shadow_roots",
        "discard",
        "context_state",
    ];
    assert_eq!((&replies[0]["can"], replies[1].get("can")), (&json!(can), None));
}

#[test]
fn a_planted_fault_is_one_bug_from_the_run_to_its_fix() {
    for (check, script, fault) in [
        (
            "serializer",
            "replies.sed",
            r#"s/\("html":"<html><head><.head><body><[a-z]*\) b=/\1  b=/"#,
        ),
        ("pieces", "requests.sed", r#"/"pieces"/s/\\r","\\n/\\n","\\n/"#),
        ("encoding", "replies.sed", r#"s/"encoding":"Shift_JIS"/"encoding":"EUC-JP"/"#),
        ("positions", "replies.sed", r#"s/\("positions":.null,null,null,\)[0-9]\+/\1null/"#),
        ("errors", "replies.sed", "s/duplicate-attribute/nested-comment/"),
    ] {
        let desk = Desk::new();
        desk.write("requests.sed", "").write("replies.sed", "").write(script, fault);
        let run = |words: &str| desk.feed(words, &["--against", PLANTED], "");
        run(&format!("{BRIEFLY} {FIVE} --seed 1")).expect(1);
        let (bugs, findings) = (new_bugs(&desk), desk.findings("ladle-out"));
        assert_eq!(bugs.len(), 1, "{check}: {bugs:#?}");
        for finding in &findings {
            assert!(finding["check"] == check && text(finding, "data").len() <= 60, "{finding:#}");
            assert_eq!(finding["bytes"].is_array(), check == "encoding");
        }

        let id = text(&bugs[0], "id");
        desk.run(&format!("triage {id} --verdict their-bug")).expect(0);
        run(&format!("{BRIEFLY} --compare {check} --seed 2")).expect(0);
        desk.run(&format!("promote {id} --to ours")).expect(0);
        desk.run(&format!("promote {id} --to theirs --expect theirs")).expect(0);
        let check_with = |folder| desk.feed(&format!("check {folder} --parser"), &[PLANTED], "");
        check_with("ours").expect(1);
        check_with("theirs").expect(0);
        desk.run("check ours").expect(0);
        desk.run("check theirs").expect(1);
        desk.run("check ours --parser ie6").expect(2);
        assert!(run(&desk.replay()).expect(0).stdout.contains(" 0 fixed"), "{check}");

        desk.write(script, "");
        check_with("ours").expect(0);
        assert!(
            run(&desk.replay()).expect(0).stdout.contains("0 still failing, 0 not run"),
            "{check}"
        );
        desk.write(script, fault);
        run(&format!("{BRIEFLY} --compare {check}")).expect(1);
        assert_eq!(new_bugs(&desk)[0]["regression"], true, "{check}");
    }
}

#[test]
fn shadow_roots_are_compared_without_being_asked_for() {
    let desk = Desk::new();
    desk.write("requests.sed", "").write("replies.sed", "s/#shadow-root closed/#shadow-root open/");
    desk.feed(BRIEFLY, &["--against", PLANTED], "").expect(1);
    for finding in desk.findings("ladle-out") {
        assert_eq!((&finding["shadow_roots"], &finding["check"]), (&json!(true), &Value::Null));
    }
    assert_eq!(new_bugs(&desk).len(), 1);
}

#[test]
fn an_engine_is_asked_only_what_it_lists_and_the_rest_is_said_not_to_be_compared() {
    let desk = Desk::new();
    desk.write("requests.sed", "w requests")
        .write("replies.sed", r#"s/"can":[^]]*/"can":["errors"/"#);
    let ran = desk.feed(&format!("{BRIEFLY} --compare all"), &["--against", PLANTED], "").expect(0);
    for check in ["serializer", "encoding", "positions", "growth"] {
        assert!(ran.stderr.contains(&format!("{check} was not compared")), "{}", ran.stderr);
    }
    let sent = std::fs::read_to_string(desk.path("requests")).unwrap();
    for field in ["\"pieces\":", "\"bytes\":", "\"discard\":", "\"shadow_roots\":", "[\"html\"]"] {
        assert!(!sent.contains(field), "{field}");
    }
    let counts = &desk.report("ladle-out")["latest_run"]["comparisons"][PLANTED];
    assert!(counts["errors"]["agreed"].as_u64() > Some(100), "{counts}");
    assert!(counts["serializer"]["unsupported"].as_u64() > Some(0), "{counts}");
    assert!(desk.run("fuzz --compare speed").expect(2).stderr.contains("choose from serializer"));
}

#[test]
fn an_edition_excuses_its_serializer() {
    for (edition, status) in [("", 1), (" --edition 2023", 0)] {
        let (desk, words) =
            (Desk::new(), format!("diff - --compare serializer{edition} --against"));
        desk.feed(&words, &["cmd:\"$LADLE\" serve --parser 2023"], "<p a='<'>").expect(status);
        assert_eq!(desk.finding()["causes"], json!(["bare-brackets-in-attributes"]));
    }
}

#[test]
fn the_project_file_chooses_comparisons_unless_the_flag_does() {
    let desk = Desk::new();
    desk.write("ladle.toml", "compare = ['serializer']");
    desk.feed("diff - --against 2023 --no-known --compare none", &[], "<p a='<'>").expect(0);
    desk.feed("diff - --against 2023 --no-known", &[], "<p a='<'>").expect(1);
}

#[test]
fn the_bytes_of_a_file_and_of_an_encoding_suite_reach_the_engine() {
    let desk = Desk::new();
    desk.write("requests.sed", "").write("replies.sed", "s/KOI8-R/KOI8-U/");
    desk.write("page.html", b"<p>Some text<meta charset=koi8-r>\xC1");
    desk.feed("diff page.html --compare encoding --against", &[PLANTED], "").expect(1);
    assert_eq!(desk.finding()["source"], "page.html");

    desk.write("suite.dat", "#data\n<meta charset=koi8-r>\n#encoding\nkoi8-r\n");
    desk.feed("check suite.dat --parser", &[PLANTED], "").expect(1);
    desk.run("check suite.dat --parser html5ever").expect(0);
    desk.run("check suite.dat --parser ie6").expect(2);
}

#[test]
fn html5ever_is_quiet_and_is_found_to_be_quadratic() {
    let desk = Desk::new();
    let wanted = [("quadratic-in-depth", "<div>"), ("quadratic-in-attributes", " a{n}")];
    let mut findings = Vec::new();
    // So short a run times each pump once, and noise can hide growth once.
    for _ in 0..4 {
        desk.run(&format!("{BRIEFLY} --compare all --seed 1")).expect(0);
        findings = desk.findings("ladle-out");
        let has = |cause| findings.iter().any(|one| one["causes"] == json!([cause]));
        if wanted.iter().all(|(cause, _)| has(cause)) {
            break;
        }
    }
    for (cause, unit) in wanted {
        let found: Vec<_> = findings.iter().filter(|one| one["causes"] == json!([cause])).collect();
        assert!(matches!(found[..], [one] if text(one, "message").contains(unit)), "{findings:#?}");
    }
}
