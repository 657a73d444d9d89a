//! Cases, each with what the parser answers when no fault is on.

use std::path::PathBuf;

use ladle_planted::{Document, Options, parse_with};
use ladle_records::{Case, Finding};
use ladle_sources::suite::{self, Suite, sort_attributes};
use serde::{Deserialize, Serialize};

use crate::Result;

#[derive(Serialize, Deserialize)]
pub struct Run {
    case: Case,
    shadow_roots: bool,
    tree: String,
    /// The document's mode, where the answer includes it.
    quirks: Option<u8>,
}

fn parse(case: &Case, shadow_roots: bool) -> Option<Document> {
    let mut options = Options::default().with_scripting(case.scripting);
    options.shadow_roots = shadow_roots;
    options.context = case.context.as_deref().map(str::parse).transpose().ok()?;
    parse_with(&case.data, options).ok()
}

impl Run {
    fn new(case: Case, shadow_roots: bool) -> Option<Self> {
        let document = parse(&case, shadow_roots)?;
        let quirks = case.context.is_none().then(|| document.quirks_mode() as u8);
        Some(Self { case, shadow_roots, tree: document.dump().to_string(), quirks })
    }

    pub fn passes(&self) -> bool {
        parse(&self.case, self.shadow_roots).is_some_and(|document| {
            document.dump().to_string() == self.tree
                && self.quirks.is_none_or(|mode| mode == document.quirks_mode() as u8)
        })
    }
}

/// The number of cases in `folder`, and the runs of them that pass with no fault on.
pub fn of_suite(folder: &str) -> Result<(usize, Vec<Run>)> {
    let (mut cases, mut runs) = (0, Vec::new());
    for file in suite::find(&[PathBuf::from(folder)])? {
        let Suite::Tree(tests) = Suite::read(&file)? else { continue };
        cases += tests.len();
        for test in tests {
            let expected = sort_attributes(test.document.as_deref().unwrap_or_default());
            for &scripting in test.scripting_flags() {
                let run = Run::new(Case { scripting, ..test.case() }, false);
                let run = run.filter(|run| sort_attributes(&run.tree) == expected);
                runs.extend(run.map(|run| Run { quirks: None, ..run }));
            }
        }
    }
    // The cases with scripting on mostly repeat the others, so they catch little.
    runs.sort_by_key(|run| run.case.scripting);
    Ok((cases, runs))
}

/// The same for the pinned cases whose answer is a tree, which every engine is asked.
pub fn pinned() -> (usize, Vec<Run>) {
    let mut runs = Vec::new();
    for block in ladle_diff::pinned::blocks() {
        let shadow_roots = block.check() == Some(Finding::SHADOW_ROOTS);
        if shadow_roots || block.check().is_none() {
            runs.extend(block.cases.iter().filter_map(|case| Run::new(case.clone(), shadow_roots)));
        }
    }
    (runs.len(), runs)
}
