//! Running the stored findings again, to see which are fixed and which are back.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use ladle_engines::Answer;
use ladle_records::{Change, Finding, Kind, Panic, Recorded};

use super::bug_list::BugList;
use super::look::Examiner;
use super::rechecked::{Rechecked, Rerun};
use crate::checks::TOKENS;
use crate::comparisons::{self, GROWTH};
use crate::error::Error;
use crate::examine::{
    Examined, Found, as_it_is, cases_that_show, ending_after, locate, near_cases, places,
};
use crate::explain::EditedParser;
use crate::growth::{self, Timed};
use crate::judge::{Ending, Failure, Judge, Symptom, TREES_DIFFER, short_limit};
use crate::record::bare_finding;
use crate::settings::{Isolation, Settings};

/// The time for a stored case, which may be a whole page.
const PAGE_LIMIT: Duration = Duration::from_secs(10);
/// How many failing near cases are shrunk, to see whether they have the bug.
const MOST_SHRUNK: usize = 4;

/// Which findings are run again, and how.
#[derive(Clone, Copy, Default)]
pub(super) struct Recheck<'a> {
    /// Whether that is what the run is for, so that no wait is cut short.
    pub(super) is_replay: bool,
    /// The time for each, if the user has set it.
    pub(super) limit: Option<Duration>,
    /// Only those with these ids.
    pub(super) only: Option<&'a [String]>,
}

