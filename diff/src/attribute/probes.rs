//! Where a black box parts from us, by what it makes of probes after each prefix.

use ladle_parser::Rules;
use ladle_records::Case;

use super::prefix;
use crate::Error;
use crate::engines::Outcome;
use crate::judge::Judge;
use crate::trace::Step;

const TEXT: &str = "x";
const COMMENT: &str = "<!--x-->";

/// A comment shows the current node. Text and an element show the formatting list and the mode.
/// `<frameset>` shows the frameset-ok flag.
const PROBES: [&str; 5] = ["", COMMENT, TEXT, "<x>", "<frameset>"];

/// The offset of the token from which on every prefix shows a difference.
pub(super) fn divergence(
    judge: &mut Judge,
    opponent: usize,
    rules: Rules,
    case: &Case,
    steps: &[Step],
) -> Result<usize, Error> {
    let tokens = &steps[..steps.len().saturating_sub(1)];
    let mut parted = tokens.last().map_or(0, |step| step.span.start);
    for pair in tokens.windows(2).rev() {
        let (step, next) = (&pair[0], &pair[1]);
        // A probe like the next token would meet the same bug, and blame the token before it.
        let probes = PROBES.into_iter().filter(|probe| !resembles(probe, next, case));
        let cases: Vec<Case> = probes.map(|probe| prefix(case, step.span.end, probe)).collect();
        let mut differs = false;
        let engine = &mut judge.parsers.opponents[opponent].engine;
        engine.parse(&cases, judge.parsers.timeout, &mut |index, outcome| {
            if let Outcome::Tree(theirs) = outcome {
                differs |= !judge.explainer.reproduces(&cases[index], rules, theirs);
            }
        })?;
        if !differs {
            break;
        }
        parted = step.span.start;
    }
    Ok(parted)
}

fn resembles(probe: &str, step: &Step, case: &Case) -> bool {
    let token = &case.data[step.span.clone()];
    match probe {
        TEXT => step.is_text,
        COMMENT => !step.is_text && token.starts_with("<!"),
        "<x>" => token == probe,
        _ => false,
    }
}
