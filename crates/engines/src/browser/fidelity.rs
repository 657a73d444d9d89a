//! When a browser's tree answers a different question from the one that the case asks.

use ladle_parser::Dump;
use ladle_records::Case;

use super::Browser;

/// Why `tree`, which `browser` built from `case`, cannot be compared.
pub(super) fn objection(browser: Browser, case: &Case, tree: &Dump) -> Option<&'static str> {
    // Only a document with a window has scripting on, and inputs are never let near one.
    // Firefox parses every fragment as if it were on.
    let scripting = browser == Browser::Firefox && case.context.is_some();
    if case.scripting != scripting && flag_may_matter(case, tree) {
        return Some(match scripting {
            true => "Firefox parses noscript in a fragment as if scripting were on",
            false => "noscript with scripting on: the browser is asked with scripting off",
        });
    }
    let is_set_as_text = matches!(case.context.as_deref(), Some("script" | "style"));
    if browser == Browser::Firefox && is_set_as_text && case.data.contains(['\r', '\0']) {
        return Some("Firefox sets the innerHTML of a script or style as text, without parsing");
    }
    let in_select = case.context.as_deref() == Some("select");
    (in_select && has_row(tree, "<selectedcontent>"))
        .then_some("innerHTML on a select fills selectedcontent after parsing")
}

/// The flag is read only for a `noscript` context, and for a start tag that then makes an HTML
/// `noscript` element under at least one setting.
fn flag_may_matter(case: &Case, tree: &Dump) -> bool {
    if case.context.as_deref() == Some("noscript") {
        // Without these, raw text and data read alike.
        return case.data.contains(['<', '&', '\0']);
    }
    // Each of these can take an element out of the tree again.
    let removers = ["frameset", "selectedcontent", "template"];
    has_start_tag(&case.data, "noscript")
        && (has_row(tree, "<noscript>") || removers.iter().any(|n| has_start_tag(&case.data, n)))
}

fn has_row(tree: &Dump, text: &str) -> bool {
    tree.rows().any(|row| row.text == text)
}

/// Whether anything in `data` looks like a start tag called `name`.
fn has_start_tag(data: &str, name: &str) -> bool {
    data.split('<').skip(1).any(|rest| {
        rest.split_at_checked(name.len()).is_some_and(|(start, after)| {
            let ends_name = |c: char| c.is_ascii_whitespace() || matches!(c, '/' | '>');
            start.eq_ignore_ascii_case(name) && after.starts_with(ends_name)
        })
    })
}
