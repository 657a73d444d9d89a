//! Documents that are both well-formed XML and correctly nested HTML.

use arbitrary::Unstructured;
use ladle_parser::Namespace;
use ladle_records::Case;

use super::names::{self, Names};
use super::nesting::{Content, Element};

/// The most nodes in a head or a body.
const MAX_STEPS: usize = 200;

/// The lists from which an element of a body is drawn. Each is as likely as the others.
const FLOW: &[Names] = &[
    names::BLOCKS,
    names::HEADINGS,
    names::METADATA,
    names::RAW_TEXT,
    names::VOID,
    Names("a b big code em font i nobr s small strike strong tt u"),
    Names("applet button datalist label marquee noscript object option span textarea x-y"),
    Names("dd dl dt li ol p pre ruby select table template ul"),
    Names("math svg table"),
];
const SVG: &[Names] = &[
    names::SVG_ELEMENTS,
    names::SVG_HOSTS,
    Names("a g html input path script select style svg td template textarea"),
];
const MATHML: &[Names] = &[names::MATHML_HOSTS, Names("a math mglyph mrow title tr")];

const ATTRIBUTES: Names =
    Names("a-1 class color encoding href id multiple name selected type xmlns xmlns:xlink");

const SPACES: &[&str] = &[" ", "\n", "\t", "\r\n", "\r"];
const PLAIN: &[&str] = &["x", "hidden", " ", "/", "=", "é", "\u{85}", "\u{feff}", "\u{1f600}"];
const REFERENCES: &[&str] = &[
    "&amp;",
    "&lt;",
    "&gt;",
    "&quot;",
    "&apos;",
    "&#65;",
    "&#x1F600;",
    "&#9;",
    "&#10;",
    "&#13;",
    "&#xa0;",
    "&#xFDD0;",
    "&#x10FFFF;",
    "&amp;amp;",
];
const PUNCTUATION: &[&str] = &["\"", "'", "x>", "]x", "-x", "?"];
const MARKUP: &[&str] = &["<b", "&amp;", "<!", "</"];

/// Makes a document for which [`XmlEngine`](super::XmlEngine) has a tree. Any bytes will do.
pub fn generate(source: &mut Unstructured<'_>) -> Case {
    let mut writer =
        Writer { scripting: source.arbitrary().unwrap_or_default(), source, data: String::new() };
    writer.document();
    Case { scripting: writer.scripting, ..Case::new(writer.data) }
}

struct Writer<'s, 'b> {
    source: &'s mut Unstructured<'b>,
    scripting: bool,
    data: String,
}

impl Writer<'_, '_> {
    /// A number below `bound`. Zero once the bytes have run out.
    fn below(&mut self, bound: usize) -> usize {
        self.source.choose_index(bound).unwrap_or(0)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn pick_name(&mut self, lists: &[Names]) -> Option<&'static str> {
        let mut names = self.pick(lists).iter();
        names.nth(self.below(names.clone().count()))
    }

    fn write(&mut self, parts: &[&str]) {
        self.data.extend(parts.iter().copied());
    }

