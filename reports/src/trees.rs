//! Two dumps, aligned row by row.

use ladle_records::Kind;
use similar::{Algorithm, capture_diff_slices};

use crate::comparison::Comparison;
use crate::entry::{Entry, LADLE};
use crate::text::{clip, counted, visible};

const QUIRKS_LABEL: &str = "document mode: ";

/// The rows of a dump. A row of a tree may hold newlines; other text is split into lines.
pub(crate) fn rows(dump: &str) -> Vec<&str> {
    if !dump.starts_with("| ") {
        return dump.split_terminator('\n').collect();
    }
    let mut start = 0;
    let ends = dump.match_indices("\n| ").map(|(at, _)| at);
    let row = |end: usize| &dump[std::mem::replace(&mut start, end + 1)..end];
    ends.chain([dump.len()]).map(row).collect()
}

/// Markup, cut before each tag, so that it can be compared as rows are.
fn tags(markup: &str) -> Vec<&str> {
    let mut start = 0;
    let ends = markup.match_indices('<').map(|(at, _)| at).chain([markup.len()]);
    let parts = ends.map(|end| &markup[std::mem::replace(&mut start, end)..end]);
    parts.filter(|part| !part.is_empty()).collect()
}

/// Our row and theirs. One is missing where the other tree has more.
pub(crate) type Pair = [Option<String>; 2];

pub(crate) fn differs([ours, theirs]: &Pair) -> bool {
    ours != theirs
}

/// A finding's trees.
pub(crate) struct Trees {
    /// One for each tree. If there is only one, both sides of each pair hold it.
    pub labels: Vec<String>,
    pub pairs: Vec<Pair>,
}

/// How much of the trees to show.
#[derive(Clone, Copy)]
pub(crate) struct Limit {
    pub rows: usize,
    pub columns: usize,
}

impl Limit {
    pub const BRIEF: Self = Self { rows: 16, columns: 90 };
    pub const FULL: Self = Self { rows: 200, columns: 1000 };
}

impl Trees {
    pub fn new(&Entry { finding, engine, .. }: &Entry) -> Self {
        let our_label = "Ladle".to_owned();
        let their_label =
            if finding.against == LADLE { "what the check got" } else { engine }.to_owned();
        let split = if Comparison::of(finding).answer == "markup" { tags } else { rows };
        let (ours, theirs) = (split(&finding.ours), split(&finding.theirs));
        // An empty fragment is a tree too, but a panic leaves none.
        let (labels, mut pairs) = match (finding.kind, ours.len(), theirs.len()) {
            (Kind::Divergence, ..) | (_, 1.., 1..) => {
                (vec![our_label, their_label], align(&ours, &theirs))
            }
            (_, 0, 0) => (vec![], vec![]),
            (_, _, 0) => (vec![our_label], align(&ours, &ours)),
            (_, 0, _) => (vec![their_label], align(&theirs, &theirs)),
        };
        if let (Some((ours, theirs)), 2) = (&finding.quirks, labels.len()) {
            pairs.insert(0, [ours, theirs].map(|mode| Some(format!("{QUIRKS_LABEL}{mode}"))));
        }
        Self { labels, pairs }
    }

    /// Made visible, and cut down to the rows from just before the first difference.
    pub fn shown(entry: &Entry, limit: Limit) -> Self {
        const CONTEXT: usize = 5;
        let Self { labels, pairs } = Self::new(entry);
        let first = pairs.iter().position(differs).unwrap_or(0);
        let start = first.saturating_sub(CONTEXT).min(pairs.len().saturating_sub(limit.rows));
        let end = pairs.len().min(start + limit.rows);
        let gap =
            |n: usize| (n > 0).then(|| [(); 2].map(|()| Some(format!("… {}", counted(n, "row")))));
        let kept = pairs[start..end].iter().map(|pair| show_pair(pair, limit.columns));
        Self {
            labels: labels.iter().map(|label| visible(label).into_owned()).collect(),
            pairs: gap(start).into_iter().chain(kept).chain(gap(pairs.len() - end)).collect(),
        }
    }

    /// The lines of a unified diff, labels first, each with its sign: `-`, `+` or a space.
    pub fn unified(&self) -> Vec<(char, &str)> {
        let signs: &[char] = if self.labels.len() == 2 { &['-', '+'] } else { &[' '] };
        let labels = self.labels.iter().map(String::as_str);
        let mut lines: Vec<_> = signs.iter().copied().zip(labels).collect();
        for run in self.pairs.chunk_by(|a, b| differs(a) == differs(b)) {
            let signs = if differs(&run[0]) { signs } else { &[' '] };
            for (side, sign) in signs.iter().enumerate() {
                lines.extend(run.iter().filter_map(|pair| Some((*sign, pair[side].as_deref()?))));
            }
        }
        lines
    }

    pub fn unified_text(&self) -> String {
        let lines = self.unified().into_iter().map(|(sign, row)| format!("{sign} {row}"));
        lines.collect::<Vec<_>>().join("\n")
    }
}

fn align(ours: &[&str], theirs: &[&str]) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for op in capture_diff_slices(Algorithm::Myers, ours, theirs) {
        let sides = [&ours[op.old_range()], &theirs[op.new_range()]];
        let length = sides[0].len().max(sides[1].len());
        pairs.extend(
            (0..length).map(|at| sides.map(|side| side.get(at).map(|row| row.to_string()))),
        );
    }
    pairs
}

/// Clips long rows, but never the place at which the two differ.
fn show_pair(pair: &Pair, columns: usize) -> Pair {
    let shared = match pair {
        [Some(a), Some(b)] if a != b => {
            a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count()
        }
        _ => 0,
    };
    let show = |row: &String| {
        let row = if shared < columns {
            row.clone()
        } else {
            let rest: String = row.chars().skip(shared - columns / 3).collect();
            format!("{}{rest}", clip(row, columns / 3))
        };
        visible(&clip(&row, columns)).into_owned()
    };
    pair.each_ref().map(|row| row.as_ref().map(show))
}
