//! What the checker needs to know of a node store.

/// The links between nodes that are numbered from zero.
///
/// Links are reported as they are stored, however wrong. The checker passes only numbers below
/// [`node_count`](Self::node_count) to these methods.
pub trait Links {
    /// Whether the store may hold trees that are not attached to the root, as an arena does once
    /// a node has been removed. Their links are checked all the same.
    const ALLOWS_DETACHED: bool = true;

    /// The number of nodes.
    fn node_count(&self) -> usize;

    /// The document, or the root of a fragment.
    fn root(&self) -> usize;

    /// The node's parent link.
    fn parent(&self, node: usize) -> Option<usize>;

    /// The node's previous-sibling link.
    fn previous(&self, node: usize) -> Option<usize>;

    /// The node's next-sibling link.
    fn next(&self, node: usize) -> Option<usize>;

    /// The node's children, which need not end. A store of linked lists returns
    /// [`siblings_from`](Self::siblings_from) its first child.
    fn children(&self, node: usize) -> impl Iterator<Item = usize>;

    /// The node's last-child link, or the end of its child list.
    fn last_child(&self, node: usize) -> Option<usize>;

    /// The parentless roots that the node owns: template contents and a shadow root.
    fn owned_roots(&self, _node: usize) -> impl Iterator<Item = usize> {
        std::iter::empty()
    }

    /// A few words that identify the node in a message, such as `<p>`.
    fn label(&self, node: usize) -> String;

    /// `first` and the nodes after it by next-sibling links, up to any link that is out of range.
    fn siblings_from(&self, first: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(first, |&node| (node < self.node_count()).then(|| self.next(node))?)
    }
}

/// How messages name the target of a link.
pub(crate) fn name(links: &impl Links, target: impl Into<Option<usize>>) -> String {
    match target.into() {
        None => "none".into(),
        Some(node) if node >= links.node_count() => format!("#{node} (no such node)"),
        Some(node) => format!("#{node} {}", links.label(node)),
    }
}
