//! Sorts a graph's links by how they are drawn, and draws them.

use std::collections::BTreeSet;

use super::layout::{LINE_HEIGHT, PADDING, Place};
use crate::{Graph, Links};

pub(super) const RED: &str = "#c4161c";
const GREY: &str = "#6b7280";
const BLUE: &str = "#1d6fd1";
const ORANGE: &str = "#d96b00";
const GREEN: &str = "#0a8050";
const PURPLE: &str = "#8e32c4";

/// What a link is. Later kinds are drawn over earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Edge {
    Child,
    Owned,
    Siblings,
    StraySiblings,
    ChildOnly,
    ParentOnly,
    NextOnly,
    PreviousOnly,
}

type Point = (f64, f64);

/// Every link between two nodes that exist, as its kind, source and target.
pub(super) fn edges(graph: &Graph) -> BTreeSet<(Edge, usize, usize)> {
    let mut edges = BTreeSet::new();
    let exists = |&node: &usize| node < graph.nodes.len();
    for node in 0..graph.nodes.len() {
        for child in graph.children(node).filter(exists) {
            let mutual = graph.parent(child) == Some(node);
            let edge = if mutual { Edge::Child } else { Edge::ChildOnly };
            edges.insert((edge, node, child));
        }
        let owned = graph.owned_roots(node).filter(exists);
        edges.extend(owned.map(|root| (Edge::Owned, node, root)));
    }
    for (index, node) in graph.nodes.iter().enumerate() {
        if let Some(parent) = node.parent.filter(exists)
            && !edges.contains(&(Edge::Child, parent, index))
        {
            edges.insert((Edge::ParentOnly, index, parent));
        }
        if let Some(next) = node.next.filter(exists) {
            let edge = match graph.previous(next) == Some(index) {
                true if graph.parent(next) == node.parent => Edge::Siblings,
                true => Edge::StraySiblings,
                false => Edge::NextOnly,
            };
            edges.insert((edge, index, next));
        }
        if let Some(previous) = node.previous.filter(exists)
            && graph.next(previous) != Some(index)
        {
            edges.insert((Edge::PreviousOnly, index, previous));
        }
    }
    edges
}

impl Edge {
    /// Its class in the SVG, and its line in the key.
    pub(super) fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Child => ("child", "parent and child"),
            Self::Owned => ("owned", "template contents or shadow root"),
            Self::Siblings => ("siblings", "siblings, both ways"),
            Self::StraySiblings => ("stray-siblings", "siblings whose parents differ"),
            Self::ChildOnly => ("child-only", "lists as a child, but is not its parent"),
            Self::ParentOnly => ("parent-only", "has as parent, but is not listed there"),
            Self::NextOnly => ("next-only", "next sibling, one way only"),
            Self::PreviousOnly => ("previous-only", "previous sibling, one way only"),
        }
    }

    /// Its colour, width and dashes.
    fn stroke(self) -> (&'static str, f64, &'static str) {
        match self {
            Self::Child => (GREY, 1.2, "none"),
            Self::Owned => (GREY, 1.2, "2 3"),
            Self::Siblings => (BLUE, 1.2, "3 3"),
            Self::StraySiblings => (BLUE, 2.2, "none"),
            Self::ChildOnly => (RED, 2.2, "7 4"),
            Self::ParentOnly => (PURPLE, 2.2, "2 4"),
            Self::NextOnly => (ORANGE, 2.2, "none"),
            Self::PreviousOnly => (GREEN, 2.2, "10 3 2 3"),
        }
    }

    /// The link between two boxes.
    pub(super) fn draw(self, from: &Place, to: &Place) -> String {
        let bottom = |place: &Place| place.top + place.height;
        let points = match self {
            Self::Child | Self::Owned if to.top > from.top => {
                let (start, end) = ((from.centre, bottom(from)), (to.centre, to.top));
                [start, start, end, end]
            }
            Self::Child | Self::Owned | Self::ChildOnly => {
                let aside = 10.0_f64.copysign(to.centre - from.centre);
                let start = (from.centre + aside, bottom(from));
                let end = (to.centre + aside, to.top);
                let out = (end.0 + 2.0 * aside, start.1 + 30.0);
                [start, out, (end.0 + 3.0 * aside, end.1 - 50.0), end]
            }
            Self::ParentOnly => {
                let start = (from.centre - 10.0, from.top);
                let end = (to.centre - 10.0, bottom(to));
                let out = (start.0 - 20.0, start.1 - 30.0);
                [start, out, (end.0 - 20.0, end.1 + 30.0), end]
            }
            Self::Siblings | Self::StraySiblings => sideways(from, to, 1.0, 0.0),
            Self::NextOnly => sideways(from, to, 1.0, -7.0),
            Self::PreviousOnly => sideways(from, to, -1.0, 7.0),
        };
        self.curve(points)
    }

    /// A Bézier curve in this edge's style, with arrowheads on the links that no tree has.
    pub(super) fn curve(self, [start, out, back, end]: [Point; 4]) -> String {
        let (colour, width, dashes) = self.stroke();
        let [a, b, c, d] = [start, out, back, end].map(coordinates);
        let mut svg = format!(
            "<path d=\"M{a}C{b} {c} {d}\" fill=\"none\" stroke=\"{colour}\" \
             stroke-width=\"{width}\" stroke-dasharray=\"{dashes}\"/>"
        );
        if self >= Self::StraySiblings {
            svg += &arrowhead(back, end, colour);
        }
        if self == Self::StraySiblings {
            svg += &arrowhead(out, start, colour);
        }
        svg
    }
}

/// A curve that leaves `from` on the right (`direction` 1) or left (-1) and enters `to` on the
/// opposite side, `drop` below the middle of their labels.
fn sideways(from: &Place, to: &Place, direction: f64, drop: f64) -> [Point; 4] {
    let side = |place: &Place, direction: f64| {
        let middle = place.top + PADDING + LINE_HEIGHT / 2.0;
        (place.centre + direction * place.width / 2.0, middle + drop)
    };
    let (start, end) = (side(from, direction), side(to, -direction));
    let gap = (end.0 - start.0) * direction;
    // A link that doubles back swings wide, clear of its own boxes.
    let (reach, sag) = if gap > 0.0 {
        (gap / 2.0, 0.0)
    } else {
        (60.0, 45.0)
    };
    let out = (start.0 + direction * reach, start.1 + sag);
    [start, out, (end.0 - direction * reach, end.1 + sag), end]
}

fn arrowhead(from: Point, tip: Point, colour: &str) -> String {
    let (dx, dy) = (tip.0 - from.0, tip.1 - from.1);
    let length = (dx * dx + dy * dy).sqrt().max(1.0);
    let (dx, dy) = (dx / length, dy / length);
    let corner = |side: f64| (tip.0 - 10.0 * dx + side * dy, tip.1 - 10.0 * dy - side * dx);
    let [a, b, c] = [tip, corner(4.5), corner(-4.5)].map(coordinates);
    format!("<path d=\"M{a}L{b} {c}Z\" fill=\"{colour}\"/>")
}

fn coordinates((x, y): Point) -> String {
    format!("{x:.0},{y:.0}")
}
