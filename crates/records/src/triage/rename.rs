//! Moving verdicts to the ids that an engine's new name gives.

use std::collections::BTreeMap;

use super::Triage;
use crate::Diagnosis;

impl Triage {
    /// Moves the lines on findings as `ids` says, and those on the bugs of the engine `old` to the
    /// same bugs of `new`. A line that is already there wins, and the old one then stays.
    /// Returns how many moved.
    pub(crate) fn rename(&mut self, old: &str, new: &str, ids: &BTreeMap<String, String>) -> usize {
        let target = |id: &String| match &self.line(id)?.scope.bug {
            Some((engine, edits)) => (engine == old).then(|| Diagnosis::id_of(new, edits)),
            None => ids.get(id).cloned(),
        };
        let moves = self.entries.keys().filter_map(|id| Some((id.clone(), target(id)?)));
        let moves: Vec<_> = moves.filter(|(_, to)| !self.entries.contains_key(to)).collect();
        for (from, to) in &moves {
            let mut entry = self.entries.remove(from).expect("it is among the keys");
            let bugs = entry.decisions.iter_mut().filter_map(|(_, line)| line.scope.bug.as_mut());
            bugs.for_each(|(engine, _)| new.clone_into(engine));
            for (_, line) in &mut entry.decisions {
                line.scope.like = line.scope.like.as_ref().and_then(|id| ids.get(id).cloned());
            }
            self.entries.insert(to.clone(), entry);
        }
        moves.len()
    }
}
