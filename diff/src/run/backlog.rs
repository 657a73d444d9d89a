//! The failing cases that wait to be examined, and the choice among them.
//!
//! A case that a diagnosis reproduces never waits here, once that has its findings. Of the rest,
//! one that holds no undiagnosed witness's pattern has another bug, and goes first. One that holds
//! a pattern may still have another, so those are sampled, the rarest differences first, and the
//! others are counted as not examined. Every choice follows from counts, so that runs repeat.

use std::collections::{BTreeMap, HashMap, HashSet};

use ladle_records::Case;

use crate::examine::Suspect;
use crate::judge::{Fault, Symptom};
use crate::pattern::{Marks, Pattern};

/// The inputs that earn the examination of a case that holds no pattern, and the most that a fault
/// can save up for those.
const PRICE: u64 = 192;
const SAVINGS: u64 = 64 * PRICE;
/// The same for a case that holds one. Its price rises each time that its like has been examined.
const LEAST_PRICE_OF_A_REPEAT: u64 = 512;
const MOST_PRICE_OF_A_REPEAT: u64 = 16_384;
/// A hang or a crash costs this many times more to shrink.
const SURCHARGE: u64 = 8;
/// How many cases without a pattern wait for a later round, for each fault.
const MOST_CARRIED: usize = 1024;
/// The same for generated cases that hold one, and differ as no examined case did.
const MOST_CARRIED_REPEATS: usize = 512;
/// A case as short as this that differs in a new way is as likely to be news as one with no pattern.
const SHORT: usize = 32;
const MOST_PATTERNS: usize = 4096;

/// How many cases to examine whatever they cost.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    /// For each fault that nothing explains.
    pub(crate) unexplained: usize,
    /// Whether all that hold no pattern are.
    pub(crate) takes_all_new: bool,
    /// For each known or diagnosed difference; the rest are only counted.
    pub(crate) explained: usize,
    /// Of those, in one round.
    pub(crate) explained_at_once: usize,
}

pub(super) struct Backlog {
    allowance: Allowance,
    /// The opponent whose faults go first.
    baseline: Option<usize>,
    queues: BTreeMap<Fault, Queue>,
}

/// The cases with one fault.
struct Queue {
    waiting: Vec<Waiting>,
    patterns: Vec<Learned>,
    /// For cases without a pattern, and for those with one.
    credit: [u64; 2],
    taken: usize,
    taken_in_round: usize,
    /// How often a case was taken, by its pattern and each half of its signature.
    likes: HashMap<(Option<u64>, u64), u64>,
}

struct Learned {
    pattern: Pattern,
    /// The id of the witness's case.
    witness: String,
    number: u64,
}

struct Waiting {
    suspect: Suspect,
    marks: Marks,
    /// The number of the first pattern that it holds.
    holds: Option<u64>,
}

impl Waiting {
    fn likes(&self) -> [(Option<u64>, u64); 2] {
        let signature = self.suspect.signature;
        [signature.shape, signature.names].map(|half| (self.holds, half))
    }
}

impl Default for Queue {
    fn default() -> Self {
        Self {
            waiting: Vec::new(),
            patterns: Vec::new(),
            credit: [SAVINGS, MOST_PRICE_OF_A_REPEAT],
            taken: 0,
            taken_in_round: 0,
            likes: HashMap::new(),
        }
    }
}

impl Queue {
    fn first_pattern_in(patterns: &[Learned], marks: &Marks) -> Option<u64> {
        patterns.iter().find(|learned| learned.pattern.is_in(marks)).map(|learned| learned.number)
    }

    /// The index of the case that is likeliest to show something new, and how often its like was
    /// taken. A short case seldom holds a second bug.
    fn best(&self, holds_pattern: bool) -> Option<(usize, u64)> {
        let is_repeat = |one: &Waiting| {
            one.holds.is_some()
                && (one.suspect.case.data.len() > SHORT || self.likes.contains_key(&one.likes()[1]))
        };
        let all = self.waiting.iter().enumerate();
        let ranked = all.filter(|(_, one)| is_repeat(one) == holds_pattern).map(|(index, one)| {
            let [shape, names] =
                one.likes().map(|like| self.likes.get(&like).copied().unwrap_or(0));
            let length = one.suspect.case.data.len();
            // A short seed stands for a rule of its own, and comes only once.
            let goes_first = one.suspect.is_seed && one.holds.is_none() && length <= SHORT;
            (!goes_first, names, shape * u64::from(holds_pattern), length, index)
        });
        ranked.min().map(|(_, names, shape, _, index)| (index, names + shape))
    }

