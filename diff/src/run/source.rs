//! Making and judging the blocks of cases in one round of the built-in fuzzer.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use ladle_records::Case;

use super::Host;
use super::jobs::Job;
use super::session::{Avoided, BlockResults};
use crate::engines::{EngineName, xml};
use crate::generate::sweep::sweep;
use crate::generate::{Entropy, next_case};
use crate::judge::{BatchOptions, Symptom};
use crate::pattern::remove_patterns;
use crate::{Error, Without, without};

/// The cases that go to an engine at once.
pub(super) const BATCH: usize = 64;

/// A host that also stops at a deadline.
pub(super) struct Timed<'a> {
    pub(super) host: &'a dyn Host,
    pub(super) deadline: Option<Instant>,
}

impl Timed<'_> {
    pub(super) fn is_past(&self, grace: Duration) -> bool {
        self.host.is_stopped() || self.deadline.is_some_and(|end| Instant::now() >= end + grace)
    }
}

impl Host for Timed<'_> {
    /// The last round's failures get a moment more to be shrunk.
    fn is_stopped(&self) -> bool {
        self.is_past(Duration::from_millis(300))
    }
}

pub(super) enum Block<'a> {
    Replay(&'a [Case]),
    /// `before` is the number of cases that the run has made before this block.
    Generate {
        index: u64,
        count: usize,
        before: u64,
    },
}

/// One case in this many is well-formed XML, which is all that the `xml` engine can compare.
pub(super) fn xml_every(against: &[EngineName]) -> Option<usize> {
    against.contains(&EngineName::Xml).then_some(against.len().min(2))
}

/// Makes the cases of one round.
pub(super) struct Source<'a> {
    pub(super) seed: [u64; 3],
    pub(super) corpus: &'a [Case],
    pub(super) xml_every: Option<usize>,
    pub(super) without: &'a [Without],
    pub(super) avoided: &'a Avoided,
    pub(super) host: &'a Timed<'a>,
    pub(super) batch: usize,
    /// Ends the round, so that the hang is recorded and avoided before it costs more time.
    pub(super) has_hung: AtomicBool,
}

impl Source<'_> {
    pub(super) fn run(
        &self,
        job: &mut Job,
        options: BatchOptions<'_>,
        block: Block<'_>,
    ) -> Result<BlockResults, Error> {
        let mut results = BlockResults::default();
        match block {
            _ if self.host.is_past(Duration::ZERO) => {}
            Block::Replay(cases) => {
                let mut cases = cases.to_vec();
                cases.iter_mut().for_each(|case| self.make_safe(case));
                results.add_batch(job, options, &cases, &[])?;
                results.suspects.iter_mut().for_each(|one| one.is_seed = true);
            }
            Block::Generate { index, count, before } => {
                let mut entropy = Entropy::new(&[&self.seed[..], &[index]].concat());
                let mut cases = std::mem::take(&mut job.case_buffer);
                for done in (0..count).step_by(self.batch) {
                    if self.has_hung.load(Relaxed) || self.host.is_past(Duration::ZERO) {
                        break;
                    }
                    cases.resize_with(self.batch.min(count - done), Case::default);
                    for (number, case) in (before + done as u64..).zip(&mut cases) {
                        self.fill(&mut entropy, number, case);
                    }
                    // The costly checks run on the first case of each block.
                    let thorough_every = if done == 0 { BATCH } else { 0 };
                    results.add_batch(
                        job,
                        BatchOptions { thorough_every, ..options },
                        &cases,
                        &[],
                    )?;
                    if results.suspects.iter().any(|one| one.fault.symptom == Symptom::Timeout) {
                        self.has_hung.store(true, Relaxed);
                    }
                }
                job.case_buffer = cases;
            }
        }
        Ok(results)
    }

    /// Makes the case that has this `number` in the run. Every second one is from the sweep, for as
    /// long as that lasts.
    fn fill(&self, entropy: &mut Entropy, number: u64, case: &mut Case) {
        let is_odd = number % 2 == 1;
        let listed = usize::try_from(number / 2).ok().and_then(|index| sweep().get(index));
        if self.xml_every.is_some_and(|every| number.is_multiple_of(every as u64)) {
            *case = entropy.with(xml::generate);
        } else if let Some(listed) = listed.filter(|_| is_odd) {
            case.clone_from(listed);
            return self.make_safe(case);
        } else {
            entropy.with(|source| next_case(source, self.corpus, case));
        }
        // The other half can still show a bug that needs what an undiagnosed one needs, and more.
        if is_odd && !self.avoided.undiagnosed.is_empty() {
            remove_patterns(case, self.avoided.undiagnosed.iter());
        }
        self.make_safe(case);
    }

    fn make_safe(&self, case: &mut Case) {
        without::strip(self.without, case);
        while !self.avoided.hazards.is_empty() && remove_patterns(case, self.avoided.hazards.iter())
        {
            without::strip(self.without, case);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use super::*;
    use crate::pattern::{Marks, Pattern};

    /// The cases with these numbers.
    fn made(numbers: Range<u64>, avoided: &Avoided, without: &[Without]) -> Vec<Case> {
        let source = Source {
            seed: [1; 3],
            corpus: &[],
            xml_every: None,
            without,
            avoided,
            host: &Timed { host: &(), deadline: None },
            batch: BATCH,
            has_hung: AtomicBool::new(false),
        };
        let (mut entropy, mut case) = (Entropy::new(&[1]), Case::default());
        let make = |number| {
            source.fill(&mut entropy, number, &mut case);
            case.clone()
        };
        numbers.map(make).collect()
    }

    #[test]
    fn no_case_holds_a_hazard_and_after_the_sweep_half_hold_no_undiagnosed_pattern() {
        let patterns = [Case::new("<table><td>"), Case::new("<b>")].each_ref().map(Pattern::of);
        let [hazards, undiagnosed] = patterns.clone().map(|pattern| vec![pattern]);
        let without = ["foreign", "nul", "fragments"].map(|name| name.parse().unwrap());
        let end = 2 * sweep().len() as u64;
        let cases = made(end - 1000..end + 1000, &Avoided { hazards, undiagnosed }, &without);
        let mut with_bold = [0; 2];
        for (index, case) in cases.iter().enumerate() {
            let (marks, data) = (Marks::of(case), case.data.to_ascii_lowercase());
            assert!(!patterns[0].is_in(&marks) && case.context.is_none(), "{case:?}");
            assert!(!["<svg>", "<math ", "\0"].iter().any(|one| data.contains(one)), "{case:?}");
            with_bold[index % 2] += usize::from(index >= 1000 && patterns[1].is_in(&marks));
        }
        assert!(with_bold[0] > 10 && with_bold[1] == 0, "{with_bold:?}");
    }

    #[test]
    fn a_run_begins_with_the_whole_sweep() {
        let avoided = Avoided { hazards: Vec::new(), undiagnosed: Vec::new() };
        let cases = made(0..2 * sweep().len() as u64, &avoided, &[]);
        assert!(cases.iter().skip(1).step_by(2).eq(sweep()));
    }
}
