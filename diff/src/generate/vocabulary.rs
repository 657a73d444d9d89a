//! The words that generated cases are made of.
//!
//! They are listed here rather than taken from the parser's tables, so that an entry missing
//! there is still tried.

#[rustfmt::skip]
pub(crate) const FORMATTING: &[&str] = &[
    "a", "b", "big", "code", "em", "font", "i", "nobr", "s", "small", "strike", "strong", "tt", "u",
];

#[rustfmt::skip]
pub(crate) const BLOCK: &[&str] = &[
    "address", "article", "aside", "blockquote", "center", "details", "dialog", "dir", "div", "dl",
    "fieldset", "figcaption", "figure", "footer", "header", "hgroup", "main", "menu", "nav", "ol",
    "p", "search", "section", "summary", "ul", "h1", "h2", "h3", "h4", "h5", "h6", "pre", "listing",
];

#[rustfmt::skip]
pub(crate) const LIST: &[&str] = &[
    "li", "dd", "dt", "ul", "ol", "dl", "p", "div", "address",
];

#[rustfmt::skip]
pub(crate) const TABLE: &[&str] = &[
    "table", "caption", "colgroup", "col", "tbody", "thead", "tfoot", "tr", "td", "th", "template",
];

#[rustfmt::skip]
pub(crate) const FORM: &[&str] = &[
    "form", "button", "select", "option", "optgroup", "datalist", "selectedcontent", "input", "hr",
    "keygen", "textarea",
];

#[rustfmt::skip]
pub(crate) const SCOPING: &[&str] = &[
    "applet", "marquee", "object", "template", "button",
];

#[rustfmt::skip]
pub(crate) const RUBY: &[&str] = &[
    "ruby", "rb", "rp", "rt", "rtc",
];

#[rustfmt::skip]
pub(crate) const SKELETON: &[&str] = &[
    "html", "head", "body", "frameset", "frame", "noframes", "noscript",
];

#[rustfmt::skip]
pub(crate) const HEAD: &[&str] = &[
    "base", "basefont", "bgsound", "link", "meta", "title", "style", "script", "noscript",
    "template",
];

#[rustfmt::skip]
pub(crate) const VOID: &[&str] = &[
    "area", "br", "embed", "img", "image", "wbr", "param", "source", "track", "input", "hr",
];

#[rustfmt::skip]
pub(crate) const RAW_TEXT: &[&str] = &[
    "title", "textarea", "style", "script", "xmp", "iframe", "noembed", "noframes", "noscript",
    "plaintext",
];

#[rustfmt::skip]
pub(crate) const SVG: &[&str] = &[
    "svg", "foreignObject", "desc", "title", "g", "script", "a", "font", "style", "image",
];

#[rustfmt::skip]
pub(crate) const MATHML: &[&str] = &[
    "math", "mi", "mo", "mn", "ms", "mtext", "annotation-xml", "mglyph", "malignmark", "mrow",
    "svg",
];

#[rustfmt::skip]
pub(crate) const INLINE: &[&str] = &[
    "span", "sub", "sup", "var", "label", "x", "x-y", "font-face",
];

/// Obsolete tags, those that some parser once treated specially, and the rest of today's.
#[rustfmt::skip]
pub(crate) const RARE: &[&str] = &[
    "isindex", "menuitem", "command", "nextid", "spacer", "multicol", "layer", "ilayer", "nolayer",
    "blink", "acronym", "comment", "xml", "server", "sound", "marquee", "rbc", "datagrid",
    "event-source", "eventsource", "device", "barcode", "content", "shadow", "element", "slot",
    "hp0", "hp1", "abbr", "audio", "bdi", "bdo", "canvas", "cite", "data", "del", "dfn", "ins",
    "kbd", "legend", "map", "mark", "meter", "output", "picture", "progress", "q", "samp", "time",
    "video", "portal", "fencedframe", "model", "geolocation", "permission", "sarcasm", "constructor",
];

