//! The names that tree construction adjusts in SVG and MathML.

use std::cmp::Ordering;

use super::TreeBuilder;
use crate::edits::tables::Table;
use crate::names::Name;
use crate::standard::foreign_names::{SVG_ATTRIBUTES, SVG_TAGS};
use crate::{AttributeNamespace, Namespace, Observer};

/// By length, which settles most comparisons, and then without regard to case.
fn compare(adjusted: &str, name: &str) -> Ordering {
    let lowered = adjusted.bytes().map(|byte| byte.to_ascii_lowercase());
    adjusted.len().cmp(&name.len()).then_with(|| lowered.cmp(name.bytes()))
}

fn adjusted(table: &[&'static str], name: &str) -> Option<&'static str> {
    if name.len() < table[0].len() {
        return None;
    }
    Some(table[table.binary_search_by(|entry| compare(entry, name)).ok()?])
}

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    pub(crate) fn adjust_svg_tag_name(&mut self, name: Name) -> Name {
        let text = self.buffers.document.store.names.text(name);
        match self.entry_of(Table::SvgTags, text, adjusted(&SVG_TAGS[..], text)) {
            Some(adjusted) => self.buffers.document.store.names.intern(adjusted),
            None => name,
        }
    }

    /// Adjusts the token's SVG or MathML attributes, and its foreign attributes.
    pub(crate) fn adjust_attributes(&mut self, namespace: Namespace) {
        for position in self.token.attributes.range() {
            let store = &self.buffers.document.store;
            let name = store.strings.get(store.attributes[position].name);
            let adjusted = match namespace {
                Namespace::Svg => {
                    self.entry_of(Table::SvgAttributes, name, adjusted(&SVG_ATTRIBUTES[..], name))
                }
                _ => self.look_up(Table::MathMlAttributes, |entry| compare(entry, name).is_eq()),
            };
            let own_namespace = self.attribute_namespace(name);
            let store = &mut self.buffers.document.store;
            store.attributes[position].namespace = own_namespace;
            if let Some(adjusted) = adjusted {
                store.attributes[position].name = store.strings.add(adjusted);
            }
        }
    }

    fn attribute_namespace(&self, name: &str) -> Option<AttributeNamespace> {
        if !name.starts_with('x') {
            return None;
        }
        let entry = self.look_up(Table::ForeignAttributes, |entry| entry == name)?;
        Some(match entry.split(':').next() {
            Some("xlink") => AttributeNamespace::XLink,
            Some("xml") => AttributeNamespace::Xml,
            _ => AttributeNamespace::Xmlns,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_entry_is_found_from_its_lower_case() {
        for table in [&SVG_TAGS[..], &SVG_ATTRIBUTES[..]] {
            for &entry in table {
                assert_eq!(adjusted(table, &entry.to_ascii_lowercase()), Some(entry));
            }
        }
    }
}
