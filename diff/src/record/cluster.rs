//! Which findings are taken for one bug where no edit explains them.

use ladle_records::{Finding, content_id};

use crate::compare::{Fault, Signature, Symptom};
use crate::judge::Reproduction;

/// What the findings of one undiagnosed bug share.
pub(super) fn key(fault: &Fault, finding: &Finding, reproduction: &Reproduction) -> String {
    let rule = match finding.evidence.rules.last() {
        Some(rule) => format!("{}: {}", rule.section, rule.name),
        None => finding.trigger.token_class.clone(),
    };
    let trees = reproduction.ours.as_ref().zip(reproduction.theirs.as_ref());
    let content = trees.and_then(|(ours, theirs)| Signature::of(ours, theirs).content);
    match (&fault.symptom, content) {
        (symptom, _) if symptom.is_hang_or_crash() => format!("needs {}", finding.case.id()),
        (Symptom::Panic(place), _) => format!("at {place}"),
        (Symptom::Check(check), _) => format!("{check} by {rule}"),
        _ if fault.change == Some(ladle_records::Change::Improved) => format!("improved in {rule}"),
        // Where only the content of a node is wrong, the characters matter and the mode does not.
        (_, Some(sort)) if sort != "element" => {
            let is_odd = |c: &char| *c == '&' || c.is_control() || !c.is_ascii();
            let mut odd: Vec<char> = finding.token().chars().filter(is_odd).collect();
            odd.sort_unstable();
            odd.dedup();
            format!("{sort} with {}", content_id(&[&String::from_iter(odd)]))
        }
        // One rule can have two faults, of which one drops a node and the other replaces it.
        _ if reproduction.losses().is_some_and(|losses| losses.replace_markup()) => {
            format!("{rule}, with other nodes")
        }
        _ => rule,
    }
}
