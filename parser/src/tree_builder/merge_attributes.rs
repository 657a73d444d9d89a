//! Adding the attributes of a repeated `html` or `body` start tag to the element.

use super::TreeBuilder;
use crate::edits::words::Step;
use crate::store::AttributeList;
use crate::string_set::StringSet;
use crate::{Change, NodeId, Observer};

/// An element that has been added to. Its list has room to grow, so that many tags take linear time.
#[derive(Debug)]
pub(crate) struct Merged {
    element: NodeId,
    names: StringSet,
    capacity: u32,
}

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    pub(crate) fn merge_attributes_into(&mut self, element: NodeId) {
        if !self.runs(Step::MergeAttributes) {
            return;
        }
        let (document, all_merged) = (&mut self.buffers.document, &mut self.buffers.merged);
        let view = document.node(element).as_element();
        let Some(view) = view.filter(|_| self.token.attributes.length > 0) else {
            return;
        };
        let mut list = view.attribute_list();
        let known = all_merged.iter().position(|merged| merged.element == element);
        let index = known.unwrap_or_else(|| {
            let mut names = StringSet::default();
            view.attributes().for_each(|attribute| _ = names.insert(attribute.name));
            all_merged.push(Merged { element, names, capacity: list.length });
            all_merged.len() - 1
        });
        let (merged, store) = (&mut all_merged[index], &mut document.store);
        let length_before = list.length;
        for position in self.token.attributes.range() {
            let attribute = store.attributes[position];
            if !merged.names.insert(store.strings.get(attribute.name)) {
                continue;
            }
            if list.length == merged.capacity {
                merged.capacity = 2 * list.length + 1;
                let start = store.attributes.len();
                store.attributes.extend_from_within(list.range());
                store.attributes.resize(start + merged.capacity as usize, attribute);
                list = AttributeList { start: start as u32, ..list };
                self.flags.work += u64::from(merged.capacity);
            }
            store.attributes[list.range().end] = attribute;
            list.length += 1;
        }
        if list.length > length_before {
            document.set_attributes(element, list);
            self.changed(Change::AttributesAdded(element));
        }
    }
}
