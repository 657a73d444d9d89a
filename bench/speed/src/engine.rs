//! The three parsers behind one interface.

use std::any::Any;
use std::hint::black_box;

use ladle_engines::html5ever::Html5ever;
use ladle_parser::Parser;
use ladle_records::Case;

use crate::Result;
use crate::lexbor::Lexbor;

pub const NAMES: [&str; 3] = ["Ladle", "html5ever", "lexbor"];

#[derive(Clone, Copy)]
pub enum Engine {
    Ladle,
    Html5ever,
    Lexbor(Lexbor),
}

impl Engine {
    /// In the order of [`NAMES`].
    pub fn all() -> Result<[Self; 3]> {
        Ok([Self::Ladle, Self::Html5ever, Self::Lexbor(Lexbor::load()?)])
    }

    /// A complete tree, from a new parser.
    pub fn tree(self, case: &Case) -> Box<dyn Any> {
        black_box(match self {
            Self::Ladle => Box::new(ladle_parser::parse(&case.data).expect("within the limits")),
            Self::Html5ever => {
                let mut html5ever = Html5ever::default();
                html5ever.build(case).expect("a document has no context to reject");
                Box::new(html5ever)
            }
            Self::Lexbor(lexbor) => {
                let mut document = lexbor.document();
                document.parse(&case.data);
                Box::new(document)
            }
        })
    }

    /// Builds each tree in the memory of the one before.
    pub fn parse_reusing(self, cases: &[Case]) {
        match self {
            Self::Ladle => {
                let mut parser = Parser::default();
                cases.iter().for_each(|case| _ = black_box(parser.parse(&case.data)));
            }
            Self::Html5ever => {
                let mut html5ever = Html5ever::default();
                cases.iter().for_each(|case| _ = black_box(html5ever.build(case)));
            }
            Self::Lexbor(lexbor) => {
                let mut document = lexbor.document();
                cases.iter().for_each(|case| document.parse(&case.data));
            }
        }
    }
}
