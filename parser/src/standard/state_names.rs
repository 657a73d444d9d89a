//! The standard's names for the tokenizer's states.

use super::state::{Escape, Identifier, Raw, State};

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
}

/// The states that have no twin.
#[rustfmt::skip]
const PLAIN: &[(State, &str)] = {
    use State::*;
    &[
        (Data, "data"),
        (Rcdata, "RCDATA"),
        (Rawtext, "RAWTEXT"),
        (ScriptData, "script data"),
        (Plaintext, "PLAINTEXT"),
        (TagOpen, "tag open"),
        (EndTagOpen, "end tag open"),
        (TagName, "tag name"),
        (ScriptDataEscapeStart, "script data escape start"),
        (ScriptDataEscapeStartDash, "script data escape start dash"),
        (ScriptDataDoubleEscapedLessThanSign, "script data double escaped less-than sign"),
        (BeforeAttributeName, "before attribute name"),
        (AttributeName, "attribute name"),
        (AfterAttributeName, "after attribute name"),
        (BeforeAttributeValue, "before attribute value"),
        (AttributeValueDoubleQuoted, "attribute value (double-quoted)"),
        (AttributeValueSingleQuoted, "attribute value (single-quoted)"),
        (AttributeValueUnquoted, "attribute value (unquoted)"),
        (AfterAttributeValueQuoted, "after attribute value (quoted)"),
        (SelfClosingStartTag, "self-closing start tag"),
        (BogusComment, "bogus comment"),
        (MarkupDeclarationOpen, "markup declaration open"),
        (CommentStart, "comment start"),
        (CommentStartDash, "comment start dash"),
        (Comment, "comment"),
        (CommentLessThanSign, "comment less-than sign"),
        (CommentLessThanSignBang, "comment less-than sign bang"),
        (CommentLessThanSignBangDash, "comment less-than sign bang dash"),
        (CommentLessThanSignBangDashDash, "comment less-than sign bang dash dash"),
        (CommentEndDash, "comment end dash"),
        (CommentEnd, "comment end"),
        (CommentEndBang, "comment end bang"),
        (Doctype, "DOCTYPE"),
        (BeforeDoctypeName, "before DOCTYPE name"),
        (DoctypeName, "DOCTYPE name"),
        (AfterDoctypeName, "after DOCTYPE name"),
        (AfterDoctypePublicIdentifier, "after DOCTYPE public identifier"),
        (BetweenDoctypePublicAndSystemIdentifiers, "between DOCTYPE public and system identifiers"),
        (AfterDoctypeSystemIdentifier, "after DOCTYPE system identifier"),
        (BogusDoctype, "bogus DOCTYPE"),
        (CdataSection, "CDATA section"),
        (CdataSectionBracket, "CDATA section bracket"),
        (CdataSectionEnd, "CDATA section end"),
        (ProcessingInstructionOpen, "processing instruction open"),
        (ProcessingInstructionTarget, "processing instruction target"),
        (AfterProcessingInstructionTarget, "after processing instruction target"),
        (ProcessingInstructionData, "processing instruction data"),
        (ProcessingInstructionQuestionable, "processing instruction questionable"),
        (CharacterReference, "character reference"),
        (AmbiguousAmpersand, "ambiguous ampersand"),
        (NumericCharacterReference, "numeric character reference"),
        (HexadecimalCharacterReferenceStart, "hexadecimal character reference start"),
        (DecimalCharacterReferenceStart, "decimal character reference start"),
        (HexadecimalCharacterReference, "hexadecimal character reference"),
        (DecimalCharacterReference, "decimal character reference"),
    ]
};
