//! What the tests share.

use std::collections::HashSet;
use std::sync::LazyLock;

use ladle_parser::{Document, Edit, Edition, Observer, Options, Parser, State};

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

/// Between them they reach every insertion mode and every family of the tokenizer's states.
const WIDE_INPUTS: [(&str, &str); 9] = [
    (
        "",
        "<!DOCTYPE html PUBLIC 'a' \"b\" c><html> <head><noscript><link></noscript><title>&lt</title>",
    ),
    (
        "",
        "<script><!--<script></script>--></script></head><meta><body a=b c='&#x80;'></body> </html>x",
    ),
    ("", "<table> a<caption></caption><col><tr><td></tbody><form><input type=hidden></table>"),
    ("", "<b><i><p></b><a><a><nobr><li><dd><pre>\n</br></p><ruby><rt><h1></h1><form></form>"),
    ("", "<svg viewbox=a><![CDATA[]]]><desc><math><mi>\0</svg><!--<!---!--><?a b?><font size>"),
    ("", "<frameset> a<frame></frameset> </html> "),
    ("", "<select><selectedcontent></selectedcontent><option>a<hr><optgroup></select>\r\n"),
    ("", "<?marker name='a'><template for=a><tr></template><template><col>"),
    ("td", "<table><td><select><option></option><td>"),
];

/// What `list` gives for those inputs, in the newest and the oldest edition, each once.
fn edits_by(list: impl Fn(&mut Parser, &str) -> Vec<Edit>) -> Vec<Edit> {
    let of_input = |(context, input): (&str, &str)| {
        let options = match context {
            "" => Options::default(),
            _ => in_context(context).with_rules(Edition::Of2023.rules()),
        };
        list(&mut Parser::new(options), input)
    };
    let mut seen = HashSet::new();
    WIDE_INPUTS.into_iter().flat_map(of_input).filter(|&edit| seen.insert(edit)).collect()
}

pub fn listed_edits() -> &'static [Edit] {
    static EDITS: LazyLock<Vec<Edit>> =
        LazyLock::new(|| edits_by(|parser, input| parser.possible_edits(input).unwrap().concat()));
    &EDITS
}

pub fn basic_edits() -> Vec<Edit> {
    edits_by(|parser, input| parser.basic_edits(input).unwrap())
}
