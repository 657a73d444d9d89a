//! [The stack of open elements](https://html.spec.whatwg.org/multipage/parsing.html#the-stack-of-open-elements).
//!
//! No question walks it. Each entry has a depth that orders it, and is chained to the others
//! of its name and of its categories. "Is there a `p` in scope?" compares two depths: that of
//! the last `p`, and that of the last scope boundary.

use std::hint::select_unpredictable;

use super::chains::{Chains, Id};
use crate::names::{Name, tag};
use crate::standard::{Categories, Scope};
use crate::{Namespace, NodeId};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct OpenElement {
    pub(crate) node: NodeId,
    /// Where its content goes: itself, its template contents, or the result fragment.
    pub(crate) container: NodeId,
    /// The token's name, so in lower case even where SVG's is not.
    pub(crate) name: Name,
    pub(crate) namespace: Namespace,
    pub(crate) categories: Categories,
    /// Its entry in the list of active formatting elements.
    pub(crate) formatting: Id,
    /// Greater for entries nearer the current node; 0 for none.
    pub(crate) depth: u64,
}

impl OpenElement {
    /// Whether it is an HTML element with this name.
    #[inline]
    pub(crate) fn is(&self, name: Name) -> bool {
        self.name == name && self.is_html()
    }

    #[inline]
    pub(crate) fn is_html(&self) -> bool {
        self.is_in(Categories::HTML)
    }

    #[inline]
    pub(crate) fn is_any(&self, names: &[Name]) -> bool {
        self.is_html() && names.contains(&self.name)
    }

    #[inline]
    pub(crate) fn is_in(&self, categories: Categories) -> bool {
        self.categories.any_of(categories)
    }

    #[inline]
    pub(crate) fn class(&self) -> usize {
        #[derive(Clone, Copy)]
        enum Class {
            Foreign,
            SpecialForeign,
            Fostering,
            ScopeBoundary,
            ImpliedEnd,
            Formatting,
            Ordinary,
            Special,
        }
        // A fuzzer asks for every rule, and no branch on its inputs can be predicted.
        let choose = |so_far, (holds, class)| std::hint::select_unpredictable(holds, class, so_far);
        let is_special = self.is_in(Categories::SPECIAL);
        let overrides = [
            (is_special, Class::Special),
            (self.formatting.is_some(), Class::Formatting),
            (self.is_in(Categories::IMPLIED_END), Class::ImpliedEnd),
            (self.is_in(Categories::SCOPE), Class::ScopeBoundary),
            (self.is_in(Categories::FOSTERS), Class::Fostering),
            (!self.is_html(), Class::Foreign),
            (!self.is_html() & is_special, Class::SpecialForeign),
        ];
        overrides.into_iter().fold(Class::Ordinary, choose) as usize
    }

    #[inline]
    fn name_key(&self) -> usize {
        name_key(self.name, self.is_html())
    }
}

#[inline]
fn name_key(name: Name, is_html: bool) -> usize {
    2 * name.index() + usize::from(is_html)
}

/// The categories that have a chain, after the chain of all entries and those by name.
const CHAINED: [Categories; 4] =
    [Categories::HTML, Categories::SPECIAL, Categories::ENDS_LIST_ITEM_SEARCH, Categories::SCOPE];
const ALL: usize = 0;
const BY_NAME: usize = 1;
const BY_CATEGORY: usize = 2;

/// Pushes are this far apart in depth, which leaves room for the adoption agency's insertions.
const DEPTH_STEP: u64 = 1 << 32;

#[derive(Debug, Default)]
pub(crate) struct OpenElements {
    entries: Chains<OpenElement, { BY_CATEGORY + CHAINED.len() }>,
    root: Id,
    current: Id,
    last_by_name: Vec<Id>,
    last_by_category: [Id; CHAINED.len()],
    /// The context element of a fragment, which is not on the stack.
    context: Option<OpenElement>,
    pushes: u64,
    insertions: u64,
    /// How many entries lack [`Categories::MAY_STAY_OPEN`].
    must_close: usize,
}

