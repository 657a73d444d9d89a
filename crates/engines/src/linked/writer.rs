//! Writing a tree node by node, with no need to know the dump.

use std::borrow::Cow;

use ladle_parser::{AttributeNamespace, Dump, Namespace, QuirksMode};

use crate::tree::{Quirks, Tree};

/// Takes the children of a document or a fragment, in order. It sorts attributes and joins
/// adjacent text.
#[derive(Debug, Default)]
pub struct TreeWriter {
    dump: Dump,
    quirks: Quirks,
    depth: usize,
    /// The text since the latest node of another kind.
    text: Option<String>,
}

impl TreeWriter {
    /// Adds an element, whose children `children` adds. A namespace is a URL and a name a local
    /// name. Each attribute is a namespace, which is empty for none, a name and a value.
    pub fn element<'a>(
        &mut self,
        namespace: &str,
        name: &str,
        attributes: impl IntoIterator<Item = (&'a str, &'a str, &'a str)>,
        children: impl FnOnce(&mut Self),
    ) {
        self.end_text();
        let (namespace, name) = element_name(namespace, name);
        let attributes = attributes.into_iter();
        let attributes: Vec<_> =
            attributes.map(|(url, name, value)| (attribute_name(url, name), value)).collect();
        let attributes = attributes.iter().map(|((space, name), value)| (*space, &**name, *value));
        self.dump.push_element(self.depth, namespace, &name, attributes);
        self.descend(children);
    }

    /// Adds the contents of the HTML `template` whose children are being added. They come first.
    pub fn template_contents(&mut self, children: impl FnOnce(&mut Self)) {
        self.end_text();
        self.dump.push_template_contents(self.depth);
        self.descend(children);
    }

    /// Adds text.
    pub fn text(&mut self, data: &str) {
        self.text.get_or_insert_default().push_str(data);
    }

    /// Adds a comment.
    pub fn comment(&mut self, data: &str) {
        self.end_text();
        self.dump.push_comment(self.depth, data);
    }

    /// Adds a processing instruction.
    pub fn processing_instruction(&mut self, target: &str, data: &str) {
        self.end_text();
        self.dump.push_processing_instruction(self.depth, target, data);
    }

    /// Adds a doctype. What it lacks is empty.
    pub fn doctype(&mut self, name: &str, public_id: &str, system_id: &str) {
        self.end_text();
        self.dump.push_doctype(self.depth, name, public_id, system_id);
    }

    /// Tells the document's mode, which is otherwise not compared.
    pub fn quirks_mode(&mut self, mode: QuirksMode) {
        self.quirks = Quirks::Is(mode);
    }

    fn descend(&mut self, children: impl FnOnce(&mut Self)) {
        self.depth += 1;
        children(self);
        self.end_text();
        self.depth -= 1;
    }

    fn end_text(&mut self) {
        if let Some(text) = self.text.take() {
            self.dump.push_text(self.depth, &text);
        }
    }

    pub(super) fn clear(&mut self) {
        self.dump.clear();
        (self.quirks, self.depth, self.text) = (Quirks::Unknown, 0, None);
    }

    pub(super) fn finish(&mut self, is_fragment: bool, tree: &mut Tree) {
        self.end_text();
        std::mem::swap(&mut self.dump, &mut tree.dump);
        tree.quirks = if is_fragment { Quirks::Unknown } else { self.quirks };
    }
}

fn element_name<'a>(url: &str, name: &'a str) -> (Namespace, Cow<'a, str>) {
    match url {
        "http://www.w3.org/1999/xhtml" => (Namespace::Html, name.into()),
        "http://www.w3.org/2000/svg" => (Namespace::Svg, name.into()),
        "http://www.w3.org/1998/Math/MathML" => (Namespace::MathMl, name.into()),
        _ => (Namespace::Html, spelled_out(url, name)),
    }
}

fn attribute_name<'a>(url: &str, name: &'a str) -> (Option<AttributeNamespace>, Cow<'a, str>) {
    match url {
        "" => (None, name.into()),
        "http://www.w3.org/1999/xlink" => (Some(AttributeNamespace::XLink), name.into()),
        "http://www.w3.org/XML/1998/namespace" => (Some(AttributeNamespace::Xml), name.into()),
        "http://www.w3.org/2000/xmlns/" => (Some(AttributeNamespace::Xmlns), name.into()),
        _ => (None, spelled_out(url, name)),
    }
}

/// The standard uses no other namespace, so this shows as a difference.
fn spelled_out(url: &str, name: &str) -> Cow<'static, str> {
    format!("{{{url}}}{name}").into()
}
