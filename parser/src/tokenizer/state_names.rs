//! The standard's names for the tokenizer's states, by which edits know them.

use super::state::{Escape, Identifier, Raw, State};
use crate::edits::site::StateFamily;

impl State {
    #[rustfmt::skip]
    pub(crate) fn all() -> impl Iterator<Item = Self> + Clone {
        use State::*;
        let raws = [Raw::Rcdata, Raw::Rawtext, Raw::ScriptData, Raw::ScriptDataEscaped];
        let raws = raws.into_iter().flat_map(|raw| {
            [RawLessThanSign(raw), RawEndTagOpen(raw), RawEndTagName(raw)]
        });
        let escaped = [Escape::Single, Escape::Double].into_iter().flat_map(|escape| [
            ScriptDataEscaped(escape), ScriptDataEscapedDash(escape),
            ScriptDataEscapedDashDash(escape), ScriptDataDoubleEscapeBoundary(escape),
        ]);
        let identifiers = [Identifier::Public, Identifier::System].into_iter().flat_map(|which| [
            AfterDoctypeKeyword(which), BeforeDoctypeIdentifier(which),
            DoctypeIdentifierDoubleQuoted(which), DoctypeIdentifierSingleQuoted(which),
        ]);
        PLAIN.iter().map(|plain| plain.0).chain(raws).chain(escaped).chain(identifiers)
    }

    /// Its name, without the word "state".
    pub(crate) fn name(self) -> String {
        let text = |raw: Raw| raw.state().name();
        let escaped = |escape| match escape {
            Escape::Single => "script data escaped",
            Escape::Double => "script data double escaped",
        };
        let which = |which| match which {
            Identifier::Public => "DOCTYPE public",
            Identifier::System => "DOCTYPE system",
        };
        match self {
            Self::RawLessThanSign(raw) => format!("{} less-than sign", text(raw)),
            Self::RawEndTagOpen(raw) => format!("{} end tag open", text(raw)),
            Self::RawEndTagName(raw) => format!("{} end tag name", text(raw)),
            Self::ScriptDataEscaped(escape) => escaped(escape).into(),
            Self::ScriptDataEscapedDash(escape) => format!("{} dash", escaped(escape)),
            Self::ScriptDataEscapedDashDash(escape) => format!("{} dash dash", escaped(escape)),
            Self::ScriptDataDoubleEscapeBoundary(Escape::Single) => {
                "script data double escape start".into()
            }
            Self::ScriptDataDoubleEscapeBoundary(Escape::Double) => {
                "script data double escape end".into()
            }
            Self::AfterDoctypeKeyword(id) => format!("after {} keyword", which(id)),
            Self::BeforeDoctypeIdentifier(id) => format!("before {} identifier", which(id)),
            Self::DoctypeIdentifierDoubleQuoted(id) => {
                format!("{} identifier (double-quoted)", which(id))
            }
            Self::DoctypeIdentifierSingleQuoted(id) => {
                format!("{} identifier (single-quoted)", which(id))
            }
            _ => PLAIN.iter().filter(|plain| plain.0 == self).map(|plain| plain.1).collect(),
        }
    }

    pub(crate) fn anchor(self) -> String {
        format!("{}-state", self.name().to_ascii_lowercase().replace(' ', "-"))
    }

    /// The narrowest of its families.
    pub(crate) fn family(self) -> StateFamily {
        match PLAIN.iter().find(|plain| plain.0 == self) {
            Some(plain) => plain.2,
            None => match self {
                Self::AfterDoctypeKeyword(_)
                | Self::BeforeDoctypeIdentifier(_)
                | Self::DoctypeIdentifierDoubleQuoted(_)
                | Self::DoctypeIdentifierSingleQuoted(_) => StateFamily::Doctype,
                _ => StateFamily::RawText,
            },
        }
    }

    pub(crate) fn belongs_to(self, family: StateFamily) -> bool {
        use StateFamily::*;
        let own = self.family();
        own == family || matches!((own, family), (_, All) | (RawText, Text) | (AttributeValue, Tag))
    }
}

