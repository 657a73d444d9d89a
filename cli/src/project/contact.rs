//! What a run does about the commands among its engines, before it starts and after it ends.

use std::time::Duration;

use anyhow::Result;
use ladle_engines::EngineName;
use ladle_engines::adapter_check::{Blame, check_adapter};
use ladle_parser::Limits;
use ladle_records::{Folder, Renamed};

use crate::terminal;

/// The time for one plain document. An engine that hangs on them must not hold up the run.
const LIMIT: Duration = Duration::from_millis(500);

/// Gives each named engine what `folder` holds under its command.
pub fn adopt(engines: &[EngineName], folder: &Folder) -> Result<()> {
    let unnamed = |engine: &EngineName| Some(EngineName::Command(engine.command()?.into()));
    for engine in engines {
        // A command that runs under no name as well keeps its own.
        if let Some(old) = unnamed(engine).filter(|old| !engines.contains(old))
            && let Some(news) = rename(folder, &old.to_string(), &engine.to_string())?
        {
            terminal::note(&news);
        }
    }
    Ok(())
}

/// Says what moved, if anything did.
pub fn rename(folder: &Folder, old: &str, new: &str) -> Result<Option<String>> {
    let Renamed { findings, diagnoses, verdicts, .. } = folder.rename_engine(old, new)?;
    Ok((findings + diagnoses + verdicts > 0).then(|| {
        format!(
            "{new} adopted from {old}: findings {findings}, diagnoses {diagnoses}, verdicts {verdicts}"
        )
    }))
}

/// Warns of the remarks on a command that are `wanted`.
pub fn report_on(engine: &EngineName, wanted: fn(Blame) -> bool) -> Result<()> {
    let mut started = engine.start(Limits::default())?;
    // If it cannot be restarted, the run will say so.
    let remarks = check_adapter(&mut *started, LIMIT).unwrap_or_default();
    for remark in remarks.iter().filter(|remark| wanted(remark.blame)) {
        terminal::warn(&format!("engine {engine}: {remark}"));
    }
    Ok(())
}
