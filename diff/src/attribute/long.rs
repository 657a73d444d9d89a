//! Finding places in a case that is too long to be traced whole.

use ladle_engines::guard;
use ladle_engines::ours::Ours;
use ladle_engines::tree::Tree;
use ladle_parser::{Limits, Observer, Rule, Rules, State};
use ladle_records::Case;

use crate::trace::{Step, Tracer};

/// Parses `case` by the standard. A refusal or a panic only ends the parse early.
fn observe(case: &Case, limits: Limits, observer: &mut dyn Observer) {
    let _ = guard::catch(|| {
        guard::allow_more_time();
        Ours::new(Rules::default(), limits).observe(case, observer).map(drop)
    });
}

/// The step of the token at `offset`.
pub(crate) fn step_at(case: &Case, limits: Limits, offset: usize) -> Option<Step> {
    let mut one = OneToken { offset, tracer: Tracer::default(), is_inside: false };
    observe(case, limits, &mut one);
    one.tracer.steps.pop()
}

struct OneToken {
    offset: usize,
    tracer: Tracer,
    is_inside: bool,
}

impl Observer for OneToken {
    fn token(&mut self, state: State<'_>) {
        self.is_inside = self.tracer.steps.is_empty() && state.span().end > self.offset;
        if self.is_inside {
            self.tracer.token(state);
        }
    }

    fn rule(&mut self, rule: Rule, state: State<'_>) {
        if self.is_inside {
            self.tracer.rule(rule, state);
        }
    }
}

/// About where in the input our parser makes the first node at which the trees differ. Nodes that
/// are moved or removed make this inexact.
pub(crate) fn first_difference(case: &Case, limits: Limits, ours: &Tree, theirs: &Tree) -> usize {
    let shared = ours.dump.rows().zip(theirs.dump.rows()).take_while(|(a, b)| a == b);
    let is_attribute = |text: &str| text.ends_with('"') && !text.starts_with('"');
    let nodes = shared.filter(|(row, _)| !is_attribute(row.text)).count();
    let mut counter = NodeCounter { nodes, offset: 0 };
    observe(case, limits, &mut counter);
    counter.offset
}

/// Finds the last token that arrives while the document, itself aside, has at most `nodes`.
struct NodeCounter {
    nodes: usize,
    offset: usize,
}

impl Observer for NodeCounter {
    fn token(&mut self, state: State<'_>) {
        if state.document().nodes().len() <= self.nodes + 1 {
            self.offset = state.span().start;
        }
    }
}
