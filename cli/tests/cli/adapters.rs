//! The adapters, spoken to directly. `adapters/install.sh` installs them.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs, thread};

use serde_json::{Value, json};

use crate::support::{Desk, LADLE};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../adapters");
const RUN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../adapters/run");

/// What is known of an adapter and its parser.
struct Adapter {
    name: &'static str,
    can: &'static [&'static str],
    /// The shared suite of its edition, and the last line of checking that.
    suite: (&'static str, &'static str),
    /// The shared examples, counted from 1, that the parser gets wrong.
    wrong_examples: &'static [usize],
    /// Whether the tree is right for a context's quirks mode, form and encoding. None if the adapter
    /// cannot pass that on.
    heeds: [Option<bool>; 3],
}

fn shared() -> PathBuf {
    let beside = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared");
    env::var_os("LADLE_SHARED").unwrap_or(beside.into()).into()
}

fn converse(command: &mut Command, requests: &[Value]) -> Vec<Value> {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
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
        // A byte order mark, and then x.
        ("bytes", json!({"bytes": ["/v8AeA=="]}), json!({"encoding": "UTF-16BE"})),
        ("bytes", json!({"bytes": ["//54AA=="]}), json!({"encoding": "UTF-16LE"})),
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
        converse(Command::new(RUN).arg(self.name), requests)
    }

    fn test(&self) {
        self.dumps_as_ladle_does();
        self.does_what_it_says_it_can();
        self.passes_the_same_shared_examples();
        if self.can.contains(&"lines") {
            self.names_the_lines_of_each_case();
        }
        if self.can.contains(&"context_state") {
            self.passes_on_the_state_of_a_context();
        }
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
        // happy-dom loses a doctype's identifiers in single quotes, and misplaces a leading comment.
        let mut requests = Vec::from(requests);
        requests.retain(|it| self.name != "happy-dom" || !it.to_string().contains("DOCTYPE"));
        requests.push(
            json!({"data": "<!DOCTYPE html PUBLIC \"p\" \"s\"><p c=1 a-b=3 a='\n' b><!--\n| -->"}),
        );
        let expected = converse(Command::new(LADLE).arg("serve"), &requests);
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

    fn names_the_lines_of_each_case(&self) {
        let asks = |data: &str| json!({"data": data, "want": ["lines"]});
        let requests =
            [asks("&amp;"), asks("&amp;<table><td>"), json!({"data": "<b>"}), asks("&amp;")];
        let counter = converse(Command::new(RUN).arg(self.name).env("LADLE_LINES", "1"), &requests);
        let lines =
            |replies: &[Value]| Vec::from_iter(replies.iter().map(|it| it["lines"].clone()));
        assert_eq!(lines(&self.ask(&requests)), lines(&counter));
        let [text, table, unasked, again] = &lines(&counter)[..] else { unreachable!() };
        assert!(text == again && unasked.is_null());
        assert!(counter[1]["tree"].as_str().unwrap().contains("<td>"));
        let sources = |lines: &Value| -> String {
            let files = lines.as_object().unwrap().iter().map(|(file, numbers)| {
                assert!(!file.contains("/adapter."), "{file}");
                let source = fs::read_to_string(file).unwrap();
                let source = Vec::from_iter(source.lines());
                let numbers = numbers.as_array().unwrap().iter();
                String::from_iter(
                    numbers.map(|number| source[number.as_u64().unwrap() as usize - 1]),
                )
            });
            String::from_iter(files).to_lowercase()
        };
        let mentions = |lines: &Value| sources(lines).matches("table").count();
        assert!(mentions(table) > mentions(text), "{table}");
    }

    fn passes_on_the_state_of_a_context(&self) {
        let states = [
            ("<p><table>", "div", json!({"quirks": "quirks"}), "| <p>\n|   <table>"),
            ("<form>x", "div", json!({"in_form": true}), "| \"x\""),
            (
                "<x>",
                "math annotation-xml",
                json!({"attributes": {"encoding": "text/html"}}),
                "| <x>",
            ),
        ];
        let requests = states.each_ref().map(|(data, context, state, _)| {
            json!({"data": data, "context": context, "context_state": state})
        });
        let replies = self.ask(&requests);
        let trees = replies.iter().map(|reply| reply.get("tree").or(reply.get("error")));
        let heeds = trees.zip(&states).map(|(tree, state)| tree.map(|tree| tree == state.3));
        assert_eq!(Vec::from_iter(heeds), self.heeds, "{replies:#?}");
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
    Adapter {
        name: "parse5",
        can: &["html", "pieces", "positions", "errors", "discard", "lines", "context_state"],
        suite: ("2023", "1648 passed, 0 failed"),
        wrong_examples: &[],
        heeds: [Some(false), Some(true), Some(true)],
    }
    .test();
}

#[test]
#[ignore = "needs adapters/install.sh and the shared files"]
fn happy_dom() {
    Adapter {
        name: "happy-dom",
        can: &["html", "discard", "lines", "context_state"],
        suite: ("2025", "630 passed, 1038 failed"),
        wrong_examples: &[1, 2],
        heeds: [Some(false), Some(false), Some(true)],
    }
    .test();
}

#[test]
#[ignore = "needs adapters/install.sh and the shared files"]
fn html5lib() {
    Adapter {
        name: "html5lib",
        can: &["html", "pieces", "bytes", "discard", "lines"],
        suite: ("2023", "1426 passed, 159 failed"),
        wrong_examples: &[2, 5],
        heeds: [None, None, None],
    }
    .test();
}

#[test]
#[ignore = "needs adapters/install.sh and the shared files"]
fn lexbor() {
    Adapter {
        name: "lexbor",
        can: &["html", "pieces", "bytes", "errors", "discard", "context_state"],
        suite: ("living", "1830 passed, 1 failed"),
        wrong_examples: &[2, 5],
        heeds: [Some(true), None, None],
    }
    .test();
}

#[test]
#[ignore = "needs adapters/install.sh and the shared files"]
fn go() {
    Adapter {
        name: "go",
        can: &["html", "pieces", "bytes", "discard", "context_state", "lines"],
        suite: ("2023", "1619 passed, 29 failed"),
        wrong_examples: &[2, 5, 6],
        heeds: [None, Some(true), Some(true)],
    }
    .test();
}

#[test]
#[ignore = "needs adapters/install.sh and the shared files"]
fn jsoup() {
    Adapter {
        name: "jsoup",
        can: &["html", "pieces", "bytes", "positions", "discard", "context_state"],
        suite: ("2023", "1182 passed, 395 failed"),
        wrong_examples: &[],
        heeds: [Some(true), Some(true), None],
    }
    .test();
}

#[test]
#[ignore = "needs adapters/install.sh and the shared files"]
fn validator_nu() {
    Adapter {
        name: "validator-nu",
        can: &["html", "pieces", "bytes", "discard"],
        suite: ("2023", "1422 passed, 163 failed"),
        wrong_examples: &[2, 5],
        heeds: [None, None, None],
    }
    .test();
}

#[test]
#[ignore = "needs adapters/install.sh"]
fn a_fault_of_the_call_is_not_laid_on_the_parser() {
    let ask = |name, requests: &[Value]| converse(Command::new(RUN).arg(name), requests);
    let form = ask("jsoup", &[json!({"data": "<form>x", "context": "form"})]);
    assert_eq!(form[0]["tree"], "| \"x\"");
    let marks = ask("html5lib", &[json!({"bytes": ["/v8="]}), json!({"bytes": ["/v8=", ""]})]);
    assert_eq!(marks[0]["encoding"], "UTF-16BE");
    assert!(marks[1]["error"].as_str().unwrap().contains("a stream that cannot seek"));
}

#[test]
fn the_adapters_for_node_end_alike() {
    let end = |name: &str| {
        let source = fs::read_to_string(format!("{FOLDER}/{name}/adapter.mjs")).unwrap();
        source.split_once("// The rest is the same").unwrap().1.to_owned()
    };
    assert!(end("parse5") == end("happy-dom") && end("parse5") == end("skeleton-node"));
}

/// Sets up a skeleton, with `call` for the line that starts with `placeholder`.
fn skeleton(language: &str, path: &str, placeholder: &str, call: &str) -> Desk {
    let desk = Desk::new();
    desk.run(&format!("init {language}")).expect(0);
    let source = fs::read_to_string(desk.path(path)).unwrap();
    let line = source.lines().map(str::trim).find(|line| line.starts_with(placeholder)).unwrap();
    let import = "const parser = await import(\"./soup.mjs\");\n// ";
    desk.write(path, source.replace(line, call).replace("// const parser = ", import));
    desk
}

/// The lines of `file`, the only one named, for a plain case, a `<b>`, and a `!` that throws.
fn lines_of(desk: &Desk, command: [&str; 2], file: &str) -> Value {
    let requests = ["x", "<b>", "!"].map(|data| json!({"data": data, "want": ["lines"]}));
    let replies =
        converse(Command::new(command[0]).arg(command[1]).current_dir(desk.path("")), &requests);
    assert!(replies[0]["can"] == json!(["lines"]) && replies[2]["error"].is_string());
    let file = desk.path(file).canonicalize().unwrap();
    Value::from_iter(replies.iter().map(|reply| {
        assert_eq!(reply["lines"].as_object().unwrap().len(), 1, "{reply}");
        reply["lines"][file.to_str().unwrap()].clone()
    }))
}

#[test]
#[ignore = "needs Python"]
fn the_python_skeleton_names_the_lines() {
    let call = "return __import__('soup').parse(data)";
    let desk = skeleton("python", "ladle_adapter.py", "raise UnsupportedError(", call);
    let parser = [
        "import re",
        "table = []",
        "def parse(data):",
        "    if not table:",
        "        table.append(re.compile('<b>'))",
        "    if table[0].match(data):",
        "        return []",
        "    assert data != '!'",
        "    return []",
    ];
    desk.write("soup.py", parser.join("\n"));
    let lines = lines_of(&desk, ["python3", "ladle_adapter.py"], "soup.py");
    assert_eq!(lines, json!([[4, 6, 8, 9], [4, 6, 7], [4, 6, 8]]));
}

#[test]
#[ignore = "needs Node.js"]
fn the_node_skeleton_names_the_lines_through_a_source_map() {
    let call = "return parser.parse(request.data);";
    let desk = skeleton("node", "ladle-adapter.mjs", "throw new Unsupported(", call);
    let parser = [
        "let table;",
        "export function parse(data) {",
        "  if (!table)",
        "    table = /<b>/;",
        "  // A comment never runs.",
        "  if (table.test(data))",
        "    return [];",
        "  if (data === '!') throw new Error('no');",
        "  return [];",
        "}",
        "//# sourceMappingURL=soup.map",
    ];
    // Line N comes from line 2N - 1.
    let mappings = format!("AAAA{}", ";AAEA".repeat(9));
    let map = json!({"version": 3, "sources": ["src/soup.ts"], "names": [], "mappings": mappings});
    desk.write("soup.mjs", parser.join("\n")).write("soup.map", map.to_string());
    let command = ["node", "ladle-adapter.mjs"];
    let lines = lines_of(&desk, command, "soup.mjs");
    assert_eq!(lines, json!([[2, 3, 6, 8, 9], [2, 3, 6, 7], [2, 3, 6, 8]]));
    let lines = lines_of(desk.write("src/soup.ts", ""), command, "src/soup.ts");
    assert_eq!(lines, json!([[3, 5, 11, 15, 17], [3, 5, 11, 13], [3, 5, 11, 15]]));
}

#[test]
fn the_first_run_that_can_asks_for_the_edition_and_no_later_one() {
    // The last one differs in a `select`, but has processing instructions, so it is held
    // to the living standard.
    for (parser, line) in [
        ("--parser ladle", "\n# edition = \"2023\"\n"),
        ("--parser 2025", "\nedition = \"2025\"\n"),
        ("--parser 2023", "\nedition = \"2023\"\n"),
        ("| sed -u 's/<b>/<i>/'", "\n# edition = \"2023\"\n"),
    ] {
        let desk = Desk::new();
        let read = || fs::read_to_string(desk.path("ladle.toml")).unwrap();
        desk.run("init python").expect(0);
        desk.write("ladle.toml", read().replace("python3 ladle_adapter.py", "sh engine"));
        let unasked = read();
        desk.feed("diff -", &[], "x").expect(2);
        assert_eq!(read(), unasked);

        desk.write("engine", format!("\"$LADLE\" serve {parser}"));
        assert!(desk.feed("diff -", &[], "<?t d?>").expect(0).stderr.contains("Asked the parser"));
        let asked = read();
        assert!(asked.contains(line) && !asked.contains("first run"), "{asked}");

        desk.write("engine", "\"$LADLE\" serve --parser 2023");
        desk.feed("diff -", &[], "<select><b>x").expect(i32::from(parser != "--parser 2023"));
        assert_eq!(read(), asked);
    }
}

#[test]
#[ignore = "needs adapters/install.sh"]
fn init_asks_a_parser_that_is_installed() {
    let desk = Desk::new();
    std::os::unix::fs::symlink(format!("{FOLDER}/node_modules"), desk.path("node_modules"))
        .unwrap();
    desk.run("init parse5").expect(0);
    assert!(
        fs::read_to_string(desk.path("ladle.toml")).unwrap().contains("\nedition = \"2023\"\n")
    );
}
