//! Tokens, as the tree builder takes them and as users see them.

use crate::standard::Kind;
use crate::store::{AttributeList, Attributes, Span, Store};

/// A token whose strings are in a [`Store`]. Only the fields that its kind has are meaningful.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RawToken {
    pub(crate) kind: Kind,
    /// The characters, or the data of a comment or processing instruction.
    pub(crate) data: Span,
    /// The target of a processing instruction; empty for a comment.
    pub(crate) target: Span,
    pub(crate) attributes: AttributeList,
    pub(crate) self_closing: bool,
    /// Where it starts and ends in the source.
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl RawToken {
    #[inline]
    pub(crate) fn resolve<'a>(&self, store: &'a Store) -> Token<'a> {
        let string = |span| store.strings.get(span);
        match self.kind {
            Kind::Start(name) => Token::StartTag {
                name: store.names.text(name),
                attributes: store.attributes(self.attributes),
                self_closing: self.self_closing,
            },
            Kind::End(name) => Token::EndTag { name: store.names.text(name) },
            Kind::Characters | Kind::Whitespace => Token::Text(string(self.data)),
            Kind::Null => Token::Text("\0"),
            Kind::Comment if self.target.is_empty() => Token::Comment(string(self.data)),
            Kind::Comment => Token::ProcessingInstruction {
                target: string(self.target),
                data: string(self.data),
            },
            Kind::Doctype => Token::Doctype {
                name: store.doctype.name.map(string),
                public_id: store.doctype.public_id.map(string),
                system_id: store.doctype.system_id.map(string),
                force_quirks: store.doctype.force_quirks,
            },
            Kind::Eof => Token::Eof,
        }
    }
}

/// A token.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Token<'a> {
    /// `<!DOCTYPE name PUBLIC "public_id" "system_id">`
    Doctype {
        /// The name, in lower case.
        name: Option<&'a str>,
        /// The public identifier.
        public_id: Option<&'a str>,
        /// The system identifier.
        system_id: Option<&'a str>,
        /// The force-quirks flag.
        force_quirks: bool,
    },
    /// `<name attributes>`
    StartTag {
        /// The name, in lower case.
        name: &'a str,
        /// The attributes, without duplicates.
        attributes: Attributes<'a>,
        /// Whether it ends in `/>`.
        self_closing: bool,
    },
    /// `</name>`
    EndTag {
        /// The name, in lower case.
        name: &'a str,
    },
    /// A run of characters. One stretch of text may come as several runs.
    Text(&'a str),
    /// `<!--data-->`
    Comment(&'a str),
    /// `<?target data?>`
    ProcessingInstruction {
        /// The target, with its case kept.
        target: &'a str,
        /// The data.
        data: &'a str,
    },
    /// The end of the input.
    Eof,
}