    fn take(&mut self, fault: &Fault, allowance: Allowance) -> Option<Suspect> {
        let index = if matches!(fault.symptom, Symptom::Explained(_)) {
            let has_room = self.taken < allowance.explained
                && self.taken_in_round < allowance.explained_at_once;
            self.best(false).filter(|_| has_room)?.0
        } else {
            let surcharge = if fault.symptom.is_hang_or_crash() { SURCHARGE } else { 1 };
            let is_free = self.taken < allowance.unexplained / surcharge as usize;
            let new = self
                .best(false)
                .map(|(index, _)| (index, 0, PRICE * u64::from(!allowance.takes_all_new)));
            let repeat = || {
                let (index, likes) = self.best(true)?;
                Some((
                    index,
                    1,
                    (LEAST_PRICE_OF_A_REPEAT * (1 + likes)).min(MOST_PRICE_OF_A_REPEAT),
                ))
            };
            let cost = |price: u64| if is_free { 0 } else { price * surcharge };
            let can_pay =
                |&(_, account, price): &(usize, usize, u64)| self.credit[account] >= cost(price);
            let (index, account, price) =
                new.filter(can_pay).or_else(|| repeat().filter(can_pay))?;
            self.credit[account] -= cost(price);
            index
        };
        Some(self.remove(index))
    }

    fn remove(&mut self, index: usize) -> Suspect {
        let taken = self.waiting.swap_remove(index);
        taken.likes().into_iter().for_each(|like| *self.likes.entry(like).or_default() += 1);
        (self.taken, self.taken_in_round) = (self.taken + 1, self.taken_in_round + 1);
        taken.suspect
    }
}

impl Backlog {
    pub(super) fn new(allowance: Allowance, baseline: Option<usize>) -> Self {
        Self { allowance, baseline, queues: BTreeMap::new() }
    }

    /// Begins a round that has run this many `inputs`.
    pub(super) fn earn(&mut self, inputs: u64) {
        for queue in self.queues.values_mut() {
            let [new, repeats] = queue.credit.map(|credit| credit + inputs);
            queue.credit = [new.min(SAVINGS), repeats.min(SURCHARGE * MOST_PRICE_OF_A_REPEAT)];
            queue.taken_in_round = 0;
        }
    }

    /// Takes the cost of a search that has found nothing.
    pub(super) fn charge(&mut self, fault: &Fault) {
        let credit = &mut self.queues.entry(fault.clone()).or_default().credit[0];
        *credit = credit.saturating_sub(PRICE);
    }

    /// Gives back what a case cost that has led to a diagnosis.
    pub(super) fn refund(&mut self, fault: &Fault) {
        self.queues.entry(fault.clone()).or_default().credit[0] += PRICE;
    }

    pub(super) fn add(&mut self, suspects: impl IntoIterator<Item = Suspect>) {
        for suspect in suspects {
            let queue = self.queues.entry(suspect.fault.clone()).or_default();
            let is_explained = matches!(suspect.fault.symptom, Symptom::Explained(_));
            // One that has slipped to a witness holds its pattern, and has another bug all the same.
            let marks = if is_explained || suspect.losses.is_some() {
                Marks::default()
            } else {
                Marks::of(&suspect.case)
            };
            let holds = Queue::first_pattern_in(&queue.patterns, &marks);
            queue.waiting.push(Waiting { suspect, marks, holds });
        }
    }

    /// Up to `count` cases to examine next, of as many faults as can be.
    pub(super) fn take(&mut self, count: usize) -> Vec<Suspect> {
        let mut taken = Vec::new();
        for is_of_baseline in [true, false] {
            while taken.len() < count {
                let (before, queues) = (taken.len(), self.queues.iter_mut());
                let own = queues.filter(|(fault, queue)| {
                    let is_baseline = self.baseline.is_some() && fault.opponent == self.baseline;
                    is_baseline == is_of_baseline && !queue.waiting.is_empty()
                });
                let next = own.filter_map(|(fault, queue)| queue.take(fault, self.allowance));
                taken.extend(next.take(count - before));
                if taken.len() == before {
                    break;
                }
            }
            if !taken.is_empty() {
                break;
            }
        }
        taken
    }

