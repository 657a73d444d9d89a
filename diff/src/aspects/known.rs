//! Whether a known difference accounts for a failure, and for all of it.

use std::sync::LazyLock;

use ladle_corpus::{KnownAspect, known_aspects};
use ladle_records::Case;
use regex_lite::Regex;

/// An entry of `corpus/known/aspects/`, with what it needs compiled.
#[derive(Debug)]
pub(super) struct Entry {
    pub(super) listed: &'static KnownAspect,
    input: Option<Regex>,
    context: Option<Regex>,
    answer: Option<Regex>,
}

pub(super) fn entries() -> &'static [Entry] {
    static ALL: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let compile = |listed: &'static KnownAspect| {
            let regex = |pattern: &String| {
                Regex::new(pattern).unwrap_or_else(|error| panic!("{}: {error}", listed.id))
            };
            let [input, context, answer] =
                [&listed.needs.input, &listed.needs.context, &listed.needs.answer]
                    .map(|pattern| pattern.as_ref().map(regex));
            Entry { listed, input, context, answer }
        };
        known_aspects().iter().map(compile).collect()
    });
    &ALL
}

impl Entry {
    /// Whether `case`, to which the standard gives `answer`, has all that this needs.
    pub(super) fn can_show_in(&self, case: &Case, answer: &str) -> bool {
        let context = case.context.as_deref().unwrap_or_default();
        [(&self.input, &*case.data), (&self.context, context), (&self.answer, answer)]
            .into_iter()
            .all(|(regex, text)| regex.as_ref().is_none_or(|regex| regex.is_match(text)))
    }

    /// Overwrites what this needs of the input. The cuts keep their places.
    pub(super) fn overwrite_in(&self, case: &mut Case) {
        let Some(regex) = &self.input else { return };
        let plain = |found: &regex_lite::Captures<'_>| "x".repeat(found[0].len());
        case.data = regex.replace_all(&case.data, plain).into_owned();
    }
}
