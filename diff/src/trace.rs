//! Our parse, token by token.

use std::fmt::{self, Write};
use std::ops::Range;

use ladle_parser::{
    Dump, ErrorCode, Lines, Mode, Node, Observer, ParseError, Rule, Section, State,
};
use ladle_records::Case;

use crate::coverage::token_class;
use ladle_engines::ours::Ours;

/// One token, and what came of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// Its bytes in the input.
    pub span: Range<usize>,
    /// The insertion mode when it arrives.
    pub mode: Mode,
    /// The rules and shared steps that ran for it.
    pub rules: Vec<Rule>,
    /// The parser after it, if the tracer was asked for that.
    pub after: Option<Snapshot>,
}

impl Step {
    /// The name of the rule that took the token.
    pub fn token_class(&self) -> &'static str {
        let class = self.rules.iter().fold(None, |so_far, &rule| token_class(so_far, rule));
        // A line feed that is skipped reaches no rule.
        class.map_or("whitespace", Rule::name)
    }

    /// The rules that took the token, without the shared steps.
    pub(crate) fn taking_rules(&self) -> impl Iterator<Item = Rule> {
        self.rules.iter().copied().filter(|rule| !matches!(rule.section(), Section::Algorithm(..)))
    }
}

/// The parser between two tokens. Elements are named as a .dat file names them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Snapshot {
    /// The stack of open elements, root first.
    pub open_elements: Vec<String>,
    /// The list of active formatting elements; `None` is a marker.
    pub formatting: Vec<Option<String>>,
    /// The tree so far.
    pub tree: Dump,
}

impl Snapshot {
    /// The formatting list, with `marker` for each marker.
    pub fn formatting_names(&self) -> Vec<String> {
        self.formatting.iter().map(|name| name.as_deref().unwrap_or("marker").to_owned()).collect()
    }
}

/// An observer that keeps a [`Step`] for each token.
#[derive(Debug, Default)]
pub struct Tracer {
    /// The steps so far.
    pub steps: Vec<Step>,
    snapshots: Range<usize>,
}

impl Tracer {
    /// One that takes a snapshot after the tokens with these indices. Each costs as much as the
    /// tree is large.
    pub fn with_snapshots(snapshots: Range<usize>) -> Self {
        Self { steps: Vec::new(), snapshots }
    }
}

/// An element as a .dat file names it.
pub fn element_name(node: Node<'_>) -> String {
    node.as_element().map(|element| element.to_string()).unwrap_or_default()
}

impl Observer for Tracer {
    fn token(&mut self, state: State<'_>) {
        self.steps.push(Step {
            span: state.span(),
            mode: state.mode(),
            rules: Vec::new(),
            after: None,
        });
    }

    fn rule(&mut self, rule: Rule, _: State<'_>) {
        if let Some(step) = self.steps.last_mut()
            && !step.rules.contains(&rule)
        {
            step.rules.push(rule);
        }
    }

    fn token_done(&mut self, state: State<'_>) {
        let index = self.steps.len() - 1;
        self.steps[index].after = self.snapshots.contains(&index).then(|| Snapshot {
            open_elements: state.open_elements().map(element_name).collect(),
            formatting: state.formatting_elements().map(|entry| entry.map(element_name)).collect(),
            tree: state.document().dump(),
        });
    }
}

/// Calls `each` with a line for each token of `case`: its place, its text, the insertion mode and
/// the rules.
pub fn for_each_step(ours: &mut Ours, case: &Case, each: &mut dyn FnMut(&str)) {
    let (mut lines, mut text) = (Lines::new(&case.data), String::new());
    let mut describe = |step: &Step| {
        text.clear();
        let place = lines.position(step.span.start);
        write_step(&mut text, step, place, &case.data).expect("a string takes all");
        each(&text);
    };
    let mut latest = LatestStep { tracer: Tracer::default(), each: &mut describe };
    // If the parse is refused, the steps up to there still stand.
    let _ = ours.observe(case, &mut latest);
    latest.hand_on();
}

fn write_step(out: &mut String, step: &Step, place: (usize, usize), data: &str) -> fmt::Result {
    const SHOWN: usize = 40;
    let text = &data[step.span.clone()];
    write!(out, "{}:{}: ", place.0, place.1)?;
    match text.floor_char_boundary(SHOWN) {
        0 => write!(out, "end of file"),
        end if end < text.len() => write!(out, "{:?}…", &text[..end]),
        _ => write!(out, "{text:?}"),
    }?;
    write!(out, " [{}] ", step.mode.name())?;
    let separators = std::iter::once("").chain(std::iter::repeat("; "));
    separators.zip(&step.rules).try_for_each(|(separator, rule)| write!(out, "{separator}{rule}"))
}

/// A tracer that hands each step on when the next begins.
struct LatestStep<'a> {
    tracer: Tracer,
    each: &'a mut dyn FnMut(&Step),
}

impl LatestStep<'_> {
    fn hand_on(&mut self) {
        self.tracer.steps.drain(..).for_each(|step| (self.each)(&step));
    }
}

impl Observer for LatestStep<'_> {
    fn token(&mut self, state: State<'_>) {
        self.hand_on();
        self.tracer.token(state);
    }

    fn rule(&mut self, rule: Rule, state: State<'_>) {
        self.tracer.rule(rule, state);
    }
}

/// The line, column and code of each parse error in `case`, in the order of the input.
pub(crate) fn placed_errors<'a>(
    ours: &mut Ours,
    case: &'a Case,
) -> impl Iterator<Item = ((usize, usize), &'static str)> + use<'a> {
    let mut errors = Vec::new();
    for_each_error(ours, case, &mut |place, code| errors.push((place, code.as_str())));
    errors.into_iter()
}

/// Calls `each` with the line, column and code of each parse error, in the order of the input.
///
/// An input can have an error in every byte, so they are not collected and sorted. Few come late,
/// as a token's does after those inside it. One parse finds these, and a second merges them in.
pub fn for_each_error(
    ours: &mut Ours,
    case: &Case,
    each: &mut dyn FnMut((usize, usize), ErrorCode),
) {
    let mut late = Vec::new();
    watch_errors(ours, case, &mut |error, is_late| late.extend(is_late.then_some(error)));
    late.sort_by_key(|error| error.offset);
    let (mut late, mut lines) = (late.into_iter().peekable(), Lines::new(&case.data));
    let mut emit = |error: ParseError| each(lines.position(error.offset), error.code);
    watch_errors(ours, case, &mut |error, is_late| {
        if !is_late {
            std::iter::from_fn(|| late.next_if(|l| l.offset < error.offset)).for_each(&mut emit);
            emit(error);
        }
    });
}

/// Calls `each` with every error, and with whether one further on in the input came before it.
fn watch_errors(ours: &mut Ours, case: &Case, each: &mut dyn FnMut(ParseError, bool)) {
    struct Watcher<'a> {
        reached: usize,
        each: &'a mut dyn FnMut(ParseError, bool),
    }
    impl Observer for Watcher<'_> {
        fn wants_errors(&self) -> bool {
            true
        }

        fn error(&mut self, error: ParseError) {
            self.reached = self.reached.max(error.offset);
            (self.each)(error, error.offset < self.reached);
        }
    }
    let _ = ours.observe(case, &mut Watcher { reached: 0, each });
}