/// Names that mean something to JavaScript, Python, Java or Go, as a property of every object, a
/// keyword, a value, or a part of a format or pattern.
#[rustfmt::skip]
pub(crate) const HOST_NAMES: &[&str] = &[
    "constructor", "__proto__", "prototype", "toString", "valueOf", "hasOwnProperty", "length",
    "name", "item", "then", "undefined", "null", "NaN", "true", "0", "class", "self", "None",
    "__class__", "__init__", "keys", "get", "hashCode", "nil", "childNodes", "attributes", "a%s",
    "a{0}", "a$&", "a(", "a\\",
];

#[rustfmt::skip]
pub(crate) const SVG_MIXED_CASE: &[&str] = &[
    "feTile", "feBlend", "feFlood", "feFuncA", "feFuncB", "feFuncG", "feFuncR", "feImage",
    "feMerge", "altGlyph", "clipPath", "feOffset", "glyphRef", "textPath", "altGlyphDef",
    "feComposite", "feMergeNode", "feSpotLight", "altGlyphItem", "animateColor", "feDropShadow",
    "feMorphology", "fePointLight", "feTurbulence", "animateMotion", "feColorMatrix",
    "foreignObject", "feDistantLight", "feGaussianBlur", "linearGradient", "radialGradient",
    "animateTransform", "feConvolveMatrix", "feDiffuseLighting", "feDisplacementMap",
    "feSpecularLighting", "feComponentTransfer", "solidColor", "textArea", "meshGradient",
];

/// The families of tags, each as often as it deserves to be picked.
#[rustfmt::skip]
pub(crate) const FAMILIES: &[&[&str]] = &[
    FORMATTING, FORMATTING, FORMATTING, BLOCK, BLOCK, BLOCK, LIST, LIST, TABLE, TABLE, TABLE, TABLE,
    FORM, FORM, FORM, SCOPING, SCOPING, RUBY, SKELETON, SKELETON, HEAD, VOID, RAW_TEXT, SVG, SVG,
    MATHML, MATHML, INLINE, INLINE, RARE, RARE, SVG_MIXED_CASE,
];

/// Attribute names that are adjusted in foreign content, or once were.
#[rustfmt::skip]
pub(crate) const FOREIGN_ATTRIBUTES: &[&str] = &[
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
    "patternContentUnits", "preserveAspectRatio", "definitionURL", "contentScriptType",
    "contentStyleType", "externalResourcesRequired", "filterRes", "xlink:actuate", "xlink:arcrole",
    "xlink:href", "xlink:role", "xlink:show", "xlink:title", "xlink:type", "xlink:x", "xml:base",
    "xml:lang", "xml:space", "xml:id", "xmlns", "xmlns:xlink", "xmlns:x",
];

/// Attributes for any tag.
#[rustfmt::skip]
pub(crate) const ATTRIBUTES: &[&str] = &[
    "a", "a=1", "a=2", "b=1", "a=1 b=1", "b=1 a=1", "a=1 a=2", "id=x", "A=\"x y\"", "a='&amp;'",
    "a=&lt=", "a=\"&notit\"", "a=\"\"", "a = b", "color=x", "face", "size=2", "type=hidden",
    "form=x", "is=x-y", "name=x", "action=x", "prompt=x", "hidden", "charset=x", "=", "a=\"<>\"",
    "a=\0", "constructor", "__proto__=x",
];

/// The tags that have [`steering_attributes`], each about as often as it has ways to use them.
#[rustfmt::skip]
pub(crate) const STEERED: &[&str] = &[
    "annotation-xml", "input", "font", "template", "template", "select", "option", "meta", "meta",
    "meta", "html", "body",
];

