//! Where edits first change our own parse.

use ladle_parser::{Change, Document, Edit, NodeKind, Observer, State};
use ladle_records::Case;

use crate::explain::EditedParser;
use crate::markup::hash;

/// Notes each token's offset, and a hash of the parser after it.
#[derive(Default)]
struct Fingerprints {
    tokens: Vec<(usize, u64)>,
    start: usize,
    /// A hash of the changes to the tree so far.
    changes: u64,
}

impl Observer for Fingerprints {
    fn token(&mut self, state: State<'_>) {
        self.start = state.span().start;
    }

    fn change(&mut self, change: Change, document: &Document) {
        let node = match change {
            Change::Inserted(id) | Change::Removed(id) | Change::AttributesAdded(id) => id,
            Change::Text(id, _) | Change::ChildrenMoved(id, _) => id,
            _ => return,
        };
        let node = document.node(node);
        let neighbours = [node.parent(), node.next_sibling()].map(|one| one.map(|one| one.id()));
        let content = match (node.kind(), change) {
            (NodeKind::Text(text), Change::Text(_, added)) => {
                hash(&text.as_bytes()[text.len() - added..])
            }
            (kind, _) => hash(format!("{kind:?}")),
        };
        self.changes = hash((self.changes, node.id(), neighbours, content));
    }

    fn token_done(&mut self, state: State<'_>) {
        self.tokens.push((self.start, hash((self.changes, state.fingerprint()))));
    }
}

/// The offset of the first token after which the parse under `with` is not that under `without`.
pub(super) fn first_change(
    parser: &mut EditedParser,
    case: &Case,
    without: &[Edit],
    with: &[Edit],
) -> usize {
    let [before, after] = [without, with].map(|edits| {
        let mut fingerprints = Fingerprints::default();
        parser.observe(case, edits, &mut fingerprints);
        fingerprints.tokens
    });
    let shared = before.iter().zip(&after).take_while(|(a, b)| a == b).count();
    before.get(shared).map_or(case.data.len(), |token| token.0)
}
