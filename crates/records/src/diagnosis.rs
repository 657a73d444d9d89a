//! A bug that is understood: the edits under which our parser builds an engine's trees.

use std::collections::BTreeSet;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use crate::{Case, Record, content_id};

/// The confirmed edits that reproduce one bug of one engine.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Diagnosis {
    /// See [`Diagnosis::id_of`].
    pub id: String,
    /// The engine's name.
    pub against: String,
    /// The ids of the edits.
    pub edits: BTreeSet<String>,
    /// What the engine does, in the standard's words. Code is between backticks.
    pub title: String,
    /// The URL of the rule in the standard.
    pub link: String,
    /// Set if the engine follows an earlier text of the standard.
    pub standard_change: Option<StandardChange>,
    /// The smallest case that shows it.
    pub witness: Case,
    /// The ids of the diagnoses whose findings and verdict it takes over.
    pub replaces: BTreeSet<String>,
    /// The case that refuted it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Case>,
    /// Keys that it shares with the diagnoses that describe other parts of the same bug.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub kin: BTreeSet<String>,
    /// The edits of other diagnoses that took part in every case that confirmed it.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub needs: BTreeSet<String>,
    /// Whether evidence has told against it. Its findings are then undiagnosed again.
    pub withdrawn: bool,
    /// Whether the engine no longer has it. Change it with [`Diagnosis::set_fixed`].
    pub fixed: bool,
    /// Whether it was ever fixed.
    pub was_fixed: bool,
    /// When `fixed` was last established, in milliseconds since 1970.
    pub checked: u64,
    /// When it was first found, likewise.
    pub found: u64,
    /// The id of the run that first found it.
    pub run: String,
}

/// A change in the standard that an engine has not followed.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default)]
pub struct StandardChange {
    /// Its day, as `YYYY-MM-DD`.
    pub date: String,
    /// The latest edition from before it, if there is one.
    pub edition: Option<String>,
}

impl Diagnosis {
    /// A diagnosis found now.
    pub fn new(against: &str, edits: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let edits = edits.into_iter().map(Into::into).collect();
        let (id, now) = (Self::id_of(against, &edits), now());
        Self { id, against: against.into(), edits, checked: now, found: now, ..Self::default() }
    }

    /// A hash of the engine's name and the sorted ids of the edits.
    pub fn id_of(against: &str, edits: &BTreeSet<String>) -> String {
        let parts = ["bug", against].into_iter().chain(edits.iter().map(String::as_str));
        content_id(&parts.collect::<Vec<_>>())
    }

    /// Says whether the engine has the bug now, which outranks all that was known before.
    pub fn set_fixed(&mut self, fixed: bool) {
        self.was_fixed |= self.fixed || fixed;
        self.fixed = fixed;
        self.checked = now().max(self.checked.saturating_add(1));
    }

    /// Takes in another copy with the same id. Neither order nor repeats change the result.
    pub fn merge(&mut self, other: &Self) {
        self.replaces.extend(other.replaces.iter().cloned());
        let counterexamples = self.counterexample.iter().chain(&other.counterexample);
        self.counterexample = counterexamples.min_by_key(|case| case.id()).cloned();
        self.kin.extend(other.kin.iter().cloned());
        self.needs.extend(other.needs.iter().cloned());
        self.withdrawn |= other.withdrawn;
        self.was_fixed |= other.was_fixed || other.fixed || self.fixed;
        if (other.checked, !other.fixed) > (self.checked, !self.fixed) {
            (self.checked, self.fixed) = (other.checked, other.fixed);
        }
        if (other.found, &other.run) < (self.found, &self.run) {
            (self.found, self.run) = (other.found, other.run.clone());
        }
        if other.witness_size() < self.witness_size() {
            self.witness = other.witness.clone();
        }
        // These differ only between releases, and any fixed choice will do.
        self.title = (&self.title).max(&other.title).clone();
        self.link = (&self.link).max(&other.link).clone();
        self.standard_change = self.standard_change.take().max(other.standard_change.clone());
    }

    /// A witness that was never filled in comes last.
    pub(crate) fn witness_size(&self) -> impl Ord {
        let Case { data, context, scripting, chunks, .. } = &self.witness;
        (self.witness == Case::default(), data.len(), context, *scripting, data, chunks)
    }

    /// An edit of one counts as a key of it, so that the other can name it.
    pub(crate) fn is_kin_of(&self, other: &Self) -> bool {
        let names = |a: &Self, b: &Self| !a.kin.is_disjoint(&b.edits);
        !self.kin.is_disjoint(&other.kin) || names(self, other) || names(other, self)
    }
}

fn now() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_millis() as u64)
}

impl Record for Diagnosis {
    const FOLDER: &'static str = "diagnoses";

    fn name(&self) -> String {
        Self::id_of(&self.against, &self.edits)
    }

    fn flaw(&self) -> Option<String> {
        let (id, expected) = (&self.id, self.name());
        let is_word = |edit: &&String| {
            !edit.is_empty() && edit.chars().all(|c| c.is_ascii_graphic() && c != ',')
        };
        if self.edits.is_empty() {
            Some("it names no edit".into())
        } else if let Some(edit) = self.edits.iter().find(|edit| !is_word(edit)) {
            Some(format!("{edit:?} is not the id of an edit"))
        } else {
            (*id != expected).then(|| format!("its id is {id:?}, but its content gives {expected}"))
        }
    }
}
