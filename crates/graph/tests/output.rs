//! Dumps, HTML, JSON, drawings and comparisons.

use ladle_graph::{Attribute, Comparison, Graph, Node};
use ladle_parser::Dump;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use quick_xml::events::Event;
use serde_json::{Value, json};

const EVERY_KIND: &str = r#"| <!DOCTYPE html "p" "s">
| <?t d?>
| <template>
|   id="a"b"
|   content
|     <svg a>
|       xlink href="x"
|     "1<2
"
| <!-- c -->
| <br>
| <style>
|   "a>b"
| </i>"#;

fn read(dump: &str) -> Graph {
    Graph::from_dump(&Dump::parse(dump).unwrap())
}

/// The names of the elements of an XML document, which must be well-formed.
fn element_names(xml: &str) -> Vec<String> {
    let legal = |c: char| c == '\n' || !(c.is_control() || c == '\u{ffff}');
    assert!(xml.chars().all(legal));
    let mut reader = quick_xml::Reader::from_str(xml);
    let mut names = Vec::new();
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => names.push(tag.name().as_ref().to_owned()),
            Event::Eof => return names,
            _ => {}
        }
    }
}

#[test]
fn a_dump_survives_the_round_trip() {
    let graph = read(EVERY_KIND);
    assert_eq!(graph.violations(), []);
    assert_eq!(graph.to_dump().to_string(), EVERY_KIND);
}

#[test]
fn html_is_escaped_where_the_standard_escapes() {
    assert_eq!(
        read(EVERY_KIND).to_html(),
        "<!DOCTYPE html><?t d?><template id=\"a&quot;b\"><a xlink:href=\"x\"></a>1&lt;2\n\
         </template><!--c--><br><style>a>b</style></i>"
    );
}

#[test]
fn json_has_the_documented_fields() {
    let graph = read("| <p>\n|   id=\"a\"\n| \"x\"");
    let expected = json!({"violations": [], "nodes": [
        {"kind": "document", "name": null, "data": null,
         "parent": null, "children": [1, 2], "previous": null, "next": null},
        {"kind": "element", "name": "p", "data": null,
         "parent": 0, "children": [], "previous": null, "next": 2,
         "namespace": "html", "attributes": [{"namespace": null, "name": "id", "value": "a"}]},
        {"kind": "text", "name": null, "data": "x",
         "parent": 0, "children": [], "previous": 1, "next": null},
    ]});
    let json: Value = serde_json::from_str(&graph.to_json()).unwrap();
    assert_eq!(json, expected);
}

#[test]
fn shared_children_are_expanded_once() {
    let mut graph = Graph::new();
    for parent in 0..100 {
        let child = graph.append(parent, Node::element("b"));
        graph.nodes[parent].children.push(child);
    }
    assert_eq!(graph.to_dump().len(), 200);
    assert_eq!(graph.to_html(), "<b>".repeat(100) + &"</b>".repeat(100));
}

#[test]
fn a_drawing_marks_each_fault_and_no_other() {
    let marks = |graph: &Graph| {
        let svg = graph.to_svg();
        ["node shared", "child-only", "parent-only", "next-only"]
            .map(|class| svg.matches(&format!("class=\"{class}\"")).count())
    };
    let mut graph = read("| <a>\n|   \"x\"\n| <b>");
    assert_eq!(marks(&graph), [0, 0, 0, 0]);
    graph.nodes[3].children.push(2);
    assert_eq!(marks(&graph), [1, 1, 0, 0]);
    graph.nodes[3].previous = None;
    assert_eq!(marks(&graph), [1, 1, 0, 1]);
    graph.nodes[1].children.clear();
    assert_eq!(marks(&graph), [0, 1, 1, 1]);
}

#[test]
fn a_drawing_says_what_it_leaves_out() {
    let graph = read(&["| <br>"; 5009].join("\n"));
    assert!(graph.to_svg().contains("10 more nodes are not shown"));
}

