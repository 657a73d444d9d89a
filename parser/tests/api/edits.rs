//! Departures from the standard that are data.

use std::collections::{BTreeSet, HashSet};

use ladle_parser::{Deviation, Edit, EditKind, LimitExceeded, Options, Parser, parse_with};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::properties::{options, soup};
use crate::support::{body, body_of, in_context};

fn edit(id: &str) -> Edit {
    id.parse().unwrap()
}

/// An edit of each kind, an input, and the body that it then gives.
#[rustfmt::skip]
const EXAMPLES: &[(EditKind, &str, &str, &str)] = &[
    (EditKind::Entry, "lacks.special.search", "<i><search></i>x", "<i><search></search></i>x"),
    (EditKind::Entry, "gains.special.isindex", "<x><isindex></x>y", "<x><isindex>y</isindex></x>"),
    (EditKind::Route, "in-body/start.hr:ignored", "a<hr>b", "ab"),
    (EditKind::Step, "in-body.hr-start-tag:skips.close-p", "<p><hr>", "<p><hr></p>"),
    (EditKind::Step, "in-body.hr-start-tag:adds-before.reconstruct", "<p><b></p><hr>",
        "<p><b></b></p><b><hr></b>"),
    (EditKind::Step, "skips.drop-attributes", "</br a>", "<br a=\"\">"),
    (EditKind::Step, "in-body.any-other-start-tag:skips.attach-element", "<x>a</x>b", "b"),
    (EditKind::Step, "skips.insert-last-node", "<b>a<p></b>", "<b>a</b>"),
    (EditKind::Step, "skips.append-last-node", "<b><i><p></b>", "<b><i></i></b><i></i>"),
    (EditKind::Step, "skips.replace-entry", "<p><b></p>a<br>", "<p><b></b></p><b>a<b><br></b></b>"),
    (EditKind::Step, "skips.leave-out.embed", "<select><selectedcontent></selectedcontent><option><embed>",
        "<select><selectedcontent><embed></selectedcontent><option><embed></option></select>"),
    (EditKind::Step, "skips.copy-contents", "<select><selectedcontent></selectedcontent><option><template>a",
        "<select><selectedcontent><template></template></selectedcontent>\
        <option><template>a</template></option></select>"),
    (EditKind::Test, "in-body.button-start-tag:never.in-scope", "<button><button>",
        "<button><button></button></button>"),
    (EditKind::Step, "skips.guard-overflow", "&#x100000041;", "A"),
    (EditKind::Step, "skips.empty-content", "<select><selectedcontent>a</selectedcontent><option>",
        "<select><selectedcontent>a</selectedcontent><option></option></select>"),
    (EditKind::Entry, "maps.0x84.kept", "&#132;&#131;", "\u{84}ƒ"),
    (EditKind::Entry, "maps.0x84.replaced", "&#132;&#131;", "\u{FFFD}ƒ"),
    (EditKind::Entry, "maps.0x84.0x83", "&#132;&#133;", "ƒ…"),
    (EditKind::Route, "in-body.hr-start-tag:ends-html-content", "<svg><desc><hr>a</desc><g>b",
        "<svg><desc></desc><g>b</g></svg>"),
    (EditKind::Constant, "counts.shortest-numeric.4", "a&#9 &#9;&#65", "a&amp;#9 \tA"),
    (EditKind::Constant, "counts.longest-numeric.8", "&#00065;&#000065;", "A&amp;#000065;"),
    (EditKind::Tokenizer, "state.tag-name/on.non-ascii:lowered", "<xİ>", "<xi̇></xi̇>"),
    (EditKind::Tokenizer, "state.tag-name/on.non-ascii:lowered-simply", "<xİ>", "<xi></xi>"),
    (EditKind::Test, "never.name-case", "<!doctype HTML><p><table>", "<p><table></table></p>"),
    (EditKind::Test, "always.final-solidus", "<svg><g a=b/>c", "<svg><g a=\"b/\"></g>c</svg>"),
    (EditKind::Test, "always.whitespace-in-run", "<body><template><col>a b<col>a&#32;",
        "<template><col><col> </template>"),
    (EditKind::Test, "always.just-opened", "<pre></x>\na</x>\nb", "<pre>a\nb</pre>"),
    (EditKind::Test, "family.list-items/after-closing:never.foster-parenting", "<table><li>a<li>",
        "<li>a</li><table><li></li></table>"),
    (EditKind::Tokenizer, "state.self-closing-start-tag/on.anything-else:dropped", "<x/a~ >b",
        "<x>b</x>"),
    (EditKind::Name, "ignores-namespace.implied-end-tags", "<form><svg><rb></form>x",
        "<form><svg><rb></rb>x</svg></form>"),
    (EditKind::Entry, "gains.implied-end-tags.foreign+rb",
        "<form><svg><rb></form>x</svg><form><math><rb></form>x",
        "<form><svg><rb></rb>x</svg></form><form><math><rb></rb>x</math></form>"),
    (EditKind::Constant, "counts.noahs-ark.1", "<p><b><b></p>x", "<p><b><b></b></b></p><b>x</b>"),
    (EditKind::Tokenizer, "state.data/on.ampersand:kept", "&lt;", "&amp;lt;"),
    (EditKind::Deviation, "is-attribute-not-formatting", "<p><b is></p>x",
        "<p><b is=\"\"></b></p>x"),
];

