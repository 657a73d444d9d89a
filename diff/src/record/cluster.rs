//! Which findings are taken for one bug where no edit explains them.

use std::sync::Arc;

use ladle_parser::{Edit, Row, Rule};
use ladle_records::{Case, Finding, content_id};

use crate::compare::{Fault, Signature, Symptom, sort};
use crate::generate::vocabulary::FORMATTING;
use crate::judge::Reproduction;
use crate::tree::Tree;

/// These begin the keys of findings that share only the state that they need, or a diagnosis.
const IN_STATE: &str = "in the state of ";
const BESIDE: &str = "beside ";

/// What a search that has failed still tells of a witness.
#[derive(Default)]
pub(crate) struct Clues {
    /// A plain edit that fits it.
    pub(crate) hint: Option<Edit>,
    /// The id of a diagnosis that takes part in its parse, and may describe its bug inexactly.
    pub(crate) beside: Option<Arc<str>>,
}

/// What the findings of one undiagnosed bug share.
pub(crate) fn key(
    fault: &Fault,
    finding: &Finding,
    reproduction: &Reproduction,
    clues: &Clues,
) -> String {
    let rule = trigger_rule(finding);
    let trees = reproduction.ours.as_ref().zip(reproduction.theirs.as_ref());
    let state = needed_state(finding, reproduction).map(|state| format!("{IN_STATE}{state}"));
    match &fault.symptom {
        symptom if symptom.is_hang_or_crash() => {
            let endless = clues.beside.as_ref().map(|id| format!("{BESIDE}{id}, without end"));
            return endless.or(state).unwrap_or_else(|| needing(&finding.case));
        }
        Symptom::Panic(place) => return format!("at {place}"),
        Symptom::Check(check) => return format!("{check} by {rule}"),
        _ if fault.change == Some(ladle_records::Change::Improved) => {
            return format!("improved in {rule}");
        }
        _ => {}
    }
    let beside = clues.beside.as_ref().map(|diagnosis| format!("{BESIDE}{diagnosis}"));
    if let Some(key) = state.or(beside).or_else(|| trees.and_then(with_other_attribute_count)) {
        return key;
    }
    match (clues.hint, trees.and_then(|(ours, theirs)| Signature::of(ours, theirs).content)) {
        (Some(edit), _) => format!("like {edit}"),
        (_, Some("text")) if trees.is_some_and(differ_in_whitespace_alone) => {
            "whitespace in text".into()
        }
        // Where only the content of a node is wrong, the characters matter and the mode does not.
        (_, Some(sort)) if sort != "element" => {
            let is_odd = |c: &char| *c == '&' || c.is_control() || !c.is_ascii();
            let class = |c: char| if c.is_alphabetic() { 'é' } else { c };
            let mut odd: Vec<char> = finding.token().chars().filter(is_odd).map(class).collect();
            odd.sort_unstable();
            odd.dedup();
            // One piece of code decodes the references of text and of attributes.
            let sort = if odd.contains(&'&') { "text" } else { sort };
            format!("{sort} with {}", content_id(&[&String::from_iter(odd)]))
        }
        // One rule can have two faults, of which one drops a node and the other replaces it.
        _ if reproduction.losses().is_some_and(|losses| losses.replace_markup()) => {
            format!("{rule}, with other nodes")
        }
        _ => rule,
    }
}

/// The key of the hang or crash `key`, if it needs the same tags as the earlier witness `alike`.
pub(crate) fn like_earlier(key: &str, alike: &Case) -> String {
    if is_wide(key) { key.to_owned() } else { needing(alike) }
}

fn is_wide(key: &str) -> bool {
    key.starts_with(IN_STATE) || key.starts_with(BESIDE)
}

fn needing(witness: &Case) -> String {
    format!("needs {}", witness.id())
}

/// A key for trees in which an element gains or loses attributes, and nothing else differs. Such a
/// difference belongs to the element's own tag, whichever token brings it out.
fn with_other_attribute_count((ours, theirs): (&Tree, &Tree)) -> Option<String> {
    let is_node = |row: &Row<'_>| sort(*row) != "attribute";
    let [ours, theirs] = [&ours.dump, &theirs.dump];
    if ours.len() == theirs.len() || !ours.rows().filter(is_node).eq(theirs.rows().filter(is_node))
    {
        return None;
    }
    let shared = ours.rows().zip(theirs.rows()).map_while(|(a, b)| (a == b).then_some(a));
    shared.filter(is_node).last().map(|element| format!("attributes of {}", element.text))
}

fn differ_in_whitespace_alone((ours, theirs): (&Tree, &Tree)) -> bool {
    let rest = |text: &str| text.replace(|c: char| c.is_ascii_whitespace(), "");
    ours.dump.rows().zip(theirs.dump.rows()).all(|(a, b)| rest(a.text) == rest(b.text))
}

/// What the findings share that compete for room in the cluster `key`. Two bugs can need one
/// state, and the commoner must not crowd out the other.
pub(super) fn room(key: &str, finding: &Finding) -> String {
    match is_wide(key) {
        true => format!("{key}: {}", trigger_rule(finding)),
        false => key.to_owned(),
    }
}

/// The rule that took the trigger.
fn trigger_rule(finding: &Finding) -> String {
    match finding.evidence.rules.last() {
        Some(rule) => format!("{}: {}", rule.section, rule.name),
        None => finding.trigger.token_class.clone(),
    }
}

/// The state that a shrunk witness needs, of those that outlive a token. A fault in such state
/// shows at whichever rule reads it next, so the trigger says little about it.
fn needed_state(finding: &Finding, reproduction: &Reproduction) -> Option<&'static str> {
    let (ours, theirs) = (reproduction.ours.as_ref(), reproduction.theirs.as_ref());
    // A witness that is too long to have steps holds much that it does not need.
    let steps = Some(&finding.evidence.steps).filter(|steps| !steps.is_empty())?;
    let ran = |is_meant: &dyn Fn(Rule) -> bool| {
        let meant = Rule::ALL.iter().filter(|&&rule| is_meant(rule));
        meant.map(Rule::to_string).any(|rule| steps.iter().any(|step| step.rules.contains(&rule)))
    };
    let count = |tree: Option<&Tree>, names: &[&str]| {
        let rows = tree.into_iter().flat_map(|tree| tree.dump.rows());
        let tags = rows.filter_map(|row| row.text.strip_prefix('<')?.strip_suffix('>'));
        tags.filter(|name| names.contains(name)).count()
    };
    let formatting = [Rule::Reconstruct, Rule::AdoptionFurthestBlock].map(Rule::section);
    if count(ours, &["selectedcontent"]) > 0 {
        Some("selectedcontent")
    } else if ran(&|rule| matches!(rule, Rule::PatchMarker | Rule::PatchRange)) {
        Some("patches")
    } else if ran(&|rule| formatting.contains(&rule.section()))
        || count(theirs, FORMATTING) > count(ours, FORMATTING).max(1)
    {
        Some("formatting elements")
    } else {
        None
    }
}
