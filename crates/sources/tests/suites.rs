//! Encoding and tokenizer suites.

use std::path::Path;

use ladle_sources::suite::{InitialState, NotApplicable, Suite, Token, TokenizerTest};

fn parse(bytes: &[u8]) -> Result<Suite, String> {
    Suite::parse(Path::new("suite"), bytes).map_err(|error| error.to_string())
}

fn tokenizer_tests(json: &str) -> Vec<TokenizerTest> {
    match parse(json.as_bytes()) {
        Ok(Suite::Tokenizer(tests)) => tests,
        other => panic!("not a tokenizer suite: {other:?}"),
    }
}

#[test]
fn an_encoding_suite_keeps_its_bytes() {
    let bytes = b"#data\n\xEF\xBB\xBFa\n\xFE\n#encoding\nUTF-8\n\n#data\n\n#encoding\nlatin1\n";
    let Ok(Suite::Encoding(tests)) = parse(bytes) else {
        panic!("not an encoding suite");
    };
    assert_eq!(tests[0].data, b"\xEF\xBB\xBFa\n\xFE");
    assert_eq!((tests[1].line, tests[1].encoding.as_str()), (7, "latin1"));
    let error = parse(b"#data\na\n\n#data\nb\n#encoding\nutf-8\n").unwrap_err();
    assert_eq!(error, "suite:1: the case names no #encoding");
}

#[test]
fn tokens_are_typed_and_unescaped() {
    let tests = tokenizer_tests(
        r#"{"tests": [
        {"description": "d", "doubleEscaped": true, "input": "\\u0000\\uD83D\\uDE00\\ux",
         "initialStates": ["RCDATA state"], "lastStartTag": "title",
         "output": [["DOCTYPE", null, "p", null, false], ["StartTag", "a", {"b": "\\u0041"}, true],
                    ["Character", "x"], ["Character", "y"]],
         "errors": [{"code": "eof-in-tag", "line": 1, "col": 2}]}]}"#,
    );
    let run = tests[0].run.as_ref().unwrap();
    assert_eq!((tests[0].line, run.input.as_str()), (2, "\0😀\\ux"));
    assert_eq!(run.initial_states, [InitialState::Rcdata]);
    assert_eq!(run.last_start_tag.as_deref(), Some("title"));
    assert_eq!(run.errors[0].column, 2);
    let doctype = Token::Doctype {
        name: None,
        public_id: Some("p".into()),
        system_id: None,
        force_quirks: true,
    };
    let tag = Token::StartTag {
        name: "a".into(),
        attributes: [("b".into(), "A".into())].into(),
        self_closing: true,
    };
    assert_eq!(run.output, [doctype, tag, Token::Characters("xy".into())]);
}

#[test]
fn cases_that_do_not_apply_say_why() {
    let tests = tokenizer_tests(
        r#"{"tests": [{"description": "", "doubleEscaped": true, "input": "\\uD800", "output": []}],
            "xmlViolationTests": [{"description": "", "input": "", "output": []}]}"#,
    );
    assert_eq!(tests[0].run, Err(NotApplicable::LoneSurrogate));
    assert_eq!(tests[1].run, Err(NotApplicable::XmlViolation));
}

#[test]
fn a_broken_tokenizer_suite_is_refused() {
    let bad_token = r#"{"tests": [{"description": "", "input": "", "output": [["Tag"]]}]}"#;
    for (json, expected) in [
        ("{}", "suite:1: a tokenizer suite needs"),
        ("{\"tests\": [\n\n{", "suite:3: bad tokenizer suite: EOF"),
        ("{\"tests\": [\n{}]}", "suite:2: bad tokenizer suite: missing"),
        (bad_token, "suite:1: the output holds a bad token"),
    ] {
        let error = parse(json.as_bytes()).unwrap_err();
        assert!(error.starts_with(expected), "{error}");
    }
}
