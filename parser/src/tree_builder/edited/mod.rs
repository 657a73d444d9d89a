//! How tree construction honours edits.
//!
//! Each function here returns the standard's answer at once unless `EDITED`, so the copy of the
//! parser that follows the standard has no code for any of it.

mod dispatch_again;
mod routes;
mod sets;

use super::chains::Id;
use super::{Rule, TreeBuilder};
use crate::Observer;
use crate::edits::action::Action;
use crate::edits::site::{Circumstance, Part};
use crate::edits::tables::Table;
use crate::edits::words::{Limit, Step, Test};
use crate::names::Name;
use crate::names::tag::{LISTING, PRE};
use crate::store::Span;
use crate::tokenizer::Kind;

/// The state that only an edited parse has.
#[derive(Default)]
pub(crate) struct EditedFlags {
    /// How many more times the token may be handed to a mode's rules.
    rounds_left: usize,
    /// How many parts were running when an edit enabled foster parenting.
    fostering_depth: Option<usize>,
    /// Whether an edit has left only the rules for foreign content in force.
    ignores_html_content: bool,
    pub(crate) hand_written: crate::hand_written::Flags,
}

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// Tells the editor whether `circumstance` holds from now on.
    #[inline(always)]
    pub(crate) fn note(&mut self, circumstance: Circumstance, holds: bool) {
        if EDITED {
            self.buffers.editor.position.set(circumstance, holds);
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

    /// Whether a rule that needs two things goes on although it has only one.
    #[inline(always)]
    pub(crate) fn takes_either(&self, first: bool, second: impl FnOnce(&Self) -> bool) -> bool {
        EDITED && first != second(self) && self.holds(Test::Either, false)
    }

    /// Whether a line feed is skipped because the element is empty, though its start tag was not
    /// the last token. A parser that keeps no flag for it has to ask that way.
    pub(crate) fn takes_for_just_opened(&mut self) -> bool {
        let current = self.buffers.open.current();
        current.is_any(&[PRE, LISTING])
            && self.buffers.document.slot(current.node).first_child.is_none()
            && self.holds_in_mode(Test::JustOpened, false)
    }

    /// Whether the input goes on with a character that our tokenizer gives a token of its own.
    pub(crate) fn text_follows(&self) -> bool {
        let source = self.buffers.document.store.strings.source.as_bytes();
        match source.get(self.token.end as usize..).unwrap_or_default() {
            [b'<', b'!' | b'/' | b'?' | b'a'..=b'z' | b'A'..=b'Z', ..] => false,
            rest => matches!(rest, [b'<' | 0, ..]),
        }
    }

    /// Whether the doctype's name was not written in lower case, and an edit minds that.
    pub(crate) fn minds_the_case_of_the_name(&self) -> bool {
        let name = self.buffers.document.store.doctype.name;
        name.is_some_and(Span::is_rewritten) && !self.holds(Test::NameCase, true)
    }

    /// How much of `rest`, which begins at `offset` in its token, comes before the next `&` or `<`
    /// of the input, or is the text of one.
    pub(crate) fn length_of_run(&self, offset: usize, rest: Span) -> usize {
        let text = self.buffers.document.store.strings.get(rest);
        let mut ends = self.buffers.editor.run_ends.iter().map(|end| end.saturating_sub(offset));
        ends.find(|&end| end > 0 && text.is_char_boundary(end)).unwrap_or(text.len())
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

    /// A parser has one function for that rule, so an edit of it applies here too.
    #[inline(always)]
    pub(crate) fn act_as_any_other_end_tag(&mut self, name: Name) {
        self.within(Part::Rule(Rule::InBodyOtherEnd), |builder| builder.any_other_end_tag(name));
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

    /// The entry at `bookmark`. One that is kept as an index slips by the entries `removed` before it,
    /// of which `entry` is the last.
    #[inline(always)]
    pub(crate) fn bookmark_after_removals(&self, bookmark: Id, entry: Id, removed: usize) -> Id {
        if self.holds(Test::BookmarkFollows, true) {
            return bookmark;
        }
        let next = |&id: &Id| self.buffers.formatting.next(id).some();
        // An earlier slip can have put `entry` after the bookmark, and it cannot follow itself.
        let later = std::iter::successors(Some(bookmark), next).filter(|&id| id != entry);
        later.take(1 + removed).last().unwrap_or(bookmark)
    }

    /// Gives up unless `is_sound`, which only an edit can make false.
    #[inline(always)]
    pub(crate) fn require(&self, is_sound: impl FnOnce(&Self) -> bool) {
        if EDITED && !is_sound(self) {
            crate::edits::give_up();
        }
    }
}
