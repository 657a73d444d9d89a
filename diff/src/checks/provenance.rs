//! Every element traces to a start tag, an implying rule or a clone.

use ladle_parser::tokenizer::Token;
use ladle_parser::{Change, Document, Element, NodeId, Observer, Origin, Rule, State};

/// The rules that make an element with no start tag, and its name.
const IMPLYING: &[(Rule, &str)] = &[
    (Rule::BeforeHtmlAnythingElse, "html"),
    (Rule::BeforeHeadAnythingElse, "head"),
    (Rule::AfterHeadAnythingElse, "body"),
    (Rule::ImplyParagraph, "p"),
    (Rule::InTableCol, "colgroup"),
    (Rule::InTableRowOrCell, "tbody"),
    (Rule::InTableBodyCell, "tr"),
];

const CLONING: &[Rule] =
    &[Rule::Reconstruct, Rule::AdoptionFurthestBlock, Rule::UpdateSelectedcontent];

#[derive(Default)]
pub(super) struct Watcher {
    /// The name of the element that the current token may still make.
    allowed: String,
    rules: Vec<Rule>,
    has_begun: bool,
    traced: usize,
    fault: Option<String>,
}

impl Watcher {
    pub(super) fn finish(self, document: &Document) -> Option<String> {
        let elements = document.nodes().filter(|node| node.as_element().is_some()).count();
        let untraced = || format!("of {elements} elements, {} were seen being made", self.traced);
        self.fault.or_else(|| (elements != self.traced).then(untraced))
    }

    fn is_justified(&mut self, element: Element<'_>, origin: Origin, document: &Document) -> bool {
        match origin {
            Origin::Token => {
                element.name().eq_ignore_ascii_case(&std::mem::take(&mut self.allowed))
            }
            // A fragment's context and root come before any token.
            Origin::Implied if !self.has_begun => document.context().is_some() || self.traced == 0,
            Origin::Implied => {
                let implies = |rule: &Rule| IMPLYING.contains(&(*rule, element.name()));
                let rule = self.rules.iter().position(implies);
                rule.map(|index| self.rules.swap_remove(index)).is_some()
                    && element.attributes().len() == 0
            }
            Origin::CloneOf(original) => {
                self.rules.iter().any(|rule| CLONING.contains(rule))
                    && is_copy(element, original, document)
            }
            _ => false,
        }
    }
}

fn is_copy(copy: Element<'_>, original: NodeId, document: &Document) -> bool {
    document.node(original).as_element().is_some_and(|original| {
        (original.namespace(), original.name()) == (copy.namespace(), copy.name())
            && original.attributes().take(64).eq(copy.attributes().take(64))
    })
}

impl Observer for Watcher {
    fn token(&mut self, state: State<'_>) {
        self.has_begun = true;
        self.rules.clear();
        self.allowed.clear();
        if let Token::StartTag { name, .. } = state.token() {
            self.allowed.push_str(name);
        }
    }

    fn rule(&mut self, rule: Rule, _: State<'_>) {
        match rule {
            Rule::InBodyImage => self.allowed = "img".into(),
            Rule::InBodyBrEnd => self.allowed = "br".into(),
            _ if self.rules.contains(&rule) => {}
            _ => self.rules.push(rule),
        }
    }

    fn change(&mut self, change: Change, document: &Document) {
        if let Change::Created(node, origin) = change
            && let Some(element) = document.node(node).as_element()
        {
            if !self.is_justified(element, origin, document) {
                self.fault.get_or_insert_with(|| {
                    format!("nothing calls for <{element}>, made as {origin:?}")
                });
            }
            self.traced += 1;
        }
    }
}
