//! The parser of the WHATWG draft of 9 June 2007 (whatwg/html 9d13d123).

mod adoption;
mod body;
mod entities;
mod formatting;
mod head;
mod input;
mod insertion;
mod phases;
mod select;
mod stack;
mod table;
mod tokenizer;

use ladle_graph::{Attribute, Graph};

use self::formatting::ActiveFormatting;
use self::tokenizer::{ContentModel, Emitted, Tokenizer};
use crate::builder::Builder;
use crate::error::{Errors, Unsupported};
use crate::open_elements::OpenElements;

/// A token, real or implied, as rules match on it.
#[derive(Clone, Copy, Debug)]
enum Token<'t> {
    Doctype { name: &'t str, correct: bool },
    Start(&'t str, &'t [Attribute]),
    End(&'t str),
    Comment(&'t str),
    Space(char),
    Character(char),
    Eof,
}

impl<'t> From<&'t Emitted> for Token<'t> {
    fn from(emitted: &'t Emitted) -> Self {
        match *emitted {
            Emitted::Doctype { ref name, correct } => Self::Doctype { name, correct },
            Emitted::Start(ref name, ref attributes) => Self::Start(name, attributes),
            Emitted::End(ref name) => Self::End(name),
            Emitted::Comment(ref data) => Self::Comment(data),
            Emitted::Character(c) if input::is_space(c) => Self::Space(c),
            Emitted::Character(c) => Self::Character(c),
            Emitted::Eof => Self::Eof,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Initial,
    RootElement,
    Main,
    TrailingEnd,
}

/// An insertion mode of the main phase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    BeforeHead,
    InHead,
    AfterHead,
    InBody,
    InTable,
    InCaption,
    InColumnGroup,
    InTableBody,
    InRow,
    InCell,
    InSelect,
    AfterBody,
    InFrameset,
    AfterFrameset,
}

/// What becomes of a token after a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Flow {
    Done,
    Ignored,
    Reprocess,
}

struct Parser<'a> {
    tokenizer: Tokenizer<'a>,
    builder: Builder,
    phase: Phase,
    mode: Mode,
    open: OpenElements,
    /// The `html` element or, in the innerHTML case, the graph's root standing in for it.
    root: usize,
    formatting: ActiveFormatting,
    head: Option<usize>,
    /// Whether the form element pointer is set. Which form it names does not show in a tree.
    in_form: bool,
    /// The element whose innerHTML is being set.
    context: Option<&'a str>,
    scripting: bool,
    foster_parenting: bool,
    skips_newline: bool,
    seen_start_tag: bool,
}

pub(crate) fn parse(
    data: &str,
    context: Option<&str>,
    scripting: bool,
    builder: Builder,
) -> Result<(Graph, Errors), Unsupported> {
    let mut parser = Parser::new(data, context, scripting, builder);
    if let Some(context) = context {
        parser.set_up_inner_html(context);
    }
    loop {
        let emitted = parser.tokenizer.next();
        let token = Token::from(&emitted);
        if !(std::mem::take(&mut parser.skips_newline) && matches!(token, Token::Space('\n'))) {
            parser.process(token);
        }
        parser.builder.check_limits()?;
        match token {
            Token::Start(..) => parser.seen_start_tag = true,
            Token::Eof => break,
            _ => {}
        }
    }
    parser.builder.link_tree();
    Ok((parser.builder.finish()?, parser.tokenizer.input.errors))
}

impl<'a> Parser<'a> {
    fn new(data: &'a str, context: Option<&'a str>, scripting: bool, builder: Builder) -> Self {
        Self {
            tokenizer: Tokenizer::new(data),
            builder,
            phase: Phase::Initial,
            mode: Mode::BeforeHead,
            open: OpenElements::default(),
            root: Graph::ROOT,
            formatting: ActiveFormatting::default(),
            head: None,
            in_form: false,
            context,
            scripting,
            foster_parenting: false,
            skips_newline: false,
            seen_start_tag: false,
        }
    }

    fn set_up_inner_html(&mut self, context: &str) {
        self.tokenizer.content_model = match context {
            "textarea" | "title" => ContentModel::Rcdata,
            "iframe" | "noembed" | "noframes" | "noscript" | "script" | "style" | "xmp" => {
                ContentModel::Cdata
            }
            "plaintext" => ContentModel::Plaintext,
            _ => ContentModel::Pcdata,
        };
        self.phase = Phase::Main;
        self.push(self.root, "html");
        self.reset_insertion_mode();
        self.in_form = context == "form";
    }

    /// Handles a token to the end. Rules also call this to act as if a token had been seen.
    fn process(&mut self, token: Token<'_>) -> Flow {
        loop {
            let flow = match self.phase {
                Phase::Initial => self.initial_phase(token),
                Phase::RootElement => self.root_element_phase(token),
                Phase::Main => self.main_phase(token),
                Phase::TrailingEnd => self.trailing_end_phase(token),
            };
            if flow != Flow::Reprocess {
                return flow;
            }
        }
    }

    /// Acts as if `implied` had been seen and then, unless that was ignored, reprocesses.
    fn imply(&mut self, implied: Token<'_>) -> Flow {
        match self.process(implied) {
            Flow::Ignored => Flow::Ignored,
            _ => Flow::Reprocess,
        }
    }

    fn switch_to(&mut self, mode: Mode) -> Flow {
        self.mode = mode;
        Flow::Done
    }

    fn error(&mut self, code: &'static str) {
        let error = (self.tokenizer.token_start, code);
        self.tokenizer.input.errors.push(error);
    }

    fn unexpected(&mut self, token: Token<'_>) {
        self.error(match token {
            Token::Doctype { .. } => "unexpected-doctype",
            Token::Start(..) => "unexpected-start-tag",
            Token::End(_) => "unexpected-end-tag",
            Token::Comment(_) => "unexpected-comment",
            Token::Space(_) | Token::Character(_) => "unexpected-character",
            Token::Eof => "unexpected-end-of-file",
        });
    }

    /// "Parse error. Ignore the token."
    fn ignore(&mut self, token: Token<'_>) -> Flow {
        self.unexpected(token);
        Flow::Ignored
    }
}
