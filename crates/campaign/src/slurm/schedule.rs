//! How a campaign's shards are to be scheduled.

use std::ffi::OsString;
use std::num::NonZeroU32;
use std::time::Duration;

use crate::Error;

/// What a job gets beyond its `--time`: engines start, browsers vote, and the last sync is retried.
const MARGIN_MINUTES: u64 = 10;

/// What Slurm should know of a campaign's shards.
#[derive(Clone, Copy, Debug, Default)]
pub struct SlurmSchedule {
    /// How long each shard fuzzes. Without it, the shards get the partition's default time limit.
    pub time: Option<Duration>,
    /// The most shards that may run at once.
    pub max_running: Option<NonZeroU32>,
}

impl SlurmSchedule {
    pub(super) fn shard_minutes(&self) -> Option<u64> {
        self.time.map(|time| (time.as_secs_f64() / 60.0).ceil() as u64 + MARGIN_MINUTES)
    }
}

pub(super) fn report_minutes(shards: u32) -> u64 {
    MARGIN_MINUTES + u64::from(shards / 100)
}

/// The user's options for `sbatch`, with `--array` taken out: it is for the shards alone.
#[derive(Debug, Default, PartialEq)]
pub(super) struct SbatchOptions {
    pub(super) for_all_jobs: Vec<OsString>,
    /// The shards to run, each range as `I`, `I-J` or `I-J:STEP`, with no leading zeros.
    pub(super) ranges: Vec<String>,
    pub(super) max_running: Option<NonZeroU32>,
}

impl SbatchOptions {
    pub(super) fn read(options: &[OsString], shards: u32) -> Result<Self, Error> {
        let mut read = Self { ranges: vec![format!("0-{}", shards - 1)], ..Self::default() };
        let mut options = options.iter();
        while let Some(option) = options.next() {
            match option.to_str().and_then(array_value) {
                None => read.for_all_jobs.push(option.clone()),
                Some("") => {
                    let value = options.next().and_then(|value| value.to_str());
                    read.set_array(value.unwrap_or_default(), shards)?;
                }
                Some(value) => read.set_array(value, shards)?,
            }
        }
        Ok(read)
    }

    fn set_array(&mut self, value: &str, shards: u32) -> Result<(), Error> {
        let last = shards - 1;
        let invalid = || {
            Error::Setting(format!(
                "sbatch's --array must name shards from 0 to {last}, as in 0-{last}%10, not {value:?}"
            ))
        };
        let (indexes, throttle) =
            value.split_once('%').map_or((value, None), |(a, b)| (a, Some(b)));
        let ranges = indexes.split(',').map(|range| plain_range(range, last));
        self.ranges = ranges.collect::<Option<_>>().ok_or_else(invalid)?;
        self.max_running = throttle.map(str::parse).transpose().map_err(|_| invalid())?;
        Ok(())
    }
}

/// A range of shards up to `last`, written so that Bash can reckon with it.
fn plain_range(range: &str, last: u32) -> Option<String> {
    let (ends, step) = range.split_once(':').unwrap_or((range, "1"));
    let (from, to) = ends.split_once('-').unwrap_or((ends, ends));
    let (from, to): (u32, u32) = (from.parse().ok()?, to.parse().ok()?);
    let step: NonZeroU32 = step.parse().ok()?;
    (from <= to && to <= last).then(|| match step.get() {
        _ if from == to => from.to_string(),
        1 => format!("{from}-{to}"),
        _ => format!("{from}-{to}:{step}"),
    })
}

/// The value in an `--array` option, which is empty if it is the next argument.
fn array_value(option: &str) -> Option<&str> {
    let (name, value) = option.split_once('=').unwrap_or((option, ""));
    // sbatch takes any prefix that only one option has.
    let is_long = name.starts_with("--ar") && "--array".starts_with(name);
    if is_long { Some(value) } else { option.strip_prefix("-a") }
}
