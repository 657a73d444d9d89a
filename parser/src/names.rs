//! Tag names as integers.

use std::ops::Range;

use crate::scan;
use crate::string_set::StringSet;

/// A local name. Those in [`tag`] are constants; others are numbered per document.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Name(u32);

macro_rules! known_names {
    ($($constant:ident $text:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($constant),* }

        /// The names that have rules of their own, and others common enough to spare a hash.
        #[allow(dead_code)]
        pub(crate) mod tag {
            use super::{Name, Position};
            $(pub(crate) const $constant: Name = Name(Position::$constant as u32);)*
        }

        const KNOWN: &[&str] = &[$($text),*];
    };
}

known_names! {
    // The formatting elements come first, so that they can index a small array.
    A "a", B "b", BIG "big", CODE "code", EM "em", FONT "font", I "i", NOBR "nobr", S "s",
    SMALL "small", STRIKE "strike", STRONG "strong", TT "tt", U "u",

    ABBR "abbr", ADDRESS "address", ANNOTATION_XML "annotation-xml", APPLET "applet", AREA "area",
    ARTICLE "article", ASIDE "aside", AUDIO "audio", BASE "base", BASEFONT "basefont",
    BGSOUND "bgsound", BLOCKQUOTE "blockquote", BODY "body", BR "br", BUTTON "button",
    CANVAS "canvas", CAPTION "caption", CENTER "center", CIRCLE "circle", CITE "cite", COL "col",
    COLGROUP "colgroup", DATALIST "datalist", DD "dd", DEFS "defs", DEL "del", DESC "desc",
    DETAILS "details", DIALOG "dialog", DIR "dir", DIV "div", DL "dl", DT "dt", EMBED "embed",
    FIELDSET "fieldset", FIGCAPTION "figcaption", FIGURE "figure", FOOTER "footer",
    FOREIGN_OBJECT "foreignObject", FORM "form", FRAME "frame", FRAMESET "frameset", G "g",
    H1 "h1", H2 "h2", H3 "h3", H4 "h4", H5 "h5", H6 "h6", HEAD "head", HEADER "header",
    HGROUP "hgroup", HR "hr", HTML "html", IFRAME "iframe", IMAGE "image", IMG "img",
    INPUT "input", INS "ins", ISINDEX "isindex", KBD "kbd", KEYGEN "keygen", LABEL "label",
    LEGEND "legend", LI "li", LINE "line", LINK "link", LISTING "listing", MAIN "main",
    MALIGNMARK "malignmark", MARQUEE "marquee", MATH "math", MENU "menu", META "meta",
    MGLYPH "mglyph", MI "mi", MN "mn", MO "mo", MROW "mrow", MS "ms", MTEXT "mtext", NAV "nav",
    NOEMBED "noembed", NOFRAMES "noframes", NOSCRIPT "noscript", OBJECT "object", OL "ol",
    OPTGROUP "optgroup", OPTION "option", P "p", PARAM "param", PATH "path", PICTURE "picture",
    PLAINTEXT "plaintext", POLYGON "polygon", PRE "pre", Q "q", RB "rb", RECT "rect", RP "rp",
    RT "rt", RTC "rtc", RUBY "ruby", SCRIPT "script", SEARCH "search", SECTION "section",
    SELECT "select", SELECTEDCONTENT "selectedcontent", SOURCE "source", SPAN "span", STOP "stop",
    STYLE "style", SUB "sub", SUMMARY "summary", SUP "sup", SVG "svg", SYMBOL "symbol",
    TABLE "table", TBODY "tbody", TD "td", TEMPLATE "template", TEXTAREA "textarea",
    TFOOT "tfoot", TH "th", THEAD "thead", TIME "time", TITLE "title", TR "tr", TRACK "track",
    UL "ul", USE "use", VAR "var", VIDEO "video", WBR "wbr", XMP "xmp",

    // Only edits name these: tags that earlier texts had rules for, and one as the stack has it.
    COMMAND "command", MENUITEM "menuitem", FOREIGN_OBJECT_IN_LOWER_CASE "foreignobject",
}

impl Name {
    /// How many names are constants.
    pub(crate) const KNOWN: usize = KNOWN.len();
    /// How many names are those of formatting elements.
    pub(crate) const FORMATTING: usize = tag::U.index() + 1;

    #[inline]
    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(crate) fn if_known(self) -> Option<Self> {
        (self.index() < Self::KNOWN).then_some(self)
    }

