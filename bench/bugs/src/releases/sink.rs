//! One `TreeSink` for all releases. Their traits differ in little but the receiver.

/// Defines `parse` for the release `$release`.
///
/// `$receiver` is `&` or `&mut`, `$flag` goes last to `parse_fragment` if that takes the
/// scripting flag, and `$item`s are the trait's further members.
macro_rules! release {
    ($release:ident, [$($receiver:tt)+], copies: $copies:literal, $(flag: $flag:ident,)? { $($item:item)* }) => {
        use std::borrow::Cow;
        use std::cell::RefCell;

        use ladle_engines::tree::Tree;
        use ladle_parser::{Context, Namespace};
        use ladle_records::Case;
        use $release::interface::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
        use $release::tendril::{StrTendril, TendrilSink};
        use $release::{Attribute, ExpandedName, ParseOpts, QualName};

        use super::builder::{Builder, attribute_namespace, namespace};

        pub fn parse(case: &Case) -> Tree {
            let sink = Sink(RefCell::new(Builder::new($copies)));
            let mut options = ParseOpts::default();
            options.tree_builder.scripting_enabled = case.scripting;
            let parser = match &case.context {
                None => $release::parse_document(sink, options),
                Some(context) => {
                    let context: Context = context.parse().expect("Ladle has taken it");
                    let url = match context.namespace {
                        Namespace::Html => "http://www.w3.org/1999/xhtml",
                        Namespace::Svg => "http://www.w3.org/2000/svg",
                        Namespace::MathMl => "http://www.w3.org/1998/Math/MathML",
                    };
                    let name = QualName::new(None, url.into(), context.name.into());
                    $release::parse_fragment(sink, options, name, Vec::new() $(, case.$flag)?)
                }
            };
            let (builder, mut tree) = (parser.one(case.data.as_str()), Tree::default());
            builder.arena.check_into(case.context.is_some(), &mut Default::default(), &mut tree);
            tree
        }

        #[derive(Clone, Default)]
        struct Handle {
            id: u32,
            name: Option<QualName>,
            is_integration_point: bool,
        }

        fn unnamed(id: u32) -> Handle {
            Handle { id, ..Handle::default() }
        }

        fn view(attribute: &Attribute) -> ladle_engines::html5ever::AttributeRef<'_> {
            (attribute_namespace(&attribute.name.ns), &attribute.name.local, &attribute.value)
        }

        struct Sink(RefCell<Builder>);

        impl Sink {
            fn insert(&self, child: NodeOrText<Handle>, parent: u32, before: Option<u32>) {
                let mut builder = self.0.borrow_mut();
                match child {
                    NodeOrText::AppendNode(node) => builder.arena.insert(node.id, parent, before),
                    NodeOrText::AppendText(text) => builder.text(&text, parent, before),
                }
            }
        }

        impl TreeSink for Sink {
            type Handle = Handle;
            type Output = Builder;

            $($item)*

            fn finish(self) -> Builder {
                self.0.into_inner()
            }

            fn parse_error($($receiver)+ self, _: Cow<'static, str>) {}

            fn get_document($($receiver)+ self) -> Handle {
                unnamed(0)
            }

            fn elem_name<'a>(&'a self, element: &'a Handle) -> ExpandedName<'a> {
                element.name.as_ref().expect("only elements have names").expanded()
            }

            fn create_element(
                $($receiver)+ self,
                name: QualName,
                attributes: Vec<Attribute>,
                flags: ElementFlags,
            ) -> Handle {
                let attributes = attributes.iter().map(view);
                Handle {
                    id: self.0.borrow_mut().element(namespace(&name.ns), &name.local, attributes),
                    name: Some(name),
                    is_integration_point: flags.mathml_annotation_xml_integration_point,
                }
            }

            fn create_comment($($receiver)+ self, data: StrTendril) -> Handle {
                unnamed(self.0.borrow_mut().comment(&data))
            }

            fn create_pi($($receiver)+ self, _: StrTendril, _: StrTendril) -> Handle {
                unreachable!("these releases make none")
            }

            fn append($($receiver)+ self, parent: &Handle, child: NodeOrText<Handle>) {
                self.insert(child, parent.id, None);
            }

            fn append_based_on_parent_node(
                $($receiver)+ self,
                table: &Handle,
                outer: &Handle,
                child: NodeOrText<Handle>,
            ) {
                let has_parent = self.0.borrow().arena.parent_of(table.id).is_some();
                if has_parent {
                    self.append_before_sibling(table, child)
                } else {
                    self.append(outer, child)
                }
            }

            fn append_before_sibling($($receiver)+ self, next: &Handle, child: NodeOrText<Handle>) {
                if let NodeOrText::AppendNode(node) = &child {
                    self.remove_from_parent(node);
                }
                let parent = self.0.borrow().arena.parent_of(next.id).expect("it has a parent");
                self.insert(child, parent, Some(next.id));
            }

            fn append_doctype_to_document(
                $($receiver)+ self,
                name: StrTendril,
                public_id: StrTendril,
                system_id: StrTendril,
            ) {
                let arena = &mut self.0.borrow_mut().arena;
                let doctype = arena.leaf(|dump| dump.push_doctype(0, &name, &public_id, &system_id));
                arena.insert(doctype, 0, None);
            }

            fn get_template_contents($($receiver)+ self, template: &Handle) -> Handle {
                unnamed(template.id + 1)
            }

            fn same_node(&self, a: &Handle, b: &Handle) -> bool {
                a.id == b.id
            }

            fn set_quirks_mode($($receiver)+ self, mode: QuirksMode) {
                self.0.borrow_mut().arena.quirks_mode = match mode {
                    QuirksMode::Quirks => ladle_parser::QuirksMode::Quirks,
                    QuirksMode::LimitedQuirks => ladle_parser::QuirksMode::LimitedQuirks,
                    QuirksMode::NoQuirks => ladle_parser::QuirksMode::NoQuirks,
                };
            }

            fn add_attrs_if_missing($($receiver)+ self, to: &Handle, attributes: Vec<Attribute>) {
                self.0.borrow_mut().arena.add_missing_attributes(to.id, attributes.iter().map(view));
            }

            fn remove_from_parent($($receiver)+ self, node: &Handle) {
                self.0.borrow_mut().arena.detach(node.id);
            }

            fn reparent_children($($receiver)+ self, from: &Handle, to: &Handle) {
                self.0.borrow_mut().arena.move_children(from.id, to.id);
            }

            fn is_mathml_annotation_xml_integration_point(&self, element: &Handle) -> bool {
                element.is_integration_point
            }
        }
    };
}
