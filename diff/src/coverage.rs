//! What cases reach in our tree builder.

use ladle_parser::{Mode, Observer, Rule, Section, State};
use ladle_records::Coverage;

const RULES: usize = Rule::ALL.len();
const MODES: usize = Mode::ALL.len();
/// The sorts of current node, in a document and in a fragment.
const CONTEXTS: usize = 16;
/// Each (mode, rule, context), then each (rule, step that it ran).
const FEATURES: usize = MODES * RULES * CONTEXTS + RULES * RULES;

/// One combination that a case can reach.
pub(crate) type Feature = u32;

/// The combinations that have been reached, as bits, to stay in the cache.
#[derive(Clone)]
pub(crate) struct Features(Box<[u64; FEATURES.div_ceil(64)]>);

impl Default for Features {
    fn default() -> Self {
        Self(Box::new([0; _]))
    }
}

impl Features {
    #[inline(always)]
    pub(crate) fn has(&self, feature: usize) -> bool {
        self.0[feature / 64] & 1 << (feature % 64) != 0
    }

    /// Adds `features`, and says whether any was new.
    pub(crate) fn add(&mut self, features: &[Feature]) -> bool {
        let is_new = features.iter().any(|&feature| !self.has(feature as usize));
        features.iter().for_each(|&feature| self.0[feature as usize / 64] |= 1 << (feature % 64));
        is_new
    }

    pub(crate) fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }
}

/// What a rule's section says about the tokens that it handles.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Takes,
    TakesAsForeign,
    IsAStep,
}

/// By rule; a look-up is cheaper than the match in [`Rule::section`].
static ROLES: [Role; RULES] = {
    let (mut roles, mut index) = ([Role::Takes; RULES], 0);
    while index < RULES {
        roles[index] = match Rule::ALL[index].section() {
            Section::ForeignContent => Role::TakesAsForeign,
            Section::Algorithm(..) => Role::IsAStep,
            _ => Role::Takes,
        };
        index += 1;
    }
    roles
};

/// The rule that a token is filed under, given the one so far and the `next` that ran: the last
/// to take it, unless foreign content took it first.
#[inline(always)]
pub(crate) fn token_class(so_far: Option<Rule>, next: Rule) -> Option<Rule> {
    let is_foreign = so_far.is_some_and(|rule| ROLES[rule as usize] == Role::TakesAsForeign);
    if is_foreign | (ROLES[next as usize] == Role::IsAStep) { so_far } else { Some(next) }
}

/// How often each rule ran, and each class of token arrived in each mode.
#[derive(Clone)]
pub(crate) struct Counts {
    rules: Vec<u64>,
    cells: Vec<u64>,
}

impl Default for Counts {
    fn default() -> Self {
        Self { rules: vec![0; RULES], cells: vec![0; MODES * RULES] }
    }
}

impl Counts {
    /// Moves the counts of `other` here.
    pub(crate) fn absorb(&mut self, other: &mut Self) {
        let theirs = other.rules.iter_mut().chain(&mut other.cells);
        for (ours, theirs) in self.rules.iter_mut().chain(&mut self.cells).zip(theirs) {
            *ours += std::mem::take(theirs);
        }
    }

    pub(crate) fn added_to(&self, mut coverage: Coverage) -> Coverage {
        for (rule, &count) in Rule::ALL.iter().zip(&self.rules) {
            *coverage.rules.entry(rule.to_string()).or_default() += count;
        }
        for (index, &count) in self.cells.iter().enumerate().filter(|(_, count)| **count > 0) {
            let (mode, rule) = (Mode::ALL[index / RULES], Rule::ALL[index % RULES]);
            let row = coverage.cells.entry(mode.name().into()).or_default();
            *row.entry(rule.name().into()).or_default() += count;
        }
        coverage
    }
}

/// Watches parses, counts what they reach, and lists what `known` lacks.
pub(crate) struct Meter<'a> {
    pub(crate) counts: &'a mut Counts,
    pub(crate) known: &'a Features,
    pub(crate) novel: &'a mut Vec<Feature>,
    /// [`State::work`] at the end of the latest parse.
    pub(crate) work: u64,
    arrival_mode: usize,
    class: Option<Rule>,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(
        counts: &'a mut Counts,
        known: &'a Features,
        novel: &'a mut Vec<Feature>,
    ) -> Self {
        Self { counts, known, novel, work: 0, arrival_mode: 0, class: None }
    }

    #[inline(always)]
    fn reach(&mut self, feature: usize) {
        if !self.known.has(feature) {
            self.note(feature as Feature);
        }
    }

    #[cold]
    fn note(&mut self, feature: Feature) {
        if let Err(place) = self.novel.binary_search(&feature) {
            self.novel.insert(place, feature);
        }
    }
}

impl Observer for Meter<'_> {
    #[inline(always)]
    fn token(&mut self, state: State<'_>) {
        (self.arrival_mode, self.class) = (state.mode() as usize, None);
    }

    #[inline(never)]
    fn rule(&mut self, rule: Rule, state: State<'_>) {
        self.counts.rules[rule as usize] += 1;
        let context =
            2 * state.current_node_class() + usize::from(state.document().context().is_some());
        self.reach((state.mode() as usize * RULES + rule as usize) * CONTEXTS + context);
        if let (Some(class), Role::IsAStep) = (self.class, ROLES[rule as usize]) {
            self.reach(MODES * RULES * CONTEXTS + class as usize * RULES + rule as usize);
        }
        self.class = token_class(self.class, rule);
    }

    #[inline(always)]
    fn token_done(&mut self, state: State<'_>) {
        if let Some(class) = self.class {
            self.counts.cells[self.arrival_mode * RULES + class as usize] += 1;
        }
        self.work = state.work();
    }
}
