//! What an engine can be asked beyond a plain tree, and what it answers.

use ladle_records::Case;

use crate::Outcome;
use crate::tree::Tree;

/// An entry of `can` in the line protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ability {
    /// It serializes its tree.
    Html,
    /// It takes its input in pieces.
    Pieces,
    /// It takes bytes, and finds their encoding.
    Bytes,
    /// It tells where each element's start tag begins.
    Positions,
    /// It lists the parse errors that the standard names.
    Errors,
    /// It attaches declarative shadow roots.
    ShadowRoots,
    /// It parses without printing the tree.
    Discard,
}

impl Ability {
    /// Every ability.
    pub const ALL: [Self; 7] = [
        Self::Html,
        Self::Pieces,
        Self::Bytes,
        Self::Positions,
        Self::Errors,
        Self::ShadowRoots,
        Self::Discard,
    ];

    /// Those that a request names in `want`.
    pub(crate) const WANTED: [Self; 3] = [Self::Html, Self::Positions, Self::Errors];

    /// Its name in the protocol.
    pub fn name(self) -> &'static str {
        match self {
            Self::Html => "html",
            Self::Pieces => "pieces",
            Self::Bytes => "bytes",
            Self::Positions => "positions",
            Self::Errors => "errors",
            Self::ShadowRoots => "shadow_roots",
            Self::Discard => "discard",
        }
    }

    /// Why an engine that lacks it gives no answer.
    pub fn lack(self) -> String {
        format!("it does not list \"{}\" in \"can\"", self.name())
    }
}

/// A case, with how to feed it and what to tell of it.
#[derive(Clone, Debug, Default)]
pub struct Query {
    /// The text and its options.
    pub case: Case,
    /// The text, to be fed piece by piece.
    pub pieces: Option<Vec<String>>,
    /// Pieces of bytes, in place of the text.
    pub bytes: Option<Vec<Vec<u8>>>,
    /// The other abilities to use.
    pub switches: Vec<Ability>,
}

impl Query {
    /// Asks for the tree alone.
    pub fn plain(case: Case) -> Self {
        Self { case, ..Self::default() }
    }

    /// Asks for the tree, with one of the switches on.
    pub fn with(case: Case, switch: Ability) -> Self {
        Self { switches: vec![switch], ..Self::plain(case) }
    }

    /// Whether it takes `ability` to answer this.
    pub fn needs(&self, ability: Ability) -> bool {
        match ability {
            Ability::Pieces => self.pieces.is_some(),
            Ability::Bytes => self.bytes.is_some(),
            switch => self.switches.contains(&switch),
        }
    }

    /// The first ability that it needs and that is not in `can`.
    pub fn beyond(&self, can: &[Ability]) -> Option<Ability> {
        Ability::ALL.into_iter().find(|&ability| self.needs(ability) && !can.contains(&ability))
    }
}

/// A tree, with whatever else was asked for and given.
#[derive(Clone, Debug, Default)]
pub struct Parsed {
    /// Empty if it was discarded.
    pub tree: Tree,
    /// The serialization.
    pub html: Option<String>,
    /// The name of the encoding.
    pub encoding: Option<String>,
    /// For each element in the dump's order, the offset of its start tag.
    pub positions: Option<Vec<Option<i64>>>,
    /// The codes of the parse errors.
    pub errors: Option<Vec<String>>,
}

/// An [`Outcome`] that owns its contents.
#[derive(Debug)]
pub enum Answer {
    /// The engine's result.
    Parsed(Parsed),
    /// "Cannot compare", and why.
    Unsupported(String),
    /// It panicked, crashed, or answered with an error or nonsense.
    Panic(String),
    /// It overran the time limit.
    Timeout,
}

impl Answer {
    /// Runs a parser inside this process. Its error says why it cannot take the query.
    pub fn catching(parse: impl FnOnce() -> Result<Parsed, String>) -> Self {
        match crate::guard::catch(parse) {
            Ok(result) => result.map_or_else(Self::Unsupported, Self::Parsed),
            Err(message) => Self::Panic(message),
        }
    }

    pub(crate) fn of(outcome: Outcome<'_>) -> Self {
        match outcome {
            Outcome::Tree(tree) => Self::Parsed(Parsed { tree: tree.clone(), ..Parsed::default() }),
            Outcome::Unsupported(why) => Self::Unsupported(why.into()),
            Outcome::Panic(why) => Self::Panic(why.into()),
            Outcome::Timeout => Self::Timeout,
        }
    }

    /// Without what it holds beside a tree.
    pub fn as_outcome(&self) -> Outcome<'_> {
        match self {
            Self::Parsed(parsed) => Outcome::Tree(&parsed.tree),
            Self::Unsupported(why) => Outcome::Unsupported(why),
            Self::Panic(why) => Outcome::Panic(why),
            Self::Timeout => Outcome::Timeout,
        }
    }
}
