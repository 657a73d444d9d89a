//! Counts summed over runs.

use std::collections::{BTreeMap, BTreeSet};

use ladle_records::{Run, Tally};

use crate::text::number;

type Counts<'a> = BTreeMap<&'a str, u64>;

/// The headings of [`Totals::engine_rows`]. The first two columns are text, the rest numbers.
pub(crate) const ENGINE_COLUMNS: [&str; 6] =
    ["Engine", "Version", "Agreed", "Known", "Failed", "Unsupported"];

#[derive(Debug, Default)]
pub(crate) struct Totals<'a> {
    /// Oldest first.
    pub runs: Vec<&'a Run>,
    /// The ids of the runs in the latest batch.
    pub latest: BTreeSet<&'a str>,
    pub inputs: u64,
    pub repeats: u64,
    /// Each with the version that ran last.
    pub engines: BTreeMap<&'a str, Tally>,
    pub hits: Counts<'a>,
    pub skipped: Counts<'a>,
    pub rules: Counts<'a>,
    pub cells: BTreeMap<&'a str, Counts<'a>>,
}

impl<'a> Totals<'a> {
    pub fn new(runs: &'a [Run]) -> Self {
        let mut runs: Vec<&Run> = runs.iter().collect();
        runs.sort_by_key(|run| (run.started, &run.id));
        let mut totals = Self::default();
        runs.iter().for_each(|run| totals.add(run));
        if let Some(last) = runs.last() {
            let in_batch = |run: &&&Run| !run.batch.is_empty() && run.batch == last.batch;
            let batch = runs.iter().filter(in_batch).chain([last]);
            totals.latest = batch.map(|run| run.id.as_str()).collect();
        }
        Self { runs, ..totals }
    }

    fn add(&mut self, run: &'a Run) {
        add(&mut self.inputs, run.inputs);
        add(&mut self.repeats, run.repeats);
        add_all(&mut self.hits, &run.hits);
        add_all(&mut self.skipped, &run.skipped);
        for (name, tally) in &run.engines {
            let total = self.engines.entry(name).or_default();
            if !tally.version.is_empty() {
                total.version.clone_from(&tally.version);
            }
            add(&mut total.agreed, tally.agreed);
            add(&mut total.known, tally.known);
            add(&mut total.failed, tally.failed);
            add(&mut total.unsupported, tally.unsupported);
        }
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

    pub fn engine_rows(&self) -> Vec<[String; 6]> {
        let row = |(name, t): (&&str, &Tally)| {
            let [agreed, known, failed, unsupported] =
                [t.agreed, t.known, t.failed, t.unsupported].map(number);
            let (name, version) = (name.to_string(), t.version.clone());
            [name, version, agreed, known, failed, unsupported]
        };
        self.engines.iter().map(row).collect()
    }

    /// The engine's name with its version, as far as the runs tell it.
    pub fn versioned(&self, engine: &str) -> String {
        let version = self.engines.get(engine).map_or("", |t| &t.version);
        format!("{engine} {version}").trim_end().to_owned()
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
