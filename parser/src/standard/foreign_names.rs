//! The standard's tables of names for SVG and MathML.

// Both of SVG's tables are ordered by length, and then without regard to case.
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
