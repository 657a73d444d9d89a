//! The commands that record nothing.

use serde_json::Value;

use crate::support::Desk;

#[test]
fn parse_prints_each_format() {
    let desk = Desk::new();
    let printed =
        |options: &str| desk.feed(&format!("parse {options}"), &[], "<td>a&amp;b").expect(0).stdout;
    assert_eq!(printed("--context tr"), "| <td>\n|   \"a&b\"\n");
    assert_eq!(printed("--context tr --parser html5ever"), printed("--context tr"));
    assert_eq!(printed("--context tr --format html"), "<td>a&amp;b</td>\n");
    assert_eq!(printed("--format none"), "");
    assert!(printed("--format svg --parser ie6").contains("<svg"));
    let json: Value = serde_json::from_str(&printed("--format json --errors")).unwrap();
    assert_eq!(json["nodes"][4]["data"], "a&b");
}

#[test]
fn the_json_says_where_each_node_came_from() {
    let ran = Desk::new().feed("parse --format json", &[], "<p>a\r\n&amp;</p>").expect(0);
    let json: Value = serde_json::from_str(&ran.stdout).unwrap();
    let range = |start, end| serde_json::json!({ "start": start, "end": end });
    let [body, p, text] = [3, 4, 5].map(|index| &json["nodes"][index]);
    assert_eq!((&body["name"], body.get("range")), (&"body".into(), None));
    assert_eq!(
        [&p["range"], &text["range"], &p["end_tag"]],
        [&range(0, 3), &range(3, 11), &range(11, 15)]
    );
}

#[test]
fn parse_lists_tokens_and_errors() {
    let ran =
        Desk::new().feed("parse --format none --trace --errors", &[], "<!DOCTYPE html>\n<p a a>");
    assert!(ran.stdout.contains("2:1: \"<p a a>\" [before html]"), "{}", ran.stdout);
    assert!(ran.stdout.contains("2:7: duplicate-attribute"), "{}", ran.stdout);
}

#[test]
fn a_limit_is_named() {
    let ran = Desk::new().feed("parse --max-nodes 10", &[], &"<p>".repeat(20)).expect(2);
    assert!(ran.stderr.contains("limit") && ran.stderr.contains("10"), "{}", ran.stderr);
}

#[test]
fn a_small_input_whose_dump_would_fill_the_memory_is_refused() {
    let desk = Desk::new();
    desk.write("a.html", format!("<p><b a={}>{}", "x".repeat(100_000), "<p>x".repeat(25_000)));
    desk.run("parse a.html --format none").expect(0);
    for command in ["parse", "diff", "compare"] {
        assert!(desk.run(&format!("{command} a.html")).expect(2).stderr.contains("limit"));
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let desk = Desk::new();
    let mut child =
        desk.write("a.html", "<p>x".repeat(50_000)).command("parse a.html", &[]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn check_says_when_a_case_holds_under_another_edition() {
    let desk = Desk::new();
    let old = "#data\n<select><b>\n#errors\n#document-fragment\ndiv\n#document\n| <select>\n";
    let unsorted = "#data\n<p a b>\n#errors\n#document-fragment\ndiv\n#document\n| <p>\n|   b=\"\"\n|   a=\"\"\n";
    desk.write("old.dat", format!("{old}\n{unsorted}"));
    let ran = desk.run("check old.dat").expect(1);
    assert!(
        ran.stdout.contains("holds under edition 2023")
            && ran.stdout.contains("1 passed, 1 failed")
    );
    desk.run("check old.dat --parser 2023").expect(0);
}

#[test]
fn check_holds_the_tokenizer_to_tokens_and_error_codes() {
    let desk = Desk::new();
    for (output, code, status) in
        [("<", "eof-before-tag-name", 0), ("<", "eof-in-tag", 1), (">", "eof-before-tag-name", 1)]
    {
        let test = serde_json::json!({"tests": [{"description": "", "input": "<",
            "output": [["Character", output]], "errors": [{"code": code, "line": 1, "col": 2}]}]});
        desk.write("a.test", test.to_string()).run("check a.test").expect(status);
    }
}

#[test]
fn compare_groups_engines_and_serve_answers_in_order() {
    let desk = Desk::new();
    let ran =
        desk.feed("compare - --parsers ladle,opera7,html5ever", &[], "<b><p>x</b>y").expect(0);
    assert!(ran.stdout.contains("ladle, html5ever"), "{}", ran.stdout);
    let requests = "{\"data\":\"a\",\"context\":\"p\"}\nnonsense\n";
    let replies = desk.feed("serve", &[], requests).expect(0).stdout;
    let replies: Vec<serde_json::Value> =
        replies.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(replies[0]["tree"], "| \"a\"");
    assert!(replies[1]["error"].is_string() && replies.len() == 2, "{replies:?}");
}

#[test]
fn every_command_has_an_example_and_a_completion() {
    let desk = Desk::new();
    let (help, script) = (desk.run("--help").stdout, desk.run("completions bash").stdout);
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names: Vec<&str> = listed.map_while(|line| line.split_whitespace().next()).collect();
    assert!(names.contains(&"fuzz"));
    for name in names.into_iter().filter(|&name| name != "help") {
        let help = desk.run(&format!("{name} --help")).expect(0).stdout;
        let example = help.split_once("Example:").unwrap().1;
        assert!(example.contains(&format!("ladle {name}")) && script.contains(name), "{name}");
    }
    assert!(desk.run("--version").stdout.contains("html5ever 0.40.1"));
}
