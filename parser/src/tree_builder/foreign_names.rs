//! The names that tree construction adjusts in SVG and MathML.

use std::cmp::Ordering;

use super::TreeBuilder;
use crate::edits::tables::Table;
use crate::names::Name;
use crate::{AttributeNamespace, Namespace, Observer};

// Both tables are in the order of `compare`.
#[rustfmt::skip]
pub(crate) const SVG_TAGS: [&str; 37] = [
    "feTile", "feBlend", "feFlood", "feFuncA", "feFuncB", "feFuncG", "feFuncR", "feImage",
    "feMerge", "altGlyph", "clipPath", "feOffset", "glyphRef", "textPath", "altGlyphDef",
    "feComposite", "feMergeNode", "feSpotLight", "altGlyphItem", "animateColor", "feDropShadow",
    "feMorphology", "fePointLight", "feTurbulence", "animateMotion", "feColorMatrix",
    "foreignObject", "feDistantLight", "feGaussianBlur", "linearGradient", "radialGradient",
    "animateTransform", "feConvolveMatrix", "feDiffuseLighting", "feDisplacementMap",
    "feSpecularLighting", "feComponentTransfer",
];

#[rustfmt::skip]
pub(crate) const SVG_ATTRIBUTES: [&str; 58] = [
    "refX", "refY", "targetX", "targetY", "viewBox", "calcMode", "edgeMode", "glyphRef", "keyTimes",
    "keyPoints", "maskUnits", "pointsAtX", "pointsAtY", "pointsAtZ", "repeatDur", "keySplines",
    "numOctaves", "pathLength", "textLength", "viewTarget", "zoomAndPan", "baseProfile",
    "filterUnits", "markerUnits", "markerWidth", "repeatCount", "startOffset", "stitchTiles",
    "tableValues", "kernelMatrix", "lengthAdjust", "markerHeight", "patternUnits", "spreadMethod",
    "stdDeviation", "surfaceScale", "attributeName", "attributeType", "baseFrequency",
    "clipPathUnits", "gradientUnits", "preserveAlpha", "primitiveUnits", "systemLanguage",
    "diffuseConstant", "kernelUnitLength", "maskContentUnits", "patternTransform",
    "requiredFeatures", "specularConstant", "specularExponent", "xChannelSelector",
    "yChannelSelector", "gradientTransform", "limitingConeAngle", "requiredExtensions",
    "patternContentUnits", "preserveAspectRatio",
];

pub(crate) const MATHML_ATTRIBUTES: [&str; 1] = ["definitionURL"];

#[rustfmt::skip]
pub(crate) const FOREIGN_ATTRIBUTES: [&str; 11] = [
    "xlink:actuate", "xlink:arcrole", "xlink:href", "xlink:role", "xlink:show", "xlink:title",
    "xlink:type", "xml:lang", "xml:space", "xmlns", "xmlns:xlink",
];

/// A `font` with one of these breaks out of foreign content.
pub(crate) const FONT_ATTRIBUTES: [&str; 3] = ["color", "face", "size"];

/// An `annotation-xml` with one of these is an HTML integration point.
pub(crate) const HTML_ENCODINGS: [&str; 2] = ["text/html", "application/xhtml+xml"];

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
        match self.entry_of(Table::SvgTags, text, adjusted(&SVG_TAGS, text)) {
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
                    self.entry_of(Table::SvgAttributes, name, adjusted(&SVG_ATTRIBUTES, name))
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
        for table in [&SVG_TAGS[..], &SVG_ATTRIBUTES] {
            for &entry in table {
                assert_eq!(adjusted(table, &entry.to_ascii_lowercase()), Some(entry));
            }
        }
    }
}
