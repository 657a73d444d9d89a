//! One run of the fuzzer, and the entries of its list of bugs.

use ladle_diff::Settings;
use ladle_diff::run::{self, FuzzOptions};
use ladle_records::{Case, Diagnosis, Finding, Folder, Status};

use super::suspects::{Suspects, TIMEOUT};
use crate::{Plan, Result, serve};

/// One entry of the report's list of bugs.
pub struct Entry {
    pub diagnosis: Option<Diagnosis>,
    /// The cases of its findings.
    pub cases: Vec<Case>,
    /// Whether they fail with shadow roots turned on.
    pub shadow_roots: bool,
}

/// The entries that a maintainer would have to read.
pub fn entries(suspects: &dyn Suspects, seed: u64, plan: &Plan) -> Result<Vec<Entry>> {
    let against = vec![serve::engine(&suspects.subject(), plan.limit)?];
    let mut settings =
        Settings { against, jobs: plan.jobs, timeout: TIMEOUT, ..Settings::default() };
    suspects.configure(&mut settings);
    let mut options = FuzzOptions::default();
    // The built-in seeds hold the witness of every deviation.
    (options.time, options.seed, options.no_seeds) = (Some(plan.limit), Some(seed), true);

    let scratch = tempfile::tempdir()?;
    let folder = Folder::create(scratch.path())?;
    run::fuzz(&settings, &options, &folder, &())?;

    let (contents, engine) = (folder.contents()?, settings.against[0].to_string());
    let bugs = contents.bugs().into_iter();
    let listed = bugs.filter(|bug| bug.against == engine && bug.status == Status::New);
    let entries = listed.map(|bug| {
        let findings = contents.findings_of(&bug);
        let check = findings.first().and_then(|finding| finding.check.as_deref());
        Entry {
            cases: findings.iter().map(|finding| finding.case.clone()).collect(),
            shadow_roots: check == Some(Finding::SHADOW_ROOTS),
            diagnosis: bug.diagnosis,
        }
    });
    Ok(entries.collect())
}
