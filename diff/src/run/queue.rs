//! The one queue of failures that wait to be examined.

use std::collections::{BTreeMap, HashMap};

use ladle_records::Change;

use crate::comparisons::Compared;
use crate::judge::{Failure, Symptom};

/// Once a run has failed, it keeps this many failures that look alike.
const KEPT_ALIKE: usize = 4;

/// The order in which failures are examined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Urgency {
    /// It will cost a wait or a restart again, until it is avoided.
    Costly,
    /// It changes a recorded answer, which a verdict must be able to accept.
    Regressed,
    Changed,
    /// It speaks against a diagnosis.
    Contradiction,
    /// It has been put down to no bug.
    Open,
    /// It has been put down to one, but may teach more.
    Sample,
}

/// What failures with one bug tend to share.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Look {
    urgency: Urgency,
    engine: Option<usize>,
    comparison: Compared,
    change: Option<Change>,
    signature: u64,
}

#[derive(Default)]
pub(super) struct Queue {
    /// The shortest last.
    waiting: BTreeMap<Look, Vec<Failure>>,
    /// By signature, how many have been examined, and how many offered as samples.
    examined: HashMap<u64, u32>,
    offered: HashMap<u64, u32>,
}

impl Queue {
    pub(super) fn push(&mut self, failure: Failure) {
        let urgency = match (&failure.symptom, failure.context.pinned.as_ref().and(failure.change))
        {
            (symptom, _) if symptom.is_costly() => Urgency::Costly,
            (_, Some(Change::Regressed)) => Urgency::Regressed,
            (_, Some(_)) => Urgency::Changed,
            _ => Urgency::Open,
        };
        self.insert(urgency, failure);
    }

    /// Takes a failure that needs no examination, if few like it have been offered.
    pub(super) fn offer(&mut self, failure: Failure) {
        let offered = self.offered.entry(failure.signature).or_default();
        *offered += 1;
        match failure.symptom {
            // Another bug can pass for a counterexample any number of times.
            Symptom::Contradicts(_) if offered.is_power_of_two() => {
                self.insert(Urgency::Contradiction, failure)
            }
            Symptom::Explained(_) => self.insert(Urgency::Sample, failure),
            _ if *offered == 1 && !self.examined.contains_key(&failure.signature) => {
                self.insert(Urgency::Sample, failure)
            }
            _ => {}
        }
    }

    fn insert(&mut self, urgency: Urgency, failure: Failure) {
        let Failure { engine, comparison, change, signature, .. } = failure;
        let alike = self
            .waiting
            .entry(Look { urgency, engine, comparison, change, signature })
            .or_default();
        alike.insert(
            alike.partition_point(|other| other.case.data.len() > failure.case.data.len()),
            failure,
        );
    }

    /// Up to `count` failures that are unlike each other, and equally urgent: those whose like has
    /// been examined least, and of those the shortest. None is less urgent than `least`.
    pub(super) fn pop(&mut self, count: usize, least: Urgency) -> Option<(Urgency, Vec<Failure>)> {
        let urgency =
            self.waiting.keys().next().map(|look| look.urgency).filter(|&first| first <= least)?;
        let rank = |(look, alike): (&Look, &Vec<Failure>)| {
            (
                self.examined.get(&look.signature).copied(),
                alike.last().map(|it| it.case.data.len()),
                *look,
            )
        };
        let mut ranked: Vec<_> =
            self.waiting.iter().take_while(|it| it.0.urgency == urgency).map(rank).collect();
        ranked.sort_unstable();
        let taken = ranked.into_iter().take(count).filter_map(|(.., look)| {
            let failure = self.waiting.get_mut(&look)?.pop();
            self.waiting.get(&look).is_some_and(Vec::is_empty).then(|| self.waiting.remove(&look));
            failure
        });
        Some((urgency, taken.collect()))
    }

    pub(super) fn note_examined(&mut self, signature: u64) {
        *self.examined.entry(signature).or_default() += 1;
    }

    /// Gives up all but the shortest failures of each look, so that a long run stays small.
    pub(super) fn trim(&mut self) -> Vec<Failure> {
        let mut dropped = Vec::new();
        for (_, alike) in
            self.waiting.iter_mut().filter(|it| it.0.urgency >= Urgency::Contradiction)
        {
            dropped.extend(alike.drain(..alike.len().saturating_sub(KEPT_ALIKE)));
            alike.iter_mut().for_each(|failure| failure.context.history = Default::default());
        }
        dropped
    }

    /// All that wait, the most urgent first.
    pub(super) fn drain(&mut self) -> Vec<Failure> {
        std::mem::take(&mut self.waiting)
            .into_values()
            .flat_map(|alike| alike.into_iter().rev())
            .collect()
    }
}
