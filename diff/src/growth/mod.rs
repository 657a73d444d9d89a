//! Inputs on which an engine's time grows faster than their length, while the tree does not.

mod candidates;
mod pump;
#[cfg(test)]
mod tests;
mod timing;

use ladle_engines::Ability;
use ladle_records::{Case, Finding, Kind, Recorded, Trigger, content_id};

use crate::comparisons::listed::listed;
use crate::comparisons::{GROWTH, TREES};
use crate::error::Error;
use crate::generate::{Dice, Entropy};
use crate::judge::{Batch, Ending, Judge, TREES_DIFFER};
use crate::markup;
use candidates::{ATTRIBUTES, NESTING};
use pump::{Dimension, Pump};
use timing::{Halt, Slow, Stopwatch};

/// Ours and theirs in a finding. A verdict is tied to theirs, so it holds no measured figure.
const ANSWERS: [&str; 2] = ["linear time", "more than linear time"];

/// How often a pump that looks slow is timed. Noise can spoil a confirmation, or a step of shrinking.
const ATTEMPTS: usize = 3;

/// What timing a pump has shown.
pub(crate) enum Timed {
    Linear,
    NotCompared(String),
    Slow(Box<Finding>),
}

/// How far the search has come with one engine.
pub(crate) struct Search {
    tried: usize,
    /// Whether the engine has turned out unable to be timed.
    is_futile: bool,
    entropy: Entropy,
    /// The slow pumps so far, shrunk.
    causes: Vec<(Pump, Dimension)>,
}

impl Search {
    pub(crate) fn new(seed: &[u64]) -> Self {
        Self { tried: 0, is_futile: false, entropy: Entropy::new(seed), causes: Vec::new() }
    }

    pub(crate) fn tried(&self) -> usize {
        self.tried
    }

    pub(crate) fn is_futile(&self) -> bool {
        self.is_futile
    }

    /// Whether every tag and class of token has been tried.
    pub(crate) fn has_tried_the_list(&self) -> bool {
        self.tried >= candidates::listed().len()
    }

    /// Tries the next pump. None if it was passed over.
    pub(crate) fn step(
        &mut self,
        judge: &mut Judge,
        engine: usize,
        is_stopped: &dyn Fn() -> bool,
    ) -> Result<Option<Timed>, Error> {
        let listed = candidates::listed().get(self.tried).cloned();
        let pump = listed
            .unwrap_or_else(|| self.entropy.with(|bytes| candidates::random(&mut Dice(bytes))));
        self.tried += 1;
        let is_new = |dimensions: &Vec<Dimension>| !self.has_cause_of(&pump, dimensions[0]);
        if pump.unit.is_empty() || pump.dimensions().filter(is_new).is_none() {
            return Ok(None);
        }
        let can = judge.engines[engine].engine.can();
        if pump.is_in_pieces && !can.has(Ability::Pieces) {
            return Ok(None);
        }
        self.is_futile = !can.has(Ability::Discard);
        let (pump, timed) = examine(&mut Stopwatch { judge, engine, is_stopped }, pump, true)?;
        if matches!(timed, Timed::Slow(_)) {
            self.causes.push((pump.clone(), dimension(&pump)));
        }
        Ok(Some(timed))
    }

