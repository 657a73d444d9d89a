//! Checking the dump of a command that has never agreed with our parser in this folder.

use std::time::Duration;

use ladle_engines::adapter_check::{Blame, check_adapter};
use ladle_engines::{Abilities, Each, Engine, EngineError};
use ladle_records::{Case, Run};

use crate::comparisons::TREES;
use crate::error::Error;
use crate::frontend::Frontend;
use crate::judge::{Judge, TestedEngine};

/// The time for one plain document. An engine that hangs on them must not hold up the run.
const LIMIT: Duration = Duration::from_millis(500);

/// Asks as the pipeline does, so that the documents join the history, and no death is lost.
struct Trees<'a>(&'a mut TestedEngine);

impl Engine for Trees<'_> {
    fn version(&self) -> String {
        self.0.engine.version()
    }

    fn ask(
        &mut self,
        cases: &[Case],
        _: Abilities,
        limit: Duration,
        each: Each<'_>,
    ) -> Result<(), EngineError> {
        self.0.ask(TREES, cases, limit, each)
    }
}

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
        let remarks = check_adapter(&mut Trees(tested), LIMIT)?;
        remarks.iter().for_each(|remark| frontend.warn(&format!("engine {name}: {remark}")));
        if remarks.iter().any(|remark| remark.blame == Blame::Dump) {
            return Err(Error::Refused(format!(
                "engine {name}: mend the adapter's dump, which docs/engines.md specifies, or run \
                 with --no-adapter-check"
            )));
        }
    }
    Ok(())
}