#[test]
fn users_text_stays_text() {
    let hostile = "<script>\0\u{1b}[2J\u{ffff}&]]>";
    let mut graph = Graph::new();
    let mut element = Node::element(hostile);
    element.attributes.push(Attribute::new(hostile, hostile));
    element.inner_html = Some(hostile.into());
    let parent = graph.append(Graph::ROOT, element);
    let text = graph.append(parent, Node::text(hostile));
    graph.nodes[Graph::ROOT].children.push(text);
    assert!(!element_names(&graph.to_svg()).contains(&"script".into()));

    let results = [Ok(graph), Err(hostile.to_owned())];
    let comparison = Comparison::new(hostile, results.map(|r| (hostile.to_owned(), r)));
    assert!(!comparison.to_html().contains("<script"));
    for output in [comparison.to_html(), comparison.to_text()] {
        assert!(!output.contains(['\0', '\u{1b}']));
    }
}

#[test]
fn engines_agree_on_links_and_not_on_numbering() {
    let plain = read("| <a>\n|   \"x\"\n| <b>");
    let mut renumbered = read("| <a>\n| <b>");
    renumbered.append(1, Node::text("x"));
    let mut one_way = plain.clone();
    one_way.nodes[3].previous = None;
    assert_eq!(one_way.to_dump(), plain.to_dump());
    let results = [
        ("one-way", Ok(one_way)),
        ("plain", Ok(plain)),
        ("absent", Err("not well-formed".to_owned())),
        ("renumbered", Ok(renumbered)),
    ];
    let comparison = Comparison::new("<a>", results.map(|(name, result)| (name.into(), result)));
    let groups: Vec<_> = comparison.groups().map(|names| names.join(" ")).collect();
    assert_eq!(groups, ["plain renumbered", "one-way"]);
    let text = comparison.to_text();
    assert!(text.contains("4 engines, 2 distinct results"));
    assert!(text.contains("breaks siblings-agree"));
    assert!(text.ends_with("absent: not well-formed\n"));
    assert_eq!(comparison.to_html().matches("<svg").count(), 2);
}

#[test]
fn engines_with_one_dump_differ_by_the_mode_if_they_tell_it() {
    use ladle_parser::QuirksMode::{LimitedQuirks, NoQuirks, Quirks};
    let (dump, mut comparison) = (read("| <a>").to_dump(), Comparison::new("<a>", []));
    for (engine, modes) in [
        ("silent", &[][..]),
        ("browser", &[NoQuirks, LimitedQuirks]),
        ("exact", &[LimitedQuirks]),
        ("quirky", &[Quirks]),
        ("strict", &[NoQuirks]),
    ] {
        comparison.add_dump(engine.into(), &dump, modes);
    }
    let groups: Vec<_> = comparison.groups().map(|names| names.join(" ")).collect();
    assert_eq!(groups, ["silent browser exact", "quirky", "strict"]);
    assert!(comparison.to_text().contains("in limited-quirks mode (not told by silent)"));
    assert!(comparison.to_html().contains("Differs from silent only in its mode"));
}

fn any_node() -> impl Strategy<Value = Node> {
    let link = || prop::option::of(0..9_usize);
    let children = prop::collection::vec(0..9_usize, 0..4);
    ([link(), link(), link(), link()], children).prop_map(|(links, children)| {
        let mut node = Node::element("a");
        [node.parent, node.previous, node.next, node.template_contents] = links;
        node.children = children;
        node
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn every_output_ends_on_any_links(nodes in prop::collection::vec(any_node(), 0..8)) {
        let mut graph = Graph::new();
        graph.nodes = nodes;
        let count = graph.nodes.len();
        prop_assert!(graph.to_dump().len() <= 4 * count);
        prop_assert!(graph.to_html().len() <= "<a></a>".len() * count);
        prop_assert!(graph.agrees_with(&graph));
        prop_assert!(serde_json::from_str::<Value>(&graph.to_json()).is_ok());
        let svg = graph.to_svg();
        prop_assert_eq!(&element_names(&svg)[0], "svg");
        prop_assert_eq!(svg.matches("class=\"node").count(), count);
    }
}
