//! Putting one probe's cases to one engine.

use std::cell::LazyCell;
use std::time::Duration;

use ladle_engines::query::{Answer, Parsed, Query};
use ladle_parser::{Edit, Limits, Rules};
use ladle_records::{Case, Cause, Finding, Kind};

use super::known::Entry;
use super::{Difference, Expected, Model, Probe};
use crate::engines::Engine;
use crate::engines::ours::Ours;
use crate::known::{KnownDifference, known_differences};
use crate::{Error, guard};

const UNDECIDED: &str = "the standard does not decide the answer, or the case passes a limit";
pub(super) const TREES_DIFFER: &str = "the plain trees do not agree";

pub(crate) struct Trial<'a> {
    pub(super) engine: &'a mut dyn Engine,
    pub(super) model: &'a Model,
    pub(super) ours: Ours,
    pub(super) timeout: Duration,
}

pub(crate) enum Verdict {
    /// Nothing can be told, for this reason.
    NotCompared(String),
    Agrees,
    Fails(Box<Failure>),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Failure {
    pub(crate) kind: Kind,
    pub(crate) difference: Difference,
    /// The known differences that account for it.
    pub(crate) causes: Vec<Cause>,
    /// Whether they excuse it.
    pub(crate) is_known: bool,
    pub(super) ours: Parsed,
    pub(super) theirs: Option<Parsed>,
}

impl Failure {
    /// The engine gives no answer: it overruns its time, or else fails with `message`.
    pub(super) fn unanswered(message: Option<String>, when: &str) -> Self {
        let (kind, verb) = match message {
            Some(_) => (Kind::Panic, "fails"),
            None => (Kind::Timeout, "hangs"),
        };
        let difference =
            Difference { detail: message, ..Difference::new(format!("{verb} {when}")) };
        Self { kind, difference, ..Self::default() }
    }

    /// Whether `other`, a failure on the same case, has the same wrong answer.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        self.difference.title == other.difference.title
            && self.theirs.iter().zip(&other.theirs).all(|(own, other)| is_same(own, other))
    }

    /// Names the one of `entries` that lists its title, if there is one.
    pub(super) fn look_up<'e>(
        &mut self,
        entries: impl IntoIterator<Item = &'e Entry>,
        model: &Model,
    ) {
        let mut listed = entries.into_iter().map(|entry| entry.listed);
        if let Some(entry) = listed.find(|entry| entry.titles.contains(&self.difference.title)) {
            (self.causes, self.is_known) = (vec![entry.cause()], model.excuses);
        }
    }
}

impl<'a> Trial<'a> {
    pub(crate) fn new(
        engine: &'a mut dyn Engine,
        model: &'a Model,
        limits: Limits,
        timeout: Duration,
    ) -> Self {
        Self { engine, model, ours: Ours::new(Rules::default(), limits), timeout }
    }

    pub(crate) fn run_one(&mut self, probe: &dyn Probe, case: &Case) -> Result<Verdict, Error> {
        Ok(self.run(probe, std::slice::from_ref(case))?.remove(0))
    }

    /// A verdict for each of `cases`.
    pub(crate) fn run(&mut self, probe: &dyn Probe, cases: &[Case]) -> Result<Vec<Verdict>, Error> {
        let mut verdicts = self.compare(probe, cases)?;
        for (case, verdict) in cases.iter().zip(&mut verdicts) {
            if let Verdict::Fails(failure) = verdict
                && failure.causes.is_empty()
            {
                self.match_known(probe, case, failure)?;
            }
        }
        Ok(verdicts)
    }

