//! This working copy of html5ever as a cargo-fuzz target, and behind Ladle's line protocol.

#![no_main]

use html5ever::tendril::TendrilSink;
use html5ever::tree_builder::QuirksMode as Mode;
use html5ever::{ParseOpts, QualName, ns};
use ladle_fuzz::{Case, QuirksMode, TreeWriter};
use markup5ever_rcdom::{Node, NodeData, RcDom};

ladle_fuzz::parser!(name: "html5ever-dev", package: "html5ever", parse: parse);

fn parse(case: &Case, tree: &mut TreeWriter) -> Result<(), String> {
    let (dom, mut options) = (RcDom::default(), ParseOpts::default());
    options.tree_builder.scripting_enabled = case.scripting;
    let Some(context) = &case.context else {
        let dom = html5ever::parse_document(dom, options).one(&*case.data);
        tree.quirks_mode(match dom.quirks_mode.get() {
            Mode::Quirks => QuirksMode::Quirks,
            Mode::LimitedQuirks => QuirksMode::LimitedQuirks,
            Mode::NoQuirks => QuirksMode::NoQuirks,
        });
        write_children(&dom.document, tree);
        return Ok(());
    };
    let name = match context.split_once(' ') {
        Some(("svg", name)) => QualName::new(None, ns!(svg), name.into()),
        Some((_, name)) => QualName::new(None, ns!(mathml), name.into()),
        None => QualName::new(None, ns!(html), context.as_str().into()),
    };
    let parser = html5ever::parse_fragment(dom, options, name, Vec::new(), case.scripting);
    let dom = parser.one(&*case.data);
    write_children(&dom.document.children.borrow()[0], tree);
    Ok(())
}

fn write_children(parent: &Node, tree: &mut TreeWriter) {
    for node in parent.children.borrow().iter() {
        match &node.data {
            NodeData::Element { name, attrs, template_contents, .. } => {
                let attrs = attrs.borrow();
                let attributes = attrs.iter().map(|a| (&*a.name.ns, &*a.name.local, &*a.value));
                tree.element(&name.ns, &name.local, attributes, |tree| {
                    if let Some(contents) = &*template_contents.borrow() {
                        tree.template_contents(|tree| write_children(contents, tree));
                    }
                    write_children(node, tree);
                });
            }
            NodeData::Text { contents } => tree.text(&contents.borrow()),
            NodeData::Comment { contents } => tree.comment(contents),
            NodeData::Doctype { name, public_id, system_id } => {
                tree.doctype(name, public_id, system_id);
            }
            NodeData::ProcessingInstruction { target, contents } => {
                tree.processing_instruction(target, contents);
            }
            NodeData::Document => panic!("a document has a parent"),
        }
    }
}