#[test]
fn each_kind_of_edit_changes_the_tree_as_it_says() {
    for &(kind, id, input, expected) in EXAMPLES {
        let document = parse_with(input, Options::default().with_edits([edit(id)])).unwrap();
        assert_eq!((edit(id).kind(), body_of(&document).as_str()), (kind, expected), "{id}");
        assert_ne!(body(input), expected, "{id}");
    }
}

#[test]
fn a_foreign_template_that_passes_for_html_takes_what_is_foster_parented() {
    let edits = ["ignores-namespace.clear-stack", "ignores-namespace.foster-parent"].map(edit);
    let document =
        parse_with("<table><svg><template><desc><tbody>x", Options::default().with_edits(edits));
    let expected = "<svg><template><desc></desc><tbody></tbody>x</template></svg><table></table>";
    assert_eq!(body_of(&document.unwrap()), expected);
}

#[test]
fn an_id_that_names_no_edit_is_refused() {
    for id in
        ["", "lacks.special", "lacks.special.search.x", "nowhere:ignored", "counts.noahs-ark.9"]
    {
        assert!(id.parse::<Edit>().unwrap_err().to_string().contains(&format!("{id:?}")));
    }
}

#[test]
fn every_deviation_is_an_edit_under_its_own_id() {
    for &deviation in Deviation::ALL {
        assert_eq!(edit(deviation.id()).deviation(), Some(deviation));
    }
}

#[test]
fn the_id_of_every_deviation_of_an_earlier_release_still_names_an_edit() {
    let ids: Vec<&str> = include_str!("released_ids.txt").lines().collect();
    assert_eq!(ids.iter().map(|id| edit(id)).collect::<HashSet<Edit>>().len(), 73);
    assert_eq!(edit("search-not-special"), edit("lacks.special.search"));
}

#[test]
fn an_edit_that_loops_ends_the_parse() {
    let options = Options::default().with_edits([edit("in-body/start.hr:adds-after.reprocess")]);
    assert_eq!(parse_with("<hr>", options).err(), Some(LimitExceeded::Edits));
}

