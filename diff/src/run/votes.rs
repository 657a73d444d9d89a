//! Asking further engines about the stored findings alone.

use ladle_records::{Finding, Folder, Kind};

use super::Host;
use super::stopping::with_stop_signal;
use crate::aspects::is_about_aspect;
use crate::engines::{EngineName, parse_one};
use crate::explain::Mimic;
use crate::record::add_vote;
use crate::{Error, Settings};

/// Adds the vote of each of `voters` to the findings in `folder` that lack it.
pub fn ask_for_votes(
    voters: &[EngineName],
    settings: &Settings,
    folder: &Folder,
    host: &dyn Host,
) -> Result<(), Error> {
    with_stop_signal(settings, &|| host.is_stopped(), |settings| {
        ask(voters, settings, folder, host)
    })
}

fn ask(
    voters: &[EngineName],
    settings: &Settings,
    folder: &Folder,
    host: &dyn Host,
) -> Result<(), Error> {
    let mut mimic = Mimic::new(settings.limits);
    for voter in voters.iter().take_while(|_| !host.is_stopped()) {
        let (name, mut engine) =
            (voter.to_string(), voter.start_until(&settings.stop, None, settings.limits)?);
        for mut finding in folder.all::<Finding>()?.records {
            let has_voted = finding.evidence.votes.iter().any(|vote| vote.engine == name);
            let is_open =
                finding.kind == Kind::Divergence && !finding.fixed && !is_about_aspect(&finding);
            if has_voted || !is_open || host.is_stopped() {
                continue;
            }
            let answer = parse_one(&mut *engine, &finding.case, settings.timeout)?;
            if settings.stop.is_raised() {
                break;
            }
            let (answer, ours) =
                (answer.as_ref().map_err(String::as_str), mimic.tree(&finding.case, []));
            add_vote(&mut finding.evidence.votes, name.clone(), engine.version(), answer, ours);
            folder.replace_finding(&finding)?;
        }
    }
    Ok(())
}