/// The attributes that steer the parsing of one tag.
#[rustfmt::skip]
pub(crate) fn steering_attributes(tag: &str) -> &'static [&'static str] {
    match tag {
        "annotation-xml" => &[
            "encoding=\"text/html\"", "encoding=TEXT/HTML", "encoding=\"application/xhtml+xml\"",
            "encoding=text/xml", "encoding=\" text/html\"",
        ],
        "input" => &[
            "type=hidden", "TYPE=\"HIDDEN\"", "type=text", "type=\"hidden \"", "type",
        ],
        "font" => &["color", "face=x", "size=1", "x"],
        "template" => &[
            "for=a", "for=a", "for=b", "for", "shadowrootmode=open",
            "shadowrootmode=CLOSED shadowrootclonable", "shadowrootmode=x",
            "shadowrootmode=open for=a",
        ],
        "select" => &[
            "multiple", "size=1", "size=2", "size=0", "size=x", "size=-2", "size=-0", "size=+2",
            "size=01", "size=\" 2\"", "size=2x",
        ],
        "option" => &["selected", "disabled", "selected disabled"],
        "optgroup" => &["disabled"],
        "meta" => &[
            "charset=utf-8", "charset=x", "charset",
            "http-equiv=content-type content=\"text/html; charset=utf-8\"",
            "http-equiv=Content-Type content=\"charset='x'\"",
            "content=\"a;charset = b\" http-equiv=content-type",
        ],
        "html" => &["a=1", "a=2", "b=1", "manifest=x"],
        "body" => &["a=1", "a=2", "b=1"],
        "isindex" => &["prompt=x", "action=x", "name=x"],
        _ => &[],
    }
}

#[rustfmt::skip]
pub(crate) const TEXT: &[&str] = &[
    "x", "x", "x", "y", " ", " ", " ", "\n", "\n", "\0", " x", "x ", "\nx", "\n\n", "\t", "\u{C}",
    "\r", "\r\n", "\u{E9}", "\u{FEFF}", "\u{A0}",
];

/// What can stand for one space between the parts of a tag.
pub(crate) const ODD_SPACES: &[&str] = &["", "\t", "\n", "\r", "\r\n", "\x0C", "  "];

/// Characters that the tokenizer or the decoder cares about.
#[rustfmt::skip]
pub(crate) const CHARACTERS: &[&str] = &[
    "<", ">", "/", "!", "?", "-", "=", "'", "\"", "&", "#", ";", "[", "]", " ", "\n", "\r", "\t",
    "\u{C}", "\0", "a", "Z", "x", "0", "`", ":", "_", "\r\n", "\r\n", "\u{FEFF}", "\u{FFFD}", "\u{FFFF}",
    "\u{B}", "\u{1B}", "\u{7F}", "\u{85}", "\u{130}", "\u{212A}", "\u{2028}", "\u{1F600}",
];

#[rustfmt::skip]
pub(crate) const REFERENCES: &[&str] = &[
    "&amp;", "&amp", "&lt", "&lt;", "&not", "&notin;", "&notit;", "&nbsp;", "&NewLine;", "&Tab;",
    "&x", "&x;", "&", "&#", "&#;", "&#x", "&#X41;", "&#10;", "&#10", "&#xA", "&#13;", "&#32;",
    "&#12;", "&#0;", "&#128;", "&#x81;", "&#x9F", "&#xD800;", "&#xFFFE;", "&#xFEFF;", "&#x10FFFF;",
    "&#x110000;", "&#99999999999;", "&acE;",
];

/// Comments, processing instructions, and pieces of them and of other markup.
#[rustfmt::skip]
pub(crate) const ODD_MARKUP: &[&str] = &[
    "<!--x-->", "<!---->", "<!-->", "<!--->", "<!--", "-->", "--!>", "--", "<!--<!--", "<!x>", "<!",
    "</>", "</ >", "</", "<", "<![CDATA[x]]>", "<![CDATA[ ]]>", "<![CDATA[", "]]>", "]]",
    "<![cdata[", "<?a b?>", "<?a>", "<?", "<?xml ?>", "<?xml-stylesheet>", "<?a:b>", "?>",
    "<!--<script>", "<script", "</script", "</script ", "<a b=\"", "<a b='", "<a b=", "/>",
];

