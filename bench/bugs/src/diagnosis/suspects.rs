//! Subjects that can say which of their bugs a case shows.

use std::time::Duration;

use ladle_diff::Settings;
use ladle_engines::{Engine, parse_one};
use ladle_records::Case;

use crate::signatures::Signature;
use crate::subject::{Answer, NO_FAULT, agree, ask, ours, standard};
use crate::{Result, history, serve};

/// A parse of these short inputs that takes this long has hung.
pub const TIMEOUT: Duration = Duration::from_millis(250);

pub trait Suspects {
    /// As [`crate::subject::start`] takes it.
    fn subject(&self) -> String;

    /// The names of its bugs.
    fn names(&self) -> Vec<String>;

    /// Tells the run what it may, and may not, know of the subject.
    fn configure(&self, settings: &mut Settings);

    fn answer(&mut self, case: &Case) -> Result<Answer>;

    /// What it would answer with no bug but this one, if that can be told.
    fn answer_alone(&mut self, bug: usize, case: &Case) -> Result<Option<Answer>>;

    fn shown_by(&mut self, case: &Case, shadow_roots: bool) -> Result<Vec<usize>>;
}

/// Planted faults or deviations, each of which can be switched off.
pub struct Switches {
    /// Each switch, with its name.
    switches: Vec<(String, String)>,
    all: Box<dyn Engine>,
    alone: Vec<Box<dyn Engine>>,
    without: Vec<Box<dyn Engine>>,
}

impl Switches {
    pub fn new(switches: Vec<(String, String)>) -> Result<Self> {
        let start = |is_on: &dyn Fn(usize) -> bool| {
            let on = switches.iter().enumerate().filter(|(index, _)| is_on(*index));
            let subject = on.map(|(_, switch)| &*switch.0).collect::<Vec<_>>().join(",");
            serve::start(if subject.is_empty() { NO_FAULT } else { &subject })
        };
        let each = || 0..switches.len();
        Ok(Self {
            all: start(&|_| true)?,
            alone: each().map(|one| start(&|other| other == one)).collect::<Result<_>>()?,
            without: each().map(|one| start(&|other| other != one)).collect::<Result<_>>()?,
            switches,
        })
    }
}

/// The indexes of the `engines` whose answer is not `expected`.
fn dissenters(
    engines: &mut [Box<dyn Engine>],
    (case, shadow_roots): (&Case, bool),
    expected: &Answer,
) -> Result<Vec<usize>> {
    let mut found = Vec::new();
    for (index, engine) in engines.iter_mut().enumerate() {
        if !agree(&ask(&mut **engine, case, shadow_roots, TIMEOUT)?, expected) {
            found.push(index);
        }
    }
    Ok(found)
}

impl Suspects for Switches {
    fn subject(&self) -> String {
        self.switches.iter().map(|switch| &*switch.0).collect::<Vec<_>>().join(",")
    }

    fn names(&self) -> Vec<String> {
        self.switches.iter().map(|switch| switch.1.clone()).collect()
    }

    fn configure(&self, settings: &mut Settings) {
        settings.left_out = self.switches.iter().map(|switch| switch.0.clone()).collect();
    }

    fn answer(&mut self, case: &Case) -> Result<Answer> {
        Ok(parse_one(&mut *self.all, case, TIMEOUT)?)
    }

    fn answer_alone(&mut self, bug: usize, case: &Case) -> Result<Option<Answer>> {
        Ok(Some(parse_one(&mut *self.alone[bug], case, TIMEOUT)?))
    }

    /// Those without which the answer changes. If none is needed, those that suffice.
    fn shown_by(&mut self, case: &Case, shadow_roots: bool) -> Result<Vec<usize>> {
        let answer = ask(&mut *self.all, case, shadow_roots, TIMEOUT)?;
        let needed = dissenters(&mut self.without, (case, shadow_roots), &answer)?;
        if !needed.is_empty() {
            return Ok(needed);
        }
        dissenters(&mut self.alone, (case, shadow_roots), &standard(case, shadow_roots, &[]))
    }
}

/// The bugs of one release of html5ever.
pub struct Release(pub Vec<Signature>);

impl Suspects for Release {
    fn subject(&self) -> String {
        self.0[0].version.into()
    }

    fn names(&self) -> Vec<String> {
        self.0.iter().map(Signature::to_string).collect()
    }

    fn configure(&self, settings: &mut Settings) {
        settings.like = history::like(self.0[0].version);
    }

    fn answer(&mut self, case: &Case) -> Result<Answer> {
        Ok(self.0[0].answers(case).0)
    }

    /// The release's own answer, where the next release is right and no other bug shows.
    fn answer_alone(&mut self, bug: usize, case: &Case) -> Result<Option<Answer>> {
        let (old, new) = self.0[bug].answers(case);
        let is_alone = agree(&old, &new) || self.0[bug].is_shown_by(case);
        Ok((is_alone && agree(&new, &ours(case))).then_some(old))
    }

    fn shown_by(&mut self, case: &Case, _: bool) -> Result<Vec<usize>> {
        Ok((0..self.0.len()).filter(|&bug| self.0[bug].is_shown_by(case)).collect())
    }
}
