//! Choosing which failing cases to shrink, so that a common bug does not crowd out a rare one.
//!
//! Shrinking costs hundreds of parses. A case that holds all that an earlier finding needs is
//! probably that bug again, the more so the more often that has proved true. Such cases are only
//! sampled, and any other goes first. Every choice follows from counts, so that runs repeat.

use std::collections::{BTreeMap, HashMap};

use ladle_parser::Rules;
use ladle_records::Case;

use crate::examine::Suspect;
use crate::judge::{Fault, Symptom};
use crate::markup::{self, NameSet};

/// The inputs that earn the shrinking of one case that looks new, and at most of one that does not.
const PRICES: [u64; 2] = [512, 8192];
/// Below that most, the price of a likely repeat rises by this each time that it has been one.
const PRICE_PER_REPEAT: u64 = 64;
/// The shrinkings that each fault starts with, can save up, and may spend in one round.
const SAVINGS: [u64; 2] = [32, 16];
/// A hang or a crash costs this many times more to shrink.
const SURCHARGE: u64 = 8;
const MOST_NEEDS: usize = 4096;
/// Two bugs can need the same tags, so a case looks new until its needs have come up this often.
const DOUBTS: usize = 4;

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
    needs: Vec<Needs>,
    credit: [u64; 2],
}

/// What one finding needs, and how many shrunk cases have needed the same or more.
struct Needs {
    names: NameSet,
    is_fragment: bool,
    times: usize,
}

impl Default for History {
    fn default() -> Self {
        Self { shrunk: 0, needs: Vec::new(), credit: [0, 1].map(|i| PRICES[i] * SAVINGS[i]) }
    }
}

impl History {
    /// How often the commonest finding that `case` may repeat has come up; 0 if there is none.
    fn wear(&self, case: &Case) -> usize {
        let all = NameSet::of(case);
        // A context does not stand in for a tag that a document needed.
        let tags = match case.context {
            Some(_) => NameSet::of(&Case { context: None, ..case.clone() }),
            None => all,
        };
        let held = self
            .needs
            .iter()
            .filter(|needs| if needs.is_fragment { &all } else { &tags }.contains(&needs.names));
        held.map(|needs| needs.times).max().unwrap_or(0)
    }

    /// How many shrunk cases have needed `part`.
    fn blame(&self, part: NameSet) -> usize {
        self.needs.iter().filter(|needs| needs.names.contains(&part)).map(|needs| needs.times).sum()
    }

    /// The suspects with their wear, those likeliest to be new first.
    fn rank(&self, suspects: Vec<Suspect>) -> Vec<(usize, Suspect)> {
        let mut ranked: Vec<_> = suspects.into_iter().map(|s| (self.wear(&s.case), s)).collect();
        let (fragments, mut tags) = (self.blame(fragment_mark()), HashMap::new());
        ranked.sort_by_cached_key(|&(wear, Suspect { ref case, .. })| {
            if wear >= DOUBTS {
                return (wear, 0, case.data.len());
            }
            // A bug that any of many tags can set off looks new for each, but they share the rest.
            let pieces = markup::pieces(&case.data).map(|at| &case.data[at]);
            let starts = pieces.filter_map(|piece| Some(&piece[..markup::name_range(piece)?.end]));
            let blames = starts.map(|start| {
                let blame = || self.blame(NameSet::of(&Case::new(start)));
                *tags.entry(start.to_owned()).or_insert_with(blame)
            });
            let blame = blames.chain(case.context.as_ref().map(|_| fragments)).max();
            // A short case seldom holds a second bug.
            (0, wear.max(blame.unwrap_or(0)), case.data.len())
        });
        ranked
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
        let mut ranked = history.rank(suspects);
        if let (Symptom::Explained(cause), Some(opponent)) = (&fault.symptom, fault.opponent) {
            let left = self.allowance.explained.saturating_sub(history.shrunk);
            ranked.truncate(left.min(self.allowance.explained_at_once));
            history.shrunk += ranked.len();
            if history.shrunk >= self.allowance.explained {
                self.settled[opponent] = self.settled[opponent].with(*cause);
            }
        } else {
            let surcharge = if is_costly(&fault) { SURCHARGE } else { 1 };
            let mut left = SAVINGS;
            ranked.retain(|&(wear, _)| {
                let account = usize::from(wear >= DOUBTS);
                if history.shrunk >= self.allowance.unexplained {
                    let price = (wear as u64 * PRICE_PER_REPEAT).clamp(PRICES[0], PRICES[1]);
                    match history.credit[account].checked_sub(price * surcharge) {
                        Some(rest) if left[account] > 0 => history.credit[account] = rest,
                        _ => return false,
                    }
                    left[account] -= 1;
                }
                history.shrunk += 1;
                true
            });
        }
        ranked.into_iter().map(|(_, suspect)| suspect).collect()
    }

