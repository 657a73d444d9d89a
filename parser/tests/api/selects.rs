//! The relaxed `select`, and what `selectedcontent` shows.

use crate::support::{assert_bodies, body};

#[test]
fn a_select_holds_any_content_and_bounds_scope() {
    assert_bodies(&[
        ("<select><div><option><img>x", "<select><div><option><img>x</option></div></select>"),
        ("<select><option><hr>", "<select><option></option><hr></select>"),
        ("<select><keygen><input>", "<select><keygen></select><input>"),
        ("<font><select></font>x", "<font><select>x</select></font>"),
    ]);
}

/// What the `selectedcontent` of a `select` with these attributes and this content holds.
fn shown(attributes: &str, content: &str) -> String {
    let html = body(&format!("<select {attributes}><button><selectedcontent></button>{content}"));
    let (_, rest) = html.split_once("<selectedcontent>").unwrap();
    rest.split_once("</selectedcontent>").unwrap().0.to_owned()
}

#[test]
fn selectedcontent_copies_the_selected_option() {
    for (attributes, content, expected) in [
        ("", "<option>X<option>Y", "X"),
        ("", "<option selected>X<option selected><i>Y</i>", "<i>Y</i>"),
        ("", "<option disabled>X<optgroup disabled><option>Y</optgroup><option>Z", "Z"),
        ("", "<datalist><option>X</datalist><option>Y", "Y"),
        ("size=2", "<option>X", ""),
        ("multiple", "<option selected>X", ""),
    ] {
        assert_eq!(shown(attributes, content), expected, "{attributes} {content}");
    }
}

#[test]
fn an_option_that_the_adoption_agency_frees_joins_the_select() {
    assert_eq!(shown("", "<b><datalist><div><option>X</option></b>"), "X");
    assert_eq!(shown("", "<b><i><div><option disabled>X</option></i></b><option>Y"), "Y");
}

#[test]
fn copied_options_all_join_before_one_of_them_is_shown() {
    assert_eq!(shown("", "<option selected disabled><x><option selected>X<option selected>Y"), "Y");
}
