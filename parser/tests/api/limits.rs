//! Giving up with a typed error.

use ladle_parser::{LimitExceeded, Limits, Options, Parser};

use crate::shapes;

fn parser(set: impl FnOnce(&mut Limits)) -> Parser {
    let mut options = Options::default();
    set(&mut options.limits);
    Parser::new(options)
}

#[test]
fn the_size_limit_counts_the_input_as_it_was_given() {
    let mut parser = parser(|limits| limits.input_bytes = 4);
    assert!(parser.parse("a\r\nb").is_ok());
    assert_eq!(parser.parse("a\r\nbc").err(), Some(LimitExceeded::InputBytes(4)));
    let mut stream = parser.stream();
    assert_eq!(stream.feed("\r\n\r\n"), Ok(()));
    assert_eq!(stream.feed("a"), Err(LimitExceeded::InputBytes(4)));
    assert_eq!(stream.finish().err(), Some(LimitExceeded::InputBytes(4)));
}

#[test]
fn the_node_limit_is_exact() {
    // The document, html, head, body and br.
    assert!(parser(|limits| limits.nodes = 5).parse("<br>").is_ok());
    assert_eq!(
        parser(|limits| limits.nodes = 4).parse("<br>").err(),
        Some(LimitExceeded::Nodes(4))
    );
}

#[test]
fn a_quadratic_tree_is_stopped_within_one_token_of_the_limit() {
    let mut parser = parser(|limits| limits.nodes = 20_000);
    let error = parser.parse(&shapes::reconstruct(1000)).unwrap_err();
    assert_eq!(error.to_string(), "the tree exceeds the node limit of 20000 nodes");
    assert!(parser.document().nodes().len() <= 21_001);
    assert_eq!(parser.parse("<b>x").unwrap().root().text_content(), "x");
}

#[test]
fn the_rules_that_are_not_linear_meet_the_work_limit() {
    for (name, shape) in shapes::SEARCHING {
        let mut parser = parser(|limits| limits.search_steps = 10_000);
        assert!(parser.parse(&shape(16)).is_ok(), "{name}");
        let error = parser.parse(&shape(1000)).err();
        assert_eq!(error, Some(LimitExceeded::SearchSteps(10_000)), "{name}");
    }
}

#[test]
fn every_byte_copied_into_selectedcontent_counts_as_work() {
    let (long, mut parser) = ("x".repeat(1000), parser(|limits| limits.search_steps = 10_000));
    for content in ["$", "<i a=$>", "<i $>", "<$>", "<!--$-->", "<?a $?>", "<template>$"] {
        let option = format!("<option>{}", content.replace('$', &long));
        let input =
            |n| format!("<select>{}{option}", "<selectedcontent></selectedcontent>".repeat(n));
        assert!(parser.parse(&input(5)).is_ok(), "{content}");
        let error = parser.parse(&input(20)).err();
        assert_eq!(error, Some(LimitExceeded::SearchSteps(10_000)), "{content}");
    }
}
