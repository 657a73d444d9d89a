//! Every item that 0.1.0 had in this crate and that now lives in `ladle-engines`, by its released
//! path and signature. cargo-semver-checks cannot follow a re-export from another crate.

#![allow(clippy::type_complexity)]

use std::error::Error;
use std::fmt::{Debug, Display};
use std::iter::Empty;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::time::Duration;

use arbitrary::Unstructured;
use ladle_diff::engines::browser::{Browser, BrowserEngine};
use ladle_diff::engines::command::{CommandEngine, Program};
use ladle_diff::engines::html5ever::{Arena, AttributeRef, Html5ever};
use ladle_diff::engines::ours::Ours;
use ladle_diff::engines::xml::{XmlEngine, generate};
use ladle_diff::engines::{Engine, EngineError, EngineName, Outcome, parse_one};
use ladle_diff::protocol::serve;
use ladle_diff::tree::{Quirks, Tree, Violation};
use ladle_graph::{Checker, Graph, Links};
use ladle_legacy::LegacyParser;
use ladle_parser::{
    AttributeNamespace, Document, Dump, Edition, Limits, Namespace, Parser, QuirksMode, Rules,
};
use ladle_records::Case;
use serde::Serialize;
use serde::de::DeserializeOwned;

type Fallible<T> = Result<T, EngineError>;

/// Compiles only if the type has the traits.
macro_rules! implements {
    ($type:ty: $($traits:tt)+) => {{
        fn check<T: $($traits)+>() {}
        check::<$type>();
    }};
}

trait Plain: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug> Plain for T {}

/// An engine with only the methods that 0.1.0 required.
struct Declines;

impl Engine for Declines {
    fn version(&self) -> String {
        "1".into()
    }

