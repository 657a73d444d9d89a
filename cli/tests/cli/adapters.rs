//! The adapters, spoken to directly. `adapters/install.sh` installs them.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs, thread};

use serde_json::{Value, json};

use crate::support::{Desk, LADLE};

const RUN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../adapters/run");

/// What is known of an adapter and its parser.
struct Adapter {
    name: &'static str,
    can: &'static [&'static str],
    /// The shared suite of its edition, and the last line of checking that.
    suite: (&'static str, &'static str),
    /// The shared examples, counted from 1, that the parser gets wrong.
    wrong_examples: &'static [usize],
}

fn shared() -> PathBuf {
    let beside = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared");
    env::var_os("LADLE_SHARED").unwrap_or(beside.into()).into()
}

fn converse(program: &str, argument: &str, requests: &[Value]) -> Vec<Value> {
    let mut command = Command::new(program);
    let command = command.arg(argument).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let lines: String = requests.iter().map(|request| format!("{request}\n")).collect();
    let mut input = child.stdin.take().unwrap();
    thread::spawn(move || input.write_all(lines.as_bytes()));
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    let replies: Vec<Value> = output.lines().map(|it| serde_json::from_str(it).unwrap()).collect();
    assert_eq!(replies.len(), requests.len());
    replies
}

/// Requests, each with the capability that it needs and some fields of the right reply.
fn additions() -> Vec<(&'static str, Value, Value)> {
    let body = |rows: &str| format!("| <html>\n|   <head>\n|   <body>\n|     {rows}");
    let codes = |codes: &[&str]| Value::from_iter(codes.iter().map(|code| json!({"code": code})));
    vec![
        ("discard", json!({"data": "<p>x", "discard": true}), json!({"tree": ""})),
        (
            "html",
            json!({"data": "<p id=a>1&lt;2", "want": ["html"]}),
            json!({"html": "<html><head></head><body><p id=\"a\">1&lt;2</p></body></html>"}),
        ),
        (
            "html",
            json!({"data": "<b>é</b>x", "context": "div", "want": ["html"]}),
            json!({"html": "<b>é</b>x", "tree": "| <b>\n|   \"é\"\n| \"x\""}),
        ),
        (
            "pieces",
            json!({"data": "<p>a&amp;😀", "pieces": ["<", "", "p>a&a", "mp;", "😀"]}),
            json!({"tree": body("<p>\n|       \"a&😀\"")}),
        ),
        (
            "bytes",
            // <meta charset=koi8-r><body>, and then 0xC4.
            json!({"bytes": ["PG1ldGEgY2hhcnNldD1rb2k4LXI+PGJvZHk+", "xA=="]}),
            json!({"encoding": "KOI8-R", "tree":
                "| <html>\n|   <head>\n|     <meta>\n|       charset=\"koi8-r\"\n|   <body>\n|     \"д\""}),
        ),
        // <meta charset=sjis>
        (
            "bytes",
            json!({"bytes": ["PG1ldGEgY2hhcnNldD1zamlzPg=="]}),
            json!({"encoding": "Shift_JIS"}),
        ),
        (
            "positions",
            json!({"data": "é😀<p><b>x</p><p>y", "want": ["positions"]}),
            json!({"positions": [null, null, null, 6, 9, 17, null]}),
        ),
        (
            "errors",
            json!({"data": "</i>&#0;\u{1}<a b=>&amp<!", "want": ["errors"]}),
            json!({"errors": codes(&[
                "null-character-reference",
                "control-character-in-input-stream",
                "missing-attribute-value",
                "missing-semicolon-after-character-reference",
                "incorrectly-opened-comment",
            ])}),
        ),
    ]
}

fn has_fields(reply: &Value, expected: &Value) -> bool {
    expected.as_object().unwrap().iter().all(|(name, value)| reply[name] == *value)
}

impl Adapter {
    fn ask(&self, requests: &[Value]) -> Vec<Value> {
        converse(RUN, self.name, requests)
    }

    fn test(&self) {
        self.dumps_as_ladle_does();
        self.does_what_it_says_it_can();
        self.passes_the_same_shared_examples();
        let (suite, counts) = self.suite;
        let suite = shared().join("suites").join(suite);
        let arguments = [&format!("cmd:'{RUN}' {}", self.name), suite.to_str().unwrap()];
        let printed = Desk::new().feed("check --parser", &arguments, "").stdout;
        assert_eq!(printed.lines().last(), Some(counts));
    }

