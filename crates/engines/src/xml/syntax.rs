//! What quick-xml lets pass although XML forbids it, and what HTML tokenizes differently.

use std::borrow::Cow;

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::attributes::Attribute;
use quick_xml::events::{BytesPI, BytesRef};

use super::{Refusal, require};

pub(super) const ILL_FORMED: Refusal = "not well-formed XML";

/// XML's white space, once line ends are normalized.
pub(super) const SPACE: [char; 3] = [' ', '\t', '\n'];

pub(super) fn is_xml_character(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// The character that `&name;` stands for.
pub(super) fn resolve(name: &str) -> Result<char, Refusal> {
    let Some(number) = name.strip_prefix('#') else {
        let text = resolve_xml_entity(name).and_then(|text| text.chars().next());
        return text.ok_or("an entity that XML does not predefine");
    };
    require(number.chars().all(|c| c.is_ascii_alphanumeric()), ILL_FORMED)?;
    let resolved = BytesRef::new(name).resolve_char_ref().ok().flatten();
    let c = resolved.filter(|&c| is_xml_character(c)).ok_or(ILL_FORMED)?;
    require(
        !('\u{80}'..='\u{9f}').contains(&c),
        "a reference to a C1 control, which HTML reads as Windows-1252",
    )?;
    Ok(c)
}

/// Checks that white space follows each quoted value in a start tag, but for the last.
pub(super) fn check_separation(mut attributes: &str) -> Result<(), Refusal> {
    while let Some(start) = attributes.find(['"', '\'']) {
        let (quote, rest) = attributes[start..].split_at(1);
        attributes = rest.split_once(quote).ok_or(ILL_FORMED)?.1;
        require(attributes.is_empty() || attributes.starts_with(SPACE), ILL_FORMED)?;
    }
    Ok(())
}

pub(super) fn attribute_value<'a>(attribute: &Attribute<'a>) -> Result<Cow<'a, str>, Refusal> {
    require(!attribute.value.contains('<'), ILL_FORMED)?;
    require(
        !attribute.value.contains(['\t', '\n']),
        "a tab or newline in an attribute value, which XML turns into a space",
    )?;
    for reference in attribute.value.split('&').skip(1) {
        resolve(reference.split_once(';').ok_or(ILL_FORMED)?.0)?;
    }
    let value = attribute.normalized_value(XmlVersion::Implicit1_0);
    value.map_err(|_| ILL_FORMED)
}

pub(super) fn check_comment(data: &str) -> Result<(), Refusal> {
    require(!data.contains("--") && !data.ends_with('-'), ILL_FORMED)?;
    require(!data.starts_with('>') && !data.starts_with("->"), "a comment that HTML closes early")
}

/// A processing instruction's target and data.
pub(super) fn instruction<'a>(event: &'a BytesPI<'_>) -> Result<(&'a str, &'a str), Refusal> {
    let (target, data) = (event.target(), event.content().trim_start_matches(SPACE));
    let is_target = target.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && target.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_'))
        && !["xml", "xml-stylesheet"].iter().any(|name| name.eq_ignore_ascii_case(target));
    require(
        is_target && !data.contains('>'),
        "a processing instruction that HTML reads differently",
    )?;
    Ok((target, data))
}
