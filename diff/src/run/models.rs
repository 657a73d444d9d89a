//! What is believed of each engine when a run begins.

use std::sync::Arc;

use ladle_parser::Edit;
use ladle_records::{Contents, Diagnosis, Recorded};

use crate::comparisons::TREES;
use crate::error::Error;
use crate::explain::{Departure, Model};
use crate::judge::{Batch, Ending, Judge};
use crate::settings::Settings;

/// None if this release lacks one of the edits.
pub(super) fn departure_of(diagnosis: &Diagnosis) -> Option<Departure> {
    let edits: Vec<Edit> =
        diagnosis.edits.iter().map(|id| id.parse().ok()).collect::<Option<_>>()?;
    Some(Departure {
        id: diagnosis.id.as_str().into(),
        ..Departure::diagnosed(&diagnosis.against, edits)
    })
}

/// By engine, its known differences and the diagnoses in `contents`.
pub(super) fn load(settings: &Settings, contents: &Contents) -> Vec<Model> {
    let load = |engine| {
        let (mut model, name) = (Model::known(engine, settings), engine.to_string());
        let mut stored =
            Vec::from_iter(contents.diagnoses.values().filter(|one| one.against == name).cloned());
        stored.sort_by_key(|one| one.found);
        stored.extend(
            contents
                .triage
                .diagnoses(&name)
                .into_iter()
                .filter(|it| !contents.diagnoses.contains_key(&it.id)),
        );
        for (diagnosis, departure) in
            stored.iter().filter_map(|one| Some((one, departure_of(one)?)))
        {
            if diagnosis.withdrawn {
                model.refute(departure, diagnosis.counterexample.clone());
            } else if contents.current(&diagnosis.id).is_none_or(|now| now.id == diagnosis.id) {
                model.add(departure);
            }
        }
        for departure in model.standing.iter_mut().map(Arc::make_mut) {
            let unstored = departure.diagnosis(&name);
            let diagnosis = contents.diagnoses.get(&*departure.id).unwrap_or(&unstored);
            let findings = || {
                contents.findings.iter().filter(|it| it.diagnosis.as_ref() == Some(&diagnosis.id))
            };
            let is_accepted = |it| contents.decision(it).is_some();
            let is_excused =
                contents.decision_on(diagnosis).is_some() || !contents.was_fixed(diagnosis);
            departure.is_known &= !contents.was_fixed(diagnosis);
            departure.is_old =
                is_excused && findings().all(|it| it.fixed || !it.is_worse() || is_accepted(it));
            // Only a whole bug with a witness can be put to the test.
            departure.is_diagnosed &=
                findings().next().is_some() && findings().all(|it| it.fixed == diagnosis.fixed);
        }
        model
    };
    settings.engines().map(load).collect()
}

/// The ids of the known differences that `engine` does not show on their witnesses.
pub(super) fn absent_known(judge: &mut Judge, engine: usize) -> Result<Vec<Arc<str>>, Error> {
    let (models, is_built_in) = (judge.models.clone(), judge.engines[engine].name.is_built_in());
    let witness = |one: &Arc<Departure>| {
        let entry =
            one.entry.filter(|entry| !entry.sometimes && !one.is_diagnosed && !is_built_in)?;
        Some((one.id.clone(), entry.witness.clone()?))
    };
    let (ids, cases): (Vec<_>, Vec<_>) = models[engine].standing.iter().filter_map(witness).unzip();
    let endings =
        judge.try_cases(engine, Batch::new(TREES, &cases, judge.timeout), Recorded::Unknown)?;
    let is_absent = |(id, ending): &(Arc<str>, Ending)| match ending {
        Ending::Failed(failure) => failure.explanation.contradicted.iter().any(|one| one.id == *id),
        ending => matches!(ending, Ending::Agreed),
    };
    Ok(ids.into_iter().zip(endings).filter(is_absent).map(|(id, _)| id).collect())
}
