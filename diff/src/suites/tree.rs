//! Tree construction tests, with the extensions that replay a check.

use std::collections::BTreeSet;
use std::sync::Arc;

use ladle_engines::{Abilities, Ability, Answer};
use ladle_parser::{Context, Deviation, Edition, QuirksMode};
use ladle_records::Case;
use ladle_sources::suite::{TreeTest, sort_attributes};

use super::checker::{Checked, Checker, Grade, Options, edition_of};
use super::{errors, excerpt};
use crate::checks::{CHUNKING, Depth, Inspector, Work, is_check};
use crate::error::Error;
use crate::promote::{ANSWERS, Check};
use ladle_engines::guard;
use ladle_engines::ours::Ours;
use ladle_engines::tree::{Quirks, Tree, Violation};
use ladle_engines::{EngineName, Outcome, parse_one};

impl Checker {
    pub(super) fn check_trees(
        &mut self,
        tests: &[&TreeTest],
        silent_on_errors: &BTreeSet<usize>,
    ) -> Result<Vec<Checked>, Error> {
        let (mut results, mut own) = (vec![None; tests.len()], Vec::new());
        for (index, &test) in tests.iter().enumerate() {
            let parse = |name| EngineName::parse_among(name, std::slice::from_ref(&self.name));
            match test.engine.as_deref().map(parse).transpose()? {
                Some(name) if name == self.name => own.push(index),
                // A file must not be able to start a command.
                Some(name) if name.command().is_some() => {
                    let why = "names a command that --parser does not".into();
                    results[index] = Some(Checked::new(test.line, Grade::SetAside(why)));
                }
                Some(name) => {
                    let mut other = Self::start_engine(&name, self.options.clone())?;
                    results[index] = other.check_trees(&[test], silent_on_errors)?.pop();
                }
                None => own.push(index),
            }
        }
        for &index in &own {
            results[index] = self
                .check_beyond_trees(tests[index])?
                .map(|grade| Checked::new(tests[index].line, grade));
        }
        own.retain(|&index| results[index].is_none());
        // The checks of Ladle's editions feed chunks themselves.
        let takes_pieces =
            edition_of(&self.name).is_none() && self.engine().can().has(Ability::Pieces);
        for scripting in [false, true] {
            // A test that has failed is spared its second run, which may be a second timeout.
            let is_open = |&index: &usize| {
                tests[index].scripting_flags().contains(&scripting)
                    && !matches!(results[index], Some(Checked { grade: Grade::Failed(_), .. }))
            };
            let open: Vec<usize> = own.iter().copied().filter(is_open).collect();
            let cases: Vec<Case> =
                open.iter().map(|&index| Case { scripting, ..tests[index].case() }).collect();
            let (name, options, engine) =
                (&self.name, &self.options, &mut self.judge.engines[0].engine);
            let mut grade = |place: usize, outcome: Outcome<'_>, got_pieces| {
                let (index, case) = (open[place], &cases[place]);
                let test = tests[index];
                let compares_errors = options.errors && !silent_on_errors.contains(&test.line);
                let checked =
                    Trial { test, case, name, options, compares_errors, got_pieces }.grade(outcome);
                // One flag is enough for a parser that offers only one.
                if results[index].is_none() || !matches!(checked.grade, Grade::SetAside(_)) {
                    results[index] = Some(checked);
                }
            };
            let (mut agreeing, mut first) = (Vec::new(), 0);
            let limit = |index: usize| {
                let check = tests[index].check.as_deref().and_then(Check::read);
                check.and_then(|check| check.limit).unwrap_or(options.timeout)
            };
            for alike in open.chunk_by(|&a, &b| limit(a) == limit(b)) {
                engine.ask(
                    &cases[first..][..alike.len()],
                    Abilities::NONE,
                    limit(alike[0]),
                    &mut |place, outcome| {
                        let test = tests[alike[place]];
                        match (outcome, pieces_of(test)) {
                            (Outcome::Tree(whole), Some(pieces))
                                if takes_pieces && mismatch(test, whole).is_none() =>
                            {
                                agreeing.push((first + place, pieces, whole.clone()));
                            }
                            _ => grade(first + place, outcome, false),
                        }
                    },
                )?;
                first += alike.len();
            }
            for (place, pieces, whole) in agreeing {
                let case = Case { chunks: Case::of_pieces(pieces).chunks, ..cases[place].clone() };
                let mut answer =
                    engine.answer(&case, Abilities::of(&[Ability::Pieces]), options.timeout)?;
                if let Answer::Tree(tree) = &mut answer
                    && !tree.agrees_with(&whole)
                {
                    let message = "the tree differs when the input comes in chunks".into();
                    Arc::make_mut(tree)
                        .violations
                        .push(Violation { check: CHUNKING.into(), message });
                }
                grade(place, answer.as_outcome(), true);
            }
        }
        Ok(results.into_iter().map(|checked| checked.expect("each test has a flag")).collect())
    }
}

