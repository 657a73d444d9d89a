//! Checks of our parser that compare no trees with another's. The structural ones, that the
//! result is a tree, are in `ladle-graph`.

mod provenance;
mod shape;
mod state;
mod text;
pub(crate) mod tokens;

use ladle_parser::{
    Change, Document, Dump, Edition, Limits, Observer, ParseError, Rule, Rules, State,
};
use ladle_records::Case;

use ladle_engines::guard;
use ladle_engines::ours::Ours;
use ladle_engines::tree::{Tree, Violation};

/// Every element traces to a start tag, an implying rule or a clone.
pub const PROVENANCE: &str = "provenance";
/// No text is lost or doubled, except by a named rule.
pub const TEXT: &str = "text-conserved";
/// The stack, the formatting list and the template modes are consistent after every token.
pub const STATE: &str = "state-consistent";
/// The document has its `html`, `head` and `body`; void elements are empty; no text node is
/// empty or next to another.
pub const SHAPE: &str = "shape";
/// The counted work is linear in the input plus the nodes created.
pub const LINEAR_WORK: &str = "linear-work";
/// Any chunking gives the same tree.
pub const CHUNKING: &str = "chunking";
/// The tree is the same with and without an observer.
pub const OBSERVER: &str = "observer-neutral";
/// Serializing and parsing again gives the same tree. HTML does not promise this.
pub const ROUND_TRIP: &str = "round-trip";
/// The tokenizer alone gives html5ever's tokens.
pub const TOKENS: &str = "tokens";

/// Whether `name` is that of a check, here or in `ladle-graph`.
pub fn is_check(name: &str) -> bool {
    [PROVENANCE, TEXT, STATE, SHAPE, LINEAR_WORK, CHUNKING, OBSERVER, ROUND_TRIP, TOKENS]
        .contains(&name)
        || ladle_graph::Invariant::ALL.iter().any(|invariant| invariant.name() == name)
}

/// Which checks to run beyond the cheap ones: structure, shape and work.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Depth {
    /// Those that watch every token or parse again, also with shadow roots and under the
    /// oldest edition.
    pub thorough: bool,
    /// [`ROUND_TRIP`]
    pub round_trip: bool,
    /// [`TOKENS`]
    pub tokens: bool,
}

impl Depth {
    /// What it takes to see `check` fail.
    pub fn for_check(check: &str) -> Self {
        Self { thorough: true, round_trip: check == ROUND_TRIP, tokens: check == TOKENS }
    }
}

/// The steps that one byte of input or one node may cost.
const WORK_PER_UNIT: u64 = 4;

/// Runs our parser under the checks.
#[derive(Debug)]
pub struct Inspector {
    ours: Ours,
    rules: Rules,
    scratch: Tree,
}

/// An observer that remembers [`State::work`], which is all that the cheap checks need of one.
pub trait WorkMeter: Observer {
    /// The work at the end of the latest parse.
    fn work(&self) -> u64;
}

/// The simplest [`WorkMeter`].
#[derive(Debug, Default)]
pub struct Work(u64);

impl Observer for Work {
    fn token_done(&mut self, state: State<'_>) {
        self.0 = state.work();
    }
}

impl WorkMeter for Work {
    fn work(&self) -> u64 {
        self.0
    }
}

impl WorkMeter for crate::coverage::Meter<'_> {
    fn work(&self) -> u64 {
        self.work
    }
}

impl Inspector {
    /// For our parser under `rules`.
    pub fn new(rules: Rules, limits: Limits) -> Self {
        Self { ours: Ours::new(rules, limits), rules, scratch: Tree::default() }
    }

    /// Parses `case` into `tree`, whose `violations` then list the checks that failed.
    /// Fails on an invalid context, and on going past a limit.
    pub fn inspect(
        &mut self,
        case: &Case,
        depth: Depth,
        meter: &mut impl WorkMeter,
        tree: &mut Tree,
    ) -> Result<(), String> {
        self.configure(self.rules, false);
        self.ours.observe(case, &mut *meter)?;
        self.ours.dumpable(case)?;
        self.ours.check_into(tree);
        if !tree.violations.is_empty() {
            return Ok(());
        }
        let (document, mut found) = (self.ours.parser.document(), Vec::new());
        let work = linear_work(meter.work(), case.data.len(), document.nodes().len());
        found.extend(violation(SHAPE, shape::check(document)));
        found.extend(violation(LINEAR_WORK, work));
        if depth.thorough || depth.round_trip || depth.tokens || !case.chunks.is_empty() {
            guard::allow_more_time();
        }
        if depth.round_trip {
            let html = self.parse_serialized(case)?;
            let how = format!(
                "when it is serialized, as {:?}, and parsed again",
                &html[..html.floor_char_boundary(400)]
            );
            found.extend(violation(ROUND_TRIP, changed(&tree.dump, &self.scratch.dump, &how)));
        }
        if depth.tokens {
            found.extend(violation(TOKENS, tokens::compare(&case.data)));
        }
        if depth.thorough || !case.chunks.is_empty() {
            self.parse_again(case, tree, &mut found)?;
        }
        if depth.thorough {
            found.extend(self.watch(case, self.rules, true, meter)?);
            if self.rules.is_living() && case.data.contains("select") {
                found.extend(self.watch(case, Edition::Of2023.rules(), false, meter)?);
            }
        }
        tree.violations = found;
        Ok(())
    }

