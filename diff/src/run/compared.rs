//! A run that compared nothing must not pass for a clean one.

use ladle_records::{Compared, Finding, Run, RunDetails};

use super::Host;
use crate::Error;
use crate::record::UNBLAMED;

/// Fails if `run` compared no case with one of its engines, and warns if it left most out.
pub(super) fn check_compared(
    run: &Run,
    details: &RunDetails,
    host: &dyn Host,
) -> Result<(), Error> {
    for (things, count) in run.skipped.iter().filter(|(things, _)| things.starts_with(UNBLAMED)) {
        host.warn(&format!("{things}: {count}"));
    }
    for (engine, comparisons) in &details.comparisons {
        for (check, Compared { tally, reason, .. }) in comparisons {
            if tally.agreed + tally.known + tally.failed == 0 && check != Finding::SHADOW_ROOTS {
                let reason = reason.as_deref().unwrap_or("the run had no case for it");
                host.warn(&format!("{check} was not compared with {engine}: {reason}"));
            }
        }
    }
    let mut result = Ok(());
    for (engine, tally) in &run.engines {
        let compared = tally.agreed + tally.known + tally.failed;
        let reason = match details.unsupported_reasons.get(engine) {
            Some(reason) => format!("it answers \"unsupported\": {reason}"),
            None => match run.skipped.iter().max_by_key(|&(_, count)| count) {
                Some((things, count)) => format!("{things}: {count}"),
                None => "the run ended before it had answered".into(),
            },
        };
        // A case that our own parser fails on reaches no engine, but is a finding.
        let only_ours_failed =
            tally.unsupported == 0 && run.hits.values().sum::<u64>() >= run.inputs.max(1);
        if compared == 0 && !only_ours_failed {
            let error = Error::NothingCompared { engine: engine.clone(), reason };
            if let Err(earlier) = std::mem::replace(&mut result, Err(error)) {
                host.warn(&earlier.to_string());
            }
        } else if compared < run.inputs.div_ceil(2) && !only_ours_failed {
            let inputs = run.inputs;
            host.warn(&format!(
                "only {compared} of {inputs} cases were compared with {engine}: {reason}"
            ));
        }
    }
    result
}
