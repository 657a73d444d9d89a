//! Inputs on which an engine's time grows faster than their length, while the tree does not.

mod candidates;
mod pump;
#[cfg(test)]
mod tests;
mod timing;

use ladle_engines::query::{Ability, Query};
use ladle_records::{Case, Kind};

use super::{Difference, Failure, Trial, Verdict};
use crate::generate::{Dice, Entropy};
use crate::{Aspect, Error, markup};
use candidates::{ATTRIBUTES, NESTING};
use pump::{Dimension, Pump};
use timing::{Halt, Slow, Stopwatch};

/// Ours and theirs in a finding. A verdict is tied to theirs, so it holds no measured figure.
pub(super) const ANSWERS: [&str; 2] = ["linear time", "more than linear time"];

/// How often a pump that looks slow is timed. Noise can spoil a confirmation, or a step of shrinking.
const ATTEMPTS: usize = 3;

/// How far the search has come with one engine.
pub(crate) struct Search {
    tried: usize,
    entropy: Entropy,
    /// The slow pumps so far, shrunk.
    causes: Vec<(Pump, Dimension)>,
}

impl Search {
    pub(crate) fn new(seed: &[u64]) -> Self {
        Self { tried: 0, entropy: Entropy::new(seed), causes: Vec::new() }
    }

    pub(crate) fn tried(&self) -> usize {
        self.tried
    }

    /// Whether every tag and class of token has been tried.
    pub(crate) fn has_tried_the_list(&self) -> bool {
        self.tried >= candidates::listed().len()
    }

    /// Tries the next pump, and gives its case with the verdict. None if it was passed over.
    pub(crate) fn step(
        &mut self,
        trial: &mut Trial<'_>,
        is_stopped: &dyn Fn() -> bool,
    ) -> Result<Option<(Case, Verdict)>, Error> {
        let listed = candidates::listed().get(self.tried).cloned();
        let pump = listed
            .unwrap_or_else(|| self.entropy.with(|bytes| candidates::random(&mut Dice(bytes))));
        self.tried += 1;
        let is_new = |dimensions: &Vec<Dimension>| !self.has_cause_of(&pump, dimensions[0]);
        if pump.unit.is_empty() || pump.dimensions().filter(is_new).is_none() {
            return Ok(None);
        }
        let (pump, verdict) = examine(&mut Stopwatch { trial, is_stopped }, pump, true)?;
        if matches!(verdict, Verdict::Fails(_)) {
            self.causes.push((pump.clone(), dimension(&pump)));
        }
        Ok(Some((pump.to_case(), verdict)))
    }

    /// Whether `pump` would be slow for a reason that has been found.
    fn has_cause_of(&self, pump: &Pump, grows: Dimension) -> bool {
        let tokens = pump.tokens();
        self.causes.iter().any(|(slow, its_dimension)| {
            let is_held = |token: &&str| match slow.unit.starts_with('<')
                && markup::name(&slow.unit).is_some()
            {
                true => tokens.contains(token),
                false => token.len() > 1 && pump.unit.contains(token),
            };
            let is_general = *its_dimension != Dimension::Depth || slow.unit == NESTING[1];
            (*its_dimension == grows && grows != Dimension::Tokens && is_general)
                || (*its_dimension != Dimension::Searches && slow.tokens().iter().all(is_held))
        })
    }
}

/// The verdict on the pump that a finding or a test holds.
pub(super) fn rerun(trial: &mut Trial<'_>, case: &Case) -> Result<Verdict, Error> {
    let Some(pump) = Pump::from_case(case) else {
        return Ok(Verdict::NotCompared("it needs two #chunks, at the ends of its unit".into()));
    };
    // Noise can hide growth once, which must not pass for a fix.
    let stopwatch = &mut Stopwatch { trial, is_stopped: &|| false };
    for _ in 0..2 {
        match examine(stopwatch, pump.clone(), false)?.1 {
            Verdict::Agrees => {}
            verdict => return Ok(verdict),
        }
    }
    Ok(examine(stopwatch, pump, false)?.1)
}

fn dimension(pump: &Pump) -> Dimension {
    match pump.dimensions() {
        _ if pump.needs_searches() => Dimension::Searches,
        dimensions => dimensions.map_or(Dimension::Tokens, |all| all[0]),
    }
}

