//! What the browser models know of HTML 4's elements.

use ladle_parser::tokenizer::TextState;

use crate::open_elements::Categories;

/// Anything but an inline or unknown element.
pub(super) const STRUCTURAL: Categories = 1;
/// It cannot stand in an inline element.
pub(super) const BLOCK: Categories = 1 << 1;
/// It ends when a structural element around it does.
pub(super) const OPTIONAL_END: Categories = 1 << 2;
/// No overlap crosses it: end tags inside do not reach out, and its own ends everything inside.
pub(super) const BOUNDARY: Categories = 1 << 3;
/// A table, or a part of one.
pub(super) const TABULAR: Categories = 1 << 4;
/// It has no content.
pub(super) const VOID: Categories = 1 << 5;

pub(super) const HEADINGS: &[&str] = &["h1", "h2", "h3", "h4", "h5", "h6"];

pub(super) fn categories(name: &str) -> Categories {
    let block = STRUCTURAL | BLOCK;
    match name {
        "address" | "blockquote" | "center" | "dir" | "div" | "dl" | "fieldset" | "form" | "h1"
        | "h2" | "h3" | "h4" | "h5" | "h6" | "listing" | "menu" | "noframes" | "ol"
        | "plaintext" | "pre" | "ul" | "xmp" => block,
        "dd" | "dt" | "li" | "optgroup" | "option" | "p" => block | OPTIONAL_END,
        "body" | "frameset" | "head" | "html" => block | BOUNDARY,
        "caption" | "colgroup" | "table" | "tbody" | "td" | "tfoot" | "th" | "thead" | "tr" => {
            block | BOUNDARY | TABULAR
        }
        "col" => block | TABULAR | VOID,
        "frame" | "hr" | "isindex" => block | VOID,
        "applet" | "button" | "marquee" | "object" | "select" => STRUCTURAL | BOUNDARY,
        "area" | "base" | "basefont" | "bgsound" | "br" | "embed" | "img" | "input" | "keygen"
        | "link" | "meta" | "param" | "spacer" | "wbr" => VOID,
        _ => 0,
    }
}

pub(super) fn belongs_in_head(name: &str) -> bool {
    ["base", "link", "meta", "script", "style", "title"].contains(&name)
}

/// How an element's content is tokenized, unless as markup.
pub(super) fn text_state(name: &str, scripting: bool) -> Option<TextState> {
    match name {
        "textarea" | "title" => Some(TextState::Rcdata),
        "iframe" | "noembed" | "noframes" | "style" | "xmp" => Some(TextState::Rawtext),
        "noscript" if scripting => Some(TextState::Rawtext),
        "script" => Some(TextState::ScriptData),
        "plaintext" => Some(TextState::Plaintext),
        _ => None,
    }
}

/// The open elements that a start tag ends, and the lists that shield them from it.
pub(super) fn ended_by(name: &str) -> (&'static [&'static str], &'static [&'static str]) {
    match name {
        "a" => (&["a"], &[]),
        "dd" | "dt" => (&["dd", "dt"], &["dl"]),
        "li" => (&["li"], &["dir", "menu", "ol", "ul"]),
        "optgroup" => (&["optgroup", "option"], &[]),
        "option" => (&["option"], &[]),
        "td" | "th" => (&["td", "th"], &[]),
        _ => (&[], &[]),
    }
}

/// The elements in which a part of a table can stand, directly or with parts implied.
pub(super) fn table_parents(name: &str) -> &'static [&'static str] {
    match name {
        "caption" | "colgroup" | "tbody" | "tfoot" | "thead" => &["table"],
        "col" => &["colgroup", "table"],
        "tr" => &["tbody", "tfoot", "thead", "table"],
        "td" | "th" => &["tr", "tbody", "tfoot", "thead", "table"],
        _ => &[],
    }
}