/// The pieces in which a test is to be fed: at its `#chunks`, or for that check each character.
fn pieces_of(test: &TreeTest) -> Option<Vec<String>> {
    if !test.chunks.is_empty() {
        return Some(test.case().pieces().map(String::from).collect());
    }
    (test.check.as_deref() == Some(CHUNKING)).then(|| test.data.chars().map(String::from).collect())
}

/// One test, run on one engine with one scripting flag.
struct Trial<'a> {
    test: &'a TreeTest,
    case: &'a Case,
    name: &'a EngineName,
    options: &'a Options,
    compares_errors: bool,
    got_pieces: bool,
}

impl Trial<'_> {
    fn grade(&self, outcome: Outcome<'_>) -> Checked {
        let checked = |grade| Checked::new(self.test.line, grade);
        let fault = match outcome {
            Outcome::Unsupported(why) if self.can_only_be_limit() => {
                return Checked { is_past_limit: true, ..checked(Grade::Failed(why.into())) };
            }
            Outcome::Unsupported(why) if self.edition().is_none() => {
                return checked(Grade::SetAside(format!("cannot be compared: {why}")));
            }
            Outcome::Unsupported(why) => Some(why.to_owned()),
            Outcome::Panic(message) => Some(format!("panic: {message}")),
            Outcome::Timeout => {
                let own = self.test.check.as_deref().and_then(Check::read).and_then(|it| it.limit);
                Some(format!(
                    "no answer within the timeout of {:?}",
                    own.unwrap_or(self.options.timeout)
                ))
            }
            Outcome::Tree(tree) => self
                .failed_check(tree)
                .or_else(|| Some(mismatch(self.test, tree)? + &self.other_editions())),
        };
        checked(match (fault, self.untested_part()) {
            (Some(fault), _) => self.failure(&fault),
            (None, Some(why)) => Grade::SetAside(why),
            (None, None) => self.grade_errors(),
        })
    }

    fn edition(&self) -> Option<Edition> {
        edition_of(self.name)
    }

    /// Whether the engine answers every case of this kind that is within its limits.
    fn can_only_be_limit(&self) -> bool {
        let context = self.case.context.as_deref();
        match self.name {
            EngineName::Edition(_) | EngineName::Html5ever => {
                context.is_none_or(|context| context.parse::<Context>().is_ok())
            }
            EngineName::Legacy(_) => context.is_none_or(|context| !context.contains(' ')),
            _ => false,
        }
    }

    fn failure(&self, fault: &str) -> Grade {
        let Case { data, context, scripting, .. } = self.case;
        let context = context.as_ref().map(|context| format!(", in the context {context}"));
        let scripting = if *scripting { "on" } else { "off" };
        let data = excerpt::text(data);
        let context = context.unwrap_or_default();
        Grade::Failed(format!("input (scripting {scripting}{context}):\n{data}\n{fault}"))
    }

    /// What the test is about, if the engine was never put to it.
    fn untested_part(&self) -> Option<String> {
        (pieces_of(self.test).is_some() && self.edition().is_none() && !self.got_pieces)
            .then(|| format!("has #chunks: {}", Ability::Pieces.lack()))
    }

    fn failed_check(&self, tree: &Tree) -> Option<String> {
        let check =
            self.test.check.as_deref().map(|text| Check::read(text).map_or(text, |it| it.name));
        if let Some(unknown) = check.filter(|&check| check != ANSWERS && !is_check(check)) {
            return Some(format!("there is no check named {unknown}"));
        }
        let mut inspected = Tree::default();
        let violation = match self.edition() {
            Some(edition) => {
                let mut inspector = Inspector::new(edition.rules(), self.options.limits);
                let (depth, work) =
                    (Depth::for_check(check.unwrap_or(ANSWERS)), &mut Work::default());
                let inspect = || inspector.inspect(self.case, depth, work, &mut inspected);
                if let Err(message) = guard::catch(inspect).flatten() {
                    return Some(message);
                }
                inspected.violations.first()
            }
            None => tree.violations.iter().find(|broken| Some(broken.check.as_str()) == check),
        };
        violation.map(|broken| format!("the check {} fails: {}", broken.check, broken.message))
    }

    fn grade_errors(&self) -> Grade {
        // A case with no tree comes from a broken invariant, and lists no errors.
        let is_due = self.compares_errors && self.test.document.is_some();
        let Some(rules) = self.edition().filter(|_| is_due).map(Edition::rules) else {
            return Grade::Passed;
        };
        let under = |rules| {
            errors::mismatch(self.test, self.case, &mut Ours::new(rules, self.options.limits))
        };
        let is_listed = !(self.test.errors.is_empty() && self.test.new_errors.is_empty());
        match under(rules) {
            None => Grade::Passed,
            Some(_)
                if is_listed
                    && under(rules.with(Deviation::NoProcessingInstructions)).is_none() =>
            {
                Grade::SetAside(
                    "has the right tree, but errors from before processing instructions".into(),
                )
            }
            Some(fault) => self.failure(&fault),
        }
    }

    /// A line that names the editions under which the test holds, if only some do.
    fn other_editions(&self) -> String {
        let holds = |edition: &&Edition| {
            let mut ours = Ours::new(edition.rules(), self.options.limits);
            let parsed = parse_one(&mut ours, self.case, self.options.timeout);
            matches!(parsed, Ok(Ok(tree)) if mismatch(self.test, &tree).is_none())
        };
        let names: Vec<&str> = Edition::ALL.iter().filter(holds).map(|e| e.name()).collect();
        match names.is_empty() || names.len() == Edition::ALL.len() {
            true => String::new(),
            false => format!("\nthe case holds under edition {}", names.join(" and ")),
        }
    }
}

fn mismatch(test: &TreeTest, tree: &Tree) -> Option<String> {
    if let Some(expected) = &test.document {
        let expected = sort_attributes(expected);
        // A printed tree is quadratic in its depth, so only one of the right length is printed.
        if tree.dump.printed_len().abs_diff(expected.len()) > 1
            || expected != sort_attributes(&tree.dump.to_string())
        {
            return Some(excerpt::trees(&expected, &tree.dump));
        }
    }
    let name = test.quirks_mode.as_deref()?;
    let modes = [QuirksMode::NoQuirks, QuirksMode::LimitedQuirks, QuirksMode::Quirks];
    let mut known = modes.map(Quirks::Is).into_iter().chain([Quirks::NotQuirks]);
    let agrees = known.any(|mode| mode.as_str() == name && mode.agrees_with(tree.quirks));
    (!agrees).then(|| format!("expected {name} mode, got {}", tree.quirks.as_str()))
}
