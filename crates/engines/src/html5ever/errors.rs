//! The standard's codes for html5ever's error messages.

use std::cell::RefCell;

use html5ever::tendril::{StrTendril, TendrilSink};
use ladle_parser::ErrorCode::{self, *};
use ladle_parser::Limits;
use ladle_records::Case;

/// Where a sink puts the messages.
#[derive(Default)]
pub(super) struct ErrorLog {
    /// Whether html5ever's `exact_errors` is on.
    pub(super) is_exact: bool,
    pub(super) messages: RefCell<Vec<String>>,
}

/// Only with `exact_errors` does html5ever report every error, but only without it do most of its
/// messages name the state. So the case is parsed both ways, and the messages are matched up.
pub(super) fn codes(case: &Case, limits: Limits) -> Result<Vec<String>, String> {
    let (exact, inexact) = (messages(case, limits, true)?, messages(case, limits, false)?);
    let mut with_state = inexact.iter().filter(|(_, text)| text.starts_with("Saw ")).peekable();
    let codes = exact.iter().filter_map(|(place, message)| match message.as_str() {
        "Bad character" | "Unexpected EOF" => match with_state.next_if(|(other, _)| other == place)
        {
            Some((_, message)) => code_of(message),
            // Its quick scan of such a value passes over these.
            None => Some(UnexpectedCharacterInUnquotedAttributeValue),
        },
        message => code_of(message),
    });
    Ok(codes.map(|code| code.as_str().into()).collect())
}

/// Each with the offset of the character at which it came.
fn messages(case: &Case, limits: Limits, is_exact: bool) -> Result<Vec<(usize, String)>, String> {
    let (arena, log) = (RefCell::default(), ErrorLog { is_exact, ..ErrorLog::default() });
    let (mut parser, mut all) = (super::parser_for(case, &arena, limits, Some(&log))?, Vec::new());
    let mut collect = |place| all.extend(log.messages.take().into_iter().map(|text| (place, text)));
    for (place, character) in case.data.char_indices() {
        parser.process(StrTendril::from_char(character));
        collect(place);
    }
    parser.finish();
    collect(case.data.len());
    Ok(all)
}

/// None for an error of tree construction, which the standard does not name.
fn code_of(message: &str) -> Option<ErrorCode> {
    if let Some(state) = message.strip_prefix("Saw EOF in state ") {
        return Some(at_end_of_file(state));
    } else if let Some(rest) = message.strip_prefix("Saw ") {
        let (character, state) = rest.rsplit_once(" in state ")?;
        return Some(at_character(character, state));
    } else if let Some(hex) = message.strip_prefix("Invalid numeric character reference value 0x") {
        return u32::from_str_radix(hex, 16).ok().map(of_numeric_reference);
    } else if let Some(character) = message.strip_prefix("Bad character ") {
        let is_control = character.starts_with(char::is_control);
        return Some(if is_control {
            ControlCharacterInInputStream
        } else {
            NoncharacterInInputStream
        });
    }
    Some(match message {
        "Attributes on an end tag" => EndTagWithAttributes,
        "Self-closing end tag" => EndTagWithTrailingSolidus,
        "Duplicate attribute" => DuplicateAttribute,
        "Unacknowledged self-closing tag" => NonVoidHtmlElementStartTagWithTrailingSolidus,
        "Numeric character reference without digits" | "EOF after '#' in character reference" => {
            AbsenceOfDigitsInNumericCharacterReference
        }
        "Semicolon missing after numeric character reference"
        | "Character reference does not end with semicolon"
        | "EOF in numeric character reference" => MissingSemicolonAfterCharacterReference,
        _ if message.starts_with("Invalid character reference") => UnknownNamedCharacterReference,
        _ => return None,
    })
}

