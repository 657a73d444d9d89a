//! Counting the verdicts, choosing the failures to shrink, and storing their findings.

use ladle_records::{Finding, Kind, StoredFinding, Tally};

use super::{Subject, Suspect};
use crate::Error;
use crate::aspects::findings::{Witness, finding};
use crate::aspects::{Probe, Verdict};
use crate::record::{add_tally, original};
use crate::run::session::Session;

/// The counts, and the first reason for which a case was not compared.
pub(super) fn tally(verdicts: &[Verdict]) -> (Tally, Option<String>) {
    let (mut tally, mut reason) = (Tally::default(), None);
    for verdict in verdicts {
        match verdict {
            Verdict::Agrees => tally.agreed += 1,
            Verdict::Fails(failure) if failure.is_known => tally.known += 1,
            Verdict::Fails(_) => tally.failed += 1,
            Verdict::NotCompared(why) => {
                tally.unsupported += 1;
                reason.get_or_insert_with(|| why.clone());
            }
        }
    }
    (tally, reason)
}

pub(super) fn count(
    session: &mut Session,
    engine: &str,
    check: &str,
    more: &Tally,
    reason: Option<String>,
) {
    if check == Finding::SHADOW_ROOTS && *more == Tally::default() {
        return;
    }
    let of_engine = session.recorder.details.comparisons.entry(engine.into()).or_default();
    let total = of_engine.entry(check.into()).or_default();
    add_tally(&mut total.tally, more);
    total.reason = total.reason.take().or(reason);
}

impl Subject {
    /// Counts as not compared the `cases` that each probe would have had, had it been able.
    pub(super) fn count_unanswered(
        &self,
        session: &mut Session,
        cases: impl Fn(&dyn Probe) -> u64,
    ) {
        for &probe in &self.unanswered {
            let tally = Tally { unsupported: cases(probe), ..Tally::default() };
            count(
                session,
                &self.name,
                probe.check(),
                &tally,
                probe.ability().map(|one| one.lack()),
            );
        }
    }

    pub(super) fn hangs_on(&self, probe: &dyn Probe) -> bool {
        self.seen
            .keys()
            .any(|(check, [title, _], _)| *check == probe.check() && title.starts_with("hangs"))
    }

    /// Whether to shrink `suspect`. The first with a title always is, and later ones ever more
    /// seldom: they are probably that bug again, the more so if they hold its tags.
    pub(super) fn samples(
        &mut self,
        session: &mut Session,
        suspect: &Suspect,
        has_room: bool,
    ) -> bool {
        let (check, Witness { case, failure }) = (suspect.probe.check(), &suspect.witness);
        let words = [&failure.difference.title, &failure.difference.class].map(String::clone);
        let repeated = self.ledger.repeated(check, &failure.difference, case);
        let seen = self.seen.entry((check, words, repeated.is_some())).or_default();
        let is_power = |base: u64| base.pow((*seen + 1).ilog(base)) == *seen + 1;
        let is_due = match repeated {
            Some(_) if failure.kind != Kind::Divergence => false,
            Some(_) => is_power(8),
            None => is_power(2) || (suspect.origin.is_some() && *seen < 100),
        };
        let is_chosen = is_due && (has_room || (*seen == 0 && repeated.is_none()));
        // One that finds no room leaves its turn to the next.
        *seen += u64::from(is_chosen == is_due);
        if !is_chosen {
            session.recorder.run.repeats += 1;
            repeated.into_iter().for_each(|id| hit(session, id));
        }
        is_chosen
    }

    /// Stores the finding for what `suspect` was shrunk to, unless that only repeats one.
    pub(super) fn record(
        &mut self,
        session: &mut Session,
        suspect: &Suspect,
        (witness, is_flaky): (Witness, bool),
    ) -> Result<(), Error> {
        if is_flaky && witness.failure.kind == Kind::Timeout {
            session.skip("timeouts that did not recur");
            return Ok(());
        }
        self.store_unless_repeated(session, suspect.probe.check(), witness, |stored| {
            let original = original(&suspect.witness.case, suspect.origin.as_ref(), 0);
            (stored.finding.evidence.original, stored.details.flaky) = (Some(original), is_flaky);
        })
    }

    pub(super) fn store_unless_repeated(
        &mut self,
        session: &mut Session,
        check: &str,
        witness: Witness,
        complete: impl FnOnce(&mut StoredFinding),
    ) -> Result<(), Error> {
        let id = match self.ledger.repeated(check, &witness.failure.difference, &witness.case) {
            Some(id) => id.to_owned(),
            None => self.store(session, check, witness, complete)?,
        };
        hit(session, &id);
        Ok(())
    }

    /// Returns the finding's id.
    pub(super) fn store(
        &mut self,
        session: &mut Session,
        check: &str,
        witness: Witness,
        complete: impl FnOnce(&mut StoredFinding),
    ) -> Result<String, Error> {
        let recorder = &mut session.recorder;
        let mut stored = StoredFinding::from(finding(check, &self.name, &witness));
        complete(&mut stored);
        stored.finding.run.clone_from(&recorder.run.id);
        let id = stored.finding.id.clone();
        *recorder.run.hits.entry(stored.finding.group_id()).or_default() += 1;
        for changed in self.ledger.add(stored, witness.failure.difference) {
            if recorder.folder.put_stored_finding(&changed)? {
                let is_known = changed.finding.known;
                *if is_known {
                    &mut recorder.known_findings
                } else {
                    &mut recorder.new_findings
                } += 1;
            }
        }
        Ok(id)
    }
}

fn hit(session: &mut Session, id: &str) {
    *session.recorder.details.bug_hits.entry(id.into()).or_default() += 1;
}
