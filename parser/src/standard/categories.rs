//! The sets of elements that the standard names, as bits.

use crate::names::Name;
use crate::names::tag::*;
use crate::{Deviation, Namespace, Rules};

/// The sets that one element belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Categories(u16);

impl Categories {
    pub(crate) const HTML: Self = Self(1);
    /// <https://html.spec.whatwg.org/multipage/parsing.html#special>
    pub(crate) const SPECIAL: Self = Self(1 << 1);
    /// Ends the search for an `li`, `dd` or `dt` to close: special but for `address`, `div`, `p`.
    pub(crate) const ENDS_LIST_ITEM_SEARCH: Self = Self(1 << 2);
    /// <https://html.spec.whatwg.org/multipage/parsing.html#has-an-element-in-scope>
    pub(crate) const SCOPE: Self = Self(1 << 3);
    /// <https://html.spec.whatwg.org/multipage/parsing.html#generate-implied-end-tags>
    pub(crate) const IMPLIED_END: Self = Self(1 << 4);
    /// The further elements whose end tags are implied "thoroughly".
    pub(crate) const THOROUGHLY_IMPLIED_END: Self = Self(1 << 5);
    /// It is no error for these to be open when the body ends.
    pub(crate) const MAY_STAY_OPEN: Self = Self(1 << 6);
    pub(crate) const HEADING: Self = Self(1 << 7);
    /// Content bound for these is foster parented.
    pub(crate) const FOSTERS: Self = Self(1 << 8);
    pub(crate) const MATHML_TEXT_INTEGRATION_POINT: Self = Self(1 << 9);
    pub(crate) const HTML_INTEGRATION_POINT: Self = Self(1 << 10);

    const ALL_SPECIAL: Self = Self::SPECIAL.with(Self::ENDS_LIST_ITEM_SEARCH);
    const FOREIGN_BOUNDARY: Self = Self::ALL_SPECIAL.with(Self::SCOPE);

    #[inline]
    pub(crate) const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline]
    pub(crate) fn any_of(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Those of an element with this name. An `annotation-xml` may have one more.
    #[inline]
    pub(crate) fn of(namespace: Namespace, name: Name, rules: Rules) -> Self {
        let categories = match (namespace, name) {
            (Namespace::Html, _) => HTML_TABLE.get(name.index()).copied().unwrap_or(Self::HTML),
            (Namespace::MathMl, MI | MO | MN | MS | MTEXT) => {
                Self::FOREIGN_BOUNDARY.with(Self::MATHML_TEXT_INTEGRATION_POINT)
            }
            (Namespace::MathMl, ANNOTATION_XML) => Self::FOREIGN_BOUNDARY,
            (Namespace::Svg, FOREIGN_OBJECT | DESC | TITLE) => {
                Self::FOREIGN_BOUNDARY.with(Self::HTML_INTEGRATION_POINT)
            }
            _ => Self::default(),
        };
        let is_old_select = name == SELECT && rules.has(Deviation::InSelectModes);
        if is_old_select { categories.without(Self::SCOPE) } else { categories }
    }
}

pub(crate) const HEADINGS: [Name; 6] = [H1, H2, H3, H4, H5, H6];

#[rustfmt::skip]
const SETS: &[(Categories, &[Name])] = &[
    (Categories::SPECIAL, &[ADDRESS, DIV, P]),
    (Categories::ALL_SPECIAL, &[
        APPLET, AREA, ARTICLE, ASIDE, BASE, BASEFONT, BGSOUND, BLOCKQUOTE, BODY, BR, BUTTON,
        CAPTION, CENTER, COL, COLGROUP, DD, DETAILS, DIR, DL, DT, EMBED, FIELDSET, FIGCAPTION,
        FIGURE, FOOTER, FORM, FRAME, FRAMESET, H1, H2, H3, H4, H5, H6, HEAD, HEADER, HGROUP, HR,
        HTML, IFRAME, IMG, INPUT, KEYGEN, LI, LINK, LISTING, MAIN, MARQUEE, MENU, META, NAV,
        NOEMBED, NOFRAMES, NOSCRIPT, OBJECT, OL, PARAM, PLAINTEXT, PRE, SCRIPT, SEARCH, SECTION,
        SELECT, SOURCE, STYLE, SUMMARY, TABLE, TBODY, TD, TEMPLATE, TEXTAREA, TFOOT, TH, THEAD,
        TITLE, TR, TRACK, UL, WBR, XMP,
    ]),
    (Categories::SCOPE, &[APPLET, CAPTION, HTML, TABLE, TD, TH, MARQUEE, OBJECT, SELECT, TEMPLATE]),
    (Categories::IMPLIED_END.with(Categories::MAY_STAY_OPEN), &[
        DD, DT, LI, OPTGROUP, OPTION, P, RB, RP, RT, RTC,
    ]),
    (Categories::THOROUGHLY_IMPLIED_END, &[CAPTION, COLGROUP, TBODY, TD, TFOOT, TH, THEAD, TR]),
    (Categories::MAY_STAY_OPEN, &[TBODY, TD, TFOOT, TH, THEAD, TR, BODY, HTML]),
    (Categories::HEADING, &HEADINGS),
    (Categories::FOSTERS, &[TABLE, TBODY, TFOOT, THEAD, TR]),
];

static HTML_TABLE: [Categories; Name::KNOWN] = {
    let mut table = [Categories::HTML; Name::KNOWN];
    let mut set = 0;
    while set < SETS.len() {
        let (category, names) = SETS[set];
        let mut member = 0;
        while member < names.len() {
            let index = names[member].index();
            table[index] = table[index].with(category);
            member += 1;
        }
        set += 1;
    }
    table
};
