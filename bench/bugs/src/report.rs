//! Markdown tables, printed row by row as results come.

use std::time::Duration;

use ladle_records::Case;

use crate::hunt::Find;

#[derive(Default)]
pub struct Table {
    times: Vec<Option<Duration>>,
    /// Empty if there is no baseline.
    baseline_times: Vec<Option<Duration>>,
    note: String,
}

impl Table {
    pub fn start(title: &str) -> Self {
        println!("\n### {title}\n");
        println!("| Bug | Seconds | Inputs | Finding | Baseline seconds | Baseline inputs |");
        println!("|---|--:|--:|---|--:|--:|");
        Self::default()
    }

    /// `baseline` is none if it was not run.
    pub fn add(&mut self, name: &str, find: Option<Find>, baseline: Option<Option<Find>>) {
        print_row(name, &find, baseline.as_ref());
        self.times.push(find.map(|find| find.time));
        self.baseline_times.extend(baseline.map(|find| find.map(|find| find.time)));
    }

    /// A sentence to follow the totals.
    pub fn note(&mut self, note: String) {
        self.note = note;
    }

    /// Prints the totals, and says whether `target` percent were found.
    pub fn finish(self, target: usize) -> bool {
        println!("\nLadle {}.", summary(&self.times));
        if !self.baseline_times.is_empty() {
            println!("The baseline {}.", summary(&self.baseline_times));
        }
        println!("{}", self.note);
        let found = self.times.iter().flatten().count();
        found > 0 && 100 * found >= target * self.times.len()
    }
}

fn print_row(name: &str, find: &Option<Find>, baseline: Option<&Option<Find>>) {
    let cells = |find: &Option<Find>| match find {
        Some(find) => format!("{:.2} | {}", find.time.as_secs_f64(), find.inputs),
        None => "missed | ".into(),
    };
    println!(
        "| {} | {} | {} | {} |",
        name.replace('|', r"\|"),
        cells(find),
        find.as_ref().map(|find| code(&find.case)).unwrap_or_default(),
        baseline.map_or(" | ".into(), cells),
    );
}

fn summary(times: &[Option<Duration>]) -> String {
    let mut found: Vec<f64> = times.iter().flatten().map(Duration::as_secs_f64).collect();
    found.sort_by(f64::total_cmp);
    let total = format!("found {} of {}", found.len(), times.len());
    let Some(slowest) = found.last() else { return total };
    format!("{total}; of those, median {:.2} s, slowest {slowest:.2} s", found[found.len() / 2])
}

/// A case as one table cell.
pub fn code(case: &Case) -> String {
    let escape = |c: char| match c {
        '"' | '\'' => c.to_string(),
        '|' => r"\|".into(),
        '`' => r"\u{60}".into(),
        _ => c.escape_default().to_string(),
    };
    let data: String = case.data.chars().map(escape).collect();
    let context = case.context.as_ref().map(|name| format!(" in `{name}`")).unwrap_or_default();
    format!("`{data}`{context}{}", if case.scripting { ", scripting" } else { "" })
}
