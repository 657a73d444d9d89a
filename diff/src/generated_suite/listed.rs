//! Cases for mistakes that no edit makes: in the state that is kept between tokens, and where two
//! algorithms meet.

use ladle_parser::Deviation::{self, *};
use ladle_parser::Edition;
use ladle_records::Case;

use super::boundaries::Listed;

/// The mistake, the input, and the context if it is not empty.
type Row = [&'static str; 3];

/// Each part of the standard, with the deviation of the editions that lack it.
#[rustfmt::skip]
const PARTS: &[(&str, Option<Deviation>, &[Row])] = &[
    ("tokenizer", None, &[
        ["A line feed at the start of the input is dropped", "\nx", "div"],
        ["The end of the file does not end an attribute's name", "x<a b", ""],
        ["The end of the file does not end a processing instruction", "x<?a b", ""],
        ["The value of a repeated attribute is kept", "<x a=1 b=2 a=3>", ""],
        ["Among many attributes, a repeated one is missed",
            "<x a b c d e f g h i j k l m n o p q r s t u v w x y z a=1 z=1>", ""],
        ["Among many attributes, those of an earlier tag count as repeated",
            "<x a b c d e f g h i j k l m n o p q r s t u v w x y z aa><x a b c d e f g h i j k l m n o p q r s t u v w x y z aa>", ""],
        ["A tag closes itself because the one before did", "<x/><svg>x", ""],
        ["A name in upper case is taken for another", "b<X>x", ""],
        ["Text reads a reference as an attribute's value does", "&notx", ""],
        ["RCDATA reads a reference as an attribute's value does", "<title>&notx", ""],
        ["A CDATA section is allowed in HTML content", "x<![CDATA[a]]>", ""],
        ["A comment is taken for the processing instruction before it", "<?a><!--b-->", ""],
        ["An underscore may not stand in the target of a processing instruction", "<?_a_>", ""],
        ["The target `xml` is not reserved", "<?xml>", ""],
        ["The target `xml-stylesheet` is not reserved", "<?xml-stylesheet>", ""],
        ["Whitespace after a public identifier forces quirks mode",
            "<!DOCTYPE html PUBLIC 'a' \t\n\x0C><p><table>", ""],
    ]),
    ("parsing-html-fragments", None, &[
        ["The context `textarea` does not switch the tokenizer", "<x>&lt;", "textarea"],
        ["The context `xmp` does not switch the tokenizer", "<x>&lt;", "xmp"],
        ["The context `iframe` does not switch the tokenizer", "<x>&lt;", "iframe"],
        ["The context `noembed` does not switch the tokenizer", "<x>&lt;", "noembed"],
        ["The context `noframes` does not switch the tokenizer", "<x>&lt;", "noframes"],
        ["The context `script` does not switch the tokenizer", "<x>&lt;", "script"],
        ["The context `plaintext` does not switch the tokenizer", "<x>&lt;", "plaintext"],
        ["The context's own end tag ends its text", "</style>x", "style"],
        ["A foreign context switches the tokenizer", "<x>", "svg style"],
        ["A foreign context sets the form element pointer", "<p><form>", "svg form"],
        ["The context decides the insertion mode although a table is open",
            "<table><template></template>x", "div"],
        ["The context `head` resets the insertion mode to in head", "x<!---->", "head"],
        ["`</frameset>` pops the root of a fragment", "</frameset><frameset><html a>", "frameset"],
    ]),
    ("in-body", None, &[
        ["A second `body` replaces or loses attributes",
            "<body a=1><x e><body a=2 b c><x f><body d>", ""],
        ["A line feed is skipped for as long as the `pre` is empty", "<pre></x>\nx", ""],
        ["`<nobr>` does not reopen formatting elements", "<x><b></x><nobr>", ""],
        ["`</br>` keeps its attributes", "</br a>", ""],
        ["Any type makes an `input` hidden", "<input type=text><frameset>", ""],
        ["The form element pointer bars a `form` in a template", "<form><template><form>", ""],
        ["The form element pointer bars a `form` in a template's table",
            "<form><template><table><form>", ""],
        ["A `form` in a template sets the form element pointer",
            "<template><form></template><form>", ""],
        ["A closed `form` still bars an end tag", "<x><form><y></form></x>x", ""],
        ["A block bars no end tag once another has been closed",
            "<x><div><section></section></x>x", ""],
        ["Among many names of elements, one is lost",
            "<x0><x1><x2><x3><x4><x5><x6><x7><x8><x9><x10><x11><x12><x13><x14><x15><x16><x17><x18><x19><x20><x21><x22><x23><x24><x25><x26><x27><x28><x29><x30><x31><x32><x33><x34><x35><x36><x37><x38><x39></x17>x", ""],
    ]),
    ("in-head", None, &[
        ["A second `<head>` ends the head", "<head><head><!---->", ""],
        ["`<head>` after the head implies a body", "</head><head><!---->", ""],
    ]),
    ("in-cell", None, &[
        ["An end tag reaches past an inner table", "<table><thead><td><table><td></thead>x", ""],
    ]),
    ("foreign-content", None, &[
        ["`font` breaks out without its attributes", "<svg><font>", ""],
        ["A breakout passes a MathML text integration point", "<math><mi><svg><b>", ""],
        ["`annotation-xml` is an integration point without an encoding",
            "<math><annotation-xml><x>", ""],
        ["SVG's tag names are adjusted in MathML", "<math><fetile>", ""],
        ["An end tag misses an element whose name was adjusted", "<svg><fetile></fetile>x", ""],
        ["A `script` that closes itself stays open", "<svg><script/>x", ""],
        ["`</script>` pops any foreign element", "<svg><g></script>x", ""],
    ]),
    ("adoption-agency", None, &[
        ["A reopened formatting element is reopened again", "<x><b></x>x<x>", ""],
        ["A reopened formatting element is not closed by its end tag",
            "<x><b></x>x<i></b>y</i>z", ""],
        ["A marker that has been cleared still hides a formatting element",
            "<b><object></object><div></b>x", ""],
        ["Only the last entry is cleared up to a marker", "<object><b><i></object>x", ""],
        ["The Noah's Ark clause ignores the names", "<p><b><b><b><b><i a><i><i><i></p>x", ""],
        ["The Noah's Ark clause counts an element twice", "<p><b a><b a><b><b><b></p>x", ""],
        ["The Noah's Ark clause counts elements that have been closed",
            "<p><b a><b><b><b></b></b><b><b></p>x", ""],
        ["After eight rounds, content goes into the original element",
            "<b><div><div><div><div><div><div><div><div></b>x", ""],
        ["After eight rounds, `<a>` removes the copy as if it were the original",
            "<a><div><div><div><div><div><div><div><div><div><a>x</a></div>y", ""],
        ["After eight rounds, the copy still counts as outside the blocks",
            "<b><div><div><div><div><div><div><div><div></b><b><b><b></b></b></b><x></b>x", ""],
        ["After eight rounds, the copy counts as inside a ninth block",
            "<b><div><div><div><div><div><div><div><div><div></b><b><b><b></b></b></b></b>x", ""],
        ["`<a>` removes an earlier one twice", "<i><a><a>x<b></a>y</i>z", ""],
    ]),
    ("selectedcontent", Some(NoSelectedcontent), &[
        ["A disabled option is chosen",
            "<select><selectedcontent></selectedcontent><option disabled>a<option>b", ""],
        ["An option in an `optgroup` belongs to no `select`",
            "<select><selectedcontent></selectedcontent><optgroup><option>a", ""],
        ["An option in two `optgroup` elements belongs to the `select`",
            "<select><selectedcontent></selectedcontent><optgroup><div><optgroup><option>a", ""],
        ["An `optgroup` around the `select` counts",
            "<optgroup disabled><select><selectedcontent></selectedcontent><option>a", ""],
        ["A `selectedcontent` in two `select` elements is filled",
            "<select><object><select><selectedcontent></selectedcontent><option>a", ""],
        ["A `selectedcontent` in an option is filled",
            "<select><option>a</option><option><selectedcontent>", ""],
        ["A `selectedcontent` in another is filled",
            "<select><option>a</option><selectedcontent><selectedcontent>", ""],
        ["A script or embedded content is copied",
            "<select><selectedcontent></selectedcontent><option><script></script><iframe></iframe><object></object>", ""],
        ["Foreign elements are left out of a copy",
            "<select><selectedcontent></selectedcontent><option><svg><g/></svg><math><script/>", ""],
        ["A template's contents are not copied whole",
            "<select><selectedcontent></selectedcontent><option><template><p><script></script></template>", ""],
        ["An option that the adoption agency closes is not copied",
            "<select><selectedcontent></selectedcontent><b><option>a<div></b>", ""],
        ["An option that moves out of another is not selected",
            "<select><b><option>a<div><option selected>b</option></b></div><selectedcontent>", ""],
        ["An option that moves out of a second `optgroup` is not chosen",
            "<select><optgroup><b><optgroup><div><option>a</option></b></div><selectedcontent>", ""],
        ["An option that moves out of a `datalist` is not chosen",
            "<select><b><datalist><div><x><option>a</option></b></div><selectedcontent>", ""],
        ["An option that moves within its `select` is no longer selected",
            "<select><selectedcontent></selectedcontent><option>a</option><b><div><option selected>b</option></b><selectedcontent>", ""],
        ["An option that moves within its `select` is selected anew",
            "<select><selectedcontent></selectedcontent><b><div><table><td><option selected>a</td><option selected>b</table></b>", ""],
    ]),
    ("template-for", Some(NoTemplateFor), &[
        ["A marker is taken for the start of a range",
            "x<?marker name=\"a\">a<template for=a>b", ""],
        ["A range ends at the end of one inside it",
            "x<?start name=\"a\">a<?start>b<?end>c<?end>d<template for=a>e</template>", ""],
        ["Of two markers with one name, the first is not found",
            "x<?marker name=\"a\">a<?marker name=\"a\"><template for=a>b", ""],
        ["A marker is not found once a later one of its name is used up",
            "x<?marker name=\"a\"><p><?marker name=\"a\"><template for=a>a</template></p><template for=a>b", ""],
        ["In a fragment, the scope of a patch in the `body` takes in the head",
            "<head><?marker name=\"a\"></head><body><template for=a>a", "html"],
        ["The copy of a marker is no marker",
            "<select><selectedcontent></selectedcontent><option><?marker name=\"a\"></option><template for=a>a", ""],
        ["An option that a patch inserts belongs to no `select`",
            "<select><selectedcontent></selectedcontent><?marker name=\"a\"></select><template for=a><option>a", ""],
        ["An option that a patch removes stays selected",
            "<select><?start name=\"a\"><div><option>a</div><?end><datalist><option>b</datalist><option disabled>c<option>d</option><template for=a></template><selectedcontent>", ""],
        ["Removing any option selects the first",
            "<select><option>a<option selected>b</option><?start name=\"a\"><option>c</option><?end><template for=a></template><selectedcontent>", ""],
        ["Removing the selected option of a list box selects the first",
            "<select size=2><option>a</option><?start name=\"a\"><option selected>b</option><?end><template for=a></template><selectedcontent>", ""],
    ]),
];

pub(super) fn all(edition: Edition) -> impl Iterator<Item = Listed> {
    let parts = PARTS.iter().filter(move |part| part.1.is_none_or(|one| !edition.rules().has(one)));
    parts.flat_map(|&(part, _, rows)| {
        rows.iter().map(move |&[mistake, data, context]| {
            let context = (!context.is_empty()).then(|| context.into());
            (part, mistake.into(), Case { context, ..Case::new(data) })
        })
    })
}
