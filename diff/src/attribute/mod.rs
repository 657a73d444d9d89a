//! Finding the token at which two parsers part. The trees may stay equal for long after it.

mod edits;
mod long;
mod probes;

use std::ops::Range;

use ladle_parser::{Edit, Limits};
use ladle_records::{Case, Trigger};

use crate::comparisons::TREES;
use crate::error::Error;
use crate::explain::{EditedParser, edits_of};
use crate::judge::{Failure, Judge, Symptom};
use crate::markup::is_long;
use crate::trace::{Step, Tracer};
use probes::prefix;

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
    EditedParser::new(limits).observe(case, edits, &mut tracer);
    tracer.steps
}

/// The token at which the parsers part on the case of `failure`.
pub(crate) fn trigger(judge: &mut Judge, failure: &Failure) -> Result<Trigger, Error> {
    let (case, limits) = (&failure.case, judge.limits);
    if let Some(check) = failure.comparison.check() {
        // No insertion mode is to blame, so the findings of one comparison are one group.
        return Ok(Trigger { token_class: check.into(), ..Trigger::default() });
    } else if failure.engine.is_none() && failure.symptom.is_costly() {
        // Our parser cannot be run on it in this process.
        let (end, unknown) = (case.data.len(), || "unknown".to_owned());
        return Ok(Trigger {
            start: end,
            end,
            mode: unknown(),
            token_class: unknown(),
            inferred: true,
        });
    }
    judge.parser.comparison = TREES;
    if is_long(case) {
        let last = case.data.len() - 1;
        let trees =
            failure.answer.tree().and_then(|it| Some((judge.parser.answer(case, &[])?, it)));
        let offset =
            trees.map_or(last, |(ours, theirs)| first_difference(case, limits, ours, theirs));
        return Ok(trigger_at(step_at(case, limits, offset.min(last)).as_ref(), true));
    }
    let steps = trace(case, &[], limits, 0..0);
    let is_short = case.data.len() <= SHORT;
    let (offset, inferred) = match (failure.engine, &failure.symptom, judge.baseline) {
        (_, Symptom::Explained(id), _) => {
            let causes = &failure.explanation.causes;
            let others = edits_of(causes.iter().filter(|cause| cause.id != *id));
            (edits::first_change(&mut judge.parser, case, &others, &edits_of(causes)), false)
        }
        // What has improved shows in the baseline.
        (_, Symptom::Improved, Some(baseline)) if is_short => {
            (probes::divergence(judge, baseline, &[], case, &steps)?, true)
        }
        (Some(engine), Symptom::Differs(_), _) if is_short => {
            let believed = judge.models[engine].edits(|_| true);
            let steps = trace(case, &believed, limits, 0..0);
            (probes::divergence(judge, engine, &believed, case, &steps)?, true)
        }
        // Each try would cost a wait or a restart, and a shrunk case ends with its trigger.
        (_, symptom, _) if symptom.is_costly() => (case.data.len().saturating_sub(1), true),
        _ => (first_failing_token(judge, failure, &steps)?, failure.engine.is_some()),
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

/// The offset of the last token of the shortest prefix that fails, by bisection.
fn first_failing_token(
    judge: &mut Judge,
    failure: &Failure,
    steps: &[Step],
) -> Result<usize, Error> {
    let (mut low, mut high) = (0, steps.len().saturating_sub(1));
    while low < high {
        let middle = low.midpoint(high);
        match judge.reproduce(failure, &prefix(&failure.case, steps[middle].span.end, ""))? {
            Some(_) => high = middle,
            None => low = middle + 1,
        }
    }
    Ok(steps.get(low).map_or(0, |step| step.span.start))
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use ladle_records::Recorded;

    use super::*;
    use crate::explain::{Departure, Model};
    use crate::judge::Batch;
    use crate::settings::Settings;

    /// The trigger of an input that is not shrunk, and whether it was inferred. Of the engine's
    /// differences only `known` is known, if any.
    fn token(against: &str, known: Option<&str>, case: &Case) -> (String, bool) {
        let settings = Settings { against: vec![against.parse().unwrap()], ..Settings::default() };
        let (mut judge, mut model) = (Judge::start(&settings).unwrap(), Model::default());
        known.inspect(|id| model.add(Departure::diagnosed(against, vec![id.parse().unwrap()])));
        judge.models = Arc::new(vec![model]);
        let batch = Batch::new(TREES, std::slice::from_ref(case), settings.timeout);
        let ending = judge.try_cases(0, batch, Recorded::Unknown).unwrap().remove(0);
        let found = trigger(&mut judge, &ending.into_failure().unwrap()).unwrap();
        (case.data[found.start..found.end].into(), found.inferred)
    }

    #[test]
    fn the_trigger_comes_several_tokens_before_the_trees_differ() {
        // html5ever pops on </span> and we do not. Nothing shows until the text arrives.
        let case = Case::new("<span><search></span></b></i></u>x");
        for known in [None, Some("lacks.special.search")] {
            assert_eq!(token("html5ever", known, &case), ("</span>".into(), known.is_none()));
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
