//! Our parser as an engine.

mod answer;

use std::time::Duration;

use ladle_graph::Checker;
use ladle_parser::{Deviation, Document, Limits, Observer, Options, Parser, Rules};
use ladle_records::Case;

use super::{Engine, EngineError, Outcome, parse_each};
use crate::query::{Ability, Answer, Query};
use crate::tree::{Quirks, Tree, Violation};

/// The limit on the input also bounds the attributes in a dump, but never below this.
pub(crate) const LEAST_ATTRIBUTE_LIMIT: usize = 64 << 20;

/// Our parser, under one set of rules.
#[derive(Debug, Default)]
pub struct Ours {
    /// The parser, whose options each case completes.
    pub parser: Parser,
    checker: Checker,
}

impl Ours {
    /// With these rules and limits.
    pub fn new(rules: Rules, limits: Limits) -> Self {
        let parser = Parser::new(Options::default().with_rules(rules).with_limits(limits));
        Self { parser, checker: Checker::default() }
    }

    /// Sets the options that are part of `case`. Fails on an invalid context.
    pub fn prepare(&mut self, case: &Case) -> Result<(), String> {
        let context = case.context.as_deref().map(str::parse).transpose();
        self.parser.options.context = context.map_err(|error| format!("{error}"))?;
        self.parser.options.scripting = case.scripting;
        Ok(())
    }

    /// Parses `case`. Fails on an invalid context, and on going past a limit.
    pub fn observe(&mut self, case: &Case, observer: impl Observer) -> Result<&Document, String> {
        self.prepare(case)?;
        self.parser.parse_observed(&case.data, observer).map_err(|error| error.to_string())
    }

    /// As [`observe`](Self::observe), with no observer.
    pub fn parse_only(&mut self, case: &Case) -> Result<&Document, String> {
        self.prepare(case)?;
        self.parser.parse(&case.data).map_err(|error| error.to_string())
    }

    /// As [`parse_only`](Self::parse_only), but also fails if the tree is too large to be dumped.
    pub fn parse_for_dump(&mut self, case: &Case) -> Result<&Document, String> {
        self.parse_only(case)?;
        self.dumpable(case)
    }

    /// The latest result, which is that of `case`, unless it is too large to be dumped: copies
    /// of an element share their attributes, but a dump spells them out for each.
    #[doc(hidden)]
    pub fn dumpable(&self, case: &Case) -> Result<&Document, String> {
        let limit = self.parser.options.limits.input_bytes.max(LEAST_ATTRIBUTE_LIMIT);
        let document = self.parser.document();
        if case.data.len().saturating_mul(10 * document.nodes().len()) > limit {
            let elements = document.nodes().filter_map(|node| node.as_element());
            let attributes = elements.flat_map(|element| element.attributes());
            // A row takes 16 bytes beside its text.
            let mut sizes = attributes.map(|each| each.name.len() + each.value.len() + 3 + 16);
            if sizes.try_fold(limit, usize::checked_sub).is_none() {
                return Err(format!("the tree's attributes pass the limit of {limit} bytes"));
            }
        }
        Ok(document)
    }

    /// Parses `case` under `rules` into `tree`, without checking its links.
    #[doc(hidden)]
    pub fn build(&mut self, case: &Case, rules: Rules, tree: &mut Tree) -> Result<(), String> {
        self.parser.options.rules = rules;
        self.parse_for_dump(case).map(|document| fill(tree, document))
    }

    /// Writes the latest result to `tree`. If its links are broken, only says so, since a dump
    /// might never end.
    #[doc(hidden)]
    pub fn check_into(&mut self, tree: &mut Tree) {
        let violations = self.checker.check(self.parser.document());
        if violations.is_empty() {
            fill(tree, self.parser.document());
        } else {
            *tree = Tree {
                violations: violations.iter().map(Violation::from).collect(),
                ..Tree::default()
            };
        }
    }
}

fn fill(tree: &mut Tree, document: &Document) {
    document.dump_into(&mut tree.dump);
    tree.violations.clear();
    tree.quirks = match document.context() {
        Some(_) => Quirks::Unknown,
        None => Quirks::Is(document.quirks_mode()),
    };
}

impl Engine for Ours {
    fn version(&self) -> String {
        crate::VERSION.into()
    }

    fn parse(
        &mut self,
        cases: &[Case],
        _: Duration,
        each: &mut dyn FnMut(usize, Outcome<'_>),
    ) -> Result<(), EngineError> {
        parse_each(cases, &mut Tree::default(), each, |case, tree| {
            self.parse_for_dump(case)?;
            self.check_into(tree);
            Ok(())
        });
        Ok(())
    }

    fn can(&self) -> Vec<Ability> {
        let attaches = !self.parser.options.rules.has(Deviation::NoShadowRoots);
        Ability::ALL.into_iter().filter(|&one| one != Ability::ShadowRoots || attaches).collect()
    }

    fn ask(&mut self, queries: &[Query], _: Duration) -> Result<Vec<Answer>, EngineError> {
        Ok(queries.iter().map(|query| Answer::catching(|| self.answer(query))).collect())
    }
}
