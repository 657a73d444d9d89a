//! The names that tree construction adjusts in SVG and MathML.

use std::cmp::Ordering;

use crate::names::{Name, Names};
use crate::store::{AttributeList, Store};
use crate::{AttributeNamespace, Namespace};

// Both tables are in the order of `compare`.
#[rustfmt::skip]
const SVG_TAGS: [&str; 37] = [
    "feTile", "feBlend", "feFlood", "feFuncA", "feFuncB", "feFuncG", "feFuncR", "feImage",
    "feMerge", "altGlyph", "clipPath", "feOffset", "glyphRef", "textPath", "altGlyphDef",
    "feComposite", "feMergeNode", "feSpotLight", "altGlyphItem", "animateColor", "feDropShadow",
    "feMorphology", "fePointLight", "feTurbulence", "animateMotion", "feColorMatrix",
    "foreignObject", "feDistantLight", "feGaussianBlur", "linearGradient", "radialGradient",
    "animateTransform", "feConvolveMatrix", "feDiffuseLighting", "feDisplacementMap",
    "feSpecularLighting", "feComponentTransfer",
];

#[rustfmt::skip]
const SVG_ATTRIBUTES: [&str; 58] = [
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

pub(super) fn adjust_svg_tag_name(name: Name, names: &mut Names) -> Name {
    adjusted(&SVG_TAGS, names.text(name)).map_or(name, |adjusted| names.intern(adjusted))
}

/// Adjusts SVG or MathML attributes, and foreign attributes.
pub(super) fn adjust_attributes(list: AttributeList, namespace: Namespace, store: &mut Store) {
    for attribute in &mut store.attributes[list.range()] {
        let name = store.strings.get(attribute.name);
        attribute.namespace = match name {
            "xlink:actuate" | "xlink:arcrole" | "xlink:href" | "xlink:role" | "xlink:show"
            | "xlink:title" | "xlink:type" => Some(AttributeNamespace::XLink),
            "xml:lang" | "xml:space" => Some(AttributeNamespace::Xml),
            "xmlns" | "xmlns:xlink" => Some(AttributeNamespace::Xmlns),
            _ => None,
        };
        let adjusted = match namespace {
            Namespace::Svg => adjusted(&SVG_ATTRIBUTES, name),
            _ => (name == "definitionurl").then_some("definitionURL"),
        };
        if let Some(adjusted) = adjusted {
            attribute.name = store.strings.add(adjusted);
        }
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
