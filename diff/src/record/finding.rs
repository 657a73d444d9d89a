//! The finding for a failure that needs no more shrinking.

use ladle_engines::Answer;
use ladle_engines::tree::Tree;
use ladle_records::{Finding, content_id};

use super::evidence::gather;
use super::likeness::likeness;
use crate::attribute::trigger;
use crate::checks::TOKENS;
use crate::comparisons::{Compared, TREES};
use crate::error::Error;
use crate::excerpt;
use crate::judge::{Failure, Judge, Symptom};

pub(crate) fn finding(judge: &mut Judge, failure: &Failure) -> Result<Finding, Error> {
    let mut finding = bare_finding(judge, failure);
    finding.trigger = trigger(judge, failure)?;
    let (case, is_safe) = (&failure.case, failure.engine.is_some() || !failure.symptom.is_costly());
    judge.parser.comparison = failure.comparison;
    if failure.comparison == TREES && is_safe {
        let ours = judge.parser.answer(case, &[]).cloned();
        finding.evidence = gather(judge, failure, &finding, ours.as_ref())?;
    }
    let believed = failure
        .engine
        .and_then(|engine| judge.parser.answer(case, &judge.models[engine].edits(|_| true)));
    let likeness = likeness(failure, &finding, believed);
    finding.cluster = Some(match &failure.symptom {
        // Two lines of one file are two bugs to fix, though a line may move.
        Symptom::Panic(panic) => {
            panic.place.as_ref().map_or(likeness.clone(), |it| format!("at {it}"))
        }
        _ => likeness.clone(),
    });
    finding.likeness = Some(content_id(&[&likeness]));
    Ok(finding)
}

/// Without what takes further cases to find out: its trigger, its evidence and its likeness.
pub(crate) fn bare_finding(judge: &mut Judge, failure: &Failure) -> Finding {
    let Failure { case, comparison, symptom, answer, .. } = failure;
    let invariant =
        if let Symptom::Invariant(check) = symptom { Some(check.as_str()) } else { None };
    judge.parser.comparison = *comparison;
    let (ours, theirs) = match failure.engine {
        Some(_) => (judge.parser.answer(case, &[]), answer.tree()),
        None => {
            (answer.tree(), invariant.and_then(|it| judge.ours.inspector.second_tree(case, it)))
        }
    };
    let modes = ours.zip(theirs).map(|(ours, theirs)| (ours.quirks, theirs.quirks));
    let modes = modes.filter(|(ours, theirs)| !ours.agrees_with(*theirs));
    let [ours, theirs] = shown(*comparison, ours, theirs);
    let entries = failure.explanation.causes.iter().filter_map(|cause| cause.entry);
    let mut finding = Finding {
        kind: symptom.kind(),
        against: match failure.engine {
            Some(engine) => judge.engines[engine].name.to_string(),
            None if invariant == Some(TOKENS) => "html5ever".into(),
            None => "ladle".into(),
        },
        case: case.clone(),
        ours,
        theirs: if let Answer::Unsupported(why) = answer {
            format!("unsupported: {why}")
        } else {
            theirs
        },
        quirks: modes.map(|(ours, theirs)| (ours.as_str().into(), theirs.as_str().into())),
        check: comparison.check().or(invariant).map(String::from),
        message: message(failure),
        causes: entries.map(|it| it.cause()).chain(failure.listed.map(|it| it.0.cause())).collect(),
        known: failure.has_only_known_causes(),
        change: failure.change,
        diagnosis: if let Symptom::Explained(id) = symptom { Some(id.to_string()) } else { None },
        ..Finding::default()
    };
    finding.causes.sort_by(|a, b| a.id.cmp(&b.id));
    finding.id = finding.content_id();
    finding
}

/// Both answers as text; of long ones, the part around the first difference.
pub(crate) fn shown(
    comparison: Compared,
    ours: Option<&Tree>,
    theirs: Option<&Tree>,
) -> [String; 2] {
    match ours.and_then(|ours| comparison.describe(ours)) {
        Some(ours) => excerpt::texts([
            ours,
            theirs.and_then(|it| comparison.describe(it)).unwrap_or_default(),
        ]),
        None => excerpt::dumps(ours, theirs),
    }
}

/// What the engine does, in words. None for a plain tree that differs.
pub(crate) fn message(failure: &Failure) -> Option<String> {
    match &failure.answer {
        Answer::Timeout => Some(Finding::timeout_message(failure.limit)),
        Answer::Panic(message) => Some(message.clone()),
        Answer::Unsupported(why) => Some(format!("It declines what it has answered before: {why}")),
        Answer::Tree(tree) if tree.violations.is_empty() => failure.difference.message(),
        // The checks that one input breaks are one bug.
        Answer::Tree(tree) => {
            let mut violations: Vec<_> = tree.violations.iter().collect();
            violations.dedup_by_key(|one| &one.check);
            Some(Vec::from_iter(violations.into_iter().map(|one| &*one.message)).join("\n"))
        }
    }
}
