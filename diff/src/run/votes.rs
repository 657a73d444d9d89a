//! Asking further engines about the stored findings alone.

use ladle_records::{Finding, Folder, Kind};

use super::stopping::with_stop_signal;
use crate::comparisons::{self, TREES};
use crate::error::Error;
use crate::explain::EditedParser;
use crate::frontend::Frontend;
use crate::record::add_vote;
use crate::settings::Settings;
use ladle_engines::{EngineName, parse_one};

/// Adds the vote of each of `voters` to the findings in `folder` that lack it.
pub fn ask_for_votes(
    voters: &[EngineName],
    settings: &Settings,
    folder: &Folder,
    frontend: &dyn Frontend,
) -> Result<(), Error> {
    with_stop_signal(settings, &|| frontend.is_stopped(), |settings| {
        ask(voters, settings, folder, frontend)
    })
}

fn ask(
    voters: &[EngineName],
    settings: &Settings,
    folder: &Folder,
    frontend: &dyn Frontend,
) -> Result<(), Error> {
    let mut parser = EditedParser::new(settings.limits);
    for voter in voters.iter().take_while(|_| !frontend.is_stopped()) {
        let (name, mut engine) =
            (voter.to_string(), voter.start_until(&settings.stop, None, settings.limits)?);
        for finding in folder.all::<Finding>()?.records {
            let has_voted = finding.evidence.votes.iter().any(|vote| vote.engine == name);
            let is_open = finding.kind == Kind::Divergence
                && !finding.fixed
                && comparisons::of_finding(&finding) == TREES;
            if has_voted || !is_open || frontend.is_stopped() {
                continue;
            }
            let answer = parse_one(&mut *engine, &finding.case, settings.timeout)?;
            if settings.stop.is_raised() {
                break;
            }
            let (answer, ours) =
                (answer.as_ref().map_err(String::as_str), parser.answer(&finding.case, &[]));
            let (name, version) = (name.clone(), engine.version());
            folder.edit_finding(&finding.id, |it| {
                add_vote(&mut it.evidence.votes, name, version, answer, ours)
            })?;
        }
    }
    Ok(())
}