    /// For a run that must end: one case of each fault that may be news, and that `matters`.
    pub(super) fn take_last(&mut self, matters: impl Fn(&Fault) -> bool) -> Vec<Suspect> {
        let queues = self.queues.iter_mut().filter(|(fault, _)| matters(fault));
        let last = queues.filter_map(|(fault, queue)| {
            let is_recorded = matches!(fault.symptom, Symptom::Explained(_)) && queue.taken > 0;
            let (index, _) = queue.best(false).filter(|_| !is_recorded)?;
            Some(queue.remove(index))
        });
        last.collect()
    }

    /// Removes every case whose fault `is_meant`.
    pub(super) fn drain(&mut self, is_meant: impl Fn(&Fault) -> bool) -> Vec<Suspect> {
        let queues = self.queues.iter_mut().filter(|(fault, _)| is_meant(fault));
        queues.flat_map(|(_, queue)| queue.waiting.drain(..)).map(|one| one.suspect).collect()
    }

    /// Removes the cases that will not be examined: all but some that hold no pattern, and the
    /// shortest of those whose difference is new. The seeds come only once, and all in one round.
    pub(super) fn trim(&mut self) -> Vec<Suspect> {
        let mut dropped = Vec::new();
        for (fault, queue) in &mut self.queues {
            queue.waiting.sort_by_key(|one| (one.holds.is_some(), one.suspect.case.data.len()));
            let mut room = match fault.symptom {
                Symptom::Explained(_) => [0, 0],
                Symptom::Unexplained => [MOST_CARRIED, MOST_CARRIED_REPEATS],
                _ => [MOST_CARRIED, 0],
            };
            let mut seen = HashSet::new();
            let is_dropped = |one: &mut Waiting| {
                let (room, [_, names]) = (&mut room[usize::from(one.holds.is_some())], one.likes());
                let is_worth_it = one.holds.is_none()
                    || one.suspect.origin.is_none()
                        && !queue.likes.contains_key(&names)
                        && seen.insert(names);
                let is_kept = is_worth_it && *room > 0;
                *room -= usize::from(is_kept);
                !is_kept
            };
            dropped.extend(queue.waiting.extract_if(.., is_dropped).map(|one| one.suspect));
        }
        dropped
    }

    /// Whether a difference has had all the cases that it is allowed.
    pub(super) fn is_settled(&self, fault: &Fault) -> bool {
        self.queues.get(fault).is_some_and(|queue| queue.taken >= self.allowance.explained)
    }

    /// Notes that cases which hold `pattern` can have `fault`, as the case with the id `witness` has.
    pub(super) fn learn(&mut self, fault: &Fault, pattern: Pattern, witness: String) {
        let queue = self.queues.entry(fault.clone()).or_default();
        let is_new = queue.patterns.iter().all(|learned| learned.pattern != pattern);
        if is_new && queue.patterns.len() < MOST_PATTERNS {
            let number = crate::markup::hash(&pattern);
            for one in queue.waiting.iter_mut().filter(|one| one.holds.is_none()) {
                one.holds = pattern.is_in(&one.marks).then_some(number);
            }
            queue.patterns.push(Learned { pattern, witness, number });
        }
    }

    /// Drops the patterns of a witness of `opponent` that is now explained.
    pub(super) fn forget(&mut self, opponent: usize, witness: &str) {
        let is_meant = |fault: &Fault| {
            fault.opponent == Some(opponent) && fault.symptom == Symptom::Unexplained
        };
        for (_, queue) in self.queues.iter_mut().filter(|(fault, _)| is_meant(fault)) {
            queue.patterns.retain(|learned| learned.witness != witness);
            for one in queue.waiting.iter_mut().filter(|one| one.holds.is_some()) {
                one.holds = Queue::first_pattern_in(&queue.patterns, &one.marks);
            }
        }
    }

    /// The patterns of each fault that `is_meant`.
    pub(super) fn patterns(&self, is_meant: impl Fn(&Fault) -> bool) -> Vec<Pattern> {
        let queues = self.queues.iter().filter(|(fault, _)| is_meant(fault));
        queues.flat_map(|(_, queue)| &queue.patterns).map(|one| one.pattern.clone()).collect()
    }

