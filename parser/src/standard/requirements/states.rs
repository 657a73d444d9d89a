//! What each state of the tokenizer requires.

use crate::standard::{Escape, Identifier, Raw, State};

impl State {
    #[rustfmt::skip]
    pub(crate) fn requirement(self) -> &'static str {
        use State::*;
        match self {
            Data => "`&` may begin a character reference and `<` a tag. Every other character is passed on as it is, a NUL too.",
            Rcdata => "`&` may begin a character reference and `<` the element's end tag. A NUL becomes U+FFFD, and all else is text.",
            Rawtext => "`<` may begin the element's end tag. A NUL becomes U+FFFD, and all else is text, `&` too.",
            ScriptData => "`<` may begin `</script>` or `<!--`. A NUL becomes U+FFFD, and all else is text, `&` too.",
            Plaintext => "A NUL becomes U+FFFD, and all else is text up to the end of the file.",
            TagOpen => "After `<`, an ASCII letter begins a start tag, `/` an end tag, `!` a comment or doctype, and `?` a processing instruction. Before anything else the `<` is text, and that character is read again.",
            EndTagOpen => "After `</`, an ASCII letter begins an end tag, and `>` drops all three characters. At the end of the file `</` is text, and anything else begins a bogus comment.",
            TagName => "Whitespace, `/` or `>` ends a tag's name, in which only ASCII letters are put in lower case and a NUL becomes U+FFFD. The end of the file drops the tag.",
            RawLessThanSign(Raw::Rcdata | Raw::Rawtext) => "After `<`, only `/` may begin the end tag. Before anything else the `<` is text, and that character is read again.",
            RawLessThanSign(Raw::ScriptData) => "After `<` in a script, `/` may begin the end tag and `!` an escape. Before anything else the `<` is text, and that character is read again.",
            RawLessThanSign(Raw::ScriptDataEscaped) => "After `<` in an escaped script, `/` may begin the end tag, and an ASCII letter a nested `<script`. Before anything else the `<` is text, and that character is read again.",
            RawEndTagOpen(_) => "After `</`, only an ASCII letter may begin the end tag. Before anything else `</` is text, and that character is read again.",
            RawEndTagName(_) => "The letters after `</` make an end tag only if they name the last start tag, ASCII case ignored, and whitespace, `/` or `>` follows. Otherwise all of it is text as written, and the next character is read again.",
            ScriptDataEscapeStart | ScriptDataEscapeStartDash => "In a script, `<!` begins an escape only if `--` follows. It is all text either way, and any other character is read again as script data.",
            ScriptDataEscaped(Escape::Single) | ScriptDataEscapedDash(Escape::Single) => "After `<!--` in a script, `-` may begin the closing `-->`, and `<` either `</script>` or a nested `<script`. A NUL becomes U+FFFD, and all else is text.",
            ScriptDataEscaped(Escape::Double) | ScriptDataEscapedDash(Escape::Double) => "After `<!--<script>` in a script, `-` may begin the closing `-->`, and `<` a `</script>` that ends only the nested one. A NUL becomes U+FFFD, and all else is text.",
            ScriptDataEscapedDashDash(_) => "After `--` in an escaped script, `>` ends the escape, `-` keeps that possible, and `<` may begin a tag. A NUL becomes U+FFFD, and the other characters are text.",
            ScriptDataDoubleEscapedLessThanSign => "After `<` in a doubly escaped script, `/` may begin the `</script` that ends the nested one. It is all text, and any other character is read again.",
            ScriptDataDoubleEscapeBoundary(Escape::Single) => "In an escaped script, `<script` in any case, followed by whitespace, `/` or `>`, keeps the next `</script>` from ending the element. It is all text as written.",
            ScriptDataDoubleEscapeBoundary(Escape::Double) => "In a doubly escaped script, `</script` in any case, followed by whitespace, `/` or `>`, ends only the nested one. It is all text as written.",
            BeforeAttributeName => "Whitespace is skipped, and `/`, `>` and the end of the file count as after a name. Any other character begins an attribute's name, even `=`.",
            AttributeName => "Whitespace, `/`, `>` or `=` ends an attribute's name, in which only ASCII letters are put in lower case and a NUL becomes U+FFFD. An attribute whose name the tag already has is dropped, with its value.",
            AfterAttributeName => "Whitespace is skipped, `=` leads to the value, `/` may close the tag and `>` ends it. The end of the file drops the tag, and anything else begins a new attribute.",
            BeforeAttributeValue => "After `=`, whitespace is skipped, a quotation mark or apostrophe begins a quoted value, and `>` ends the tag with an empty one. Anything else begins an unquoted value.",
            AttributeValueDoubleQuoted | AttributeValueSingleQuoted => "Only the matching quote ends the value, in which `&` may begin a character reference and a NUL becomes U+FFFD. The end of the file drops the tag.",
            AttributeValueUnquoted => "Only whitespace or `>` ends the value, so a `/` is part of it; `&` may begin a character reference, and a NUL becomes U+FFFD. The end of the file drops the tag.",
            AfterAttributeValueQuoted => "After the closing quote, `/` may close the tag, `>` ends it, and the end of the file drops it. Anything else leads to the next attribute, with or without whitespace.",
            SelfClosingStartTag => "A `/` makes the tag self-closing only if `>` follows at once. The end of the file drops the tag, and anything else is read again as if before an attribute.",
            BogusComment => "All up to the next `>` or the end of the file is the comment's data, in which a NUL becomes U+FFFD.",
            MarkupDeclarationOpen => "After `<!`, `--` begins a comment, `DOCTYPE` in any case a doctype, and `[CDATA[` in upper case a CDATA section if the adjusted current node is not an HTML element, even at an integration point. Anything else begins a bogus comment.",
            CommentStart => "Right after `<!--`, `>` ends an empty comment and `-` may do so. Anything else is read again as the comment's data.",
            CommentStartDash => "After `<!---`, `>` or the end of the file ends an empty comment, and `-` may begin its end. Before anything else the `-` is data.",
            Comment => "A comment runs to `-->`, `--!>` or the end of the file. All before that is its data, in which a NUL becomes U+FFFD.",
            CommentLessThanSign | CommentLessThanSignBang | CommentLessThanSignBangDash
            | CommentLessThanSignBangDashDash => "`<`, `<!` and `<!--` inside a comment are data like any other, and nest nothing. The hyphens of `<!--` can still be those of the closing `-->`.",
            CommentEndDash => "After one `-` in a comment, a second may begin its end, and the end of the file ends it without the `-`. Before anything else the `-` is data.",
            CommentEnd => "After `--` in a comment, `>` or the end of the file ends it, `!` may do so, and a further `-` adds one to the data. Before anything else `--` is data.",
            CommentEndBang => "After `--!` in a comment, `>` or the end of the file ends it. Before anything else `--!` is data.",
            Doctype => "After `<!DOCTYPE`, the name may follow with or without whitespace. The end of the file gives a doctype with the force-quirks flag.",
            BeforeDoctypeName => "Whitespace is skipped, and `>` or the end of the file gives a nameless doctype with the force-quirks flag. Anything else begins the name, with an ASCII letter in lower case and a NUL as U+FFFD.",
            DoctypeName => "Whitespace or `>` ends the doctype's name, in which only ASCII letters are put in lower case and a NUL becomes U+FFFD. The end of the file sets the force-quirks flag.",
            AfterDoctypeName => "Whitespace is skipped, `>` ends the doctype, and `PUBLIC` or `SYSTEM` in any case leads to an identifier. Anything else sets the force-quirks flag, and the rest up to `>` is skipped.",
            AfterDoctypeKeyword(_) | BeforeDoctypeIdentifier(_) => "After `PUBLIC` or `SYSTEM`, any whitespace is skipped, and a quotation mark or apostrophe begins the identifier. Anything else sets the force-quirks flag, and the doctype ends at the next `>`.",
            DoctypeIdentifierDoubleQuoted(Identifier::Public)
            | DoctypeIdentifierSingleQuoted(Identifier::Public) => "The public identifier runs to the matching quote, and a NUL in it becomes U+FFFD. A `>` or the end of the file before that ends the doctype, with the force-quirks flag.",
            DoctypeIdentifierDoubleQuoted(Identifier::System)
            | DoctypeIdentifierSingleQuoted(Identifier::System) => "The system identifier runs to the matching quote, and a NUL in it becomes U+FFFD. A `>` or the end of the file before that ends the doctype, with the force-quirks flag.",
            AfterDoctypePublicIdentifier | BetweenDoctypePublicAndSystemIdentifiers => "After the public identifier, any whitespace is skipped, `>` ends the doctype, and a quotation mark or apostrophe begins the system identifier. Anything else sets the force-quirks flag, and the rest up to `>` is skipped.",
            AfterDoctypeSystemIdentifier => "After the system identifier, all up to `>` is skipped, and leaves the force-quirks flag alone. Only the end of the file, with nothing but whitespace before it, sets the flag.",
            BogusDoctype => "All up to the next `>` or the end of the file is skipped, and the doctype is kept as it stands.",
            CdataSection | CdataSectionBracket | CdataSectionEnd => "A CDATA section runs to `]]>` or the end of the file. All before that is text as written, any other `]` and a NUL too.",
            ProcessingInstructionOpen => "After `<?`, an ASCII letter or `_` begins a target, and the end of the file gives no node. Anything else makes a bogus comment that starts with `?`.",
            ProcessingInstructionTarget => "A target holds ASCII letters, digits, `-` and `_`, and ends at whitespace, `?` or `>`. Any other character, or the name `xml` or `xml-stylesheet` in any case, makes a bogus comment, and the end of the file gives no node.",
            AfterProcessingInstructionTarget => "Whitespace after the target is skipped, and anything else begins the data. The end of the file gives no node.",
            ProcessingInstructionData | ProcessingInstructionQuestionable => "The data runs to the next `>`, without a `?` right before that, and a NUL in it is kept. The end of the file gives no node.",
            CharacterReference => "After `&`, `#` begins a numeric reference, and otherwise the longest name in the table is decoded. In an attribute, a name without its `;` stays as written if `=`, an ASCII letter or a digit follows.",
            AmbiguousAmpersand => "An `&` and the letters and digits after it stay as written if no name in the table starts them.",
            NumericCharacterReference | HexadecimalCharacterReferenceStart
            | DecimalCharacterReferenceStart => "After `&#`, an `x` or `X` makes the number hexadecimal. If no digit follows, all of it stays as written.",
            HexadecimalCharacterReference | DecimalCharacterReference => "A numeric reference takes any number of digits, and a `;` if one follows. Any other character ends it too, and is read again.",
        }
    }
}