/// Between them they pass through every state of the tokenizer.
#[rustfmt::skip]
pub(crate) const TOKENIZER_TOURS: &[&str] = &[
    "x<a b c = d e='f' g=\"h\" /></a>x", "<svg><a b=''/>x", "<!--a-b--c--!d--!-e<!-f<!--g-->x",
    "<!---a-->x", "<!a>x", "<?a b?c?>x", "<svg><![CDATA[a]b]]c]]]>x", "<title>a<b</c</title >x",
    "<style>a<b</c</style >x", "<script>a<b</c<!d<!-e</script >x",
    "<script><!--a-b--c<d</e<script >f-g--h<i</j</script >k--></script>x",
    "<script><!--<script>--></script>x", "<script><!--</script>x", "<plaintext>a",
    "&lt;&ltx&zz;&#65;&#x4A;x", "<a b='&lt=&ltx&lt &zz;&#65' c=&lt; d=\"&lt;\">",
    "<!DOCTYPE  html  PUBLIC  \"a\"  \"b\" ><p><table>", "<!DOCTYPE html PUBLIC 'a' 'b' c><p><table>",
    "<!DOCTYPE html SYSTEM  \"a\"><p><table>", "<!DOCTYPE html><p><table>", "<!DOCTYPE html PUBLIC 'a'  ><p><table>",
    "<?xml ?>x", "<![CDATA[a]]>x", "<?_a-0 ?>x", "<?a?>x", "<a  b  =  c  d  />x", "<!DOCTYPE a>x",
    "<script><!--<script>---><x</script>x", "<script><!--<script/></script/></script>x",
    "<script><!---><script></script>x",
];

/// Each shows a part of the parser's state: the current node, the mode, a flag or a list.
#[rustfmt::skip]
pub(crate) const PROBES: &[&str] = &[
    "x", "x", " ", "\n", "<!---->", "<x>", "<x>x", "<frameset>", "<td>", "<tr>", "<p>", "</p>",
    "<form>", "<template></template>", "<b>x", "<li>", "<table>", "&lt;",
];

/// Markup that leads to the modes that most tokens leave at once.
#[rustfmt::skip]
pub(crate) const OUTSIDE_THE_BODY: &[&str] = &[
    "", "<html>", "<head>", "<noscript>", "<noscript>", "</head>", "</body>", "</html>",
    "<table><colgroup>", "<frameset>", "<frameset></frameset>", "<frameset></frameset></html>",
];

/// The tokens for which those modes have rules of their own. A comment shows if the mode is left.
#[rustfmt::skip]
pub(crate) const MODE_TOKENS: &[&str] = &[
    "<!DOCTYPE html><!---->", "<!DOCTYPE html><!---->", "<html a><!---->", "<html a><!---->",
    "<body a>", "<head>", "</head>", "</body>", "</html>", "</br a>", "</p>", "</x>", "<frame>",
    "</frameset>", "</noscript>", "</template>", "<noframes></noframes>", "<?a>", "\0", " ",
];

/// What an option may hold that a copy of it treats specially.
#[rustfmt::skip]
pub(crate) const OPTION_CONTENTS: &[&str] = &[
    "<script></script>", "<iframe></iframe>", "<embed>", "<object></object>", "<svg><script/></svg>",
    "<math><script/></math>", "<svg><g/></svg>", "<template><script></script><b></template>",
    "<div><option>z</div>", "<div><option selected>z</div>", "<?marker name=\"a\">",
    "<p><template shadowrootmode=open shadowrootclonable><embed><option>z</template></p>",
    "<template><template><embed></template></template>",
    "<template><p><template shadowrootmode=open shadowrootclonable><embed></template></template>",
];

/// What can stand between a `select` and its options.
#[rustfmt::skip]
pub(crate) const OPTION_ANCESTORS: &[&str] = &[
    "<optgroup>", "<optgroup disabled>", "<optgroup><div>", "<optgroup disabled><div>", "<datalist>",
    "<option><div>", "<div>", "<b>", "<b><div>", "<b><option><div>", "<b><optgroup disabled><div>",
    "<b><datalist><div>", "</b>", "</b>", "</div>", "<object><select>", "<table><td><select>",
    "</select>", "<selectedcontent>", "<?start name=\"a\">", "<?end>",
];

