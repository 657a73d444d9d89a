//! Node graphs that need not be trees: the structural invariants, JSON and drawings.
//!
//! [`Checker`] checks anything that has [`Links`]. [`Graph`] holds any parser's result, and
//! [`Comparison`] shows the results of many parsers for one input.
//!
//! ```
//! use ladle_graph::{Graph, Invariant, Node};
//!
//! let mut graph = Graph::new();
//! let p = graph.append(Graph::ROOT, Node::element("p"));
//! let text = graph.append(p, Node::text("x"));
//! assert!(graph.violations().is_empty());
//!
//! graph.nodes[Graph::ROOT].children.push(text);
//! assert_eq!(graph.violations()[0].invariant, Invariant::NoNodeTwice);
//! ```

mod check;
mod compare;
mod cycle;
mod document;
mod dump;
mod escape;
mod graph;
mod html;
mod invariant;
mod json;
mod links;
mod node;
mod svg;
mod view;
mod walk;

pub use check::Checker;
pub use compare::Comparison;
pub use graph::Graph;
pub use invariant::{Invariant, Violation};
pub use links::Links;
pub use node::{Attribute, Kind, Node};
pub use view::View;