#[test]
fn the_listed_edits_have_ids_that_read_back_and_links() {
    let input = "<!DOCTYPE html><table> <b a=1>&lt;<td><svg><!--x--></table></b>";
    let classes = Parser::default().possible_edits(input).unwrap();
    let kinds: BTreeSet<EditKind> = classes.iter().flatten().map(|one| one.kind()).collect();
    assert!(EXAMPLES.iter().all(|(kind, ..)| *kind == EditKind::Name || kinds.contains(kind)));
    for &listed in classes.iter().flat_map(|class| [&class[0], &class[class.len() - 1]]) {
        assert_eq!(edit(&listed.to_string()), listed);
        assert!(listed.link().starts_with("https://html.spec.whatwg.org/"), "{listed}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn listing_the_edits_builds_the_same_tree(input in soup(), options in options()) {
        let input = &input[..input.floor_char_boundary(60)];
        let mut parser = Parser::new(options);
        let expected = parser.parse(input).unwrap().dump();
        parser.possible_edits(input).unwrap();
        prop_assert_eq!(parser.document().dump(), expected);
    }

    #[test]
    fn an_edit_that_has_not_applied_changes_nothing(
        (source, input) in (soup(), soup()),
        picks in any::<[[Index; 2]; 24]>(),
    ) {
        let mut parser = Parser::default();
        let classes = parser.possible_edits(&source[..source.floor_char_boundary(30)]).unwrap();
        let standard = parser.parse(&input).unwrap().dump();
        for [class, member] in picks {
            let edit = *member.get(&classes[class.index(classes.len())]);
            parser.options.edits = vec![edit];
            let edited = parser.parse(&input).map(|document| document.dump());
            prop_assert!(parser.has_applied(edit) || edited.as_ref() == Ok(&standard), "{}", edit);
        }
    }
}

#[test]
fn a_bogus_doctype_may_hold_any_character() {
    let options = Options::default().with_edits([Deviation::StaleDigitsAtEnd.into()]);
    assert_eq!(body_of(&parse_with("<!doctype a é€>x", options).unwrap()), "x");
    assert!(Parser::default().possible_edits("<!doctype a é>").is_ok());
}

#[test]
fn a_template_context_is_no_template_to_a_parser_that_ignores_it() {
    let edits = ["template-form-end-is-ordinary", "form-ignores-template-context"];
    let options = in_context("template").with_edits(edits.map(edit));
    assert_eq!(
        parse_with("<form><i></form>x", options).unwrap().to_html(),
        "<form><i>x</i></form>"
    );
}

#[test]
fn a_formatting_element_out_of_scope_can_be_closed_as_any_other() {
    let html = |ids: &[&str]| {
        let options = Options::default().with_edits(ids.iter().map(|id| edit(id)));
        parse_with("<b><svg><desc><x></b>a", options).unwrap().to_html()
    };
    assert!(html(&["lacks.special.svg+desc"]).contains("<x>a</x>"));
    // It stays in the list of active formatting elements, so the text reopens it.
    assert!(html(&["lacks.special.svg+desc", "skips.ignore-out-of-scope"]).contains("</b><b>a"));
}

#[test]
fn a_context_that_counts_as_a_start_tag_is_closed_by_its_own_end_tag_alone() {
    let options = in_context("style").with_edits([edit("always.context-is-start-tag")]);
    let dump = parse_with("</x></style><i>", options).unwrap().dump();
    assert_eq!(dump.to_string(), "| \"</x>\"\n| <i>");
}

#[test]
fn the_rule_that_a_token_is_diverted_from_reports_no_error() {
    for (id, input, count) in [
        // "Anything else" reports one, and "in head" another when it gets the token.
        ("head-closes-noscript", "<!doctype html><noscript><head>", 2),
        ("doctype-keeps-table-text", "<!doctype html><table> <!doctype html></table>", 1),
    ] {
        let (mut parser, mut errors) = (Parser::default(), Vec::new());
        parser.options.edits = vec![edit(id)];
        parser.parse_observed(input, &mut errors).unwrap();
        assert_eq!(errors.len(), count, "{input}: {errors:?}");
    }
}

#[test]
fn what_an_edited_parse_returns_can_be_read() {
    let parse = |id, input| parse_with(input, Options::default().with_edits([edit(id)]));
    let document = parse("skips.drop-attributes", "x</br b>").unwrap();
    assert!(document.dump().to_string().contains("b=\"\""));
    let half = parse("state.bogus-comment/on.upper-case:reconsumed.comment-end-bang", "€<!A");
    assert_eq!(half.err(), Some(LimitExceeded::Edits));
}

fn dump_in(context: &str, ids: &[&str], input: &str) -> String {
    let options = in_context(context).with_edits(ids.iter().map(|id| edit(id)));
    parse_with(input, options).unwrap().dump().to_string()
}

#[test]
fn a_rule_for_start_tags_gets_no_end_tag() {
    let route = ["foreign-content.breakout-tag:goes-to.foreign-content.any-other-start-tag"];
    assert_eq!(dump_in("div", &route, "<svg><p>"), "| <svg svg>\n|   <svg p>");
    assert_eq!(dump_in("div", &route, "<svg></p>"), "| <svg svg>\n| <p>");
}

#[test]
fn implied_tags_can_go_through_the_dispatcher() {
    let stays = "foreign-content.breakout-tag:goes-to.foreign-content.any-other-start-tag";
    let again = "always.dispatched-again";
    for (input, name) in [("</p>", "p"), ("</br a>", "br")] {
        assert_eq!(dump_in("svg g", &[stays], input), format!("| <{name}>"));
        assert_eq!(dump_in("svg g", &[stays, again], input), format!("| <svg {name}>"));
        // The implied tag breaks out, and so becomes an HTML element after all.
        assert_eq!(dump_in("svg g", &[again], input), format!("| <{name}>"));
    }
}

#[test]
fn an_edit_can_apply_only_to_whitespace_that_characters_follow() {
    let ignores = ["in-frameset.whitespace/before-characters:ignored"];
    for input in [" x", " \0", " <", " &lt;"] {
        assert_eq!(dump_in("frameset", &ignores, input), "", "{input:?}");
    }
    for input in [" ", "x ", " </a>x"] {
        assert_eq!(dump_in("frameset", &ignores, input), "| \" \"", "{input:?}");
    }
}

#[test]
fn an_edit_can_apply_only_right_after_an_entry_has_left_the_formatting_list() {
    let keeps = ["everywhere/after-unlisting:skips.drop-unlisted"];
    let differs = |input| dump_in("div", &keeps, input) != dump_in("div", &[], input);
    assert!(differs("<b><i><x><x><x><div></b></div>a"));
    assert!(!differs("<b><x><x><x><x><div></b></div>a"));
    // The `x` goes, though the `i` inside it has just left the list and stays.
    let next_round = dump_in("div", &keeps, "<b><x><i><q><q><q><div></b></div></x>a");
    assert!(next_round.contains("\n|       \"a\""), "{next_round}");
}

#[test]
fn an_edit_of_any_other_end_tag_applies_where_the_adoption_agency_acts_as_that() {
    let ids = ["in-body.any-other-end-tag:lacks.special.all-foreign", "skips.ignore-out-of-scope"];
    assert!(dump_in("div", &ids, "<b><math><mi></b>x").ends_with("\n| <b>\n|   \"x\""));
    assert!(dump_in("div", &ids[1..], "<b><math><mi></b>x").ends_with("\n|       \"x\""));
}
