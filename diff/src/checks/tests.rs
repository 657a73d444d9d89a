//! Each check is shown a fault and must see it. Watchers are misled by hiding events from them.

use ladle_engines::Abilities;
use ladle_parser::{Mode, Origin, Parser};

use super::shape::{Sort, html_fault, node_fault};
use super::*;

/// Passes events on to `inner`, after `rule` and `change` have had the chance to alter them.
struct Liar<W> {
    inner: W,
    rule: fn(Rule) -> Option<Rule>,
    change: fn(Change) -> Option<Change>,
}

impl<W: Observer> Observer for Liar<W> {
    fn token(&mut self, state: State<'_>) {
        self.inner.token(state);
    }

    fn rule(&mut self, rule: Rule, state: State<'_>) {
        (self.rule)(rule).inspect(|&rule| self.inner.rule(rule, state));
    }

    fn change(&mut self, change: Change, document: &Document) {
        (self.change)(change).inspect(|&change| self.inner.change(change, document));
    }
}

fn mislead<W: Observer + Default>(
    data: &str,
    rule: fn(Rule) -> Option<Rule>,
    change: fn(Change) -> Option<Change>,
) -> (W, Document) {
    let (mut liar, mut parser) = (Liar { inner: W::default(), rule, change }, Parser::default());
    parser.parse_observed(data, &mut liar).unwrap();
    (liar.inner, parser.into_document())
}

fn violations(case: &Case, depth: Depth) -> Vec<String> {
    let mut tree = Tree::default();
    let mut inspector = Inspector::new(Rules::default(), Limits::default());
    inspector.inspect(case, depth, &mut Work::default(), &mut tree).unwrap();
    tree.violations.into_iter().map(|violation| violation.check).collect()
}

#[test]
fn provenance_wants_a_reason_for_every_element() {
    let fault = |data, rule, change| {
        let (watcher, document) = mislead::<provenance::Watcher>(data, rule, change);
        watcher.finish(&document).unwrap_or_default()
    };
    assert_eq!(fault("<p><b></p>x</p>", Some, Some), "");
    let unimplied = fault("x</p>", |rule| (rule != Rule::ImplyParagraph).then_some(rule), Some);
    assert!(unimplied.starts_with("nothing calls for <p>"), "{unimplied}");
    let uncloned = fault("<p><b></p>x", |rule| (rule != Rule::Reconstruct).then_some(rule), Some);
    assert!(uncloned.starts_with("nothing calls for <b>"), "{uncloned}");
    let as_token = |change| match change {
        Change::Created(node, _) => Some(Change::Created(node, Origin::Token)),
        _ => None,
    };
    assert!(fault("<i>", Some, as_token).starts_with("nothing calls for <html>"));
    assert_eq!(fault("<i>", Some, |_| None), "of 4 elements, 0 were seen being made");
}

#[test]
fn text_may_go_or_double_only_by_a_named_rule() {
    let fault = |data, rule, change| {
        let (watcher, document) = mislead::<text::Watcher>(data, rule, change);
        watcher.finish(&document).unwrap_or_default()
    };
    let copied = "<select><selectedcontent></selectedcontent><option>x";
    assert_eq!(fault(" <pre>\n\0<svg>\0", Some, Some) + &fault(copied, Some, Some), "");
    assert_eq!(fault("<pre>\n", |_| None, Some), "byte 0x0a of text is lost 1 times");
    assert_eq!(fault(copied, Some, |_| None), "byte 0x78 of text is added 1 times");
    assert_eq!(fault("<p> <frameset>", |_| None, Some), "1 bytes of text are outside the tree");
}

