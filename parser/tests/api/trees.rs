//! Tree construction, and reading the result.

use ladle_parser::{
    AttributeNamespace, Context, Namespace, NodeKind, Options, QuirksMode, parse, parse_with,
};

use crate::support::{assert_bodies, audited, body, body_of, fragment};

#[test]
fn the_dump_shows_every_kind_of_node() {
    let input = "<!DOCTYPE html><?a b?><template>x</template><svg z=1 xlink:href=2><!--c-->";
    let expected = r#"| <!DOCTYPE html>
| <?a b?>
| <html>
|   <head>
|     <template>
|       content
|         "x"
|   <body>
|     <svg svg>
|       xlink href="2"
|       z="1"
|       <!-- c -->"#;
    assert_eq!(parse(input).unwrap().dump().to_string(), expected);
}

#[test]
fn names_are_lowered_and_text_is_decoded() {
    assert_bodies(&[
        ("<DIV Id=a.b ID=c x.Y:z=%$!>", r#"<div id="a.b" x.y:z="%$!"></div>"#),
        ("<a.é-B!>", "<a.é-b!></a.é-b!>"),
        ("&notit; &#x80;&#0;a\r\nb\rc\0", "¬it; €\u{FFFD}a\nb\nc"),
        ("<a b='&not=&not;'>", r#"<a b="&amp;not=¬"></a>"#),
        ("<pre>\n\nx</pre><textarea>&#10;y", "<pre>\nx</pre><textarea>y</textarea>"),
    ]);
}

#[test]
fn the_first_of_two_attributes_wins_however_many_a_tag_has() {
    for count in [1, 23, 24, 25, 100] {
        let list = |value| (0..count).map(|i| format!(" a{i}=\"{value}\"")).collect::<String>();
        let input = format!("<br{}{}>", list(1), list(2)).repeat(2);
        assert_eq!(body(&input), format!("<br{}>", list(1)).repeat(2));
    }
}

#[test]
fn a_repeated_body_tag_adds_only_new_attributes() {
    let html = parse("<body a=1><p b=0><body a=2 b=3><body b=4 c=5>").unwrap().to_html();
    assert!(html.contains(r#"<body a="1" b="3" c="5"><p b="0">"#), "{html}");
}

#[test]
fn misnested_formatting_is_adopted_and_reopened() {
    assert_bodies(&[
        ("<b>1<i>2</b>3</i>4", "<b>1<i>2</i></b><i>3</i>4"),
        ("<b>1<p>2</b>3</p>", "<b>1</b><p><b>2</b>3</p>"),
        ("<a>1<table><a>2</table>3", "<a>1<a>2</a><table></table></a><a>3</a>"),
        (
            "<nobr><table><marquee></table><nobr>",
            "<nobr><marquee></marquee><table></table></nobr><nobr></nobr>",
        ),
    ]);
}

#[test]
fn noahs_ark_keeps_three_of_a_kind_whatever_the_order_of_attributes() {
    let reopened = |tags: &str| {
        body(&format!("<p>{tags}<p>x")).split_once("</p>").unwrap().1.matches("<b").count()
    };
    assert_eq!(reopened("<b a=1 c=2><b c=2 a=1><b a=1 c=2><b c=2 a=1><b c=2 a=1>"), 3);
    assert_eq!(reopened("<b a=1 c=2><b a=2 c=1><b a=1c2><b a1=c2><b>"), 5);
    assert_eq!(reopened("<b><b><b><object><b><b></object>"), 3);
}

#[test]
fn an_anchor_may_meet_an_unlisted_current_anchor_and_a_closed_listed_one() {
    // The agency gives up after eight blocks, so anchors pile up until Noah's Ark drops the first.
    let piled = format!("<a>{}", "<div>".repeat(9)).repeat(4);
    let html = body(&format!("{piled}{}<a id=last>x", "</div>".repeat(28)));
    assert!(
        html.ends_with(&format!("<a id=\"last\">x</a></a></a>{}", "</div>".repeat(8))),
        "{html}"
    );
}

#[test]
fn misplaced_table_content_goes_before_the_table() {
    assert_bodies(&[
        ("<table>a<tr>&lt;<td>b", "a&lt;<table><tbody><tr><td>b</td></tr></tbody></table>"),
        ("<table> <b>x", "<b>x</b><table> </table>"),
        ("<table><input type=HIDDEN><input>", r#"<input><table><input type="HIDDEN"></table>"#),
    ]);
}

#[test]
fn foreign_content_has_its_own_names_and_ways_out() {
    assert_bodies(&[
        (
            "<svg viewbox=1><clippath/>x<p>",
            r#"<svg viewBox="1"><clipPath></clipPath>x</svg><p></p>"#,
        ),
        ("<svg><![CDATA[<]]></svg><![CDATA[x]]>", "<svg>&lt;</svg><!--[CDATA[x]]-->"),
        (
            "<p><math><annotation-xml encoding=text/html><ul>",
            r#"<p><math><annotation-xml encoding="text/html"><ul></ul></annotation-xml></math></p>"#,
        ),
    ]);
    let document = parse("<svg xlink:href=a>").unwrap();
    let svg = document.root().descendants().last().unwrap().as_element().unwrap();
    let href = svg.attributes().next().unwrap();
    assert_eq!(svg.namespace(), Namespace::Svg);
    assert_eq!((href.namespace, href.local_name()), (Some(AttributeNamespace::XLink), "href"));
}

#[test]
fn processing_instructions_end_at_the_first_bracket() {
    assert_bodies(&[
        ("x<?a  b?><?a?b><?a b??><?a>", "x<?a b?><?a ?b?><?a b??><?a ?>"),
        ("x<?t d > ?>", "x<?t d ?> ?&gt;"),
        ("x<?xml v?><?a:b>", "x<!--?xml v?--><!--?a:b-->"),
        ("x<?a b", "x"),
        ("x<?xml ", "x<!--?xml -->"),
    ]);
}

#[test]
fn the_doctype_sets_the_quirks_mode() {
    let transitional = r#"<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN""#;
    for (input, mode) in [
        ("<!doctype HTML>".to_owned(), QuirksMode::NoQuirks),
        (String::new(), QuirksMode::Quirks),
        (format!("{transitional}>"), QuirksMode::Quirks),
        (format!("{transitional} 'x'>"), QuirksMode::LimitedQuirks),
    ] {
        assert_eq!(parse(&input).unwrap().quirks_mode(), mode, "{input}");
    }
}

#[test]
fn a_fragment_starts_as_its_context_would_go_on() {
    for (context, input, expected) in [
        ("tr", "<td>a<tr>b", "<td>a</td>b"),
        ("title", "<b>&lt;</title>", "&lt;b&gt;&lt;&lt;/title&gt;"),
        ("html", "x", "<head></head><body>x</body>"),
        ("form", "<form>x", "x"),
        ("select", "<input><option>", "<option></option>"),
        ("svg g", "<lineargradient/>x", "<linearGradient></linearGradient>x"),
    ] {
        assert_eq!(fragment(input, context), expected, "{input} in {context}");
    }
    assert!("td x".parse::<Context>().is_err());
}

#[test]
fn the_context_brings_its_quirks_mode() {
    let mut context = Context::new(Namespace::Html, "DIV");
    context.quirks_mode = QuirksMode::Quirks;
    let document = parse_with("<p><table>", Options::default().with_context(context)).unwrap();
    assert_eq!(document.to_html(), "<p><table></table></p>");
    assert!(matches!(document.root().kind(), NodeKind::Fragment));
}

#[test]
fn a_form_around_the_context_keeps_out_forms_until_its_end_tag() {
    for (name, input, alone, in_form) in [
        ("div", "<form>a", "<form>a</form>", "a"),
        ("div", "<i></form><form>a", "<i><form>a</form></i>", "<i><form>a</form></i>"),
        ("table", "<form>", "<form></form>", ""),
        ("template", "<form>a", "<form>a</form>", "<form>a</form>"),
        ("svg form", "<p><form>", "<p></p><form></form>", "<p></p>"),
        ("form", "<form>a</form><form>b", "a<form>b</form>", "a<form>b</form>"),
    ] {
        let mut context: Context = name.parse().unwrap();
        assert_eq!(fragment(input, name), alone, "{input} in {name}");
        context.in_form = true;
        let document = audited(input, Options::default().with_context(context));
        assert_eq!(document.to_html(), in_form, "{input} in {name} in a form");
    }
}

#[test]
fn the_encoding_of_the_context_can_make_it_an_integration_point() {
    for (encoding, expected) in
        [("text/html", "| <a>"), ("Application/XHTML+xml", "| <a>"), ("text/html ", "| <math a>")]
    {
        let mut context = Context::new(Namespace::MathMl, "annotation-xml");
        context.attributes = vec![("id".into(), "b".into()), ("encoding".into(), encoding.into())];
        let document = audited("<a>", Options::default().with_context(context));
        assert_eq!(document.dump().to_string(), expected, "{encoding}");
    }
}

#[test]
fn scripting_makes_noscript_raw_text() {
    let input = "<body><noscript><b></noscript>";
    assert_eq!(body(input), "<noscript><b></b></noscript>");
    let document = audited(input, Options::default().with_scripting(true));
    assert_eq!(body_of(&document), "<noscript><b></noscript>");
    assert_eq!(document.root().text_content(), "<b>");
}
