//! The engine's markup against the standard's.

use ladle_engines::tree::Tree;
use ladle_engines::{Abilities, Ability};
use ladle_parser::{Document, Edge, Namespace, Node, NodeKind};
use ladle_records::Case;

use super::comparison::{Comparison, Difference, Expected, insert_between_tags, wanted};
use crate::generate::vocabulary::{FAMILIES, FOREIGN_ATTRIBUTES, OPENINGS, RAW_TEXT, VOID};
use crate::generate::{Dice, large};

/// Text that must be escaped, or must not, as it is written in the input.
#[rustfmt::skip]
const AWKWARD: &[&str] = &[
    "&amp;", "&lt;", "&gt;", "&quot;", "&nbsp;", "\u{A0}", "'", ">", "& ", "&amp;amp;", "&#13;", "\n",
    "\n\n", "\t", "\u{E9}", "\u{A9}", "\u{1F600}", "\u{2028}", "`", "=", "x", "",
];

/// The standard's references, each with its character and the name of that in a title.
const ESCAPES: [(&str, char, &str); 5] = [
    ("&amp;", '&', "`&`"),
    ("&lt;", '<', "angle brackets"),
    ("&gt;", '>', "angle brackets"),
    ("&quot;", '"', "`\"`"),
    ("&nbsp;", '\u{A0}', "U+00A0"),
];

pub(super) struct Serializer;

impl Comparison for Serializer {
    fn name(&self) -> &'static str {
        "serializer"
    }

    fn asks(&self) -> Abilities {
        Abilities::of(&[Ability::Html])
    }

    fn large(&self, seed: &[u64], number: u64) -> Option<Case> {
        Some(large::case(seed, number))
    }

    fn aim(&self, dice: &mut Dice<'_, '_>, case: &mut Case) {
        case.chunks.clear();
        if dice.one_in(2) {
            return insert_between_tags(dice, &mut case.data, AWKWARD);
        }
        let openings: &[&str] =
            if dice.one_in(4) { OPENINGS } else { &["", "", "<svg>", "<math>"] };
        let any = dice.pick(FAMILIES);
        let family = dice.pick(&[any, any, RAW_TEXT, VOID]);
        case.data = [dice.pick(openings), "<", dice.pick(family)].concat();
        while dice.one_in(2) && case.data.len() < 100 {
            let names: &[&str] =
                if dice.one_in(3) { FOREIGN_ATTRIBUTES } else { &["b", "a", "href"] };
            case.data.extend([" ", dice.pick(names), "=\"", dice.pick(AWKWARD), "\""]);
        }
        case.data.extend([">", dice.pick(AWKWARD), dice.pick(AWKWARD)]);
    }

    fn is_decided(&self, case: &Case) -> bool {
        // The standard serializes such text raw in its context, and escaped in a bare fragment.
        let is_raw = |name: &str| RAW_TEXT.contains(&name) && !matches!(name, "title" | "textarea");
        !case.context.as_deref().is_some_and(is_raw)
    }

    fn difference(&self, _: &Case, ours: Expected<'_>, theirs: &Tree) -> Option<Difference> {
        match wanted("html", &theirs.details.html, ours.answer, theirs) {
            Ok(html) => in_markup(ours, html),
            Err(difference) => Some(difference),
        }
    }

    fn describe(&self, answer: &Tree) -> Option<String> {
        Some(answer.details.html.clone().unwrap_or_default())
    }
}

/// What a stretch of markup stands for.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    StartTag,
    AttributeName,
    AttributeValue,
    Text,
    EndTag,
    /// The empty stretch where a void element has no end tag.
    NoEndTag,
    Other,
}

#[derive(Clone, Copy)]
struct Part<'a> {
    role: Role,
    start: usize,
    node: Node<'a>,
}

