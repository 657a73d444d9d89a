use std::io::{self, BufRead, BufReader, Write};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use ladle_engines::command::Program;
use ladle_engines::protocol::serve;
use ladle_engines::tree::{Quirks, Tree, Violation};
use ladle_engines::{Abilities, Each, Engine, EngineError, Outcome};
use ladle_records::Case;
use serde_json::{Value, json};

use crate::support::AMPLE;

/// What the server has flushed so far.
#[derive(Clone, Default)]
struct Flushed(Arc<Mutex<Vec<u8>>>);

impl Write for Flushed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Flushed {
    fn replies(&self) -> Vec<Value> {
        let bytes = self.0.lock().unwrap();
        let lines = bytes.lines().map(|line| serde_json::from_str(&line.unwrap()).unwrap());
        lines.collect()
    }
}

/// Its tree is the request. It notes each batch's size, and the replies flushed before it.
#[derive(Default)]
struct Echo {
    output: Flushed,
    batches: Vec<(usize, usize)>,
}

impl Engine for Echo {
    fn version(&self) -> String {
        "echo 1".into()
    }

    fn batch_size(&self) -> usize {
        2
    }

    fn ask(
        &mut self,
        cases: &[Case],
        _: Abilities,
        _: Duration,
        each: Each<'_>,
    ) -> Result<(), EngineError> {
        self.batches.push((cases.len(), self.output.replies().len()));
        for (index, case) in cases.iter().enumerate() {
            match case.data.as_str() {
                "decline" => each(index, Outcome::Unsupported("no")),
                "panic" => each(index, Outcome::Panic("oops")),
                _ => each(index, Outcome::Tree(&tree_of(case))),
            }
        }
        Ok(())
    }
}

fn tree_of(case: &Case) -> Tree {
    let mut tree = Tree { quirks: Quirks::NotQuirks, ..Tree::default() };
    for depth in 0..case.data.parse().unwrap_or(1) {
        tree.dump.push_row(depth, &[&case.data]);
    }
    if let Some(context) = &case.context {
        tree.dump.push_row(1, &[context, " ", &case.scripting.to_string()]);
        tree.violations.push(Violation { check: "links".into(), message: "loose".into() });
    }
    tree
}

fn served(input: &[u8]) -> Echo {
    let mut engine = Echo::default();
    let output = engine.output.clone();
    serve(&mut engine, input, output).unwrap();
    engine
}

#[test]
fn plain_replies_have_one_field() {
    let input = r#"{"data": "a\u0000\n", "context": "td", "scripting": true, "more": 1}
        {"data": "decline"}
        {"data": "panic", "context": null}"#;
    let expected = [
        json!({"tree": "| a\0\n\n|   td true"}),
        json!({"unsupported": "no"}),
        json!({"error": "oops"}),
    ];
    assert_eq!(served(input.as_bytes()).output.replies(), expected);
}

#[test]
fn a_bad_line_gets_an_error_in_its_place() {
    for bad in [&b""[..], b"{", b"{}", b"{\"data\": 1}", b"{\"data\": \"\xff\"}"] {
        let input = [b"{\"data\": \"a\"}\r\n", bad, b"\n{\"data\": \"b\"}\n"].concat();
        let [a, error, b] = &served(&input).output.replies()[..] else {
            panic!("not three replies");
        };
        assert_eq!((a, b), (&json!({"tree": "| a"}), &json!({"tree": "| b"})));
        assert!(error["error"].as_str().unwrap().starts_with("bad request: "));
    }
}

#[test]
fn rows_carry_the_whole_tree() {
    let replies = served(br#"{"data": "a", "context": "td", "rows": true}"#).output.replies();
    let expected = json!({
        "rows": [[0, "a"], [1, "td false"]],
        "quirks": "not-quirks",
        "violations": [{"check": "links", "message": "loose"}],
        "version": "echo 1",
    });
    assert_eq!(replies, [expected]);
}

#[test]
fn a_tree_too_deep_to_print_fits_in_rows() {
    let engine = served(b"{\"data\": \"20000\"}\n{\"data\": \"20000\", \"rows\": true}\n");
    let replies = engine.output.replies();
    assert!(replies[0]["error"].as_str().unwrap().contains("over the limit"));
    assert_eq!(replies[1]["rows"][19_999], json!([19_999, "20000"]));
}

#[test]
fn plain_requests_are_batched_and_rows_are_flushed_one_by_one() {
    let input = "{\"data\": \"a\"}\n".repeat(3) + &"{\"data\": \"a\", \"rows\": true}\n".repeat(2);
    assert_eq!(served(input.as_bytes()).batches, [(2, 0), (1, 0), (1, 3), (1, 4)]);
}

#[test]
fn half_a_request_holds_no_reply_back() {
    let (input, mut requests) = io::pipe().unwrap();
    let (replies, output) = io::pipe().unwrap();
    let server = thread::spawn(|| serve(&mut Echo::default(), input, output));
    let mut replies = BufReader::new(replies).lines();
    requests.write_all(b"{\"data\": \"a\"}\n{\"data\":").unwrap();
    assert_eq!(replies.next().unwrap().unwrap(), r#"{"tree":"| a"}"#);
    requests.write_all(b"\"b\"}\n").unwrap();
    assert_eq!(replies.next().unwrap().unwrap(), r#"{"tree":"| b"}"#);
    drop(requests);
    server.join().unwrap().unwrap();
}

#[test]
fn unicode_line_ends_are_escaped() {
    let engine = served("{\"data\": \"é\u{85}a\u{2028}\u{2029}\"}".as_bytes());
    let line = String::from_utf8(engine.output.0.lock().unwrap().clone()).unwrap();
    assert_eq!(line, "{\"tree\":\"| é\\u0085a\\u2028\\u2029\"}\n");
}

#[test]
fn the_client_reads_rows_back_unchanged() {
    let case = Case::fragment("a\n| b", "td");
    let request = json!({"data": case.data, "context": "td", "rows": true});
    let reply = served(request.to_string().as_bytes()).output.replies()[0].to_string();
    let script = r#"while read -r _; do printf '%s\n' "$0"; done"#;
    let program = Program::new("echo", "sh", ["-c", script, &reply]);
    let mut engine = program.with_rows().start().unwrap();
    assert_eq!(engine.version(), "echo 1");
    let expected = format!("{:?}", Outcome::Tree(&tree_of(&case)));
    let read = engine.answer(&case, Abilities::NONE, AMPLE).unwrap();
    assert_eq!(format!("{:?}", read.as_outcome()), expected);
}
