//! How tree construction honours edits.
//!
//! Each function here returns the standard's answer at once unless `EDITED`, so the copy of the
//! parser that follows the standard has no code for any of it.

mod dispatch_again;
pub(super) mod flags;
mod hand_written;
mod parse;
mod routes;
mod sets;
mod stale_return;
mod steps;
mod text;

use super::TreeBuilder;
use super::chains::Id;
use crate::Observer;
use crate::edits::action::Action;
use crate::edits::site::{Circumstance, Part, TokenClass};
use crate::edits::tables::Table;
use crate::edits::words::{Limit, Step, Test};
use crate::names::Name;
use crate::standard::Kind;
use crate::store::Span;

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// Tells the editor whether `circumstance` holds from now on.
    #[inline(always)]
    pub(crate) fn note(&mut self, circumstance: Circumstance, holds: bool) {
        if EDITED {
            self.buffers.editor.position.set(circumstance, holds);
        }
    }

    /// Tells the editor which token the parse is at.
    #[inline(always)]
    pub(crate) fn note_token(&mut self, token: Option<TokenClass>) {
        if EDITED {
            self.buffers.editor.position.token = token;
        }
    }

    /// Whether to run `step`. The standard always does.
    #[inline(always)]
    pub(crate) fn runs(&mut self, step: Step) -> bool {
        !EDITED || (self.buffers.editor.runs(step) && !self.runs_by_hand(step))
    }

    /// Whether to run `step`, which concerns the element `name`.
    #[inline(always)]
    pub(crate) fn runs_on(&mut self, step: Step, name: Name) -> bool {
        let is_named = |builder: &Self| {
            name.if_known().is_some() && builder.buffers.editor.has(Action::Skips(step, Some(name)))
        };
        !EDITED || (self.runs(step) && !is_named(self))
    }

    /// Whether to run `step` on the new element `id`, which only an edit can have left out.
    #[inline(always)]
    pub(crate) fn runs_on_new(&mut self, step: Step, id: Id) -> bool {
        !EDITED || (id.is_some() && self.runs(step))
    }

    /// Whether to leave out steps that `are_idle` by the standard. An edit may give them work.
    #[inline(always)]
    pub(crate) fn takes_shortcut(&self, are_idle: bool) -> bool {
        !EDITED && are_idle
    }

    /// The answer to `test`. The standard's is `value`.
    #[inline(always)]
    pub(crate) fn holds(&self, test: Test, value: bool) -> bool {
        match EDITED {
            true => self.buffers.editor.holds(test, None, self.holds_by_hand(test, value)),
            false => value,
        }
    }

    /// The answer to `test`, which asks about the elements `names`.
    #[inline(always)]
    pub(crate) fn holds_for(&self, test: Test, names: &[Name], mut value: bool) -> bool {
        if EDITED {
            let editor = &self.buffers.editor;
            value = self.holds_by_hand(test, value);
            if matches!(editor.token, Kind::Start(own) | Kind::End(own) if names == [own]) {
                value = editor.holds(test, None, value);
            }
            if let Some(name) = names[0].if_known() {
                value = editor.holds(test, Some(name), value);
            }
        }
        value
    }

    /// Whether the doctype's name was not written in lower case, and an edit minds that.
    #[inline(always)]
    pub(crate) fn edit_minds_the_case_of_the_name(&self) -> bool {
        let name = self.buffers.document.store.doctype.name;
        EDITED && name.is_some_and(Span::is_rewritten) && !self.holds(Test::NameCase, true)
    }

    /// The number that the standard gives as `standard`.
    #[inline(always)]
    pub(crate) fn limit(&self, limit: Limit, standard: usize) -> usize {
        if !EDITED {
            return standard;
        }
        let (standard, others) = (standard.min(Limit::NONE.into()) as u8, limit.values());
        let editor = &self.buffers.editor;
        match editor.constant(standard, others.iter().copied(), |n| Action::Counts(limit, n)) {
            // It stands for no limit, but a loop that an edit has broken must still end.
            Limit::NONE if limit == Limit::OuterLoop => Limit::NONE.into(),
            Limit::NONE => usize::MAX,
            value => value.into(),
        }
    }

    /// What the standard gives as `standard`, among the `others` that an edit may choose.
    #[inline(always)]
    pub(crate) fn constant<T: Copy + PartialEq>(
        &self,
        standard: T,
        others: impl IntoIterator<Item = T> + Clone,
        action: impl Fn(T) -> Action,
    ) -> T {
        if EDITED { self.buffers.editor.constant(standard, others, action) } else { standard }
    }

    /// The entry of `table` that `is_wanted`.
    #[inline(always)]
    pub(crate) fn look_up(
        &self,
        table: Table,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Option<&'static str> {
        match EDITED {
            true => table
                .entries()
                .find(|entry| is_wanted(entry) && self.buffers.editor.table_has(table, entry)),
            false => table.standard_entries().iter().copied().find(|entry| is_wanted(entry)),
        }
    }

    /// `found`, the entry of `table` for `name` in any case, unless an edit of the table says otherwise.
    #[inline(always)]
    pub(crate) fn entry_of(
        &self,
        table: Table,
        name: &str,
        found: Option<&'static str>,
    ) -> Option<&'static str> {
        if !EDITED {
            return found;
        }
        let former = || table.former_entries().iter().find(|e| e.eq_ignore_ascii_case(name));
        let entry = found.or_else(|| former().copied());
        entry.filter(|entry| self.buffers.editor.table_has(table, entry))
    }

    /// Runs `steps` as the `part` of the standard that they are.
    #[inline(always)]
    pub(crate) fn within<T>(&mut self, part: Part, steps: impl FnOnce(&mut Self) -> T) -> T {
        if !EDITED {
            return steps(self);
        }
        let depth = self.buffers.editor.position.parts.len();
        self.buffers.editor.position.parts.push(part);
        let result = steps(self);
        self.buffers.editor.position.parts.truncate(depth);
        result
    }

    /// The name of the tag that a rule knows as `name`.
    #[inline(always)]
    pub(crate) fn own_name(&self, name: Name) -> Name {
        use Kind::{End, Start};
        let editor = &self.buffers.editor;
        match (EDITED, editor.stand_in, editor.token) {
            (true, Some(Start(stand_in) | End(stand_in)), Start(own) | End(own))
                if stand_in == name =>
            {
                own
            }
            _ => name,
        }
    }

    /// `name`, or another with the same text if an edit has the parser not know it.
    #[inline(always)]
    pub(crate) fn as_known(&mut self, name: Name) -> Name {
        let is_unknown = EDITED
            && name.if_known().is_some()
            && self.buffers.editor.has(Action::UnknownTag(name));
        if is_unknown { self.buffers.document.store.names.intern_as_unknown(name) } else { name }
    }

    /// Gives up unless `is_sound`, which only an edit can make false.
    #[inline(always)]
    pub(crate) fn require(&self, is_sound: impl FnOnce(&Self) -> bool) {
        if EDITED && !is_sound(self) {
            crate::edits::give_up();
        }
    }
}
