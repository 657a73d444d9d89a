//! From a failing case to its finding, and from a finding or a test back to a verdict.

use ladle_engines::query::Parsed;
use ladle_parser::Rules;
use ladle_records::{Case, Finding, Kind, Trigger};

use super::{Failure, Probe, Trial, Verdict, growth, probe_for};
use crate::shrink::{Oracle, shrink};
use crate::{Aspect, Error, record};

/// The most of an answer that a finding holds, in bytes.
const KEPT: usize = 8 << 10;
/// Marks an answer that is cut down.
const GAP: &str = "…";

/// A case, and how it fails.
#[derive(Clone)]
pub(crate) struct Witness {
    pub(crate) case: Case,
    pub(crate) failure: Failure,
}

/// The smallest case that fails as `first` does, and whether it fails only after other cases.
/// Telling that takes a new process, which a known difference and a repeat are not worth.
pub(crate) fn examine(
    trial: &mut Trial<'_>,
    probe: &dyn Probe,
    first: &Witness,
    is_repeat: &dyn Fn(&Witness) -> bool,
    is_stopped: &dyn Fn() -> bool,
) -> Result<(Witness, bool), Error> {
    let tries = match first.failure.kind {
        Kind::Timeout => 4,
        Kind::Panic => 200,
        _ => 4000,
    };
    let mut oracle = SameClass { trial, probe, smallest: first.clone(), tries, is_stopped };
    oracle.try_plainer()?;
    oracle.shrink()?;
    if oracle.try_plainer()? {
        oracle.shrink()?;
    }
    let smallest = oracle.smallest;
    if smallest.failure.is_known || is_repeat(&smallest) {
        return Ok((smallest, false));
    }
    for witness in [&smallest, first] {
        trial.engine.restart();
        if let Verdict::Fails(failure) = trial.run_one(probe, &witness.case)? {
            return Ok((Witness { case: witness.case.clone(), failure: *failure }, false));
        }
    }
    Ok((smallest, !is_stopped()))
}

/// Accepts the cases whose difference is of the class of the smallest one so far.
struct SameClass<'a, 't> {
    trial: &'a mut Trial<'t>,
    probe: &'a dyn Probe,
    smallest: Witness,
    tries: usize,
    is_stopped: &'a dyn Fn() -> bool,
}

impl SameClass<'_, '_> {
    fn failures(&mut self, cases: &[Case]) -> Result<Vec<Option<Failure>>, Error> {
        self.tries = self.tries.saturating_sub(cases.len());
        let class = &self.smallest.failure.difference.class;
        let same = |verdict| match verdict {
            Verdict::Fails(failure) if failure.difference.class == *class => Some(*failure),
            _ => None,
        };
        Ok(self.trial.run(self.probe, cases)?.into_iter().map(same).collect())
    }

    /// Takes `case` for the smallest if it fails, and says whether it did.
    fn offer(&mut self, case: Case) -> Result<bool, Error> {
        let failure = self.failures(std::slice::from_ref(&case))?.remove(0);
        Ok(failure.map(|failure| self.smallest = Witness { case, failure }).is_some())
    }

