//! What one answer amounts to. No other code compares an answer with ours, or excuses one by what
//! the engine did before.

use std::sync::Arc;
use std::time::Duration;

use ladle_engines::Outcome;
use ladle_engines::tree::Tree;
use ladle_parser::{Edit, Edition};
use ladle_records::{Case, Change, Panic, Recorded};

use super::failure::{Ending, Failure, Symptom};
use crate::comparisons::TREES;
use crate::explain::{Departure, EditedParser, Explanation, Model, explain};
use crate::markup::hash;
use crate::signature::signature;

const UNDECIDED: &str = "the standard does not decide the answer, or the case passes a limit";

/// What has become of one request.
#[derive(Debug)]
pub(crate) struct Assessment {
    pub(crate) ending: Ending,
    /// The answer as it would be recorded, if that was wanted.
    pub(crate) recorded: Recorded,
    /// The diagnoses that should have shown in it, and do not.
    pub(crate) contradicted: Vec<Arc<Departure>>,
}

impl From<Ending> for Assessment {
    fn from(ending: Ending) -> Self {
        Self { ending, recorded: Recorded::Unknown, contradicted: Vec::new() }
    }
}

/// Assesses the answers of one engine in the comparison that `parser` is set to.
pub(super) struct Assessor<'a> {
    pub(super) parser: &'a mut EditedParser,
    pub(super) model: &'a Model,
    pub(super) engine: usize,
    pub(super) limit: Duration,
    /// From [`routine_edits`].
    pub(super) routine: Vec<Vec<Edit>>,
    /// Whether the earlier answers are a baseline's, which has been asked just now.
    pub(super) has_baseline: bool,
    pub(super) excuses_unchanged: bool,
    /// Whether the cases are a run's own, whose answers are recorded and test the diagnoses.
    pub(super) is_first_hand: bool,
    pub(super) wants_records: bool,
}

impl Assessor<'_> {
    /// `ours` is our answer, if it is at hand.
    pub(super) fn assess(
        &mut self,
        case: &Case,
        ours: Option<&Tree>,
        outcome: Outcome<'_>,
        earlier: Recorded,
    ) -> Assessment {
        let Some(is_right) = is_right(self.parser, case, ours, outcome) else {
            let why = if let Outcome::Unsupported(why) = outcome { why } else { UNDECIDED };
            return Ending::Declined(why.into()).into();
        };
        let recorded = match outcome {
            _ if is_right => Recorded::Ours,
            // A time says as much about the machine as about the engine.
            Outcome::Timeout if !self.has_baseline => Recorded::Unknown,
            _ if !self.wants_records && earlier == Recorded::Unknown => Recorded::Unknown,
            _ => record_of(self.parser, case, outcome),
        };
        let change = match (earlier, recorded) {
            (Recorded::Unknown, _) => None,
            _ if earlier == recorded => None,
            (_, Recorded::Ours) => Some(Change::Improved),
            (Recorded::Ours, _) => Some(Change::Regressed),
            _ => Some(Change::Changed),
        };
        let is_unchanged =
            self.excuses_unchanged && earlier == recorded && earlier != Recorded::Unknown;
        let mut contradicted = Vec::new();
        let mut ending = match outcome {
            Outcome::Tree(theirs) if is_right => {
                contradicted = self.contradicted_by(case, theirs);
                let has_improved = self.has_baseline && change.is_some() && earlier != declined();
                if has_improved {
                    self.failed(case, outcome, Symptom::Improved)
                } else {
                    Ending::Agreed
                }
            }
            Outcome::Unsupported(why) if change.is_none() => Ending::Declined(why.into()),
            Outcome::Unsupported(why) => self.failed(case, outcome, Symptom::Declined(why.into())),
            _ if is_unchanged => Ending::Excused,
            Outcome::Tree(theirs) if theirs.violations.is_empty() => {
                self.differs(case, theirs, change)
            }
            _ => self.failed(
                case,
                outcome,
                Symptom::by_itself(outcome).expect("nothing else is left"),
            ),
        };
        if let Ending::Failed(failure) = &mut ending {
            (failure.earlier, failure.change) = (earlier, change);
            let owner = failure.owners().first().map(|owner| Symptom::Explained(owner.id.clone()));
            if let Some(symptom) = owner {
                (failure.signature, failure.symptom) = (hash(&symptom), symptom);
            }
            contradicted.append(&mut failure.explanation.contradicted);
            contradicted.retain(|one| one.is_diagnosed);
        }
        Assessment { ending, recorded, contradicted }
    }

    fn failed(&self, case: &Case, outcome: Outcome<'_>, symptom: Symptom) -> Ending {
        Ending::Failed(self.failure(case, outcome, symptom).into())
    }

    fn failure(&self, case: &Case, outcome: Outcome<'_>, symptom: Symptom) -> Failure {
        let request = (Some(self.engine), self.parser.comparison);
        Failure::new(request, case, self.limit, outcome.to_answer(), symptom)
    }

    /// The ending of a sound answer that is not ours.
    fn differs(&mut self, case: &Case, theirs: &Tree, change: Option<Change>) -> Ending {
        let Self { parser, model, routine, .. } = self;
        let is_excused = match change {
            None => routine.iter().any(|edits| parser.reproduces(case, edits, theirs)),
            // A fix may uncover an old bug. Where the engine was right, none can.
            Some(Change::Changed) => {
                explain(parser, model.standing.iter().filter(|one| one.is_old), case, theirs)
                    .is_some()
            }
            Some(_) => false,
        };
        if is_excused {
            return Ending::Excused;
        }
        let explanation = explain(parser, &model.standing, case, theirs);
        let mut failure =
            self.failure(case, Outcome::Tree(theirs), Symptom::Differs(String::new()));
        // What the engine is known to do must not be taken for the first difference.
        let believed = if explanation.is_some() { Vec::new() } else { self.model.edits(|_| true) };
        if explanation.is_none() || self.parser.comparison != TREES {
            let mut under = |edits: &[_]| self.parser.difference(case, edits, theirs).flatten();
            failure.difference = under(&believed).or_else(|| under(&[])).unwrap_or_default();
            failure.symptom = Symptom::Differs(failure.difference.class().into());
            failure.signature = match self.parser.comparison == TREES {
                true => signature(self.parser.latest(), theirs),
                false => hash(&failure.difference.title),
            };
        }
        failure.explanation = explanation.unwrap_or_default();
        Ending::Failed(failure.into())
    }

    fn contradicted_by(&mut self, case: &Case, theirs: &Tree) -> Vec<Arc<Departure>> {
        let Self { parser, model, is_first_hand, .. } = self;
        if !*is_first_hand
            || parser.comparison != TREES
            || !model.standing.iter().any(|it| it.is_diagnosed)
        {
            return Vec::new();
        }
        if parser.reproduces(case, &model.edits(|_| true), theirs) {
            return Vec::new();
        }
        let Explanation { mut contradicted, .. } =
            explain(parser, &model.standing, case, theirs).unwrap_or_default();
        contradicted.retain(|one| one.is_diagnosed);
        contradicted
    }
}

