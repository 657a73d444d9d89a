//! The checker, on sound and broken graphs.

use ladle_graph::Invariant::{self, *};
use ladle_graph::{Checker, Graph, Links, Node};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const A: usize = 1;
const B: usize = 2;
const X: usize = 3;
const Y: usize = 4;

/// `<a>x y</a><b>`
fn tree() -> Graph {
    let mut graph = Graph::new();
    graph.append(Graph::ROOT, Node::element("a"));
    graph.append(Graph::ROOT, Node::element("b"));
    graph.append(A, Node::text("x"));
    graph.append(A, Node::text("y"));
    graph
}

fn broken(links: &impl Links) -> Vec<Invariant> {
    let mut checker = Checker::default();
    let mut broken: Vec<_> = checker.check(links).iter().map(|v| v.invariant).collect();
    broken.dedup();
    broken
}

fn after(edit: impl FnOnce(&mut Vec<Node>)) -> Graph {
    let mut graph = tree();
    edit(&mut graph.nodes);
    graph
}

/// An arena of linked lists, whose children are whatever the next links give.
struct Arena(Graph);

impl Links for Arena {
    fn node_count(&self) -> usize {
        self.0.node_count()
    }
    fn root(&self) -> usize {
        Graph::ROOT
    }
    fn parent(&self, node: usize) -> Option<usize> {
        self.0.parent(node)
    }
    fn previous(&self, node: usize) -> Option<usize> {
        self.0.previous(node)
    }
    fn next(&self, node: usize) -> Option<usize> {
        self.0.next(node)
    }
    fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        self.siblings_from(self.0.children(node).next())
    }
    fn last_child(&self, node: usize) -> Option<usize> {
        self.0.last_child(node)
    }
    fn label(&self, node: usize) -> String {
        self.0.label(node)
    }
}

#[test]
fn a_tree_breaks_nothing() {
    assert_eq!(broken(&tree()), []);
    assert_eq!(broken(&Arena(tree())), []);
}

#[test]
fn a_shared_child_appears_twice_and_is_named() {
    let graph = after(|nodes| nodes[B].children.push(Y));
    let violations = graph.violations();
    assert_eq!(
        violations[0].to_string(),
        "no-node-twice: a node appears twice: #4 \"y\" is in #1 <a> and again in #2 <b>"
    );
    assert_eq!(violations[1].invariant, OneParent);
}

#[test]
fn a_child_listed_twice_still_has_one_parent() {
    let graph = after(|nodes| nodes[A].children.push(X));
    assert_eq!(broken(&graph), [NoNodeTwice, SiblingsAgree]);
}

#[test]
fn only_an_arena_may_hold_a_second_root() {
    let graph = after(|nodes| nodes.push(Node::element("c")));
    assert_eq!(broken(&graph), [OneRoot]);
    assert_eq!(broken(&Arena(graph)), []);
}

#[test]
fn the_root_must_exist_and_have_no_parent() {
    assert_eq!(broken(&after(Vec::clear)), [OneRoot]);
    assert!(broken(&after(|nodes| nodes[0].parent = Some(B))).contains(&OneRoot));
}

#[test]
fn a_cycle_whose_links_all_agree_is_found_away_from_the_root() {
    let mut graph = tree();
    let outer = graph.add(Node::element("c"));
    let inner = graph.append(outer, Node::element("d"));
    graph.nodes[inner].children.push(outer);
    graph.nodes[outer].parent = Some(inner);
    assert_eq!(broken(&Arena(graph)), [NoCycle]);
}

#[test]
fn cycles_of_child_links_and_of_parent_links_are_found() {
    assert!(broken(&after(|nodes| nodes[X].children.push(A))).contains(&NoCycle));
    assert!(broken(&after(|nodes| nodes[A].parent = Some(X))).contains(&NoCycle));
}

#[test]
fn parent_and_child_links_must_agree_both_ways() {
    let wrong_parent = after(|nodes| nodes[X].parent = Some(B));
    assert_eq!(broken(&wrong_parent), [ParentChildAgree]);
    let mut unlisted = tree();
    unlisted.append(B, Node::text("z"));
    unlisted.nodes[B].children.clear();
    assert_eq!(broken(&Arena(unlisted)), [ParentChildAgree]);
}

#[test]
fn a_stale_last_child_is_found() {
    let graph = after(|nodes| nodes[A].children.truncate(1));
    assert_eq!(broken(&Arena(graph)), [ParentChildAgree]);
}

#[test]
fn a_one_way_sibling_link_is_found() {
    assert_eq!(broken(&after(|n| n[Y].previous = None)), [SiblingsAgree]);
    assert_eq!(broken(&after(|n| n[X].next = None)), [SiblingsAgree]);
}

#[test]
fn a_walk_that_loops_is_found() {
    let graph = after(|nodes| nodes[A].next = Some(Y));
    assert_eq!(broken(&graph), [SiblingsAgree, WalksEnd]);
}

#[test]
fn a_sibling_chain_that_loops_or_leaves_the_arena_ends() {
    let looping = broken(&Arena(after(|nodes| nodes[Y].next = Some(X))));
    assert_eq!(looping, [NoNodeTwice, SiblingsAgree, WalksEnd]);
    let leaving = broken(&Arena(after(|nodes| nodes[Y].next = Some(99))));
    assert_eq!(leaving, [ParentChildAgree]);
}

#[test]
fn template_contents_have_one_owner() {
    let mut graph = tree();
    let contents = graph.add(Node::default());
    graph.nodes[A].template_contents = Some(contents);
    assert_eq!(broken(&graph), []);
    graph.nodes[B].shadow_root = Some(contents);
    assert_eq!(broken(&graph), [NoNodeTwice, OneParent]);
}

#[test]
fn a_checker_forgets_the_graph_before_and_copes_with_depth() {
    let mut deep = Graph::new();
    for parent in 0..100_000 {
        deep.append(parent, Node::element("b"));
    }
    let mut checker = Checker::default();
    assert!(!checker.check(&after(|n| n[X].next = None)).is_empty());
    assert_eq!(checker.check(&deep), []);
    deep.nodes[100_000].children.push(1);
    assert!(broken(&deep).contains(&NoCycle));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn any_one_changed_link_is_noticed(
        parents in prop::collection::vec(any::<prop::sample::Index>(), 1..12),
        node: prop::sample::Index,
        field in 0..3_usize,
        target in prop::option::of(0..14_usize),
    ) {
        let mut graph = Graph::new();
        for parent in parents {
            graph.append(parent.index(graph.nodes.len()), Node::element("a"));
        }
        let Node { parent, previous, next, .. } = node.get_mut(&mut graph.nodes);
        let link = [parent, previous, next].into_iter().nth(field).unwrap();
        let unchanged = std::mem::replace(link, target) == target;
        prop_assert_eq!(broken(&graph).is_empty(), unchanged);
        prop_assert_eq!(broken(&Arena(graph)).is_empty(), unchanged);
    }
}
