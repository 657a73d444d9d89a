//! Counts summed over runs.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use ladle_records::{BugChanges, Compared, Contents, PartScore, Run, Tally};
use serde::Serialize;

use crate::entry::LADLE;
use crate::excerpt::with_spaces;
use crate::input::options;
use crate::text::{clip, counted, number};

type Counts<'a> = BTreeMap<&'a str, u64>;

/// The first row holds the headings.
pub(crate) struct Table {
    pub title: String,
    pub rows: Vec<Vec<String>>,
    /// The columns that are aligned right.
    pub numeric: Range<usize>,
}

#[derive(Debug, Default)]
pub(crate) struct Totals<'a> {
    /// Oldest first.
    pub runs: Vec<&'a Run>,
    pub latest: Latest<'a>,
    /// The last run as a reader means it: the latest search for bugs, and the quick looks since.
    pub recent: Vec<&'a Run>,
    /// By engine, its latest score on the suite.
    pub progress: BTreeMap<&'a str, &'a [PartScore]>,
    pub inputs: u64,
    pub repeats: u64,
    /// Each with the version that ran last.
    pub engines: BTreeMap<&'a str, Tally>,
    pub hits: Counts<'a>,
    pub skipped: Counts<'a>,
    pub rules: Counts<'a>,
    pub cells: BTreeMap<&'a str, Counts<'a>>,
}

/// The latest batch of runs, which a user calls the latest run.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Latest<'a> {
    #[serde(skip)]
    pub ids: BTreeSet<&'a str>,
    pub inputs: u64,
    pub engines: BTreeMap<&'a str, Tally>,
    pub unexamined: Counts<'a>,
    pub unsupported_reasons: BTreeMap<&'a str, &'a str>,
    pub avoided: BTreeSet<&'a str>,
    pub unaccounted: u64,
    pub improved_answers: u64,
    pub bugs: BugChanges,
    /// By engine and then by check, the comparisons beyond trees.
    pub comparisons: BTreeMap<&'a str, BTreeMap<&'a str, Compared>>,
}

impl<'a> Latest<'a> {
    fn add(&mut self, run: &'a Run) {
        self.ids.insert(&run.id);
        add(&mut self.inputs, run.inputs);
        add_tallies(&mut self.engines, run);
        add(&mut self.unaccounted, run.unaccounted);
        add(&mut self.improved_answers, run.improved_answers);
        let BugChanges { added, reopened, joined, withdrawn, fixed } = run.bugs.clone();
        self.bugs.added.extend(added);
        self.bugs.reopened.extend(reopened);
        self.bugs.joined.extend(joined);
        self.bugs.withdrawn.extend(withdrawn);
        self.bugs.fixed.extend(fixed);
        add_all(&mut self.unexamined, &run.unexamined);
        let reasons = run.unsupported_reasons.iter();
        self.unsupported_reasons.extend(reasons.map(|(name, why)| (&**name, &**why)));
        self.avoided.extend(run.avoided.iter().map(String::as_str));
        for (engine, comparisons) in &run.comparisons {
            for (check, more) in comparisons {
                self.comparisons.entry(engine).or_default().entry(check).or_default().add(more);
            }
        }
    }

    fn table(&self) -> Table {
        let row = |name: String, t: &Tally| {
            let [agreed, known, failed, unsupported] =
                [t.agreed, t.known, t.failed, t.unsupported].map(number);
            vec![name, t.version.clone(), agreed, known, failed, unsupported]
        };
        let headings = ["Engine", "Version", "Agreed", "Known", "Failed", "Unsupported"];
        let mut rows = vec![headings.map(String::from).into()];
        for (engine, tally) in &self.engines {
            rows.push(row(engine.to_string(), tally));
            let comparisons = self.comparisons.get(engine).into_iter().flatten();
            rows.extend(comparisons.map(|(check, one)| row(format!("+ {check}"), &one.tally)));
        }
        Table { title: "Engines in the latest run".into(), rows, numeric: 2..6 }
    }

