//! Where in the input each node came from.

use ladle_parser::{Document, NodeKind, Parser, SourceRanges};
use proptest::prelude::*;

/// For each node in tree order, its source, and after `…` that of its end tag.
fn describe(input: &str, document: &Document, ranges: &SourceRanges) -> Vec<String> {
    let source = |id| {
        let own = ranges.of(id).map_or("-", |range| &input[range]);
        own.to_owned()
            + &ranges.end_tag(id).map_or(String::new(), |end| format!("…{}", &input[end]))
    };
    document.root().descendants().map(|node| source(node.id())).collect()
}

fn sources(input: &str) -> String {
    let (mut parser, mut ranges) = (Parser::default(), SourceRanges::default());
    describe(input, parser.parse_observed(input, &mut ranges).unwrap(), &ranges).join("|")
}

#[test]
fn each_node_has_the_bytes_of_its_token() {
    assert_eq!(
        sources("<!doctype html>\r\n<HTML a=é><!--c--><?p d?><body>x\r\ny</body></html>"),
        "<!doctype html>|<HTML a=é>…</html>|<!--c-->|<?p d?>|-|<body>…</body>|x\r\ny"
    );
    assert_eq!(
        sources("<svg><clippath/><a></A><image>"),
        "-|-|-|<svg>|<clippath/>|<a>…</A>|<image>"
    );
}

#[test]
fn implied_elements_and_clones_have_no_start_tag() {
    assert_eq!(sources("<table><td>"), "-|-|-|<table>|-|-|<td>");
    assert_eq!(sources("x</p></br>"), "-|-|-|x|-|-");
    assert_eq!(sources("<b><p>x</b>"), "-|-|-|<b>…</b>|<p>|-|x");
    assert_eq!(sources("<p><b></p>x</b>"), "-|-|-|<p>…</p>|<b>|-…</b>|x");
}

#[test]
fn an_end_tag_belongs_only_to_the_element_that_it_names_and_closes() {
    assert_eq!(sources("<ul><li></ul>"), "-|-|-|<ul>…</ul>|<li>");
    assert_eq!(sources("<x><div></x>"), "-|-|-|<x>|<div>");
    assert_eq!(sources("<body><object></body>"), "-|-|<body>|<object>");
    assert_eq!(sources("<title>a&lt;</title >"), "-|-|<title>…</title >|a&lt;|-");
}

#[test]
fn text_has_only_the_characters_that_went_into_it() {
    assert_eq!(sources("<head> \r\nx&amp;"), "-|<head>| \r\n|-|x&amp;");
    assert_eq!(sources("<head>&#32;x"), "-|<head>|&#32;|-|x");
    assert_eq!(sources("<pre>\r\n&lt;x"), "-|-|-|<pre>|&lt;x");
    assert_eq!(sources("a</x>b"), "-|-|-|a</x>b");
    assert_eq!(sources("<table>a b<tr> </table>"), "-|-|-|a b|<table>…</table>|-|<tr>| ");
    assert_eq!(sources("<svg>\0"), "-|-|-|<svg>|\0");
}

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "<table>", "</table>", "<tr>", "<b>", "</b>", "<p>", "</p>", "<svg>", "<pre>", "<frameset>",
    "<select>", "<option>", "<selectedcontent>", "<title>", "</title>", "</body>", "<!--c-->",
    "<![CDATA[", "]]>", "</>", "x", "é", " ", "\r\n", "\r", "\0", "&amp;", "&#32;", "&",
];

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(2000)
    })]

    #[test]
    fn ranges_lead_back_to_the_markup(pieces in prop::collection::vec(prop::sample::select(PIECES), 0..12)) {
        let input = pieces.concat();
        let (mut parser, mut ranges) = (Parser::default(), SourceRanges::default());
        let document = parser.parse_observed(&input, &mut ranges).unwrap();
        for node in document.root().descendants() {
            let (own, end) = (ranges.of(node.id()), ranges.end_tag(node.id()));
            let (own, end) = (own.map(|range| &input[range]), end.map(|range| &input[range]));
            match (node.kind(), own) {
                (NodeKind::Element(element), _) => {
                    let name = element.name();
                    prop_assert!(own.is_none_or(|tag| tag == ["<", name, ">"].concat()));
                    prop_assert!(end.is_none_or(|tag| tag == ["</", name, ">"].concat()));
                }
                (NodeKind::Text(text), Some(own)) => {
                    prop_assert!(!own.is_empty());
                    let letters = |text: &str| text.matches(['x', 'é']).count();
                    prop_assert!(letters(own) >= letters(text), "{own:?} for {text:?}");
                }
                (_, None) => prop_assert!(input.contains("<selectedcontent>")),
                _ => {}
            }
        }
    }
}
