//! Which mode a doctype puts the document in.

use super::TreeBuilder;
use crate::edits::tables::Table;
use crate::edits::words::Test;
use crate::store::Store;
use crate::{Deviation, Observer, QuirksMode};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// The mode for the latest doctype token.
    pub(crate) fn mode_for_doctype(&self) -> QuirksMode {
        let store = &self.buffers.document.store;
        let (name, public_id, system_id) = parts(store);
        let equal = |a: &str, b: &str| {
            a == b || (a.eq_ignore_ascii_case(b) && self.holds(Test::IdentifierCase, true))
        };
        let is_in = |table, id: &str| self.look_up(table, |entry| equal(entry, id)).is_some();
        let public_id = public_id.unwrap_or("");
        let starts_with =
            |prefix: &str| public_id.get(..prefix.len()).is_some_and(|start| equal(start, prefix));
        let has_prefix_in = |table| self.look_up(table, starts_with).is_some();
        let has_system_id = system_id
            .is_some_and(|id| !id.is_empty() || self.rules.has(Deviation::EmptySystemIdIsPresent));
        let is_html_401 = has_prefix_in(Table::Html401Prefixes);
        if self.holds(Test::ForceQuirks, store.doctype.force_quirks)
            || !self.holds(Test::DoctypeIsHtml, name == Some("html"))
            || self.edit_minds_the_case_of_the_name()
            || is_in(Table::QuirkyPublicIds, public_id)
            || system_id.is_some_and(|id| is_in(Table::QuirkySystemIds, id))
            || has_prefix_in(Table::QuirkyPrefixes)
            || (is_html_401 && !self.holds(Test::HasSystemId, has_system_id))
        {
            QuirksMode::Quirks
        } else if is_html_401 || has_prefix_in(Table::Xhtml10Prefixes) {
            QuirksMode::LimitedQuirks
        } else {
            QuirksMode::NoQuirks
        }
    }
}

/// Whether the latest doctype token is one that authors may write.
pub(crate) fn is_conforming(store: &Store) -> bool {
    matches!(parts(store), (Some("html"), None, None | Some("about:legacy-compat")))
}

fn parts(store: &Store) -> (Option<&str>, Option<&str>, Option<&str>) {
    let (doctype, string) = (&store.doctype, |span| store.strings.get(span));
    (doctype.name.map(string), doctype.public_id.map(string), doctype.system_id.map(string))
}