    /// Whether `case` has all that an undiagnosed divergence of `opponent` needs.
    pub(super) fn may_be_spoiled(&self, opponent: usize, case: &Case) -> bool {
        let fault = Fault { opponent: Some(opponent), symptom: Symptom::Unexplained, change: None };
        self.queues.get(&fault).is_some_and(|queue| {
            let marks = Marks::of(case);
            queue.patterns.iter().any(|one| !one.pattern.is_empty() && one.pattern.is_in(&marks))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compare::{SavedOutcome, Signature};

    const FAULT: Fault = Fault { opponent: Some(0), symptom: Symptom::Unexplained, change: None };

    fn suspect(data: &str, shape: u64) -> Suspect {
        let signature = Signature { shape, names: !shape, content: None };
        let (case, outcome) = (Case::new(data), SavedOutcome::Timeout);
        Suspect {
            case,
            fault: FAULT,
            outcome,
            signature,
            origin: None,
            is_seed: false,
            looks: 0,
            losses: None,
        }
    }

    fn knowing_bold() -> Backlog {
        let allowance =
            Allowance { unexplained: 0, takes_all_new: false, explained: 0, explained_at_once: 0 };
        let mut backlog = Backlog::new(allowance, None);
        backlog.learn(&FAULT, Pattern::of(&Case::new("<b>")), String::new());
        backlog
    }

    #[test]
    fn a_case_may_be_spoiled_only_by_a_pattern_of_its_own_engine() {
        let mut backlog = knowing_bold();
        backlog.learn(&FAULT, Pattern::of(&Case::new("x")), "every case holds it".into());
        assert!(backlog.may_be_spoiled(0, &Case::new("<p><b>x")));
        assert!(!backlog.may_be_spoiled(0, &Case::new("<p><i>x")));
        assert!(!backlog.may_be_spoiled(1, &Case::new("<p><b>x")));
    }

    /// One that has spent its savings on a flood of `<b>`, and then gets more of them and `rare`.
    fn first_beside_a_flood(rare: Suspect) -> String {
        let mut backlog = knowing_bold();
        backlog.add(vec![suspect("<b><p>", 1); 1000]);
        let taken = backlog.take(1000).len();
        assert!((1..20).contains(&taken), "{taken}");
        assert_eq!(backlog.trim().len(), 1000 - taken);
        backlog.add(vec![suspect("<B>", 1); 1000].into_iter().chain([rare]));
        backlog.earn(LEAST_PRICE_OF_A_REPEAT);
        backlog.take(1).remove(0).case.data
    }

    #[test]
    fn a_case_without_the_pattern_gets_through_a_flood() {
        assert_eq!(first_beside_a_flood(suspect("<p>a longer case", 1)), "<p>a longer case");
    }

    #[test]
    fn so_does_one_with_the_pattern_and_another_difference() {
        assert_eq!(first_beside_a_flood(suspect("<b>a longer case", 2)), "<b>a longer case");
    }

    #[test]
    fn a_short_seed_goes_before_shorter_cases_with_rarer_differences() {
        let mut backlog = knowing_bold();
        backlog.add([suspect("<p>", 0)]);
        backlog.take(1);
        backlog.add((1..200).map(|shape| suspect("<i>", shape)));
        backlog.add([Suspect { is_seed: true, ..suspect("<table><col></col>", 0) }]);
        assert!(backlog.take(1)[0].is_seed);
    }

    #[test]
    fn a_short_case_with_a_new_difference_costs_no_more_for_its_pattern() {
        let taken = |data: &str| {
            let mut backlog = knowing_bold();
            backlog.add((0..60).map(|shape| suspect(data, shape)));
            backlog.take(100).len()
        };
        assert_eq!([taken("<p>"), taken("<b>")], [60, 60]);
        assert!(taken(&"<b>".repeat(SHORT)) < 60);
    }

    #[test]
    fn a_new_difference_that_cannot_be_paid_for_waits_for_a_later_round() {
        let mut backlog = knowing_bold();
        backlog.add((0..50).flat_map(|shape| vec![suspect(&"<b>".repeat(SHORT), shape); 2]));
        let mut shapes = HashSet::new();
        for _ in 0..2 {
            shapes.extend(backlog.take(100).iter().map(|one| one.signature.shape));
            backlog.trim();
            backlog.earn(MOST_PRICE_OF_A_REPEAT);
        }
        assert_eq!(shapes.len(), 50);
    }
}
