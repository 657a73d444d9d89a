//! What hangs or crashes an engine, and so is kept out of generated cases.

use ladle_records::Case;

use crate::judge::{Fault, Symptom};
use crate::pattern::{Marks, Pattern};

struct Hazard {
    fault: Fault,
    engine: String,
    witness: Case,
    pattern: Pattern,
    /// False for one of an earlier run, or one that is only likely, until this run has met it.
    is_avoided: bool,
}

#[derive(Default)]
pub(super) struct Hazards(Vec<Hazard>);

impl Hazards {
    /// At first only the witness's marks in an unbroken row are avoided.
    pub(super) fn add(&mut self, fault: &Fault, engine: String, witness: &Case, is_avoided: bool) {
        let pattern = Pattern::of(witness).unbroken(true);
        match self
            .0
            .iter_mut()
            .find(|one| one.fault == *fault && one.pattern.clone().unbroken(true) == pattern)
        {
            Some(earlier) => earlier.is_avoided |= is_avoided,
            None if pattern.is_empty() => {}
            None => {
                let (fault, witness) = (fault.clone(), witness.clone());
                self.0.push(Hazard { fault, engine, witness, pattern, is_avoided });
            }
        }
    }

    /// Shrinking makes a MathML context an SVG one wherever it can. So a hang in an SVG context is
    /// likely in a MathML one too. Says whether `witness` has such a twin.
    pub(super) fn add_mathml_twin(
        &mut self,
        fault: &Fault,
        engine: String,
        witness: &Case,
    ) -> bool {
        let svg = witness.context.as_deref().and_then(|context| context.strip_prefix("svg "));
        let Some(name) = svg.filter(|_| fault.symptom == Symptom::Timeout) else { return false };
        let twin = Case { context: Some(format!("math {name}")), ..witness.clone() };
        self.add(fault, engine, &twin, false);
        true
    }

    /// Notes that `case` has had `fault`, and avoids as much more as would have spared that.
    pub(super) fn note(&mut self, fault: &Fault, case: &Case) {
        let marks = Marks::of(case);
        let own = || self.0.iter().enumerate().filter(|(_, one)| one.fault == *fault);
        let loosely = |one: &Hazard| one.pattern.clone().unbroken(false);
        if let Some((index, _)) = own().find(|(_, one)| one.pattern.is_in(&marks)) {
            self.0[index].is_avoided = true;
        } else if let Some((index, one)) = own().find(|(_, one)| loosely(one).is_in(&marks)) {
            (self.0[index].pattern, self.0[index].is_avoided) = (loosely(one), true);
        }
    }

    /// The witness of an earlier hazard with this fault that `witness` holds, or is held by.
    pub(super) fn alike(&self, fault: &Fault, witness: &Case) -> Option<&Case> {
        let holds = |case: &Case, part: &Case| {
            !Pattern::of(part).is_empty() && Pattern::of(part).is_in(&Marks::of(case))
        };
        let earlier = self.0.iter().filter(|one| one.fault == *fault).map(|one| &one.witness);
        earlier.into_iter().find(|&old| holds(witness, old) || holds(old, witness))
    }

    pub(super) fn patterns(&self) -> Vec<Pattern> {
        self.0.iter().filter(|one| one.is_avoided).map(|one| one.pattern.clone()).collect()
    }

    /// The hangs that this run has not met.
    pub(super) fn unmet_hangs(&self) -> Vec<(Fault, Case)> {
        let unmet = self.0.iter().filter(|one| !one.is_avoided);
        let hangs = unmet.filter(|one| one.fault.symptom == Symptom::Timeout);
        hangs.map(|one| (one.fault.clone(), one.witness.clone())).collect()
    }

    /// With those of earlier runs, which only generated cases need to meet again.
    pub(super) fn all_patterns(&self, is_meant: impl Fn(&Symptom) -> bool) -> Vec<Pattern> {
        let meant = self.0.iter().filter(|one| is_meant(&one.fault.symptom));
        meant.map(|one| one.pattern.clone()).collect()
    }

    /// A line for the report on each that is avoided.
    pub(super) fn descriptions(&self) -> impl Iterator<Item = String> {
        self.0.iter().filter(|one| one.is_avoided).map(
            |Hazard { fault, engine, witness, pattern, .. }| {
                let data = &witness.data[..witness.data.floor_char_boundary(120)];
                let data = if data.is_empty() { "anything" } else { data };
                let context =
                    witness.context.as_ref().map(|name| format!(" in the context {name}"));
                let apart =
                    if pattern.is_unbroken() { "" } else { ", or with other tags in between" };
                let verb = if fault.symptom == Symptom::Timeout { "hangs" } else { "crashes" };
                format!(
                    "inputs with {data}{}{apart}, which {verb} {engine}",
                    context.unwrap_or_default()
                )
            },
        )
    }
}
