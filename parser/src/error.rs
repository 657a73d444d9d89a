//! Parse errors, which never stop a parse, and exceeded limits, which do.

use std::fmt;

macro_rules! error_codes {
    ($($variant:ident $code:literal,)*) => {
        /// The kind of a [`ParseError`].
        ///
        /// The standard names the tokenizer's errors. It leaves those of tree construction
        /// unnamed, so the codes from `missing-doctype` on are ours.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ErrorCode {
            $(#[doc = concat!("`", $code, "`")] $variant,)*
        }

        impl ErrorCode {
            /// Every code.
            pub const ALL: &'static [Self] = &[$(Self::$variant,)*];

            /// Whether the standard gives this error its name.
            pub fn is_named_by_standard(self) -> bool {
                (self as u8) < Self::MissingDoctype as u8
            }

            /// The code as the standard spells it.
            pub fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $code,)* }
            }
        }
    };
}

error_codes! {
    AbruptClosingOfEmptyComment "abrupt-closing-of-empty-comment",
    AbruptDoctypePublicIdentifier "abrupt-doctype-public-identifier",
    AbruptDoctypeSystemIdentifier "abrupt-doctype-system-identifier",
    AbsenceOfDigitsInNumericCharacterReference "absence-of-digits-in-numeric-character-reference",
    CdataInHtmlContent "cdata-in-html-content",
    CharacterReferenceOutsideUnicodeRange "character-reference-outside-unicode-range",
    ControlCharacterInInputStream "control-character-in-input-stream",
    ControlCharacterReference "control-character-reference",
    DisallowedProcessingInstructionTarget "disallowed-processing-instruction-target",
    DuplicateAttribute "duplicate-attribute",
    EndTagWithAttributes "end-tag-with-attributes",
    EndTagWithTrailingSolidus "end-tag-with-trailing-solidus",
    EofBeforeTagName "eof-before-tag-name",
    EofInCdata "eof-in-cdata",
    EofInComment "eof-in-comment",
    EofInDoctype "eof-in-doctype",
    EofInProcessingInstruction "eof-in-processing-instruction",
    EofInScriptHtmlCommentLikeText "eof-in-script-html-comment-like-text",
    EofInTag "eof-in-tag",
    IncorrectlyClosedComment "incorrectly-closed-comment",
    IncorrectlyOpenedComment "incorrectly-opened-comment",
    InvalidCharacterSequenceAfterDoctypeName "invalid-character-sequence-after-doctype-name",
    InvalidFirstCharacterOfProcessingInstructionTarget "invalid-first-character-of-processing-instruction-target",
    InvalidFirstCharacterOfTagName "invalid-first-character-of-tag-name",
    InvalidProcessingInstructionTarget "invalid-processing-instruction-target",
    MissingAttributeValue "missing-attribute-value",
    MissingDoctypeName "missing-doctype-name",
    MissingDoctypePublicIdentifier "missing-doctype-public-identifier",
    MissingDoctypeSystemIdentifier "missing-doctype-system-identifier",
    MissingEndTagName "missing-end-tag-name",
    MissingQuoteBeforeDoctypePublicIdentifier "missing-quote-before-doctype-public-identifier",
    MissingQuoteBeforeDoctypeSystemIdentifier "missing-quote-before-doctype-system-identifier",
    MissingSemicolonAfterCharacterReference "missing-semicolon-after-character-reference",
    MissingWhitespaceAfterDoctypePublicKeyword "missing-whitespace-after-doctype-public-keyword",
    MissingWhitespaceAfterDoctypeSystemKeyword "missing-whitespace-after-doctype-system-keyword",
    MissingWhitespaceBeforeDoctypeName "missing-whitespace-before-doctype-name",
    MissingWhitespaceBetweenAttributes "missing-whitespace-between-attributes",
    MissingWhitespaceBetweenDoctypePublicAndSystemIdentifiers "missing-whitespace-between-doctype-public-and-system-identifiers",
    NestedComment "nested-comment",
    NoncharacterCharacterReference "noncharacter-character-reference",
    NoncharacterInInputStream "noncharacter-in-input-stream",
    NonVoidHtmlElementStartTagWithTrailingSolidus "non-void-html-element-start-tag-with-trailing-solidus",
    NullCharacterReference "null-character-reference",
    SurrogateCharacterReference "surrogate-character-reference",
    UnexpectedCharacterAfterDoctypeSystemIdentifier "unexpected-character-after-doctype-system-identifier",
    UnexpectedCharacterInAttributeName "unexpected-character-in-attribute-name",
    UnexpectedCharacterInUnquotedAttributeValue "unexpected-character-in-unquoted-attribute-value",
    UnexpectedEqualsSignBeforeAttributeName "unexpected-equals-sign-before-attribute-name",
    UnexpectedNullCharacter "unexpected-null-character",
    UnexpectedQuestionMarkInsteadOfTagName "unexpected-question-mark-instead-of-tag-name",
    UnexpectedSolidusInTag "unexpected-solidus-in-tag",
    UnknownNamedCharacterReference "unknown-named-character-reference",

    MissingDoctype "missing-doctype",
    NonConformingDoctype "non-conforming-doctype",
    UnexpectedDoctype "unexpected-doctype",
    UnexpectedStartTag "unexpected-start-tag",
    UnexpectedEndTag "unexpected-end-tag",
    UnexpectedText "unexpected-text",
    UnexpectedEof "unexpected-eof",
    UnclosedElements "unclosed-elements",
    MisnestedFormattingElement "misnested-formatting-element",
    WrongXmlnsAttribute "wrong-xmlns-attribute",
}

