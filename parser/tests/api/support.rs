//! What the tests share.

use ladle_parser::{Document, Observer, Options, Parser, State};

/// Audits the parser's indexes after every token.
struct Auditor;

impl Observer for Auditor {
    fn token_done(&mut self, state: State<'_>) {
        assert_eq!(state.audit(), Ok(()), "after {:?}", state.token());
    }
}

/// Parses under audit.
pub fn audited(input: &str, options: Options) -> Document {
    let mut parser = Parser::new(options);
    parser.parse_observed(input, Auditor).unwrap();
    parser.into_document()
}

/// The markup of the body's content, with shadow roots.
pub fn body_of(document: &Document) -> String {
    let mut nodes = document.root().descendants();
    let body = nodes.find(|node| node.as_element().is_some_and(|element| element.name() == "body"));
    body.expect("there is a body").inner_html_with_shadow_roots()
}

pub fn body(input: &str) -> String {
    body_of(&audited(input, Options::default()))
}

pub fn in_context(context: &str) -> Options {
    Options::default().with_context(context.parse().unwrap())
}

pub fn fragment(input: &str, context: &str) -> String {
    audited(input, in_context(context)).to_html()
}

/// Each pair is an input and the markup of the body that it gives.
#[track_caller]
pub fn assert_bodies(cases: &[(&str, &str)]) {
    for (input, expected) in cases {
        assert_eq!(body(input), *expected, "{input}");
    }
}
