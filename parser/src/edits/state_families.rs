//! Which family each state of the tokenizer belongs to.

use super::site::StateFamily;
use crate::standard::State;

impl State {
    /// The narrowest of its families.
    #[rustfmt::skip]
    pub(crate) fn family(self) -> StateFamily {
        use State::*;
        match self {
            Data | Plaintext => StateFamily::Text,
            Rcdata | Rawtext | ScriptData | RawLessThanSign(_) | RawEndTagOpen(_)
            | RawEndTagName(_) | ScriptDataEscapeStart | ScriptDataEscapeStartDash
            | ScriptDataEscaped(_) | ScriptDataEscapedDash(_) | ScriptDataEscapedDashDash(_)
            | ScriptDataDoubleEscapedLessThanSign | ScriptDataDoubleEscapeBoundary(_) => {
                StateFamily::RawText
            }
            TagOpen | EndTagOpen | TagName | BeforeAttributeName | AttributeName
            | AfterAttributeName | BeforeAttributeValue | AfterAttributeValueQuoted
            | SelfClosingStartTag => StateFamily::Tag,
            AttributeValueDoubleQuoted | AttributeValueSingleQuoted | AttributeValueUnquoted => {
                StateFamily::AttributeValue
            }
            BogusComment | MarkupDeclarationOpen | CommentStart | CommentStartDash | Comment
            | CommentLessThanSign | CommentLessThanSignBang | CommentLessThanSignBangDash
            | CommentLessThanSignBangDashDash | CommentEndDash | CommentEnd | CommentEndBang => {
                StateFamily::Comment
            }
            Doctype | BeforeDoctypeName | DoctypeName | AfterDoctypeName | AfterDoctypeKeyword(_)
            | BeforeDoctypeIdentifier(_) | DoctypeIdentifierDoubleQuoted(_)
            | DoctypeIdentifierSingleQuoted(_) | AfterDoctypePublicIdentifier
            | BetweenDoctypePublicAndSystemIdentifiers | AfterDoctypeSystemIdentifier
            | BogusDoctype => StateFamily::Doctype,
            CdataSection | CdataSectionBracket | CdataSectionEnd => StateFamily::Cdata,
            ProcessingInstructionOpen | ProcessingInstructionTarget
            | AfterProcessingInstructionTarget | ProcessingInstructionData
            | ProcessingInstructionQuestionable => StateFamily::Instruction,
            CharacterReference | AmbiguousAmpersand | NumericCharacterReference
            | HexadecimalCharacterReferenceStart | DecimalCharacterReferenceStart
            | HexadecimalCharacterReference | DecimalCharacterReference => StateFamily::Reference,
        }
    }

    pub(crate) fn belongs_to(self, family: StateFamily) -> bool {
        use StateFamily::*;
        let own = self.family();
        own == family || matches!((own, family), (_, All) | (RawText, Text) | (AttributeValue, Tag))
    }
}
