//! Fragments whose context has a document in quirks mode, a `form` ancestor, or attributes.

use ladle_engines::tree::Tree;
use ladle_engines::{Abilities, Ability};
use ladle_records::{Case, ContextState};

use super::comparison::{Comparison, Difference, Expected, insert_between_tags};
use crate::generate::Dice;

const CONTEXTS: &[&str] =
    &["div", "div", "body", "td", "table", "template", "form", "select", "svg desc"];
const ENCODINGS: &[&str] = &["text/html", "TEXT/HTML", "application/xhtml+xml", "text/plain", ""];

pub(super) struct ContextStates;

impl Comparison for ContextStates {
    fn name(&self) -> &'static str {
        "context-state"
    }

    fn option(&self) -> Option<&'static str> {
        None
    }

    fn asks(&self) -> Abilities {
        Abilities::of(&[Ability::ContextState])
    }

    fn rarity(&self) -> u64 {
        32
    }

    /// Each case has one of the three, and markup that reads it.
    fn aim(&self, dice: &mut Dice<'_, '_>, case: &mut Case) {
        let (mut state, mut context) = (ContextState::default(), dice.pick(CONTEXTS));
        let readers: &[&str] = match dice.below(3) {
            0 => {
                state.quirks = Some(dice.pick(&["quirks", "quirks", "limited-quirks"]).into());
                &["<p>a<table>", "<p><b><table><td>"]
            }
            1 => {
                state.in_form = true;
                &["<form>x", "<table><form>", "</form><form>x", "<template><form>"]
            }
            _ => {
                context = dice.pick(&["math annotation-xml", "math annotation-xml", "math mi"]);
                state.attributes.insert("encoding".into(), dice.pick(ENCODINGS).into());
                &["<x>", "<a>x", "<style><b>", "\0"]
            }
        };
        let data = if dice.one_in(2) { String::new() } else { std::mem::take(&mut case.data) };
        *case = Case { context_state: Some(state.into()), ..Case::fragment(data, context) };
        insert_between_tags(dice, &mut case.data, readers);
    }

    fn cases_for(&self, _: &Case, _: Option<&[u8]>) -> Vec<Case> {
        Vec::new()
    }

    fn is_decided(&self, case: &Case) -> bool {
        case.context.is_some() && case.context_state.is_some()
    }

    fn difference(&self, case: &Case, ours: Expected<'_>, theirs: &Tree) -> Option<Difference> {
        let state = case.context_state.as_ref().filter(|_| !ours.answer.agrees_with(theirs))?;
        let what = match (&state.quirks, state.in_form) {
            (Some(mode), _) => format!("is in a document in {mode} mode"),
            (None, true) => "has a `form` ancestor".into(),
            (None, false) => "has attributes".into(),
        };
        Some(Difference::new(format!("builds another tree when the context {what}")))
    }
}
