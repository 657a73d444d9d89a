//! What the standard requires, in words.

use std::collections::BTreeSet;

use ladle_parser::{Edit, Rule};

use crate::support::listed_edits;

#[track_caller]
fn assert_one_or_two_sentences(text: &str) {
    assert!(text.ends_with('.') && text.matches(". ").count() < 2, "{text}");
    assert!(text.matches('`').count().is_multiple_of(2), "{text}");
}

#[test]
fn every_rule_is_found_by_its_names_and_has_a_requirement() {
    for &rule in Rule::ALL {
        assert_eq!(Rule::from_names(rule.section().name(), rule.name()), Some(rule));
        assert_one_or_two_sentences(rule.requirement());
    }
    assert_eq!(Rule::from_names("in head", "image start tag"), None);
}

#[test]
fn every_listed_edit_has_a_requirement() {
    let texts: BTreeSet<String> = listed_edits().iter().map(|edit| edit.requirement()).collect();
    assert!(texts.len() > 150, "the inputs reach only {} places", texts.len());
    texts.iter().for_each(|text| assert_one_or_two_sentences(text));
}

#[test]
fn the_requirement_of_an_edit_is_about_what_it_changes() {
    for (id, words) in [
        ("by-name.in-scope", "`</form>`"),
        ("in-row.section-end-tag:always.either", "both an element of their own name and a `tr`"),
        ("in-table-text/doctype:ignored", "any other token"),
        ("after-body.using.in-body:skips.reconstruct", "\"after body\""),
        ("state.comment/on.null:dropped", "a NUL becomes U+FFFD"),
        ("gains.foreign-attributes.xml-base", "`xml:base`"),
        ("stale-digits-at-end", "If no digit follows"),
    ] {
        let requirement = id.parse::<Edit>().unwrap().requirement();
        assert!(requirement.contains(words), "{id}: {requirement}");
    }
}
