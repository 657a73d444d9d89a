//! Short random tag soup, the same on every run.

const LENGTH: usize = 100;

#[rustfmt::skip]
const NAMES: &[&str] = &[
    "a", "b", "i", "em", "font", "nobr", "p", "div", "span", "li", "ul", "dd", "h1", "pre", "br",
    "hr", "img", "input", "form", "button", "select", "option", "optgroup", "table", "caption",
    "colgroup", "tbody", "tr", "td", "th", "template", "object", "ruby", "rt", "svg", "math", "mi",
    "desc", "foreignObject", "html", "head", "body", "x-y",
];
const ATTRIBUTES: &[&str] = &[" id=a", " class=\"b c\"", " type=hidden", " href='?a&amp;b'"];
const OTHERS: &[&str] = &["x", "text", " ", "two words", "\n", "&amp;", "&#65;", "<!--c-->"];

/// Marsaglia's xorshift.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 32) as usize % bound
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len())]
    }
}

/// `count` inputs of 100 bytes. None has a raw text element, which would make the rest easy.
pub fn soup(count: usize) -> Vec<String> {
    let mut random = Random(0x9E37_79B9_7F4A_7C15);
    let mut one = || {
        let mut input = String::new();
        while input.len() < LENGTH {
            match random.below(10) {
                0..4 => input.extend(["<", random.pick(NAMES), ">"]),
                4 => input.extend(["<", random.pick(NAMES), random.pick(ATTRIBUTES), ">"]),
                5..8 => input.extend(["</", random.pick(NAMES), ">"]),
                _ => input.push_str(random.pick(OTHERS)),
            }
        }
        input.truncate(LENGTH);
        input
    };
    (0..count).map(|_| one()).collect()
}