    fn try_plainer(&mut self) -> Result<bool, Error> {
        for case in self.probe.plainer(&self.smallest.case) {
            if case != self.smallest.case && !self.is_out_of_time() && self.offer(case)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn shrink(&mut self) -> Result<(), Error> {
        let compact = self.probe.compact(&self.smallest.case);
        let shrunk = shrink(&compact, 0, self)?.case;
        if shrunk != compact {
            self.offer(self.probe.expand(&shrunk, &self.smallest.case))?;
        }
        Ok(())
    }
}

impl Oracle for SameClass<'_, '_> {
    fn batch_size(&self) -> usize {
        match self.smallest.failure.kind {
            Kind::Panic | Kind::Timeout => 1,
            _ => self.trial.engine.batch_size().min(8),
        }
    }

    fn fails(&mut self, cases: &[Case]) -> Result<Vec<Option<u64>>, Error> {
        let expand = |compact| self.probe.expand(compact, &self.smallest.case);
        let cases: Vec<Case> = cases.iter().map(expand).collect();
        Ok(self.failures(&cases)?.iter().map(|failure| failure.as_ref().map(|_| 0)).collect())
    }

    fn is_out_of_time(&self) -> bool {
        self.tries == 0 || (self.is_stopped)()
    }
}

/// The finding for `witness`, which fails the comparison `check`.
pub(crate) fn finding(check: &str, against: &str, witness: &Witness) -> Finding {
    let Witness { case, failure } = witness;
    let [ours, theirs] = match probe_for(check, case) {
        Some(probe) => answers(probe, &failure.ours, failure.theirs.as_ref()),
        None => growth::ANSWERS.map(String::from),
    };
    let mut finding = Finding {
        kind: failure.kind,
        against: against.into(),
        case: case.clone(),
        // No insertion mode is to blame, so the findings of one comparison are one group.
        trigger: Trigger { token_class: check.into(), ..Trigger::default() },
        ours,
        theirs,
        check: Some(check.into()),
        message: Some(failure.difference.message()),
        causes: failure.causes.clone(),
        known: failure.is_known,
        ..Finding::default()
    };
    finding.id = finding.content_id();
    finding
}

/// Both answers as text; of long ones, the part around the first difference.
fn answers(probe: &dyn Probe, ours: &Parsed, theirs: Option<&Parsed>) -> [String; 2] {
    let Some(our_text) = probe.describe(ours) else {
        return record::dumps(Some(&ours.tree), theirs.map(|theirs| &theirs.tree));
    };
    let texts = [our_text, theirs.and_then(|theirs| probe.describe(theirs)).unwrap_or_default()];
    if texts.iter().all(|text| text.len() <= KEPT) {
        return texts;
    }
    let shared = texts[0].bytes().zip(texts[1].bytes()).take_while(|(a, b)| a == b).count();
    let start = shared.saturating_sub(KEPT / 32);
    texts.map(|text| {
        let [from, to] = [start, start + KEPT / 16].map(|at| text.floor_char_boundary(at));
        [GAP, &text[from..to], GAP].concat()
    })
}

/// Whether a finding holds only a part of this answer.
pub(crate) fn is_cut(answer: &str) -> bool {
    answer.starts_with(GAP) || record::is_cut(answer)
}

/// Runs the comparison `check` on `case` again.
pub(crate) fn rerun(trial: &mut Trial<'_>, check: &str, case: &Case) -> Result<Verdict, Error> {
    match probe_for(check, case) {
        Some(probe) => trial.run_one(probe, case),
        None => growth::rerun(trial, case),
    }
}

/// How the engine fails a test of the comparison `check`, which expects our answer unless it
/// holds another. The inner error says why that cannot be told.
pub(crate) fn run_test(
    trial: &mut Trial<'_>,
    check: &str,
    case: &Case,
    expected: Option<&str>,
) -> Result<Result<Option<String>, String>, Error> {
    let failure = match rerun(trial, check, case)? {
        Verdict::NotCompared(why) => return Ok(Err(why)),
        Verdict::Agrees => None,
        Verdict::Fails(failure) => Some(*failure),
    };
    let probe = probe_for(check, case).filter(|_| check != Aspect::Growth.name());
    let ours = probe.and_then(|probe| {
        let ours = trial.our_answer(probe, case, &probe.query(case)?, Rules::default())?;
        Some(answers(probe, &ours, failure.as_ref().map_or(Some(&ours), |f| f.theirs.as_ref())))
    });
    let message = failure.map(|failure| failure.difference.message());
    Ok(Ok(match (ours, expected) {
        (Some([_, got]), Some(expected)) if got == expected && !got.is_empty() => None,
        (Some([ours, _]), _) if message.is_none() && expected.is_none_or(|one| one == ours) => None,
        (Some([ours, got]), _) => {
            let (message, expected) = (message.map(|text| text + "\n"), expected.unwrap_or(&ours));
            Some(format!("{}expected:\n{expected}\ngot:\n{got}", message.unwrap_or_default()))
        }
        (None, _) => message,
    }))
}
