//! A forgiving scanner of XML syntax.
//!
//! HTML's tokenizer does not fit: it misreads XML's names, CDATA sections, internal subsets and
//! some numeric references.

use ladle_graph::{Attribute, Kind, Node};

pub(super) enum Piece<'a> {
    Start(Node),
    End(&'a str),
    /// Text, an empty-element tag, or any other node that takes no children.
    Whole(Node),
}

pub(super) struct Scanner<'a> {
    rest: &'a str,
}

impl<'a> Iterator for Scanner<'a> {
    type Item = Piece<'a>;

    fn next(&mut self) -> Option<Piece<'a>> {
        loop {
            if self.rest.is_empty() {
                return None;
            } else if let Some(piece) = self.piece() {
                return Some(piece);
            }
        }
    }
}

impl<'a> Scanner<'a> {
    pub(super) fn new(input: &'a str) -> Self {
        let rest = input.strip_prefix('\u{feff}').unwrap_or(input);
        Self { rest }
    }

    /// `None` for markup that makes no node: the XML declaration and an empty CDATA section.
    fn piece(&mut self) -> Option<Piece<'a>> {
        let node = if self.eat("<!--") {
            Node::new(Kind::Comment, "", self.through("-->"))
        } else if self.eat("<![CDATA[") {
            Node::text(Some(self.through("]]>")).filter(|data| !data.is_empty())?)
        } else if self.eat_before_name("<!") {
            self.declaration()
        } else if self.eat_before_name("<?") {
            let body = self.through("?>");
            let (target, data) = body.split_once(is_space).unwrap_or((body, ""));
            let target = Some(target).filter(|&target| target != "xml")?;
            Node::new(Kind::ProcessingInstruction, target, data.trim_ascii_start())
        } else if self.eat_before_name("</") {
            let name = self.name();
            self.through(">");
            return Some(Piece::End(name));
        } else if self.eat_before_name("<") {
            return Some(self.start_tag());
        } else if self.eat("<") {
            Node::text("<")
        } else {
            Node::text(unescape(self.until(|c| c == '<')))
        };
        Some(Piece::Whole(node))
    }

    fn start_tag(&mut self) -> Piece<'a> {
        let mut element = Node::element(self.name());
        loop {
            self.skip_spaces();
            if self.eat("/>") {
                return Piece::Whole(element);
            } else if self.eat(">") || self.rest.is_empty() {
                return Piece::Start(element);
            } else if !(self.eat("/") || self.eat("=")) {
                element.attributes.push(self.attribute());
            }
        }
    }

    fn attribute(&mut self) -> Attribute {
        let name = self.name();
        self.skip_spaces();
        if !self.eat("=") {
            return Attribute::new(name, "");
        }
        self.skip_spaces();
        let quoted = self.quoted();
        let value = quoted.unwrap_or_else(|| self.until(|c| is_space(c) || c == '>'));
        Attribute::new(name, unescape(&value.replace(['\t', '\n'], " ")))
    }

    /// A doctype. Any other declaration is kept as a comment.
    fn declaration(&mut self) -> Node {
        let keyword = self.rest.get(.."DOCTYPE".len());
        let Some(keyword) = keyword.filter(|word| word.eq_ignore_ascii_case("DOCTYPE")) else {
            return Node::new(Kind::Comment, "", self.through(">"));
        };
        self.eat(keyword);
        let mut word = || {
            self.skip_spaces();
            self.until(|c| is_space(c) || "[>\"'".contains(c))
        };
        let (name, is_public) = (word(), word().eq_ignore_ascii_case("PUBLIC"));
        let mut literal = || {
            self.skip_spaces();
            self.quoted().unwrap_or_default()
        };
        let public_id = if is_public { literal() } else { "" };
        let doctype = Node::doctype(name, public_id, literal());
        self.skip_spaces();
        if self.eat("[") {
            self.skip_internal_subset();
        }
        self.through(">");
        doctype
    }

    fn skip_internal_subset(&mut self) {
        while !self.rest.is_empty() && !self.eat("]") {
            if self.eat("<!--") {
                self.through("-->");
            } else if self.eat("<?") {
                self.through("?>");
            } else if self.quoted().is_none() {
                self.eat("<");
                self.until(|c| "]<\"'".contains(c));
            }
        }
    }

    fn name(&mut self) -> &'a str {
        self.until(|c| is_space(c) || matches!(c, '/' | '>' | '='))
    }

    fn quoted(&mut self) -> Option<&'a str> {
        let quote = ["\"", "'"].into_iter().find(|quote| self.eat(quote))?;
        Some(self.through(quote))
    }

    fn skip_spaces(&mut self) {
        self.until(|c| !is_space(c));
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let rest = self.rest.strip_prefix(prefix);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn eat_before_name(&mut self, prefix: &str) -> bool {
        let starts_name = |c: char| c.is_ascii_alphabetic() || "_:".contains(c) || c >= '\u{c0}';
        let rest = self.rest.strip_prefix(prefix);
        rest.is_some_and(|rest| rest.starts_with(starts_name)) && self.eat(prefix)
    }

    fn until(&mut self, ends: impl Fn(char) -> bool) -> &'a str {
        let taken;
        let end = self.rest.find(ends).unwrap_or(self.rest.len());
        (taken, self.rest) = self.rest.split_at(end);
        taken
    }

    /// Consumes `end` too, or else the rest of the input.
    fn through(&mut self, end: &str) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_once(end).unwrap_or((self.rest, ""));
        taken
    }
}

fn is_space(c: char) -> bool {
    c.is_ascii_whitespace()
}

/// Resolves XML's five entities and numeric references. Any other ampersand stays as written.
fn unescape(text: &str) -> String {
    let mut parts = text.split('&');
    let mut plain = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let split = part.split_once(';');
        let resolved = split.and_then(|(name, rest)| Some((reference(name)?, rest)));
        let (character, rest) = resolved.unwrap_or(('&', part));
        plain.push(character);
        plain += rest;
    }
    plain
}

fn reference(name: &str) -> Option<char> {
    let (digits, radix) = match name {
        "amp" => return Some('&'),
        "apos" => return Some('\''),
        "gt" => return Some('>'),
        "lt" => return Some('<'),
        "quot" => return Some('"'),
        _ => match name.strip_prefix("#x") {
            Some(digits) => (digits, 16),
            None => (name.strip_prefix('#')?, 10),
        },
    };
    let number = u32::from_str_radix(digits, radix).ok()?;
    char::from_u32(number).filter(|&c| c != '\0' && !digits.starts_with('+'))
}
