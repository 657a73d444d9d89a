//! The characters that a state of the tokenizer leaves to its branch "anything else".

use super::site::Character;
use crate::standard::{Raw, State};

impl State {
    /// Whether the standard gives `character` no branch of its own here. States in which
    /// "anything else" is the ordinary case, such as text and names, say no.
    #[rustfmt::skip]
    pub(crate) fn leaves_to_anything_else(self, character: Character) -> bool {
        use Character::*;
        use State as S;
        let listed: &[Character] = match self {
            S::TagOpen => &[Exclamation, Solidus, Upper, Lower, Question, End],
            S::EndTagOpen => &[Upper, Lower, GreaterThan, End],
            S::RawLessThanSign(Raw::ScriptData) => &[Solidus, Exclamation],
            S::RawLessThanSign(Raw::ScriptDataEscaped) => &[Solidus, Upper, Lower],
            S::RawLessThanSign(_) | S::ScriptDataDoubleEscapedLessThanSign => &[Solidus],
            S::RawEndTagOpen(_) => &[Upper, Lower],
            S::RawEndTagName(_) | S::ScriptDataDoubleEscapeBoundary(_) => {
                &[Space, Solidus, GreaterThan, Upper, Lower]
            }
            S::ScriptDataEscapeStart | S::ScriptDataEscapeStartDash
            | S::CommentLessThanSignBang | S::CommentLessThanSignBangDash => &[Hyphen],
            S::ScriptDataEscapedDash(_) => &[Hyphen, LessThan, Null, End],
            S::ScriptDataEscapedDashDash(_) => &[Hyphen, LessThan, GreaterThan, Null, End],
            S::AfterAttributeName => &[Space, Solidus, Equals, GreaterThan, End],
            S::AfterAttributeValueQuoted => &[Space, Solidus, GreaterThan, End],
            S::SelfClosingStartTag | S::CommentLessThanSignBangDashDash => &[GreaterThan, End],
            S::CommentStart => &[Hyphen, GreaterThan],
            S::CommentStartDash | S::CommentEndBang => &[Hyphen, GreaterThan, End],
            S::CommentLessThanSign => &[Exclamation, LessThan],
            S::CommentEndDash => &[Hyphen, End],
            S::CommentEnd => &[GreaterThan, Exclamation, Hyphen, End],
            S::Doctype | S::AfterDoctypeSystemIdentifier => &[Space, GreaterThan, End],
            S::AfterDoctypeKeyword(_) | S::BeforeDoctypeIdentifier(_)
            | S::AfterDoctypePublicIdentifier | S::BetweenDoctypePublicAndSystemIdentifiers => {
                &[Space, Quotation, Apostrophe, GreaterThan, End]
            }
            S::CdataSectionBracket => &[Bracket],
            S::CdataSectionEnd => &[Bracket, GreaterThan],
            S::CharacterReference => &[Upper, Lower, Digit, NumberSign],
            S::AmbiguousAmpersand => &[Upper, Lower, Digit, Semicolon],
            S::DecimalCharacterReferenceStart => &[Digit],
            S::DecimalCharacterReference => &[Digit, Semicolon],
            _ => return false,
        };
        // Every state treats the four kinds of whitespace alike.
        !listed.contains(if character.is_whitespace() { &Space } else { &character })
    }
}