    /// A title alone would excuse any second fault of that description. So the case must have
    /// what the known difference needs, and must not fail without it.
    fn match_known(
        &mut self,
        probe: &dyn Probe,
        case: &Case,
        failure: &mut Failure,
    ) -> Result<(), Error> {
        let model = self.model;
        let can_show = |case: &Case, failure: &Failure| {
            let answer = LazyCell::new(|| probe.describe(&failure.ours).unwrap_or_default());
            let entries = model.entries(probe.check());
            Vec::from_iter(entries.filter(|entry| entry.can_show_in(case, &answer)))
        };
        let (entries, mut rest) = (can_show(case, failure), case.clone());
        if entries.is_empty() {
            return Ok(());
        }
        entries.iter().for_each(|entry| entry.overwrite_in(&mut rest));
        if rest != *case
            && let [Verdict::Fails(other)] = &self.compare(probe, std::slice::from_ref(&rest))?[..]
            && other.causes.is_empty()
            && can_show(&rest, other).is_empty()
        {
            return Ok(());
        }
        // Shrinking keeps the class, and so cannot slip from another fault to a known one.
        failure.difference.class.push_str(", where a known difference can show");
        failure.look_up(entries, model);
        Ok(())
    }

    fn compare(&mut self, probe: &dyn Probe, cases: &[Case]) -> Result<Vec<Verdict>, Error> {
        let can = self.engine.can();
        let lacked = probe.ability().filter(|ability| !can.contains(ability));
        let reason = lacked.map_or(UNDECIDED.into(), |ability| ability.lack());
        let mut verdicts: Vec<_> =
            cases.iter().map(|_| Verdict::NotCompared(reason.clone())).collect();
        let (mut open, mut queries) = (Vec::new(), Vec::new());
        for (index, case) in cases.iter().enumerate().filter(|_| lacked.is_none()) {
            let Some(query) = probe.query(case) else { continue };
            if let Some(ours) = self.our_answer(probe, case, &query, Rules::default()) {
                open.push((index, ours));
                queries.push(query);
            }
        }
        let mut answers = self.engine.ask(&queries, self.timeout)?;
        self.ask_again(probe, open.iter().map(|&(index, _)| &cases[index]), &mut answers)?;

        let mut failing = Vec::new();
        for (((index, ours), query), answer) in open.into_iter().zip(&queries).zip(answers) {
            let when = format!("on a request that compares `{}`", probe.check());
            let failure = match answer {
                Answer::Unsupported(why) => {
                    verdicts[index] = Verdict::NotCompared(why);
                    continue;
                }
                Answer::Parsed(theirs) if is_same(&ours, &theirs) => None,
                Answer::Parsed(theirs) => self.explain(probe, &cases[index], query, theirs),
                Answer::Panic(message) => Some(Failure::unanswered(Some(message), &when)),
                Answer::Timeout => Some(Failure::unanswered(None, &when)),
            };
            failing.extend(failure.is_some().then_some(index));
            let fails = |failure| Verdict::Fails(Box::new(Failure { ours, ..failure }));
            verdicts[index] = failure.map_or(Verdict::Agrees, fails);
        }
        let controls: Vec<_> = failing.iter().map(|&at| probe.control(&cases[at], &can)).collect();
        for (index, agrees) in failing.into_iter().zip(self.trees_agree(&controls)?) {
            if !agrees {
                verdicts[index] = Verdict::NotCompared(TREES_DIFFER.into());
            }
        }
        Ok(verdicts)
    }

    /// Sets aside a wrong tree that `edits`, the engine's bugs in plain trees, reproduce. With
    /// shadow roots on, those can show where they do not in the plain tree.
    pub(crate) fn set_aside_if_reproduced(
        &mut self,
        (probe, case): (&dyn Probe, &Case),
        edits: &[Edit],
        verdict: &mut Verdict,
    ) {
        let Verdict::Fails(failure) = verdict else { return };
        if probe.check() != Finding::SHADOW_ROOTS || edits.is_empty() || !failure.causes.is_empty()
        {
            return;
        }
        self.ours.parser.options.edits = edits.to_vec();
        let ours = probe.query(case).and_then(|query| self.ask_ours(&query, self.model.rules));
        self.ours.parser.options.edits.clear();
        if ours.zip(failure.theirs.as_ref()).is_some_and(|(ours, theirs)| is_same(&ours, theirs)) {
            *verdict = Verdict::NotCompared(TREES_DIFFER.into());
        }
    }

