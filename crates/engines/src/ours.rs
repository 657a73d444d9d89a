//! Our parser as an engine.

mod answer;

use std::time::Duration;

use ladle_graph::Checker;
use ladle_parser::{
    Context, Deviation, Document, Limits, Observer, Options, Parser, QuirksMode, Rules,
};
use ladle_records::Case;

use super::{Abilities, Ability, Each, Engine, EngineError, parse_each};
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
        let context = case.context.as_deref().map(str::parse::<Context>).transpose();
        let mut context = context.map_err(|error| format!("{error}"))?;
        if let Some((context, state)) = context.as_mut().zip(case.context_state.as_ref()) {
            context.quirks_mode = match state.quirks.as_deref().map(Quirks::named) {
                None => QuirksMode::NoQuirks,
                Some(Some(Quirks::Is(mode))) => mode,
                Some(_) => return Err("quirks is none of no-quirks, limited-quirks, quirks".into()),
            };
            context.in_form = state.in_form;
            context.attributes = state.attributes.clone().into_iter().collect();
        }
        self.parser.options.context = context;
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

    /// Writes the latest result to `tree`. If its links are broken, only says so, since a dump
    /// might never end.
    pub fn check_into(&mut self, tree: &mut Tree) {
        tree.violations = self.violations();
        match tree.violations.is_empty() {
            true => fill(tree, self.parser.document()),
            false => (tree.dump, tree.quirks) = Default::default(),
        }
    }

    fn violations(&mut self) -> Vec<Violation> {
        self.checker.check(self.parser.document()).iter().map(Violation::from).collect()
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

    fn ask(
        &mut self,
        cases: &[Case],
        asked: Abilities,
        _: Duration,
        each: Each<'_>,
    ) -> Result<(), EngineError> {
        parse_each(cases, &mut Tree::default(), each, |case, tree| {
            self.answer_into(case, asked, tree, Self::check_into)
        });
        Ok(())
    }

    fn can(&self) -> Abilities {
        match self.parser.options.rules.has(Deviation::NoShadowRoots) {
            true => Abilities::ALL.without(Ability::ShadowRoots),
            false => Abilities::ALL,
        }
        .without(Ability::Lines)
    }
}
