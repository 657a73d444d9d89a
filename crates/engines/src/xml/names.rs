//! Names that HTML treats specially, and names that it would change.

use ladle_parser::{AttributeNamespace, Namespace, QuirksMode};

use super::{Refusal, require};

/// Names, separated by white space.
#[derive(Clone, Copy)]
pub(super) struct Names(pub(super) &'static str);

impl Names {
    pub(super) fn iter(self) -> impl Iterator<Item = &'static str> + Clone {
        self.0.split_ascii_whitespace()
    }

    pub(super) fn has(self, name: &str) -> bool {
        self.iter().any(|listed| listed == name)
    }
}

pub(super) const VOID: Names = Names(
    "area base basefont bgsound br col embed hr img input keygen link meta param source track wbr",
);
pub(super) const METADATA: Names =
    Names("base basefont bgsound link meta noframes script style template title");
pub(super) const RAW_TEXT: Names = Names("iframe noembed noframes script style xmp");
pub(super) const HEADINGS: Names = Names("h1 h2 h3 h4 h5 h6");
pub(super) const RUBY_PARTS: Names = Names("rb rp rt rtc");

/// Start tags that close an open `p`, headings aside.
pub(super) const BLOCKS: Names = Names(
    "address article aside blockquote center dd details dialog dir div dl dt fieldset figcaption
     figure footer form header hgroup hr li listing main menu nav ol p pre search section summary
     table ul xmp",
);

/// Start tags that in a body are ignored or renamed, or change more than the current node.
pub(super) const NOT_FLOW: Names = Names(
    "body caption col colgroup frame frameset head html image malignmark mglyph optgroup plaintext
     selectedcontent tbody td tfoot th thead tr",
);

/// Start tags that are not read as plain children of a foreign element, headings aside.
pub(super) const NOT_FOREIGN: Names = Names(
    "annotation-xml b big blockquote body br center code dd div dl dt em embed font head hr i img
     li listing menu meta nobr ol p pre ruby s small span strike strong sub sup table tt u ul var",
);

/// The foreign elements whose children are HTML.
pub(super) const SVG_HOSTS: Names = Names("desc foreignObject title");
pub(super) const MATHML_HOSTS: Names = Names("mi mn mo ms mtext");

/// Names to which HTML gives their capitals back.
pub(super) const SVG_ELEMENTS: Names = Names(
    "altGlyph altGlyphDef altGlyphItem animateColor animateMotion animateTransform clipPath feBlend
     feColorMatrix feComponentTransfer feComposite feConvolveMatrix feDiffuseLighting
     feDisplacementMap feDistantLight feDropShadow feFlood feFuncA feFuncB feFuncG feFuncR
     feGaussianBlur feImage feMerge feMergeNode feMorphology feOffset fePointLight
     feSpecularLighting feSpotLight feTile feTurbulence foreignObject glyphRef linearGradient
     radialGradient textPath",
);
const SVG_ATTRIBUTES: Names = Names(
    "attributeName attributeType baseFrequency baseProfile calcMode clipPathUnits diffuseConstant
     edgeMode filterUnits glyphRef gradientTransform gradientUnits kernelMatrix kernelUnitLength
     keyPoints keySplines keyTimes lengthAdjust limitingConeAngle markerHeight markerUnits
     markerWidth maskContentUnits maskUnits numOctaves pathLength patternContentUnits
     patternTransform patternUnits pointsAtX pointsAtY pointsAtZ preserveAlpha preserveAspectRatio
     primitiveUnits refX refY repeatCount repeatDur requiredExtensions requiredFeatures
     specularConstant specularExponent spreadMethod startOffset stdDeviation stitchTiles
     surfaceScale systemLanguage tableValues targetX targetY textLength viewBox viewTarget
     xChannelSelector yChannelSelector zoomAndPan",
);

/// The prefixed attributes that HTML puts in a namespace on a foreign element.
pub(super) const PREFIXED: Names = Names(
    "xlink:actuate xlink:arcrole xlink:href xlink:role xlink:show xlink:title xlink:type xml:lang
     xml:space",
);

pub(super) const XLINK: &str = "http://www.w3.org/1999/xlink";

/// The doctypes that are understood: public identifier, system identifier and mode.
pub(super) const DOCTYPES: [(&str, &str, QuirksMode); 4] = [
    ("", "", QuirksMode::NoQuirks),
    ("", "about:legacy-compat", QuirksMode::NoQuirks),
    (
        "-//W3C//DTD XHTML 1.0 Strict//EN",
        "http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd",
        QuirksMode::NoQuirks,
    ),
    (
        "-//W3C//DTD XHTML 1.0 Transitional//EN",
        "http://www.w3.org/TR/xhtml1/DTD/xhtml1-transitional.dtd",
        QuirksMode::LimitedQuirks,
    ),
];

pub(super) fn doctype_markup(public_id: &str, system_id: &str) -> String {
    match (public_id, system_id) {
        ("", "") => "<!DOCTYPE html>".into(),
        ("", _) => format!("<!DOCTYPE html SYSTEM \"{system_id}\">"),
        _ => format!("<!DOCTYPE html PUBLIC \"{public_id}\" \"{system_id}\">"),
    }
}

pub(super) fn url_of(namespace: Namespace) -> &'static str {
    match namespace {
        Namespace::Html => "http://www.w3.org/1999/xhtml",
        Namespace::Svg => "http://www.w3.org/2000/svg",
        Namespace::MathMl => "http://www.w3.org/1998/Math/MathML",
    }
}

pub(super) fn mixed_case_attributes(namespace: Namespace) -> Names {
    match namespace {
        Namespace::Html => Names(""),
        Namespace::Svg => SVG_ATTRIBUTES,
        Namespace::MathMl => Names("definitionURL"),
    }
}

pub(super) fn check_element(namespace: Namespace, name: &str) -> Result<(), Refusal> {
    let is_svg = namespace == Namespace::Svg;
    check_spelling(name, if is_svg { SVG_ELEMENTS } else { Names("") })
}

/// An attribute's namespace and local name.
///
/// A namespace goes by position, as in HTML. It need not be declared, but may not be contradicted.
pub(super) fn attribute_name<'a>(
    namespace: Namespace,
    name: &'a str,
    value: &str,
) -> Result<(Option<AttributeNamespace>, &'a str), Refusal> {
    let contradiction = "a namespace declaration that HTML does not follow";
    match name {
        "xmlns" => require(value == url_of(namespace), contradiction)?,
        "xmlns:xlink" => require(value == XLINK, contradiction)?,
        _ if PREFIXED.has(name) => {}
        _ => check_spelling(name, mixed_case_attributes(namespace))?,
    }
    Ok(match name.split_once(':') {
        _ if namespace == Namespace::Html => (None, name),
        Some(("xlink", local)) => (Some(AttributeNamespace::XLink), local),
        Some(("xml", local)) => (Some(AttributeNamespace::Xml), local),
        Some((_, local)) => (Some(AttributeNamespace::Xmlns), local),
        None => ((name == "xmlns").then_some(AttributeNamespace::Xmlns), name),
    })
}

fn check_spelling(name: &str, mixed_case: Names) -> Result<(), Refusal> {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '.' | '_');
    require(
        name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(is_plain),
        "a name with a prefix or an unusual character",
    )?;
    let survives = match mixed_case.iter().find(|listed| listed.eq_ignore_ascii_case(name)) {
        Some(listed) => listed == name,
        None => !name.contains(|c: char| c.is_ascii_uppercase()),
    };
    require(survives, "a name whose case HTML changes")
}