    fn parse(
        &mut self,
        cases: &[Case],
        _: Duration,
        each: &mut dyn FnMut(usize, Outcome<'_>),
    ) -> Result<(), EngineError> {
        (0..cases.len()).for_each(|index| each(index, Outcome::Unsupported("no")));
        Ok(())
    }
}

#[test]
fn a_released_engine_is_still_served() {
    let mut output = Vec::new();
    let served: std::io::Result<()> = serve(&mut Declines, &b"{\"data\":\"\"}"[..], &mut output);
    served.unwrap();
    assert_eq!(output, b"{\"unsupported\":\"no\"}\n");
    assert_eq!(Engine::batch_size(&Declines), 1_usize);
}

#[test]
fn released_names_are_still_listed() {
    let names = [
        EngineName::Edition(Edition::Living),
        EngineName::LADLE,
        EngineName::Html5ever,
        EngineName::Xml,
        EngineName::Browser(Browser::Chromium),
        EngineName::Browser(Browser::Firefox),
        EngineName::Legacy(LegacyParser::ALL[0]),
    ];
    assert!(names.iter().all(|name| EngineName::all().contains(name)));
    assert_eq!("cmd:x".parse().ok(), Some(EngineName::Command(String::from("x"))));
}

/// The functions.
const _: fn() = || {
    let _: fn(&mut dyn Engine, &Case, Duration) -> Fallible<Result<Tree, String>> = parse_one;
    let _: fn() -> Vec<EngineName> = EngineName::all;
    let _: fn(&str) -> Fallible<Vec<EngineName>> = EngineName::parse_list;
    let _: fn(&EngineName) -> bool = EngineName::is_built_in;
    let _: fn(&EngineName, Limits) -> Fallible<Box<dyn Engine>> = EngineName::start;
    let _: fn(&EngineName, &Path, Limits) -> Fallible<Box<dyn Engine>> = EngineName::start_isolated;
    let _: fn(&EngineName, &mut dyn Engine, &Case, Duration) -> Fallible<Result<Graph, String>> =
        EngineName::graph;

    let _: fn(Browser) -> &'static str = Browser::name;
    let _: fn(Browser) -> Fallible<BrowserEngine> = Browser::start;
    let _: fn(String, &'static Path, [&'static str; 1]) -> Program = Program::new;
    let _: fn(&str) -> Program = Program::shell;
    let _: fn(Program) -> Program = Program::with_rows;
    let _: fn(Program, Duration) -> Program = Program::with_start_limit;
    let _: fn(Program) -> Fallible<CommandEngine> = Program::start;
    let _: fn(&mut Unstructured<'_>) -> Case = generate;

    let _: fn(Rules, Limits) -> Ours = Ours::new;
    let _: fn(&mut Ours, &Case) -> Result<(), String> = Ours::prepare;
    let _: for<'a> fn(&'a mut Ours, &Case, ()) -> Result<&'a Document, String> = Ours::observe;
    let _: for<'a> fn(&'a mut Ours, &Case) -> Result<&'a Document, String> = Ours::parse_only;
    let _: for<'a> fn(&'a mut Ours, &Case) -> Result<&'a Document, String> = Ours::parse_for_dump;

    let _: fn(&mut Html5ever, &Case) -> Result<(), String> = Html5ever::build;
    let _: fn(&mut Arena) = Arena::reset;
    let _: fn(&mut Arena, Namespace, &str, Empty<AttributeRef<'static>>) -> u32 = Arena::element;
    let _: fn(&mut Arena, fn(&mut Dump)) -> u32 = Arena::leaf;
    let _: fn(&mut Arena, u32, Empty<AttributeRef<'static>>) = Arena::add_missing_attributes;
    let _: fn(&Arena, u32) -> Option<u32> = Arena::parent_of;
    let _: fn(&mut Arena, u32, u32, Option<u32>) = Arena::insert;
    let _: fn(&mut Arena, &str, u32, Option<u32>) = Arena::insert_text;
    let _: fn(&mut Arena, u32) = Arena::detach;
    let _: fn(&mut Arena, u32, u32) = Arena::move_children;
    let _: fn(&Arena, u32) -> String = Arena::element_name;
    let _: fn(&Arena, bool, &mut Checker, &mut Tree) = Arena::check_into;

    let _: fn(Quirks, Quirks) -> bool = Quirks::agrees_with;
    let _: fn(Quirks) -> &'static str = Quirks::as_str;
    let _: fn(&Tree, &Tree) -> bool = Tree::agrees_with;
    let _: fn(&Tree, &Tree) -> bool = Tree::has_nodes_of;
};

/// The fields and variants. Literals and matches without a rest keep these types exhaustive.
const _: fn() = || {
    let violations = vec![Violation { check: String::new(), message: String::new() }];
    let tree = Tree { dump: Dump::default(), quirks: Quirks::Unknown, violations };
    let _: Option<QuirksMode> = match tree.quirks {
        Quirks::Unknown | Quirks::NotQuirks => None,
        Quirks::Is(mode) => Some(mode),
    };
    let _: Option<&str> = match Outcome::Tree(&tree) {
        Outcome::Unsupported(text) | Outcome::Panic(text) => Some(text),
        Outcome::Tree(_) | Outcome::Timeout => None,
    };
    let _ = (EngineError { engine: String::new(), reason: String::new() }, XmlEngine);
    let _: Parser = Ours::default().parser;
    let _: QuirksMode = Arena::default().quirks_mode;
    let _: AttributeRef<'_> = (None::<AttributeNamespace>, "name", "value");
};

/// The traits.
const _: fn() = || {
    implements!(Outcome<'_>: Plain + Copy);
    implements!(EngineError: Plain + Clone + Error + Into<ladle_diff::Error>);
    implements!(EngineName: Plain + Clone + Eq + Display + std::str::FromStr<Err = EngineError>);
    implements!(Browser: Plain + Copy + Eq);
    implements!(BrowserEngine: Engine + Unpin);
    implements!(Program: Plain + Clone);
    implements!(CommandEngine: Engine + Unpin);
    implements!(Html5ever: Engine + Debug + Default + Unpin + UnwindSafe);
    implements!(Arena: Plain + Default + Links);
    implements!(Ours: Engine + Debug + Default + Unpin);
    implements!(XmlEngine: Engine + Plain + Copy + Default);
    implements!(Tree: Plain + Clone + Default);
    implements!(Quirks: Plain + Copy + Default + Eq);
    implements!(Violation: Plain + Clone + Eq + Serialize + DeserializeOwned);
    implements!(Violation: for<'a> From<&'a ladle_graph::Violation>);
};
