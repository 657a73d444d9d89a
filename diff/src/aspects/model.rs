//! What an engine is known to do beyond trees.

use ladle_corpus::{KnownAspect, known_aspects};
use ladle_parser::{Deviation, Edition, Rules};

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

    /// The entry that lists a difference with this title.
    pub(super) fn entry(&self, check: &str, title: &str) -> Option<&'static KnownAspect> {
        known_aspects().iter().find(|entry| {
            (entry.engines.is_empty() || entry.engines.contains_key(&self.like))
                && entry.check == check
                && entry.titles.iter().any(|listed| listed == title)
        })
    }
}
