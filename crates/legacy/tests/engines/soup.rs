//! Every parser on random and on extreme input.

use ladle_graph::{Graph, Kind};
use ladle_legacy::LegacyParser::{self, *};
use ladle_legacy::Unsupported;
use proptest::prelude::*;
use proptest::sample::select;

use crate::{parse, seeded};

const NAMES: &str = "a b i nobr span x p div address li ul dd h1 h2 pre form button object table \
    caption colgroup col tbody tr td th select option optgroup html head body frameset frame \
    noframes noscript title meta script textarea xmp hr br image isindex";
const SCRAPS: &[&str] = &[
    "x",
    " ",
    "\n",
    "\r",
    "\0",
    "é",
    "&",
    "&#",
    "&amp",
    "<",
    "</",
    "<!",
    "<?",
    "<!--",
    "-->",
    ">",
    "/",
    "=",
    "\"",
    "<b ",
    "<![CDATA[",
    "<!doctype",
    "[",
    "<plaintext>",
];

fn name() -> impl Strategy<Value = &'static str> + Clone {
    select(NAMES.split(' ').collect::<Vec<_>>())
}

fn tag(name: impl Strategy<Value = &'static str>) -> impl Strategy<Value = String> {
    (select(vec!["<", "<", "</"]), name).prop_map(|(open, name)| format!("{open}{name}>"))
}

fn soup() -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        6 => tag(name()),
        6 => tag(select(vec!["a", "b", "i", "div", "p", "table", "td"])),
        3 => Just("x".to_owned()),
        1 => select(SCRAPS).prop_map(String::from),
    ];
    prop::collection::vec(piece, 0..40).prop_map(|pieces| pieces.concat())
}

/// Overlapping inline and block elements, among numbered texts.
fn overlaps() -> impl Strategy<Value = String> {
    let tags = prop::collection::vec(tag(select(vec!["b", "i", "x", "div", "pre"])), 0..16);
    let numbered = |(number, tag)| format!("{tag}{number};");
    tags.prop_map(move |tags| tags.into_iter().enumerate().map(numbered).collect())
}

fn count(graph: &Graph, kind: Kind) -> usize {
    graph.nodes.iter().filter(|node| node.kind == kind).count()
}

fn without_tags(html: &str) -> String {
    html.split(['<', '>']).step_by(2).collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn each_keeps_the_invariants_that_it_declares(
        data in soup(),
        context in prop::option::of(name()),
        scripting: bool,
    ) {
        for parser in LegacyParser::ALL {
            for violation in parser.parse(&data, context, scripting).unwrap().violations() {
                prop_assert!(!parser.keeps().contains(&violation.invariant), "{parser:?}: {violation}");
            }
        }
    }

    #[test]
    fn four_make_one_element_for_each_start_tag(data in overlaps()) {
        let start_tags = data.matches('<').count() - data.matches("</").count();
        for (parser, implied) in [(Cmarkup, 0), (Ie6, 3), (Tasman, 3), (Opera7, 3)] {
            prop_assert_eq!(count(&parse(parser, &data), Kind::Element), start_tags + implied);
        }
    }

    #[test]
    fn trees_keep_all_the_text_in_order(data in overlaps()) {
        for parser in [Draft2007, Cmarkup, Mozilla, Safari, Opera7] {
            prop_assert_eq!(without_tags(&parse(parser, &data).to_html()), without_tags(&data));
        }
    }

    #[test]
    fn nested_markup_gives_every_browser_the_same_tree(data in overlaps()) {
        let nested = parse(Mozilla, &data).to_html();
        let expected = parse(Draft2007, &nested);
        for parser in [Ie6, Tasman, Mozilla, Safari, Opera7] {
            prop_assert!(parse(parser, &nested).agrees_with(&expected), "{parser:?}: {nested}");
        }
    }
}

#[test]
fn deep_nesting_gives_a_result() {
    let data = format!("<b>{}</b></x>", "<div>".repeat(20_000));
    for &parser in LegacyParser::ALL {
        assert!(parse(parser, &data).to_dump().len() > 20_000, "{parser:?}");
    }
}

#[test]
fn a_quadratic_result_meets_a_limit() {
    let many = format!("<p>{}{}", "<b>".repeat(600), "<p>x".repeat(600));
    let outcome = Mozilla.parse(&many, None, false);
    assert!(matches!(outcome, Err(Unsupported::TooManyNodes(_))));
    let heavy = format!("<p><b id={}>{}", "x".repeat(20_000), "<p>x".repeat(2000));
    let shared = "<b><i>".repeat(500) + &"</b>".repeat(500) + &"x".repeat(100_000);
    for (parser, data) in [(Draft2007, &heavy), (Mozilla, &heavy), (Ie6, &shared)] {
        let outcome = parser.parse(data, None, false);
        assert!(matches!(outcome, Err(Unsupported::TooManySteps(_))));
    }
}
