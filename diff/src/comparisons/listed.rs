//! The known differences beyond trees, which no edit reproduces and a list describes.

use std::sync::LazyLock;

use ladle_corpus::{KnownAspect, known_aspects};
use ladle_records::Case;
use regex_lite::Regex;

/// An entry of `corpus/known/aspects/`, with what it needs compiled.
#[derive(Debug)]
pub(crate) struct ListedDifference {
    pub(crate) entry: &'static KnownAspect,
    input: Option<Regex>,
    context: Option<Regex>,
    answer: Option<Regex>,
}

/// Those of the engine with this name, in the comparison `check`.
pub(crate) fn listed(engine: &str, check: &str) -> Vec<&'static ListedDifference> {
    static ALL: LazyLock<Vec<ListedDifference>> = LazyLock::new(|| {
        let compile = |listed: &'static KnownAspect| {
            let regex = |pattern: &String| {
                Regex::new(pattern).unwrap_or_else(|error| panic!("{}: {error}", listed.id))
            };
            let [input, context, answer] =
                [&listed.needs.input, &listed.needs.context, &listed.needs.answer]
                    .map(|pattern| pattern.as_ref().map(regex));
            ListedDifference { entry: listed, input, context, answer }
        };
        known_aspects().iter().map(compile).collect()
    });
    let applies = |one: &&ListedDifference| {
        let KnownAspect { engines, .. } = one.entry;
        one.entry.check == check && (engines.is_empty() || engines.contains_key(engine))
    };
    ALL.iter().filter(applies).collect()
}

impl ListedDifference {
    /// Whether `case`, to which the standard gives `answer`, has all that this needs.
    pub(crate) fn can_show_in(&self, case: &Case, answer: &str) -> bool {
        let context = case.context.as_deref().unwrap_or_default();
        [(&self.input, &*case.data), (&self.context, context), (&self.answer, answer)]
            .into_iter()
            .all(|(regex, text)| regex.as_ref().is_none_or(|regex| regex.is_match(text)))
    }

    /// Overwrites what this needs of the input. The cuts keep their places.
    pub(crate) fn overwrite_in(&self, case: &mut Case) {
        let Some(regex) = &self.input else { return };
        let plain = |found: &regex_lite::Captures<'_>| "x".repeat(found[0].len());
        case.data = regex.replace_all(&case.data, plain).into_owned();
    }
}
