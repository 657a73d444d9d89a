//! Internet Explorer 6 and Tasman.

use ladle_graph::{Graph, Invariant, Kind};
use ladle_legacy::LegacyParser::{Ie6, Tasman};

use crate::{S, assert_bodies, find, parse, word, words};

/// Inputs of the same kind as S, with the names that stand for `em` and `address`.
const OVERLAPS: [(&str, &str, &str); 4] = [
    (S, "em", "address"),
    ("<p></p>a<i>b<div>c</i>d</div>e", "i", "div"),
    ("<p></p>a<x>b<y>c</x>d</y>e", "x", "y"),
    ("<p></p>a<div>b<pre>c</div>d</pre>e", "div", "pre"),
];

fn children(graph: &Graph, name: &str) -> Vec<String> {
    words(graph, &graph.nodes[find(graph, name)].children)
}

/// The parent, previous and next links.
fn links(graph: &Graph, name: &str) -> [String; 3] {
    let node = &graph.nodes[find(graph, name)];
    [node.parent, node.previous, node.next].map(|link| link.map_or("-".into(), |n| word(graph, n)))
}

#[test]
fn ie6_has_every_documented_link() {
    for (data, em, address) in OVERLAPS {
        let graph = parse(Ie6, data);
        assert_eq!(children(&graph, "body"), ["p", "a", em, "d", "e"]);
        assert_eq!(children(&graph, em), ["b", address]);
        assert_eq!(children(&graph, address), ["c", "d"]);
        assert_eq!(links(&graph, "p"), ["body", "-", "a"]);
        assert_eq!(links(&graph, "a"), ["body", "p", em]);
        assert_eq!(links(&graph, em), ["body", "a", "d"]);
        assert_eq!(links(&graph, "d"), [address, em, "-"]);
        assert_eq!(links(&graph, "b"), [em, "-", address]);
        assert_eq!(links(&graph, address), [em, "b", "e"]);
        assert_eq!(links(&graph, "e"), ["body", address, "-"]);
        assert_eq!(links(&graph, "c"), [address, "-", "-"]);
    }
}

#[test]
fn the_checker_names_the_shared_node_and_the_loop_of_ie6() {
    let violations = parse(Ie6, S).violations();
    let message = |invariant| {
        let found = violations.iter().find(|v| v.invariant == invariant);
        found.unwrap().message.as_str()
    };
    assert_eq!(
        message(Invariant::NoNodeTwice),
        "a node appears twice: #11 \" d \" is in #3 <body> and again in #9 <address>"
    );
    assert!(message(Invariant::WalksEnd).contains("#7 <em> -> #11 \" d \" -> #9 <address> -> #7"));
}

#[test]
fn ie6_shares_whole_elements_and_among_many_holders() {
    let cases = [
        ("<b><i></b><u>1</u></i>", "b(i(u(1))), u(1)"),
        ("<b><i><u><s></b></u>1", "b(i(u(s(1)), 1)), 1"),
    ];
    assert_bodies(Ie6, &cases);
}

#[test]
fn tasman_shows_the_four_documented_facts() {
    for (data, em, address) in OVERLAPS {
        let graph = parse(Tasman, data);
        let elements = graph.nodes.iter().filter(|node| node.kind == Kind::Element);
        let names: Vec<_> = elements.map(|node| node.name.as_str()).collect();
        assert_eq!(names, ["html", "head", "body", "p", em, address]);

        assert_eq!(children(&graph, "body"), ["p", "a", em, address, "e"]);
        assert_eq!(children(&graph, em), ["b", address]);

        assert_eq!(links(&graph, em), ["body", "a", address]);
        assert_eq!(links(&graph, address), [em, "b", "e"]);

        assert!(graph.nodes.iter().all(|node| node.data.trim() != "d"));
        let inner_html = graph.nodes[find(&graph, address)].inner_html.as_ref();
        assert!(inner_html.unwrap().trim().ends_with('d'));
    }
}

#[test]
fn tasman_keeps_the_elements_among_the_text_that_it_loses() {
    let data = "<b><i>1</b>2<u>3</u>4";
    assert_bodies(Tasman, &[(data, "b(i(1, u(3))), i(1, u(3))")]);
    let graph = parse(Tasman, data);
    let inner_html = graph.nodes[find(&graph, "i")].inner_html.as_deref();
    assert_eq!(inner_html, Some("1</b>2<u>3</u>4"));
}
