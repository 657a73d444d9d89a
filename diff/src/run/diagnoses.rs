//! What a run believes of each engine, and how evidence changes that.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use ladle_parser::Edit;
use ladle_records::{Case, Contents, Diagnosis};

use crate::diagnose::{Confirmed, small_mimic};
use crate::examine::{Doubt, Reviewed};
use crate::explain::{Difference, Mimic, Model};
use crate::markup::tree_hash;
use crate::record::Recorder;
use crate::tree::Tree;
use crate::{Error, Settings, known};

/// A diagnosis that nothing betters is withdrawn once this many cases tell against it, and these
/// are one in [`HITS_PER_CONTRADICTION`] of those that it explains. Another bug may undo it in fewer.
const LEAST_CONTRADICTIONS: u64 = 3;
const HITS_PER_CONTRADICTION: u64 = 4;
/// A difference with no witness is taken to be absent after this many, if it has explained nothing.
const CONTRADICTIONS_OF_AN_UNSEEN: u64 = 8;
/// How many cases for and against a difference are kept.
const CASES_KEPT: usize = 32;

/// The cases of one block that count for or against a difference: how many, and the shortest.
pub(crate) type CasesById = BTreeMap<(usize, Arc<str>), (u64, Case)>;

/// The evidence on one difference.
#[derive(Default)]
struct History {
    /// A case that shows it and no other.
    witness: Option<Case>,
    examples: Vec<Case>,
    counterexamples: Vec<Case>,
    hits: u64,
    contradictions: u64,
    /// The number of contradictions at the latest review.
    reviewed_at: u64,
    /// The wider edits that its confirmation did not rule out.
    wider: Vec<Edit>,
    replaces: BTreeSet<String>,
    /// The edits of the diagnoses without which it has never shown.
    needs: BTreeSet<String>,
    is_from_this_run: bool,
    /// Whether the folder has counted its confirmation.
    is_confirmed: bool,
}

pub(crate) struct Diagnoses {
    /// By opponent.
    names: Vec<String>,
    baseline: Option<usize>,
    pub(super) models: Arc<Vec<Model>>,
    /// How often a difference has come or gone.
    pub(super) changes: u64,
    histories: BTreeMap<(usize, Arc<str>), History>,
    /// The ids that have been withdrawn or replaced, whose findings belong elsewhere.
    pub(super) retired: BTreeSet<String>,
    /// Those that this run has retired, with their opponents.
    former: Vec<(usize, Arc<Difference>)>,
    mimic: Mimic,
}

/// None if this release does not know one of them.
pub(super) fn edits_in<'a>(ids: impl IntoIterator<Item = &'a String>) -> Option<Vec<Edit>> {
    ids.into_iter().map(|id| id.parse().ok()).collect()
}

impl Diagnoses {
    /// The known differences, and the diagnoses in a folder and in its triage file.
    pub(super) fn load(settings: &Settings, contents: &Contents) -> Self {
        let mut diagnoses = Self {
            names: settings.opponents().map(ToString::to_string).collect(),
            baseline: settings.baseline_index(),
            models: Arc::new(
                settings.opponents().map(|name| Model::known(name, settings)).collect(),
            ),
            changes: 0,
            histories: BTreeMap::new(),
            retired: BTreeSet::new(),
            former: Vec::new(),
            mimic: small_mimic(),
        };
        (0..diagnoses.names.len()).for_each(|opponent| diagnoses.load_for(opponent, contents));
        diagnoses.share_the_baseline();
        diagnoses
    }

