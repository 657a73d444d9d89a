//! Holding the historical parsers to the invariants that they declare.

use ladle_graph::Graph;
use ladle_legacy::LegacyParser;
use ladle_records::Case;

use ladle_engines::guard;

/// A parser's result, if it takes the case, or the message of its panic.
type Parsed = (LegacyParser, Result<Option<Graph>, String>);

pub(super) fn parse_with_each(case: &Case) -> Vec<Parsed> {
    let parse = |parser: LegacyParser| {
        guard::catch(|| parser.parse(&case.data, case.context.as_deref(), case.scripting).ok())
    };
    LegacyParser::ALL.iter().map(|&parser| (parser, parse(parser))).collect()
}

/// The first parser that has panicked or broken a promise, and how.
pub(super) fn first_fault(results: &[Parsed]) -> Option<(LegacyParser, String)> {
    results.iter().find_map(|(parser, result)| {
        let fault = match result {
            Ok(graph) => guard::catch(|| broken_promise(*parser, graph.as_ref()?)),
            Err(panic) => Err(panic.clone()),
        };
        Some((*parser, fault.unwrap_or_else(Some)?))
    })
}

fn broken_promise(parser: LegacyParser, graph: &Graph) -> Option<String> {
    // Each walk must end, on a graph with cycles too.
    std::hint::black_box((graph.to_dump(), graph.to_html(), graph.to_json()));
    let mut violations = graph.violations().into_iter();
    violations.find(|broken| parser.keeps().contains(&broken.invariant)).map(|it| it.message)
}
