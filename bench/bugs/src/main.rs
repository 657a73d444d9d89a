//! Times how long Ladle's fuzzer takes to find known bugs. `run` builds and starts this.

mod baseline;
mod diagnosis;
mod faults;
mod history;
mod hunt;
mod releases;
mod report;
mod serve;
mod signatures;
mod subject;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use baseline::Baseline;
use ladle_planted::faults::NAMES;

type Result<T, E = Box<dyn std::error::Error + Send + Sync>> = std::result::Result<T, E>;

/// What to measure. `run` describes each option.
struct Plan {
    history: Option<PathBuf>,
    baseline: Option<Baseline>,
    sample: usize,
    seed: u64,
    limit: Duration,
    only: String,
    diagnose: Option<String>,
    draws: u64,
    jobs: usize,
    /// The `ladle` program, if the fuzzer is to be libFuzzer.
    libfuzzer: Option<PathBuf>,
}

impl Plan {
    fn parse(arguments: &[&str]) -> Result<Self> {
        let mut plan = Self {
            history: None,
            baseline: None,
            sample: 80,
            seed: 1,
            limit: Duration::from_secs(60),
            only: String::new(),
            diagnose: None,
            draws: 10,
            jobs: 2,
            libfuzzer: None,
        };
        for option in arguments.chunks(2) {
            let invalid = |_| format!("{} needs a whole number", option[0]);
            match *option {
                ["--history", path] => plan.history = Some(path.into()),
                ["--baseline", path] => plan.baseline = Some(Baseline::read(Path::new(path))?),
                ["--sample", size] => plan.sample = size.parse().map_err(invalid)?,
                ["--seed", seed] => plan.seed = seed.parse().map_err(invalid)?,
                ["--seconds", n] => plan.limit = Duration::from_secs(n.parse().map_err(invalid)?),
                ["--diagnose", part] => plan.diagnose = Some(part.into()),
                ["--draws", n] => plan.draws = n.parse().map_err(invalid)?,
                ["--jobs", n] => plan.jobs = n.parse().map_err(invalid)?,
                ["--libfuzzer", ladle] => plan.libfuzzer = Some(ladle.into()),
                ["--only", text] => plan.only = text.into(),
                _ => return Err(format!("unknown option, or no value: {}", option[0]).into()),
            }
        }
        Ok(plan)
    }

    fn wants(&self, bug: &str) -> bool {
        self.only.split('\n').any(|text| bug.contains(text))
    }

    /// Says whether every target is met.
    fn run(&self) -> Result<bool> {
        if let Some(part) = &self.diagnose {
            return diagnosis::run(self, part);
        }
        if let Some(last) = self.baseline.as_ref().and_then(|log| log.inputs().last()) {
            println!("The baseline ran {} inputs in {:.0?}.", last.inputs, last.time);
        }
        let mut is_met = true;
        if let Some(path) = &self.history {
            is_met &= history::run(path, self)?.finish(95);
        }
        if self.sample > 0 {
            is_met &= faults::run(self)?.finish(99);
        }
        Ok(is_met)
    }
}

fn run(arguments: &[&str]) -> Result<bool> {
    match *arguments {
        ["serve", subject, end] => serve::serve(subject, end.parse()?).map(|()| true),
        ["serve", subject] => serve::serve(subject, u64::MAX).map(|()| true),
        ["list"] => {
            NAMES.iter().enumerate().for_each(|(index, name)| println!("{index}\t{name}"));
            Ok(true)
        }
        ["replay", fault, log] => Baseline::read(Path::new(log))?.replay(fault).map(|()| true),
        _ => Plan::parse(arguments)?.run(),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match run(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(is_met) => ExitCode::from(u8::from(!is_met)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
