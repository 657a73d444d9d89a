//! The 2007 draft, mostly where it differs from today's standard.

use ladle_graph::Graph;
use ladle_legacy::LegacyParser::Draft2007;

use crate::{S, assert_bodies, document, outline};

fn inner_html(context: &str, data: &str) -> Graph {
    Draft2007.parse(data, Some(context), false).unwrap()
}

fn errors(data: &str) -> Vec<String> {
    let (_, errors) = Draft2007.parse_with_errors(data, None, false).unwrap();
    errors.iter().map(ToString::to_string).collect()
}

#[test]
fn phases_place_what_is_outside_the_body() {
    assert_eq!(
        document(Draft2007, "<!doctype html> <!--1-->x</body><!--2--></html><!--3-->y"),
        "<!DOCTYPE HTML>, \" \", <!--1-->, html(head, body(xy), <!--2-->), <!--3-->"
    );
    let late = document(Draft2007, "x<title>t</title><meta><style>s</style>");
    assert_eq!(late, "html(head(title(t), meta), body(x, style(s)))");
}

#[test]
fn the_adoption_agency_has_no_limits_and_keeps_empty_elements() {
    let on_s = "p(This is a sample test document.), a, em(b), address(em(c), d), e";
    let cases = [
        (S, on_s),
        ("<b><i><p>1</b>2", "b, i(p(b(1), 2))"),
        ("<b><i>0<p>1</b>2</p>3", "b(i(0)), i(p(b(1), 2), 3)"),
        ("<b><x><p>1</b>2", "b(x), p(b(1), 2)"),
        ("<p><b><b><b><b></p>1", "p(b(b(b(b)))), b(b(b(b(1))))"),
        ("<table><b><p></b>1", "b, table(p(b, 1))"),
    ];
    assert_bodies(Draft2007, &cases);
    let deep = inner_html("div", &format!("<b>{}</b>", "<div>".repeat(20)));
    assert_eq!(deep.to_html().matches("<b>").count(), 21);
}

#[test]
fn foster_parenting_goes_by_character() {
    let cases = [
        ("<table>1 2<tr><b>3</table>", "12, b(3), table(\" \", tbody(tr))"),
        ("<table><script>1</script><input>", "script(1), input, table"),
    ];
    assert_bodies(Draft2007, &cases);
}

#[test]
fn later_rules_are_absent() {
    let cases = [
        ("1</p></br>2", "12"),
        ("<p><table>", "p, table"),
        ("<p><section>1", "p(section(1))"),
        ("<h1><b><h2>", "h1(b), h2"),
        ("<option>1<select><input>2", "1, select(2)"),
        ("<form><div></form>1", "form(div), 1"),
        ("<svg/>1", "svg(1)"),
    ];
    assert_bodies(Draft2007, &cases);
}

#[test]
fn isindex_becomes_a_form() {
    assert_eq!(
        inner_html("div", "<isindex name=x id=y>").to_html(),
        "<form><hr><p><label>This is a searchable index. Insert your search keywords here:\
         <input id=\"y\" name=\"isindex\"></label></p><hr></form>"
    );
    assert_eq!(inner_html("form", "<isindex>").to_html(), "");
}

#[test]
fn the_context_of_inner_html_sets_the_mode_and_the_content_model() {
    for (context, data, expected) in [
        ("tr", "<td>1</tr><td>2", "td(1), td(2)"),
        ("table", "<tr>1", "tbody(tr), 1"),
        ("select", "<b><option>1</select>2", "option(12)"),
        ("html", "", "head, body"),
        ("td", "1", "head, body(1)"),
        ("title", "&lt;</title>", "<</title>"),
        ("noscript", "&lt;<b>", "&lt;<b>"),
    ] {
        assert_eq!(outline(&inner_html(context, data), Graph::ROOT), expected);
    }
}

#[test]
fn the_tokenizer_is_the_drafts() {
    for (data, expected) in [
        ("<b<i x=1<u", "<b><i x=\"1\"><u></u></i></b>"),
        ("<b\u{b}x='1", "<b x=\"1\"></b>"),
        ("<!-->1--!>2--->3", "<!-->1--!>2--->3"),
        ("<?a?></></ b>", "<!--?a?--><!-- b-->"),
        ("<script><!--<script></script>1", "<script><!--<script></script>1"),
        ("&notin&alpha&lang;&colon;", "∉α\u{2329}&amp;colon;"),
        ("<b x=?a&copy=1>", "<b x=\"?a©=1\"></b>"),
        ("&#x81;&#0;&#xd800;&#99999999999;\0", "�����"),
        ("\u{feff}<pre>\r\n\r1", "<pre>\n1</pre>"),
    ] {
        assert_eq!(inner_html("div", data).to_html(), expected);
    }
}

#[test]
fn parse_errors_have_codes_and_positions() {
    assert!(errors("<!DOCTYPE html><title>t</title><ul><li><br/></ul><p>").is_empty());
    assert_eq!(
        errors("é\r\n<b a a/>&x</i>"),
        [
            "1:1: missing-doctype",
            "2:7: duplicate-attribute",
            "2:7: misplaced-slash",
            "2:10: unknown-entity",
            "2:11: unexpected-end-tag",
            "2:15: unexpected-end-of-file",
        ]
    );
    let misnested = errors("<!DOCTYPE html><b><i></b>");
    assert_eq!(misnested, ["1:22: misnested-end-tag"]);
}