impl Recheck<'_> {
    /// The findings to run, by engine and bug.
    pub(super) fn select(
        self,
        settings: &Settings,
        list: &BugList,
    ) -> Vec<(Option<usize>, Vec<Finding>)> {
        let mut bugs: BTreeMap<_, Vec<Finding>> = BTreeMap::new();
        for finding in &list.contents.findings {
            let engine =
                settings.against.iter().position(|engine| engine.to_string() == finding.against);
            let engine = engine.filter(|_| !is_ours(finding));
            // Nothing can end a hang inside this process.
            let is_safe = match (engine, &settings.isolation) {
                (_, Isolation::All(_)) | (Some(_), Isolation::Others(_)) => true,
                (Some(engine), _) if !settings.against[engine].runs_in_process() => true,
                _ => !symptom_of(finding).is_costly(),
            };
            let is_due = match engine {
                None => is_ours(finding) && (!self.is_replay || settings.against.is_empty()),
                Some(_) if settings.baseline.is_some() => finding.is_worse() && !finding.fixed,
                Some(_) => finding.change != Some(Change::Improved),
            };
            let is_quick = finding.check.as_deref() != Some(GROWTH);
            if is_safe
                && is_due
                && (is_quick || self.is_replay)
                && self.only.is_none_or(|ids| ids.contains(&finding.id))
            {
                let bug = list
                    .contents
                    .diagnosis_of(finding)
                    .map(|it| &it.id)
                    .or(finding.likeness.as_ref());
                bugs.entry((engine, bug.unwrap_or(&finding.id))).or_default().push(finding.clone());
            }
        }
        bugs.into_iter().map(|((engine, _), findings)| (engine, findings)).collect()
    }

    pub(super) fn run(
        self,
        judge: &mut Judge,
        examiner: Examiner<'_>,
        engine: Option<usize>,
        findings: Vec<Finding>,
    ) -> Result<Rechecked, Error> {
        let (mut reruns, mut is_fresh) = (Vec::new(), false);
        for finding in findings {
            let mut rerun = self.rerun(judge, examiner, engine, &finding)?;
            // Earlier cases may be what hides the fault, so only a new process can show a fix.
            if let (Rerun::Fixed(_), Some(engine), false, false) =
                (&rerun, engine, finding.fixed, is_fresh)
            {
                judge.engines[engine].restart();
                (rerun, is_fresh) = (self.rerun(judge, examiner, Some(engine), &finding)?, true);
            }
            reruns.push((finding, rerun));
        }
        let mut rechecked = Rechecked { engine, reruns, remains: None, location: None };
        let is_fixed_now = |(finding, rerun): &&(Finding, Rerun)| {
            !finding.fixed && matches!(rerun, Rerun::Fixed(_))
        };
        let open = rechecked.reruns.iter().filter_map(|(it, rerun)| {
            if let Rerun::Same(Some(now)) = rerun { Some((it, now)) } else { None }
        });
        if let Some((fixed, _)) =
            rechecked.reruns.iter().find(is_fixed_now).filter(|_| judge.baseline.is_none())
        {
            rechecked.remains =
                self.remains(judge, examiner, (engine, fixed), open.clone().next().map(|it| it.1))?;
        }
        // An edit of the source moves its lines.
        if let Some((finding, now)) =
            open.filter(|it| !it.0.known && !it.0.flaky).min_by_key(|it| it.0.location.is_none())
        {
            let location = match finding.location.as_ref().and_then(places::follow) {
                None => examiner.cautiously(judge, now, |judge| locate(judge, now))?.0,
                moved => moved,
            };
            rechecked.location = location.map(|location| (finding.id.clone(), location));
        }
        Ok(rechecked)
    }

    /// Stands for the failure of `finding` in asking for others like it.
    fn like(self, judge: &Judge, engine: Option<usize>, finding: &Finding) -> Failure {
        let limit = match finding.time_limit() {
            // What takes longer than that is taken to hang still.
            Some(own) if !self.is_replay => short_limit(own),
            own => self.limit.or(own).unwrap_or(judge.timeout.max(PAGE_LIMIT)),
        };
        let request = (engine, comparisons::of_finding(finding));
        let like =
            Failure::new(request, &finding.case, limit, Answer::Timeout, symptom_of(finding));
        let (change, earlier) =
            (finding.change.filter(|_| judge.baseline.is_some()), Recorded::Ours);
        Failure { change, earlier, ..like }
    }

    fn rerun(
        self,
        judge: &mut Judge,
        examiner: Examiner<'_>,
        engine: Option<usize>,
        finding: &Finding,
    ) -> Result<Rerun, Error> {
        let like = self.like(judge, engine, finding);
        let ending = match engine {
            _ if (examiner.is_stopped)() => Ending::Unasked,
            Some(engine) if finding.check.as_deref() == Some(GROWTH) => {
                match growth::rerun(judge, engine, &finding.case)? {
                    Timed::Linear => Ending::Agreed,
                    Timed::NotCompared(why) => Ending::Declined(why),
                    Timed::Slow(_) => return Ok(Rerun::Same(None)),
                }
            }
            _ if finding.earlier.is_empty() => {
                judge.try_like(&like, std::slice::from_ref(&finding.case))?.remove(0)
            }
            _ => ending_after(judge, &like, &finding.earlier)?,
        };
        let now = match ending {
            Ending::Unasked => return Ok(Rerun::NotRun("the run was ended".into())),
            Ending::Excused => return Ok(Rerun::NoChange),
            Ending::Declined(_) if finding.is_refusal() => return Ok(Rerun::Same(None)),
            Ending::Declined(why) => {
                return Ok(Rerun::NotRun(format!(
                    "{} answers \"unsupported\": {why}",
                    finding.against
                )));
            }
            Ending::Failed(now) if now.symptom != Symptom::Improved => Some(*now),
            _ => None,
        };
        let own = examiner.list.contents.diagnosis_of(finding).map(|it| it.id.as_str());
        // Of several causes, it stays with the one that it was found for.
        let now = now.map(|now| {
            match now.explanation.causes.iter().find(|cause| Some(&*cause.id) == own).cloned() {
                Some(cause) => now.with_symptom(Symptom::Explained(cause.id.clone())),
                None => now,
            }
        });
        let (bare, mut now) = (now.as_ref().map(|now| bare_finding(judge, now)), now);
        let is_same_way = bare.as_ref().is_some_and(|bare| bare.id == finding.id);
        now.iter_mut().for_each(|now| {
            now.limit = finding.time_limit().filter(|_| !self.is_replay).unwrap_or(now.limit)
        });
        Ok(match now.zip(bare) {
            Some((now, bare)) if is_same_way && bare.tree_id() == finding.tree_id() => {
                Rerun::Same(Some(now))
            }
            _ if finding.flaky && finding.earlier.is_empty() => Rerun::Unrepeated,
            None => Rerun::Fixed(None),
            Some((now, _)) if now.comparison != like.comparison => {
                Rerun::NotRun(TREES_DIFFER.into())
            }
            Some((now, _))
                if !is_same_way && matches!(now.symptom.kind(), Kind::Panic | Kind::Timeout) =>
            {
                Rerun::Worse(now)
            }
            // The pinned cases tell whether what it answers now is a change.
            _ if !finding.changed_answers.is_empty() => Rerun::Fixed(None),
            Some((now, _)) => {
                let causes = &now.explanation.causes;
                let has_other_bugs =
                    !causes.is_empty() && causes.iter().all(|cause| Some(&*cause.id) != own);
                match is_same_way && !has_other_bugs && !finding.fixed {
                    true => Rerun::Altered(as_it_is(judge, &now)?.into()),
                    false => Rerun::Fixed(Some(now)),
                }
            }
        })
    }

    /// What is left of the bug of `fixed`: a near case that has it, or a narrower diagnosis. `open`
    /// is another of its findings, if one still fails.
    fn remains(
        self,
        judge: &mut Judge,
        examiner: Examiner<'_>,
        (engine, fixed): (Option<usize>, &Finding),
        open: Option<&Failure>,
    ) -> Result<Option<Found>, Error> {
        let (like, own) =
            (self.like(judge, engine, fixed), examiner.list.contents.diagnosis_of(fixed));
        let own = own.map(|it| Arc::<str>::from(it.id.as_str()));
        let near = match open {
            Some(open) => Vec::from_iter(own.is_some().then(|| open.clone())),
            None if fixed.flaky || fixed.check.as_deref() == Some(GROWTH) => Vec::new(),
            None => {
                // Some of them may hang, however the witness failed.
                let guarded = like.clone().with_symptom(Symptom::Improved);
                let departure =
                    engine.zip(own.as_ref()).and_then(|(it, id)| judge.models[it].get(id));
                let cases = match departure {
                    Some(one) => {
                        cases_that_show(one, &fixed.case, &mut EditedParser::small(like.comparison))
                    }
                    None => near_cases(&fixed.case),
                };
                let endings =
                    examiner.cautiously(judge, &guarded, |judge| judge.try_like(&like, &cases))?.0;
                endings.into_iter().filter_map(Ending::into_failure).collect()
            }
        };
        let has_bug = |near: Failure| match &own {
            Some(id) => near
                .explanation
                .causes
                .iter()
                .any(|it| it.id == *id)
                .then(|| near.with_symptom(Symptom::Explained(id.clone()))),
            None => (near.symptom.kind() == fixed.kind && near.explanation.causes.is_empty())
                .then_some(near),
        };
        for near in near.into_iter().filter_map(has_bug).take(MOST_SHRUNK) {
            if let Some(narrower) = narrower(judge, examiner, &near)? {
                return Ok(Some(narrower));
            } else if let (None, Examined::Found(found)) =
                (open, examiner.examine(judge, &near, false, false)?.0)
                && (own.is_some() || found.finding.likeness == fixed.likeness)
            {
                return Ok(Some(*found));
            }
        }
        Ok(None)
    }
}