impl fmt::Display for ErrorCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// A [parse error](https://html.spec.whatwg.org/multipage/parsing.html#parse-errors).
///
/// ```
/// use ladle_parser::{ErrorCode, Lines, Parser};
///
/// let (input, mut errors) = ("<!DOCTYPE html>\n<p a a>", Vec::new());
/// Parser::default().parse_observed(input, &mut errors)?;
/// assert_eq!(errors[0].code, ErrorCode::DuplicateAttribute);
/// assert_eq!(Lines::new(input).position(errors[0].offset), (2, 7));
/// # Ok::<(), ladle_parser::LimitExceeded>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseError {
    /// What is wrong.
    pub code: ErrorCode,
    /// The byte offset in the input: of the character for the tokenizer's errors, and of the
    /// token for those of tree construction. [`Lines`] turns it into a line and a column.
    pub offset: usize,
}

/// Turns byte offsets into lines and columns. It is quickest when offsets come in order.
#[derive(Clone, Debug)]
pub struct Lines<'a> {
    input: &'a [u8],
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Lines<'a> {
    /// For offsets into `input`.
    pub fn new(input: &'a str) -> Self {
        Self { input: input.as_bytes(), offset: 0, line: 1, column: 1 }
    }

    /// The line and column at `offset`, both from 1. Columns count UTF-16 code units, as the
    /// html5lib tests and most editors do.
    pub fn position(&mut self, offset: usize) -> (usize, usize) {
        let offset = offset.min(self.input.len());
        if offset < self.offset {
            self.rewind(offset);
        }
        for at in self.offset..offset {
            if self.ends_line(at) {
                (self.line, self.column) = (self.line + 1, 1);
            } else {
                self.column += self.width(at);
            }
        }
        self.offset = offset;
        (self.line, self.column)
    }

    fn rewind(&mut self, offset: usize) {
        let lines = (offset..self.offset).filter(|&at| self.ends_line(at)).count();
        if lines == 0 {
            self.column -= (offset..self.offset).map(|at| self.width(at)).sum::<usize>();
            self.offset = offset;
        } else {
            let line_start = (0..offset).rfind(|&at| self.ends_line(at)).map_or(0, |at| at + 1);
            (self.offset, self.line, self.column) = (line_start, self.line - lines, 1);
        }
    }

    fn ends_line(&self, at: usize) -> bool {
        let byte = self.input[at];
        byte == b'\n' || (byte == b'\r' && self.input.get(at + 1) != Some(&b'\n'))
    }

    fn width(&self, at: usize) -> usize {
        match self.input[at] {
            b'\r' | 0x80..=0xBF => 0,
            0xF0.. => 2,
            _ => 1,
        }
    }
}

/// A parse was given up because it went past one of its [`Limits`](crate::Limits).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LimitExceeded {
    /// The input is longer than this many bytes.
    InputBytes(usize),
    /// The tree needs more than this many nodes.
    Nodes(usize),
    /// `<template for>` and `selectedcontent` need more than this many steps.
    SearchSteps(u64),
    /// The [edits](crate::Edit) send the parser into a loop, or leave it nothing to go on with.
    Edits,
}

impl fmt::Display for LimitExceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InputBytes(limit) => {
                write!(f, "the input exceeds the size limit of {limit} bytes")
            }
            Self::Nodes(limit) => write!(f, "the tree exceeds the node limit of {limit} nodes"),
            Self::Edits => f.write_str("under these edits the parse cannot be finished"),
            Self::SearchSteps(limit) => write!(
                f,
                "<template for> or selectedcontent exceeds the work limit of {limit} steps"
            ),
        }
    }
}

impl std::error::Error for LimitExceeded {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_do_not_depend_on_the_order_of_asking() {
        let input = "a😀b\r\ncd\re";
        let mut lines = Lines::new(input);
        let asked = [11, 5, 9, 8, 0, 12].map(|offset| lines.position(offset));
        assert_eq!(asked, [(3, 1), (1, 4), (2, 2), (2, 1), (1, 1), (3, 2)]);
    }
}
