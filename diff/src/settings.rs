//! What to compare our parser with, and how.

use std::path::PathBuf;
use std::time::Duration;

use ladle_engines::StopSignal;
use ladle_parser::Limits;

use crate::engines::EngineName;
use crate::{Error, Without};

/// The settings that every kind of run shares.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The engines that ours is compared with.
    pub against: Vec<EngineName>,
    /// The edition or engine whose known differences excuse the `cmd:` engines.
    pub like: Option<EngineName>,
    /// An earlier version of the engines. With one, only what they do differently is reported.
    pub baseline: Option<EngineName>,
    /// Whether a command's dump is checked on a few plain documents, until it has agreed once.
    pub checks_adapters: bool,
    /// What no generated case may hold.
    pub without: Vec<Without>,
    /// The ids of known differences that no diagnosis may use, for measuring it without them.
    #[doc(hidden)]
    pub left_out: Vec<String>,
    /// Whether known differences count as new.
    pub no_known: bool,
    /// Whether to report inputs whose tree changes when it is serialized and parsed again.
    pub round_trip: bool,
    /// Whether to compare our tokenizer alone with html5ever's.
    pub tokens: bool,
    /// What to compare beside trees.
    pub compare: Vec<Aspect>,
    /// The limits of the built-in parsers.
    pub limits: Limits,
    /// The time that an engine gets for one case.
    pub timeout: Duration,
    /// The number of threads; 0 for one per core.
    pub jobs: usize,
    /// Which built-in engines run as child processes.
    pub isolation: Isolation,
    /// Raised soon after the run is told to end.
    pub(crate) stop: StopSignal,
}

/// A built-in engine is fastest inside this process, but can only be timed out as a child.
/// Each path is that of the `ladle` program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Isolation {
    /// None does.
    #[default]
    None,
    /// Those that ours is compared with do.
    Others(PathBuf),
    /// They do, and ours tries each case in a child before it runs here.
    All(PathBuf),
}

/// Against html5ever, on all cores, with the limits for fuzzing and two seconds for a case.
impl Default for Settings {
    fn default() -> Self {
        Self {
            against: vec![EngineName::Html5ever],
            like: None,
            baseline: None,
            checks_adapters: false,
            without: Vec::new(),
            left_out: Vec::new(),
            no_known: false,
            round_trip: false,
            tokens: false,
            compare: Vec::new(),
            limits: Self::fuzzing_limits(),
            timeout: Duration::from_secs(2),
            jobs: 0,
            isolation: Isolation::None,
            stop: StopSignal::default(),
        }
    }
}

impl Settings {
    /// Lower than the parser's own. A short input can make `selectedcontent` copy itself without
    /// end, and reaching the usual limit would take long enough to pass for a hang.
    pub fn fuzzing_limits() -> Limits {
        let mut limits = Limits::default();
        (limits.nodes, limits.search_steps) = (100_000, 1_000_000);
        limits
    }

    /// The engines that run beside ours: those in `against`, and then the baseline.
    pub(crate) fn opponents(&self) -> impl Iterator<Item = &EngineName> {
        self.against.iter().chain(self.baseline.iter().filter(|_| !self.against.is_empty()))
    }

    /// The index of the baseline among the opponents.
    pub(crate) fn baseline_index(&self) -> Option<usize> {
        self.opponents().nth(self.against.len()).map(|_| self.against.len())
    }

    /// Fails on settings that would be accepted and do nothing.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        let baseline = self.baseline.as_ref();
        let is_namesake = |old: &&EngineName| {
            self.against.iter().any(|one| one != *old && one.to_string() == old.to_string())
        };
        if let Some(old) = baseline.filter(is_namesake) {
            return Err(Error::Refused(format!("engine {old}: two commands cannot have one name")));
        }
        match &self.like {
            Some(like) if like.command().is_some() => Err(Error::Refused(format!(
                "--like {like}: a command has no known differences; name an edition or an engine \
                 that has, such as html5ever"
            ))),
            _ => Ok(()),
        }
    }

    /// Those that decide what a run finds, as text that tells campaigns apart.
    pub(crate) fn describe(&self) -> String {
        let mut names: Vec<String> =
            self.opponents().chain(&self.like).map(EngineName::to_string).collect();
        names.extend(self.without.iter().map(Without::to_string));
        names.extend(self.compare.iter().map(|aspect| aspect.name().into()));
        format!("{names:?} {} {} {}", self.no_known, self.round_trip, self.tokens)
    }

    pub(crate) fn threads(&self) -> usize {
        match self.jobs {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            jobs => jobs,
        }
    }
}

/// Something that a tree does not show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Aspect {
    /// The markup that the engine writes.
    Serializer,
    /// Its tree when the input is cut up, or lies across the end of a buffer.
    Pieces,
    /// The encoding that it finds, and the text that it decodes.
    Encoding,
    /// Where it says that each start tag begins.
    Positions,
    /// The parse errors that the standard names.
    Errors,
    /// Whether its time is linear in the input.
    Growth,
}

impl Aspect {
    /// Every aspect.
    pub const ALL: &[Self] = &[
        Self::Serializer,
        Self::Pieces,
        Self::Encoding,
        Self::Positions,
        Self::Errors,
        Self::Growth,
    ];

    /// Its name after `--compare`, and the `check` of its findings.
    pub fn name(self) -> &'static str {
        match self {
            Self::Serializer => "serializer",
            Self::Pieces => "pieces",
            Self::Encoding => "encoding",
            Self::Positions => "positions",
            Self::Errors => "errors",
            Self::Growth => "growth",
        }
    }

    /// The aspects in a list such as `serializer,pieces`, `all` or `none`. The error lists the names.
    pub fn parse_list(list: &str) -> Result<Vec<Self>, String> {
        let mut aspects = Vec::new();
        for name in list.split(',').map(str::trim).filter(|&name| name != "none") {
            let named = Self::ALL.iter().filter(|aspect| name == "all" || name == aspect.name());
            if named.clone().count() == 0 {
                let names: Vec<&str> = Self::ALL.iter().map(|aspect| aspect.name()).collect();
                return Err(format!(
                    "{name:?} is no comparison; choose from {}, or all",
                    names.join(", ")
                ));
            }
            aspects.extend(named);
        }
        aspects.sort();
        aspects.dedup();
        Ok(aspects)
    }
}
