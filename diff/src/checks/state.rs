//! The stack, the formatting list and the template modes are consistent after every token.

use ladle_parser::tokenizer::Token;
use ladle_parser::{Mode, Namespace, Node, Observer, State};

const FORMATTING: [&str; 14] = [
    "a", "b", "big", "code", "em", "font", "i", "nobr", "s", "small", "strike", "strong", "tt", "u",
];

/// A look costs as much as the stack is deep, so past this many tokens looks grow rarer.
const ALWAYS_CHECKED: usize = 2048;

#[derive(Default)]
pub(super) struct Watcher {
    tokens: usize,
    pub(super) fault: Option<String>,
}

impl Observer for Watcher {
    fn token_done(&mut self, state: State<'_>) {
        self.tokens += 1;
        let is_due = self.tokens <= ALWAYS_CHECKED || self.tokens.is_power_of_two();
        if is_due && self.fault.is_none() && !matches!(state.token(), Token::Eof) {
            self.fault = Lists::of(state).fault().map(String::from).or_else(|| state.audit().err());
        }
    }
}

/// An element's index, and its name if it is an HTML element.
type Entry<'a> = (usize, &'a str);

/// What is checked, apart from the parser, so that tests can break it.
#[derive(Clone)]
pub(super) struct Lists<'a> {
    pub(super) mode: Mode,
    pub(super) open: Vec<Entry<'a>>,
    pub(super) formatting: Vec<Option<Entry<'a>>>,
    pub(super) template_modes: usize,
    pub(super) context: Option<&'a str>,
}

fn entry(node: Node<'_>) -> Entry<'_> {
    let element = node.as_element().filter(|element| element.namespace() == Namespace::Html);
    (node.id().index(), element.map_or("", |element| element.name()))
}

fn has_repeat(mut indices: Vec<usize>) -> bool {
    indices.sort_unstable();
    indices.windows(2).any(|pair| pair[0] == pair[1])
}

impl<'a> Lists<'a> {
    fn of(state: State<'a>) -> Self {
        Self {
            mode: state.mode(),
            open: state.open_elements().map(entry).collect(),
            formatting: state.formatting_elements().map(|node| node.map(entry)).collect(),
            template_modes: state.template_modes().len(),
            context: state.document().context().map(|context| entry(context).1),
        }
    }

    pub(super) fn fault(&self) -> Option<&'static str> {
        let count =
            |names: &[&str]| self.open.iter().filter(|entry| names.contains(&entry.1)).count();
        let listed = || self.formatting.iter().flatten();
        let has_root =
            self.open.first().is_some_and(|root| root.1 == "html") && count(&["html"]) == 1;
        let markers = self.formatting.len() - listed().count();
        let templates = count(&["template"]) + usize::from(self.context == Some("template"));
        if has_root == matches!(self.mode, Mode::Initial | Mode::BeforeHtml) {
            Some("the stack does not start with the one html element")
        } else if has_repeat(self.open.iter().map(|entry| entry.0).collect()) {
            Some("an element is on the stack twice")
        } else if has_repeat(listed().map(|entry| entry.0).collect()) {
            Some("an element is in the formatting list twice")
        } else if !listed().all(|entry| FORMATTING.contains(&entry.1)) {
            Some("the formatting list holds an element that is no formatting element")
        } else if markers
            < count(&["applet", "caption", "marquee", "object", "td", "template", "th"])
        {
            Some("an open element has lost its marker in the formatting list")
        } else if self.template_modes != templates {
            Some("the template modes do not match the open templates")
        } else if !self.is_in_stack_order() {
            Some("the formatting list and the stack order their elements differently")
        } else if !self
            .required_by_mode()
            .is_none_or(|names| self.context.is_some() || count(names) > 0)
        {
            Some("the element that the insertion mode is for is not open")
        } else {
            None
        }
    }

    fn is_in_stack_order(&self) -> bool {
        let mut depths: Vec<(usize, usize)> =
            self.open.iter().enumerate().map(|(depth, entry)| (entry.0, depth)).collect();
        depths.sort_unstable();
        let depth = |entry: &Entry| {
            depths.binary_search_by_key(&entry.0, |pair| pair.0).ok().map(|at| depths[at].1)
        };
        self.formatting.iter().flatten().filter_map(depth).is_sorted()
    }

    fn required_by_mode(&self) -> Option<&'static [&'static str]> {
        Some(match self.mode {
            Mode::InHead | Mode::InHeadNoscript => &["head"],
            Mode::InBody => &["body", "template"],
            Mode::InTable => &["table", "template"],
            Mode::InCaption => &["caption"],
            Mode::InColumnGroup => &["colgroup", "template"],
            Mode::InTableBody => &["tbody", "thead", "tfoot", "template"],
            Mode::InRow => &["tr", "template"],
            Mode::InCell => &["td", "th"],
            Mode::InTemplate => &["template"],
            Mode::InFrameset => &["frameset"],
            Mode::InSelect | Mode::InSelectInTable => &["select"],
            _ => return None,
        })
    }
}