/// The processing instructions that `<template for>` looks for.
#[rustfmt::skip]
pub(crate) const MARKERS: &[&str] = &[
    "<?marker name=\"a\">", "<?start name=\"a\">", "<?start name=\"a\">", "<?start name='b'?>",
    "<?end>", "<?end>", "<?start>", "<?marker name=\"b\" x=\"&#38;\">", "<?marker name=a>",
];

/// Ways to give a marker the name `a`, or nearly.
#[rustfmt::skip]
pub(crate) const MARKER_NAMES: &[&str] = &[
    "name=\"a\"", "name=\"a\"", "name=\"a\"", "name='a'", "name = \"a\"", "name\t=\n'a'",
    "name=\"&#97;\"", "name=\"&#x61;\"", "name=\"a&amp;\"", "NAME=\"a\"", "name=\"A\"",
    "name=\"\"",
];

/// What XML allows in a value, and what it just fails to.
#[rustfmt::skip]
pub(crate) const XML_REFERENCES: &[&str] = &[
    "&amp;", "&lt;", "&gt;", "&quot;", "&apos;", "&nbsp;", "&amp", "<", "&#9;", "&#10;", "&#13;",
    "&#31;", "&#32;", "&#+32;", "&#X20;", "&#xD800;", "&#xFFFD;", "&#xFFFE;", "&#x10000;", "\u{1}",
    "\r", "\u{FFFF}",
];

/// The ends of the ranges in XML's `NameStartChar` and `NameChar`.
#[rustfmt::skip]
pub(crate) const XML_NAME_EDGES: &[char] = &[
    ':', 'A', 'Z', '_', 'a', 'z', '-', '.', '0', '9', '\u{B7}', '\u{C0}', '\u{D6}', '\u{D8}',
    '\u{F6}', '\u{F8}', '\u{2FF}', '\u{300}', '\u{36F}', '\u{370}', '\u{37D}', '\u{37F}',
    '\u{1FFF}', '\u{200C}', '\u{200D}', '\u{203F}', '\u{2040}', '\u{2070}', '\u{218F}', '\u{2C00}',
    '\u{2FEF}', '\u{3001}', '\u{D7FF}', '\u{F900}', '\u{FDCF}', '\u{FDF0}', '\u{FFFD}', '\u{10000}',
    '\u{EFFFF}',
];