    /// The text of a name that is a constant.
    pub(crate) fn known_text(self) -> &'static str {
        KNOWN[self.index()]
    }

    pub(crate) fn from_known_text(text: &str) -> Option<Self> {
        KNOWN.iter().position(|&known| known == text).map(|position| Self(position as u32))
    }

    /// The known name at `range` of `bytes`. NULs at its end do not count.
    #[inline(always)]
    pub(crate) fn known(bytes: &[u8], range: Range<usize>) -> Option<Self> {
        let mask = MASKS.get(range.len())?;
        let rest = &bytes[range.start..];
        let block = match rest.first_chunk() {
            Some(&block) => u128::from_le_bytes(block),
            None => u128::from_le_bytes(scan::last_block(bytes))
                .unbounded_shr(8 * (16 - rest.len() as u32)),
        };
        let position = INDEX[hash(block & mask, MULTIPLIER)];
        (*KEYS.get(usize::from(position))? == block & mask).then_some(Self(position.into()))
    }
}

const SLOTS: usize = 1 << 11;
const EMPTY: u8 = u8::MAX;

/// By length, the bits of a packed name.
static MASKS: [u128; 16] = {
    let mut masks = [0; 16];
    let mut length = 0;
    while length < 16 {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

static KEYS: [u128; Name::KNOWN] = {
    let mut keys = [0; Name::KNOWN];
    let mut position = 0;
    while position < Name::KNOWN {
        keys[position] = pack(KNOWN[position].as_bytes());
        position += 1;
    }
    keys
};

/// The first multiplier in a fixed series under which no two known names collide.
const MULTIPLIER: u64 = {
    const STEP: u64 = 0x9E37_79B9_7F4A_7C15;
    let mut multiplier = STEP;
    while index_with(multiplier).is_none() {
        multiplier = multiplier.wrapping_mul(STEP);
    }
    multiplier
};

/// Positions in `KEYS`, by hash.
static INDEX: [u8; SLOTS] = index_with(MULTIPLIER).unwrap();

const fn index_with(multiplier: u64) -> Option<[u8; SLOTS]> {
    assert!(Name::KNOWN < EMPTY as usize);
    let mut index = [EMPTY; SLOTS];
    let mut position = 0;
    while position < Name::KNOWN {
        let slot = hash(KEYS[position], multiplier);
        if index[slot] != EMPTY {
            return None;
        }
        index[slot] = position as u8;
        position += 1;
    }
    Some(index)
}

const fn pack(name: &[u8]) -> u128 {
    let (mut key, mut i) = (0, name.len());
    while i > 0 {
        i -= 1;
        key = key << 8 | name[i] as u128;
    }
    key
}

#[inline]
const fn hash(key: u128, multiplier: u64) -> usize {
    let folded = key as u64 ^ (key >> 64) as u64;
    (folded.wrapping_mul(multiplier) >> (64 - SLOTS.ilog2())) as usize
}

/// The names of one document that are not constants.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    texts: StringSet,
    /// Noted once, as a name may be long and be asked about often.
    has_hyphen: Vec<bool>,
}

impl Names {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.texts.clear();
        self.has_hyphen.clear();
    }

    pub(crate) fn intern(&mut self, text: &str) -> Name {
        let known = Name::known(text.as_bytes(), 0..text.len());
        let known = known.filter(|name| KNOWN[name.index()].len() == text.len());
        known.unwrap_or_else(|| self.number(text))
    }

    /// A name with the text of the constant `name`, which no rule takes for it.
    pub(crate) fn intern_as_unknown(&mut self, name: Name) -> Name {
        self.number(name.known_text())
    }

    fn number(&mut self, text: &str) -> Name {
        let number = self.texts.intern(text);
        if number == self.has_hyphen.len() {
            self.has_hyphen.push(text.contains('-'));
        }
        Name((Name::KNOWN + number) as u32)
    }

    pub(crate) fn has_hyphen(&self, name: Name) -> bool {
        match KNOWN.get(name.index()) {
            Some(text) => text.contains('-'),
            None => self.has_hyphen[name.index() - Name::KNOWN],
        }
    }

    #[inline]
    pub(crate) fn text(&self, name: Name) -> &str {
        match KNOWN.get(name.index()) {
            Some(text) => text,
            None => self.texts.get(name.index() - Name::KNOWN),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_keeps_its_text_and_number() {
        let mut names = Names::default();
        for (position, text) in KNOWN.iter().chain(&["x", "a\0", "selectedcontents"]).enumerate() {
            let name = names.intern(text);
            assert_eq!((name.index(), names.text(name)), (position, *text));
            assert_eq!(names.intern(text), name);
        }
    }
}