/// The verdict on `pump`, or with `shrinks` on the plainest pump that is slow in the same way.
fn examine(
    stopwatch: &mut Stopwatch<'_, '_>,
    mut pump: Pump,
    shrinks: bool,
) -> Result<(Pump, Verdict), Error> {
    if !stopwatch.trial.engine.can().contains(&Ability::Discard) {
        return Ok((pump, Verdict::NotCompared(Ability::Discard.lack())));
    }
    let mut failure = match measure(stopwatch, &mut pump, shrinks) {
        Ok(None) => return Ok((pump, Verdict::Agrees)),
        Ok(Some(failure)) => failure,
        Err(Halt::Error(error)) => return Err(error),
        Err(Halt::NotCompared(why)) => return Ok((pump, Verdict::NotCompared(why))),
        Err(Halt::Unanswered(count, _)) => match stopwatch.time(&pump, count, 1) {
            Err(Halt::Error(error)) => return Err(error),
            Err(Halt::Unanswered(_, message)) => {
                let mut failure =
                    Failure::unanswered(message, &format!("with {}", dimension(&pump).words()));
                let lines =
                    failure.difference.detail.iter().cloned().chain([pump.generator(count)]);
                failure.difference.detail = Some(Vec::from_iter(lines).join("\n"));
                failure
            }
            _ => return Ok((pump, Verdict::NotCompared("a failure did not recur".into()))),
        },
    };
    let model = stopwatch.trial.model;
    failure.look_up(model.entries(Aspect::Growth.name()), model);
    let verdict = match stopwatch.trial.trees_agree(&[Query::plain(pump.input(4))])?[0] {
        true => Verdict::Fails(Box::new(failure)),
        false => Verdict::NotCompared(super::trial::TREES_DIFFER.into()),
    };
    Ok((pump, verdict))
}

fn measure(
    stopwatch: &mut Stopwatch<'_, '_>,
    pump: &mut Pump,
    shrinks: bool,
) -> Result<Option<Failure>, Halt> {
    let mut attempts = 0..ATTEMPTS;
    let (slow, exponent) = loop {
        let slow = attempts.next().map(|_| stopwatch.find_slow_count(pump)).transpose()?;
        let Some(Some(slow)) = slow else { return Ok(None) };
        let mut smallest = pump.clone();
        if shrinks && dimension(pump) != Dimension::Searches {
            smallest = shrink(stopwatch, smallest, slow)?;
        }
        if let Some(exponent) = stopwatch.confirm(&smallest, slow.count)? {
            *pump = smallest;
            break (slow, exponent);
        }
    };
    let grows = dimension(pump);
    let mut difference =
        Difference::new(format!("takes more than linear time in {}", grows.words()));
    if grows == Dimension::Tokens {
        difference.signs = pump.tokens().into_iter().map(String::from).collect();
    }
    let detail =
        format!("The time grows with exponent {exponent:.1} on: {}", pump.generator(slow.count));
    let difference = difference.with_detail(detail).in_family("growth", 6);
    Ok(Some(Failure { kind: Kind::Invariant, difference, ..Failure::default() }))
}

fn shrink(stopwatch: &mut Stopwatch<'_, '_>, mut pump: Pump, slow: Slow) -> Result<Pump, Halt> {
    let mut matches =
        |candidate: &Pump, or_slower| match stopwatch.matches(candidate, slow, or_slower) {
            Err(Halt::Unanswered(..)) => Ok(false),
            result => result.map(|matches| matches && candidate.dimensions().is_some()),
        };
    for general in more_general(&pump) {
        if general == pump || matches(&general, false)? {
            return Ok(general);
        }
    }
    'smaller: loop {
        for candidate in smaller(&pump) {
            if matches(&candidate, true)? {
                pump = candidate;
                continue 'smaller;
            }
        }
        return Ok(pump);
    }
}

/// The pumps that stand for a cause which `pump` may be one form of, the widest first.
fn more_general(pump: &Pump) -> Vec<Pump> {
    let (unit, grows) = (&pump.unit, pump.dimensions().unwrap_or_default());
    let has_start_tag = markup::pieces(unit)
        .any(|at| markup::name_range(&unit[at]).is_some_and(|name| name.start == 1));
    let all = [
        (true, Pump::new("", &"x".repeat(unit.len()), "")),
        (has_start_tag, Pump::new("", "<wbr>", "")),
        (unit.contains("</"), Pump::new("", "</x>", "")),
        (grows.contains(&Dimension::Depth), candidates::pump(NESTING)),
        (unit.contains(' '), candidates::pump(ATTRIBUTES)),
    ];
    all.into_iter().filter_map(|(applies, general)| applies.then_some(general)).collect()
}

/// With one piece less, a tag without its attributes, or any other piece cut at either end.
fn smaller(pump: &Pump) -> Vec<Pump> {
    let reduced = |text: &str| -> Vec<String> {
        let each = markup::pieces(text).flat_map(|range| {
            let piece = &text[range.clone()];
            let shorter = match markup::name_range(piece) {
                Some(name) => vec![format!("{}>", &piece[..name.end])],
                None => [
                    &piece[..piece.floor_char_boundary(piece.len() - 1)],
                    &piece[piece.ceil_char_boundary(piece.len() / 2)..],
                    &piece[piece.ceil_char_boundary(1)..],
                ]
                .map(String::from)
                .into(),
            };
            let each = [String::new()].into_iter().chain(shorter);
            each.map(move |new| [&text[..range.start], &new, &text[range.end..]].concat())
        });
        each.filter(|smaller| smaller.len() < text.len()).collect()
    };
    let prefixes = reduced(&pump.prefix).into_iter().map(|prefix| Pump { prefix, ..pump.clone() });
    let suffixes = reduced(&pump.suffix).into_iter().map(|suffix| Pump { suffix, ..pump.clone() });
    let units = reduced(&pump.unit).into_iter().map(|unit| Pump { unit, ..pump.clone() });
    prefixes.chain(suffixes).chain(units).filter(|smaller| !smaller.unit.is_empty()).collect()
}
