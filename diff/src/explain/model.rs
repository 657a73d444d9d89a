//! What an engine is believed to do otherwise than the standard.

use std::sync::Arc;

use ladle_engines::EngineName;
use ladle_parser::{Deviation, Edit, Edition};
use ladle_records::{Case, Diagnosis, StandardChange};

use crate::known::{self, KnownDifference, known_differences};
use crate::settings::Settings;

/// One way in which an engine departs from the standard.
#[derive(Clone, Debug)]
pub(crate) struct Departure {
    /// The id of its diagnosis.
    pub(crate) id: Arc<str>,
    pub(crate) edits: Vec<Edit>,
    /// What `corpus/known/` says of these edits, for whichever engine.
    pub(crate) entry: Option<&'static KnownDifference>,
    /// Whether it comes from a search, and so may prove wrong.
    pub(crate) is_diagnosed: bool,
    /// Whether it is a known difference that fails no run.
    pub(crate) is_known: bool,
    /// Whether the baseline has it, or the engine had it when its answers were recorded.
    pub(crate) is_old: bool,
    /// Whether the run wants no more findings of it.
    pub(crate) has_findings: bool,
}

impl Departure {
    pub(crate) fn diagnosed(engine: &str, edits: Vec<Edit>) -> Self {
        Self {
            id: Diagnosis::new(engine, edits.iter().map(Edit::to_string)).id.into(),
            entry: known::entry_for(&edits),
            edits,
            is_diagnosed: true,
            is_known: false,
            is_old: false,
            has_findings: false,
        }
    }

    /// Whether it says no more than `whole`.
    pub(crate) fn is_within(&self, whole: &Self) -> bool {
        self.edits.iter().all(|&edit| whole.edits.iter().any(|own| known::includes(*own, edit)))
    }

    /// Its record, without a witness.
    pub(crate) fn diagnosis(&self, engine: &str) -> Diagnosis {
        let mut diagnosis = Diagnosis::new(engine, self.edits.iter().map(Edit::to_string));
        diagnosis.title = Edit::title_of_all(&self.edits);
        diagnosis.kin = self.edits.iter().flat_map(|edit| edit.cause_keys()).collect();
        let own_link = || self.edits.iter().map(|edit| edit.link()).min().unwrap_or_default();
        diagnosis.link = self.entry.map_or_else(own_link, |entry| entry.link.clone());
        diagnosis.standard_change = self.entry.and_then(standard_change);
        diagnosis
    }
}

fn standard_change(entry: &KnownDifference) -> Option<StandardChange> {
    let deviation = Deviation::from_id(&entry.id);
    let has_it = |edition: &&Edition| deviation.is_some_and(|one| edition.rules().has(one));
    let edition = Edition::ALL.iter().find(has_it).map(|edition| edition.name().into());
    Some(StandardChange { date: entry.date.clone()?, edition })
}

/// All that is believed of one engine.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    /// Those that explain its answers, oldest first.
    pub(crate) standing: Vec<Arc<Departure>>,
    /// Those that it does not show at present, since they are fixed or it never had them.
    pub(crate) absent: Vec<Arc<Departure>>,
    /// The cases that have refuted diagnoses.
    pub(crate) counterexamples: Vec<Case>,
    /// The edits that no search may give.
    pub(crate) excluded: Vec<Vec<Edit>>,
    /// The name under which `corpus/known/aspects/` lists its differences.
    pub(crate) like: String,
}

impl Model {
    /// The known differences of `engine`.
    pub(crate) fn known(engine: &EngineName, settings: &Settings) -> Self {
        let (name, like) = (engine.to_string(), settings.like(engine));
        let has_it = |entry: &&KnownDifference| match (like, Deviation::from_id(&entry.id)) {
            // An engine is asked for shadow roots only if it says that it attaches them.
            (_, Some(Deviation::NoShadowRoots)) => false,
            (EngineName::Edition(edition), one) => one.is_some_and(|one| edition.rules().has(one)),
            _ => entry.engines.contains_key(&like.to_string()),
        };
        let departure = |entry| Departure {
            is_diagnosed: false,
            is_known: !settings.no_known,
            ..Departure::diagnosed(&name, known::edits_of(entry))
        };
        let left_out = known_differences().iter().filter(|one| settings.left_out.contains(&one.id));
        Self {
            standing: known_differences()
                .iter()
                .filter(has_it)
                .map(departure)
                .map(Arc::new)
                .collect(),
            excluded: left_out.map(known::edits_of).collect(),
            like: like.to_string(),
            ..Self::default()
        }
    }

    pub(crate) fn get(&self, id: &str) -> Option<&Arc<Departure>> {
        self.standing.iter().find(|departure| *departure.id == *id)
    }

    /// Lets `departure` stand, unless one with its edits does.
    pub(crate) fn add(&mut self, departure: Departure) {
        self.absent.retain(|own| own.id != departure.id);
        if self.get(&departure.id).is_none() {
            self.standing.push(Arc::new(departure));
        }
    }

    pub(crate) fn remove(&mut self, id: &str) -> Option<Arc<Departure>> {
        self.standing.extract_if(.., |departure| *departure.id == *id).next()
    }

    /// Takes the departure with this id for one that the engine does not show at present.
    pub(crate) fn set_aside(&mut self, id: &str) {
        let absent =
            self.remove(id).map(|one| Departure { is_old: false, ..Arc::unwrap_or_clone(one) });
        self.absent.extend(absent.map(Arc::new));
    }

    pub(crate) fn refute(&mut self, departure: Departure, counterexample: Option<Case>) {
        self.counterexamples.extend(counterexample);
        self.excluded.push(departure.edits);
    }

    pub(crate) fn change(&mut self, id: &str, change: impl Fn(&mut Departure)) {
        let meant = self.standing.iter_mut().filter(|departure| *departure.id == *id);
        meant.for_each(|departure| change(Arc::make_mut(departure)));
    }

    /// The edits of those that stand and are meant.
    pub(crate) fn edits(&self, is_meant: impl Fn(&Departure) -> bool) -> Vec<Edit> {
        edits_of(self.standing.iter().filter(|departure| is_meant(departure)))
    }
}

pub(crate) fn edits_of<'a>(departures: impl IntoIterator<Item = &'a Arc<Departure>>) -> Vec<Edit> {
    departures.into_iter().flat_map(|departure| departure.edits.iter().copied()).collect()
}
