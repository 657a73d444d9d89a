//! The function for each state.

use super::machine::{Machine, Next};
use crate::Observer;
use crate::standard::{Raw, State};

impl<O: Observer, const EDITED: bool> Machine<'_, O, EDITED> {
    /// Runs `state`. The states that most input stays in skip the big jump table.
    #[inline(always)]
    pub(crate) fn step(&mut self, state: State) -> Next {
        match state {
            State::Data => self.data(),
            State::BeforeAttributeName => self.before_attribute_name(),
            _ => self.step_any(state),
        }
    }

    #[inline(never)]
    fn step_any(&mut self, state: State) -> Next {
        use State::*;
        match state {
            Data | BeforeAttributeName => Next::Go(state),
            Rcdata => self.rcdata(),
            Rawtext => self.rawtext(Raw::Rawtext),
            ScriptData => self.rawtext(Raw::ScriptData),
            Plaintext => self.plaintext(),
            TagOpen => self.tag_open(),
            EndTagOpen => self.end_tag_open(),
            TagName => self.tag_name(),
            RawLessThanSign(raw) => self.raw_less_than_sign(raw),
            RawEndTagOpen(raw) => self.raw_end_tag_open(raw),
            RawEndTagName(raw) => self.raw_end_tag_name(raw),
            ScriptDataEscapeStart => self.script_data_escape_start(),
            ScriptDataEscapeStartDash => self.script_data_escape_start_dash(),
            ScriptDataEscaped(escape) => self.script_data_escaped(escape),
            ScriptDataEscapedDash(escape) => self.script_data_escaped_dash(escape),
            ScriptDataEscapedDashDash(escape) => self.script_data_escaped_dash_dash(escape),
            ScriptDataDoubleEscapedLessThanSign => self.script_data_double_escaped_less_than_sign(),
            ScriptDataDoubleEscapeBoundary(from) => self.script_data_double_escape_boundary(from),
            AttributeName => self.attribute_name(),
            AfterAttributeName => self.after_attribute_name(),
            BeforeAttributeValue => self.before_attribute_value(),
            AttributeValueDoubleQuoted => self.attribute_value_quoted(b'"', state),
            AttributeValueSingleQuoted => self.attribute_value_quoted(b'\'', state),
            AttributeValueUnquoted => self.attribute_value_unquoted(),
            AfterAttributeValueQuoted => self.after_attribute_value_quoted(),
            SelfClosingStartTag => self.self_closing_start_tag(),
            BogusComment => self.bogus_comment(),
            MarkupDeclarationOpen => self.markup_declaration_open(),
            CommentStart => self.comment_start(),
            CommentStartDash => self.comment_start_dash(),
            Comment => self.comment(),
            CommentLessThanSign => self.comment_less_than_sign(),
            CommentLessThanSignBang => self.comment_less_than_sign_bang(),
            CommentLessThanSignBangDash => self.comment_less_than_sign_bang_dash(),
            CommentLessThanSignBangDashDash => self.comment_less_than_sign_bang_dash_dash(),
            CommentEndDash => self.comment_end_dash(),
            CommentEnd => self.comment_end(),
            CommentEndBang => self.comment_end_bang(),
            Doctype => self.doctype(),
            BeforeDoctypeName => self.before_doctype_name(),
            DoctypeName => self.doctype_name(),
            AfterDoctypeName => self.after_doctype_name(),
            AfterDoctypeKeyword(which) => self.after_doctype_keyword(which),
            BeforeDoctypeIdentifier(which) => self.before_doctype_identifier(which),
            DoctypeIdentifierDoubleQuoted(which) => self.doctype_identifier(which, b'"', state),
            DoctypeIdentifierSingleQuoted(which) => self.doctype_identifier(which, b'\'', state),
            AfterDoctypePublicIdentifier => self.after_doctype_public_identifier(),
            BetweenDoctypePublicAndSystemIdentifiers => self.between_doctype_identifiers(),
            AfterDoctypeSystemIdentifier => self.after_doctype_system_identifier(),
            BogusDoctype => self.bogus_doctype(),
            CdataSection => self.cdata_section(),
            CdataSectionBracket => self.cdata_section_bracket(),
            CdataSectionEnd => self.cdata_section_end(),
            ProcessingInstructionOpen => self.processing_instruction_open(),
            ProcessingInstructionTarget => self.processing_instruction_target(),
            AfterProcessingInstructionTarget => self.after_processing_instruction_target(),
            ProcessingInstructionData => self.processing_instruction_data(),
            ProcessingInstructionQuestionable => self.processing_instruction_questionable(),
            CharacterReference => self.character_reference(),
            AmbiguousAmpersand => self.ambiguous_ampersand(),
            NumericCharacterReference => self.numeric_character_reference(),
            HexadecimalCharacterReferenceStart => self.numeric_character_reference_start(16),
            DecimalCharacterReferenceStart => self.numeric_character_reference_start(10),
            HexadecimalCharacterReference => self.numeric_character_reference_digits(16, state),
            DecimalCharacterReference => self.numeric_character_reference_digits(10, state),
        }
    }
}
