//! The tests that ask an engine for more than a tree.

use ladle_engines::{Abilities, Ability, Answer};
use ladle_parser::encoding::{Encoding, Source, decode};
use ladle_records::{Case, Recorded};
use ladle_sources::suite::{EncodingTest, TreeTest};

use super::checker::{Checker, Grade, edition_of};
use super::excerpt;
use crate::checks::ROUND_TRIP;
use crate::comparisons::{self, Compared, GROWTH};
use crate::error::Error;
use crate::growth::{self, Timed};
use crate::judge::{Batch, Ending};
use crate::promote::Check;
use crate::record::{message, shown};

impl Checker {
    /// None unless the test's `#check` names a comparison beyond trees.
    pub(super) fn check_beyond_trees(&mut self, test: &TreeTest) -> Result<Option<Grade>, Error> {
        let Some(Check { name, context_state, .. }) = test.check.as_deref().and_then(Check::read)
        else {
            return Ok(None);
        };
        let case = Case { context_state, ..test.case() };
        let result = match comparisons::named(name, &case) {
            // Our own round trip is an invariant.
            _ if name == ROUND_TRIP && edition_of(&self.name).is_some() => return Ok(None),
            Some(comparison) => self.compare(comparison, &case, test.document.as_deref())?,
            None if name == GROWTH => match growth::rerun(&mut self.judge, 0, &case)? {
                Timed::Linear => Ok(None),
                Timed::NotCompared(why) => Err(why),
                Timed::Slow(finding) => Ok(finding.message),
            },
            None => return Ok(None),
        };
        Ok(Some(match result {
            Ok(None) => Grade::Passed,
            Ok(Some(fault)) => Grade::Failed(format!(
                "input:\n{}\nthe check {name} fails: {fault}",
                excerpt::text(&test.data)
            )),
            // The invariant of that name needs nothing of the engine but its tree.
            Err(_) if name == ROUND_TRIP => return Ok(None),
            Err(why) => {
                Grade::SetAside(format!("has the check {name}, and cannot be compared: {why}"))
            }
        }))
    }

    /// How the engine fails a test, which expects our answer unless it holds another. The inner
    /// error says why that cannot be told.
    fn compare(
        &mut self,
        comparison: Compared,
        case: &Case,
        expected: Option<&str>,
    ) -> Result<Result<Option<String>, String>, Error> {
        let (judge, batch) = (
            &mut self.judge,
            Batch::new(comparison, std::slice::from_ref(case), self.options.timeout),
        );
        let failure = match judge.try_cases(0, batch, Recorded::Unknown)?.remove(0) {
            Ending::Declined(why) => return Ok(Err(why)),
            Ending::Failed(failure) if failure.comparison != comparison => {
                return Ok(Ok(Some("the plain tree is wrong already".into())));
            }
            ending => ending.into_failure(),
        };
        judge.parser.comparison = comparison;
        let ours = judge.parser.answer(case, &[]);
        let [ours, got] =
            shown(comparison, ours, failure.as_ref().map_or(ours, |it| it.answer.tree()));
        let expected = expected.unwrap_or(&ours);
        let message =
            failure.as_ref().and_then(message).map(|text| text + "\n").unwrap_or_default();
        // Two answers may look alike where they are cut short.
        let passes = got == expected && (failure.is_none() || got != ours && !got.is_empty());
        Ok(Ok((!passes).then(|| format!("{message}expected:\n{expected}\ngot:\n{got}"))))
    }

    pub(super) fn check_encoding(&mut self, test: &EncodingTest) -> Result<Grade, Error> {
        let Ok(expected) = test.encoding.parse::<Encoding>() else {
            return Ok(Grade::Failed(format!("{:?} is no label of an encoding", test.encoding)));
        };
        if !self.engine().can().has(Ability::Bytes) {
            return Ok(Grade::SetAside(format!(
                "tests the decoder alone: {}",
                Ability::Bytes.lack()
            )));
        }
        let (case, limit) = (Case::of_bytes([&test.data[..]]), self.options.timeout);
        let found = match edition_of(&self.name) {
            Some(_) => Some(decode(&test.data, None).encoding.name().to_owned()),
            None => match self.engine().answer(&case, Abilities::of(&[Ability::Bytes]), limit)? {
                Answer::Tree(tree) => tree.details.encoding.clone(),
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
