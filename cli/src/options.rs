//! The options that several commands share.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, bail};
use clap::Args;
use clap::builder::RangedU64ValueParser;
use ladle_diff::project::edition;
use ladle_diff::{Settings, parse_compare_list};
use ladle_engines::EngineName;
use ladle_parser::encoding::Encoding;
use ladle_parser::{Context, Edition, Limits};
use ladle_records::{Case, Shard};
use ladle_sources::{Inputs, Options};

use crate::project;

#[derive(Args)]
pub struct Out {
    /// The output folder
    #[arg(long, value_name = "DIR", default_value = "ladle-out")]
    pub out: PathBuf,
}

/// What to compare with.
#[derive(Args)]
pub struct Comparing {
    /// The parsers to test
    ///
    /// NAME=cmd:COMMAND names a command
    #[arg(long, value_name = "NAME[,NAME]", default_value = "html5ever")]
    against: Vec<String>,
    /// Report known differences as new
    #[arg(long)]
    #[arg(hide_short_help = true)]
    no_known: bool,
    /// The edition that cmd: engines follow
    #[arg(long, value_name = "EDITION", value_parser = edition)]
    edition: Option<Edition>,
    /// The engine whose known differences cmd: engines have, such as a fork's origin
    #[arg(long, value_name = "NAME", conflicts_with = "edition")]
    #[arg(hide_short_help = true)]
    like: Option<EngineName>,
    /// What to compare beside trees
    ///
    /// Any of serializer, pieces, encoding, positions, errors and growth, or all, or none
    #[arg(long, value_name = "LIST|all")]
    compare: Vec<String>,
    /// Also report inputs whose tree changes when it is serialized and parsed again
    #[arg(long)]
    #[arg(hide_short_help = true)]
    round_trip: bool,
    /// The time for one case [default: 2s, in diff 10s]
    #[arg(long, value_name = "TIME", value_parser = duration)]
    pub timeout: Option<Duration>,
    /// The number of threads [default: one per core]
    #[arg(long, short, value_name = "N", value_parser = up_to(4096))]
    jobs: Option<usize>,
    #[command(flatten)]
    pub limits: LimitOptions,
}

/// The time for one case where that may be a whole page.
pub const PAGE_TIMEOUT: Duration = Duration::from_secs(10);

impl Comparing {
    pub fn settings(&self, default_timeout: Duration) -> Result<Settings> {
        let mut settings = Settings { against: engine_list(&self.against)?, ..Settings::default() };
        let like = self.edition.map(EngineName::Edition).or(self.like.clone());
        settings.like = match like {
            None => project::edition::settle(project::current(), &settings.against)?,
            given => given,
        };
        settings.no_known = self.no_known;
        settings.round_trip = self.round_trip;
        if !self.compare.is_empty() {
            let list = parse_compare_list(&self.compare.join(","));
            settings.compare = list.map_err(|why| anyhow::anyhow!("--compare: {why}"))?;
        }
        settings.timeout = self.timeout.unwrap_or(default_timeout);
        settings.jobs = self.jobs.unwrap_or(0);
        settings.limits = self.limits.limits();
        Ok(settings)
    }
}

/// The engines in `lists`, each once.
pub fn engine_list(lists: &[String]) -> Result<Vec<EngineName>> {
    let mut names: Vec<EngineName> = Vec::new();
    for list in lists {
        for name in EngineName::parse_list_among(list, &project::current().engines)? {
            match names.iter().find(|other| other.to_string() == name.to_string()) {
                None => names.push(name),
                Some(other) if *other == name => {}
                Some(_) => bail!("engine {name}: two commands cannot have one name"),
            }
        }
    }
    Ok(names)
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitOptions {
    /// The most bytes in one input, once decompressed
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().input_bytes)]
    #[arg(value_parser = up_to(Limits::MAX_INPUT_BYTES))]
    #[arg(hide_short_help = true)]
    max_input: usize,
    /// The most nodes that one parse may create
    #[arg(long, value_name = "N", default_value_t = Limits::default().nodes)]
    #[arg(value_parser = up_to(Limits::MAX_NODES))]
    #[arg(hide_short_help = true)]
    max_nodes: usize,
    /// The most steps that one parse may spend on rules that are not linear
    #[arg(long, value_name = "N", default_value_t = Limits::default().search_steps)]
    #[arg(hide_short_help = true)]
    max_work: u64,
}

impl LimitOptions {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.input_bytes = self.max_input;
        limits.nodes = self.max_nodes;
        limits.search_steps = self.max_work;
        limits
    }
}

#[derive(Args)]
pub struct Reading {
    /// The encoding of every page that has no BOM [default: as the standard sniffs it]
    #[arg(long, value_name = "LABEL")]
    encoding: Option<Encoding>,
}

impl Reading {
    pub fn inputs(&self, paths: &[PathBuf], limits: Limits, shard: Shard) -> Result<Inputs> {
        let size_limit = limits.input_bytes as u64;
        Ok(Inputs::find(paths, Options { encoding: self.encoding, size_limit, shard })?)
    }
}

/// The options of a case.
#[derive(Args)]
pub struct CaseOptions {
    /// Parse a fragment in this element, such as 'td' or 'svg desc'
    #[arg(long, value_name = "ELEMENT")]
    context: Option<Context>,
    /// Parse as if scripts ran; none does
    #[arg(long)]
    scripting: bool,
}

impl CaseOptions {
    pub fn apply(&self, case: Case) -> Case {
        let context = self.context.as_ref().map(Context::to_string).or(case.context);
        Case { context, scripting: self.scripting || case.scripting, ..case }
    }
}

fn up_to(most: usize) -> RangedU64ValueParser<usize> {
    (1..=most as u64).into()
}

/// Reads `90s`, `1h30m` and the like; a bare number is seconds.
pub fn duration(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().map(Duration::from_secs);
    match seconds.or_else(|_| humantime::parse_duration(text)) {
        Ok(time) if !time.is_zero() && time.as_secs() < 1 << 32 => Ok(time),
        _ => Err("give a time above zero, such as 30s, 5m or 8h".into()),
    }
}
