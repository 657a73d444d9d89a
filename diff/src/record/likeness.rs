//! The way in which a shrunk case fails. Findings that share it are one bug, and one verdict covers
//! them, so it holds whatever is likely to tell two bugs apart.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use ladle_engines::tree::Tree;
use ladle_records::{Case, Finding};

use crate::comparisons::TREES;
use crate::judge::{Failure, Symptom};
use crate::markup::{name, pieces};
use crate::shrink::CANONICAL;
use crate::signature::{first_difference, sort};

/// `believed` is our tree under all else that the engine is believed to do.
pub(super) fn likeness(failure: &Failure, finding: &Finding, believed: Option<&Tree>) -> String {
    let way = way(failure, finding, believed);
    // A limit is another bug than any that a short case shows.
    let is_limit =
        matches!(failure.symptom, Symptom::Differs(_)) && !failure.case.repeats().is_empty();
    if is_limit { format!("{way}, with a long repeat") } else { way }
}

fn way(failure: &Failure, finding: &Finding, believed: Option<&Tree>) -> String {
    let rule = finding.evidence.rules.last();
    let rule = rule
        .map_or(finding.trigger.token_class.clone(), |it| format!("{}: {}", it.section, it.name));
    let (case, option) =
        (&failure.case, failure.comparison.option().or(failure.comparison.check()));
    match &failure.symptom {
        Symptom::Panic(panic) if panic.place.is_some() => panic.key.clone(),
        Symptom::Panic(panic) => format!("{} on {}", panic.key, join(tags(case))),
        Symptom::Timeout => format!("hangs on {}", join(tags(case))),
        Symptom::Invariant(check) => format!("{check} by {rule}"),
        Symptom::Declined(why) => format!("declines: {why}"),
        Symptom::Improved => format!("improved in {rule}"),
        Symptom::Explained(id) | Symptom::Contradicts(id) => id.to_string(),
        Symptom::Listed(id) => (*id).into(),
        Symptom::Differs(_) => match believed.zip(failure.answer.tree()) {
            Some((ours, theirs)) if failure.comparison == TREES => {
                of_trees(case, &rule, ours, theirs)
            }
            _ => format!("{}: {}", option.unwrap_or_default(), failure.difference.title),
        },
    }
}

fn of_trees(case: &Case, rule: &str, ours: &Tree, theirs: &Tree) -> String {
    let [our_shape, their_shape] = [ours, theirs].map(|tree| {
        tree.dump.rows().map(|row| (row.depth, sort(row))).filter(|row| row.1 != "attribute")
    });
    let first = match ours.dump.len().cmp(&theirs.dump.len()) {
        Ordering::Equal => first_difference(ours, theirs)[0].map(sort),
        Ordering::Less => Some("one more attribute"),
        Ordering::Greater => Some("one attribute less"),
    };
    match first.filter(|_| our_shape.eq(their_shape)) {
        None if ours.has_nodes_of(theirs) => "the document's mode".into(),
        // Where only the content of a node is wrong, the characters matter and the mode does not.
        Some(sort) if sort != "element" => {
            let odd = case.data.chars().filter(|c| *c == '&' || c.is_control() || !c.is_ascii());
            let odd =
                odd.map(|c| if c.is_alphabetic() { 'é' } else { c }.escape_default().to_string());
            format!("{sort} with {}", join(odd))
        }
        _ => format!("{rule} with {}", join(uncommon_tags(case))),
    }
}

/// Shrinking has given each element a common name, unless the bug needs its own.
fn uncommon_tags(case: &Case) -> impl Iterator<Item = String> {
    tags(case).filter(|tag| !CANONICAL.contains(&&**tag))
}

fn tags(case: &Case) -> impl Iterator<Item = String> {
    let tags = pieces(&case.data).filter_map(|piece| name(&case.data[piece]));
    tags.chain(case.context.iter().flat_map(|it| it.split(' '))).map(str::to_ascii_lowercase)
}

fn join(words: impl Iterator<Item = String>) -> String {
    Vec::from_iter(BTreeSet::from_iter(words)).join(" ")
}

#[cfg(test)]
mod tests {
    use ladle_parser::Dump;

    use super::*;

    #[test]
    fn a_surplus_attribute_is_one_bug_under_any_rule_and_a_lost_one_another() {
        let of = |rule, ours, theirs| {
            let tree = |dump| Tree { dump: Dump::parse(dump).unwrap(), ..Tree::default() };
            of_trees(&Case::default(), rule, &tree(ours), &tree(theirs))
        };
        let (one, two) = ("| <p>\n|   a=\"\"", "| <p>\n|   a=\"\"\n|   a=\"\"");
        assert_eq!(of("in body", one, two), of("in row", "| <p>", one));
        assert_ne!(of("in body", one, two), of("in body", two, one));
        assert_ne!(of("in body", one, ""), of("in row", one, ""));
    }
}
