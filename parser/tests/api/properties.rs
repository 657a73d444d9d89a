//! What holds for any input, tried on seeded tag soup.

use ladle_parser::tokenizer::{Token, Tokenizer};
use ladle_parser::{
    Deviation, Dump, Edge, Edition, Options, ParseError, Parser, Pause, Rules, parse, parse_with,
};
use proptest::prelude::*;
use proptest::sample::{Index, select, subsequence};
use proptest::test_runner::RngSeed;

use crate::support::audited;

#[rustfmt::skip]
const NAMES: &[&str] = &[
    "a", "b", "nobr", "p", "div", "span", "li", "pre", "form", "button", "select", "option",
    "optgroup", "selectedcontent", "table", "caption", "tr", "td", "template", "object", "svg",
    "desc", "math", "mi", "body", "frameset", "title", "script", "X-y",
];
#[rustfmt::skip]
const ATTRIBUTES: &[&str] = &[
    "", "", "", "/", " id=a", " A='&amp;é' a", " selected", " for=m", " shadowrootmode=open",
];
#[rustfmt::skip]
const OTHERS: &[&str] = &[
    "x", " ", "\n", "\r", "\r\n", "\0", "é😀", "<", "</", ">", "&", "&not", "in;", "&#x4", "<!--",
    "-->", "<![CDATA[", "]]>", "<!DOCTYPE html PUBLIC 'a'>", "<?marker name='m'>",
    "<?start name='m'>", "<?end>", "a run of text that is longer than two blocks",
];

/// A few names at a time, so that tags meet their own kind.
pub fn soup() -> impl Strategy<Value = String> {
    subsequence(NAMES, 2..10).prop_flat_map(|names| {
        let start = (select(names.clone()), select(ATTRIBUTES));
        let piece = prop_oneof![
            3 => start.prop_map(|(name, attributes)| format!("<{name}{attributes}>")),
            2 => select(names).prop_map(|name| format!("</{name}>")),
            2 => select(OTHERS).prop_map(String::from),
        ];
        prop::collection::vec(piece, 0..40).prop_map(|pieces| pieces.concat())
    })
}

pub fn options() -> impl Strategy<Value = Options> {
    let rules = prop_oneof![
        3 => select(Edition::ALL).prop_map(Edition::rules),
        1 => subsequence(Deviation::ALL, 0..8).prop_map(Rules::from_iter),
    ];
    let context = prop::option::weighted(0.2, select(NAMES));
    (rules, context, any::<[bool; 2]>()).prop_map(|(rules, context, [scripting, shadow_roots])| {
        let mut options = Options::default().with_rules(rules).with_scripting(scripting);
        options.context = context.map(|name| name.parse().unwrap());
        options.with_shadow_roots(shadow_roots)
    })
}

fn dump(input: &str, options: &Options) -> Dump {
    parse_with(input, options.clone()).unwrap().dump()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn the_indexes_pass_their_audit_and_the_links_agree(input in soup(), options in options()) {
        let document = audited(&input, options.clone());
        let mut seen = vec![false; document.nodes().len()];
        for edge in document.root().traverse() {
            let Edge::Open(node) = edge else { continue };
            prop_assert!(!std::mem::replace(&mut seen[node.id().index()], true));
            let mut previous = None;
            for child in node.children() {
                prop_assert_eq!(child.parent().map(|parent| parent.id()), Some(node.id()));
                prop_assert_eq!(child.previous_sibling().map(|sibling| sibling.id()), previous);
                previous = Some(child.id());
            }
            prop_assert_eq!(node.last_child().map(|child| child.id()), previous);
        }
        prop_assert_eq!(document.dump(), dump(&input, &options));
    }

    #[test]
    fn chunks_give_the_tree_of_the_whole(input in soup(), options in options(), size in 1..20usize) {
        let mut parser = Parser::new(options.clone());
        let (mut stream, mut rest) = (parser.stream(), input.as_str());
        while !rest.is_empty() {
            let (chunk, after) = rest.split_at(rest.ceil_char_boundary(size));
            stream.feed(chunk).unwrap();
            rest = after;
        }
        prop_assert_eq!(stream.finish().unwrap().dump(), dump(&input, &options));
    }

    #[test]
    fn writing_at_a_script_is_like_having_been_there(written in soup(), rest in soup(), cut: Index) {
        const SCRIPT: &str = "<p><script></script>";
        let (early, late) = rest.split_at(rest.floor_char_boundary(cut.index(rest.len() + 1)));
        let (mut parser, mut errors) = (Parser::default(), Vec::<ParseError>::new());
        let mut stream = parser.stream_observed(&mut errors);
        stream.push(&format!("{SCRIPT}{early}"));
        prop_assert!(matches!(stream.run(), Ok(Pause::Script(_))));
        stream.write(&written);
        stream.push(late);
        let whole = parse(&format!("{SCRIPT}{written}{rest}")).unwrap();
        prop_assert_eq!(stream.finish().unwrap().dump(), whole.dump());
    }

    #[test]
    fn a_parser_keeps_nothing_of_an_abandoned_parse(
        (first, first_options) in (soup(), options()),
        (input, options) in (soup(), options()),
    ) {
        let mut parser = Parser::new(first_options);
        parser.stream().feed(&first).unwrap();
        parser.options = options.clone();
        prop_assert_eq!(parser.parse(&input).unwrap().dump(), dump(&input, &options));
    }

    #[test]
    fn line_ends_make_no_difference(input in soup()) {
        let (input, options) = (input.replace('\r', ""), Options::default());
        for line_end in ["\r\n", "\r"] {
            prop_assert_eq!(dump(&input.replace('\n', line_end), &options), dump(&input, &options));
        }
    }

    #[test]
    fn tokens_come_in_the_order_of_their_spans(input in soup()) {
        let (mut tokenizer, mut end) = (Tokenizer::new(&input, Rules::default()).unwrap(), 0);
        loop {
            let (token, span) = tokenizer.next_token();
            prop_assert!(end <= span.start && input.get(span.clone()).is_some());
            end = span.end;
            if matches!(token, Token::Eof) {
                break;
            }
        }
        prop_assert_eq!(end, input.len());
    }

    #[test]
    fn any_text_survives_serialization_as_text_and_as_a_value(
        characters in prop::collection::vec(any::<char>(), 1..40),
    ) {
        let text: String = characters.into_iter().filter(|c| !matches!(c, '\0' | '\r')).collect();
        let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('\'', "&apos;");
        let html = parse(&format!("<p a='{escaped}'>{escaped}")).unwrap().to_html();
        let again = parse(&html).unwrap();
        let p = again.root().descendants().filter_map(|node| node.as_element()).last().unwrap();
        prop_assert_eq!(p.attributes().get("a"), Some(text.as_str()));
        prop_assert_eq!(again.root().text_content(), text);
    }
}