/// How `theirs` is not our markup.
pub(super) fn in_markup(ours: Expected<'_>, theirs: &str) -> Option<Difference> {
    let html = ours.answer.details.html.as_deref().filter(|&html| html != theirs)?;
    let theirs = &*with_our_order_of_attributes(ours.document, html, theirs);
    if theirs == html {
        return None;
    }
    let shared = html.bytes().zip(theirs.bytes()).take_while(|(a, b)| a == b).count();
    let at = html.floor_char_boundary(shared);
    let parts = parts_up_to(ours.document, html, at);
    let mut voids = parts.iter().rev().take(2).filter(|part| part.role == Role::NoEndTag);
    if voids.any(|part| ends(part.node, &theirs[part.start..])) {
        return Some(Difference::new("writes an end tag for a void element"));
    }
    let Some(&Part { role, start, node }) = parts.last().filter(|_| at < html.len()) else {
        return Some(Difference::new("writes more after the end"));
    };
    let place = match role {
        Role::AttributeValue => "an attribute value",
        _ if is_in_foreign_context(node) => "text right inside a foreign context",
        _ => "text",
    };
    let escaping = match role {
        Role::Text if is_left_as_a_reference(node, &theirs[start..]) => {
            Some(in_escaping("&amp;", "&", 0, place))
        }
        Role::Text | Role::AttributeValue => {
            Some(in_escaping(&html[start..], &theirs[start..], at - start, place))
        }
        _ => None,
    };
    escaping.flatten().or_else(|| {
        Some(Difference::new(match (role, node.kind()) {
            (Role::StartTag, _) => "writes a start tag differently".into(),
            (Role::AttributeName, _) => "writes another attribute name".into(),
            (Role::EndTag, _) => "writes something else where an end tag is due".into(),
            (Role::Text | Role::AttributeValue, _) => format!("changes {place}"),
            (_, NodeKind::Doctype { .. }) => "writes a doctype differently".into(),
            (_, NodeKind::Comment(_)) => "writes a comment differently".into(),
            _ => "writes a processing instruction differently".into(),
        }))
    })
}

/// The standard leaves the order of an element's attributes to the serializer.
fn with_our_order_of_attributes(document: &Document, html: &str, theirs: &str) -> String {
    let (parts, mut theirs) = (parts_up_to(document, html, html.len()), theirs.to_owned());
    let names: Vec<&Part<'_>> = parts.iter().filter(|it| it.role == Role::AttributeName).collect();
    for own in names.chunk_by(|a, b| a.node.id() == b.node.id()).filter(|own| own.len() > 1) {
        // An attribute's name may hold anything but `="`, and its value anything but `"`.
        let through_quote = |text: &str| text.find("=\"").map(|at| at + 2);
        let place_of = |attribute: &str| {
            let name = &attribute[..through_quote(attribute)?];
            own.iter().position(|part| html[part.start..].starts_with(name))
        };
        let (start, mut end, mut attributes) = (own[0].start, own[0].start, Vec::new());
        while attributes.len() < own.len()
            && let Some(rest) = theirs.get(end..)
            && let Some((value, place)) = through_quote(rest).zip(place_of(rest))
            && let Some(length) = rest[value..].find('"')
        {
            attributes.push((place, &rest[..=value + length]));
            end += value + length + 1;
        }
        attributes.sort_by_key(|attribute| attribute.0);
        let sorted = String::from_iter(attributes.into_iter().map(|attribute| attribute.1));
        if !sorted.is_empty() {
            theirs.replace_range(start..end, &sorted);
        }
    }
    theirs
}

/// Whether `theirs` has the text of `node` unescaped, where it looks like an escape.
fn is_left_as_a_reference(node: Node<'_>, theirs: &str) -> bool {
    let NodeKind::Text(text) = node.kind() else { return false };
    let rest = text.find('&').map_or("", |at| &text[at..]);
    (is_reference(rest) || rest.starts_with("&#"))
        && theirs.starts_with(text)
        && !theirs.starts_with(&node.outer_html())
}

