//! Generating a small .dat suite that tells the standard from each of the parser's basic edits.
//!
//! A search finds a small witness for each edit, and the fewest witnesses that catch them all
//! become the cases. The result depends on nothing but the edition and the cases to start from.

mod boundaries;
mod branches;
mod candidates;
mod files;
mod listed;
mod search;
mod select;
mod tester;

use std::collections::BTreeSet;

use ladle_parser::{Edit, Edition, Rule};
use ladle_records::{Case, content_id};
use ladle_sources::suite::{Suite, TreeTest};
use rayon::prelude::*;

use crate::error::Error;
use crate::suites::{Checker, Grade};
use ladle_engines::EngineName;
use tester::Tester;

/// A suite, in the order of its files.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GeneratedSuite {
    /// The text of the standard that it follows.
    pub edition: Edition,
    /// Its cases.
    pub cases: Vec<SuiteCase>,
    /// A hash of the basic edits that could apply to its cases when it was generated.
    edits_hash: String,
}

/// One case, and what it is for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SuiteCase {
    /// The part of the standard, which names its file.
    pub part: String,
    /// The input and the tree.
    pub test: TreeTest,
    /// A mistake that no other case of the suite catches.
    pub mistake: String,
    /// The id of the edit that makes that mistake. Empty if no edit does.
    pub edit: String,
    /// The name and version of an independent parser that builds the same tree, or empty.
    pub confirmed_by: String,
}

impl SuiteCase {
    /// A hash of the input, its options and the tree.
    pub fn id(&self) -> String {
        content_id(&[&self.test.case().id(), self.test.document.as_deref().unwrap_or_default()])
    }
}

/// How many basic edits a search met.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct EditCounts {
    /// Those that the suite catches.
    pub caught: usize,
    /// Those that changed no tree that was tried.
    pub never_shown: usize,
}

impl GeneratedSuite {
    /// Searches `inputs` inputs. Of the `earlier` cases, it keeps those that are still needed.
    pub fn generate(
        edition: Edition,
        earlier: &[Case],
        inputs: usize,
    ) -> Result<(Self, EditCounts), Error> {
        let (witnesses, met) = search::witnesses(edition, earlier, inputs)?;
        let (chosen, caught) = select::fewest(edition, witnesses);
        let tester = &mut Tester::new(edition);
        let for_edits = chosen
            .into_iter()
            .map(|(case, edit)| (case, part_of(edit), edit.title(), edit.to_string()));
        let listed = boundaries::all(edition)
            .into_iter()
            .chain(branches::all())
            .chain(listed::all(edition))
            .map(|(part, mistake, case)| (case, part.to_owned(), mistake, String::new()));
        let (mut cases, mut seen) = (Vec::new(), BTreeSet::new());
        for (case, part, mistake, edit) in for_edits.chain(listed) {
            if let Some(test) = tester.plain_test(&case).filter(|_| seen.insert(case.id())) {
                let part = part_apart(&test).map_or(part, String::from);
                cases.push(SuiteCase { part, test, mistake, edit, confirmed_by: String::new() });
            }
        }
        cases.sort_by_cached_key(|case| (case.part.clone(), case.edit.clone()));
        let edits_hash = edits_hash(edition, &cases);
        let counts = EditCounts { caught, never_shown: met.saturating_sub(caught) };
        Ok((Self { edition, cases, edits_hash }, counts))
    }

    /// Asks `engine` about the cases that none has confirmed yet.
    pub fn confirm(&mut self, engine: &EngineName) -> Result<(), Error> {
        if matches!(engine, EngineName::Edition(_)) {
            return Err(Error::Refused(format!(
                "{engine} is Ladle's own parser, so it confirms nothing"
            )));
        }
        let mut checker = Checker::start(engine)?;
        let version = checker.version();
        // An adapter gives its parser's name in the version.
        let has_name = version.starts_with(char::is_alphabetic);
        let name = if has_name { version } else { format!("{engine} {version}") };
        let open = self.cases.iter_mut().filter(|case| case.confirmed_by.is_empty());
        let open: Vec<&mut SuiteCase> = open.collect();
        let tests = open.iter().map(|case| case.test.clone()).collect();
        for (case, checked) in open.into_iter().zip(checker.check(&Suite::Tree(tests))?) {
            if checked.grade == Grade::Passed {
                case.confirmed_by = Vec::from_iter(name.split_whitespace()).join(" ");
            }
        }
        Ok(())
    }

    /// Why this release would write it differently, if so. It takes no search.
    pub fn why_outdated(&self) -> Option<String> {
        let flaw = |tester: &mut Tester, case: &SuiteCase| {
            let SuiteCase { part, test, mistake, edit, .. } = case;
            let place = format!("{part}.dat:{}", test.line);
            let now =
                tester.plain_test(&test.case()).map(|now| TreeTest { line: test.line, ..now });
            if now.as_ref() != Some(test) {
                return Some(format!("{place} has another tree or other errors now"));
            }
            let mut holds =
                |edit: Edit| edit.title() == *mistake && tester.catches(&test.case(), edit);
            (!edit.is_empty() && !edit.parse().is_ok_and(&mut holds))
                .then(|| format!("{place} no longer catches what is written beside it"))
        };
        let flaws = self.cases.par_iter().map_init(|| Tester::new(self.edition), flaw);
        flaws.find_map_first(|flaw| flaw).or_else(|| {
            (edits_hash(self.edition, &self.cases) != self.edits_hash)
                .then(|| "the parser has other edits now, or cases are missing".into())
        })
    }

    /// The first case whose tree `edit` changes.
    pub fn catching(&self, edit: Edit) -> Option<&SuiteCase> {
        let mut tester = Tester::new(self.edition);
        self.cases.iter().find(|case| tester.catches(&case.test.case(), edit))
    }
}

fn edits_hash(edition: Edition, cases: &[SuiteCase]) -> String {
    let offered = |tester: &mut Tester, case: &SuiteCase| tester.basic_edits(&case.test.case());
    let edits = cases.par_iter().map_init(|| Tester::new(edition), offered).flatten_iter();
    let edits: foldhash::HashSet<Edit> = edits.collect();
    let ids: BTreeSet<String> = edits.iter().map(Edit::to_string).collect();
    let count = cases.len().to_string();
    content_id(&Vec::from_iter(ids.iter().chain([&count]).map(String::as_str)))
}

/// The name of the part of the standard that `edit` departs from, fit for a file.
fn part_of(edit: Edit) -> String {
    let link = edit.link();
    let anchor = link.rsplit('#').next().unwrap_or_default();
    match Rule::ALL.iter().map(|rule| rule.section()).find(|section| section.link() == link) {
        Some(section) => section.name().replace(' ', "-"),
        None if anchor.ends_with("-state") || anchor == "tokenization" => "tokenizer".into(),
        None => anchor.into(),
    }
}

/// The one part in a folder of its own.
const NOSCRIPT_FRAGMENTS: &str = "scripted/noscript-fragments";

/// The part for `test`, if it must stand apart since some parser's runner cannot take it.
fn part_apart(test: &TreeTest) -> Option<&'static str> {
    if test.context.is_some() && test.scripting.is_some() {
        // validator.nu's runner loses its place at a case with both, but skips a folder `scripted`.
        Some(NOSCRIPT_FRAGMENTS)
    } else {
        // A runner that reads its files as text changes these.
        test.data.contains('\r').then_some("carriage-returns")
    }
}
