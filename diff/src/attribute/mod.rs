//! Finding the token at which two parsers part. The trees may stay equal for long after it.

mod edits;
mod long;
mod probes;
mod states;

use std::ops::Range;

use ladle_parser::{Edit, Limits};
use ladle_records::{Case, Change, Trigger};

use crate::Error;
use crate::compare::{Fault, Symptom};
use crate::explain::{Mimic, edits_of};
use crate::judge::{Judge, Reproduction, short_limit};
use crate::markup::is_long;
use crate::trace::{Step, Tracer};
pub(crate) use long::{first_difference, step_at};

/// Beyond this many bytes, comparing the parsers at every token costs too much.
const SHORT: usize = 4096;

/// Our steps under `edits`, with snapshots after those in `snapshots`. If the parser panics, the
/// last is the one in which it did.
pub(crate) fn trace(
    case: &Case,
    edits: &[Edit],
    limits: Limits,
    snapshots: Range<usize>,
) -> Vec<Step> {
    let mut tracer = Tracer::with_snapshots(snapshots);
    Mimic::new(limits).observe(case, edits, &mut tracer);
    tracer.steps
}

/// The trigger of `fault`, which `reproduction` shows for `case`.
pub(crate) fn trigger(
    judge: &mut Judge,
    fault: &Fault,
    case: &Case,
    reproduction: &Reproduction,
) -> Result<Trigger, Error> {
    if fault.is_fatal_to_us() {
        let end = case.data.len();
        let unknown = || "unknown".to_owned();
        return Ok(Trigger {
            start: end,
            end,
            mode: unknown(),
            token_class: unknown(),
            inferred: true,
        });
    }
    let limits = judge.parsers.limits;
    if is_long(case) {
        let last = case.data.len() - 1;
        let trees = reproduction.ours.as_ref().zip(reproduction.theirs.as_ref());
        let offset =
            trees.map_or(last, |(ours, theirs)| first_difference(case, limits, ours, theirs));
        return Ok(trigger_at(step_at(case, limits, offset.min(last)).as_ref(), true));
    }
    let steps = trace(case, &[], limits, 0..0);
    let (offset, inferred) = match (fault.opponent, &fault.symptom) {
        (_, Symptom::Explained(id)) => {
            let causes = || reproduction.explanation.iter().flat_map(|found| &found.causes);
            let all: Vec<Edit> = edits_of(causes()).collect();
            let others = edits_of(causes().filter(|cause| cause.id != *id));
            let mimic = &mut judge.explainer.mimic;
            (edits::first_change(mimic, case, &others.collect::<Vec<_>>(), &all), false)
        }
        (Some(opponent), Symptom::Unexplained) if case.data.len() <= SHORT => {
            // What has improved shows in the baseline, whose bugs must then not be mimicked.
            match judge.parsers.baseline.filter(|_| fault.change == Some(Change::Improved)) {
                Some(baseline) => divergence(judge, baseline, case, &[])?,
                None => {
                    let known = judge.explainer.models[opponent].edits();
                    divergence(judge, opponent, case, &known)?
                }
            }
        }
        // Each try would cost the whole time limit, and a shrunk case ends with its trigger.
        (_, Symptom::Timeout) => (case.data.len().saturating_sub(1), true),
        _ => (first_failing_token(judge, fault, case, &steps)?, fault.opponent.is_some()),
    };
    let step = steps.iter().find(|step| step.span.end > offset).or(steps.last());
    Ok(trigger_at(step, inferred))
}

fn trigger_at(step: Option<&Step>, inferred: bool) -> Trigger {
    step.map_or_else(Trigger::default, |step| Trigger {
        start: step.span.start,
        end: step.span.end,
        mode: step.mode.name().into(),
        token_class: step.token_class().into(),
        inferred,
    })
}

