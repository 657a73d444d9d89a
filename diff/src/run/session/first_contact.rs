//! Checking the dump of a command that has never agreed with our parser in this folder.

use std::time::Duration;

use ladle_engines::adapter_check::{Blame, check_adapter};
use ladle_records::Run;

use super::{Host, Session};
use crate::Error;

/// The time for one plain document. An engine that hangs on them must not hold up the run.
const LIMIT: Duration = Duration::from_millis(500);

impl Session {
    /// Fails on a mistake that is certain, since every case would repeat it.
    pub(crate) fn check_new_adapters(&self, host: &dyn Host) -> Result<(), Error> {
        let runs = self.recorder.folder.all::<Run>()?.records;
        let check = self.jobs.map(vec![()], |job, ()| {
            for opponent in &mut job.judge.parsers.opponents {
                let name = opponent.name.to_string();
                let has_agreed =
                    |run: &Run| run.engines.get(&name).is_some_and(|all| all.agreed > 0);
                if opponent.name.command().is_none() || runs.iter().any(has_agreed) {
                    continue;
                }
                let remarks = check_adapter(&mut *opponent.engine, LIMIT)?;
                remarks.iter().for_each(|remark| host.warn(&format!("engine {name}: {remark}")));
                if remarks.iter().any(|remark| remark.blame == Blame::Dump) {
                    return Err(Error::Refused(format!(
                        "engine {name}: mend the adapter's dump, which docs/engines.md specifies, \
                         or run with --no-adapter-check"
                    )));
                }
            }
            Ok(())
        });
        check.map(drop)
    }
}
