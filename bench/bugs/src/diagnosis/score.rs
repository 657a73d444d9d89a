//! Matching entries to bugs, and the totals.

use std::fmt;

use ladle_records::Case;

use super::audit::Audit;
use super::suspects::Suspects;
use super::trial::{self, Entry};
use crate::report::code;
use crate::{Plan, Result};

#[derive(Default)]
pub struct Score {
    bugs: usize,
    found: usize,
    /// The bugs that have an entry with a diagnosis that is not wrong.
    diagnosed: usize,
    /// Those that show a bug, mixed ones included.
    entries: usize,
    /// The entries that have no one bug in all their findings.
    mixed: usize,
    /// The entries that show none of the bugs sought.
    others: usize,
    wrong: usize,
    muting: usize,
}

impl Score {
    /// Runs the fuzzer against `suspects`, and prints each bug with its entries.
    pub fn add(&mut self, suspects: &mut dyn Suspects, seed: u64, plan: &Plan) -> Result<()> {
        let (entries, names) = (trial::entries(suspects, seed, plan)?, suspects.names());
        println!("\n## {}, seed {seed}", suspects.subject());
        let owners = self.assign(&entries, names.len(), suspects)?;
        let witnesses: Vec<&Case> =
            entries.iter().filter_map(|entry| entry.cases.first()).collect();
        for (bug, name) in names.iter().enumerate() {
            let own: Vec<_> =
                entries.iter().zip(&owners).filter(|it| it.1.contains(&bug)).collect();
            println!("{name}: {} entries", own.len());
            let mut is_diagnosed = false;
            for &(entry, owners) in &own {
                print_entry(entry, if owners.len() > 1 { "mixed, " } else { "" });
                if let (Some(diagnosis), [_]) = (&entry.diagnosis, &owners[..]) {
                    let audit = Audit::of(diagnosis, bug, &witnesses, suspects)?;
                    print_audit(&audit);
                    is_diagnosed |= !audit.is_wrong();
                    self.wrong += usize::from(audit.is_wrong());
                    self.muting += usize::from(!audit.muted.is_empty());
                }
            }
            self.bugs += 1;
            self.found += usize::from(!own.is_empty());
            self.diagnosed += usize::from(is_diagnosed);
        }
        for (entry, _) in entries.iter().zip(&owners).filter(|(_, owners)| owners.is_empty()) {
            print_entry(entry, "of no bug sought, ");
        }
        Ok(())
    }

    /// For each entry, the bug that all its findings show, or else every bug that one shows.
    fn assign(
        &mut self,
        entries: &[Entry],
        bugs: usize,
        suspects: &mut dyn Suspects,
    ) -> Result<Vec<Vec<usize>>> {
        let (mut owners, mut shared) = (Vec::new(), Vec::new());
        for entry in entries {
            let shown = entry.cases.iter().map(|case| suspects.shown_by(case, entry.shadow_roots));
            let mut shown = shown.collect::<Result<Vec<_>>>()?;
            shown.retain(|bugs| !bugs.is_empty());
            let is_in_all = |bug: &usize| shown.iter().all(|bugs| bugs.contains(bug));
            let any: Vec<_> =
                (0..bugs).filter(|bug| shown.iter().any(|of| of.contains(bug))).collect();
            let common: Vec<_> = any.iter().copied().filter(is_in_all).collect();
            self.others += usize::from(any.is_empty());
            self.entries += usize::from(!any.is_empty());
            self.mixed += usize::from(common.is_empty() && !any.is_empty());
            if common.len() > 1 {
                shared.push(owners.len());
            }
            owners.push(if common.is_empty() { any } else { common });
        }
        // A witness can need a second bug that is listed already. The entry is then the other's.
        for index in shared {
            let count = |bug: &usize| owners.iter().filter(|of| **of == [*bug]).count();
            let rarest = owners[index].iter().copied().min_by_key(count);
            owners[index] = rarest.into_iter().collect();
        }
        Ok(owners)
    }

    pub fn meets_targets(&self) -> bool {
        self.found > 0
            && 100 * self.found >= 95 * self.bugs
            && 10 * self.entries <= 13 * self.found
            && 100 * self.diagnosed >= 70 * self.bugs
            && 50 * self.wrong <= self.bugs
            && self.muting == 0
    }
}

fn print_entry(entry: &Entry, remark: &str) {
    let witness = entry.cases.first().map(code).unwrap_or_default();
    let diagnosis = entry.diagnosis.as_ref().map_or("undiagnosed".into(), |diagnosis| {
        format!("{} {:?}", diagnosis.title, diagnosis.edits)
    });
    println!("  - {remark}{} findings, {witness}: {diagnosis}", entry.cases.len());
}

fn print_audit(audit: &Audit) {
    let shortest = |cases: &[Case]| cases.iter().min_by_key(|case| case.data.len()).map(code);
    if let Some(case) = shortest(&audit.contradictions) {
        let verdict = if audit.is_wrong() { "wrong" } else { "inexact" };
        println!(
            "    {verdict} on {} of {}, as {case}",
            audit.contradictions.len(),
            audit.predictions
        );
    }
    if let Some(case) = shortest(&audit.muted) {
        println!("    mutes another bug on {}, as {case}", audit.muted.len());
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { bugs, found, diagnosed, entries, mixed, others, wrong, muting } = self;
        let each = *entries as f64 / (*found).max(1) as f64;
        write!(f, "Found {found} of {bugs} bugs, and diagnosed {diagnosed}. ")?;
        write!(f, "{entries} entries, {each:.2} a bug, {mixed} mixed; {others} of other bugs. ")?;
        write!(f, "{wrong} wrong diagnoses, and {muting} that mute another bug.")
    }
}
