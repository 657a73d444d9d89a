//! Handing the arena to html5ever's serializer.

use std::io;

use html5ever::serialize::{Serialize, Serializer, TraversalScope};
use html5ever::{QualName, ns};
use ladle_graph::Links;
use ladle_parser::AttributeNamespace;

use super::{Arena, AttributeRef, Data};
use crate::html5ever::sink::url_of;

/// That of a fragment is what its root element holds.
impl Serialize for Arena {
    fn serialize<S: Serializer>(&self, out: &mut S, scope: TraversalScope) -> io::Result<()> {
        let is_fragment = matches!(scope, TraversalScope::ChildrenOnly(Some(_)));
        let top = self.children(0).next().filter(|_| is_fragment).unwrap_or(0);
        // Each open element with its name, and the next of its children.
        let mut open: Vec<(Option<QualName>, _)> = vec![(None, self.children(top).next())];
        while let Some((name, next)) = open.last_mut() {
            let Some(node) = *next else {
                name.take().map_or(Ok(()), |name| out.end_elem(name))?;
                open.pop();
                continue;
            };
            *next = self.next(node);
            match &self.nodes[node].data {
                Data::Element(namespace, name, attributes) => {
                    let local = self.strings[name.clone()].into();
                    let name = QualName::new(None, url_of(*namespace).clone(), local);
                    let attributes: Vec<_> =
                        self.attributes(attributes.clone()).map(qualified).collect();
                    out.start_elem(name.clone(), attributes.iter().map(|(n, value)| (n, *value)))?;
                    let holder = self.contents_of(node).unwrap_or(node);
                    open.push((Some(name), self.children(holder).next()));
                }
                Data::Text(range) => out.write_text(&self.strings[range.clone()])?,
                Data::GrownText(text) => out.write_text(text)?,
                Data::Row(range) => write_leaf(out, &self.strings[range.clone()])?,
                Data::Root | Data::Contents => {}
            }
        }
        Ok(())
    }
}

fn qualified((namespace, name, value): AttributeRef<'_>) -> (QualName, &str) {
    let url = match namespace {
        Some(AttributeNamespace::XLink) => ns!(xlink),
        Some(AttributeNamespace::Xml) => ns!(xml),
        Some(AttributeNamespace::Xmlns) => ns!(xmlns),
        None => ns!(),
    };
    (QualName::new(None, url, name.into()), value)
}

/// html5ever makes no processing instructions, so the row is a doctype's or a comment's.
fn write_leaf(out: &mut impl Serializer, row: &str) -> io::Result<()> {
    match row.strip_prefix("<!DOCTYPE ") {
        Some(rest) => out.write_doctype(rest.split([' ', '>']).next().unwrap_or_default()),
        None => out.write_comment(&row["<!-- ".len()..row.len() - " -->".len()]),
    }
}