/// The offset of the token at which the two part, and whether that was inferred. `edits`
/// mimic all else that the engine is known to do, so that only this difference is left.
fn divergence(
    judge: &mut Judge,
    opponent: usize,
    case: &Case,
    edits: &[Edit],
) -> Result<(usize, bool), Error> {
    let their_states = judge.parsers.opponents[opponent].engine.states(case);
    let snapshots = if their_states.is_some() { 0..usize::MAX } else { 0..0 };
    let steps = trace(case, edits, judge.parsers.limits, snapshots);
    let seen = their_states.and_then(|theirs| states::divergence(theirs, &steps));
    // The frameset-ok flag is not part of the state that an engine shows.
    let is_frameset = |offset: usize| {
        let tag = case.data.as_bytes()[offset..].get(..9);
        tag.is_some_and(|tag| tag.eq_ignore_ascii_case(b"<frameset"))
    };
    if let Some(offset) = seen.filter(|&offset| !is_frameset(offset)) {
        return Ok((offset, false));
    }
    let inferred = probes::divergence(judge, opponent, edits, case, &steps)?;
    Ok(seen.filter(|&seen| seen <= inferred).map_or((inferred, true), |seen| (seen, false)))
}

/// The offset of the last token of the shortest prefix that fails, by bisection.
fn first_failing_token(
    judge: &mut Judge,
    fault: &Fault,
    case: &Case,
    steps: &[Step],
) -> Result<usize, Error> {
    let (mut low, mut high) = (0, steps.len().saturating_sub(1));
    let timeout = judge.parsers.timeout;
    let is_hang = fault.symptom == Symptom::Timeout && !is_long(case);
    let limit = if is_hang { short_limit(timeout) } else { timeout };
    while low < high {
        let middle = low.midpoint(high);
        let prefix = prefix(case, steps[middle].span.end, "");
        match judge.reproduce(fault, &prefix, limit)? {
            Some(_) => high = middle,
            None => low = middle + 1,
        }
    }
    Ok(steps.get(low).map_or(0, |step| step.span.start))
}

/// `case` up to `end`, and then `rest`.
fn prefix(case: &Case, end: usize, rest: &str) -> Case {
    Case {
        data: [&case.data[..end], rest].concat(),
        context: case.context.clone(),
        scripting: case.scripting,
        chunks: case.chunks.iter().copied().filter(|&cut| cut <= end).collect(),
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::Settings;
    use crate::explain::{Difference, Model};

    /// The trigger of an input that is not shrunk, and whether it was inferred. Of the engine's
    /// differences only `known` is known, if any.
    fn token(against: &str, known: Option<&str>, case: &Case) -> (String, bool) {
        let settings = Settings { against: vec![against.parse().unwrap()], ..Settings::default() };
        let (mut judge, mut model) = (Judge::start(&settings).unwrap(), Model::default());
        let known = known.map(|id| Difference::diagnosed(against, vec![id.parse().unwrap()]));
        let symptom =
            known.as_ref().map_or(Symptom::Unexplained, |one| Symptom::Explained(one.id.clone()));
        known.into_iter().for_each(|one| model.add(one));
        judge.explainer.models = Arc::new(vec![model]);
        let fault = Fault { opponent: Some(0), symptom, change: None };
        let reproduction = judge.reproduce(&fault, case, settings.timeout).unwrap().unwrap();
        let found = trigger(&mut judge, &fault, case, &reproduction).unwrap();
        (case.data[found.start..found.end].into(), found.inferred)
    }

    #[test]
    fn the_trigger_comes_several_tokens_before_the_trees_differ() {
        // html5ever pops on </span> and we do not. Nothing shows until the text arrives.
        let case = Case::new("<span><search></span></b></i></u>x");
        for known in [None, Some("lacks.special.search")] {
            assert_eq!(token("html5ever", known, &case), ("</span>".into(), false));
        }
    }

    #[test]
    fn a_flag_that_no_list_shows_is_seen_by_its_edit_or_by_probes() {
        let case = Case::new("<template></template><span></span><!----><frameset>");
        for against in ["html5ever", "2025"] {
            assert_eq!(token(against, None, &case), ("<span>".into(), true), "{against}");
            let known = Some("implied-body-keeps-frameset-ok");
            assert_eq!(token(against, known, &case), ("<span>".into(), false), "{against}");
        }
    }

    #[test]
    fn a_token_that_is_itself_mishandled_is_not_blamed_on_the_one_before() {
        assert_eq!(token("2025", None, &Case::new("<p><b><?a b?>")).0, "<?a b?>");
    }
}
