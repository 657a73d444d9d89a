//! The standard's tables of strings, as edits see them.

use super::words::words;
use crate::standard::{foreign_names, quirks};

words! {
    Table {
        SvgTags "svg-tag-names" "the table of SVG tag names",
        SvgAttributes "svg-attributes" "the table of SVG attributes",
        MathMlAttributes "mathml-attributes" "the table of MathML attributes",
        ForeignAttributes "foreign-attributes" "the table of foreign attributes",
        FontAttributes "font-attributes" "the list of attributes that make `font` break out",
        HtmlEncodings "html-encodings" "the list of encodings that make an integration point",
        QuirkyPublicIds "quirky-public-ids" "the list of public identifiers that mean quirks",
        QuirkySystemIds "quirky-system-ids" "the list of system identifiers that mean quirks",
        QuirkyPrefixes "quirky-prefixes" "the list of prefixes that mean quirks",
        Html401Prefixes "html-401-prefixes" "the list of HTML 4.01's prefixes",
        Xhtml10Prefixes "xhtml-10-prefixes" "the list of prefixes that mean limited quirks",
    }
}

impl Table {
    pub(crate) fn standard_entries(self) -> &'static [&'static str] {
        match self {
            Self::SvgTags => &foreign_names::SVG_TAGS[..],
            Self::SvgAttributes => &foreign_names::SVG_ATTRIBUTES[..],
            Self::MathMlAttributes => &foreign_names::MATHML_ATTRIBUTES[..],
            Self::ForeignAttributes => &foreign_names::FOREIGN_ATTRIBUTES[..],
            Self::FontAttributes => &foreign_names::FONT_ATTRIBUTES[..],
            Self::HtmlEncodings => &foreign_names::HTML_ENCODINGS[..],
            Self::QuirkyPublicIds => &quirks::QUIRKY_PUBLIC_IDS[..],
            Self::QuirkySystemIds => &quirks::QUIRKY_SYSTEM_IDS[..],
            Self::QuirkyPrefixes => &quirks::QUIRKY_PREFIXES[..],
            Self::Html401Prefixes => &quirks::HTML_401_PREFIXES[..],
            Self::Xhtml10Prefixes => &quirks::XHTML_10_PREFIXES[..],
        }
    }

    /// What earlier texts of the standard had in it as well.
    pub(crate) fn former_entries(self) -> &'static [&'static str] {
        match self {
            Self::SvgAttributes => {
                &["contentScriptType", "contentStyleType", "externalResourcesRequired", "filterRes"]
            }
            Self::ForeignAttributes => &["xml:base"],
            _ => &[],
        }
    }

    pub(crate) fn entries(self) -> impl Iterator<Item = &'static str> {
        self.standard_entries().iter().chain(self.former_entries()).copied()
    }
}
