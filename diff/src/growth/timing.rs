//! Timing an engine so that a busy machine raises no false alarm.
//!
//! A short parse often escapes being interrupted and a long one never does, so one input cannot be
//! compared with a longer one. Instead, one input is compared with four of a quarter of its size.
//! A linear parser takes as long for both, and so is slowed down alike.

use std::time::{Duration, Instant};

use ladle_engines::Answer;

use super::pump::Pump;
use crate::error::Error;
use crate::judge::Judge;

const FIRST_COUNT: usize = 128;
/// A pump that looks linear up to this count is passed.
const SCREENED_COUNT: usize = 8192;
const LARGEST_COUNT: usize = 65_536;
/// A time that the scheduler's whims do not decide.
const LONG_ENOUGH: Duration = Duration::from_millis(50);
/// An input that takes this long is not doubled.
const TOO_LONG: Duration = Duration::from_millis(250);
const SHORTEST_TIMEOUT: Duration = Duration::from_secs(5);
const ROUNDS: usize = 5;
/// The whole takes this many times as long as its quarters, at an exponent of 1.66.
const CONFIRMING_RATIO: f64 = 2.5;
const CLEAR_RATIO: f64 = 3.0;
const SUSPICIOUS_RATIO: f64 = 1.5;

/// Why a measurement was given up.
pub(super) enum Halt {
    Error(Error),
    NotCompared(String),
    /// At this count, the engine fails with this message or else overruns its time.
    Unanswered(usize, Option<String>),
}

pub(super) struct Stopwatch<'a> {
    pub(super) judge: &'a mut Judge,
    pub(super) engine: usize,
    pub(super) is_stopped: &'a dyn Fn() -> bool,
}

/// A count at which a pump is slow enough to be timed well, and its time.
#[derive(Clone, Copy)]
pub(super) struct Slow {
    pub(super) count: usize,
    pub(super) time: Duration,
}

impl Stopwatch<'_> {
    /// The time for `count` units, shared out among `parts` inputs.
    pub(super) fn time(
        &mut self,
        pump: &Pump,
        count: usize,
        parts: usize,
    ) -> Result<Duration, Halt> {
        if (self.is_stopped)() {
            return Err(Halt::NotCompared("the run was ended".into()));
        }
        let (cases, mut answers) = (vec![pump.input(count / parts); parts], Vec::new());
        let (limit, started) = (self.judge.timeout.max(SHORTEST_TIMEOUT), Instant::now());
        let (engine, asked) = (&mut self.judge.engines[self.engine].engine, pump.asks());
        let result = engine.ask(&cases, asked, limit, &mut |_, one| answers.push(one.to_answer()));
        result.map_err(|error| Halt::Error(error.into()))?;
        let time = started.elapsed();
        answers.into_iter().try_fold(time, |time, answer| match answer {
            Answer::Tree(_) => Ok(time),
            Answer::Unsupported(why) => Err(Halt::NotCompared(why)),
            Answer::Panic(message) => Err(Halt::Unanswered(count / parts, Some(message))),
            Answer::Timeout => Err(Halt::Unanswered(count / parts, None)),
        })
    }

    /// The time of one input, taken again if it is over `bound`: noise only ever adds.
    fn time_within(
        &mut self,
        pump: &Pump,
        count: usize,
        bound: Duration,
    ) -> Result<Duration, Halt> {
        let time = self.time(pump, count, 1)?;
        Ok(if time > bound { time.min(self.time(pump, count, 1)?) } else { time })
    }

    /// None if the pump looks linear.
    pub(super) fn find_slow_count(&mut self, pump: &Pump) -> Result<Option<Slow>, Halt> {
        let (mut count, mut time) =
            (FIRST_COUNT, self.time_within(pump, FIRST_COUNT, LONG_ENOUGH)?);
        while count < SCREENED_COUNT && time < LONG_ENOUGH {
            count = (count * if time < LONG_ENOUGH / 10 { 4 } else { 2 }).min(SCREENED_COUNT);
            time = self.time_within(pump, count, LONG_ENOUGH)?;
        }
        loop {
            let ratio = self.ratio_to_quarters(pump, count, time, CLEAR_RATIO)?;
            // Where the linear part of the time is large, the rest shows only at a greater count.
            let can_grow = count < LARGEST_COUNT && time < TOO_LONG;
            let is_suspicious = ratio >= SUSPICIOUS_RATIO && time >= Duration::from_millis(1);
            if time >= LONG_ENOUGH && is_suspicious && (ratio >= CLEAR_RATIO || !can_grow) {
                return Ok(Some(Slow { count, time }));
            } else if !can_grow || (!is_suspicious && count >= SCREENED_COUNT) {
                return Ok(None);
            }
            count *= 2;
            time = self.time_within(pump, count, LONG_ENOUGH)?;
        }
    }

    /// How many times as long as four quarters the whole takes, by a quick measurement. That is
    /// repeated if it gives less than `expected`.
    fn ratio_to_quarters(
        &mut self,
        pump: &Pump,
        count: usize,
        time: Duration,
        expected: f64,
    ) -> Result<f64, Halt> {
        let quarter = self.time_within(pump, count / 4, time.div_f64(4.0 * expected))?;
        Ok(time.div_duration_f64(4 * quarter))
    }

    /// Whether `pump` is about as slow as the one that `slow` tells of, or with `or_slower` at
    /// least that, and does not look linear either.
    pub(super) fn matches(
        &mut self,
        pump: &Pump,
        slow: Slow,
        or_slower: bool,
    ) -> Result<bool, Halt> {
        let time = self.time_within(pump, slow.count, slow.time / 3)?;
        Ok(time >= slow.time / 3
            && (or_slower || time <= slow.time * 3)
            && self.ratio_to_quarters(pump, slow.count, time, SUSPICIOUS_RATIO)?
                >= SUSPICIOUS_RATIO)
    }

    /// The exponent, if repeated timing at three sizes bears out that it is well above 1.
    pub(super) fn confirm(&mut self, pump: &Pump, count: usize) -> Result<Option<f64>, Halt> {
        let (mut best, mut doubtful_rounds) = ([f64::MAX; 3], 0);
        for _ in 0..ROUNDS {
            let mut round = [0.0; 3];
            for (at, parts) in [1, 4, 16].into_iter().enumerate() {
                round[at] = self.time(pump, count, parts)?.as_secs_f64();
                best[at] = best[at].min(round[at]);
            }
            doubtful_rounds += usize::from(round[0] < SUSPICIOUS_RATIO * round[1]);
            if doubtful_rounds > 1 {
                return Ok(None);
            }
        }
        let [whole, quarters, sixteenths] = best;
        let is_confirmed = whole >= LONG_ENOUGH.as_secs_f64() / 2.0
            && whole >= CONFIRMING_RATIO * quarters.max(sixteenths);
        Ok(is_confirmed.then(|| 1.0 + (whole / quarters).log(4.0)))
    }
}
