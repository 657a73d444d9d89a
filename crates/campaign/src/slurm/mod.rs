//! Submits a campaign to Slurm.

mod schedule;

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::Error;
use crate::address::Address;
pub use schedule::SlurmSchedule;
use schedule::{SbatchOptions, report_minutes};

/// The part of the script that is the same for every campaign.
const SUBMIT: &str = include_str!("submit.sh");

/// A job array of `ladle fuzz` shards, and a job that reports on them.
#[derive(Clone, Debug)]
pub struct SlurmCampaign {
    /// The `ladle` program, as the nodes see it.
    pub ladle: PathBuf,
    /// The `sbatch` program.
    pub sbatch: PathBuf,
    /// The number of shards.
    pub shards: u32,
    /// The store's URL.
    pub store: String,
    /// The seed that every shard is given.
    pub seed: u64,
    /// Gets the report, each shard's folder as `shards/I`, and Slurm's logs in `logs`.
    pub out: PathBuf,
    /// Further arguments of `ladle fuzz`.
    pub fuzz_options: Vec<OsString>,
    /// Further arguments of `sbatch`, for all jobs. An `--array` chooses or throttles the shards.
    pub sbatch_options: Vec<OsString>,
    /// The shards' time and throttle.
    pub schedule: SlurmSchedule,
}

/// The ids that Slurm gave.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SlurmJobs {
    /// The job that runs after the shards.
    pub report: u64,
    /// The arrays of shards: one, unless the shards are more than an array may have.
    pub arrays: Vec<u64>,
}

impl SlurmCampaign {
    /// The Bash script that submits the jobs and prints their ids, the report's last.
    ///
    /// Fails if there are no shards, or the store's URL or an `--array` is not valid.
    pub fn script(&self) -> Result<String, Error> {
        if self.shards == 0 {
            return Err(Error::Setting("a campaign needs at least one shard".into()));
        }
        let store = match Address::parse(&self.store)? {
            Address::Folder(path) => operand(&path),
            Address::S3 { .. } => quote(self.store.as_ref()),
        };
        let options = SbatchOptions::read(&self.sbatch_options, self.shards)?;
        let max_running = self.schedule.max_running.into_iter().chain(options.max_running).min();
        let variables = [
            format!("ladle={}", operand(&self.ladle)),
            format!("store={store}"),
            format!("out={}", operand(&self.out)),
            format!("seed={}", self.seed),
            format!("shards={}", self.shards),
            format!("ranges=({})", options.ranges.join(" ")),
            format!("max_running={}", quote_or_empty(max_running)),
            format!("shard_minutes={}", quote_or_empty(self.schedule.shard_minutes())),
            format!("report_minutes={}", report_minutes(self.shards)),
            format!("fuzz_options=({})", quote_all(&self.fuzz_options)),
            format!("sbatch=({} --parsable)", operand(&self.sbatch)),
            format!("sbatch_options=({})", quote_all(&options.for_all_jobs)),
        ];
        // Its first line excuses variables that only the whole script sets.
        let body = SUBMIT.split_once("\n\n").map_or(SUBMIT, |(_, body)| body);
        Ok(format!(
            "#!/usr/bin/env bash\n\
             # Submits a Ladle campaign to Slurm. Run it with bash; it calls sbatch itself.\n\
             set -e\n\n{}\n\n{body}",
            variables.join("\n")
        ))
    }

    /// Runs the [script](Self::script). The jobs inherit this process's folder and environment.
    pub fn submit(&self) -> Result<SlurmJobs, Error> {
        let output = Command::new("bash")
            .args(["-c", &self.script()?, "ladle"])
            .stdin(Stdio::null())
            .output()
            .map_err(|cause| Error::Submit(format!("cannot run bash: {cause}")))?;
        let printed = String::from_utf8_lossy(&output.stdout);
        let ids: Result<Vec<u64>, _> = printed.split_whitespace().map(str::parse).collect();
        if output.status.success()
            && let Ok([arrays @ .., report]) = ids.as_deref()
            && !arrays.is_empty()
        {
            return Ok(SlurmJobs { report: *report, arrays: arrays.to_vec() });
        }
        let complaint = String::from_utf8_lossy(&output.stderr);
        Err(Error::Submit(match complaint.trim() {
            "" => format!("sbatch gave no job ids, but {printed:?}"),
            complaint => complaint.to_owned(),
        }))
    }
}

/// A quoted path that no program can take for an option.
fn operand(path: &Path) -> String {
    if path.as_os_str().as_encoded_bytes().starts_with(b"-") {
        return quote(Path::new(".").join(path).as_os_str());
    }
    quote(path.as_os_str())
}

fn quote_or_empty(value: Option<impl ToString>) -> String {
    quote(value.map_or_else(String::new, |value| value.to_string()).as_ref())
}

fn quote_all(words: &[OsString]) -> String {
    let words: Vec<String> = words.iter().map(|word| quote(word)).collect();
    words.join(" ")
}

/// One Bash word in printable ASCII that stands for exactly these bytes.
fn quote(word: &OsStr) -> String {
    let bytes = word.as_encoded_bytes();
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b" %+,-./:=@_".contains(byte);
    let mark = if bytes.iter().all(is_plain) { "" } else { "$" };
    format!("{mark}'{}'", bytes.escape_ascii())
}