#[rustfmt::skip]
pub(crate) const PUBLIC_IDS: &[&str] = &[
    "-//W3O//DTD W3 HTML Strict 3.0//EN//", "-/W3C/DTD HTML 4.0 Transitional/EN",
    "+//Silmaril//dtd html Pro v0r11 19970101//", "-//AS//DTD HTML 3.0 asWedit + extensions//",
    "-//AdvaSoft Ltd//DTD HTML 3.0 asWedit + extensions//", "-//IETF//DTD HTML 2.0 Level 1//",
    "-//IETF//DTD HTML 2.0 Level 2//", "-//IETF//DTD HTML 2.0 Strict Level 1//",
    "-//IETF//DTD HTML 2.0 Strict Level 2//", "-//IETF//DTD HTML 2.0 Strict//",
    "-//IETF//DTD HTML 2.0//", "-//IETF//DTD HTML 2.1E//", "-//IETF//DTD HTML 3.0//",
    "-//IETF//DTD HTML 3.2 Final//", "-//IETF//DTD HTML 3.2//", "-//IETF//DTD HTML 3//",
    "-//IETF//DTD HTML Level 0//", "-//IETF//DTD HTML Level 1//", "-//IETF//DTD HTML Level 2//",
    "-//IETF//DTD HTML Level 3//", "-//IETF//DTD HTML Strict Level 0//",
    "-//IETF//DTD HTML Strict Level 1//", "-//IETF//DTD HTML Strict Level 2//",
    "-//IETF//DTD HTML Strict Level 3//", "-//IETF//DTD HTML Strict//", "-//IETF//DTD HTML//",
    "-//Metrius//DTD Metrius Presentational//",
    "-//Microsoft//DTD Internet Explorer 2.0 HTML Strict//",
    "-//Microsoft//DTD Internet Explorer 2.0 HTML//",
    "-//Microsoft//DTD Internet Explorer 2.0 Tables//",
    "-//Microsoft//DTD Internet Explorer 3.0 HTML Strict//",
    "-//Microsoft//DTD Internet Explorer 3.0 HTML//",
    "-//Microsoft//DTD Internet Explorer 3.0 Tables//", "-//Netscape Comm. Corp.//DTD HTML//",
    "-//Netscape Comm. Corp.//DTD Strict HTML//", "-//O'Reilly and Associates//DTD HTML 2.0//",
    "-//O'Reilly and Associates//DTD HTML Extended 1.0//",
    "-//O'Reilly and Associates//DTD HTML Extended Relaxed 1.0//",
    "-//SQ//DTD HTML 2.0 HoTMetaL + extensions//",
    "-//SoftQuad Software//DTD HoTMetaL PRO 6.0::19990601::extensions to HTML 4.0//",
    "-//SoftQuad//DTD HoTMetaL PRO 4.0::19971010::extensions to HTML 4.0//",
    "-//Spyglass//DTD HTML 2.0 Extended//", "-//Sun Microsystems Corp.//DTD HotJava HTML//",
    "-//Sun Microsystems Corp.//DTD HotJava Strict HTML//", "-//W3C//DTD HTML 3 1995-03-24//",
    "-//W3C//DTD HTML 3.2 Draft//", "-//W3C//DTD HTML 3.2 Final//", "-//W3C//DTD HTML 3.2//",
    "-//W3C//DTD HTML 3.2S Draft//", "-//W3C//DTD HTML 4.0 Frameset//",
    "-//W3C//DTD HTML 4.0 Transitional//", "-//W3C//DTD HTML Experimental 19960712//",
    "-//W3C//DTD HTML Experimental 970421//", "-//W3C//DTD W3 HTML//", "-//W3O//DTD W3 HTML 3.0//",
    "-//WebTechs//DTD Mozilla HTML 2.0//", "-//WebTechs//DTD Mozilla HTML//",
    "-//W3C//DTD HTML 4.01 Frameset//", "-//W3C//DTD XHTML 1.0 Frameset//",
    "-//W3C//DTD HTML 4.01//EN", "-//W3C//DTD XHTML 1.1//EN", "-//W3C//DTD XHTML 1.0 Strict//EN",
    "-//W3C//DTD HTML 4.01 Transitional//", "-//W3C//DTD XHTML 1.0 Transitional//", "HTML", "",
];

#[rustfmt::skip]
pub(crate) const SYSTEM_IDS: &[&str] = &[
    "", "x", "about:legacy-compat", "http://www.ibm.com/data/dtd/v11/ibmxhtml1-transitional.dtd",
];

/// Markup that leads into an insertion mode, or a corner of one, for what follows to explore.
#[rustfmt::skip]
pub(crate) const OPENINGS: &[&str] = &[
    "<html>", "<head>", "<head><noscript>", "</head>", "<body>", "</body>", "</html>", "<frameset>",
    "<frameset></frameset>", "<frameset></frameset></html>", "<table>", "<table><caption>",
    "<table><colgroup>", "<table><tbody>", "<table><thead>", "<table><tr>", "<table><td>",
    "<template>", "<template><col>", "<template><tr>", "<template><td>", "<template><thead>",
    "<template></template>", "<select>", "<select><option>", "<select><optgroup>",
    "<select><selectedcontent>", "<select><button><selectedcontent></button>", "<table><select>",
    "<svg>", "<svg><desc>", "<svg><foreignObject>", "<math>", "<math><mi>",
    "<math><annotation-xml>", "<p>", "<li>", "<dd>", "<ruby>", "<form>", "<button>", "<h1>",
    "<pre>", "<p><b></p>", "<b><p>", "<a><div>", "<nobr>", "<object>",
    "<table><thead><td><table><td>", "<template><form></template>",
    "<math><annotation-xml encoding=text/html>", "<div><?start name=\"a\">", "</body></html>",
];

/// Cases stop growing at about this many bytes.
pub(super) const LONGEST: usize = 1024;
