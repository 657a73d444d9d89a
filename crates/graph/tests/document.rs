//! Today's parser's documents, checked and turned into graphs.

use ladle_graph::{Checker, Graph};
use ladle_parser::{Options, parse, parse_with};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const PIECES: &str = "x|<b>|</b>|<a id=1>|<p>|</p>|<div>|<table>|<td>|<template>|</template>|<br>|\
    <frameset>|<svg xlink:href=x xmlns=y>|<math>|<!--c-->|<?t d?>|<!doctype a public 'p'>|\
    <template shadowrootmode=open>|<select><button><selectedcontent></button>|<option>|<style>";

#[test]
fn a_removed_node_is_left_out_of_the_graph() {
    let document = parse("<div><frameset>").unwrap();
    let graph = Graph::from_document(&document);
    let names: Vec<_> = graph.nodes.iter().map(|node| node.name.as_str()).collect();
    assert_eq!(names, ["", "html", "head", "frameset"]);
    assert!(document.nodes().len() > names.len());
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_document_its_graph_and_its_dump_agree(
        pieces in prop::collection::vec(prop::sample::select(Vec::from_iter(PIECES.split('|'))), 0..16),
        context in prop::option::of(prop::sample::select(vec!["td", "template", "svg desc"])),
    ) {
        let options = context.map(|name| Options::default().with_context(name.parse().unwrap()));
        let document = parse_with(&pieces.concat(), options.unwrap_or_default()).unwrap();
        prop_assert_eq!(Checker::default().check(&document).to_vec(), []);
        let graph = Graph::from_document(&document);
        prop_assert_eq!(graph.violations(), []);
        prop_assert_eq!(graph.to_dump(), document.dump());
        prop_assert_eq!(graph.to_html(), document.to_html());
        prop_assert!(graph.agrees_with(&Graph::from_dump(&document.dump())));
    }
}
