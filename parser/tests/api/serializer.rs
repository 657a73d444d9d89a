//! Trees back to markup.

use ladle_parser::parse;

use crate::support::{assert_bodies, fragment};

#[test]
fn text_and_attributes_escape_different_characters() {
    assert_bodies(&[(
        "<p a='\"&amp;<>\u{A0}à'>\"'&amp;&lt;>\u{A0}à§",
        "<p a=\"&quot;&amp;&lt;&gt;&nbsp;à\">\"'&amp;&lt;&gt;&nbsp;à§</p>",
    )]);
}

#[test]
fn only_html_elements_are_void_or_raw() {
    assert_bodies(&[
        ("<br><link><style>&<</style>", "<br><link><style>&<</style>"),
        ("<svg><link/><style>&amp;</style>", "<svg><link></link><style>&amp;</style></svg>"),
    ]);
    assert_eq!(fragment("a<&", "script"), "a<&");
}

#[test]
fn a_doctype_keeps_only_its_name() {
    let html = parse("<!DOCTYPE html SYSTEM 'x'><!--c-->").unwrap().to_html();
    assert_eq!(html, "<!DOCTYPE html><!--c--><html><head></head><body></body></html>");
}

#[test]
fn inner_html_of_a_template_is_its_contents() {
    let document = parse("<template id=a><td>x</template>").unwrap();
    let mut nodes = document.root().descendants();
    let template = nodes.find(|node| node.template_contents().is_some()).unwrap();
    assert_eq!(template.inner_html(), "<td>x</td>");
    assert_eq!(template.outer_html(), r#"<template id="a"><td>x</td></template>"#);
    assert!(template.first_child().is_none());
}
