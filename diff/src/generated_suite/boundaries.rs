//! Cases on the boundaries of the small grammars that the parser reads, which no edit describes.

use ladle_parser::{Deviation, Edition};
use ladle_records::Case;

use crate::generate::vocabulary::*;

/// Each case after the part of the standard and the mistake.
pub(super) type Listed = (&'static str, String, Case);

pub(super) fn all(edition: Edition) -> Vec<Listed> {
    let mut cases = references();
    if !edition.rules().has(Deviation::NoSelectedcontent) {
        cases.extend(display_sizes());
    }
    if !edition.rules().has(Deviation::NoTemplateFor) {
        cases.extend(pseudo_attributes());
    }
    cases
}

fn references() -> Vec<Listed> {
    let ranges = [
        ("controls", vec![0, 1, 8, 0xB, 0x1F, 0x7F]),
        ("0x80 to 0x8F", (0x80..0x90).collect()),
        ("0x90 to 0xA0", (0x90..=0xA0).collect()),
        ("the ends of the surrogates", vec![0xD7FF, 0xD800, 0xDFFF, 0xE000]),
        ("the end of Unicode", vec![0xFFFF, 0x10000, 0x10_FFFF, 0x11_0000, 0x1_0000_0041_u64]),
    ];
    let case = |(what, codes): (&str, Vec<u64>)| {
        let data: String = codes.iter().map(|code| format!("&#x{code:X};")).collect();
        ("tokenizer", format!("Numeric references to {what} are misread"), Case::new(data))
    };
    ranges.into_iter().map(case).collect()
}

fn display_sizes() -> impl Iterator<Item = Listed> {
    steering_attributes("select").iter().map(|attribute| {
        let data = format!("<select {attribute}><selectedcontent></selectedcontent><option>x");
        ("selectedcontent", format!("`{attribute}` on a `select` is misread"), Case::new(data))
    })
}

/// A template finds its marker only if all of the marker's data is well formed.
fn pseudo_attributes() -> Vec<Listed> {
    let case = |mistake: String, data: &str| {
        let data = format!("x<?marker {data}><template for=a>");
        ("pseudo-attributes", mistake, Case::new(data))
    };
    let flawed = [
        "name=a",
        "name='a",
        "name='a' b",
        "name='a'b=''",
        "name='b' name='a'",
        "name='a' =''",
        "name='a' b='\x01'",
        "name='a'\x0Cb=''",
        "name='a'\tb=''\nc='' ",
        "b='a'",
        "b='' name='a'",
    ];
    let values = XML_REFERENCES.iter().map(|value| format!("name='a' b='{value}'"));
    let whole: Vec<String> =
        MARKER_NAMES.iter().chain(&flawed).map(|&data| data.into()).chain(values).collect();
    let misread = |data: &String| {
        format!(
            "The pseudo-attributes `{}` are misread",
            data.escape_debug().collect::<String>().replace("\\'", "'").replace("\\\"", "\"")
        )
    };
    let mut cases: Vec<Listed> = whole.iter().map(|data| case(misread(data), data)).collect();
    for (reference, text) in
        [("amp", "&"), ("lt", "<"), ("gt", "&gt;"), ("quot", "&quot;"), ("apos", "'")]
    {
        let data = format!("x<?marker name='a&{reference};b'><template for=\"a{text}b\">");
        let mistake = format!("`&{reference};` in a pseudo-attribute is misread");
        cases.push(("pseudo-attributes", mistake, Case::new(data)));
    }
    // Each edge and its neighbours, as the first character of a name and as a later one. The names
    // that XML allows share a case.
    let near = XML_NAME_EDGES.iter().flat_map(|&edge| edge as u32 - 1..=edge as u32 + 1);
    let near: std::collections::BTreeSet<char> = near.filter_map(char::from_u32).collect();
    for (place, before) in [("start", ""), ("continue", "b")] {
        let attribute = |c: &char| format!(" {before}{c}=''");
        let is_allowed = |c: &char| {
            let html = ladle_parser::parse(
                &case(String::new(), &format!("name='a'{}", attribute(c))).2.data,
            );
            html.is_ok_and(|document| !document.to_html().contains("<template"))
        };
        let (allowed, forbidden): (Vec<char>, Vec<char>) =
            near.iter().copied().partition(is_allowed);
        for some in allowed.chunks(8) {
            let (first, last) = (some[0] as u32, some[some.len() - 1] as u32);
            let mistake = format!(
                "A character from U+{first:04X} to U+{last:04X} may not {place} a pseudo-attribute's name"
            );
            cases.push(case(
                mistake,
                &format!("name='a'{}", String::from_iter(some.iter().map(attribute))),
            ));
        }
        for c in forbidden {
            let mistake = format!("U+{:04X} may {place} a pseudo-attribute's name", c as u32);
            cases.push(case(mistake, &format!("name='a'{}", attribute(&c))));
        }
    }
    cases
}
