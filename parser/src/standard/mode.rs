//! [The insertion modes](https://html.spec.whatwg.org/multipage/parsing.html#the-insertion-mode).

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

            pub(crate) fn anchor(self) -> &'static str {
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
