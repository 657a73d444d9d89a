//! A run's comparisons beyond trees. They take a turn after each round, on the same jobs.

mod ledger;
mod recording;
mod replay;
mod timed;

use std::cell::LazyCell;
use std::collections::BTreeMap;

use ladle_engines::query::Ability;
use ladle_records::{Case, StoredFinding, Tally};
use ladle_sources::Origin;

use super::Host;
use super::jobs::Job;
use super::session::Session;
use crate::aspects::findings::{Witness, examine, rerun};
use crate::aspects::{self, Model, Probe, Trial, Verdict, probe_for};
use crate::generate::{Dice, Entropy, next_case};
use crate::pattern::Marks;
use crate::{Aspect, Error, Settings, Without, without};
use ledger::Ledger;
pub(super) use replay::replay;

/// The cases that one job takes at a time.
const BLOCK: u64 = 64;
/// Every run begins with the aimed cases that this many inputs earn, whatever its seed. So a bug
/// that is easy to find has the same finding in every folder.
const OPENING_INPUTS: u64 = 2048;
/// The most generated cases that are shrunk for one engine in one turn.
const MOST_SHRUNK: usize = 16;

/// A user's input, with its file's bytes if it has them.
pub(super) type Input = (Case, Origin, Option<Vec<u8>>);

pub(super) struct Aspects {
    subjects: Vec<Subject>,
    /// The turns that a fuzzer has had.
    turns: u64,
    growth: Option<timed::Schedule>,
    without: Vec<Without>,
}

/// One engine.
struct Subject {
    name: String,
    model: Model,
    /// Those that were asked for and that it can answer.
    probes: Vec<&'static dyn Probe>,
    /// Those that it cannot.
    unanswered: Vec<&'static dyn Probe>,
    /// Whether growth was asked for, and it can answer.
    is_timed: bool,
    ledger: Ledger,
    /// How often a check has failed with a title and a class, as a likely repeat or not.
    seen: BTreeMap<(&'static str, [String; 2], bool), u64>,
}

struct Suspect {
    opponent: usize,
    probe: &'static dyn Probe,
    witness: Witness,
    origin: Option<Origin>,
}

/// Cases for one probe and engine, each with its origin if it is a user's.
type Block<'a> =
    (usize, &'static dyn Probe, Box<dyn FnOnce() -> Vec<(Case, Option<Origin>)> + Send + 'a>);

fn trial<'a>(job: &'a mut Job, opponent: usize, model: &'a Model) -> Trial<'a> {
    let parsers = &mut job.judge.parsers;
    Trial::new(&mut *parsers.opponents[opponent].engine, model, parsers.limits, parsers.timeout)
}

/// Under a baseline, only what an engine does differently from that is reported.
fn pass_what_the_baseline_shares(
    job: &mut Job,
    model: &Model,
    check: &str,
    case: &Case,
    verdict: &mut Verdict,
) -> Result<(), Error> {
    if let (Some(baseline), Verdict::Fails(failure)) = (job.judge.parsers.baseline, &*verdict)
        && let Verdict::Fails(earlier) = rerun(&mut trial(job, baseline, model), check, case)?
        && failure.is_like(&earlier)
    {
        *verdict = Verdict::Agrees;
    }
    Ok(())
}

impl Aspects {
    /// Asks each engine what it can do, and takes up the folder's findings that still fail.
    pub(super) fn start(settings: &Settings, session: &mut Session) -> Result<Self, Error> {
        let abilities =
            session.jobs.map(Vec::from_iter(0..settings.against.len()), |job, opponent| {
                Ok(job.judge.parsers.opponents[opponent].engine.can())
            })?;
        let (mut subjects, times) = (Vec::new(), settings.compare.contains(&Aspect::Growth));
        for (name, can) in settings.against.iter().zip(abilities) {
            let is_answered =
                |probe: &&dyn Probe| probe.ability().is_none_or(|one| can.contains(&one));
            let (probes, mut unanswered): (_, Vec<_>) =
                aspects::probes(settings).into_iter().partition(is_answered);
            unanswered.retain(|probe| probe.ability() != Some(Ability::ShadowRoots));
            let is_timed = times && can.contains(&Ability::Discard);
            let (model, ledger, seen) =
                (Model::of(name, settings), Ledger::default(), BTreeMap::new());
            let subject = Subject {
                name: name.to_string(),
                model,
                probes,
                unanswered,
                is_timed,
                ledger,
                seen,
            };
            for aspect in &settings.compare {
                let lack =
                    (*aspect == Aspect::Growth && !is_timed).then(|| Ability::Discard.lack());
                recording::count(session, &subject.name, aspect.name(), &Tally::default(), lack);
            }
            subjects.push(subject);
        }
        let mut aspects = Self {
            subjects,
            turns: 0,
            growth: times.then(timed::Schedule::new),
            without: settings.without.clone(),
        };
        aspects.resume(session)?;
        Ok(aspects)
    }

