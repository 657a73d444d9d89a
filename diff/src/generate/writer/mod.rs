//! Writing tag soup.
//!
//! Bugs need a few particular tags to meet. So each case draws on a small palette, rather than
//! on every tag, and its end tags mostly match start tags that it has written.

mod scenes;
mod states;

use super::dice::Dice;
use super::vocabulary::*;

const PALETTE: usize = 6;
const REMEMBERED: usize = 8;

pub(super) struct Writer<'d, 'u, 'a> {
    dice: &'d mut Dice<'u, 'a>,
    out: &'d mut String,
    palette: [&'static str; PALETTE],
    palette_size: usize,
    /// The latest start tags, as a ring.
    opened: [&'static str; REMEMBERED],
    opened_count: usize,
}

pub(super) fn any_tag(dice: &mut Dice<'_, '_>) -> &'static str {
    let family = dice.pick(FAMILIES);
    dice.pick(family)
}

impl<'d, 'u, 'a> Writer<'d, 'u, 'a> {
    pub(super) fn new(dice: &'d mut Dice<'u, 'a>, out: &'d mut String) -> Self {
        let (mut palette, mut family) = ([""; PALETTE], FORMATTING);
        let palette_size = 2 + dice.below(PALETTE - 1);
        for (index, tag) in palette[..palette_size].iter_mut().enumerate() {
            if index == 0 || !dice.one_in(3) {
                family = dice.pick(FAMILIES);
            }
            *tag = dice.pick(family);
        }
        Self { dice, out, palette, palette_size, opened: [""; REMEMBERED], opened_count: 0 }
    }

    /// A whole input. The rules for a fragment differ mostly in tags near to its `context`.
    pub(super) fn document(&mut self, context: Option<&'static str>) {
        if let Some(context) = context {
            let family = FAMILIES.iter().find(|family| family.contains(&context));
            self.palette[0] = family.map_or(context, |family| self.dice.pick(family));
            self.remember(context);
        } else if self.dice.one_in(8) {
            self.doctype();
        }
        match self.dice.below(20) {
            0..=6 => {}
            7..=9 => self.scene(),
            10 => return self.token_in_a_mode(),
            11 if self.dice.one_in(2) => return self.token_in_a_mode(),
            11 | 12 => return self.tokenizer_tour(),
            _ => self.word(OPENINGS),
        }
        let most = self.dice.pick(&[4, 8, 8, 12, 12, 16, 24, 40]);
        let count = 1 + self.dice.below(most);
        self.tokens(count);
        // Text or a comment at the end shows where the parser stands.
        match self.dice.below(8) {
            0..=3 => self.out.push('x'),
            4 => self.out.push_str("<!---->"),
            5 => self.out.push_str("<frameset>"),
            _ => {}
        }
    }

    pub(super) fn tokens(&mut self, count: usize) {
        let mut starts = [self.out.len(); 3];
        for index in 0..count {
            starts[index % starts.len()] = self.out.len();
            self.token();
            if self.dice.one_in(32) {
                let start = self.dice.pick(&starts);
                self.repeat_from(start);
            }
        }
    }

    /// Repeats often enough for the three-of-a-kind rule and the adoption agency's limits.
    fn repeat_from(&mut self, start: usize) {
        let range = start..self.out.len();
        for _ in 0..self.dice.pick(&[1, 2, 3, 3, 4, 5, 8, 9]) {
            if self.out.len() < LONGEST {
                self.out.extend_from_within(range.clone());
            }
        }
    }

    fn token(&mut self) {
        match self.dice.below(64) {
            0..=27 => {
                let tag = self.tag();
                self.start_tag(tag);
            }
            28..=42 => {
                let tag = self.tag_to_close();
                self.end_tag(tag);
            }
            43..=51 => self.word(TEXT),
            52..=56 => self.word(OPENINGS),
            57 => self.out.push_str("<!---->"),
            58 => self.reference(),
            59 => self.word(ODD_MARKUP),
            60 => self.noise(),
            _ => match self.dice.below(16) {
                0..=2 => self.doctype(),
                3 => self.marker(),
                4..=7 => self.scene(),
                _ => self.element(),
            },
        }
    }

    fn word(&mut self, words: &[&str]) {
        self.out.push_str(self.dice.pick(words));
    }