    /// For each query, whether the engine builds the standard's tree.
    pub(super) fn trees_agree(&mut self, queries: &[Query]) -> Result<Vec<bool>, Error> {
        let answers = self.engine.ask(queries, self.timeout)?;
        let agrees = |(query, answer)| match (self.ask_ours(query, Rules::default()), answer) {
            (Some(ours), Answer::Parsed(theirs)) => ours.tree.agrees_with(&theirs.tree),
            _ => false,
        };
        Ok(queries.iter().zip(answers).map(agrees).collect())
    }

    /// Asks the second query of each case that has one.
    fn ask_again<'c>(
        &mut self,
        probe: &dyn Probe,
        cases: impl Iterator<Item = &'c Case>,
        answers: &mut [Answer],
    ) -> Result<(), Error> {
        let (firsts, queries): (Vec<&mut Answer>, Vec<Query>) = (cases.zip(answers))
            .filter_map(|(case, answer)| {
                let Answer::Parsed(first) = answer else { return None };
                probe.second_query(case, first).map(|query| (answer, query))
            })
            .unzip();
        for (first, second) in firsts.into_iter().zip(self.engine.ask(&queries, self.timeout)?) {
            match (first, second) {
                (Answer::Parsed(first), Answer::Parsed(second)) => first.tree = second.tree,
                (first, second) => *first = second,
            }
        }
        Ok(())
    }

    /// A fault of our own parser is for the comparison of trees to report.
    fn ask_ours(&mut self, query: &Query, rules: Rules) -> Option<Parsed> {
        self.ours.parser.options.rules = rules;
        guard::catch(|| self.ours.answer(query)).ok()?.ok()
    }

    /// None also if a second query changes the standard's own tree.
    pub(super) fn our_answer(
        &mut self,
        probe: &dyn Probe,
        case: &Case,
        query: &Query,
        rules: Rules,
    ) -> Option<Parsed> {
        let first = self.ask_ours(query, rules)?;
        let Some(query) = probe.second_query(case, &first) else { return Some(first) };
        let tree = self.ask_ours(&query, rules)?.tree;
        (!rules.is_living() || tree.agrees_with(&first.tree)).then_some(Parsed { tree, ..first })
    }

    /// None if `theirs` is as good as our answer.
    fn explain(
        &mut self,
        probe: &dyn Probe,
        case: &Case,
        query: &Query,
        theirs: Parsed,
    ) -> Option<Failure> {
        let model = self.model;
        let mut under = |rules| {
            let Some(ours) = self.our_answer(probe, case, query, rules) else {
                return Some(Difference::new("answers where Ladle passes a limit"));
            };
            let expected = Expected { answer: &ours, document: self.ours.parser.document() };
            probe.difference(case, expected, &theirs)
        };
        let mut failure = Failure { difference: under(Rules::default())?, ..Failure::default() };
        let mut candidates = [model.rules].into_iter().chain(model.editions.iter().copied());
        if let Some(rules) = candidates.find(|&rules| !rules.is_living() && under(rules).is_none())
        {
            let needed = rules.deviations().fold(rules, |needed, one| {
                if under(needed.without(one)).is_none() { needed.without(one) } else { needed }
            });
            let entries = known_differences().iter();
            let entries =
                entries.filter(|entry| needed.deviations().any(|one| one.id() == entry.id));
            failure.causes = entries.map(KnownDifference::cause).collect();
            failure.is_known = model.excuses && rules == model.rules;
            let ids: Vec<&str> = failure.causes.iter().map(|cause| cause.id.as_str()).collect();
            failure.difference = Difference::new(format!("has {}", ids.join(" and ")));
        } else {
            // What it is known to do must not be taken for the first difference.
            if !model.rules.is_living() {
                failure.difference = under(model.rules)?;
            }
        }
        Some(Failure { theirs: Some(theirs), ..failure })
    }
}

/// Whether `theirs` has our tree, and all else that ours has.
fn is_same(ours: &Parsed, theirs: &Parsed) -> bool {
    fn has<T: PartialEq>(ours: &Option<T>, theirs: &Option<T>) -> bool {
        ours.is_none() || ours == theirs
    }
    ours.tree.agrees_with(&theirs.tree)
        && has(&ours.html, &theirs.html)
        && has(&ours.encoding, &theirs.encoding)
        && has(&ours.positions, &theirs.positions)
        && has(&ours.errors, &theirs.errors)
}