    /// Whether any engine is asked more than its trees.
    pub(super) fn has_probes(&self) -> bool {
        self.subjects.iter().any(|subject| subject.probes.len() + subject.unanswered.len() > 0)
    }

    /// Whether the bytes of files are wanted.
    pub(super) fn wants_bytes(&self) -> bool {
        let mut probes = self.subjects.iter().flat_map(|subject| &subject.probes);
        probes.any(|probe| probe.ability() == Some(Ability::Bytes))
    }

    fn resume(&mut self, session: &mut Session) -> Result<(), Error> {
        if !self.has_probes() {
            return Ok(());
        }
        let mut stored = session.recorder.folder.all::<StoredFinding>()?.records;
        stored.sort_by_key(|one| (one.finding.fixed, one.finding.case.data.len()));
        let earlier = stored.into_iter().filter_map(|StoredFinding { finding, .. }| {
            let opponent = self.subjects.iter().position(|one| one.name == finding.against)?;
            let probe = probe_for(finding.check.as_deref()?, &finding.case)?;
            let is_asked =
                self.subjects[opponent].probes.iter().any(|one| one.check() == probe.check());
            is_asked.then_some((opponent, probe, finding.case))
        });
        let rerun = session.jobs.map(earlier.collect(), |job, (opponent, probe, case)| {
            let verdict =
                trial(job, opponent, &self.subjects[opponent].model).run_one(probe, &case)?;
            Ok((opponent, probe, case, verdict))
        })?;
        for (opponent, probe, case, verdict) in rerun {
            if let Verdict::Fails(failure) = verdict {
                let witness = Witness { case, failure: *failure };
                self.subjects[opponent].store(session, probe.check(), witness, |_| {})?;
            }
        }
        Ok(())
    }

    /// A fuzzer's turn, after a round of `inputs` cases that followed from `seed`.
    pub(super) fn fuzz(
        &mut self,
        session: &mut Session,
        (seed, inputs): ([u64; 3], u64),
        corpus: &[Case],
        host: &dyn Host,
    ) -> Result<(), Error> {
        let (seed, inputs, corpus) = match self.turns {
            0 => ([0; 3], OPENING_INPUTS, &[][..]),
            _ => (seed, inputs, corpus),
        };
        self.turns += 1;
        let (without, hazards) = (self.without.clone(), session.avoided().hazards);
        // An aimed case is left out whole, since a cut would move its chunks and its padding.
        let is_allowed = &|case: &Case| {
            let marks = LazyCell::new(|| Marks::of(case));
            without::allows(&without, case) && !hazards.iter().any(|one| one.is_in(&marks))
        };
        let mut blocks: Vec<Block<'_>> = Vec::new();
        for (opponent, subject) in self.subjects.iter().enumerate() {
            subject.count_unanswered(session, |probe| inputs / probe.rarity());
            for &probe in &subject.probes {
                // Each case that hangs costs a whole timeout.
                let rarity = probe.rarity() * if subject.hangs_on(probe) { 64 } else { 1 };
                for index in 0..(inputs / rarity).div_ceil(BLOCK) {
                    let count = BLOCK.min(inputs / rarity - index * BLOCK);
                    let stream = crate::markup::hash((probe.check(), probe.rarity(), index));
                    let seed = [seed[0], seed[1], seed[2], stream];
                    let cases = move || {
                        let allowed = aimed(probe, &seed, count, corpus).filter(is_allowed);
                        allowed.map(|case| (case, None)).collect()
                    };
                    blocks.push((opponent, probe, Box::new(cases)));
                }
            }
        }
        self.compare(session, blocks, MOST_SHRUNK, host)?;
        match &mut self.growth {
            Some(schedule) => schedule.take_turn(&mut self.subjects, session, &seed, host),
            None => Ok(()),
        }
    }

