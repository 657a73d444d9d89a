//! A change to a case.

use std::ops::Range;

use ladle_records::Case;

/// Replacements in a case's data, and new options.
#[derive(Clone, Debug, Default)]
pub(super) struct Reduction {
    /// In order, and apart from each other.
    pub(super) splices: Vec<(Range<usize>, String)>,
    pub(super) context: Option<Option<String>>,
    pub(super) scripting_off: bool,
    pub(super) dropped_chunks: Range<usize>,
}

impl Reduction {
    pub(super) fn replace(range: Range<usize>, text: &str) -> Self {
        Self { splices: vec![(range, text.to_owned())], ..Self::default() }
    }

    pub(super) fn remove(ranges: impl IntoIterator<Item = Range<usize>>) -> Self {
        let splices = ranges.into_iter().map(|range| (range, String::new())).collect();
        Self { splices, ..Self::default() }
    }

    pub(super) fn applied_to(&self, case: &Case) -> Case {
        let mut case = case.clone();
        case.chunks.drain(self.dropped_chunks.clone());
        for (range, text) in self.splices.iter().rev() {
            case.data.replace_range(range.clone(), text);
            for cut in case.chunks.iter_mut().filter(|cut| **cut > range.start) {
                *cut = (*cut).max(range.end) - range.len() + text.len();
            }
        }
        case.chunks.dedup();
        case.scripting &= !self.scripting_off;
        if let Some(context) = &self.context {
            case.context.clone_from(context);
        }
        case
    }

    /// Keeps `origins` at one entry for each byte of the data, and one for its end.
    pub(super) fn track(&self, origins: &mut Vec<usize>) {
        for (range, text) in self.splices.iter().rev() {
            let origin = origins[range.start];
            origins.splice(range.clone(), std::iter::repeat_n(origin, text.len()));
        }
    }
}
