//! Edits in words.

use ladle_parser::Edit;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::support::listed_edits;

fn title(ids: &str) -> String {
    Edit::title_of_all(&Vec::from_iter(ids.split(' ').map(|id| id.parse().unwrap())))
}

#[track_caller]
fn assert_fits(title: &str) {
    assert!((10..=140).contains(&title.chars().count()), "{title}");
    assert!(title.matches('`').count().is_multiple_of(2), "{title}");
    assert!(!["{}", ". ", "  ", " ,"].iter().any(|flaw| title.contains(flaw)), "{title}");
}

#[test]
fn every_listed_edit_has_a_title_that_fits_and_names_its_tag() {
    for edit in listed_edits() {
        let (id, title) = (edit.to_string(), edit.title());
        assert_fits(&title);
        let site = id.split(':').next().unwrap();
        for (class, opening) in [("/start.", "`<"), ("/end.", "`</")] {
            if let Some(name) = site.split(class).nth(1).and_then(|rest| rest.split('/').next()) {
                assert!(title.contains(&format!("{opening}{name}>`")), "{id}: {title}");
            }
        }
    }
}

#[test]
fn no_title_of_a_basic_edit_is_cut_short() {
    let basic = crate::support::basic_edits();
    assert!(basic.len() > 2000, "{}", basic.len());
    for edit in basic {
        assert!(!edit.title().ends_with('…'), "{edit}: {}", edit.title());
    }
}

#[test]
#[rustfmt::skip]
fn a_title_names_the_tokens_and_the_condition() {
    for (id, expected) in [
        ("by-name.in-scope",
            "`</form>` and formatting end tags test whether any element of their name is in scope, not the one that they close"),
        ("in-row.section-end-tag:always.either",
            "In row, for `</tbody>`, `</tfoot>` or `</thead>`, either its section or a `tr` in table scope is enough to close the row"),
        ("in-body.any-other-start-tag/start.command:goes-to.in-body.param-source-or-track-start-tag",
            "In body, `<command>` acts like `<param>`, `<source>` or `<track>`"),
        ("after-body.using.in-body:skips.reconstruct",
            "In \"after body\", whitespace or `<html>` does not reconstruct formatting elements"),
        ("foreign-content.breakout-tag/end-tags:skips.break-out",
            "In foreign content, `</p>` or `</br>` does not pop the foreign elements"),
        ("in-cell.using.in-body:skips.skip-line-feed",
            "In cell, a line feed right after `<pre>` or `<textarea>` is kept"),
        ("never.quirks", "In body, `<table>` never finds that the document is in quirks mode"),
        ("in-table.hidden-input-start-tag:ignored", "In table, with `type=hidden`, `<input>` is ignored"),
        ("in-body.hr-start-tag:adds-before.close-p", "In body, `<hr>` first closes a `p` in button scope"),
    ] {
        assert_eq!(title(id), expected);
    }
}

#[test]
#[rustfmt::skip]
fn a_title_of_several_edits_says_once_what_they_share() {
    for (ids, expected) in [
        ("unknown.sub unknown.sup unknown.search", "No rule or list knows `search`, `sub` and `sup`"),
        ("in-body/start.hr:ignored in-body/start.br:ignored", "In body, `<br>` or `<hr>` is ignored"),
        ("in-row/doctype:ignored in-cell/doctype:ignored", "In cell and in row, a doctype is ignored"),
        ("in-body.hr-start-tag:skips.close-p in-body.hr-start-tag:skips.pop",
            "In body, `<hr>` does not close a `p` in button scope and does not pop the current node"),
        ("in-body/start.hr:ignored lacks.special.p", "The special category lacks `p`; in body, `<hr>` is ignored"),
        ("by-name.in-scope in-row.section-end-tag:always.either table-text-inserted-late",
            "Pending table text is inserted only after the next template has opened or closed (and 2 more)"),
    ] {
        assert_eq!(title(ids), expected);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn any_edits_have_one_title_that_fits(picks in prop::collection::vec(any::<Index>(), 1..12)) {
        let mut edits = Vec::from_iter(picks.iter().map(|pick| *pick.get(listed_edits())));
        let title = Edit::title_of_all(&edits);
        assert_fits(&title);
        edits.reverse();
        edits.push(edits[0]);
        prop_assert_eq!(Edit::title_of_all(&edits), title);
    }
}