/// The difference at `at`, if it is one of escaping.
fn in_escaping(ours: &str, theirs: &str, at: usize, place: &str) -> Option<Difference> {
    // A reference that both begin alike starts a little before the first byte that differs.
    let begun =
        ours[..at].rfind('&').filter(|&start| at - start < 6 && !ours[start..at].contains(';'));
    let (ours, theirs) = [begun, Some(at)].into_iter().flatten().find_map(|start| {
        let (ours, theirs) = (&ours[start..], &theirs[start..]);
        (is_reference(ours) || is_reference(theirs)).then_some((ours, theirs))
    })?;
    let what = match ESCAPES.iter().find(|escape| ours.starts_with(escape.0)) {
        Some((_, plain, name)) if theirs.starts_with(*plain) && !theirs.starts_with("&#") => {
            format!("leaves {name} unescaped")
        }
        Some((_, _, name)) if is_reference(theirs) => {
            format!("escapes {name} differently")
        }
        Some(_) => return None,
        None => {
            let plain = ours.chars().next()?;
            let name = match ESCAPES.iter().find(|escape| escape.1 == plain) {
                Some((_, _, name)) => (*name).to_owned(),
                None if plain.is_control() => "a control character".into(),
                None if plain.is_ascii() => format!("`{plain}`"),
                None => "a character beyond ASCII".into(),
            };
            format!("needlessly escapes {name}")
        }
    };
    Some(Difference::new(format!("{what} in {place}")))
}

fn is_reference(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('&') else { return false };
    let after_name = rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '#');
    after_name.len() < rest.len() && after_name.starts_with(';')
}

/// The element that holds `node`: a template for its contents, and the context for a fragment.
fn parent(node: Node<'_>) -> Option<Node<'_>> {
    let parent = node.parent()?;
    parent.as_element().map(|_| parent).or(parent.host()).or(node.document().context())
}

fn is_in_foreign_context(node: Node<'_>) -> bool {
    let context = node.document().context().filter(|c| Some(c.id()) == parent(node).map(Node::id));
    context.and_then(Node::as_element).is_some_and(|element| element.namespace() != Namespace::Html)
}

/// Whether `markup` begins with the end tag of `node`.
fn ends(node: Node<'_>, markup: &str) -> bool {
    node.as_element().is_some_and(|element| markup.starts_with(&format!("</{}>", element.name())))
}

/// The parts of `html`, the markup of `document`, that begin at or before `offset`.
fn parts_up_to<'a>(document: &'a Document, html: &str, offset: usize) -> Vec<Part<'a>> {
    let (mut parts, mut at) = (Vec::new(), 0);
    for edge in document.root().traverse() {
        let (Edge::Open(node) | Edge::Close(node)) = edge;
        let mut push = |role, length: &dyn Fn(&str) -> usize| {
            if let Some(rest) = html.get(at..).filter(|_| at <= offset) {
                parts.push(Part { role, start: at, node });
                at += length(rest);
            }
        };
        match (edge, node.kind()) {
            (Edge::Open(_), NodeKind::Element(element)) => {
                push(Role::StartTag, &|_| "<".len() + element.name().len());
                for attribute in element.attributes() {
                    push(Role::AttributeName, &|_| " =\"".len() + attribute.name.len());
                    push(Role::AttributeValue, &|rest| rest.find('"').unwrap_or(0) + 1);
                }
                push(Role::StartTag, &|_| ">".len());
            }
            (Edge::Close(_), NodeKind::Element(element)) => {
                push(Role::EndTag, &|rest| {
                    usize::from(ends(node, rest)) * (element.name().len() + 3)
                });
                if let Some(last) = parts.last_mut().filter(|last| last.start == at) {
                    last.role = Role::NoEndTag;
                }
            }
            (Edge::Close(_), _) | (_, NodeKind::Document | NodeKind::Fragment) => {}
            (_, NodeKind::Text(_)) => push(Role::Text, &|_| node.outer_html().len()),
            _ => push(Role::Other, &|_| node.outer_html().len()),
        }
        if at > offset {
            break;
        }
    }
    parts
}
