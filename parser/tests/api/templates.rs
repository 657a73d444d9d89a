//! Declarative shadow roots and `<template for>`.

use ladle_parser::Options;

use crate::support::{assert_bodies, audited, body, body_of, fragment};

fn hosts(input: &str) -> usize {
    let document = audited(input, Options::default().with_shadow_roots(true));
    document.nodes().filter(|node| node.shadow_root().is_some()).count()
}

#[test]
fn a_host_takes_one_shadow_root_and_only_when_allowed() {
    let template = r#"<template shadowrootmode="open" shadowrootclonable="">a</template>"#;
    let input = format!("<div>{template}{template}</div>");
    let document = audited(&input, Options::default().with_shadow_roots(true));
    assert_eq!(body_of(&document), input);
    assert!(document.to_html().contains(&format!("<div>{template}</div>")));
    assert!(audited(&input, Options::default()).to_html().contains(&input));
}

#[test]
fn only_some_elements_can_be_hosts() {
    for (name, count) in [("p", 1), ("x-y", 1), ("b", 0), ("xy", 0), ("font-face", 0)] {
        assert_eq!(hosts(&format!("<{name}><template shadowrootmode=CLOSED>")), count, "{name}");
    }
}

#[test]
fn a_patch_replaces_its_marker_or_range() {
    assert_bodies(&[
        ("<p>a<?marker name='p'>c</p><template for=p><b>b</template>", "<p>a<b>b</b>c</p>"),
        ("<p><?start name='p'>Old<?end> z</p><template for=p>New</template>", "<p>New z</p>"),
        ("<p><?start name='p'><?start>a<?end>b<?end>c</p><template for=p></template>", "<p>c</p>"),
        ("<p><?start name='p'>a</p><template for=p>b", "<p>b</p>"),
    ]);
}

#[test]
fn markers_of_one_name_are_used_up_in_tree_order() {
    let (marker, patch) =
        ("<?marker name='p'>", |text| format!("<template for=p>{text}</template>"));
    let input = format!(
        "<table><td>{marker}</td><p>{marker}</table>{}",
        ["a", "b", "c"].map(patch).concat()
    );
    let table = "<table><tbody><tr><td>b</td></tr></tbody></table>";
    assert_eq!(body(&input), format!("<p>a</p>{table}<template for=\"p\">c</template>"));
    assert_eq!(body(&format!("x{marker}{}{}", patch(&format!("a{marker}")), patch("b"))), "xab");
}

#[test]
fn a_marker_out_of_scope_or_badly_named_is_not_found() {
    for before in
        ["<p><?marker name=p></p>", "<p><?marker name='P'></p>", "<p><?marker name='p'><b>"]
    {
        let html = body(&format!("{before}<template for=p>x</template>"));
        assert!(html.contains("<?marker") && html.contains("x</template>"), "{html}");
    }
}

#[test]
fn only_the_body_of_a_document_widens_the_scope_to_the_head() {
    let input = "<head><?marker name='p'></head><body><template for=p><meta></template>";
    assert!(audited(input, Options::default()).to_html().contains("<head><meta></head>"));
    assert!(fragment(input, "html").contains("<meta></template>"));
}
