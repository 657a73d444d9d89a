//! Listing as one bug those that one fix is likely to end.
//!
//! Only the list joins them. Each keeps its own record, verdict and state, so a part that comes
//! later, or comes back, is a bug of its own until it has a verdict too.

use std::collections::BTreeSet;

use crate::{Bug, Case, Contents, Diagnosis, Finding, Verdict};

impl Bug {
    /// Whether their diagnoses describe parts of one slip, or they share one of their likeliest lines.
    pub(crate) fn has_cause_of(&self, other: &Self) -> bool {
        // A change in the standard has a date and an edition of its own.
        let is_bug = |bug: &Self| bug.parts.iter().all(|part| part.standard_change.is_none());
        let mut parts = self.parts.iter().zip(&other.parts);
        self.against == other.against
            && is_bug(self)
            && is_bug(other)
            && (parts.any(|(own, other)| own.is_kin_of(other)) || self.shares_a_line_with(other))
    }

    /// Where code is missing, the whole way to it ties for likeliest. Two diagnoses are evidence of
    /// two faults, so only their first lines count.
    fn shares_a_line_with(&self, other: &Self) -> bool {
        let are_diagnosed = self.diagnosis.is_some() && other.diagnosis.is_some();
        let mut shared = self.likeliest.intersection(&other.likeliest);
        shared.any(|line| {
            !are_diagnosed || [self, other].iter().all(|bug| bug.lines.first() == Some(line))
        })
    }

    /// Whether its diagnosis has never shown without the other's.
    pub(crate) fn needs(&self, other: &Self) -> bool {
        let needs = |(own, other): (&Diagnosis, &Diagnosis)| {
            own.witness == Case::default() && !own.needs.is_disjoint(&other.edits)
        };
        self.against == other.against && self.parts.iter().zip(&other.parts).any(needs)
    }
}

/// `bugs` in groups, within which a chain of pairs that `belong` together links any two.
pub(crate) fn families(bugs: Vec<Bug>, belong: impl Fn(&Bug, &Bug) -> bool) -> Vec<Vec<Bug>> {
    let mut families: Vec<Vec<Bug>> = Vec::new();
    for bug in bugs {
        let is_linked = |family: &mut Vec<Bug>| family.iter().any(|other| belong(other, &bug));
        let mut family: Vec<Bug> = families.extract_if(.., is_linked).flatten().collect();
        family.push(bug);
        families.push(family);
    }
    families
}

impl Contents {
    /// `bugs`, with those made one that share a cause and stand alike.
    pub(crate) fn join(&self, bugs: Vec<Bug>) -> Vec<Bug> {
        let state = |bug: &Bug| (bug.status, bug.regression, self.verdict_on(bug));
        let mut families = families(bugs, |a, b| a.has_cause_of(b) && state(a) == state(b));
        // What has never shown alone goes with a bug that it needs, but makes no two bugs one.
        for at in (0..families.len()).rev() {
            let is_needed = |other: &Bug| {
                families[at].iter().all(|it| it.needs(other) && state(it) == state(other))
            };
            let mut others = (0..families.len()).filter(|&other| other != at);
            if let Some(needed) = others.find(|&other| families[other].iter().any(is_needed)) {
                let dependent = std::mem::take(&mut families[at]);
                families[needed].extend(dependent);
            }
        }
        families.retain(|family| !family.is_empty());
        families.into_iter().filter_map(|family| self.joined(family)).collect()
    }

    fn verdict_on(&self, bug: &Bug) -> Option<Verdict> {
        let decision = match &bug.diagnosis {
            Some(diagnosis) => self.decision_on(diagnosis),
            None => self.decision(self.findings_of(bug).first()?),
        };
        decision.map(|decision| decision.verdict)
    }

    fn joined(&self, mut family: Vec<Bug>) -> Option<Bug> {
        if family.len() == 1 {
            return family.pop();
        }
        let mut parts: Vec<Diagnosis> = family.iter().flat_map(|bug| bug.parts.clone()).collect();
        parts.sort_by(|a, b| a.witness_size().cmp(&b.witness_size()).then(a.id.cmp(&b.id)));
        let whole = parts.first().map(|first| {
            let edits: BTreeSet<String> = parts.iter().flat_map(|one| one.edits.clone()).collect();
            let (id, replaces) = (Diagnosis::id_of(&first.against, &edits), BTreeSet::new());
            Diagnosis { id, edits, replaces, ..first.clone() }
        });
        let mut findings: Vec<&Finding> =
            family.iter().flat_map(|bug| self.findings_of(bug)).collect();
        findings.sort_by_key(|finding| finding.size());
        if whole.is_none() {
            let names_a_bug = |at: &usize| family.iter().any(|bug| bug.id == findings[*at].id);
            let first = (0..findings.len()).filter(names_a_bug);
            let first = first.min_by_key(|&at| self.age(findings[at]))?;
            findings[..=first].rotate_right(1);
        }
        let total = |count: fn(&Bug) -> u64| family.iter().map(count).fold(0, u64::saturating_add);
        Some(Bug {
            id: whole.as_ref().map_or_else(|| findings[0].id.clone(), |whole| whole.id.clone()),
            diagnosis: whole,
            parts,
            findings: findings.into_iter().map(|finding| finding.id.clone()).collect(),
            hits: total(|bug| bug.hits),
            confirmed: total(|bug| bug.confirmed),
            // One page can show several parts.
            pages: family.iter().map(|bug| bug.pages).max()?,
            ..family.iter().max_by_key(|bug| (!bug.lines.is_empty(), bug.hits))?.clone()
        })
    }
}
