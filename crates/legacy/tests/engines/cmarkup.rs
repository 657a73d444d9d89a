//! CMarkup, on its article's examples and against quick-xml.

use ladle_graph::{Attribute, Graph, Kind, Node};
use ladle_legacy::LegacyParser::Cmarkup;
use proptest::prelude::*;
use proptest::sample::select;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::{S, document, parse, seeded};

#[test]
fn elements_that_never_end_are_empty() {
    let read = |data| document(Cmarkup, data);
    assert_eq!(read("<P>We<BR>see<BR>tree</P>"), "p(We, br, see, br, tree)");
    assert_eq!(read("<ul><li>1<li>2</UL><p>3"), "ul(li, 1, li, 2), p, 3");
}

#[test]
fn the_second_end_tag_of_an_overlap_is_a_node() {
    let read = |data| document(Cmarkup, data);
    let overlap = "<P><B>He <I>then</B> shouted</I></P>";
    assert_eq!(read(overlap), "p(b(He, i, then), shouted, </i>)");
    assert!(read(S).ends_with("a, em(b, address, c), d, </address>, e"));
    assert!(parse(Cmarkup, S).to_json().contains("\"lone-end-tag\""));
}

#[test]
fn a_stray_end_tag_flattens_all_that_it_crosses() {
    let data = "<P>Hello<BR>\n<TABLE><TR><TD>A One Cell Table</P></TD></TR></TABLE>\n</P>";
    assert_eq!(
        document(Cmarkup, data),
        r#"p(Hello, br, "\n", table, tr, td, A One Cell Table), </td>, </tr>, </table>, "\n", </p>"#
    );
}

#[test]
fn it_knows_nothing_of_html() {
    let data = "<br>1</br><script><b/>&nbsp;</script>";
    assert_eq!(document(Cmarkup, data), "br(1), script(b, &nbsp;)");
}

#[test]
fn a_doctype_may_have_an_internal_subset() {
    let data = "<!DOCTYPE a PUBLIC 'p' \"s\" [<!ENTITY e ']>'><!-- ' -->]><a/>";
    let dump = parse(Cmarkup, data).to_dump().to_string();
    assert_eq!(dump, "| <!DOCTYPE a \"p\" \"s\">\n| <a>");
}

fn xml() -> impl Strategy<Value = String> {
    let text = || {
        let pieces = [
            "x", " ", "\n", "\r\n", "\t", "é", ">", "/", "=", "&lt;", "&amp;", "&quot;", "&apos;",
            "&#10;", "&#x80;",
        ];
        prop::collection::vec(select(pieces.to_vec()), 0..4).prop_map(|pieces| pieces.concat())
    };
    let leaf = prop_oneof![
        text(),
        text().prop_map(|text| format!("<![CDATA[<b>{text}]]>")),
        text().prop_map(|text| format!("<!--{text}-->")),
        text().prop_map(|text| format!("<?Target.1 {text}?>")),
    ];
    let element = move |content: BoxedStrategy<String>| {
        let name = select(vec!["a", "A", "br", "script", "p", "_x", "n:é", "é-1"]);
        let attribute = prop::option::of(text());
        let children = prop::collection::vec(content, 0..4);
        (name, attribute, children).prop_map(|(name, value, children)| {
            let attributes = value.map_or(String::new(), |v| format!(" k=\"{v}\"\nK = '{v}\"'"));
            match children.as_slice() {
                [] => format!("<{name}{attributes}/>"),
                _ => format!("<{name}{attributes}>{}</{name} >", children.concat()),
            }
        })
    };
    let root = element(leaf.prop_recursive(4, 24, 4, element).boxed());
    (select(vec!["", "<?xml version='1.0'?>\n"]), root).prop_map(|(a, b)| a.to_owned() + &b)
}

fn xml_element(tag: &BytesStart<'_>) -> Node {
    let mut element = Node::element(tag.name().as_ref());
    for attribute in tag.attributes().map(Result::unwrap) {
        let value = attribute.normalized_value(Default::default()).unwrap();
        let attribute = Attribute::new(attribute.key.as_ref(), value);
        element.attributes.push(attribute);
    }
    element
}

fn read_with_quick_xml(xml: &str) -> Graph {
    // XML's line ends are normalized before parsing, which quick-xml leaves to its caller.
    let xml = xml.replace("\r\n", "\n");
    let mut reader = quick_xml::Reader::from_str(&xml);
    reader.config_mut().expand_empty_elements = true;
    let mut graph = Graph::new();
    let mut parent = Graph::ROOT;
    loop {
        let node = match reader.read_event().unwrap() {
            Event::Start(tag) => {
                parent = graph.append(parent, xml_element(&tag));
                continue;
            }
            Event::End(_) => {
                parent = graph.nodes[parent].parent.unwrap();
                continue;
            }
            Event::Text(text) => Node::text(&*text),
            Event::CData(text) => Node::text(&*text),
            Event::GeneralRef(name) => Node::text(unescape(&format!("&{};", &*name)).unwrap()),
            Event::Comment(data) => Node::new(Kind::Comment, "", &*data),
            Event::PI(pi) => {
                let data = pi.content().trim_ascii_start();
                Node::new(Kind::ProcessingInstruction, pi.target(), data)
            }
            Event::Eof => return graph,
            _ => continue,
        };
        match graph.nodes[parent].children.last() {
            Some(&last) if (graph.nodes[last].kind, node.kind) == (Kind::Text, Kind::Text) => {
                graph.nodes[last].data += &node.data;
            }
            _ => _ = graph.append(parent, node),
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn well_formed_xml_gives_the_tree_of_quick_xml(xml in xml()) {
        prop_assert_eq!(parse(Cmarkup, &xml), read_with_quick_xml(&xml));
    }
}
