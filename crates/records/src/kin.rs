//! Listing as one bug the diagnoses that describe parts of it.
//!
//! Only the list joins them. Each keeps its own record, verdict and state, so a part that comes
//! later, or comes back, is a bug of its own until it has a verdict too.

use std::collections::BTreeSet;

use crate::{Bug, Contents, Diagnosis};

impl Bug {
    /// The diagnoses that it is made of, as they are stored: none, one, or its parts.
    pub fn diagnoses(&self) -> &[Diagnosis] {
        if self.parts.is_empty() { self.diagnosis.as_slice() } else { &self.parts }
    }
}

impl Contents {
    /// `bugs`, with those made one that are kin and stand alike.
    pub(crate) fn join_kin(&self, bugs: Vec<Bug>) -> Vec<Bug> {
        let (mut families, mut others) = (Vec::<Vec<Bug>>::new(), Vec::new());
        for bug in bugs {
            // A change in the standard has a date and an edition of its own.
            if bug.diagnosis.as_ref().is_none_or(|one| one.standard_change.is_some()) {
                others.push(bug);
                continue;
            }
            let has_kin = |family: &mut Vec<Bug>| {
                family.iter().any(|other| self.are_one(other, &bug, Diagnosis::is_kin_of))
            };
            let mut family: Vec<Bug> = families.extract_if(.., has_kin).flatten().collect();
            family.push(bug);
            families.push(family);
        }
        // What has never shown alone goes with a bug that it needs, but makes no two bugs one.
        let shows_alone =
            |family: &Vec<Bug>| family.iter().flat_map(Bug::diagnoses).any(Diagnosis::shows_alone);
        let (mut families, dependent): (Vec<_>, Vec<_>) =
            families.into_iter().partition(shows_alone);
        for family in dependent {
            let needs = |own: &Diagnosis, other: &Diagnosis| !own.needs.is_disjoint(&other.edits);
            let is_needed = |other: &Bug| family.iter().any(|own| self.are_one(own, other, needs));
            match families.iter_mut().find(|others| others.iter().any(is_needed)) {
                Some(needed) => needed.extend(family),
                None => families.push(family),
            }
        }
        others.extend(families.into_iter().filter_map(|family| self.joined(family)));
        others
    }

    /// Whether two bugs stand alike, and their diagnoses `belong` together.
    fn are_one(&self, a: &Bug, b: &Bug, belong: fn(&Diagnosis, &Diagnosis) -> bool) -> bool {
        let state = |bug: &Bug, diagnosis| {
            (bug.status, bug.regression, self.decision_on(diagnosis).map(|one| one.verdict))
        };
        a.diagnosis.iter().zip(&b.diagnosis).any(|(own, other)| {
            a.against == b.against && belong(own, other) && state(a, own) == state(b, other)
        })
    }

    fn joined(&self, mut family: Vec<Bug>) -> Option<Bug> {
        if family.len() == 1 {
            return family.pop();
        }
        let mut parts: Vec<Diagnosis> =
            family.iter().flat_map(|bug| bug.diagnosis.clone()).collect();
        parts.sort_by(|a, b| a.witness_size().cmp(&b.witness_size()).then(a.id.cmp(&b.id)));
        let mut whole = parts.first()?.clone();
        whole.edits = parts.iter().flat_map(|part| part.edits.clone()).collect();
        whole.id = Diagnosis::id_of(&whole.against, &whole.edits);
        whole.title = Vec::from_iter(parts.iter().map(|part| &*part.title)).join(". ");
        (whole.replaces, whole.may_widen_to) = Default::default();
        let ids: BTreeSet<&String> = family.iter().flat_map(|bug| &bug.findings).collect();
        let all = self.records.findings.iter();
        let mut findings: Vec<_> = all.filter(|finding| ids.contains(&finding.id)).collect();
        findings.sort_by_key(|finding| finding.size());
        let total = |count: fn(&Bug) -> u64| family.iter().map(count).fold(0, u64::saturating_add);
        Some(Bug {
            id: whole.id.clone(),
            diagnosis: Some(whole),
            parts,
            findings: findings.into_iter().map(|finding| finding.id.clone()).collect(),
            hits: total(|bug| bug.hits),
            confirmed: total(|bug| bug.confirmed),
            ..family.first()?.clone()
        })
    }
}
