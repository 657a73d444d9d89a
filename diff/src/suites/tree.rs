//! Tree construction tests, with the extensions that replay a check.

use ladle_parser::{Edition, Limits, QuirksMode};
use ladle_records::Case;
use ladle_sources::suite::{TreeTest, sort_attributes};

use super::{Checker, Grade, TIMEOUT};
use crate::checks::{Depth, Inspector, Work, is_check};
use crate::engines::{EngineName, Outcome};
use crate::judge::Mimic;
use crate::promote::ANSWERS;
use crate::tree::{Quirks, Tree};
use crate::{Error, guard};

impl Checker {
    pub(super) fn check_trees(&mut self, tests: &[TreeTest]) -> Result<Vec<Grade>, Error> {
        let mut grades = vec![Grade::Passed; tests.len()];
        let (mut cases, mut owners) = (Vec::new(), Vec::new());
        for (index, test) in tests.iter().enumerate() {
            match test.engine.as_deref().map(str::parse).transpose()? {
                // A file must not be able to start a command.
                Some(name @ EngineName::Command(_)) if name != self.name => {
                    grades[index] =
                        Grade::SetAside("names a command that --parser does not".into());
                }
                Some(name) if name != self.name => {
                    grades[index] =
                        Self::start(&name)?.check_trees(&tests[index..=index])?.remove(0);
                }
                _ => {
                    for &scripting in test.scripting_flags() {
                        cases.push(Case { scripting, ..test.case() });
                        owners.push(index);
                    }
                }
            }
        }
        let edition = self.edition();
        let mut all: Vec<Vec<Grade>> = vec![Vec::new(); tests.len()];
        self.engine.parse(&cases, TIMEOUT, &mut |place, outcome| {
            let index = owners[place];
            all[index].push(grade(&tests[index], &cases[place], outcome, edition));
        })?;
        for (overall, each) in grades.iter_mut().zip(all).filter(|(_, each)| !each.is_empty()) {
            // One flag is enough for a parser that offers only one.
            let rank = |grade: &Grade| match grade {
                Grade::Failed(_) => 0,
                Grade::Passed => 1,
                Grade::SetAside(_) => 2,
            };
            *overall = each.into_iter().min_by_key(rank).expect("it is not empty");
        }
        Ok(grades)
    }
}

fn grade(test: &TreeTest, case: &Case, outcome: Outcome<'_>, edition: Option<Edition>) -> Grade {
    let fault = match outcome {
        Outcome::Unsupported(why) if edition.is_none() => {
            return Grade::SetAside(format!("cannot be compared: {why}"));
        }
        Outcome::Unsupported(why) => Some(why.to_owned()),
        Outcome::Panic(message) => Some(format!("panic: {message}")),
        Outcome::Timeout => Some(format!("no answer within {TIMEOUT:?}")),
        Outcome::Tree(tree) => failed_check(test, case, tree, edition)
            .or_else(|| Some(mismatch(test, tree)? + &other_editions(test, case))),
    };
    fault.map_or(Grade::Passed, |fault| {
        let context = case.context.as_ref().map(|context| format!(", in the context {context}"));
        let scripting = if case.scripting { "on" } else { "off" };
        let options = format!("scripting {scripting}{}", context.unwrap_or_default());
        Grade::Failed(format!("input ({options}):\n{}\n{fault}", case.data))
    })
}

fn failed_check(
    test: &TreeTest,
    case: &Case,
    tree: &Tree,
    edition: Option<Edition>,
) -> Option<String> {
    let check = test.check.as_deref();
    if let Some(unknown) = check.filter(|&check| check != ANSWERS && !is_check(check)) {
        return Some(format!("there is no check named {unknown}"));
    }
    let mut inspected = Tree::default();
    let violation = match edition {
        Some(edition) => {
            let mut inspector = Inspector::new(edition.rules(), Limits::default());
            let (depth, work) = (Depth::for_check(check.unwrap_or(ANSWERS)), &mut Work::default());
            let inspect = || inspector.inspect(case, depth, work, &mut inspected);
            if let Err(message) = guard::catch(inspect).flatten() {
                return Some(message);
            }
            inspected.violations.first()
        }
        None => tree.violations.iter().find(|broken| Some(broken.check.as_str()) == check),
    };
    violation.map(|broken| format!("the check {} fails: {}", broken.check, broken.message))
}

fn mismatch(test: &TreeTest, tree: &Tree) -> Option<String> {
    if let Some(expected) = &test.document {
        let printed = tree.dump.to_string();
        if sort_attributes(expected) != sort_attributes(&printed) {
            return Some(format!("expected:\n{expected}\ngot:\n{printed}"));
        }
    }
    let name = test.quirks_mode.as_deref()?;
    let modes = [QuirksMode::NoQuirks, QuirksMode::LimitedQuirks, QuirksMode::Quirks];
    let mut known = modes.map(Quirks::Is).into_iter().chain([Quirks::NotQuirks]);
    let agrees = known.any(|mode| mode.as_str() == name && mode.agrees_with(tree.quirks));
    (!agrees).then(|| format!("expected {name} mode, got {}", tree.quirks.as_str()))
}

/// A line that names the editions under which `test` holds, if only some do.
fn other_editions(test: &TreeTest, case: &Case) -> String {
    let mut mimic = Mimic::new(Limits::default());
    let mut holds = |edition: &Edition| {
        mimic.tree(case, edition.rules()).is_some_and(|tree| mismatch(test, tree).is_none())
    };
    let names: Vec<&str> = Edition::ALL.iter().filter(|e| holds(e)).map(|e| e.name()).collect();
    match names.is_empty() || names.len() == Edition::ALL.len() {
        true => String::new(),
        false => format!("\nthe case holds under edition {}", names.join(" and ")),
    }
}
