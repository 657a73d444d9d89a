//! What to compare our parser with, and how.

use std::path::PathBuf;
use std::time::Duration;

use ladle_engines::StopSignal;
use ladle_parser::Limits;

use crate::error::Error;
use crate::without::Without;
use ladle_engines::EngineName;

/// Ladle's version.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The settings that every kind of run shares.
#[derive(Clone, Debug)]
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
    pub left_out: Vec<String>,
    /// Whether known differences count as new.
    pub no_known: bool,
    /// Whether to report inputs whose tree changes when it is serialized and parsed again.
    pub round_trip: bool,
    /// Whether to compare our tokenizer alone with html5ever's.
    pub tokens: bool,
    /// What to compare beside trees, as [`parse_compare_list`](crate::parse_compare_list) gives it.
    pub compare: Vec<&'static str>,
    /// The limits of the built-in parsers.
    pub limits: Limits,
    /// The time that an engine gets for one case.
    pub timeout: Duration,
    /// The number of threads; 0 for one per core.
    pub jobs: usize,
    /// Which built-in engines run as child processes.
    pub isolation: Isolation,
    /// Raised soon after the run is told to end.
    pub stop: StopSignal,
}

/// A built-in engine is fastest inside this process, but can only be timed out as a child.
/// Each path is that of the `ladle` program.
#[derive(Clone, Debug, Default)]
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
    pub(crate) fn engines(&self) -> impl Iterator<Item = &EngineName> {
        self.against.iter().chain(self.baseline.iter().filter(|_| !self.against.is_empty()))
    }

    /// The index of the baseline among the engines.
    pub(crate) fn baseline_index(&self) -> Option<usize> {
        self.engines().nth(self.against.len()).map(|_| self.against.len())
    }

    /// The engine or edition whose known differences `engine` has.
    pub(crate) fn like<'a>(&'a self, engine: &'a EngineName) -> &'a EngineName {
        self.like.as_ref().filter(|_| engine.command().is_some()).unwrap_or(engine)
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
            self.engines().chain(&self.like).map(EngineName::to_string).collect();
        names.extend(self.without.iter().map(Without::to_string));
        names.extend(self.compare.iter().map(|&option| option.into()));
        format!("{names:?} {} {} {}", self.no_known, self.round_trip, self.tokens)
    }

    pub(crate) fn threads(&self) -> usize {
        match self.jobs {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            jobs => jobs,
        }
    }
}
