//! The settings of a cargo-fuzz target, which come from the environment, or else `ladle.toml`.

use std::env;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use crate::comparisons::parse_compare_list;
use crate::error::Error;
use crate::project::Project;
use crate::record::Identity;
use crate::settings::Settings;
use ladle_engines::EngineName;

const OUT: &str = "LADLE_OUT";
const AGAINST: &str = "LADLE_AGAINST";
const LIKE: &str = "LADLE_LIKE";
const NO_KNOWN: &str = "LADLE_NO_KNOWN";
const NO_CORPUS: &str = "LADLE_NO_CORPUS";
const ROUND_TRIP: &str = "LADLE_ROUND_TRIP";
const STOP_ON_NEW: &str = "LADLE_STOP_ON_NEW";
const KEEP_GOING: &str = "LADLE_KEEP_GOING";
const COMPARE: &str = "LADLE_COMPARE";
const TIMEOUT: &str = "LADLE_TIMEOUT_MS";
const MAX_INPUT: &str = "LADLE_MAX_INPUT";
const MAX_NODES: &str = "LADLE_MAX_NODES";
const MAX_WORK: &str = "LADLE_MAX_WORK";
const BATCH: &str = "LADLE_BATCH";
const RUNS: &str = "LADLE_RUNS";

#[derive(Clone, Debug)]
pub(crate) struct TargetSettings {
    pub(crate) settings: Settings,
    pub(crate) out: PathBuf,
    pub(crate) no_seeds: bool,
    pub(crate) stop_on_new: bool,
    /// Whether a new panic or broken invariant of our parser is only recorded.
    pub(crate) keeps_going: bool,
    /// Set when `ladle fuzz` drives the target.
    pub(crate) batch: Option<String>,
    /// libFuzzer runs its whole corpus whatever `-runs` says, so the target counts as well.
    pub(crate) runs: Option<u64>,
    /// Whether failures are examined through a linked parser's command. The cases that shrinking
    /// and diagnosis make can hang or crash it, and libFuzzer would keep none of them.
    pub(crate) examines_by_command: bool,
}

impl TargetSettings {
    /// `linked` is the parser in this program, if it is a user's. It stands for its name.
    pub(crate) fn from_environment(linked: Option<EngineName>) -> Result<Self, Error> {
        let project = Project::load()?;
        let text = |name| env::var(name).ok().filter(|value| !value.is_empty());
        let is_on = |name| text(name).is_some_and(|value| value != "0");
        let number = |name| {
            let refuse = |value| Error::Refused(format!("{name} is {value:?}, not a whole number"));
            text(name).map(|value| value.parse::<u64>().map_err(|_| refuse(value))).transpose()
        };
        let defaults = Settings::default();
        let mut limits = defaults.limits;
        limits.input_bytes = number(MAX_INPUT)?.map_or(limits.input_bytes, |most| most as usize);
        limits.nodes = number(MAX_NODES)?.map_or(limits.nodes, |most| most as usize);
        limits.search_steps = number(MAX_WORK)?.unwrap_or(limits.search_steps);
        let named: Vec<_> = linked.iter().cloned().chain(project.engines).collect();
        let against = match text(AGAINST) {
            Some(list) => EngineName::parse_list_among(&list, &named)?,
            None => linked.clone().map_or(defaults.against.clone(), |engine| vec![engine]),
        };
        let or_linked = |engine: EngineName| {
            linked.clone().filter(|own| own.to_string() == engine.to_string()).unwrap_or(engine)
        };
        let compare = text(COMPARE).map(|list| parse_compare_list(&list)).transpose();
        let settings = Settings {
            against: against.into_iter().map(or_linked).collect(),
            like: text(LIKE).map(|name| name.parse()).transpose()?.or(project.like),
            compare: compare.map_err(Error::Refused)?.unwrap_or(project.compare),
            no_known: is_on(NO_KNOWN),
            round_trip: is_on(ROUND_TRIP),
            limits,
            timeout: number(TIMEOUT)?.map_or(defaults.timeout, Duration::from_millis),
            jobs: 1,
            ..defaults
        };
        Ok(Self {
            settings,
            out: env::var_os(OUT).map(PathBuf::from).or(project.out).unwrap_or("ladle-out".into()),
            no_seeds: is_on(NO_CORPUS),
            stop_on_new: is_on(STOP_ON_NEW),
            keeps_going: is_on(KEEP_GOING),
            batch: text(BATCH),
            runs: number(RUNS)?,
            examines_by_command: linked.is_some(),
        })
    }

    /// Sets the variables from which the target that `command` starts reads these settings.
    pub(crate) fn pass_to(&self, command: &mut Command) {
        let Settings { against, like, no_known, round_trip, limits, timeout, .. } = &self.settings;
        let against: Vec<String> = against.iter().map(EngineName::to_argument).collect();
        let switches = [
            (NO_KNOWN, *no_known),
            (ROUND_TRIP, *round_trip),
            (NO_CORPUS, self.no_seeds),
            (STOP_ON_NEW, self.stop_on_new),
            (KEEP_GOING, self.keeps_going),
        ];
        command
            .env(OUT, &self.out)
            .envs(switches.map(|(name, on)| (name, u8::from(on).to_string())));
        command.envs([
            (AGAINST, against.join(",")),
            (COMPARE, [&["none"], &self.settings.compare[..]].concat().join(",")),
            (LIKE, like.as_ref().map(EngineName::to_string).unwrap_or_default()),
            (TIMEOUT, timeout.as_millis().to_string()),
            (MAX_INPUT, limits.input_bytes.to_string()),
            (MAX_NODES, limits.nodes.to_string()),
            (MAX_WORK, limits.search_steps.to_string()),
            (BATCH, self.batch.clone().unwrap_or_default()),
            (RUNS, self.runs.map(|runs| runs.to_string()).unwrap_or_default()),
        ]);
    }

    /// A new run of this batch.
    pub(crate) fn identity(&self) -> Identity {
        let identity = Identity::unique("libfuzzer");
        Identity { batch: self.batch.clone().unwrap_or(identity.batch.clone()), ..identity }
    }
}
