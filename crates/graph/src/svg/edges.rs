//! Sorts a graph's links by how they are drawn, and draws them.

use std::collections::BTreeSet;

use super::layout::{LINE_HEIGHT, Layout, PADDING, Place};
use super::route::{Curve, Point, Router, distance};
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

/// Every link between two nodes that are drawn, as its kind, source and target.
pub(super) fn edges(graph: &Graph, layout: &Layout) -> BTreeSet<(Edge, usize, usize)> {
    let mut edges = BTreeSet::new();
    let exists = |&node: &usize| layout.place(node).is_some();
    let nodes = (0..graph.nodes.len()).filter(exists);
    for node in nodes.clone() {
        for child in graph.children(node).filter(exists) {
            let mutual = graph.parent(child) == Some(node);
            let edge = if mutual { Edge::Child } else { Edge::ChildOnly };
            edges.insert((edge, node, child));
        }
        let owned = graph.owned_roots(node).filter(exists);
        edges.extend(owned.map(|root| (Edge::Owned, node, root)));
    }
    for index in nodes {
        let node = &graph.nodes[index];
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
    pub(super) fn draw(self, from: &Place, to: &Place, router: &mut Router<'_>) -> String {
        let straight = |start, end| [start, start, end, end];
        self.curve(match self {
            Self::Child | Self::Owned if to.top > from.top => {
                straight((from.centre, from.top + from.height), (to.centre, to.top))
            }
            Self::Siblings if to.top == from.top && to.centre > from.centre => {
                let y = from.top + PADDING + LINE_HEIGHT / 2.0;
                straight((from.centre + from.width / 2.0, y), (to.centre - to.width / 2.0, y))
            }
            _ => router.route(from, to),
        })
    }

    /// A Bézier curve in this edge's style, with arrowheads on the links that no tree has.
    pub(super) fn curve(self, [start, out, back, end]: Curve) -> String {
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

fn arrowhead(from: Point, tip: Point, colour: &str) -> String {
    let length = distance(from, tip).max(1.0);
    let (dx, dy) = ((tip.0 - from.0) / length, (tip.1 - from.1) / length);
    let corner = |side: f64| (tip.0 - 10.0 * dx + side * dy, tip.1 - 10.0 * dy - side * dx);
    let [a, b, c] = [tip, corner(4.5), corner(-4.5)].map(coordinates);
    format!("<path d=\"M{a}L{b} {c}Z\" fill=\"{colour}\"/>")
}

fn coordinates((x, y): Point) -> String {
    format!("{x:.0},{y:.0}")
}
