//! What `check` tells the author of a parser that is far from the standard.

use std::collections::HashMap;

use ladle_diff::parts::{Part, Scores};
use ladle_records::{Case, PartScore};
use ladle_sources::suite::TreeTest;

/// One bug can fail all the cases of a part that has fewer, so that says nothing of what is missing.
const ENOUGH_CASES: u64 = 5;

#[derive(Default)]
pub struct Progress {
    scores: Scores,
    /// The place and the text of each failure that has been the smallest of its part.
    failures: HashMap<Case, String>,
}

impl Progress {
    pub fn add_pass(&mut self, test: &TreeTest) {
        self.scores.add(&test.case(), true);
    }

    pub fn add_failure(&mut self, test: &TreeTest, place: &str, how: &str) {
        let case = test.case();
        if self.scores.add(&case, false) {
            self.failures.insert(case, format!("{place}\n{how}"));
        }
    }

    /// The table and what to do next, or nothing if no tree was wrong.
    pub fn paragraphs(self) -> Vec<String> {
        let scores = self.scores.finish();
        let next = scores.iter().find_map(|score| Some((score, score.smallest_failure.as_ref()?)));
        let Some((next, smallest)) = next else { return Vec::new() };
        let width = scores.iter().map(|score| score.part.len()).max().unwrap_or(0);
        let heading = format!("{:width$}  Passed   Cases  Share", "Part");
        let rows = scores.iter().map(|score| row(score, width));
        let link = Part::from_name(&next.part).map_or("", Part::link);
        vec![
            [heading].into_iter().chain(rows).collect::<Vec<_>>().join("\n"),
            format!(
                "Next: {}. Each part needs only those above it.\n{link}\n\
                 Its smallest failing case is {}",
                next.part, self.failures[smallest]
            ),
        ]
    }
}

fn row(PartScore { part, passed, cases, .. }: &PartScore, width: usize) -> String {
    // Rounded down, so that only a finished part has 100%.
    let row = format!("{part:width$}  {passed:6}  {cases:6}  {:4}%", 100 * passed / cases);
    if *passed > 0 || *cases < ENOUGH_CASES {
        return row;
    }
    let verb = if part.ends_with('s') { "are" } else { "is" };
    format!("{row}  {part} {verb} not implemented")
}
