//! What helps to decide a finding.

use ladle_engines::tree::Tree;
use ladle_engines::{Answer, EngineName};
use ladle_parser::{Edit, Edition, Rule};
use ladle_records::{Case, Evidence, Finding, Original, RuleLink, Step, Vote};
use ladle_sources::Origin;

use super::votes::add_vote;
use crate::attribute::{step_at, trace};
use crate::comparisons::TREES;
use crate::error::Error;
use crate::judge::{Failure, Judge};
use crate::markup::is_long;
use crate::settings::VERSION;
use crate::trace;

/// A record has a tree for each token of an input up to this long.
const STEPPED_BYTES: usize = 400;
/// Other engines are asked about an input up to this long, and this much of an original is kept.
const SHORT_BYTES: usize = 4096;

/// For the `finding` of `failure`, a plain tree, to which `ours` is our answer.
pub(super) fn gather(
    judge: &mut Judge,
    failure: &Failure,
    finding: &Finding,
    ours: Option<&Tree>,
) -> Result<Evidence, Error> {
    let (case, limits) = (&finding.case, judge.limits);
    let steps_with = |snapshots| match is_long(case) {
        true => Vec::from_iter(step_at(case, limits, finding.trigger.start)),
        false => trace(case, &[], limits, snapshots),
    };
    let steps = steps_with(0..0);
    let index =
        steps.iter().position(|step| step.span == (finding.trigger.start..finding.trigger.end));
    let index = index.unwrap_or(0);
    let is_stepped = case.data.len() <= STEPPED_BYTES;
    let snapshots = match case.data.len() {
        _ if is_stepped => 0..usize::MAX,
        ..=SHORT_BYTES => index.saturating_sub(1)..index,
        _ => 0..0,
    };
    let steps = steps_with(snapshots);
    let before = index.checked_sub(1).and_then(|index| steps[index].after.clone());
    let before = before.unwrap_or_else(|| trace::Snapshot {
        // A fragment starts with its root on the stack.
        open_elements: case
            .context
            .iter()
            .filter(|_| index == 0 && !is_long(case))
            .map(|_| "html".into())
            .collect(),
        ..Default::default()
    });
    let divergence = failure.answer.tree().filter(|_| finding.check.is_none());
    let mut builds_theirs = |edition: &Edition| {
        let edits = edition.rules().deviations().map(Edit::from).collect::<Vec<_>>();
        divergence.is_some_and(|theirs| judge.parser.reproduces(case, &edits, theirs))
    };
    let editions = Edition::ALL.iter().filter(|edition| builds_theirs(edition));
    Ok(Evidence {
        editions: editions.map(|edition| edition.name().into()).collect(),
        rules: steps.get(index).into_iter().flat_map(|s| s.taking_rules()).map(link).collect(),
        formatting: before.formatting_names(),
        open_elements: before.open_elements,
        steps: steps.into_iter().filter(|_| is_stepped).map(record).collect(),
        votes: votes(judge, failure, ours)?,
        original: None,
    })
}

fn link(rule: Rule) -> RuleLink {
    let section = rule.section();
    RuleLink { section: section.name().into(), name: rule.name().into(), link: section.link() }
}

fn record(step: trace::Step) -> Step {
    let after = step.after.unwrap_or_default();
    Step {
        start: step.span.start,
        end: step.span.end,
        mode: step.mode.name().into(),
        rules: step.rules.iter().map(Rule::to_string).collect(),
        formatting: after.formatting_names(),
        open_elements: after.open_elements,
        tree: after.tree.to_string(),
    }
}

/// Our answer, and that of each engine.
fn votes(judge: &mut Judge, failure: &Failure, ours: Option<&Tree>) -> Result<Vec<Vote>, Error> {
    let (mut votes, case) = (Vec::new(), &failure.case);
    let own = tree_or_reason(&failure.answer);
    add_vote(&mut votes, EngineName::LADLE.to_string(), VERSION.into(), ours.map_or(own, Ok), ours);
    for (number, tested) in judge.engines.iter_mut().enumerate() {
        let asked;
        let answer = if failure.engine == Some(number) {
            own
        } else if case.data.len() <= SHORT_BYTES && !judge.stop.is_raised() {
            asked = tested.answer(TREES, case, judge.timeout)?;
            tree_or_reason(&asked)
        } else {
            continue;
        };
        add_vote(&mut votes, tested.name.to_string(), tested.engine.version(), answer, ours);
    }
    Ok(votes)
}

fn tree_or_reason(answer: &Answer) -> Result<&Tree, &str> {
    match answer {
        Answer::Tree(tree) => Ok(tree),
        Answer::Unsupported(why) | Answer::Panic(why) => Err(why),
        Answer::Timeout => Err("no answer in time"),
    }
}

/// The case before shrinking, whose trigger is at `offset`.
pub(crate) fn original(case: &Case, origin: Option<&Origin>, offset: usize) -> Original {
    let data = &case.data;
    let start = offset.saturating_sub(SHORT_BYTES / 2).min(data.len().saturating_sub(SHORT_BYTES));
    let kept = data.floor_char_boundary(start)..data.floor_char_boundary(start + SHORT_BYTES);
    let chunks = if kept.len() == data.len() { case.chunks.clone() } else { Vec::new() };
    let line = ladle_parser::Lines::new(data).position(offset).0;
    Original {
        case: Case { data: data[kept].into(), chunks, ..case.clone() },
        length: data.len(),
        source: origin.map(|origin| origin.source.clone()),
        line: origin.map(|origin| origin.line + line - 1),
    }
}