/// A finding for `failure` under a diagnosis that says less than its present one.
fn narrower(
    judge: &mut Judge,
    examiner: Examiner<'_>,
    failure: &Failure,
) -> Result<Option<Found>, Error> {
    let (Some(engine), Symptom::Explained(id), models) =
        (failure.engine, &failure.symptom, judge.models.clone())
    else {
        return Ok(None);
    };
    let Some(wide) = Arc::make_mut(&mut judge.models)[engine].remove(id) else { return Ok(None) };
    let unexplained = judge.reconsider(failure.clone()).into_failure();
    let examined = unexplained.map(|it| examiner.examine(judge, &it, false, true)).transpose()?;
    judge.models = models;
    let Some((Examined::Found(found), _)) = examined else { return Ok(None) };
    Ok(found
        .diagnosis
        .as_ref()
        .is_some_and(|(new, _)| new.id != wide.id && new.is_within(&wide))
        .then_some(*found))
}

pub(super) fn is_ours(finding: &Finding) -> bool {
    finding.against == "ladle" || finding.check.as_deref() == Some(TOKENS)
}

fn symptom_of(finding: &Finding) -> Symptom {
    match (finding.kind, &finding.check) {
        (Kind::Timeout, _) => Symptom::Timeout,
        (Kind::Panic, _) => {
            Symptom::Panic(Panic::read(finding.message.as_deref().unwrap_or_default()))
        }
        (_, Some(check)) => Symptom::Invariant(check.clone()),
        (_, None) => Symptom::Differs(String::new()),
    }
}
