//! What every release's sink does, in terms that belong to none of them.

use std::collections::HashMap;

use ladle_engines::html5ever::{Arena, AttributeRef};
use ladle_graph::Links;
use ladle_parser::{AttributeNamespace, Namespace};

/// An [`Arena`] that can copy a subtree, as 0.37 asks.
#[derive(Default)]
pub struct Builder {
    pub arena: Arena,
    /// None for a release that never copies.
    recipes: Option<HashMap<u32, Recipe>>,
}

/// How to make a node again.
#[derive(Clone)]
enum Recipe {
    Element(Namespace, String, Vec<(Option<AttributeNamespace>, String, String)>),
    Text(String),
    Comment(String),
}

pub fn namespace(url: &str) -> Namespace {
    match url {
        "http://www.w3.org/2000/svg" => Namespace::Svg,
        "http://www.w3.org/1998/Math/MathML" => Namespace::MathMl,
        _ => Namespace::Html,
    }
}

pub fn attribute_namespace(url: &str) -> Option<AttributeNamespace> {
    match url {
        "http://www.w3.org/1999/xlink" => Some(AttributeNamespace::XLink),
        "http://www.w3.org/XML/1998/namespace" => Some(AttributeNamespace::Xml),
        "http://www.w3.org/2000/xmlns/" => Some(AttributeNamespace::Xmlns),
        _ => None,
    }
}

impl Builder {
    pub fn new(copies: bool) -> Self {
        let mut builder = Self { arena: Arena::default(), recipes: copies.then(HashMap::new) };
        builder.arena.reset();
        builder
    }

    fn remember(&mut self, node: u32, recipe: impl FnOnce() -> Recipe) -> u32 {
        self.recipes.as_mut().map(|recipes| recipes.insert(node, recipe()));
        node
    }

    pub fn element<'a>(
        &mut self,
        namespace: Namespace,
        name: &str,
        attributes: impl Iterator<Item = AttributeRef<'a>> + Clone,
    ) -> u32 {
        let element = self.arena.element(namespace, name, attributes.clone());
        let owned =
            attributes.map(|(namespace, name, value)| (namespace, name.into(), value.into()));
        self.remember(element, || Recipe::Element(namespace, name.into(), owned.collect()))
    }

    pub fn comment(&mut self, data: &str) -> u32 {
        let comment = self.arena.leaf(|dump| dump.push_comment(0, data));
        self.remember(comment, || Recipe::Comment(data.into()))
    }

    pub fn text(&mut self, text: &str, parent: u32, before: Option<u32>) {
        self.arena.insert_text(text, parent, before);
        let Some(recipes) = &mut self.recipes else { return };
        let node = match before {
            Some(before) => self.arena.previous(before as usize),
            None => self.arena.last_child(parent as usize),
        };
        let recipe = recipes.entry(node.expect("it holds the text") as u32);
        if let Recipe::Text(earlier) = recipe.or_insert(Recipe::Text(String::new())) {
            earlier.push_str(text);
        }
    }

    /// A deep copy of an element or a comment.
    pub fn copy(&mut self, node: u32) -> u32 {
        let copy = match self.recipe(node) {
            Recipe::Element(namespace, name, attributes) => {
                self.element(namespace, &name, attributes.iter().map(|a| (a.0, &*a.1, &*a.2)))
            }
            Recipe::Comment(data) => self.comment(&data),
            Recipe::Text(_) => unreachable!("text is copied with its parent"),
        };
        self.copy_children(node, copy);
        if self.arena.owned_roots(node as usize).next().is_some() {
            self.copy_children(node + 1, copy + 1);
        }
        copy
    }

    fn copy_children(&mut self, from: u32, to: u32) {
        for child in self.arena.children(from as usize).collect::<Vec<_>>() {
            if let Recipe::Text(text) = self.recipe(child as u32) {
                self.text(&text, to, None);
            } else {
                let copy = self.copy(child as u32);
                self.arena.insert(copy, to, None);
            }
        }
    }

    fn recipe(&self, node: u32) -> Recipe {
        self.recipes.as_ref().expect("this release copies")[&node].clone()
    }
}
