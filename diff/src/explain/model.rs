//! What an engine is believed to do otherwise than the standard.

use std::sync::Arc;

use ladle_parser::{Deviation, Edit, Edition};
use ladle_records::{Case, Diagnosis, StandardChange};

use crate::Settings;
use crate::engines::EngineName;
use crate::known::{self, KnownDifference, known_differences};

/// One way in which an engine departs from the standard.
#[derive(Clone, Debug)]
pub(crate) struct Difference {
    /// The id of its diagnosis.
    pub(crate) id: Arc<str>,
    pub(crate) edits: Vec<Edit>,
    /// What `corpus/known/` says of these edits, for whichever engine.
    pub(crate) entry: Option<&'static KnownDifference>,
    /// Whether it comes from a search, and so may prove wrong.
    pub(crate) is_diagnosed: bool,
    /// Whether it fails no run.
    pub(crate) is_excused: bool,
    /// Whether it has enough findings, so that its cases are only counted.
    pub(crate) is_settled: bool,
}

impl Difference {
    pub(crate) fn diagnosed(engine: &str, edits: Vec<Edit>) -> Self {
        Self {
            id: Diagnosis::new(engine, edits.iter().map(Edit::to_string)).id.into(),
            entry: known::entry_for(&edits),
            edits,
            is_diagnosed: true,
            is_excused: false,
            is_settled: false,
        }
    }

    /// Its record, without a witness.
    pub(crate) fn diagnosis(&self, engine: &str) -> Diagnosis {
        let mut diagnosis = Diagnosis::new(engine, self.edits.iter().map(Edit::to_string));
        let mut titles: Vec<String> = self.edits.iter().map(|edit| edit.title()).collect();
        titles.sort();
        diagnosis.title = titles.join(". ");
        diagnosis.kin = self.edits.iter().flat_map(|edit| edit.kin_keys()).collect();
        let own_link = || self.edits.iter().map(|edit| edit.link()).min().unwrap_or_default();
        diagnosis.link = self.entry.map_or_else(own_link, |entry| entry.link.clone());
        diagnosis.standard_change = self.entry.and_then(standard_change);
        diagnosis
    }
}

fn standard_change(entry: &KnownDifference) -> Option<StandardChange> {
    let (mut change, deviation) = (StandardChange::default(), Deviation::from_id(&entry.id));
    change.date = entry.date.clone()?;
    let has_it = |edition: &&Edition| deviation.is_some_and(|one| edition.rules().has(one));
    change.edition = Edition::ALL.iter().find(has_it).map(|edition| edition.name().into());
    Some(change)
}

/// The differences of one engine, oldest first, and what a search for more should know.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    pub(crate) differences: Vec<Arc<Difference>>,
    /// Diagnoses that win a tie, so that a bug keeps its id.
    pub(crate) preferred: Vec<Vec<Edit>>,
    /// Diagnoses that a search must not give.
    pub(crate) excluded: Vec<Vec<Edit>>,
    /// Those of them that this run has withdrawn, each with the cases that told against it.
    pub(crate) withdrawn: Vec<(Vec<Edit>, Arc<[Case]>)>,
    /// The excused differences that this run has stopped using.
    pub(crate) set_aside: Vec<Arc<Difference>>,
}

impl Model {
    /// The known differences of `engine`.
    pub(crate) fn known(engine: &EngineName, settings: &Settings) -> Self {
        let like = settings.like.as_ref().filter(|_| engine.command().is_some()).unwrap_or(engine);
        let (name, like_name) = (engine.to_string(), like.to_string());
        let entries: Vec<&KnownDifference> = match like {
            EngineName::Edition(edition) => {
                let has_it = |entry: &&KnownDifference| {
                    Deviation::from_id(&entry.id).is_some_and(|one| edition.rules().has(one))
                };
                known_differences().iter().filter(has_it).collect()
            }
            _ if like.command().is_some() => Vec::new(),
            _ => known::entries_of(&like_name).collect(),
        };
        let differences = entries.into_iter().map(|entry| Difference {
            is_diagnosed: false,
            is_excused: !settings.no_known,
            ..Difference::diagnosed(&name, known::edits_of(entry))
        });
        let left_out = known_differences().iter().filter(|one| settings.left_out.contains(&one.id));
        Self {
            differences: differences.map(Arc::new).collect(),
            excluded: left_out.map(known::edits_of).collect(),
            ..Self::default()
        }
    }

    pub(crate) fn get(&self, id: &str) -> Option<&Arc<Difference>> {
        self.differences.iter().find(|difference| *difference.id == *id)
    }

    /// Adds `difference`, unless one with its edits is here.
    pub(crate) fn add(&mut self, difference: Difference) {
        if !self.differences.iter().any(|own| known::are_same(&own.edits, &difference.edits)) {
            self.differences.push(Arc::new(difference));
        }
    }

    /// Adds a difference of the baseline, which is no news in this engine.
    pub(crate) fn inherit(&mut self, of_baseline: &Difference) {
        self.differences.retain(|own| !known::are_same(&own.edits, &of_baseline.edits));
        let (is_diagnosed, is_excused, is_settled) = (false, true, true);
        let inherited = Difference { is_diagnosed, is_excused, is_settled, ..of_baseline.clone() };
        self.differences.push(Arc::new(inherited));
    }

    pub(crate) fn remove(&mut self, id: &str) {
        self.differences.retain(|difference| *difference.id != *id);
    }

    /// Stops using a difference that the engine does not show where it should.
    pub(crate) fn set_aside(&mut self, difference: &Arc<Difference>) {
        self.remove(&difference.id);
        self.preferred.push(difference.edits.clone());
        self.set_aside.extend(difference.is_excused.then(|| difference.clone()));
    }

    /// The difference with `edits`: one that was set aside, or else a new diagnosis.
    pub(crate) fn difference_found(&self, engine: &str, edits: Vec<Edit>) -> Difference {
        match self.set_aside.iter().find(|old| known::are_same(&old.edits, &edits)) {
            Some(old) => Difference::clone(old),
            None => Difference::diagnosed(engine, edits),
        }
    }

    pub(crate) fn settle(&mut self, is_meant: impl Fn(&Difference) -> bool) {
        for difference in self.differences.iter_mut().filter(|one| is_meant(one)) {
            Arc::make_mut(difference).is_settled = true;
        }
    }

    pub(crate) fn edits(&self) -> Vec<Edit> {
        edits_of(&self.differences).collect()
    }
}

pub(crate) fn edits_of<'a>(
    differences: impl IntoIterator<Item = &'a Arc<Difference>>,
) -> impl Iterator<Item = Edit> {
    differences.into_iter().flat_map(|difference| difference.edits.iter().copied())
}