impl OpenElements {
    pub(crate) fn reset(&mut self, context: Option<OpenElement>) {
        while self.current.is_some() {
            self.pop();
        }
        self.entries.clear();
        // One input with many names must not slow the audits of all later ones.
        self.last_by_name.resize(2 * Name::KNOWN + 16, Id::NONE);
        (self.context, self.pushes, self.insertions) = (context, 0, 0);
    }

    /// Empties it without trusting its chains, which an edit may have broken.
    pub(crate) fn discard(&mut self) {
        self.last_by_name.fill(Id::NONE);
        (self.root, self.current, self.last_by_category, self.must_close) = Default::default();
    }

    pub(crate) fn work(&self) -> u64 {
        self.pushes + self.insertions
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &OpenElement> {
        self.entries.forwards(self.current, ALL).map(|id| &self[id])
    }

    #[inline]
    pub(crate) fn current_id(&self) -> Id {
        self.current
    }

    #[inline]
    pub(crate) fn current(&self) -> &OpenElement {
        &self[self.current]
    }

    #[inline]
    pub(crate) fn adjusted_current(&self) -> &OpenElement {
        match &self.context {
            Some(context) if self.current == self.root => context,
            _ => self.current(),
        }
    }

    #[inline]
    pub(crate) fn context(&self) -> Option<&OpenElement> {
        self.context.as_ref()
    }

    /// Whether this is a fragment whose context is the HTML element `name`.
    pub(crate) fn context_is(&self, name: Name) -> bool {
        self.context.is_some_and(|context| context.is(name))
    }

    /// The `html` element.
    #[inline]
    pub(crate) fn root(&self) -> Id {
        self.root
    }

    /// The neighbour on the side of the root.
    pub(crate) fn outer(&self, id: Id) -> Id {
        self.entries.previous(id, ALL)
    }

    /// The neighbour on the side of the current node.
    pub(crate) fn inner(&self, id: Id) -> Id {
        self.entries.next(id, ALL, self.current)
    }

    /// The innermost HTML element with this name.
    #[inline]
    pub(crate) fn last(&self, name: Name) -> Id {
        self.last_with_key(name_key(name, true))
    }

    /// The innermost foreign element whose name in lower case is this.
    #[inline]
    pub(crate) fn last_foreign(&self, name: Name) -> Id {
        self.last_with_key(name_key(name, false))
    }

    #[inline]
    fn last_with_key(&self, key: usize) -> Id {
        self.last_by_name.get(key).copied().unwrap_or(Id::NONE)
    }

    /// The innermost HTML element with one of these names.
    #[inline]
    pub(crate) fn last_of(&self, names: &[Name]) -> Id {
        let each = names.iter().map(|&name| self.last(name));
        each.max_by_key(|&id| self[id].depth).unwrap_or(Id::NONE)
    }

    /// The innermost element in `category`, which must be one that has a chain.
    #[inline(always)]
    pub(crate) fn last_in(&self, category: Categories) -> Id {
        let chain = CHAINED.iter().position(|&chained| chained == category);
        self.last_by_category[chain.expect("the category has a chain")]
    }

    /// The entry of `node`, an HTML element with this name that no other such element follows.
    pub(crate) fn find(&self, name: Name, node: NodeId) -> Id {
        let id = self.last(name);
        if self[id].node == node { id } else { Id::NONE }
    }

    #[inline]
    pub(crate) fn has(&self, name: Name) -> bool {
        self.last(name).is_some()
    }

    /// Whether a walk from the current node would reach `id` no later than `boundary`.
    #[inline]
    pub(crate) fn is_reached(&self, id: Id, boundary: Id) -> bool {
        id.is_some() && self[id].depth >= self[boundary].depth
    }

    #[inline]
    pub(crate) fn is_in_scope(&self, id: Id, scope: Scope) -> bool {
        let within = |name| self.is_reached(id, self.last(name));
        let in_default_scope = || self.is_reached(id, self.last_in(Categories::SCOPE));
        match scope {
            Scope::Default => in_default_scope(),
            Scope::ListItem => in_default_scope() && within(tag::OL) && within(tag::UL),
            Scope::Button => in_default_scope() && within(tag::BUTTON),
            Scope::Table => within(tag::TABLE) && within(tag::TEMPLATE),
        }
    }

    #[inline]
    pub(crate) fn has_in_scope(&self, name: Name, scope: Scope) -> bool {
        self.is_in_scope(self.last(name), scope)
    }

    /// Whether an element is open that should have been closed before the body ends.
    pub(crate) fn has_unclosed(&self) -> bool {
        self.must_close > 0
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, mut element: OpenElement) -> Id {
        self.pushes += 1;
        element.depth = self.pushes * DEPTH_STEP;
        let key = element.name_key();
        if key >= self.last_by_name.len() {
            self.last_by_name.resize(key + 16, Id::NONE);
        }
        let joins = CHAINED.map(|category| element.is_in(category));
        let mut previous = [Id::NONE; _];
        (previous[ALL], previous[BY_NAME]) = (self.current, self.last_by_name[key]);
        for (chain, &last) in self.last_by_category.iter().enumerate() {
            previous[BY_CATEGORY + chain] = select_unpredictable(joins[chain], last, Id::NONE);
        }
        let id = self.entries.push(element, previous);
        if !self.current.is_some() {
            self.root = id;
        }
        (self.current, self.last_by_name[key]) = (id, id);
        for (chain, last) in self.last_by_category.iter_mut().enumerate() {
            *last = select_unpredictable(joins[chain], id, *last);
        }
        self.must_close += usize::from(!element.is_in(Categories::MAY_STAY_OPEN));
        id
    }

    /// Removes the current node, and returns its entry.
    #[inline(always)]
    pub(crate) fn pop(&mut self) -> OpenElement {
        let (id, element) = (self.current, *self.current());
        let previous = self.entries.release(id);
        (self.current, self.last_by_name[element.name_key()]) = (previous[ALL], previous[BY_NAME]);
        for (chain, last) in self.last_by_category.iter_mut().enumerate() {
            *last = select_unpredictable(*last == id, previous[BY_CATEGORY + chain], *last);
        }
        self.must_close -= usize::from(!element.is_in(Categories::MAY_STAY_OPEN));
        element
    }

    /// Removes an entry from anywhere, and returns it.
    pub(crate) fn remove(&mut self, id: Id) -> OpenElement {
        debug_assert!(id.is_some());
        let (categories, key) = (self[id].categories, self[id].name_key());
        self.entries.unlink(id, ALL, &mut self.current);
        self.entries.unlink(id, BY_NAME, &mut self.last_by_name[key]);
        for (chain, last) in self.last_by_category.iter_mut().enumerate() {
            if categories.any_of(CHAINED[chain]) {
                self.entries.unlink(id, BY_CATEGORY + chain, last);
            }
        }
        self.must_close -= usize::from(!categories.any_of(Categories::MAY_STAY_OPEN));
        self.entries.release(id);
        self[id]
    }

    /// Moves the formatting element `id` to just inside `block`, a few entries further in.
    pub(crate) fn move_inside(&mut self, id: Id, block: Id) {
        // Later arrivals stand nearer to the block, so depths count down.
        self.insertions += 1;
        self.entries[id].depth = self[block].depth + DEPTH_STEP - self.insertions;
        let (name, key) = (self[id].name, self[id].name_key());
        let nearest = |entries: &Chains<OpenElement, _>, wanted: &dyn Fn(&OpenElement) -> bool| {
            let passed = entries.backwards(block, ALL).take_while(|&other| other != id);
            passed.into_iter().find(|&other| wanted(&entries[other]))
        };
        let chains = [
            (BY_NAME, nearest(&self.entries, &|other| other.is(name)), &mut self.last_by_name[key]),
            (
                BY_CATEGORY,
                nearest(&self.entries, &OpenElement::is_html),
                &mut self.last_by_category[0],
            ),
            (ALL, Some(block), &mut self.current),
        ];
        for (chain, previous, last) in chains {
            if let Some(previous) = previous {
                self.entries.unlink(id, chain, last);
                self.entries.insert_after(id, previous, chain, last);
            }
        }
    }

    /// Puts `node`, a copy of the formatting element at `id`, in its place.
    pub(crate) fn replace_node(&mut self, id: Id, node: NodeId) {
        (self.entries[id].node, self.entries[id].container) = (node, node);
    }

    #[inline]
    pub(crate) fn set_formatting(&mut self, id: Id, entry: Id) {
        self.entries[id].formatting = entry;
    }

    /// Compares the depths and every chain with a walk.
    pub(crate) fn audit(&self) -> Result<(), String> {
        let all: Vec<Id> = self.entries.backwards(self.current, ALL).collect();
        if !all.is_sorted_by(|&inner, &outer| self[inner].depth > self[outer].depth) {
            return Err("the depths on the stack are out of order".into());
        }
        for (chain, &last) in self.last_by_category.iter().enumerate() {
            let members = all.iter().copied().filter(|&id| self[id].is_in(CHAINED[chain]));
            if !members.eq(self.entries.backwards(last, BY_CATEGORY + chain)) {
                return Err(format!("the stack's chain for {:?} is wrong", CHAINED[chain]));
            }
        }
        let mut expected = self.last_by_name.clone();
        for &id in &all {
            let next_of_name = self.entries.previous(id, BY_NAME);
            if std::mem::replace(&mut expected[self[id].name_key()], next_of_name) != id {
                return Err(format!(
                    "the stack's chain for the name of {:?} is wrong",
                    self[id].node
                ));
            }
        }
        match expected.iter().position(|id| id.is_some()) {
            Some(key) => {
                Err(format!("the stack's chain for name {} outlives its elements", key / 2))
            }
            None => Ok(()),
        }
    }
}

impl std::ops::Index<Id> for OpenElements {
    type Output = OpenElement;

