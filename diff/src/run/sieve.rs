//! Choosing which failing cases to shrink, so that a common bug does not crowd out a rare one.
//!
//! Shrinking costs hundreds of parses. A case that holds all that an earlier finding needs is
//! probably that bug again, and is only sampled; any other goes first. Every choice follows
//! from counts, so that runs repeat.

use std::collections::BTreeMap;

use ladle_parser::Rules;
use ladle_records::Case;

use crate::examine::Suspect;
use crate::judge::{Fault, Symptom};
use crate::markup::NameSet;

/// The inputs that earn the shrinking of one case that looks new, and of one that does not.
const PRICES: [u64; 2] = [512, 8192];
/// The shrinkings that each fault starts with, which is also the most that it can save up.
const SAVINGS: [u64; 2] = [32, 16];
/// A hang or a crash costs this many times more to shrink.
const SURCHARGE: u64 = 8;
const MOST_NEEDS: usize = 4096;

/// How many cases to shrink before choosing begins.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    /// For each fault that nothing explains.
    pub(crate) unexplained: usize,
    /// For each known cause; the rest are only counted.
    pub(crate) explained: usize,
    /// Of those, in one round.
    pub(crate) explained_at_once: usize,
}

pub(super) struct Sieve {
    allowance: Allowance,
    histories: BTreeMap<Fault, History>,
    /// For each opponent, the causes that have used up their allowance.
    pub(super) settled: Vec<Rules>,
}

struct History {
    shrunk: usize,
    needs: Vec<NameSet>,
    credit: [u64; 2],
}

impl Default for History {
    fn default() -> Self {
        Self { shrunk: 0, needs: Vec::new(), credit: [0, 1].map(|i| PRICES[i] * SAVINGS[i]) }
    }
}

impl History {
    fn covers(&self, names: &NameSet) -> bool {
        self.needs.iter().any(|needs| names.contains(needs))
    }
}

impl Sieve {
    pub(super) fn new(allowance: Allowance, opponents: usize) -> Self {
        Self { allowance, histories: BTreeMap::new(), settled: vec![Rules::default(); opponents] }
    }

    /// The suspects to shrink, out of those that `inputs` more cases gave.
    pub(super) fn select(&mut self, inputs: u64, suspects: Vec<Suspect>) -> Vec<Suspect> {
        for history in self.histories.values_mut() {
            history.credit =
                [0, 1].map(|i| (history.credit[i] + inputs).min(PRICES[i] * SAVINGS[i]));
        }
        let mut by_fault: BTreeMap<Fault, Vec<Suspect>> = BTreeMap::new();
        for suspect in suspects {
            by_fault.entry(suspect.fault.clone()).or_default().push(suspect);
        }
        by_fault.into_iter().flat_map(|(fault, all)| self.select_for(fault, all)).collect()
    }

    fn select_for(&mut self, fault: Fault, suspects: Vec<Suspect>) -> Vec<Suspect> {
        let history = self.histories.entry(fault.clone()).or_default();
        let is_repeat = |suspect: &Suspect| history.covers(&NameSet::of(&suspect.case));
        let mut ranked: Vec<_> = suspects.into_iter().map(|s| (is_repeat(&s), s)).collect();
        // A short case seldom holds a second bug.
        ranked.sort_by_key(|(is_repeat, suspect)| (*is_repeat, suspect.case.data.len()));
        if let (Symptom::Explained(cause), Some(opponent)) = (&fault.symptom, fault.opponent) {
            let left = self.allowance.explained.saturating_sub(history.shrunk);
            ranked.truncate(left.min(self.allowance.explained_at_once));
            history.shrunk += ranked.len();
            if history.shrunk >= self.allowance.explained {
                self.settled[opponent] = self.settled[opponent].with(*cause);
            }
        } else {
            let surcharge = if is_costly(&fault) { SURCHARGE } else { 1 };
            ranked.retain(|&(is_repeat, _)| {
                let account = usize::from(is_repeat);
                if history.shrunk >= self.allowance.unexplained {
                    match history.credit[account].checked_sub(PRICES[account] * surcharge) {
                        Some(rest) => history.credit[account] = rest,
                        None => return false,
                    }
                }
                history.shrunk += 1;
                true
            });
        }
        ranked.into_iter().map(|(_, suspect)| suspect).collect()
    }

    /// Notes that cases which hold `needs` can have `fault`.
    pub(super) fn learn(&mut self, fault: &Fault, needs: NameSet) {
        let history = self.histories.entry(fault.clone()).or_default();
        if !history.covers(&needs) && history.needs.len() < MOST_NEEDS {
            history.needs.push(needs);
        }
    }

    /// A test for the cases that would probably hang an engine again. None if nothing has.
    pub(super) fn hazards(&self) -> Option<impl Fn(&Case) -> bool + Sync + use<>> {
        let hangs = self.histories.iter().filter(|(fault, _)| fault.symptom == Symptom::Timeout);
        let needs = hangs.flat_map(|(_, history)| &history.needs).filter(|needs| !needs.is_empty());
        let needs: Vec<NameSet> = needs.copied().collect();
        (!needs.is_empty()).then_some(move |case: &Case| {
            let names = NameSet::of(case);
            needs.iter().any(|needs| names.contains(needs))
        })
    }
}

fn is_costly(fault: &Fault) -> bool {
    match &fault.symptom {
        Symptom::Panic(place) => place.is_empty(),
        symptom => *symptom == Symptom::Timeout,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rare_bug_gets_through_a_flood_of_a_common_one() {
        let fault = Fault { opponent: Some(0), symptom: Symptom::Unexplained };
        let suspect = |data| Suspect { case: Case::new(data), fault: fault.clone(), origin: None };
        let mut sieve =
            Sieve::new(Allowance { unexplained: 0, explained: 0, explained_at_once: 0 }, 1);
        sieve.learn(&fault, NameSet::of(&Case::new("<b>")));
        assert_eq!(sieve.select(0, vec![suspect("<b><p>"); 1000]).len(), SAVINGS[1] as usize);

        let mut flood = vec![suspect("<B>"); 1000];
        flood.push(suspect("<p>a longer case with <keygen>"));
        let chosen = sieve.select(1000, flood);
        assert!(chosen.len() == 1 && chosen[0].case.data.contains("keygen"));
    }
}