    fn load_for(&mut self, opponent: usize, contents: &Contents) {
        let (name, model) = (&self.names[opponent], &mut Arc::make_mut(&mut self.models)[opponent]);
        for difference in &model.differences {
            let witness = difference.entry.and_then(|entry| entry.witness.clone());
            self.histories.insert(
                (opponent, difference.id.clone()),
                History { witness, ..History::default() },
            );
        }
        let mut all: Vec<Diagnosis> = contents.records.triage.diagnoses(name);
        all.retain(|one| !contents.diagnoses.contains_key(&one.id));
        all.extend(contents.diagnoses.values().filter(|one| one.against == *name).cloned());
        // Of two that reproduce a case, the earlier in a model gets it.
        all.sort_by_key(|one| (contents.decision_on(one).is_none(), one.found, one.id.clone()));
        for diagnosis in all {
            let Some(edits) = edits_in(&diagnosis.edits) else { continue };
            let is_stored = contents.diagnoses.contains_key(&diagnosis.id);
            if is_stored && contents.current(&diagnosis.id).is_none_or(|now| now.id != diagnosis.id)
            {
                self.retired.insert(diagnosis.id);
                model.excluded.push(edits);
            } else if diagnosis.fixed || self.baseline.is_some() {
                // Under a baseline, which engine has a bug is the very question.
                model.preferred.push(edits);
            } else {
                let history =
                    self.histories.entry((opponent, diagnosis.id.as_str().into())).or_default();
                history.witness = Some(diagnosis.witness)
                    .filter(|case| *case != Case::default())
                    .or(history.witness.take());
                history.wider = edits_in(&diagnosis.may_widen_to).unwrap_or_default();
                history.is_confirmed = is_stored;
                model.preferred.extend(history.wider.iter().map(|&edit| vec![edit]));
                model.add(Difference::diagnosed(name, edits));
            }
        }
        // The first few cases of a run must not outweigh what earlier runs have seen.
        for finding in contents.records.findings.iter().filter(|finding| !finding.fixed) {
            let id = contents.details(finding).diagnosis.as_deref();
            if let Some(history) = id.and_then(|id| self.histories.get_mut(&(opponent, id.into())))
            {
                history.hits += 1;
                keep(&mut history.examples, finding.case.clone());
            }
        }
    }

    fn share_the_baseline(&mut self) {
        let Some(baseline) = self.baseline else { return };
        let (subjects, old) = Arc::make_mut(&mut self.models).split_at_mut(baseline);
        for model in subjects {
            old[0].differences.iter().for_each(|difference| model.inherit(difference));
        }
    }

    fn model_mut(&mut self, opponent: usize) -> &mut Model {
        &mut Arc::make_mut(&mut self.models)[opponent]
    }

    pub(super) fn name(&self, opponent: usize) -> &str {
        &self.names[opponent]
    }