    #[inline(always)]
    fn index(&self, id: Id) -> &OpenElement {
        &self.entries[id]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rules;
    use crate::names::tag::*;

    fn stack(names: &[Name]) -> OpenElements {
        let mut open = OpenElements::default();
        open.reset(None);
        for &name in names {
            let categories = Categories::of(Namespace::Html, name, Rules::default());
            open.push(OpenElement { name, categories, ..OpenElement::default() });
        }
        open
    }

    #[test]
    fn each_scope_has_its_own_boundaries() {
        let open = stack(&[HTML, TABLE, TD, P, UL, DIV, BUTTON, SPAN]);
        assert!(open.has_in_scope(P, Scope::Default) && !open.has_in_scope(P, Scope::Button));
        assert!(open.has_in_scope(DIV, Scope::ListItem) && !open.has_in_scope(P, Scope::ListItem));
        assert!(
            open.has_in_scope(TABLE, Scope::Table) && !open.has_in_scope(TABLE, Scope::Default)
        );
        assert!(open.has_in_scope(TD, Scope::Default) && !open.has_in_scope(LI, Scope::Table));
    }

    #[test]
    fn later_moves_stand_nearer_to_the_block() {
        let mut open = stack(&[HTML, B, I, DIV, SPAN]);
        open.move_inside(open.last(I), open.last(DIV));
        open.move_inside(open.last(B), open.last(DIV));
        let names: Vec<Name> = open.iter().map(|element| element.name).collect();
        assert_eq!((names, open.audit()), (vec![HTML, DIV, B, I, SPAN], Ok(())));
    }

    #[test]
    fn the_audit_sees_a_stale_index() {
        let mut open = stack(&[HTML, DIV, P]);
        open.last_by_name[name_key(DIV, true)] = Id::NONE;
        assert!(open.audit().is_err());
    }
}
