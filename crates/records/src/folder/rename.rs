//! Giving an engine's records another name, from which all their ids derive.

use std::collections::BTreeMap;
use std::fs;

use super::{Folder, found};
use crate::writer::{Durability, Writer};
use crate::{Diagnosis, Error, Finding, Record, Run};

/// What [`Folder::rename_engine`] moved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Renamed {
    /// Findings.
    pub findings: usize,
    /// Diagnoses.
    pub diagnoses: usize,
    /// Lines of the triage file.
    pub verdicts: usize,
}

/// The new id for each old one: of findings, groups and diagnoses.
type Ids = BTreeMap<String, String>;

impl Folder {
    /// Moves the findings, diagnoses, verdicts and counts of the engine `old` to the name `new`.
    ///
    /// What `new` has already stays. A verdict on a finding moves once the folder holds that
    /// finding under either name. Old records go last, so a repeat completes what a crash cut off.
    pub fn rename_engine(&self, old: &str, new: &str) -> Result<Renamed, Error> {
        if old == new {
            return Ok(Renamed::default());
        }
        let writer = Writer::lock(&self.path)?;
        let mut findings = self.all::<Finding>()?.records;
        let mut diagnoses = self.all::<Diagnosis>()?.records;
        let ids = ids(&findings, &diagnoses, self.triage()?.diagnoses(old), [old, new]);
        findings.retain(|stored| stored.against == old);
        diagnoses.retain(|diagnosis| diagnosis.against == old);

        for diagnosis in &diagnoses {
            let mut renamed = diagnosis.clone();
            (renamed.id, renamed.against) = (ids[&diagnosis.id].clone(), new.into());
            renamed.replaces = diagnosis.replaces.iter().map(|id| moved(id, &ids)).collect();
            if let Some(present) = self.get_sound(&renamed.id)? {
                renamed.merge(&present);
            }
            self.store(&writer, &renamed, Durability::Synced)?;
        }
        for stored in &findings {
            let mut renamed = named(stored, new);
            let votes = renamed.evidence.votes.iter_mut();
            votes.filter(|vote| vote.engine == old).for_each(|vote| vote.engine = new.into());
            renamed.diagnosis = stored.diagnosis.as_ref().map(|id| moved(id, &ids));
            if self.get_sound::<Finding>(&renamed.name())?.is_none() {
                self.store(&writer, &renamed, Durability::Synced)?;
            }
        }
        let mut verdicts = 0;
        self.rewrite_triage(&writer, |triage| verdicts = triage.rename(old, new, &ids))?;
        self.rewrite_answers(&writer, |answers| answers.rename(old, new))?;
        self.rename_in_runs(&writer, old, new, &ids)?;

        for key in findings.iter().map(Record::key).chain(diagnoses.iter().map(Record::key)) {
            let path = self.path.join(key);
            found(fs::remove_file(&path).map_err(Error::io("remove", &path)))?;
        }
        Ok(Renamed { findings: findings.len(), diagnoses: diagnoses.len(), verdicts })
    }

    fn rename_in_runs(
        &self,
        writer: &Writer,
        old: &str,
        new: &str,
        ids: &Ids,
    ) -> Result<(), Error> {
        for mut run in self.all::<Run>()?.records {
            // A run that had both names compared two engines, and keeps them apart.
            if !run.engines.contains_key(old) || run.engines.contains_key(new) {
                continue;
            }
            let names = Ids::from([(old.into(), new.into())]);
            rename_keys(&mut run.engines, &names);
            rename_keys(&mut run.comparisons, &names);
            rename_keys(&mut run.progress, &names);
            rename_keys(&mut run.unexamined, &names);
            rename_keys(&mut run.unsupported_reasons, &names);
            for counts in [&mut run.hits, &mut run.bug_hits, &mut run.confirmed, &mut run.pages] {
                rename_keys(counts, ids);
            }
            self.store(writer, &run, Durability::Synced)?;
        }
        Ok(())
    }
}

fn ids(
    findings: &[Finding],
    diagnoses: &[Diagnosis],
    triaged: Vec<Diagnosis>,
    names: [&str; 2],
) -> Ids {
    let mut ids = Ids::new();
    for finding in findings.iter().filter(|finding| names.contains(&&*finding.against)) {
        let [old, new] = names.map(|name| named(finding, name));
        ids.extend(old.like_id().zip(new.like_id()));
        ids.extend([(old.group_id(), new.group_id()), (old.id, new.id)]);
    }
    for diagnosis in diagnoses.iter().chain(&triaged).filter(|one| names.contains(&&*one.against)) {
        let [old, new] = names.map(|name| Diagnosis::id_of(name, &diagnosis.edits));
        ids.insert(old, new);
    }
    ids
}

fn named(finding: &Finding, name: &str) -> Finding {
    let finding = Finding { against: name.into(), ..finding.clone() };
    Finding { id: finding.content_id(), ..finding }
}

fn moved(id: &String, ids: &Ids) -> String {
    ids.get(id).unwrap_or(id).clone()
}

fn rename_keys<V>(map: &mut BTreeMap<String, V>, ids: &Ids) {
    *map = std::mem::take(map).into_iter().map(|(key, value)| (moved(&key, ids), value)).collect();
}
