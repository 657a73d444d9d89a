//! Which edits are likely to be the work of one mistake in another parser.
//!
//! A parser often has one function where the standard has several rules. A fault in it then takes
//! several edits to describe, though not the widest form of any.

use super::Edit;
use super::action::{Action, C1, Members, Treatment};
use super::site::{Part, Site, TokenClass};
use super::words::{Step, Test};
use crate::Namespace;

impl Edit {
    /// Keys of which it shares at least one with each edit that is likely to have the same cause.
    #[doc(hidden)]
    pub fn cause_keys(self) -> Vec<String> {
        let Self { site: Site { part, token, when }, action } = self;
        let at = |part, token| Self { site: Site { part, token, when: None }, action }.to_string();
        let mut keys = Vec::new();
        if is_written_once(action) {
            keys.push(at(Part::Everywhere, None));
        }
        match (part, token) {
            (Part::State(_), Some(_)) => {
                // Twin states are one piece of code, which takes the quotation mark as a parameter.
                let id = self.to_string().replace("single-quoted", "double-quoted");
                keys.push(id.replace("apostrophe", "quotation-mark"));
                // One branch of a state can take many characters.
                keys.push(at(part, None));
                // And one mistake in a branch can take several edits.
                let action = Action::Treats(Treatment::Dropped);
                let site = Site { part, token, when: None };
                keys.push(format!("the branch of {}", Self { site, action }));
            }
            (_, Some(TokenClass::Start(Some(_)) | TokenClass::End(Some(_)))) => {
                keys.push(at(Part::Everywhere, token));
            }
            _ => {}
        }
        // A rule that lists two tags can lose each by itself.
        // Routes that also share a circumstance are slices of one wider bug.
        if matches!(part, Part::Rule(_)) && (when.is_some() || !matches!(action, Action::GoesTo(_)))
        {
            keys.push(at(part, None));
        }
        match action {
            Action::Answers(test, ..) if test.joins_whitespace() => {
                let action = Action::Answers(Test::MixedText, None, true);
                keys.push(Self { site: Site { part, ..Site::EVERYWHERE }, action }.to_string());
            }
            Action::Lacks(set, members) if is_foreign(members) => {
                keys.push(format!("foreign elements out of {}", set.id()));
                keys.push(format!("no list has {}", super::id::members_id(members)));
            }
            Action::Gains(set, members) if is_foreign(members) => {
                keys.push(format!("foreign elements in {}", set.id()));
            }
            Action::IgnoresNamespace(set) => keys.push(format!("foreign elements in {}", set.id())),
            Action::TableDiffers(table, Some(index))
                if usize::from(index) >= table.standard_entries().len() =>
            {
                keys.push(format!("former entries of {}", table.id()));
            }
            Action::MapsC1(_, meaning) if !matches!(meaning, C1::As(_)) => {
                keys.push("unmapped references".into());
            }
            Action::ResetsTo(_, mode) => keys.push(format!("resets to {}", mode.name())),
            _ => {}
        }
        keys
    }
}

/// Whether a parser is likely to do this in one function, for whichever rule.
fn is_written_once(action: Action) -> bool {
    match action {
        Action::Skips(Step::EmitPending | Step::SkipLineFeed, _)
        | Action::AddsAfter(Step::TokenizeAnyway | Step::PopSelfClosing)
        | Action::Answers(
            Test::FosterParenting | Test::ForeignContent | Test::WhitespaceInRun,
            ..,
        )
        | Action::Treats(Treatment::Lowered | Treatment::LoweredSimply)
        | Action::Lacks(..)
        | Action::Gains(..) => true,
        Action::Skips(step, _) => step.has_one_place(),
        Action::Answers(test, ..) => test.has_one_place(),
        _ => false,
    }
}

fn is_foreign(members: Members) -> bool {
    match members {
        Members::Element(namespace, _) | Members::Namespace(namespace) => {
            namespace != Namespace::Html
        }
        Members::ForeignElement(_) | Members::Foreign | Members::IntegrationPoints => true,
        _ => false,
    }
}
