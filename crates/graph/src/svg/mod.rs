//! Drawings of graphs.

mod edges;
mod layout;
mod route;

use std::collections::BTreeSet;

use self::edges::{Edge, RED, edges};
use self::layout::{LINE_HEIGHT, Layout, MARGIN, MAX_NODES, PADDING, Place, text_width};
use self::route::Router;
use crate::escape::{excerpt, markup};
use crate::{Graph, Kind, Links, Node, View};

const MAX_EDGES: usize = 20_000;
const MAX_NOTES: usize = 8;
const MAX_TOOLTIP_CHARS: usize = 200;
const KEY_SAMPLE_WIDTH: f64 = 44.0;
const KEY_LINE_HEIGHT: f64 = 20.0;

/// An SVG being written, and the room that it takes so far.
struct Canvas {
    body: String,
    width: f64,
    height: f64,
}

impl Graph {
    /// A stand-alone SVG drawing of its first 5,000 nodes, with a key.
    ///
    /// Shared children, and parent and sibling links that no tree has, each get a style of their own.
    pub fn to_svg(&self) -> String {
        View::from(self).to_svg()
    }
}

impl View<'_> {
    /// What [`Graph::to_svg`] gives.
    pub fn to_svg(&self) -> String {
        Drawable::of(self).draw(&self.notes())
    }
}

/// As much of a result as a drawing shows.
#[derive(Clone, Debug)]
pub(crate) struct Drawable {
    graph: Graph,
    hidden_nodes: usize,
}

impl Drawable {
    pub(crate) fn of(view: &View<'_>) -> Self {
        Self {
            graph: view.first_nodes(MAX_NODES),
            hidden_nodes: view.len().saturating_sub(MAX_NODES),
        }
    }

    pub(crate) fn draw(&self, notes: &[String]) -> String {
        let Self { ref graph, hidden_nodes } = *self;
        let layout = Layout::of(graph);
        let mut canvas = Canvas { body: String::new(), width: layout.width, height: layout.height };
        let shared = canvas.draw_nodes(graph, &layout);
        let edges = edges(graph, &layout);
        let hidden_edges = edges.len().saturating_sub(MAX_EDGES);
        for edge in canvas.draw_edges(edges, &layout) {
            canvas.add_edge_to_key(edge);
        }
        if shared {
            let (x, y) = (MARGIN, canvas.height - 11.0);
            canvas.body += &rectangle((x, y), (KEY_SAMPLE_WIDTH, 14.0), Kind::Text, true);
            canvas.add_line(KEY_SAMPLE_WIDTH + 10.0, "shared: appears more than once");
        }
        for note in notes.iter().take(MAX_NOTES) {
            canvas.add_line(0.0, note);
        }
        let hidden_notes = notes.len().saturating_sub(MAX_NOTES);
        for (count, what) in
            [(hidden_notes, "notes"), (hidden_edges, "links"), (hidden_nodes, "nodes")]
        {
            if count > 0 {
                canvas.add_line(0.0, &format!("{count} more {what} are not shown"));
            }
        }
        canvas.finish()
    }
}

impl Canvas {
    /// Returns whether any of the nodes is shared.
    fn draw_nodes(&mut self, graph: &Graph, layout: &Layout) -> bool {
        let mut listings = vec![0_usize; graph.nodes.len()];
        for child in (0..graph.nodes.len()).flat_map(|node| graph.children(node)) {
            if let Some(count) = listings.get_mut(child) {
                *count += 1;
            }
        }
        for (index, node) in graph.nodes.iter().enumerate() {
            if let Some(place) = layout.place(index) {
                self.draw_node(index, node, place, listings[index] > 1);
            }
        }
        listings.iter().any(|&count| count > 1)
    }

    fn draw_node(&mut self, index: usize, node: &Node, place: &Place, shared: bool) {
        let kind = node.kind;
        let (x, left) = (place.centre, place.centre - place.width / 2.0);
        let class = if shared { "node shared" } else { "node" };
        let whole = if node.data.is_empty() { &node.name } else { &node.data };
        let tooltip = markup(&excerpt(whole, MAX_TOOLTIP_CHARS));
        let title = format!("<title>#{index} {} {tooltip}</title>", kind.as_str());
        self.body += &format!("<g class=\"{class}\">{title}");
        self.body += &rectangle((left, place.top), (place.width, place.height), kind, shared);
        for (row, line) in place.lines.iter().enumerate() {
            let y = place.top + PADDING + LINE_HEIGHT * row as f64 + 12.0;
            self.body += &text((x, y), " text-anchor=\"middle\"", line);
        }
        let small = " font-size=\"9\" fill=\"#6b7280\"";
        self.body += &text((left, place.top - 3.0), small, &index.to_string());
        self.body += "</g>\n";
    }

    /// Returns the kinds that were drawn.
    fn draw_edges(
        &mut self,
        edges: BTreeSet<(Edge, usize, usize)>,
        layout: &Layout,
    ) -> BTreeSet<Edge> {
        let mut drawn = BTreeSet::new();
        let mut router = Router::new(layout);
        for (edge, from, to) in edges.into_iter().take(MAX_EDGES) {
            if let (Some(from), Some(to)) = (layout.place(from), layout.place(to)) {
                let (class, _) = edge.names();
                let curve = edge.draw(from, to, &mut router);
                self.body += &format!("<g class=\"{class}\">{curve}</g>\n");
                drawn.insert(edge);
            }
        }
        drawn
    }

    fn add_edge_to_key(&mut self, edge: Edge) {
        let along = |part: f64| (MARGIN + part * KEY_SAMPLE_WIDTH, self.height - 4.0);
        self.body += &edge.curve([0.0, 0.5, 0.5, 1.0].map(along));
        self.add_line(KEY_SAMPLE_WIDTH + 10.0, edge.names().1);
    }

    fn add_line(&mut self, indent: f64, line: &str) {
        self.body += &text((MARGIN + indent, self.height), "", line);
        self.body.push('\n');
        self.width = self.width.max(indent + text_width(line) + 2.0 * MARGIN);
        self.height += KEY_LINE_HEIGHT;
    }

    fn finish(self) -> String {
        let (width, height, body) = (self.width.ceil(), self.height.ceil(), self.body);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"13\" \
             fill=\"#111827\">\n<title>The nodes of a parse and their links</title>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{body}</svg>\n"
        )
    }
}

fn rectangle((x, y): (f64, f64), (width, height): (f64, f64), kind: Kind, shared: bool) -> String {
    let (fill, radius) = match kind {
        Kind::Element => ("#e4edfb", 3),
        Kind::Text => ("#fff9e3", 10),
        Kind::LoneEndTag => ("#f6e6fb", 3),
        _ => ("#f0f1f3", 3),
    };
    let (stroke, weight) = if shared { (RED, 3) } else { ("#6b7280", 1) };
    format!(
        "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\" \
         fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"{weight}\"/>"
    )
}

fn text((x, y): (f64, f64), attributes: &str, content: &str) -> String {
    let content = markup(content);
    format!("<text x=\"{x}\" y=\"{y}\" xml:space=\"preserve\"{attributes}>{content}</text>")
}
