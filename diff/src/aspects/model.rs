//! What an engine is known to do beyond trees.

use ladle_parser::{Deviation, Edition, Rules};

use super::known::{Entry, entries};
use crate::engines::EngineName;
use crate::{Settings, known};

/// The default knows nothing, and excuses nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    /// The engine whose known differences apply.
    like: String,
    /// The deviations that it is known to have.
    pub(super) rules: Rules,
    /// Other editions, which label a finding and do not excuse it.
    pub(super) editions: Vec<Rules>,
    pub(super) excuses: bool,
}

impl Model {
    pub(crate) fn of(engine: &EngineName, settings: &Settings) -> Self {
        let is_command = engine.command().is_some();
        let like = if is_command { settings.like.as_ref() } else { Some(engine) };
        let rules = match like {
            Some(EngineName::Edition(edition)) => edition.rules(),
            Some(like) => known::rules_of(&like.to_string()),
            None => Rules::default(),
        };
        // An engine is asked for shadow roots only if it says that it attaches them.
        let attaching = |rules: Rules| rules.without(Deviation::NoShadowRoots);
        let editions = Edition::ALL.iter().map(|edition| attaching(edition.rules()));
        Self {
            like: like.map(EngineName::to_string).unwrap_or_default(),
            rules: attaching(rules),
            editions: editions.filter(|rules| is_command && !rules.is_living()).collect(),
            excuses: !settings.no_known,
        }
    }

    /// Its known differences in the comparison `check`.
    pub(super) fn entries(&self, check: &str) -> impl Iterator<Item = &'static Entry> {
        entries().iter().filter(move |Entry { listed, .. }| {
            listed.check == check
                && (listed.engines.is_empty() || listed.engines.contains_key(&self.like))
        })
    }
}
