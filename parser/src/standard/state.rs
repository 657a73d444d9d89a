//! The tokenizer's states.

/// The states that tree construction can put the tokenizer in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextState {
    /// Ordinary content.
    Data,
    /// As in `title`: character references, and no tags.
    Rcdata,
    /// As in `style`: no character references and no tags.
    Rawtext,
    /// As in `script`.
    ScriptData,
    /// As after `<plaintext>`: text to the end of the input.
    Plaintext,
    /// As after `<![CDATA[`.
    CdataSection,
}

/// The kinds of text that only an appropriate end tag ends. The standard spells out the same
/// "end tag open" and "end tag name" states for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Raw {
    Rcdata,
    Rawtext,
    ScriptData,
    ScriptDataEscaped,
}

impl Raw {
    pub(crate) fn state(self) -> State {
        match self {
            Self::Rcdata => State::Rcdata,
            Self::Rawtext => State::Rawtext,
            Self::ScriptData => State::ScriptData,
            Self::ScriptDataEscaped => State::ScriptDataEscaped(Escape::Single),
        }
    }
}

/// Tells the "escaped" states of script data from their "double escaped" twins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Escape {
    Single,
    Double,
}

/// Tells the states for a doctype's public identifier from their twins for the system one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Identifier {
    Public,
    System,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum State {
    #[default]
    Data,
    Rcdata,
    Rawtext,
    ScriptData,
    Plaintext,
    TagOpen,
    EndTagOpen,
    TagName,
    RawLessThanSign(Raw),
    RawEndTagOpen(Raw),
    RawEndTagName(Raw),
    ScriptDataEscapeStart,
    ScriptDataEscapeStartDash,
    ScriptDataEscaped(Escape),
    ScriptDataEscapedDash(Escape),
    ScriptDataEscapedDashDash(Escape),
    ScriptDataDoubleEscapedLessThanSign,
    /// "Double escape start" when it comes from `Single`, "double escape end" from `Double`.
    ScriptDataDoubleEscapeBoundary(Escape),
    BeforeAttributeName,
    AttributeName,
    AfterAttributeName,
    BeforeAttributeValue,
    AttributeValueDoubleQuoted,
    AttributeValueSingleQuoted,
    AttributeValueUnquoted,
    AfterAttributeValueQuoted,
    SelfClosingStartTag,
    BogusComment,
    MarkupDeclarationOpen,
    CommentStart,
    CommentStartDash,
    Comment,
    CommentLessThanSign,
    CommentLessThanSignBang,
    CommentLessThanSignBangDash,
    CommentLessThanSignBangDashDash,
    CommentEndDash,
    CommentEnd,
    CommentEndBang,
    Doctype,
    BeforeDoctypeName,
    DoctypeName,
    AfterDoctypeName,
    AfterDoctypeKeyword(Identifier),
    BeforeDoctypeIdentifier(Identifier),
    DoctypeIdentifierDoubleQuoted(Identifier),
    DoctypeIdentifierSingleQuoted(Identifier),
    AfterDoctypePublicIdentifier,
    BetweenDoctypePublicAndSystemIdentifiers,
    AfterDoctypeSystemIdentifier,
    BogusDoctype,
    CdataSection,
    CdataSectionBracket,
    CdataSectionEnd,
    ProcessingInstructionOpen,
    ProcessingInstructionTarget,
    AfterProcessingInstructionTarget,
    ProcessingInstructionData,
    ProcessingInstructionQuestionable,
    CharacterReference,
    AmbiguousAmpersand,
    NumericCharacterReference,
    HexadecimalCharacterReferenceStart,
    DecimalCharacterReferenceStart,
    HexadecimalCharacterReference,
    DecimalCharacterReference,
}

impl From<TextState> for State {
    fn from(state: TextState) -> Self {
        match state {
            TextState::Data => Self::Data,
            TextState::Rcdata => Self::Rcdata,
            TextState::Rawtext => Self::Rawtext,
            TextState::ScriptData => Self::ScriptData,
            TextState::Plaintext => Self::Plaintext,
            TextState::CdataSection => Self::CdataSection,
        }
    }
}