/// The states that have no twin.
#[rustfmt::skip]
const PLAIN: &[(State, &str, StateFamily)] = {
    use {State::*, StateFamily as F};
    &[
        (Data, "data", F::Text),
        (Rcdata, "RCDATA", F::RawText),
        (Rawtext, "RAWTEXT", F::RawText),
        (ScriptData, "script data", F::RawText),
        (Plaintext, "PLAINTEXT", F::Text),
        (TagOpen, "tag open", F::Tag),
        (EndTagOpen, "end tag open", F::Tag),
        (TagName, "tag name", F::Tag),
        (ScriptDataEscapeStart, "script data escape start", F::RawText),
        (ScriptDataEscapeStartDash, "script data escape start dash", F::RawText),
        (ScriptDataDoubleEscapedLessThanSign, "script data double escaped less-than sign", F::RawText),
        (BeforeAttributeName, "before attribute name", F::Tag),
        (AttributeName, "attribute name", F::Tag),
        (AfterAttributeName, "after attribute name", F::Tag),
        (BeforeAttributeValue, "before attribute value", F::Tag),
        (AttributeValueDoubleQuoted, "attribute value (double-quoted)", F::AttributeValue),
        (AttributeValueSingleQuoted, "attribute value (single-quoted)", F::AttributeValue),
        (AttributeValueUnquoted, "attribute value (unquoted)", F::AttributeValue),
        (AfterAttributeValueQuoted, "after attribute value (quoted)", F::Tag),
        (SelfClosingStartTag, "self-closing start tag", F::Tag),
        (BogusComment, "bogus comment", F::Comment),
        (MarkupDeclarationOpen, "markup declaration open", F::Comment),
        (CommentStart, "comment start", F::Comment),
        (CommentStartDash, "comment start dash", F::Comment),
        (Comment, "comment", F::Comment),
        (CommentLessThanSign, "comment less-than sign", F::Comment),
        (CommentLessThanSignBang, "comment less-than sign bang", F::Comment),
        (CommentLessThanSignBangDash, "comment less-than sign bang dash", F::Comment),
        (CommentLessThanSignBangDashDash, "comment less-than sign bang dash dash", F::Comment),
        (CommentEndDash, "comment end dash", F::Comment),
        (CommentEnd, "comment end", F::Comment),
        (CommentEndBang, "comment end bang", F::Comment),
        (Doctype, "DOCTYPE", F::Doctype),
        (BeforeDoctypeName, "before DOCTYPE name", F::Doctype),
        (DoctypeName, "DOCTYPE name", F::Doctype),
        (AfterDoctypeName, "after DOCTYPE name", F::Doctype),
        (AfterDoctypePublicIdentifier, "after DOCTYPE public identifier", F::Doctype),
        (BetweenDoctypePublicAndSystemIdentifiers, "between DOCTYPE public and system identifiers", F::Doctype),
        (AfterDoctypeSystemIdentifier, "after DOCTYPE system identifier", F::Doctype),
        (BogusDoctype, "bogus DOCTYPE", F::Doctype),
        (CdataSection, "CDATA section", F::Cdata),
        (CdataSectionBracket, "CDATA section bracket", F::Cdata),
        (CdataSectionEnd, "CDATA section end", F::Cdata),
        (ProcessingInstructionOpen, "processing instruction open", F::Instruction),
        (ProcessingInstructionTarget, "processing instruction target", F::Instruction),
        (AfterProcessingInstructionTarget, "after processing instruction target", F::Instruction),
        (ProcessingInstructionData, "processing instruction data", F::Instruction),
        (ProcessingInstructionQuestionable, "processing instruction questionable", F::Instruction),
        (CharacterReference, "character reference", F::Reference),
        (AmbiguousAmpersand, "ambiguous ampersand", F::Reference),
        (NumericCharacterReference, "numeric character reference", F::Reference),
        (HexadecimalCharacterReferenceStart, "hexadecimal character reference start", F::Reference),
        (DecimalCharacterReferenceStart, "decimal character reference start", F::Reference),
        (HexadecimalCharacterReference, "hexadecimal character reference", F::Reference),
        (DecimalCharacterReference, "decimal character reference", F::Reference),
    ]
};
