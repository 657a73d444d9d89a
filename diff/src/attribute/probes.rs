//! Where an engine parts from us, by what it makes of probes after each prefix.

use ladle_engines::Outcome;
use ladle_parser::Edit;
use ladle_records::Case;

use crate::comparisons::TREES;
use crate::error::Error;
use crate::judge::Judge;
use crate::trace::Step;

/// What a probe is, and so which of the engine's bugs could make it differ by itself.
#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Nothing,
    Comment,
    Text,
    Element,
    Frameset,
}

/// A comment, whitespace and a `style` show the current node, in a table too. Text and the other
/// elements show the formatting list and the mode. `<frameset>` shows the frameset-ok flag.
const PROBES: [(Sort, &str); 8] = [
    (Sort::Nothing, ""),
    (Sort::Comment, "<!--x-->"),
    (Sort::Text, "x"),
    (Sort::Text, " "),
    (Sort::Element, "<x>"),
    (Sort::Element, "<style></style>"),
    (Sort::Element, "<td>"),
    (Sort::Frameset, "<frameset>"),
];

/// The offset of the token from which on every prefix shows a difference. `edits` reproduce all else
/// that the engine is known to do, and `steps` are ours under them.
pub(super) fn divergence(
    judge: &mut Judge,
    engine: usize,
    edits: &[Edit],
    case: &Case,
    steps: &[Step],
) -> Result<usize, Error> {
    let mut differing = |end: usize| -> Result<[bool; PROBES.len()], Error> {
        let cases = PROBES.map(|(_, probe)| prefix(case, end, probe));
        let (mut differs, Judge { engines, parser, timeout, .. }) = ([false; _], &mut *judge);
        parser.comparison = TREES;
        engines[engine].ask(TREES, &cases, *timeout, &mut |index, outcome| {
            if let Outcome::Tree(theirs) = outcome {
                differs[index] = !parser.reproduces(&cases[index], edits, theirs);
            }
        })?;
        Ok(differs)
    };
    // A probe that the engine gets wrong by itself says nothing about any token.
    let is_useless = differing(0)?;
    let needs_frameset = case.data.to_ascii_lowercase().contains("<frameset");
    let tokens = &steps[..steps.len().saturating_sub(1)];
    let mut parted = tokens.last().map_or(0, |step| step.span.start);
    for step in tokens.iter().rev().skip(1) {
        let differs = differing(step.span.end)?;
        let shows = |sort| {
            (0..PROBES.len()).any(|at| PROBES[at].0 == sort && differs[at] && !is_useless[at])
        };
        // One sort of probe may itself be what the engine mishandles here. Two show its state.
        let sorts =
            [Sort::Comment, Sort::Text, Sort::Element].into_iter().filter(|&one| shows(one));
        if !(shows(Sort::Nothing) || sorts.count() >= 2 || needs_frameset && shows(Sort::Frameset))
        {
            break;
        }
        parted = step.span.start;
    }
    Ok(parted)
}

/// `case` up to `end`, and then `rest`.
pub(super) fn prefix(case: &Case, end: usize, rest: &str) -> Case {
    let chunks = case.chunks.iter().copied().filter(|&cut| cut <= end).collect();
    Case { data: [&case.data[..end], rest].concat(), chunks, ..case.clone() }
}