    /// On input that every one of the parsers gets right, so that a difference is the adapter's.
    fn dumps_as_ladle_does(&self) {
        let requests = [
            json!({"data": "", "context": null, "scripting": false}),
            json!({"data": "<!DOCTYPE html PUBLIC 'p' 's'><!--a\n| b--><p>\"\\\u{2028}\n| <b>"}),
            json!({"data": "<!DOCTYPE html SYSTEM 's'><p \u{FF41}=1 😀=2 a-b=3 a='\n' b>"}),
            json!({"data": "a</i>b<script>c</script>d"}),
            json!({"data": "<td>x", "context": "tr"}),
            json!({"data": "<b>x", "context": "custom-element"}),
            json!({"data": "<span>".repeat(200), "context": "div"}),
        ];
        let expected = converse(LADLE, "serve", &requests);
        for (reply, expected) in self.ask(&requests).iter().zip(expected) {
            assert!(expected["tree"].is_string(), "{expected}");
            assert_eq!(reply["tree"], expected["tree"], "{reply}");
        }
    }

    fn does_what_it_says_it_can(&self) {
        let mut cases = additions();
        cases.retain(|(capability, ..)| self.can.contains(capability));
        // A request that it cannot read is answered too, and costs nothing else.
        let mut requests = vec![json!({"data": "x"}), json!(1)];
        requests.extend(cases.iter().map(|(_, request, _)| request.clone()));
        let replies = self.ask(&requests);
        assert_eq!(replies[0]["can"], json!(self.can));
        assert!(replies[0]["version"].is_string());
        assert!(replies[1]["error"].is_string(), "{}", replies[1]);
        for ((_, request, expected), reply) in cases.iter().zip(&replies[2..]) {
            assert!(has_fields(reply, expected), "{request}\n{reply}");
        }
    }

    fn passes_the_same_shared_examples(&self) {
        let lines = fs::read_to_string(shared().join("cases/beyond-the-tree.jsonl")).unwrap();
        let (mut asked, mut requests) = (Vec::new(), Vec::new());
        for (number, line) in (1..).zip(lines.lines()) {
            let example: Value = serde_json::from_str(line).unwrap();
            let request = &example["request"];
            let need = request["want"][0].as_str().or(request.get("bytes").map(|_| "bytes"));
            if need.is_none_or(|need| self.can.contains(&need)) {
                requests.push(request.clone());
                asked.push((number, example["reply"].clone()));
            }
        }
        let replies = self.ask(&requests);
        let wrong: Vec<usize> = (asked.iter().zip(&replies))
            .filter(|((_, expected), reply)| !has_fields(reply, expected))
            .map(|((number, _), _)| *number)
            .collect();
        assert_eq!(wrong, self.wrong_examples, "{replies:#?}");
    }
}

#[test]
#[ignore = "needs adapters/install.sh and the shared files"]
fn parse5() {
    let can = &["html", "pieces", "positions", "errors", "discard", "lines", "context_state"];
    Adapter { name: "parse5", can, suite: ("2023", "1648 passed, 0 failed"), wrong_examples: &[] }
        .test();
}

#[test]
#[ignore = "needs adapters/install.sh and the shared files"]
fn html5lib() {
    let can = &["html", "pieces", "bytes", "discard", "lines"];
    Adapter {
        name: "html5lib",
        can,
        suite: ("2023", "1426 passed, 159 failed"),
        wrong_examples: &[2, 5],
    }
    .test();
}

#[test]
#[ignore = "needs adapters/install.sh and the shared files"]
fn lexbor() {
    let can = &["html", "pieces", "bytes", "errors", "discard"];
    let suite = ("living", "1830 passed, 1 failed");
    Adapter { name: "lexbor", can, suite, wrong_examples: &[2, 5] }.test();
}

#[test]
#[ignore = "needs adapters/install.sh and the shared files"]
fn go() {
    let can = &["html", "pieces", "bytes", "discard"];
    let suite = ("2023", "1619 passed, 29 failed");
    Adapter { name: "go", can, suite, wrong_examples: &[2, 5, 6] }.test();
}

#[test]
#[ignore = "needs adapters/install.sh and the shared files"]
fn jsoup() {
    let can = &["html", "pieces", "bytes", "positions", "discard"];
    let suite = ("2023", "1182 passed, 395 failed");
    Adapter { name: "jsoup", can, suite, wrong_examples: &[] }.test();
}

#[test]
#[ignore = "needs adapters/install.sh and the shared files"]
fn validator_nu() {
    let can = &["html", "pieces", "bytes", "discard"];
    let suite = ("2023", "1422 passed, 163 failed");
    Adapter { name: "validator-nu", can, suite, wrong_examples: &[2, 5] }.test();
}
