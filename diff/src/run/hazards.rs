//! The listed bugs that hang or kill an engine.

use std::collections::BTreeSet;

use super::bug_list::{BugList, Witnessed};
use crate::judge::{Failure, Symptom};
use crate::pattern::Pattern;

impl BugList {
    /// What hangs or kills an engine, and so is kept out of generated cases. At first that is only
    /// the marks of a witness in an unbroken row.
    pub(super) fn hazards(&self) -> impl Iterator<Item = (&Witnessed, Pattern)> {
        // What fails only at a great size says nothing against short cases with the same tags.
        let is_hazard = |it: &Failure| it.symptom.is_costly() && it.case.repeats().is_empty();
        self.witnessed.iter().filter(move |one| is_hazard(&one.failure)).flat_map(|one| {
            let patterns = one.patterns.iter().filter(|pattern| !pattern.is_empty());
            patterns.map(move |pattern| (one, pattern.clone().unbroken(!one.is_avoided_widely)))
        })
    }

    pub(super) fn avoid_widely(&mut self, index: usize) {
        self.witnessed.get_mut(index).into_iter().for_each(|one| one.is_avoided_widely = true);
    }

    /// A line for the report on each hazard.
    pub(super) fn avoided(&self) -> BTreeSet<String> {
        let describe = |(one, _): (&Witnessed, Pattern)| {
            let Failure { case, symptom, engine, .. } = &one.failure;
            let data = if case.data.is_empty() {
                "anything"
            } else {
                &case.data[..case.data.floor_char_boundary(120)]
            };
            let context = String::from_iter(
                case.context.iter().map(|name| format!(" in the context {name}")),
            );
            let apart = if one.is_avoided_widely { ", or with other tags in between" } else { "" };
            let verb = if *symptom == Symptom::Timeout { "hangs" } else { "crashes" };
            format!(
                "inputs with {data}{context}{apart}, which {verb} {}",
                engine.map_or("ladle", |it| &self.names[it])
            )
        };
        self.hazards().map(describe).collect()
    }
}
