//! Mozilla, Safari and Opera, and what all five browsers share.

use ladle_graph::Graph;
use ladle_legacy::LegacyParser::{self, Ie6, Mozilla, Opera7, Safari, Tasman};
use ladle_legacy::Unsupported;

use crate::{S, assert_bodies, document, find, outline, parse, words};

const BROWSERS: [LegacyParser; 5] = [Ie6, Tasman, Mozilla, Safari, Opera7];

#[test]
fn mozilla_and_safari_close_an_inline_at_a_block_and_reopen_it_inside() {
    let on_s = "p(This is a sample test document.), a, em(b), address(em(c), d), e";
    let cases = [
        (S, on_s),
        ("<b>1<div>2</b>3</div>4", "b(1), div(b(2), 3), 4"),
        ("<b>1<div>2</div>3</b>4", "b(1), div(b(2)), b(3), 4"),
        ("<b><i>1<p>2</b>3</i>4", "b(i(1)), p(b(i(2)), i(3), 4)"),
        ("<b>1<ul> <li>2</b>3", "b(1), ul(\" \", li(b(2), 3))"),
        ("<b>1<i>2</b>3</i>4", "b(1, i(2)), i(3), 4"),
        ("<p><b>1</p>2", "p(b(1)), b(2)"),
        ("<div><p>1</div>2</p>", "div(p(1)), 2"),
        ("<b><xmp>1</xmp>2", "b, xmp(1), b(2)"),
    ];
    assert_bodies(Mozilla, &cases);
    assert_bodies(Safari, &cases);
}

#[test]
fn a_reopened_inline_has_the_same_attributes() {
    let graph = Mozilla.parse("<a href=x>1<p>2", Some("div"), false).unwrap();
    let expected = "<a href=\"x\">1</a><p><a href=\"x\">2</a></p>";
    assert_eq!(graph.to_html(), expected);
}

#[test]
fn only_mozilla_keeps_comments_and_the_whitespace_after_the_head() {
    let page = "<!--1--><html><head></head> <body>x<!--2-->y<p> </p></body></html>";
    let mozilla = "<!--1-->, html(head, \" \", body(x, <!--2-->, y, p(\" \")))";
    assert_eq!(document(Mozilla, page), mozilla);
    assert_eq!(document(Safari, page), "html(head, body(xy, p(\" \")))");
}

#[test]
fn opera_delays_an_end_tag_until_the_elements_inside_have_closed() {
    let on_s = "p(This is a sample test document.), a, em(b, address(c, d)), e";
    let cases = [
        (S, on_s),
        ("<b>1<i>2</b>3</i>4", "b(1, i(2, 3)), 4"),
        ("<b><i><u>1</b>2</i>3</u>4", "b(i(u(1, 2, 3))), 4"),
        ("<b><b><i>1</b></b>2</i>3", "b(b(i(1, 2))), 3"),
        ("<div><pre>1</div>2</pre>3", "div(pre(1, 2)), 3"),
    ];
    assert_bodies(Opera7, &cases);
}

#[test]
fn opera_styles_only_the_text_between_the_tags() {
    let styled = |data, name| {
        let graph = parse(Opera7, data);
        let styles = graph.nodes[find(&graph, name)].styles.as_ref();
        styles.map(|texts| words(&graph, texts).join(" "))
    };
    assert_eq!(styled(S, "em").unwrap(), "b c");
    assert_eq!(styled(S, "address"), None);
    assert_eq!(styled("0<b><i><u>1</b>2</i>3</u>4", "b").unwrap(), "1");
    assert_eq!(styled("0<b><i><u>1</b>2</i>3</u>4", "i").unwrap(), "1 2");
    assert!(parse(Opera7, S).to_json().contains("\"styles\":[8,10]"));
}

#[test]
fn every_browser_reads_valid_html_alike() {
    let cases = [
        ("<p>1<p>2<br>3<hr>", "p(1), p(2, br, 3), hr"),
        ("<ul><li>1<ol><li>2</ol><li>3</ul>4", "ul(li(1, ol(li(2))), li(3)), 4"),
        ("<dl><dt>1<dd><p>2<dt>3</dl>", "dl(dt(1), dd(p(2)), dt(3))"),
        ("<select><option>1<option>2</select>", "select(option(1), option(2))"),
        (
            "<table><tbody><tr><td><b>1<td>2<tr></table>3",
            "table(tbody(tr(td(b(1)), td(2)), tr)), 3",
        ),
        ("1<script><b></script>&lt;</x>2", "1, script(<b>), <2"),
        ("<h1>1</h2>2", "h1(1), 2"),
    ];
    for browser in BROWSERS {
        assert_bodies(browser, &cases);
        assert_eq!(document(browser, ""), "html(head, body)");
        assert_eq!(document(browser, "<title>t"), "html(head(title(t)), body)");
        let frames = document(browser, "<frameset><frame></frameset>");
        assert_eq!(frames, "html(head, frameset(frame))");
    }
}

#[test]
fn browsers_with_one_element_for_each_tag_imply_no_tbody() {
    for browser in BROWSERS {
        let expected = match browser {
            Tasman | Opera7 => "table(tr(td(1)))",
            _ => "table(tbody(tr(td(1))))",
        };
        assert_bodies(browser, &[("<table><tr><td>1</table>", expected)]);
    }
}

#[test]
fn the_context_and_scripting_decide_what_is_text() {
    for browser in BROWSERS {
        let read = |data, context, scripting| {
            let graph = browser.parse(data, Some(context), scripting);
            graph.map(|graph| outline(&graph, Graph::ROOT))
        };
        assert_eq!(read("<b>1", "div", false).unwrap(), "b(1)");
        assert_eq!(read("<b>1", "textarea", false).unwrap(), "<b>1");
        assert_eq!(read("<noscript><b>1", "p", false).unwrap(), "noscript(b(1))");
        assert_eq!(read("<noscript><b>1", "p", true).unwrap(), "noscript(<b>1)");
        assert_eq!(read("", "svg desc", false), Err(Unsupported::ForeignContext));
    }
}
