//! Runs of tokens that must meet in order before some algorithm does anything at all.

use super::Writer;
use crate::generate::vocabulary::*;

impl Writer<'_, '_, '_> {
    pub(super) fn scene(&mut self) {
        match self.dice.below(30) {
            0..=3 => self.misnesting(),
            4..=6 => self.foreign_element(),
            7..=11 => self.select(),
            12..=14 => self.patch(),
            15..=17 => self.steered_tag(),
            18 | 19 => self.namesakes(),
            20 => self.attribute_lists(),
            21 => self.tokenizer_tour(),
            22..=24 => self.named_marker(),
            25 | 26 => self.changing_select(),
            27 => self.reference_in_a_value(),
            _ => self.reference(),
        }
    }

    /// In an attribute, the character after a reference decides whether it is one.
    fn reference_in_a_value(&mut self) {
        let (tag, quote) = (self.tag(), self.dice.pick(&["\"", "'", ""]));
        self.open_tag(tag);
        self.out.extend([" a=", quote]);
        self.reference();
        self.out.extend([self.dice.pick(&["", "=", "x", "0"]), quote, ">"]);
    }

    /// Options that are moved or removed, and then a `selectedcontent` that shows the selected one.
    fn changing_select(&mut self) {
        const OPTIONS: &[&str] =
            &["<option>", "<option>", "<option selected>", "<option disabled>"];
        const BETWEEN: &[&str] = &["", "", "<div>", "<datalist>", "<optgroup>", "<option>", "<x>"];
        self.word(&["<select>", "<select>", "<select size=2>", "<select><optgroup>"]);
        self.word(&["", "<selectedcontent></selectedcontent>"]);
        let (open, close) = self.dice.pick(&[
            (["<b>", "<div>"], "</b></div>"),
            (["<?start name=\"a\">", ""], "</div></datalist><?end>"),
        ]);
        let count = 1 + self.dice.below(4);
        let changed = self.dice.below(count);
        for index in 0..count {
            if index == changed {
                self.out.extend([open[0], self.dice.pick(BETWEEN), open[1]]);
            }
            self.word(BETWEEN);
            self.word(OPTIONS);
            self.out.extend([&"abcd"[index..=index], "</option>"]);
            self.out.push_str(if index == changed { close } else { "</datalist>" });
        }
        match self.dice.one_in(8) {
            true => {
                self.out.push_str("<?marker name='a'></select><template for=a><option selected>z")
            }
            false => self.out.push_str("<template for=a></template><selectedcontent>"),
        }
    }

    /// Formatting elements that are equal or nearly so, and text for which they are reopened.
    fn namesakes(&mut self) {
        let names = [self.dice.pick(FORMATTING), self.dice.pick(FORMATTING)];
        let lists =
            self.dice.pick(&[["", "", " a"], [" a=1", " a=1", " a=2"], [" a b", " b a", ""]]);
        self.out.push_str("<p>");
        for _ in 0..4 + self.dice.below(6) {
            let name = names[usize::from(self.dice.one_in(6))];
            match self.dice.below(12) {
                0 => self.end_tag(name),
                1 => self.word(&["<object>", "</object>", "<x>", "</x>", "</p>x<p>"]),
                _ => {
                    self.open_tag(name);
                    self.word(&lists);
                    self.out.push('>');
                }
            }
        }
        self.out.push_str("</p>x");
    }

    /// Tags with so many attributes that a parser may keep them in another way, some repeated.
    /// Now and then as many names of elements follow.
    fn attribute_lists(&mut self) {
        let own = self.tag();
        let tag = self.dice.pick(&["html", "body", own, own]);
        for _ in 0..=self.dice.below(3) {
            self.open_tag(tag);
            let count = self.dice.pick(&[2, 3, 5, 9, 17, 27, 35]);
            for index in 0..count {
                let name = if self.dice.one_in(16) { self.dice.below(count) } else { index };
                let value = if self.dice.one_in(4) { "=1" } else { "" };
                self.out.push_str(&format!(" a{name}{value}"));
            }
            self.out.push('>');
        }
        if self.dice.one_in(4) {
            (0..40).for_each(|index| self.out.push_str(&format!("<x{index}>")));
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
        // `a` has steps of its own.
        let outer = if self.dice.one_in(4) { "a" } else { self.dice.pick(FORMATTING) };
        self.start_tag(outer);
        let families = [FORMATTING, BLOCK, FORMATTING, BLOCK, INLINE, &["div"]];
        let blend = [self.dice.pick(&families), self.dice.pick(&families), BLOCK];
        let most = self.dice.pick(&[4, 14]);
        if self.dice.one_in(6) {
            return self.deep_misnesting(outer);
        }
        for _ in 0..=self.dice.below(most) {
            let family = self.dice.pick(&blend);
            let inner = self.dice.pick(family);
            self.start_tag(inner);
        }
        self.end_tag(outer);
        // What the algorithm leaves on the stack and in the list shows only later.
        for _ in 0..self.dice.below(4) {
            let tag = self.tag_to_close();
            self.end_tag(tag);
            self.word(&["", "x"]);
        }
    }

    /// So many blocks that the adoption agency gives up, and then more tags of the same name.
    fn deep_misnesting(&mut self, name: &'static str) {
        for _ in 0..7 + self.dice.below(4) {
            self.out.push_str("<div>");
        }
        let count = self.dice.below(5);
        self.out.extend([self.dice.pick(&["</", "</", "<"]), name, ">"]);
        (0..count).for_each(|_| self.out.extend(["<", name, ">"]));
        (0..count).for_each(|_| self.out.extend(["</", name, ">"]));
        self.word(&["", "<x>", "</div>"]);
        self.out.extend([self.dice.pick(&["</", "</", "<"]), name, ">x"]);
        self.word(&["", "</div>y"]);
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
        let (parts, is_nested) = (2 + self.dice.below(5), self.dice.one_in(2));
        let content = self.dice.below(2 * parts).saturating_sub(parts);
        for part in 0..parts {
            while is_nested && self.dice.one_in(2) {
                self.word(OPTION_ANCESTORS);
            }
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
                6 => self.word(OPTION_CONTENTS),
                _ => {}
            }
            if tag != "optgroup" && !self.dice.one_in(4) {
                self.end_tag(tag);
            }
        }
        if is_nested {
            self.word(&["", "</b>", "<template for=a></template>", "<template for=a><option>z"]);
            self.word(&["", "<option>y", "<selectedcontent>"]);
        } else if self.dice.one_in(4) {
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
        while self.dice.one_in(3) {
            self.word(&["y</template>", "</template>"]);
            self.word(&["", "", "</div>", "<div>"]);
            self.word(MARKERS);
            self.patch_template();
        }
    }

    /// One marker and its template, so that nothing else decides whether the marker is well formed.
    fn named_marker(&mut self) {
        self.out.push_str("<div>");
        self.marker_with_attributes();
        self.word(&["<template for=a>x", "<template for=a>x", "<template for=a&>x"]);
    }

    fn patch_template(&mut self) {
        self.open_tag("template");
        self.out.push_str(" for=a>");
    }

    pub(super) fn marker(&mut self) {
        if self.dice.one_in(2) { self.word(MARKERS) } else { self.marker_with_attributes() }
    }

    /// A processing instruction whose pseudo-attributes may or may not be well formed.
    fn marker_with_attributes(&mut self) {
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