    fn tag(&mut self) -> &'static str {
        if self.dice.one_in(8) {
            any_tag(self.dice)
        } else {
            self.dice.pick(&self.palette[..self.palette_size])
        }
    }

    fn tag_to_close(&mut self) -> &'static str {
        if self.opened_count == 0 || self.dice.one_in(3) {
            self.tag()
        } else {
            self.dice.pick(&self.opened[..self.opened_count.min(REMEMBERED)])
        }
    }

    fn name(&mut self, name: &str) {
        self.out.push_str(name);
        if self.dice.one_in(64) {
            let start = self.out.len() - name.len();
            self.out[start..].make_ascii_uppercase();
        }
    }

    fn remember(&mut self, tag: &'static str) {
        self.opened[self.opened_count % REMEMBERED] = tag;
        self.opened_count += 1;
    }

    /// A start tag, up to the end of its name.
    fn open_tag(&mut self, tag: &'static str) {
        self.remember(tag);
        self.out.push('<');
        self.name(tag);
    }

    fn start_tag(&mut self, tag: &'static str) {
        self.open_tag(tag);
        self.attributes(tag);
        self.out.push_str(if self.dice.one_in(24) { "/>" } else { ">" });
        // Left open, these would turn the rest of the case into text.
        let holds_text = matches!(
            tag,
            "title" | "textarea" | "style" | "script" | "xmp" | "iframe" | "noembed" | "noframes"
        );
        if holds_text && !self.dice.one_in(8) {
            self.raw_text(tag);
        }
    }

    fn raw_text(&mut self, tag: &'static str) {
        for _ in 0..self.dice.pick(&[0, 1, 1, 2, 4]) {
            match self.dice.below(8) {
                0..=2 => self.word(TEXT),
                3 => self.reference(),
                4 => self.word(&["<!--", "-->", "<script>", "</script>", "<!--<script>", "-"]),
                5 => self.out.extend(["</", tag]),
                _ => self.word(ODD_MARKUP),
            }
        }
        self.end_tag(tag);
    }

    fn attributes(&mut self, tag: &str) {
        let steering = steering_attributes(tag);
        if !steering.is_empty() && self.dice.one_in(2) {
            self.steering_attribute(steering);
        }
        while self.dice.one_in(8) {
            self.space();
            let is_foreign = SVG.contains(&tag) || MATHML.contains(&tag);
            if self.dice.one_in(if is_foreign { 2 } else { 8 }) {
                let name = self.dice.pick(FOREIGN_ATTRIBUTES);
                self.name(name);
            } else if self.dice.one_in(16) {
                self.spaced_attribute();
            } else {
                self.word(ATTRIBUTES);
            }
        }
    }

    fn steering_attribute(&mut self, choices: &[&str]) {
        let attribute = self.dice.pick(choices);
        // Code that picks a value apart tends to trip where it ends early, above all after a word.
        let mut cut = attribute.len();
        if self.dice.one_in(5) {
            cut = 1 + self.dice.below(attribute.len());
            if !self.dice.one_in(3) {
                cut += attribute[cut..].bytes().take_while(u8::is_ascii_alphabetic).count();
            }
        }
        self.out.extend([" ", &attribute[..cut]]);
        if attribute[..cut].matches('"').count() % 2 == 1 {
            self.out.push('"');
        }
    }

    /// Each gap in an attribute is a state of the tokenizer.
    fn spaced_attribute(&mut self) {
        for part in ["a", "=", self.dice.pick(&["b", "'b'", "\"b\""])] {
            self.out.push_str(part);
            self.word(ODD_SPACES);
        }
    }

    fn end_tag(&mut self, tag: &str) {
        self.out.push_str("</");
        self.name(tag);
        if self.dice.one_in(48) {
            self.word(&[" ", "/", " a=1", "\n"]);
        }
        self.out.push('>');
    }

    fn reference(&mut self) {
        match self.dice.below(8) {
            0 => {
                self.out.push('&');
                self.out.push_str(self.dice.pick(ladle_parser::named_references::all()).0);
            }
            1 => self.out.push_str(&format!("&#{};", self.dice.below(0x100))),
            // Each of these has its own row in the standard's table.
            3 => self.out.push_str(&format!("&#x{:X};", 0x80 + self.dice.below(0x20))),
            2 => self.word(&["&", "&#", "&#x", "&x", "&lt", "&#10"]),
            _ => self.word(REFERENCES),
        }
        // A reference ends by looking ahead, and so meets the normalizing of newlines.
        match self.dice.below(8) {
            0 | 1 => self.word(CHARACTERS),
            2 | 3 => self.word(ODD_SPACES),
            _ => {}
        }
    }

    /// A few characters of the kinds that move the tokenizer between states.
    fn noise(&mut self) {
        for _ in 0..=self.dice.below(4) {
            self.word(CHARACTERS);
        }
    }

    fn doctype(&mut self) {
        self.word(&[
            "<!DOCTYPE html",
            "<!DOCTYPE html",
            "<!DOCTYPE html",
            "<!doctype HTML",
            "<!DOCTYPE x",
            "<!DOCTYPE",
        ]);
        let quote = self.dice.pick(&["\"", "\"", "'"]);
        let shape = self.dice.below(8);
        if shape >= 4 {
            let (id, rest) = (self.dice.pick(PUBLIC_IDS), self.dice.pick(&["", "EN"]));
            self.space();
            self.out.push_str("PUBLIC");
            self.space();
            self.out.push_str(quote);
            self.name(id);
            self.out.extend([rest, quote]);
        }
        if shape == 3 || shape >= 6 {
            self.space();
            self.out.extend([
                if shape == 3 { "SYSTEM " } else { "" },
                quote,
                self.dice.pick(SYSTEM_IDS),
                quote,
            ]);
        }
        self.out.push('>');
    }

    fn space(&mut self) {
        let odd = self.dice.one_in(8);
        self.word(if odd { ODD_SPACES } else { &[" "] });
    }
}