    /// What it did to the list of bugs, and to the recorded answers.
    pub fn changes(&self, is_bug: impl Fn(&&String) -> bool) -> Option<String> {
        let BugChanges { added, reopened, joined, withdrawn, .. } = &self.bugs;
        let lists = [
            ("added", added),
            ("reopened", reopened),
            ("joined to others", joined),
            ("withdrew the diagnosis of", withdrawn),
        ];
        let counts = lists.map(|(verb, ids)| (verb, ids.iter().filter(&is_bug).count()));
        let lists = counts.into_iter().filter(|(_, count)| *count > 0);
        let mut parts =
            Vec::from_iter(lists.map(|(verb, n)| format!("{verb} {}", counted(n, "bug"))));
        parts.extend((self.improved_answers > 0).then(|| {
            format!("found {} improved", counted(self.improved_answers, "recorded answer"))
        }));
        (!parts.is_empty()).then(|| format!("The latest run {}.", parts.join(", ")))
    }

    /// A sentence for each thing that the run did not look at, so that silence is not taken for
    /// agreement.
    pub fn gaps(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (engine, &count) in self.unexamined.iter().filter(|(_, count)| **count > 0) {
            let (failures, were) =
                (counted(count, "failure"), if count == 1 { "was" } else { "were" });
            lines.push(format!("{failures} of {engine} {were} neither explained nor examined."));
        }
        for (engine, reason) in &self.unsupported_reasons {
            let count = self.engines.get(engine).map_or(0, |tally| tally.unsupported);
            if count > 0 {
                lines.push(format!(
                    "{engine} could not compare {}: {reason}",
                    counted(count, "case")
                ));
            }
        }
        lines.extend(self.avoided.iter().map(|what| format!("Not generated: {what}")));
        lines
    }
}

impl<'a> Totals<'a> {
    pub fn new(contents: &'a Contents) -> Self {
        let mut runs: Vec<&Run> = contents.runs.iter().collect();
        runs.sort_by_key(|run| (run.started, &run.id));
        let mut totals = Self::default();
        runs.iter().for_each(|run| totals.add(run));
        let mut latest = contents.latest_runs();
        latest.sort_by_key(|run| (run.started, &run.id));
        latest.into_iter().for_each(|run| totals.latest.add(run));
        let is_search =
            |run: &&&Run| (run.command.contains("fuzz"), run.command != "replay" && run.inputs > 1);
        if let Some(search) = runs.iter().max_by_key(is_search) {
            let is_first = |run: &&Run| {
                run.id == search.id || !run.batch.is_empty() && run.batch == search.batch
            };
            totals.recent = runs.iter().copied().skip_while(|run| !is_first(run)).collect();
        }
        Self { runs, ..totals }
    }