    /// Notes that cases which hold `names` can have `fault`.
    pub(super) fn learn(&mut self, fault: &Fault, names: NameSet) {
        let all = &mut self.histories.entry(fault.clone()).or_default().needs;
        let is_fragment = names.contains(&fragment_mark());
        let covers = |old: &Needs| old.is_fragment == is_fragment && names.contains(&old.names);
        match all.iter().position(covers) {
            Some(earlier) => all[earlier].times += 1,
            None if all.len() < MOST_NEEDS => all.push(Needs { names, is_fragment, times: 1 }),
            None => {}
        }
    }

    /// A test for the cases that would probably hang an engine again. None if nothing has.
    pub(super) fn hazards(&self) -> Option<impl Fn(&Case) -> bool + Sync + use<>> {
        let hangs = self.histories.iter().filter(|(fault, _)| fault.symptom == Symptom::Timeout);
        let needs = hangs.flat_map(|(_, history)| &history.needs).map(|needs| needs.names);
        let needs: Vec<NameSet> = needs.filter(|names| !names.is_empty()).collect();
        (!needs.is_empty()).then_some(move |case: &Case| {
            let names = NameSet::of(case);
            needs.iter().any(|needs| names.contains(needs))
        })
    }
}

/// What the names of every fragment hold, and those of no document.
fn fragment_mark() -> NameSet {
    NameSet::needed_by(&Case::fragment("", ""), "")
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

    const FAULT: Fault = Fault { opponent: Some(0), symptom: Symptom::Unexplained };

    fn suspect(case: Case) -> Suspect {
        Suspect { case, fault: FAULT, outcome: crate::compare::SavedOutcome::Timeout, origin: None }
    }

    /// One that has spent its savings on a flood of `<b>`.
    fn flooded() -> Sieve {
        let mut sieve =
            Sieve::new(Allowance { unexplained: 0, explained: 0, explained_at_once: 0 }, 1);
        let repeats = PRICES[1] / PRICE_PER_REPEAT;
        (0..repeats).for_each(|_| sieve.learn(&FAULT, NameSet::of(&Case::new("<b>"))));
        let flood = vec![suspect(Case::new("<b><p>")); 1000];
        assert_eq!(sieve.select(0, flood).len(), SAVINGS[1] as usize);
        sieve
    }

    fn chosen_beside_the_flood(sieve: &mut Sieve, inputs: u64, case: &Case) -> Vec<Case> {
        let mut flood = vec![suspect(Case::new("<B>")); 1000];
        flood.push(suspect(case.clone()));
        sieve.select(inputs, flood).into_iter().map(|suspect| suspect.case).collect()
    }

    #[test]
    fn a_rare_bug_gets_through_a_flood_of_a_common_one() {
        for rare in [Case::new("<p>a longer case with <keygen>"), Case::fragment("<div>", "b")] {
            assert_eq!(chosen_beside_the_flood(&mut flooded(), 1000, &rare), [rare]);
        }
    }

    #[test]
    fn a_bug_with_many_triggers_waits_its_turn() {
        let (mut sieve, other) = (flooded(), Case::new("a longer case with <keygen>"));
        sieve.learn(&FAULT, NameSet::of(&Case::new("<svg><i>")));
        let suspects = vec![suspect(Case::new("<svg><u>")), suspect(other.clone())];
        assert_eq!(sieve.select(0, suspects)[0].case, other);
    }

    #[test]
    fn of_two_repeats_the_rarer_is_sampled_and_sooner() {
        let (mut sieve, rarer) = (flooded(), Case::new("a longer case with <keygen>"));
        (0..DOUBTS).for_each(|_| sieve.learn(&FAULT, NameSet::of(&rarer)));
        assert_eq!(chosen_beside_the_flood(&mut sieve, 0, &rarer), []);
        assert_eq!(chosen_beside_the_flood(&mut sieve, PRICES[0], &rarer), [rarer]);
    }
}
