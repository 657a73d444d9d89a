//! The historical parsers as engines.

use std::time::Duration;

use ladle_graph::Graph;
use ladle_legacy::LegacyParser;
use ladle_parser::Limits;
use ladle_records::Case;

use super::{Abilities, Each, Engine, EngineError, parse_each};
use crate::tree::{Tree, Violation};

pub(super) struct Legacy(pub(super) LegacyParser, pub(super) Limits);

impl Legacy {
    fn graph(&self, case: &Case) -> Result<Graph, String> {
        self.0
            .parse_within(&case.data, case.context.as_deref(), case.scripting, self.1)
            .map(|(graph, _)| graph)
            .map_err(|why| why.to_string())
    }
}

impl Engine for Legacy {
    fn version(&self) -> String {
        format!("model in ladle {}", crate::VERSION)
    }

    fn ask(
        &mut self,
        cases: &[Case],
        _: Abilities,
        _: Duration,
        each: Each<'_>,
    ) -> Result<(), EngineError> {
        parse_each(cases, &mut Tree::default(), each, |case, tree| {
            let graph = self.graph(case)?;
            tree.dump = graph.to_dump();
            tree.violations = graph.violations().iter().map(Violation::from).collect();
            Ok(())
        });
        Ok(())
    }
}
