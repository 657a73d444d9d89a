// What a maintainer of swc_html_parser writes in place of the skeleton's `parse`.

use ladle_fuzz::QuirksMode;
use swc_common::{BytePos, DUMMY_SP, input::StringInput};
use swc_html_ast::{Child, DocumentMode, Element, Namespace};
use swc_html_parser::lexer::Lexer;
use swc_html_parser::parser::{Parser, ParserConfig};

fn parse(case: &Case, tree: &mut TreeWriter) -> Result<(), String> {
    let input = StringInput::new(&case.data, BytePos(1), BytePos(1 + case.data.len() as u32));
    let config = ParserConfig { scripting_enabled: case.scripting, ..Default::default() };
    let mut parser = Parser::new(Lexer::new(input), config);
    let Some(context) = &case.context else {
        let document = parser.parse_document().expect("any text is a document");
        tree.quirks_mode(match document.mode {
            DocumentMode::Quirks => QuirksMode::Quirks,
            DocumentMode::LimitedQuirks => QuirksMode::LimitedQuirks,
            DocumentMode::NoQuirks => QuirksMode::NoQuirks,
        });
        write(&document.children, tree);
        return Ok(());
    };
    let (namespace, name) = match context.split_once(' ') {
        Some(("svg", name)) => (Namespace::SVG, name),
        Some((_, name)) => (Namespace::MATHML, name),
        None => (Namespace::HTML, context.as_str()),
    };
    let context = Element {
        span: DUMMY_SP,
        tag_name: name.into(),
        namespace,
        attributes: Vec::new(),
        children: Vec::new(),
        content: None,
        is_self_closing: false,
    };
    let fragment = parser.parse_document_fragment(context, DocumentMode::NoQuirks, None);
    write(&fragment.expect("any text is a fragment").children, tree);
    Ok(())
}

fn write(children: &[Child], tree: &mut TreeWriter) {
    for child in children {
        match child {
            Child::Element(element) => {
                let attributes = element.attributes.iter().map(|a| {
                    let namespace = a.namespace.as_ref().map_or("", Namespace::as_str);
                    (namespace, &*a.name, a.value.as_deref().unwrap_or(""))
                });
                tree.element(element.namespace.as_str(), &element.tag_name, attributes, |tree| {
                    if let Some(contents) = &element.content {
                        tree.template_contents(|tree| write(&contents.children, tree));
                    }
                    write(&element.children, tree);
                });
            }
            Child::Text(text) => tree.text(&text.data),
            Child::Comment(comment) => tree.comment(&comment.data),
            Child::DocumentType(doctype) => {
                let [name, public_id, system_id] =
                    [&doctype.name, &doctype.public_id, &doctype.system_id]
                        .map(|part| part.as_deref().unwrap_or(""));
                tree.doctype(name, public_id, system_id);
            }
        }
    }
}