fn at_end_of_file(state: &str) -> ErrorCode {
    match state {
        "TagOpen" | "EndTagOpen" => EofBeforeTagName,
        _ if state.contains("Script") => EofInScriptHtmlCommentLikeText,
        _ if state.contains("Comment") => EofInComment,
        _ if state.contains("Doctype") => EofInDoctype,
        _ if state.contains("Cdata") => EofInCdata,
        _ => EofInTag,
    }
}

fn at_character(character: &str, state: &str) -> ErrorCode {
    let (state, detail) = state.split_once('(').unwrap_or((state, ""));
    let by_identifier = |public, system| if detail == "Public)" { public } else { system };
    match (state, character) {
        ("TagOpen", "?") => UnexpectedQuestionMarkInsteadOfTagName,
        ("EndTagOpen", ">") => MissingEndTagName,
        ("TagOpen" | "EndTagOpen", _) => InvalidFirstCharacterOfTagName,
        ("BeforeAttributeValue", _) => MissingAttributeValue,
        ("AfterAttributeValueQuoted", _) => MissingWhitespaceBetweenAttributes,
        ("SelfClosingStartTag", _) => UnexpectedSolidusInTag,
        ("MarkupDeclarationOpen", _) => IncorrectlyOpenedComment,
        ("CommentLessThanSignBangDashDash", _) => NestedComment,
        ("Doctype", _) => MissingWhitespaceBeforeDoctypeName,
        ("AfterDoctypeName", _) => InvalidCharacterSequenceAfterDoctypeName,
        ("AfterDoctypeKeyword", "\"" | "'") => by_identifier(
            MissingWhitespaceAfterDoctypePublicKeyword,
            MissingWhitespaceAfterDoctypeSystemKeyword,
        ),
        ("AfterDoctypeKeyword" | "BeforeDoctypeIdentifier", ">") => {
            by_identifier(MissingDoctypePublicIdentifier, MissingDoctypeSystemIdentifier)
        }
        ("AfterDoctypeKeyword" | "BeforeDoctypeIdentifier", _) => by_identifier(
            MissingQuoteBeforeDoctypePublicIdentifier,
            MissingQuoteBeforeDoctypeSystemIdentifier,
        ),
        ("AfterDoctypeIdentifier", "\"" | "'") if detail == "Public)" => {
            MissingWhitespaceBetweenDoctypePublicAndSystemIdentifiers
        }
        ("AfterDoctypeIdentifier", _) => by_identifier(
            MissingQuoteBeforeDoctypeSystemIdentifier,
            UnexpectedCharacterAfterDoctypeSystemIdentifier,
        ),
        ("BetweenDoctypePublicAndSystemIdentifiers", _) => {
            MissingQuoteBeforeDoctypeSystemIdentifier
        }
        (_, "\0") => UnexpectedNullCharacter,
        ("BeforeAttributeName", "=") => UnexpectedEqualsSignBeforeAttributeName,
        ("AttributeValue", _) => UnexpectedCharacterInUnquotedAttributeValue,
        ("CommentStart" | "CommentStartDash", _) => AbruptClosingOfEmptyComment,
        ("CommentEndBang", _) => IncorrectlyClosedComment,
        ("BeforeDoctypeName", _) => MissingDoctypeName,
        ("DoctypeIdentifierDoubleQuoted" | "DoctypeIdentifierSingleQuoted", _) => {
            by_identifier(AbruptDoctypePublicIdentifier, AbruptDoctypeSystemIdentifier)
        }
        _ => UnexpectedCharacterInAttributeName,
    }
}

fn of_numeric_reference(value: u32) -> ErrorCode {
    match value {
        0 => NullCharacterReference,
        0xD800..=0xDFFF => SurrogateCharacterReference,
        ..=0x1F | 0x7F..=0x9F => ControlCharacterReference,
        0xFDD0..=0xFDEF => NoncharacterCharacterReference,
        ..=0x10FFFF if value & 0xFFFE == 0xFFFE => NoncharacterCharacterReference,
        // A value that has overflowed is given as it has wrapped around.
        _ => CharacterReferenceOutsideUnicodeRange,
    }
}
