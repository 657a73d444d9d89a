//! Runs of tokens that must meet in order before some algorithm does anything at all.

use super::Writer;
use crate::generate::vocabulary::*;

impl Writer<'_, '_, '_> {
    pub(super) fn scene(&mut self) {
        match self.dice.below(16) {
            0..=2 => self.misnesting(),
            3..=5 => self.foreign_element(),
            6..=8 => self.select(),
            9..=11 => self.patch(),
            12..=14 => self.steered_tag(),
            _ => self.reference(),
        }
    }

    /// A start tag and its end tag, around a little content.
    pub(super) fn element(&mut self) {
        let tag = self.tag();
        self.start_tag(tag);
        match self.dice.below(3) {
            0 => {}
            1 => self.word(TEXT),
            _ => {
                let inner = self.tag();
                self.start_tag(inner);
            }
        }
        self.end_tag(tag);
    }

    /// A formatting element that is closed across other elements, formatting ones and blocks.
    fn misnesting(&mut self) {
        let outer = self.dice.pick(FORMATTING);
        self.start_tag(outer);
        let families = [FORMATTING, BLOCK, FORMATTING, BLOCK, INLINE, &["div"]];
        let blend = [self.dice.pick(&families), self.dice.pick(&families), BLOCK];
        let most = self.dice.pick(&[4, 14]);
        for _ in 0..=self.dice.below(most) {
            let family = self.dice.pick(&blend);
            let inner = self.dice.pick(family);
            self.start_tag(inner);
        }
        self.end_tag(outer);
    }

    /// An element in SVG or MathML, with names that are adjusted there.
    fn foreign_element(&mut self) {
        let (root, family) = self.dice.pick(&[
            ("svg", SVG),
            ("svg", SVG_MIXED_CASE),
            ("svg", SVG_MIXED_CASE),
            ("math", MATHML),
        ]);
        self.start_tag(root);
        let tag = self.dice.pick(family);
        self.open_tag(tag);
        for _ in 0..self.dice.below(4) {
            self.space();
            let name = self.dice.pick(FOREIGN_ATTRIBUTES);
            self.name(name);
        }
        self.word(&[">", ">", "/>"]);
    }

    fn steered_tag(&mut self) {
        let tag = self.dice.pick(STEERED);
        self.open_tag(tag);
        self.steering_attribute(steering_attributes(tag));
        self.out.push('>');
    }

    /// A `selectedcontent` among options that differ in their content.
    fn select(&mut self) {
        if !self.dice.one_in(8) {
            self.start_tag("select");
        }
        let parts = 2 + self.dice.below(4);
        let content = self.dice.below(2 * parts).saturating_sub(parts);
        for part in 0..parts {
            let tag = match self.dice.below(8) {
                _ if part == content => "selectedcontent",
                0..=4 => "option",
                5 => "optgroup",
                6 => self.dice.pick(FORM),
                _ => self.tag(),
            };
            self.start_tag(tag);
            match self.dice.below(8) {
                0..=3 => self.out.push(char::from(b'a' + part as u8)),
                4 => self.element(),
                5 => self.marker(),
                _ => {}
            }
            if tag != "optgroup" && !self.dice.one_in(4) {
                self.end_tag(tag);
            }
        }
        if self.dice.one_in(4) {
            self.patch_template();
        }
    }

    /// A marker, some content, and a template that names it.
    fn patch(&mut self) {
        // Before the body, a marker is out of the template's scope.
        self.word(&["", "<body>", "<div>", "<head>"]);
        self.marker();
        for _ in 0..self.dice.below(4) {
            if self.dice.one_in(2) { self.word(MARKERS) } else { self.element() }
        }
        self.patch_template();
    }

    fn patch_template(&mut self) {
        self.open_tag("template");
        self.out.push_str(" for=a>");
    }

    /// A processing instruction whose pseudo-attributes may or may not be well formed.
    pub(super) fn marker(&mut self) {
        if self.dice.one_in(2) {
            return self.word(MARKERS);
        }
        self.word(&["<?marker ", "<?start "]);
        self.word(MARKER_NAMES);
        self.space();
        match self.dice.below(4) {
            0 => self.word(MARKER_NAMES),
            1 => {
                self.out.push_str("b=\"");
                self.word(XML_REFERENCES);
                self.out.push('"');
            }
            _ => {
                // Each edge of a range of name characters, or the character just outside.
                let edge = self.dice.pick(XML_NAME_EDGES);
                let near = char::from_u32(edge as u32 + self.dice.pick(&[0, 1, 1, 2]) - 1);
                self.word(&["", "b"]);
                self.out.extend([near.unwrap_or(edge), '=', '"', '"']);
            }
        }
        self.word(&[">", "?>"]);
    }
}
