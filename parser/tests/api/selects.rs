//! The relaxed `select`, and what `selectedcontent` shows.

use ladle_parser::{Edition, Options};

use crate::support::{assert_bodies, audited, body_of};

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
    shown_with(Options::default(), attributes, content)
}

fn shown_with(options: Options, attributes: &str, content: &str) -> String {
    let input = format!("<select {attributes}><button><selectedcontent></button>{content}");
    let html = body_of(&audited(&input, options));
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

#[test]
fn copies_lose_scripts_and_embedded_content_since_november_2026() {
    for (content, expected) in [
        ("a<script>x</script><embed>b", "ab"),
        ("<i><iframe></iframe><object><b>x</b></object>a</i>", "<i>a</i>"),
        ("<svg><script></script><embed2></embed2></svg>", "<svg><embed2></embed2></svg>"),
        ("<svg><object></object></svg>", "<svg><object></object></svg>"),
        ("<math><script></script></math>", "<math><script></script></math>"),
        ("<template><i><embed></i></template>", "<template><i><embed></i></template>"),
    ] {
        let option = format!("<option>{content}");
        assert_eq!(shown("", &option), expected);
        let earlier = Options::default().with_rules(Edition::Of2025.rules());
        assert_eq!(shown_with(earlier, "", &option), content);
    }
}

#[test]
fn a_copied_shadow_tree_loses_them_too() {
    let option = "<option><p><template shadowrootmode=open shadowrootclonable>a<embed>b";
    let html = shown_with(Options::default().with_shadow_roots(true), "", option);
    assert!(html.ends_with(">ab</template></p>"), "{html}");
}