    /// The other tree of a check that compares two of ours.
    pub(crate) fn second_tree(&mut self, case: &Case, check: &str) -> Option<&Tree> {
        self.configure(self.rules, false);
        match check {
            CHUNKING => self.parse_in_chunks(case).ok()?,
            ROUND_TRIP => _ = self.parse_serialized(case).ok()?,
            _ => return None,
        }
        Some(&self.scratch)
    }

    fn parse_serialized(&mut self, case: &Case) -> Result<String, String> {
        let serialized = Case { data: self.ours.parse_only(case)?.to_html(), ..case.clone() };
        self.ours.build(&serialized, ladle_engines::Abilities::NONE, &mut self.scratch)?;
        Ok(serialized.data)
    }

    /// Parses in chunks, and with no observer; each must give `first` again.
    fn parse_again(
        &mut self,
        case: &Case,
        first: &Tree,
        found: &mut Vec<Violation>,
    ) -> Result<(), String> {
        self.parse_in_chunks(case)?;
        found.extend(violation(
            CHUNKING,
            changed(&first.dump, &self.scratch.dump, "when the input comes in chunks"),
        ));
        self.ours.build(case, ladle_engines::Abilities::NONE, &mut self.scratch)?;
        found.extend(violation(
            OBSERVER,
            changed(&first.dump, &self.scratch.dump, "when nothing observes the parse"),
        ));
        Ok(())
    }

    fn configure(&mut self, rules: Rules, shadow_roots: bool) {
        (self.ours.parser.options.rules, self.ours.parser.options.shadow_roots) =
            (rules, shadow_roots);
    }

    /// Cuts at the case's offsets or, if it names none, at up to 4,096 evenly spaced ones.
    fn parse_in_chunks(&mut self, case: &Case) -> Result<(), String> {
        let (data, mut from) = (case.data.as_str(), 0);
        let everywhere =
            (0..data.len()).step_by(1 + data.len() / 4096).filter(|_| case.chunks.is_empty());
        self.ours.prepare(case)?;
        let mut stream = self.ours.parser.stream_observed(());
        for to in case.chunks.iter().copied().chain(everywhere).chain([data.len()]) {
            let to = data.floor_char_boundary(to).max(from);
            stream
                .feed(&data[std::mem::replace(&mut from, to)..to])
                .map_err(|error| error.to_string())?;
        }
        stream.finish().map_err(|error| error.to_string())?;
        self.ours.check_into(&mut self.scratch);
        Ok(())
    }

    fn watch(
        &mut self,
        case: &Case,
        rules: Rules,
        shadow_roots: bool,
        meter: &mut dyn Observer,
    ) -> Result<Vec<Violation>, String> {
        self.configure(rules, shadow_roots);
        let mut watchers =
            (provenance::Watcher::default(), text::Watcher::default(), state::Watcher::default());
        let mut all = All([meter, &mut watchers.0, &mut watchers.1, &mut watchers.2]);
        self.ours.observe(case, &mut all)?;
        self.ours.check_into(&mut self.scratch);
        if !self.scratch.violations.is_empty() {
            return Ok(self.scratch.violations.clone());
        }
        let document: &Document = self.ours.parser.document();
        let results = [
            (PROVENANCE, watchers.0.finish(document)),
            (TEXT, watchers.1.finish(document)),
            (STATE, watchers.2.fault),
            (SHAPE, shape::check(document)),
        ];
        let under = if rules == self.rules { "" } else { " (under edition 2023)" };
        let failed =
            |(check, fault): (&str, Option<String>)| violation(check, Some(fault? + under));
        Ok(results.into_iter().filter_map(failed).collect())
    }
}

fn violation(check: &str, fault: Option<String>) -> Option<Violation> {
    fault.map(|message| Violation { check: check.into(), message })
}

fn linear_work(work: u64, bytes: usize, nodes: usize) -> Option<String> {
    (work > WORK_PER_UNIT * (bytes + nodes) as u64)
        .then(|| format!("{work} steps for {bytes} bytes and {nodes} nodes"))
}

fn changed(before: &Dump, after: &Dump, how: &str) -> Option<String> {
    (before != after).then(|| format!("the tree differs {how}"))
}

/// Several observers as one. It asks for errors too, so that the code for them runs.
struct All<'a>([&'a mut dyn Observer; 4]);

impl Observer for All<'_> {
    fn token(&mut self, state: State<'_>) {
        self.0.iter_mut().for_each(|observer| observer.token(state));
    }

    fn rule(&mut self, rule: Rule, state: State<'_>) {
        self.0.iter_mut().for_each(|observer| observer.rule(rule, state));
    }

    fn change(&mut self, change: Change, document: &Document) {
        self.0.iter_mut().for_each(|observer| observer.change(change, document));
    }

    fn token_done(&mut self, state: State<'_>) {
        self.0.iter_mut().for_each(|observer| observer.token_done(state));
    }

    fn wants_errors(&self) -> bool {
        true
    }

    fn error(&mut self, error: ParseError) {
        self.0.iter_mut().for_each(|observer| observer.error(error));
    }
}

#[cfg(test)]
mod tests;
