//! Earlier texts of the standard, and deviations.

use ladle_parser::{Deviation, Edition, Options, Rules};

use crate::support::{audited, body_of, in_context};

/// What each edition makes of `input`, newest first.
fn bodies(input: &str) -> Vec<String> {
    let options = |edition: &Edition| Options::default().with_rules(edition.rules());
    Edition::ALL.iter().map(|edition| body_of(&audited(input, options(edition)))).collect()
}

#[test]
fn only_2023_drops_markup_in_a_select() {
    let relaxed = "<select><b><option></option></b></select><b><option></option></b>X";
    assert_eq!(
        bodies("<select><b><option><select><option></b></select>X"),
        [relaxed, relaxed, "<select><option></option></select><option>X</option>"]
    );
}

#[test]
fn only_2023_leaves_brackets_in_attributes_bare() {
    let escaped = r#"<br a="&lt;&gt;">"#;
    assert_eq!(bodies("<br a='<>'>"), [escaped, escaped, r#"<br a="<>">"#]);
}

#[test]
fn the_changes_of_2026_are_in_neither_earlier_edition() {
    let doctype = r#"<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN" "">"#;
    for (input, living, earlier) in [
        ("x<?a b?>", "x<?a b?>", "x<!--?a b?-->"),
        (
            "x<template><table><form>",
            "x<template><table><form></form></table></template>",
            "x<template><table></table></template>",
        ),
        (&format!("{doctype}<p><table>"), "<p><table></table></p>", "<p></p><table></table>"),
    ] {
        assert_eq!(bodies(input), [living, earlier, earlier], "{input}");
    }
    for &edition in Edition::ALL {
        let (rules, is_living) = (edition.rules(), edition == Edition::Living);
        let html = |input, options: Options| audited(input, options.with_rules(rules)).to_html();
        let frameset = html("<template></template><p><frameset>", Options::default());
        assert_eq!(frameset.contains("<frameset>"), is_living);
        let forms = html("<form><form>", in_context("template"));
        assert_eq!(forms.contains("<form><form>"), is_living);
    }
}

#[test]
fn a_deviation_holds_only_while_it_is_in_the_rules() {
    let body = |rules| body_of(&audited("<p><b is></p>x", Options::default().with_rules(rules)));
    let rules = Rules::default().with(Deviation::IsAttributeNotFormatting);
    assert!(body(rules).ends_with("</p>x"));
    assert!(body(rules.without(Deviation::IsAttributeNotFormatting)).ends_with(">x</b>"));
}

#[test]
fn names_lead_back_to_editions_and_deviations() {
    for &edition in Edition::ALL {
        assert_eq!(Edition::from_name(edition.name()), Some(edition));
    }
    for &deviation in Deviation::ALL {
        assert_eq!(Deviation::from_id(deviation.id()), Some(deviation));
        assert!(Rules::from_iter([deviation]).deviations().eq([deviation]));
    }
}

/// The rows are those that Chromium and Firefox give.
#[test]
fn the_browsers_limit_depth_each_in_its_own_way() {
    use ladle_parser::{Deviation, Options, Rules, parse_with};
    let rows = |deviation, count| {
        let data = "<x>".repeat(count) + "a<br><!--c--><i>d";
        let options = Options::default().with_rules(Rules::default().with(deviation));
        let dump = parse_with(&data, options).unwrap().dump();
        let last = dump.rows().skip(dump.len() - 5);
        Vec::from_iter(last.map(|row| format!("{} {}", row.depth, row.text))).join(", ")
    };
    let (chromium, firefox) =
        (Deviation::DeepNodesGoBesideParent, Deviation::DeepElementsAreFlattened);
    for deviation in [chromium, firefox] {
        assert_eq!(rows(deviation, 510), r#"512 "a", 512 <br>, 512 <!-- c -->, 512 <i>, 513 "d""#);
    }
    assert_eq!(rows(chromium, 511), r#"513 "a", 513 <br>, 513 <!-- c -->, 512 <i>, 513 "d""#);
    assert_eq!(rows(chromium, 600), r#"513 "a", 512 <br>, 512 <!-- c -->, 512 <i>, 513 "d""#);
    assert_eq!(rows(firefox, 600), r#"513 "a", 513 <!-- c -->, 512 <br>, 512 <i>, 513 "d""#);
}
