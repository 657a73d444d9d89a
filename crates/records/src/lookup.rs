//! Finding a bug or a finding by the start of any id that was ever printed for it.

use std::collections::BTreeSet;
use std::path::Path;

use crate::joining::families;
use crate::{Bug, Contents, Diagnosis, Error, Finding};

/// The id of a bug of several diagnoses depends on which it had then. Every choice among this many
/// is tried.
const MOST_PARTS: usize = 14;

/// What an id names. An undiagnosed bug shares its id with its first finding, so it may be both.
#[derive(Clone, Copy, Debug)]
pub struct Named<'a> {
    /// The bug that has this id, or has had it.
    pub bug: Option<&'a Bug>,
    /// The finding with this id.
    pub finding: Option<&'a Finding>,
}

impl Contents {
    /// The one of `bugs` or of the findings whose id starts with `id`. Errors name the `folder`.
    pub fn find<'a>(
        &'a self,
        bugs: &'a [Bug],
        id: &str,
        folder: &Path,
    ) -> Result<Named<'a>, Error> {
        let prefix = id.to_ascii_lowercase();
        let fits = |id: &&String| !prefix.is_empty() && id.starts_with(&prefix);
        let mut matches: BTreeSet<&String> = bugs.iter().map(|bug| &bug.id).filter(fits).collect();
        matches.extend(self.findings.iter().map(|finding| &finding.id).filter(fits));
        let mut diagnoses: Vec<String> = self.diagnoses.keys().filter(fits).cloned().collect();
        if matches.is_empty() && diagnoses.is_empty() {
            diagnoses.extend(self.former_wholes().filter(|one| fits(&&one.0)).map(|one| one.1));
        }
        matches.extend(diagnoses.iter().filter_map(|id| self.heir(bugs, id)).map(|bug| &bug.id));
        let id = id.to_owned();
        match Vec::from_iter(matches)[..] {
            [id] => {
                let was_listed = self.runs.iter().any(|run| run.bugs.added.contains(id));
                let has_had = |bug: &&Bug| bug.id == *id || was_listed && bug.findings.contains(id);
                let finding = self.findings.iter().find(|finding| finding.id == *id);
                Ok(Named { bug: bugs.iter().find(has_had), finding })
            }
            [] => {
                let in_group = self.findings.iter().filter(|finding| fits(&&finding.group_id()));
                let findings: Vec<String> = in_group.map(|finding| finding.id.clone()).collect();
                Err(match findings.is_empty() {
                    true => Error::NoSuchFinding { path: folder.to_owned(), id },
                    false => Error::GroupId { id, findings },
                })
            }
            ref several => {
                Err(Error::AmbiguousId { id, matches: several.iter().copied().cloned().collect() })
            }
        }
    }

    /// The bug that has the diagnosis `id`, or its successor, or else a finding that it had.
    fn heir<'a>(&self, bugs: &'a [Bug], id: &str) -> Option<&'a Bug> {
        let current = self.current(id).map(|one| &one.id);
        let was_in = |finding: &&Finding| {
            finding.former_diagnoses.iter().chain(&finding.diagnosis).any(|one| one == id)
        };
        let by_part =
            bugs.iter().find(|bug| bug.parts.iter().any(|part| Some(&part.id) == current));
        by_part.or_else(|| {
            let finding = self.findings.iter().filter(was_in).min_by_key(|one| one.size())?;
            bugs.iter().find(|bug| bug.findings.contains(&finding.id))
        })
    }

    /// The ids that several diagnoses can have had as one bug, each with the id of one of them.
    fn former_wholes(&self) -> impl Iterator<Item = (String, String)> {
        families(self.unjoined_bugs(), |a, b| a.has_cause_of(b) || a.needs(b) || b.needs(a))
            .into_iter()
            .flat_map(|family| {
                let parts: Vec<Diagnosis> = family.into_iter().flat_map(|bug| bug.parts).collect();
                (1..1_usize << parts.len().min(MOST_PARTS)).map(move |mask| {
                    let chosen = || (0..).zip(&parts).filter(|(at, _)| mask >> at & 1 == 1);
                    let edits = chosen().flat_map(|(_, part)| part.edits.clone()).collect();
                    let first = &parts[mask.trailing_zeros() as usize];
                    (Diagnosis::id_of(&first.against, &edits), first.id.clone())
                })
            })
    }
}