    /// Whether `pump` would be slow for a reason that has been found.
    fn has_cause_of(&self, pump: &Pump, grows: Dimension) -> bool {
        let tokens = pump.tokens();
        // What is slow only in pieces says nothing of a whole input.
        let mut causes =
            self.causes.iter().filter(|(slow, _)| pump.is_in_pieces || !slow.is_in_pieces);
        causes.any(|(slow, its_dimension)| {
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

/// Times the pump that a finding or a test holds.
pub(crate) fn rerun(judge: &mut Judge, engine: usize, case: &Case) -> Result<Timed, Error> {
    let Some(pump) = Pump::from_case(case) else {
        return Ok(Timed::NotCompared("it needs two #chunks, at the ends of its unit".into()));
    };
    // Noise can hide growth once, which must not pass for a fix.
    let stopwatch = &mut Stopwatch { judge, engine, is_stopped: &|| false };
    let mut tries = (0..ATTEMPTS).map(|_| Ok(examine(stopwatch, pump.clone(), false)?.1));
    tries.find(|timed| !matches!(timed, Ok(Timed::Linear))).unwrap_or(Ok(Timed::Linear))
}

fn dimension(pump: &Pump) -> Dimension {
    match pump.dimensions() {
        _ if pump.needs_searches() => Dimension::Searches,
        dimensions => dimensions.map_or(Dimension::Tokens, |all| all[0]),
    }
}

/// Times `pump`, or with `shrinks` the plainest pump that is slow in the same way.
fn examine(
    stopwatch: &mut Stopwatch<'_>,
    mut pump: Pump,
    shrinks: bool,
) -> Result<(Pump, Timed), Error> {
    if let Some(lacked) = pump.asks().beyond(stopwatch.judge.engines[stopwatch.engine].engine.can())
    {
        return Ok((pump, Timed::NotCompared(lacked.lack())));
    }
    let (kind, verb, detail) = match measure(stopwatch, &mut pump, shrinks) {
        Ok(None) => return Ok((pump, Timed::Linear)),
        Ok(Some(detail)) => (Kind::Invariant, "takes more than linear time in", detail),
        Err(Halt::Error(error)) => return Err(error),
        Err(Halt::NotCompared(why)) => return Ok((pump, Timed::NotCompared(why))),
        Err(Halt::Unanswered(count, first)) => match (stopwatch.time(&pump, count, 1), first) {
            (Err(Halt::Error(error)), _) => return Err(error),
            (Err(Halt::Unanswered(_, Some(message))), _) | (_, Some(message)) => {
                (Kind::Panic, "fails with", format!("{message}\n{}", pump.generator(count)))
            }
            (Err(Halt::Unanswered(..)), _) => (Kind::Timeout, "hangs with", pump.generator(count)),
            _ => return Ok((pump, Timed::NotCompared("a timeout did not recur".into()))),
        },
    };
    let Stopwatch { judge, engine, .. } = stopwatch;
    let small = [Case::new(pump.input(4).data)];
    let tree = judge
        .try_cases(*engine, Batch::new(TREES, &small, judge.timeout), Recorded::Unknown)?
        .remove(0);
    // The time may be that of another tree.
    if kind == Kind::Invariant && !matches!(tree, Ending::Agreed) {
        return Ok((pump, Timed::NotCompared(TREES_DIFFER.into())));
    }
    let (grows, [ours, theirs]) = (dimension(&pump), ANSWERS.map(String::from));
    let manner = if pump.is_in_pieces { ", when the input comes in pieces" } else { "" };
    let title = format!("{verb} {}{manner}", grows.words());
    let entry = listed(&judge.models[*engine].like, GROWTH)
        .into_iter()
        .find(|it| it.entry.titles.contains(&title));
    let tokens = if grows == Dimension::Tokens { pump.tokens().concat() } else { String::new() };
    let mut finding = Finding {
        kind,
        against: judge.engines[*engine].name.to_string(),
        case: pump.to_case(),
        trigger: Trigger { token_class: GROWTH.into(), ..Trigger::default() },
        ours,
        theirs,
        check: Some(GROWTH.into()),
        message: Some(format!("It {title}\n{detail}")),
        causes: Vec::from_iter(entry.map(|it| it.entry.cause())),
        known: entry.is_some(),
        cluster: Some(format!("{GROWTH}: {title} {tokens}")),
        likeness: Some(content_id(&[GROWTH, &title, &tokens])),
        ..Finding::default()
    };
    finding.id = finding.content_id();
    Ok((pump, Timed::Slow(finding.into())))
}

/// How the time grows, in words. None if it is linear.
fn measure(
    stopwatch: &mut Stopwatch<'_>,
    pump: &mut Pump,
    shrinks: bool,
) -> Result<Option<String>, Halt> {
    let mut attempts = 0..ATTEMPTS;
    let (slow, exponent) = loop {
        let slow = attempts.next().map(|_| stopwatch.find_slow_count(pump)).transpose()?;
        let Some(Some(slow)) = slow else { return Ok(None) };
        let original = pump.clone();
        if shrinks && dimension(pump) != Dimension::Searches {
            *pump = shrink(stopwatch, original.clone(), slow, pump)?;
        }
        match stopwatch.confirm(pump, slow.count)? {
            Some(exponent) => break (slow, exponent),
            None => *pump = original,
        }
    };
    let pieces = format!(" in pieces of length {}", pump.unit.len());
    let (pieces, input) =
        (if pump.is_in_pieces { &pieces } else { "" }, pump.generator(slow.count));
    Ok(Some(format!("The time grows with exponent {exponent:.1}{pieces} on: {input}")))
}

/// If the engine fails on a candidate, that becomes the `culprit`.
fn shrink(
    stopwatch: &mut Stopwatch<'_>,
    mut pump: Pump,
    slow: Slow,
    culprit: &mut Pump,
) -> Result<Pump, Halt> {
    let mut matches =
        |candidate: &Pump, or_slower| match stopwatch.matches(candidate, slow, or_slower) {
            Ok(matches) => Ok(matches && candidate.dimensions().is_some()),
            Err(Halt::Unanswered(_, None)) => Ok(false),
            Err(halt) => {
                culprit.clone_from(candidate);
                Err(halt)
            }
        };
    let whole = Pump { is_in_pieces: false, ..pump.clone() };
    if pump.is_in_pieces && matches(&whole, true)? {
        pump = whole;
    }
    for general in more_general(&pump) {
        let general = Pump { is_in_pieces: pump.is_in_pieces, ..general };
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
