//! [The insertion mode](https://html.spec.whatwg.org/multipage/parsing.html#the-insertion-mode).

use super::{Rule, TreeBuilder};
use crate::names::Name;
use crate::names::tag::*;
use crate::{Deviation, Observer};

macro_rules! modes {
    ($($variant:ident $name:literal $anchor:literal,)*) => {
        /// An insertion mode. Only edition 2023 has the last two.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Mode {
            $(#[doc = concat!("\"", $name, "\"")] $variant,)*
        }

        impl Mode {
            /// Every mode, in the standard's order.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The standard's name for it, in lower case.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            pub(super) fn anchor(self) -> &'static str {
                match self { $(Self::$variant => $anchor,)* }
            }
        }
    };
}

modes! {
    Initial "initial" "the-initial-insertion-mode",
    BeforeHtml "before html" "the-before-html-insertion-mode",
    BeforeHead "before head" "the-before-head-insertion-mode",
    InHead "in head" "parsing-main-inhead",
    InHeadNoscript "in head noscript" "parsing-main-inheadnoscript",
    AfterHead "after head" "the-after-head-insertion-mode",
    InBody "in body" "parsing-main-inbody",
    Text "text" "parsing-main-incdata",
    InTable "in table" "parsing-main-intable",
    InTableText "in table text" "parsing-main-intabletext",
    InCaption "in caption" "parsing-main-incaption",
    InColumnGroup "in column group" "parsing-main-incolgroup",
    InTableBody "in table body" "parsing-main-intbody",
    InRow "in row" "parsing-main-intr",
    InCell "in cell" "parsing-main-intd",
    InTemplate "in template" "parsing-main-intemplate",
    AfterBody "after body" "parsing-main-afterbody",
    InFrameset "in frameset" "parsing-main-inframeset",
    AfterFrameset "after frameset" "parsing-main-afterframeset",
    AfterAfterBody "after after body" "the-after-after-body-insertion-mode",
    AfterAfterFrameset "after after frameset" "the-after-after-frameset-insertion-mode",
    InSelect "in select" "parsing-main-inselect",
    InSelectInTable "in select in table" "parsing-main-inselectintable",
}

impl Mode {
    /// Whether it can take a run of characters with whitespace in it as one token.
    #[inline]
    pub(super) fn takes_mixed_text(self) -> bool {
        use Mode::*;
        matches!(
            self,
            InBody
                | Text
                | InTableText
                | InCaption
                | InCell
                | InTemplate
                | InSelect
                | InSelectInTable
        )
    }
}

const SETS_MODE: [Name; 14] = [
    TD, TH, TR, TBODY, THEAD, TFOOT, CAPTION, COLGROUP, TABLE, TEMPLATE, HEAD, BODY, FRAMESET, HTML,
];

const TABLE_PARTS: &[Name] = SETS_MODE.split_at(9).0;

impl<O: Observer> TreeBuilder<'_, O> {
    /// <https://html.spec.whatwg.org/multipage/parsing.html#reset-the-insertion-mode-appropriately>
    pub(super) fn reset_insertion_mode(&mut self) {
        self.rule(Rule::ResetInsertionMode);
        let open = &self.b.open;
        let mut id = open.last_of(&SETS_MODE);
        let has_select_modes = self.deviates(Deviation::InSelectModes);
        if has_select_modes && open.is_reached(open.last(SELECT), id) {
            id = open.last(SELECT);
        }
        let ignores_namespaces =
            self.deviates(Deviation::ResetIgnoresNamespaces) && self.flags.mode != Mode::Initial;
        if ignores_namespaces {
            let mut node = open.current_id();
            while node != id && open[node].is_html() {
                self.flags.search_steps += 1;
                node = open.outer(node);
            }
            id = node;
        }
        let is_last = id == open.root();
        let node = open.context().filter(|_| is_last).unwrap_or(&open[id]);
        self.flags.mode = match node.name {
            name if !(node.is_html() || ignores_namespaces && TABLE_PARTS.contains(&name)) => {
                Mode::InBody
            }
            SELECT if has_select_modes => match open[open.last_of(&[TABLE, TEMPLATE])].name {
                TABLE => Mode::InSelectInTable,
                _ => Mode::InSelect,
            },
            TD | TH if !is_last => Mode::InCell,
            TR => Mode::InRow,
            TBODY | THEAD | TFOOT => Mode::InTableBody,
            CAPTION => Mode::InCaption,
            COLGROUP => Mode::InColumnGroup,
            TABLE => Mode::InTable,
            TEMPLATE => self.b.template_modes.last().copied().unwrap_or(Mode::InBody),
            HEAD if !is_last => Mode::InHead,
            FRAMESET => Mode::InFrameset,
            HTML if self.flags.head.is_none() => Mode::BeforeHead,
            HTML => Mode::AfterHead,
            _ => Mode::InBody,
        };
    }
}