#[test]
fn each_inconsistent_state_is_named() {
    let sound = state::Lists {
        mode: Mode::InBody,
        open: vec![(1, "html"), (2, "body"), (3, "b"), (4, "i"), (5, "object")],
        formatting: vec![Some((3, "b")), Some((4, "i")), None],
        template_modes: 0,
        context: None,
    };
    assert_eq!(sound.fault(), None);
    type Break = fn(&mut state::Lists<'_>);
    let breaks: [(Break, &str); 8] = [
        (|lists| _ = lists.open.remove(0), "one html element"),
        (|lists| lists.open.push((3, "b")), "on the stack twice"),
        (|lists| lists.formatting.push(Some((3, "b"))), "in the formatting list twice"),
        (|lists| lists.formatting.push(Some((9, "p"))), "no formatting element"),
        (|lists| _ = lists.formatting.pop(), "lost its marker"),
        (|lists| lists.template_modes = 1, "template modes"),
        (|lists| lists.formatting.swap(0, 1), "order their elements differently"),
        (|lists| lists.mode = Mode::InCell, "insertion mode is for"),
    ];
    for (damage, expected) in breaks {
        let mut lists = sound.clone();
        damage(&mut lists);
        assert!(lists.fault().is_some_and(|fault| fault.contains(expected)), "{expected}");
    }
}

#[test]
fn text_around_what_a_copy_leaves_out_may_stay_apart() {
    let document =
        ladle_parser::parse("<select><selectedcontent></selectedcontent><option>a<embed>b");
    assert_eq!(shape::check(&document.unwrap()), None);
}

#[test]
fn each_wrong_shape_is_named() {
    let (text, br) = (Sort::Text("x"), Sort::Html("br"));
    assert_eq!([text, br].map(|node| node_fault(node, false, || false)), [None, None]);
    assert_eq!(node_fault(Sort::Text(""), false, || false).unwrap(), "a text node is empty");
    assert_eq!(node_fault(text, false, || true).unwrap(), "two text nodes are neighbours");
    assert_eq!(node_fault(br, true, || false).unwrap(), "the void element <br> has a child");
    let children = |names: &'static [&str]| html_fault(names.iter().map(|name| Sort::Html(name)));
    assert_eq!(children(&["head", "frameset", "noframes"]), None);
    for names in [&["body"][..], &["head"], &["head", "body", "p"], &["head", "frameset", "body"]] {
        assert!(children(names).is_some(), "{names:?}");
    }
}

#[test]
fn a_patch_may_leave_text_next_to_text() {
    let case = Case::new("a<?marker name='m'>b<template for=m></template>");
    assert!(
        ladle_parser::parse(&case.data).unwrap().dump().to_string().ends_with("\"a\"\n|     \"b\"")
    );
    assert_eq!(violations(&case, Depth::for_check(SHAPE)), [""; 0]);
}

#[test]
fn quadratic_work_is_seen() {
    assert_eq!(linear_work(1000, 5000, 1000), None);
    assert!(linear_work(1000 * 1000 / 2, 5000, 1000).is_some());
}

#[test]
fn a_second_parse_that_differs_is_seen() {
    /// Stands for a parser whose first parse of a case is not like the later ones.
    fn after_switch(case: &Case) -> Vec<String> {
        let (mut inspector, mut tree) =
            (Inspector::new(Rules::default(), Limits::default()), Tree::default());
        inspector.configure(Edition::Of2023.rules(), false);
        inspector.ours.build(case, Abilities::NONE, &mut tree).unwrap();
        inspector.configure(Rules::default(), false);
        let mut found = Vec::new();
        inspector.parse_again(case, &tree, &mut found).unwrap();
        found.into_iter().map(|violation| violation.check).collect()
    }
    assert_eq!(after_switch(&Case::new("<select><b>")), [CHUNKING, OBSERVER]);
    assert_eq!(after_switch(&Case::new("<select>")), [""; 0]);
}

#[test]
fn the_round_trip_is_checked_only_on_request() {
    let case = Case::new("<pre>\n\nx");
    assert_eq!(violations(&case, Depth::for_check(ROUND_TRIP)), [ROUND_TRIP]);
    assert_eq!(violations(&case, Depth::for_check(SHAPE)), [""; 0]);
    assert_eq!(violations(&Case::new("<p>x"), Depth::for_check(ROUND_TRIP)), [""; 0]);
}
