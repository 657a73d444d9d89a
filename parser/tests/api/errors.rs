//! Parse errors and their positions.

use ladle_parser::{Lines, ParseError, Parser};

/// The errors of `input`, which stands on the line after a doctype, as `line:column code`.
fn errors(input: &str) -> Vec<String> {
    let (input, mut errors) = (format!("<!DOCTYPE html>\n{input}"), Vec::new());
    Parser::default().parse_observed(&input, &mut errors).unwrap();
    let mut lines = Lines::new(&input);
    let describe = |error: ParseError| {
        let (line, column) = lines.position(error.offset);
        format!("{line}:{column} {}", error.code)
    };
    errors.into_iter().map(describe).collect()
}

#[test]
fn a_conforming_document_has_none() {
    let input = "<title>a</title><p x.y=%1>b<br/><ul><li>c</ul><table><tr><td>d</table><svg/><?a>";
    assert_eq!(errors(input), [""; 0]);
}

#[test]
fn the_tokenizer_points_at_the_character() {
    for (input, expected) in [
        ("<p a a>", "2:7 duplicate-attribute"),
        ("<p a=b`>", "2:7 unexpected-character-in-unquoted-attribute-value"),
        ("😀&amp x", "2:7 missing-semicolon-after-character-reference"),
        ("a\r\n\r\n\u{1}", "4:1 control-character-in-input-stream"),
        ("<?xml?>", "2:6 disallowed-processing-instruction-target"),
        ("<?a b", "2:6 eof-in-processing-instruction"),
    ] {
        assert_eq!(errors(input), [expected], "{input}");
    }
}

#[test]
fn tree_construction_points_at_the_token() {
    for (input, expected) in [
        ("x</div>", "2:2 unexpected-end-tag"),
        ("<div><span></div>", "2:12 unclosed-elements"),
        ("x<p/>", "2:2 non-void-html-element-start-tag-with-trailing-solidus"),
    ] {
        assert_eq!(errors(input), [expected], "{input}");
    }
}
