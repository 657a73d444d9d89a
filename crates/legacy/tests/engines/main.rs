//! The historical parsers, through their public API.

mod browsers;
mod cmarkup;
mod draft;
mod drawings;
mod non_trees;
mod soup;

use ladle_graph::{Graph, Kind};
use ladle_legacy::LegacyParser;
use proptest::test_runner::{Config, RngSeed};

/// The sample of the articles on tag soup.
const S: &str = "<p>This is a sample test document.</p> a <em> b <address> c </em> d </address> e";

fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(2002), failure_persistence: None, ..Config::default() }
}

fn parse(parser: LegacyParser, data: &str) -> Graph {
    parser.parse(data, None, false).unwrap()
}

/// An element's name, a text node's trimmed text, or any other node's label.
fn word(graph: &Graph, node: usize) -> String {
    let node = &graph.nodes[node];
    match node.kind {
        Kind::Element => node.name.clone(),
        Kind::Text if !node.data.trim().is_empty() => node.data.trim().into(),
        _ => node.label(),
    }
}

fn find(graph: &Graph, wanted: &str) -> usize {
    let found = (0..graph.nodes.len()).find(|&node| word(graph, node) == wanted);
    found.unwrap_or_else(|| panic!("no node {wanted}"))
}

fn words(graph: &Graph, nodes: &[usize]) -> Vec<String> {
    nodes.iter().map(|&node| word(graph, node)).collect()
}

/// A small graph's child lists, as in `a, em(b), e`.
fn outline(graph: &Graph, node: usize) -> String {
    let item = |&child: &usize| match outline(graph, child) {
        inner if inner.is_empty() => word(graph, child),
        inner => format!("{}({inner})", word(graph, child)),
    };
    let items: Vec<_> = graph.nodes[node].children.iter().map(item).collect();
    items.join(", ")
}

fn document(parser: LegacyParser, data: &str) -> String {
    outline(&parse(parser, data), Graph::ROOT)
}

#[track_caller]
fn assert_bodies(parser: LegacyParser, cases: &[(&str, &str)]) {
    for &(data, expected) in cases {
        let graph = parse(parser, data);
        let body = outline(&graph, find(&graph, "body"));
        assert_eq!(body, expected, "{parser:?} on {data}");
    }
}

#[test]
fn every_parser_is_found_by_its_name() {
    for &parser in LegacyParser::ALL {
        assert_eq!(LegacyParser::from_name(parser.name()), Some(parser));
    }
    assert_eq!(LegacyParser::from_name("netscape"), None);
}