    /// The turn after a round of a user's inputs.
    pub(super) fn diff(
        &mut self,
        session: &mut Session,
        inputs: &[Input],
        host: &dyn Host,
    ) -> Result<(), Error> {
        let mut blocks: Vec<Block<'_>> = Vec::new();
        for (opponent, subject) in self.subjects.iter().enumerate() {
            subject.count_unanswered(session, |_| inputs.len() as u64);
            for &probe in &subject.probes {
                for some in inputs.chunks(8) {
                    let cases = some.iter().flat_map(move |(case, origin, bytes)| {
                        let cases = probe.cases_for(case, bytes.as_deref()).into_iter();
                        cases.map(|case| (case, Some(origin.clone())))
                    });
                    blocks.push((opponent, probe, Box::new(|| cases.collect())));
                }
            }
        }
        self.compare(session, blocks, usize::MAX, host)
    }

    fn compare(
        &mut self,
        session: &mut Session,
        blocks: Vec<Block<'_>>,
        most_shrunk: usize,
        host: &dyn Host,
    ) -> Result<(), Error> {
        let diagnosed = session.diagnosed_edits();
        let results = session.jobs.map(blocks, |job, (opponent, probe, make)| {
            let (cases, origins): (Vec<_>, Vec<_>) =
                if host.is_stopped() { Vec::new() } else { make() }.into_iter().unzip();
            let mut trial = trial(job, opponent, &self.subjects[opponent].model);
            let mut verdicts = trial.run(probe, &cases)?;
            for (case, verdict) in cases.iter().zip(&mut verdicts) {
                trial.set_aside_if_reproduced((probe, case), &diagnosed[opponent], verdict);
            }
            for (case, verdict) in cases.iter().zip(&mut verdicts) {
                pass_what_the_baseline_shares(
                    job,
                    &self.subjects[opponent].model,
                    probe.check(),
                    case,
                    verdict,
                )?;
            }
            let (tally, reason) = recording::tally(&verdicts);
            let each = cases.into_iter().zip(origins).zip(verdicts);
            let suspects = each.filter_map(|((case, origin), verdict)| {
                let Verdict::Fails(failure) = verdict else { return None };
                Some(Suspect {
                    opponent,
                    probe,
                    witness: Witness { case, failure: *failure },
                    origin,
                })
            });
            Ok((opponent, probe.check(), tally, reason, Vec::from_iter(suspects)))
        })?;
        let mut suspects = Vec::new();
        for (opponent, check, tally, reason, found) in results {
            recording::count(session, &self.subjects[opponent].name, check, &tally, reason);
            suspects.extend(found);
        }
        // A short case seldom holds a second bug.
        suspects.sort_by_key(|suspect| suspect.witness.case.data.len());
        let mut shrunk = vec![0; self.subjects.len()];
        suspects.retain(|suspect| {
            let has_room = shrunk[suspect.opponent] < most_shrunk;
            let is_chosen = self.subjects[suspect.opponent].samples(session, suspect, has_room);
            shrunk[suspect.opponent] += usize::from(is_chosen);
            is_chosen
        });
        let examined = session.jobs.map(Vec::from_iter(&suspects), |job, suspect| {
            let Subject { model, ledger, .. } = &self.subjects[suspect.opponent];
            let is_repeat = |Witness { case, failure }: &Witness| {
                ledger.repeated(suspect.probe.check(), &failure.difference, case).is_some()
            };
            let trial = &mut trial(job, suspect.opponent, model);
            let examined =
                examine(trial, suspect.probe, &suspect.witness, &is_repeat, &|| host.is_stopped());
            Ok((examined, host.is_stopped()))
        })?;
        // An engine that is lost must not take the findings before it along.
        suspects.iter().zip(examined).try_for_each(|(suspect, (examined, is_cut_short))| {
            let (subject, examined) = (&mut self.subjects[suspect.opponent], examined?);
            // Only a shrunk case tells one cause of its class from another.
            if is_cut_short
                && subject
                    .ledger
                    .has_class(suspect.probe.check(), &examined.0.failure.difference.class)
            {
                session.skip("failures left when the run ended");
                return Ok(());
            }
            subject.record(session, suspect, examined)
        })
    }
}

fn aimed(
    probe: &dyn Probe,
    seed: &[u64],
    count: u64,
    corpus: &[Case],
) -> impl Iterator<Item = Case> {
    let mut entropy = Entropy::new(seed);
    let next = move |_| {
        let mut case = Case::default();
        entropy.with(|source| next_case(source, corpus, &mut case));
        entropy.with(|source| probe.aim(&mut Dice(source), &mut case));
        case
    };
    (0..count).map(next)
}
