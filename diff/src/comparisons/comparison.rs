//! What a comparison says: how to aim a case, what to ask, and how two answers differ.

use std::cmp::Ordering;
use std::fmt;

use ladle_engines::Abilities;
use ladle_engines::tree::Tree;
use ladle_parser::Document;
use ladle_records::Case;

use crate::generate::Dice;
use crate::markup;

/// One way to question an engine. Every stage of the pipeline goes by these methods alone.
pub(crate) trait Comparison: Sync {
    /// Its own name, which its pinned blocks bear.
    fn name(&self) -> &'static str;

    /// The `check` of its findings.
    fn check(&self) -> Option<&'static str> {
        Some(self.name())
    }

    /// The word after `--compare` that asks for it. None if each engine that can answer is asked.
    fn option(&self) -> Option<&'static str> {
        self.check()
    }

    /// What its requests use.
    fn asks(&self) -> Abilities;

    /// Whether the engine's markup is then parsed again, for the tree that counts.
    fn parses_again(&self) -> bool {
        false
    }

    /// A fuzzer aims one case for this many that compare trees.
    fn rarity(&self) -> u64 {
        4
    }

    /// Turns a generated case into one that suits it.
    fn aim(&self, dice: &mut Dice<'_, '_>, case: &mut Case);

    /// Its large case with this number, if it has one.
    fn large(&self, _seed: &[u64], _number: u64) -> Option<Case> {
        None
    }

    /// The cases to make of a user's input, and of its file's bytes if it has them.
    fn cases_for(&self, input: &Case, _bytes: Option<&[u8]>) -> Vec<Case> {
        vec![whole(input)]
    }

    /// Whether the standard decides the answer.
    fn is_decided(&self, _case: &Case) -> bool {
        true
    }

    /// The same input without what this comparison adds. If that fails too, the bug is of trees, or
    /// of pieces if it has `chunks`.
    fn plain_case(&self, case: &Case) -> Case {
        whole(case)
    }

    /// What is wrong with `theirs`, if anything.
    fn difference(&self, case: &Case, ours: Expected<'_>, theirs: &Tree) -> Option<Difference>;

    /// Whether it compares a tree alone, which any edit of our parser may then explain.
    fn is_of_trees(&self) -> bool {
        false
    }

    /// An answer as a finding shows it. None if that is its tree.
    fn describe(&self, _answer: &Tree) -> Option<String> {
        None
    }

    /// Plainer cases to try, which the general shrinker would not come to.
    fn plainer(&self, _case: &Case) -> Vec<Case> {
        Vec::new()
    }
}

/// One of the comparisons. That of trees sorts first.
pub(crate) type Compared = &'static dyn Comparison;

impl Ord for dyn Comparison {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.check(), self.name()).cmp(&(other.check(), other.name()))
    }
}

impl PartialOrd for dyn Comparison {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for dyn Comparison {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for dyn Comparison {}

impl fmt::Debug for dyn Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Our answer, and the document that it tells of.
#[derive(Clone, Copy)]
pub(crate) struct Expected<'a> {
    pub(crate) answer: &'a Tree,
    pub(crate) document: &'a Document,
}

/// How two answers differ.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Difference {
    /// What the engine does, as the rest of a sentence that begins with "It". Findings with one
    /// title are one bug, so it holds nothing that varies from case to case. Empty for plain trees.
    pub(crate) title: String,
    /// What shrinking must keep, where only a shrunk case tells the title.
    class: Option<&'static str>,
    /// What else a reader should know of this case.
    pub(crate) detail: Option<String>,
}

impl Difference {
    pub(crate) fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub(crate) fn in_class(self, class: &'static str) -> Self {
        Self { class: Some(class), ..self }
    }

    pub(crate) fn with_detail(self, detail: Option<String>) -> Self {
        Self { detail, ..self }
    }

    pub(crate) fn class(&self) -> &str {
        self.class.unwrap_or(&self.title)
    }

    /// A finding's message.
    pub(crate) fn message(&self) -> Option<String> {
        let detail = String::from_iter(self.detail.iter().map(|detail| format!("\n{detail}")));
        (!self.title.is_empty()).then(|| format!("It {}{detail}", self.title))
    }
}

/// The field that was wanted of `theirs`, or what is wrong with the reply as a whole.
pub(super) fn wanted<'a, T>(
    name: &str,
    field: &'a Option<T>,
    ours: &Tree,
    theirs: &Tree,
) -> Result<&'a T, Difference> {
    Err(Difference::new(match field {
        Some(field) if ours.agrees_with(theirs) => return Ok(field),
        Some(_) => format!("builds another tree when it is asked for `{name}`"),
        None => format!("gives no `{name}` of the protocol's type when it is asked"),
    }))
}

pub(super) fn whole(case: &Case) -> Case {
    Case { chunks: Vec::new(), context_state: None, ..case.clone() }
}

/// Inserts one of `words` where a tag begins, or at the end.
pub(super) fn insert_between_tags(dice: &mut Dice<'_, '_>, data: &mut String, words: &[&str]) {
    let starts = markup::pieces(data).map(|piece| piece.start);
    let places: Vec<usize> = starts.chain([data.len()]).collect();
    data.insert_str(dice.pick(&places), dice.pick(words));
}
