//! Edits: small departures from the standard, held as data.
//!
//! An edit is a [site](site::Site), which says where in the standard it applies, and an
//! [action](action::Action), which says what differs there. The rules never mention one. They
//! run shared steps and tests, and those ask the [`Editor`], but only in the copy of the parser
//! that is compiled with `EDITED`. Nothing here depends on the tokenizer or the tree builder.

pub(crate) mod action;
mod anything_else;
mod basic;
mod common_causes;
mod deviations;
mod editor;
mod former_ids;
mod id;
mod listing;
mod place;
mod requirements;
pub(crate) mod site;
mod state_families;
pub(crate) mod tables;
mod title;
mod watched;
pub(crate) mod words;

pub(crate) use editor::{Editor, GaveUp, give_up};
pub use id::UnknownEdit;
pub(crate) use listing::Listing;

use crate::standard::State;
use crate::{Deviation, Namespace};
use action::{Action, Members, Target, Treatment};
use site::{Part, Site, TokenClass};
use words::{Step, Test};

/// One small departure from the standard. It parses from, and prints as, its stable id.
///
/// ```
/// use ladle_parser::{Edit, Options, parse_with};
///
/// let edit: Edit = "lacks.table-scope.template".parse()?;
/// assert_eq!(edit.title(), "Table scope lacks `template`");
/// let options = Options::default().with_edits([edit]);
/// let html = parse_with("<table><template><tr><table>", options)?.to_html();
/// assert!(html.ends_with("</template></table><table></table></body></html>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    pub(crate) site: Site,
    pub(crate) action: Action,
}

/// The sorts of [`Edit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum EditKind {
    /// A set or a table loses or gains an entry.
    Entry,
    /// A token goes to another rule, or is ignored.
    Route,
    /// A rule skips a step, or has a common step added.
    Step,
    /// A test always or never holds.
    Test,
    /// A test of an element ignores its namespace, or goes by its name alone.
    Name,
    /// A number, a mode, a state or a scope differs.
    Constant,
    /// A state of the tokenizer treats a character otherwise.
    Tokenizer,
    /// A whole [`Deviation`].
    Deviation,
}

impl Edit {
    /// Its sort.
    pub fn kind(self) -> EditKind {
        match self.action {
            Action::Lacks(..)
            | Action::Gains(..)
            | Action::TableDiffers(..)
            | Action::MapsC1(..)
            | Action::UnknownTag(_) => EditKind::Entry,
            Action::GoesTo(_) => EditKind::Route,
            Action::Skips(..) | Action::AddsBefore(_) | Action::AddsAfter(_) => EditKind::Step,
            Action::Answers(..) => EditKind::Test,
            Action::IgnoresNamespace(_) | Action::GoesByName(_) => EditKind::Name,
            Action::SwitchesTo(_)
            | Action::EndsIn(_)
            | Action::ResetsTo(..)
            | Action::Tokenizes(_)
            | Action::UsesScope(_)
            | Action::Counts(..) => EditKind::Constant,
            Action::Treats(_) | Action::LeadsTo(_) => EditKind::Tokenizer,
            Action::Deviates(_) => EditKind::Deviation,
        }
    }

    /// The deviation that it is, if any.
    pub fn deviation(self) -> Option<Deviation> {
        match self.action {
            Action::Deviates(deviation) => Some(deviation),
            _ => None,
        }
    }

    /// Whether it does what `other` does, wherever that does.
    pub fn includes(self, other: Self) -> bool {
        let has_members = match (self.action, other.action) {
            (Action::Lacks(set, own), Action::Lacks(other_set, others))
            | (Action::Gains(set, own), Action::Gains(other_set, others)) => {
                set == other_set && own.include(others)
            }
            (Action::Skips(step, None), Action::Skips(other_step, _)) => step == other_step,
            (Action::TableDiffers(table, None), Action::TableDiffers(other, _)) => table == other,
            _ => false,
        };
        (self.action == other.action || has_members) && self.site.includes(other.site)
    }

    /// How much it takes to say it. Of edits that the evidence cannot tell apart, the one with the
    /// least is the likeliest mistake, and the plainest to read.
    pub fn complexity(self) -> u32 {
        let group = |members| match members {
            Members::Element(..) => 0,
            Members::Namespace(Namespace::Html) => 4,
            _ => 1,
        };
        // A set or a number is defined once. A step or a test is written in each rule.
        let local = 2 * u32::from(self.site != Site::EVERYWHERE);
        let (action, is_defined_once) = match self.action {
            Action::Deviates(_) => (2, true),
            Action::TableDiffers(_, entry) => (3 + u32::from(entry.is_none()), true),
            Action::Lacks(_, Members::All) | Action::Gains(_, Members::All) => (9, true),
            Action::Lacks(set, members) => (3 + set.rarity() + group(members) + local, true),
            Action::Gains(set, members) => (4 + set.rarity() + group(members) + local, true),
            Action::IgnoresNamespace(_) | Action::GoesByName(_) => (4, true),
            // These can stand in for almost any fault in the list of formatting elements.
            Action::Counts(..) => (4 + 6 * local, true),
            Action::AddsBefore(Step::InsertMarker | Step::ClearToMarker)
            | Action::AddsAfter(Step::InsertMarker | Step::ClearToMarker) => (15, false),
            Action::MapsC1(..) => (5, true),
            Action::ResetsTo(..) => (6, true),
            Action::UnknownTag(_) => (7, true),
            Action::Skips(Step::InsertElement, None) => (5, false),
            Action::Skips(step, name) => (4 + u32::from(name.is_some()), step.has_one_place()),
            Action::Answers(Test::InScope | Test::CurrentNodeIs, ..) => (5, false),
            Action::Answers(test, ..) => (4, test.has_one_place()),
            Action::GoesTo(Target::Ignored) => (4, false),
            Action::Treats(Treatment::Dropped) => (5, false),
            Action::AddsAfter(Step::TokenizeAnyway | Step::PopSelfClosing) => (5, true),
            Action::AddsBefore(_) | Action::UsesScope(_) | Action::Tokenizes(_) => (6, false),
            Action::GoesTo(Target::Rule(rule)) if rule.takes_the_rest() => (5, false),
            Action::AddsAfter(_) | Action::SwitchesTo(_) | Action::Treats(_) => (7, false),
            // A parser that gives up on a state falls back on the one that reads plain text.
            Action::LeadsTo(State::Rcdata | State::Rawtext | State::ScriptData) => (7, false),
            Action::GoesTo(_) | Action::EndsIn(_) | Action::LeadsTo(_) => (8, false),
        };
        let part = match self.site.part {
            Part::Everywhere if is_defined_once && self.site.token.is_none() => 0,
            Part::Rule(_) | Part::State(_) | Part::FragmentSetUp | Part::Algorithm(_) => 1,
            Part::Handover(..) | Part::Family(_) | Part::States(_) => 2,
            Part::Everywhere | Part::Rules(_) => 3,
        };
        let token = match self.site.token {
            None => 0,
            Some(TokenClass::Tags(_) | TokenClass::StartTags | TokenClass::EndTags) => 3,
            Some(_) => 2,
        };
        action + part + token + if self.site.when.is_some() { 6 } else { 0 }
    }
}

impl From<Deviation> for Edit {
    fn from(deviation: Deviation) -> Self {
        Self { site: Site::EVERYWHERE, action: Action::Deviates(deviation) }
    }
}