    /// Up to three pieces from `lists`.
    fn pieces(&mut self, lists: &[&[&'static str]]) -> String {
        let count = self.below(4);
        let piece = |_| {
            let list = self.pick(lists);
            self.pick(list)
        };
        (0..count).map(piece).collect()
    }

    fn document(&mut self) {
        self.maybe_aside();
        if let Some((public_id, system_id, _)) = names::DOCTYPES.get(self.below(6)) {
            let space = self.pieces(&[SPACES]);
            self.write(&[&names::doctype_markup(public_id, system_id), &space]);
        }
        let html = Element::html();
        self.start_tag(&html, ">");
        for (name, steps) in [("head", self.below(6)), ("body", MAX_STEPS)] {
            self.maybe_aside();
            let child = html.child(name, self.scripting);
            self.subtree(child.expect("html holds head and body"), steps);
        }
        self.maybe_aside();
        self.write(&["</html>"]);
        self.maybe_aside();
    }

    fn subtree(&mut self, root: Element, steps: usize) {
        self.start_tag(&root, ">");
        let mut open = vec![root];
        for _ in 0..steps {
            if self.source.is_empty() {
                break;
            }
            let parent = &open[open.len() - 1];
            match self.below(10) {
                0..3 if open.len() > 1 => self.end_tag(open.pop()),
                3 | 4 => self.text(parent),
                5 if !matches!(parent.content, Content::RawText | Content::EscapableRawText) => {
                    self.aside();
                }
                _ if matches!(
                    parent.content,
                    Content::Flow | Content::Foreign | Content::Only(_)
                ) =>
                {
                    open.extend(self.element(parent));
                }
                _ => {
                    self.text(parent);
                    self.end_tag(open.pop());
                }
            }
        }
        while !open.is_empty() {
            self.end_tag(open.pop());
        }
    }

    /// Writes a child's start tag, if the one drawn fits. Returns the child if it stays open.
    fn element(&mut self, parent: &Element) -> Option<Element> {
        let name = match (parent.content, parent.namespace) {
            (Content::Only(names), _) => self.pick_name(&[names]),
            (Content::Foreign, Namespace::Svg) => self.pick_name(SVG),
            (Content::Foreign, _) => self.pick_name(MATHML),
            _ if parent.is(Names("ruby")) => self.pick_name(&[names::RUBY_PARTS]),
            _ => self.pick_name(FLOW),
        };
        let child = parent.child(name?, self.scripting).ok()?;
        let is_self_closing = match child.namespace {
            Namespace::Html => matches!(child.content, Content::Void),
            _ => self.below(4) == 1,
        };
        self.start_tag(&child, if is_self_closing { "/>" } else { ">" });
        (!is_self_closing).then_some(child)
    }

    fn start_tag(&mut self, element: &Element, end: &str) {
        self.write(&["<", &element.name]);
        let mixed_case = names::mixed_case_attributes(element.namespace);
        let count = self.pick(&[0, 0, 0, 0, 1, 1, 2, 3]);
        let mut written = Vec::new();
        for _ in 0..count {
            let name = self.pick_name(&[ATTRIBUTES, names::PREFIXED, mixed_case]);
            if let Some(name) = name.filter(|name| !written.contains(name)) {
                self.attribute(element.namespace, name);
                written.push(name);
            }
        }
        let space = self.pick(&["", "", "", " "]);
        self.write(&[space, end]);
    }

    fn attribute(&mut self, namespace: Namespace, name: &str) {
        let value = match name {
            "xmlns" => names::url_of(namespace).into(),
            "xmlns:xlink" => names::XLINK.into(),
            _ => self.pieces(&[PLAIN, REFERENCES, &[">"]]),
        };
        let space = self.pick(SPACES);
        let equals = self.pick(&["=", "=", " = "]);
        let quote = self.pick(&["\"", "'"]);
        self.write(&[space, name, equals, quote, &value, quote]);
    }

    fn end_tag(&mut self, element: Option<Element>) {
        if let Some(element) = element {
            let end = self.pick(&[">", ">", ">", "\n>"]);
            self.write(&["</", &element.name, end]);
        }
    }

    fn text(&mut self, parent: &Element) {
        if parent.drops_newline() {
            self.write(&["x"]);
        }
        let text = match parent.content {
            Content::Only(_) => self.pieces(&[SPACES]),
            Content::RawText => self.pieces(&[PLAIN, SPACES, PUNCTUATION]),
            Content::Foreign if self.below(3) == 1 => {
                format!("<![CDATA[{}]]>", self.pieces(&[PLAIN, MARKUP, &["]"]]))
            }
            _ => self.pieces(&[PLAIN, SPACES, PUNCTUATION, REFERENCES]),
        };
        self.write(&[&text]);
    }

    fn maybe_aside(&mut self) {
        if self.below(8) == 1 {
            self.aside();
        }
    }

    /// A comment or a processing instruction.
    fn aside(&mut self) {
        if self.below(4) == 1 {
            let target = self.pick(&["a", "Marker", "_x-1", "xmlx"]);
            let data = self.pieces(&[PLAIN, SPACES, MARKUP, &["?"]]);
            self.write(&["<?", target, " ", &data, "?>"]);
        } else {
            let data = self.pieces(&[PLAIN, SPACES, MARKUP, PUNCTUATION]);
            self.write(&["<!--", &data, "-->"]);
        }
    }
}
