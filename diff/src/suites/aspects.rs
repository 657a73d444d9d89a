//! The tests that ask an engine for more than a tree.

use ladle_engines::query::{Ability, Answer, Query};
use ladle_parser::encoding::{Encoding, Source, decode};
use ladle_records::Case;
use ladle_sources::suite::{EncodingTest, TreeTest};

use super::{Checker, Grade, edition_of, excerpt};
use crate::Error;
use crate::aspects::findings::run_test;
use crate::aspects::{Model, Trial, is_aspect};
use crate::checks::ROUND_TRIP;

impl Checker {
    /// None unless the test's `#check` names a comparison beyond trees.
    pub(super) fn check_aspect(&mut self, test: &TreeTest) -> Result<Option<Grade>, Error> {
        // Our own round trip is an invariant.
        let is_ours = |check: &str| check == ROUND_TRIP && edition_of(&self.name).is_some();
        let Some(check) = test.check.as_deref().filter(|check| is_aspect(check) && !is_ours(check))
        else {
            return Ok(None);
        };
        let model = Model::default();
        let trial =
            &mut Trial::new(&mut *self.engine, &model, self.options.limits, self.options.timeout);
        Ok(Some(match run_test(trial, check, &test.case(), test.document.as_deref())? {
            Ok(None) => Grade::Passed,
            Ok(Some(fault)) => Grade::Failed(format!(
                "input:\n{}\nthe check {check} fails: {fault}",
                excerpt::text(&test.data)
            )),
            // The invariant of that name needs nothing of the engine but its tree.
            Err(_) if check == ROUND_TRIP => return Ok(None),
            Err(why) => {
                Grade::SetAside(format!("has the check {check}, and cannot be compared: {why}"))
            }
        }))
    }

    pub(super) fn check_encoding(&mut self, test: &EncodingTest) -> Result<Grade, Error> {
        let Ok(expected) = test.encoding.parse::<Encoding>() else {
            return Ok(Grade::Failed(format!("{:?} is no label of an encoding", test.encoding)));
        };
        if !self.engine.can().contains(&Ability::Bytes) {
            return Ok(Grade::SetAside(format!(
                "tests the decoder alone: {}",
                Ability::Bytes.lack()
            )));
        }
        let query = Query { bytes: Some(vec![test.data.clone()]), ..Query::plain(Case::default()) };
        let found = match edition_of(&self.name) {
            Some(_) => Some(decode(&test.data, None).encoding.name().to_owned()),
            None => match self.engine.ask(&[query], self.options.timeout)?.remove(0) {
                Answer::Parsed(parsed) => parsed.encoding,
                Answer::Unsupported(why) => {
                    return Ok(Grade::SetAside(format!("cannot be compared: {why}")));
                }
                Answer::Panic(message) => return Ok(Grade::Failed(format!("panic: {message}"))),
                Answer::Timeout => return Ok(Grade::Failed("no answer within the timeout".into())),
            },
        };
        let (found, guess) =
            (found.unwrap_or_else(|| "no `encoding`".into()), decode(&test.data, None));
        Ok(if found.eq_ignore_ascii_case(expected.name()) {
            Grade::Passed
        } else if guess.source == Source::Default && guess.encoding == expected {
            Grade::SetAside("expects the default encoding, which the standard leaves open".into())
        } else {
            Grade::Failed(format!("expected {}, got {found}", expected.name()))
        })
    }
}
