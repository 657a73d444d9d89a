//! Counts summed over runs.

use std::collections::{BTreeMap, BTreeSet};

use ladle_records::{Compared, Contents, Run, Tally};
use serde::Serialize;

use crate::text::{counted, number};

type Counts<'a> = BTreeMap<&'a str, u64>;

/// The headings of [`Latest::engine_rows`]. The first two columns are text, the rest numbers.
pub(crate) const ENGINE_COLUMNS: [&str; 6] =
    ["Engine", "Version", "Agreed", "Known", "Failed", "Unsupported"];

#[derive(Debug, Default)]
pub(crate) struct Totals<'a> {
    /// Oldest first.
    pub runs: Vec<&'a Run>,
    pub latest: Latest<'a>,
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
    /// By engine and then by check, the comparisons beyond trees.
    pub comparisons: BTreeMap<&'a str, BTreeMap<&'a str, Compared>>,
}

impl<'a> Latest<'a> {
    fn add(&mut self, run: &'a Run) {
        self.ids.insert(&run.id);
        add(&mut self.inputs, run.inputs);
        add_tallies(&mut self.engines, run);
        add_all(&mut self.unexamined, &run.unexamined);
        let reasons = run.unsupported_reasons.iter();
        self.unsupported_reasons.extend(reasons.map(|(name, why)| (&**name, &**why)));
        self.avoided.extend(run.avoided.iter().map(String::as_str));
        for (engine, comparisons) in &run.comparisons {
            for (check, more) in comparisons {
                let total = self.comparisons.entry(engine).or_default().entry(check).or_default();
                total.tally.add(&more.tally);
                total.reason = total.reason.take().or(more.reason.clone());
            }
        }
    }

    pub fn engine_rows(&self) -> Vec<[String; 6]> {
        let row = |name: String, t: &Tally| {
            let [agreed, known, failed, unsupported] =
                [t.agreed, t.known, t.failed, t.unsupported].map(number);
            [name, t.version.clone(), agreed, known, failed, unsupported]
        };
        let mut rows = Vec::new();
        for (engine, tally) in &self.engines {
            rows.push(row(engine.to_string(), tally));
            let comparisons = self.comparisons.get(engine).into_iter().flatten();
            rows.extend(comparisons.map(|(check, one)| row(format!("+ {check}"), &one.tally)));
        }
        rows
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
        Self { runs, ..totals }
    }

    fn add(&mut self, run: &'a Run) {
        add(&mut self.inputs, run.inputs);
        add(&mut self.repeats, run.repeats);
        add_all(&mut self.hits, &run.hits);
        add_all(&mut self.skipped, &run.skipped);
        add_tallies(&mut self.engines, run);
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

    /// For summaries: none if there are many, since the run was then not out to reach them all.
    pub fn few_rules_not_reached(&self) -> Vec<&'a str> {
        Some(self.rules_not_reached()).filter(|rules| rules.len() <= 20).unwrap_or_default()
    }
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