/// Sets of edits to try before any search: those of the known differences that have enough findings.
/// Most wrong trees of a built-in engine show nothing else. The earlier texts of the standard come
/// first by themselves, since a parse under those is several times as fast.
pub(super) fn routine_edits(model: &Model) -> Vec<Vec<Edit>> {
    let all = model.edits(|one| one.is_known && one.has_findings);
    let is_earlier_text =
        |edit: &Edit| edit.deviation().is_some_and(|it| Edition::Of2023.rules().has(it));
    let mut sets = vec![all.iter().copied().filter(is_earlier_text).collect(), all];
    sets.dedup();
    sets.retain(|edits| !edits.is_empty());
    sets
}

/// Whether `outcome` is as good as our answer. None if we have none.
pub(super) fn is_right(
    parser: &mut EditedParser,
    case: &Case,
    ours: Option<&Tree>,
    outcome: Outcome<'_>,
) -> Option<bool> {
    match (outcome, ours) {
        (Outcome::Tree(theirs), _) if !theirs.violations.is_empty() => Some(false),
        (Outcome::Tree(theirs), Some(ours)) => Some(ours.agrees_with(theirs)),
        (Outcome::Tree(theirs), None) => Some(parser.difference(case, &[], theirs)?.is_none()),
        (_, Some(_)) => Some(false),
        (_, None) => parser.answer(case, &[]).map(|_| false),
    }
}

pub(crate) fn declined() -> Recorded {
    Recorded::of(&["unsupported"])
}

/// A wrong answer, without what may differ between machines, and between two adapters of one parser.
pub(super) fn record_of(parser: &mut EditedParser, case: &Case, outcome: Outcome<'_>) -> Recorded {
    match outcome {
        Outcome::Unsupported(_) => declined(),
        Outcome::Panic(message) => Recorded::of(&["panic", &Panic::read(message).key]),
        Outcome::Timeout => Recorded::of(&["timeout"]),
        Outcome::Tree(theirs) => {
            let has_our_mode =
                parser.answer(case, &[]).is_some_and(|it| it.quirks.agrees_with(theirs.quirks));
            let mode = if has_our_mode { "" } else { theirs.quirks.as_str() };
            let described = parser.comparison.describe(theirs).unwrap_or_default();
            let checks = String::from_iter(theirs.violations.iter().map(|one| one.check.as_str()));
            Recorded::of(&[&linear_text(theirs), mode, &described, &checks])
        }
    }
}

/// The printed dump, unless its indentation would be huge.
pub(crate) fn linear_text(tree: &Tree) -> String {
    match tree.dump.printed_len() < 1 << 20 {
        true => tree.dump.to_string(),
        false => tree.dump.rows().map(|row| format!("{} {}\n", row.depth, row.text)).collect(),
    }
}
