//! Places the nodes of any graph as a tree, from the top down.

use crate::escape::excerpt;
use crate::{Graph, Kind, Links};

/// More would make a picture that no viewer opens.
pub(super) const MAX_NODES: usize = 5000;
const MAX_DETAIL_LINES: usize = 3;
const MAX_DETAIL_CHARS: usize = 22;
const COLUMN_GAP: f64 = 26.0;
const ROW_GAP: f64 = 40.0;
pub(super) const MARGIN: f64 = 20.0;
pub(super) const LINE_HEIGHT: f64 = 16.0;
pub(super) const PADDING: f64 = 6.0;

/// A node's box.
#[derive(Clone, Debug)]
pub(super) struct Place {
    pub(super) centre: f64,
    pub(super) top: f64,
    pub(super) width: f64,
    pub(super) height: f64,
    /// The label, then any attributes.
    pub(super) lines: Vec<String>,
}

pub(super) struct Layout {
    /// By node; `None` for one that is not drawn.
    pub(super) places: Vec<Option<Place>>,
    pub(super) width: f64,
    pub(super) height: f64,
}

/// A node in the spanning forest that is drawn.
struct Branch {
    node: usize,
    /// An index into the list of branches.
    above: Option<usize>,
    depth: usize,
}

/// An estimate for a 13px monospace font.
pub(super) fn text_width(text: &str) -> f64 {
    let cells = |c| if c < '\u{2e80}' { 1.0 } else { 2.0 };
    7.9 * text.chars().map(cells).sum::<f64>()
}

impl Layout {
    pub(super) fn of(graph: &Graph) -> Self {
        let branches = spanning_forest(graph);
        let mut boxes: Vec<_> = branches.iter().map(|b| size(graph, b.node)).collect();
        let width = set_columns(&branches, &mut boxes);
        let height = set_rows(&branches, &mut boxes);
        let mut places = vec![None; graph.nodes.len()];
        for (branch, place) in branches.iter().zip(boxes) {
            places[branch.node] = Some(place);
        }
        Self { places, width, height }
    }

    pub(super) fn place(&self, node: usize) -> Option<&Place> {
        self.places.get(node)?.as_ref()
    }
}

/// The nodes in drawing order. Each hangs from its parent if that lists it, else from any holder.
fn spanning_forest(graph: &Graph) -> Vec<Branch> {
    let count = graph.nodes.len();
    let held = |node| {
        let held = graph.owned_roots(node).chain(graph.children(node));
        held.filter(|&child| child < count)
    };
    let mut hooks = vec![None; count];
    for holder in 0..count {
        for child in held(holder) {
            if hooks[child].is_none() || graph.parent(child) == Some(holder) {
                hooks[child] = Some(holder);
            }
        }
    }
    let mut seen = vec![false; count];
    let mut branches = Vec::new();
    let mut pending: Vec<_> = (0..count).rev().map(|node| (node, None, 0)).collect();
    while let Some((node, above, depth)) = pending.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            let first = pending.len();
            let below = held(node).filter(|&child| hooks[child] == Some(node));
            pending.extend(below.map(|child| (child, Some(branches.len()), depth + 1)));
            pending[first..].reverse();
            branches.push(Branch { node, above, depth });
        }
    }
    branches
}

fn size(graph: &Graph, index: usize) -> Place {
    let node = &graph.nodes[index];
    let mut lines = vec![match node.kind {
        Kind::Document if index != Graph::ROOT => "fragment".into(),
        _ => node.label(),
    }];
    for attribute in node.attributes.iter().take(MAX_DETAIL_LINES) {
        let line = format!("{}=\"{}\"", attribute.qualified_name(), attribute.value);
        lines.push(excerpt(&line, MAX_DETAIL_CHARS));
    }
    if node.attributes.len() > MAX_DETAIL_LINES {
        lines.push(format!("{} more", node.attributes.len() - MAX_DETAIL_LINES));
    }
    let widest = lines.iter().map(|l| text_width(l)).fold(0.0, f64::max);
    Place {
        centre: 0.0,
        top: 0.0,
        width: (widest + 2.0 * PADDING).round(),
        height: LINE_HEIGHT * lines.len() as f64 + 2.0 * PADDING,
        lines,
    }
}

/// Gives each subtree a column of its own, so that a link between rows meets few boxes.
fn set_columns(branches: &[Branch], boxes: &mut [Place]) -> f64 {
    let mut below = vec![0.0; branches.len()];
    let column = |place: &Place, below: f64| below.max(place.width + COLUMN_GAP);
    for (index, branch) in branches.iter().enumerate().rev() {
        if let Some(above) = branch.above {
            below[above] += column(&boxes[index], below[index]);
        }
    }
    let mut right = MARGIN;
    let mut cursors = vec![0.0; branches.len()];
    for (index, branch) in branches.iter().enumerate() {
        let width = column(&boxes[index], below[index]);
        let cursor = branch.above.map_or(&mut right, |above| &mut cursors[above]);
        let centre = *cursor + width / 2.0;
        *cursor += width;
        boxes[index].centre = centre.round();
        cursors[index] = centre - below[index] / 2.0;
    }
    right + MARGIN
}

fn set_rows(branches: &[Branch], boxes: &mut [Place]) -> f64 {
    let rows = branches.iter().map(|b| b.depth + 1).max().unwrap_or(0);
    let mut tops = vec![0.0_f64; rows + 1];
    for (branch, place) in branches.iter().zip(&*boxes) {
        tops[branch.depth + 1] = tops[branch.depth + 1].max(place.height + ROW_GAP);
    }
    tops[0] = MARGIN;
    for row in 0..rows {
        tops[row + 1] += tops[row];
    }
    for (branch, place) in branches.iter().zip(boxes) {
        place.top = tops[branch.depth];
    }
    tops[rows]
}