    pub(super) fn opponent_named(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|own| own == name)
    }

    /// From now on, the cases of each difference that `is_meant` are only counted.
    pub(super) fn settle(&mut self, is_meant: impl Fn(usize, &Difference) -> bool) {
        for opponent in 0..self.names.len() {
            let is_due = |one: &Difference| !one.is_settled && is_meant(opponent, one);
            if self.models[opponent].differences.iter().any(|one| is_due(one)) {
                self.model_mut(opponent).settle(is_due);
            }
        }
    }

    pub(super) fn count(&mut self, hits: CasesById, against: CasesById, recorder: &mut Recorder) {
        for (key, (count, case)) in hits {
            *recorder.details.bug_hits.entry(key.1.to_string()).or_default() += count;
            let id = key.1.to_string();
            let history = self.histories.entry(key).or_default();
            if !history.is_confirmed {
                *recorder.details.confirmed.entry(id).or_default() += count;
            }
            history.hits += count;
            keep(&mut history.examples, case);
        }
        for (key, (count, case)) in against {
            let history = self.histories.entry(key).or_default();
            history.contradictions += count;
            keep(&mut history.counterexamples, case);
        }
    }

    /// Writes the record of a difference, which a finding is about to name.
    pub(super) fn store(
        &mut self,
        (opponent, id): (usize, &str),
        witness: Option<&Case>,
        recorder: &Recorder,
    ) -> Result<(), Error> {
        let Some(difference) = self.models[opponent].get(id) else { return Ok(()) };
        let history = self.histories.entry((opponent, difference.id.clone())).or_default();
        history.witness = history.witness.take().or(witness.cloned());
        let mut diagnosis = difference.diagnosis(&self.names[opponent]);
        diagnosis.witness = witness.cloned().unwrap_or_default();
        diagnosis.replaces.clone_from(&history.replaces);
        diagnosis.needs.clone_from(&history.needs);
        diagnosis.may_widen_to = history.wider.iter().map(Edit::to_string).collect();
        diagnosis.run.clone_from(&recorder.run.id);
        recorder.folder.put_diagnosis(&diagnosis)?;
        Ok(())
    }

    /// Adds a diagnosis, unless one that came just before it explains its witness.
    pub(super) fn adopt(
        &mut self,
        opponent: usize,
        confirmed: Confirmed,
        (witness, theirs): (&Case, &Tree),
        recorder: &mut Recorder,
    ) -> Result<bool, Error> {
        let model = self.models[opponent].clone();
        let with_it = model.edits().into_iter().chain(confirmed.edits.iter().copied());
        if self.mimic.reproduces(witness, model.edits(), theirs)
            || !self.mimic.reproduces(witness, with_it, theirs)
        {
            return Ok(false);
        }
        let mut narrower = model.differences;
        narrower.retain(|old| old.is_diagnosed && self.widens(opponent, &confirmed.edits, old));
        self.add(opponent, confirmed, witness, &narrower, recorder).map(|()| true)
    }

    /// Whether `edits` are a wider form of `old`. What was ruled out in an earlier run and holds
    /// now is a regression, and must not get the old verdict.
    fn widens(&mut self, opponent: usize, edits: &[Edit], old: &Difference) -> bool {
        let Some(history) = self.histories.get(&(opponent, old.id.clone())) else { return false };
        match history.is_from_this_run {
            true => self.in_place_of(opponent, edits, old).0,
            false => matches!(edits, [edit] if history.wider.contains(edit)),
        }
    }

    /// If `edits` take the place of `old`: whether all its examples keep their trees, and whether
    /// all its counterexamples get other ones.
    fn in_place_of(&mut self, opponent: usize, edits: &[Edit], old: &Difference) -> (bool, bool) {
        let history = &self.histories[&(opponent, old.id.clone())];
        let before = self.models[opponent].edits();
        let others = before.iter().filter(|edit| !old.edits.contains(edit));
        let after: Vec<Edit> = others.chain(edits).copied().collect();
        let mut tree = |case, edits: &[Edit]| self.mimic.tree(case, edits.to_vec()).map(tree_hash);
        let mut stays = |case| tree(case, &before) == tree(case, &after);
        let keeps = history.witness.iter().chain(&history.examples).all(&mut stays);
        (keeps, !history.counterexamples.iter().any(stays))
    }

    fn add(
        &mut self,
        opponent: usize,
        Confirmed { edits, support, mut wider, examples, .. }: Confirmed,
        witness: &Case,
        replaced: &[Arc<Difference>],
        recorder: &mut Recorder,
    ) -> Result<(), Error> {
        let difference = self.models[opponent].difference_found(&self.names[opponent], edits);
        let id = difference.id.clone();
        // An engine stays the same during a run, so a part of what a verdict covered when the run
        // began is no regression.
        let former = self.former.iter().filter(|(of, _)| *of == opponent).map(|(_, old)| old);
        let wholes = former.filter(|old| is_within(&difference.edits, &old.edits));
        let replaces = replaced.iter().chain(wholes).map(|old| old.id.to_string()).collect();
        replaced.iter().for_each(|old| self.retire(opponent, old));
        let model = self.model_mut(opponent);
        // It may be another spelling of what was ruled out, and its return is then a regression.
        wider.retain(|&edit| !model.excluded.iter().any(|old| is_within(&[edit], old)));
        model.preferred.extend(wider.iter().map(|&edit| vec![edit]));
        model.add(difference);
        let needs = self.needed_beside(opponent, &id, witness, &examples);
        // A line of successors is reviewed ever more rarely, as one diagnosis would be.
        let earlier =
            replaced.iter().filter_map(|old| self.histories.get(&(opponent, old.id.clone())));
        let history = History {
            reviewed_at: earlier.map(|history| history.reviewed_at).max().unwrap_or(0),
            witness: Some(witness.clone()),
            examples,
            wider,
            replaces,
            needs,
            is_from_this_run: true,
            is_confirmed: true,
            ..History::default()
        };
        self.histories.insert((opponent, id.clone()), history);
        self.changes += 1;
        self.share_the_baseline();
        if self.baseline == Some(opponent) {
            return Ok(());
        }
        *recorder.details.confirmed.entry(id.to_string()).or_default() += support;
        self.store((opponent, &id), None, recorder)
    }

    /// The edits of the other diagnoses that take part in each case of the diagnosis `id`. One slip
    /// can take two edits to describe, of which the second shows only where the first applies.
    fn needed_beside(
        &mut self,
        opponent: usize,
        id: &str,
        witness: &Case,
        examples: &[Case],
    ) -> BTreeSet<String> {
        let model = &self.models[opponent];
        let all = model.edits();
        let mut is_needed = |other: &&Arc<Difference>| {
            let rest = || all.iter().copied().filter(|edit| !other.edits.contains(edit));
            let takes_part = |case: &Case| {
                let tree = self.mimic.tree(case, all.iter().copied()).map(tree_hash);
                self.mimic.tree(case, rest()).map(tree_hash) != tree
            };
            [witness].into_iter().chain(examples).all(takes_part)
                && !self.mimic.shows_everywhere(&other.edits)
        };
        let others = model.differences.iter().filter(|one| one.is_diagnosed && *one.id != *id);
        others.filter(&mut is_needed).flat_map(|one| &one.edits).map(Edit::to_string).collect()
    }

    fn remove(&mut self, id: &str) {
        (0..self.names.len()).for_each(|opponent| self.model_mut(opponent).remove(id));
        self.changes += 1;
    }

    fn retire(&mut self, opponent: usize, old: &Arc<Difference>) {
        self.remove(&old.id);
        self.former.push((opponent, old.clone()));
        self.retired.insert(old.id.to_string());
        self.model_mut(opponent).excluded.push(old.edits.clone());
    }

    /// The differences that enough new cases have told against.
    pub(super) fn doubts(&mut self) -> Vec<Doubt> {
        let (mut doubts, mut unseen) = (Vec::new(), Vec::new());
        for (&(opponent, ref id), history) in &mut self.histories {
            let is_due = history.contradictions > 4 * history.reviewed_at;
            let Some(difference) = self.models[opponent].get(id).filter(|_| is_due) else {
                continue;
            };
            let shortest = history.examples.iter().min_by_key(|case| case.data.len());
            match history.witness.as_ref().or(shortest) {
                Some(witness) => {
                    history.reviewed_at = history.contradictions;
                    let (witness, counterexamples) =
                        (witness.clone(), history.counterexamples.clone());
                    doubts.push(Doubt {
                        opponent,
                        difference: difference.clone(),
                        witness,
                        counterexamples,
                    });
                }
                None if history.contradictions >= CONTRADICTIONS_OF_AN_UNSEEN => {
                    unseen.push((opponent, difference.clone()));
                }
                None => {}
            }
        }
        unseen.iter().for_each(|(opponent, difference)| self.set_aside(*opponent, difference));
        doubts
    }

    /// Stops using a difference that the engine does not show. Only a replay calls a bug fixed.
    fn set_aside(&mut self, opponent: usize, difference: &Arc<Difference>) {
        // The baseline's difference may be what the subject has mended, and stays the baseline's.
        self.model_mut(opponent).set_aside(difference);
        self.changes += 1;
    }

    pub(super) fn conclude(
        &mut self,
        Doubt { opponent, difference: old, witness, .. }: &Doubt,
        reviewed: Reviewed,
        recorder: &mut Recorder,
    ) -> Result<(), Error> {
        let opponent = *opponent;
        let history = &self.histories[&(opponent, old.id.clone())];
        let is_often_wrong = history.contradictions >= LEAST_CONTRADICTIONS
            && history.contradictions * HITS_PER_CONTRADICTION > history.hits;
        let is_mostly_wrong = is_often_wrong && history.contradictions > history.hits;
        let is_from_this_run = history.is_from_this_run;
        match reviewed {
            _ if self.models[opponent].get(&old.id).is_none() => {}
            Reviewed::Absent => self.set_aside(opponent, old),
            Reviewed::Bettered(better)
                if match self.in_place_of(opponent, &better.edits, old) {
                    (true, mends_all) => mends_all || is_often_wrong,
                    // Slices of a diagnosis that is nearly right are no more right, and never end.
                    (false, _) => is_mostly_wrong,
                } =>
            {
                // Only what says no more than the old one may have its verdict.
                if is_from_this_run || is_within(&better.edits, &old.edits) {
                    self.add(opponent, better, witness, std::slice::from_ref(old), recorder)?;
                } else {
                    self.withdraw(opponent, old, recorder)?;
                    self.add(opponent, better, witness, &[], recorder)?;
                }
            }
            Reviewed::Refuted if is_often_wrong => self.withdraw(opponent, old, recorder)?,
            _ => {}
        }
        Ok(())
    }

    fn withdraw(
        &mut self,
        opponent: usize,
        old: &Arc<Difference>,
        recorder: &Recorder,
    ) -> Result<(), Error> {
        self.retire(opponent, old);
        let against = self.histories[&(opponent, old.id.clone())].counterexamples[..].into();
        let model = self.model_mut(opponent);
        model.withdrawn.push((old.edits.clone(), against));
        model.preferred.retain(|edits| !known::are_same(edits, &old.edits));
        let mut diagnosis = old.diagnosis(&self.names[opponent]);
        diagnosis.withdrawn = true;
        recorder.folder.put_diagnosis(&diagnosis)?;
        Ok(())
    }
}

fn is_within(edits: &[Edit], whole: &[Edit]) -> bool {
    edits.iter().all(|edit| whole.iter().any(|own| own.includes(*edit)))
}

fn keep(cases: &mut Vec<Case>, case: Case) {
    if cases.len() < CASES_KEPT && !crate::markup::is_long(&case) {
        cases.push(case);
    }
}
