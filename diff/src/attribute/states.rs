//! Where an engine parts from us, by its state between tokens.

use crate::trace::{Snapshot, Step};
use ladle_engines::ParserState;
use ladle_engines::tree::Quirks;

/// The offset of the token after which the two states never agree again. `steps` has a
/// snapshot for each token.
pub(super) fn divergence(theirs: Vec<ParserState>, steps: &[Step]) -> Option<usize> {
    let mut theirs = theirs.into_iter();
    let (end_of_file, tokens) = steps.split_last()?;
    let mut parted = None;
    let mut compare = |step: &Step, state: Option<ParserState>| {
        let agree = step.after.as_ref().zip(state).is_some_and(|(ours, state)| agree(ours, &state));
        parted = if agree { None } else { parted.or(Some(step.span.start)) };
    };
    // They show their state before and after each token that is not text.
    let mut last_text = None;
    for step in tokens {
        if step.is_text {
            last_text = Some(step);
            continue;
        }
        let before = theirs.next();
        if let Some(text) = last_text.take() {
            compare(text, before);
        }
        compare(step, theirs.next());
    }
    if let Some(text) = last_text {
        compare(text, theirs.next());
    }
    parted.or(Some(end_of_file.span.start))
}

fn agree(ours: &Snapshot, theirs: &ParserState) -> bool {
    let formatting = ours.formatting.iter().flatten();
    ours.open_elements.iter().chain(formatting).chain(&ours.pointers).eq(&theirs.elements)
        && ours.tree == theirs.tree.dump
        && theirs.tree.quirks.agrees_with(Quirks::Is(ours.quirks_mode))
}