    /// What to call an engine. That is never the command that ran it.
    pub fn name<'n>(&self, engine: &'n str) -> &'n str
    where
        'a: 'n,
    {
        let said = |run: &&'a Run| {
            run.engines.get(engine).map(|tally| &*tally.version).filter(|one| has_name(one))
        };
        match engine {
            LADLE => "Ladle",
            _ if engine.starts_with("cmd:") => {
                self.runs.iter().rev().find_map(said).unwrap_or("the parser")
            }
            _ => engine,
        }
    }

    /// The engines' counts, and if asked for, their scores in each part of the standard.
    pub fn tables(&self, with_progress: bool) -> Vec<Table> {
        let row = |score: &PartScore| {
            let counts = [score.passed, score.cases].map(number);
            [&[score.part.clone()][..], &counts, &[smallest_failure(score)]].concat()
        };
        let progress = self.progress.iter().filter(|_| with_progress).map(|(engine, scores)| {
            let headings = ["Part of the standard", "Passed", "Cases", "Smallest failure"];
            let rows =
                [headings.map(String::from).into()].into_iter().chain(scores.iter().map(row));
            Table {
                title: format!("{engine} on the built-in suite"),
                rows: rows.collect(),
                numeric: 1..3,
            }
        });
        let engines = (!self.latest.engines.is_empty()).then(|| self.latest.table());
        engines.into_iter().chain(progress).collect()
    }

    /// A sentence each on progress, on what was skipped and on coverage.
    pub fn remarks(&self) -> Vec<String> {
        let mut lines = Vec::from_iter(self.progress.iter().map(|(engine, scores)| {
            let [passed, cases] = score(scores).map(number);
            let next = scores.iter().find(|score| score.passed < score.cases);
            let next =
                next.map(|one| format!(" Next: {}, as in {}", one.part, smallest_failure(one)));
            format!(
                "{engine} passes {passed} of the suite's {cases} cases.{}",
                next.unwrap_or_default()
            )
        }));
        lines.extend(self.skipped.iter().map(|(why, n)| format!("Skipped {}: {why}", number(*n))));
        let (all, unreached) = (self.rules.len(), self.rules_not_reached());
        lines
            .extend((all > 0).then(|| {
                format!("{} of {} reached.", all - unreached.len(), counted(all, "rule"))
            }));
        // A run that leaves out many was not out to reach them all.
        let is_few = (1..=20).contains(&unreached.len());
        lines.extend(is_few.then(|| format!("Not reached: {}", unreached.join("; "))));
        lines
    }

    fn add(&mut self, run: &'a Run) {
        add(&mut self.inputs, run.inputs);
        add(&mut self.repeats, run.repeats);
        add_all(&mut self.hits, &run.hits);
        add_all(&mut self.skipped, &run.skipped);
        add_tallies(&mut self.engines, run);
        self.progress.extend(run.progress.iter().map(|(engine, scores)| (&**engine, &**scores)));
        if !run.coverage.rules.is_empty() {
            // A rule that a later release renamed would otherwise stay unreached for ever.
            self.rules.retain(|rule, n| *n > 0 || run.coverage.rules.contains_key(*rule));
        }
        add_all(&mut self.rules, &run.coverage.rules);
        for (mode, classes) in &run.coverage.cells {
            add_all(self.cells.entry(mode).or_default(), classes);
        }
    }

    pub fn rules_not_reached(&self) -> Vec<&'a str> {
        let unreached = self.rules.iter().filter(|(_, hits)| **hits == 0);
        unreached.map(|(rule, _)| *rule).collect()
    }
}

/// The cases that pass, and all of them.
pub(crate) fn score(parts: &[PartScore]) -> [u64; 2] {
    parts.iter().fold([0, 0], |[passed, all], part| {
        [passed.saturating_add(part.passed), all.saturating_add(part.cases)]
    })
}

fn smallest_failure(score: &PartScore) -> String {
    let Some(case) = &score.smallest_failure else { return String::new() };
    let options = options(case, None).map_or(String::new(), |options| format!(" ({options})"));
    with_spaces(&clip(&case.data, 60)) + &options
}

/// Adapters and browsers give their name in the version, as in `parse5 8.1.1`.
fn has_name(version: &str) -> bool {
    version.starts_with(char::is_alphabetic) && version.contains(' ')
}

/// `parse5 8.1.1`.
pub(crate) fn versioned(engine: &str, version: &str) -> String {
    if has_name(version) { version.into() } else { format!("{engine} {version}").trim_end().into() }
}

fn add(total: &mut u64, n: u64) {
    *total = total.saturating_add(n);
}

fn add_all<'a>(totals: &mut Counts<'a>, counts: &'a BTreeMap<String, u64>) {
    for (key, n) in counts {
        add(totals.entry(key).or_default(), *n);
    }
}

fn add_tallies<'a>(totals: &mut BTreeMap<&'a str, Tally>, run: &'a Run) {
    for (name, tally) in &run.engines {
        let total = totals.entry(name).or_default();
        if !tally.version.is_empty() {
            total.version.clone_from(&tally.version);
        }
        total.add(tally);
    }
}
