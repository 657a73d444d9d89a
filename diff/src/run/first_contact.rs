//! Checking the dump of a command that has never agreed with our parser in this folder.

use std::time::Duration;

use ladle_engines::adapter_check::{Blame, check_adapter};
use ladle_records::Run;

use crate::error::Error;
use crate::frontend::Frontend;
use crate::judge::Judge;

/// The time for one plain document. An engine that hangs on them must not hold up the run.
const LIMIT: Duration = Duration::from_millis(500);

/// Fails on a mistake that is certain, since every case would repeat it.
pub(super) fn check_new_adapters(
    judge: &mut Judge,
    runs: &[Run],
    frontend: &dyn Frontend,
) -> Result<(), Error> {
    for tested in &mut judge.engines {
        let name = tested.name.to_string();
        let has_agreed = |run: &Run| run.engines.get(&name).is_some_and(|all| all.agreed > 0);
        if tested.name.command().is_none() || runs.iter().any(has_agreed) {
            continue;
        }
        let remarks = check_adapter(&mut *tested.engine, LIMIT)?;
        remarks.iter().for_each(|remark| frontend.warn(&format!("engine {name}: {remark}")));
        if remarks.iter().any(|remark| remark.blame == Blame::Dump) {
            return Err(Error::Refused(format!(
                "engine {name}: mend the adapter's dump, which docs/engines.md specifies, or run \
                 with --no-adapter-check"
            )));
        }
        // These documents are in no history, so a later failure must not depend on them.
        tested.restart();
    }
    Ok(())
}
