//! The deviations that consist of several edits. As one edit, each can be found by a search.

use std::sync::LazyLock;

use super::Edit;
use crate::Deviation::{self, *};

const EDITS: &[(Deviation, &[&str])] = &[
    (
        TheadNotSeenInScope,
        &[
            "in-table-body.closing-table-part:lacks.in-scope.thead",
            "in-table-body.closing-table-part:gains.in-scope.table",
        ],
    ),
    (
        HeadElementEndsInTemplate,
        &[
            "in-template/start.base:goes-to.in-template.any-other-start-tag",
            "in-template/start.basefont:goes-to.in-template.any-other-start-tag",
            "in-template/start.bgsound:goes-to.in-template.any-other-start-tag",
            "in-template/start.noframes:goes-to.in-template.any-other-start-tag",
            "in-template/start.title:goes-to.in-template.any-other-start-tag",
        ],
    ),
    (
        WhitespaceAfterBodyReopensNothing,
        &[
            "after-body/whitespace:skips.reconstruct",
            "after-after-body/whitespace:skips.reconstruct",
        ],
    ),
    (
        SelectContextIgnoresNamespace,
        &[
            "in-body.input-start-tag:ignores-namespace.context",
            "in-body.select-start-tag:ignores-namespace.context",
        ],
    ),
    (
        NoahsArkSkipsAAndNobr,
        &["in-body.a-start-tag:skips.noahs-ark", "in-body.nobr-start-tag:skips.noahs-ark"],
    ),
];

impl Deviation {
    /// The edits that it consists of. There are none if it is written by hand, or is an earlier
    /// text of the standard.
    pub fn edits(self) -> &'static [Edit] {
        static PARSED: LazyLock<Vec<Vec<Edit>>> = LazyLock::new(|| {
            let mut parsed = vec![Vec::new(); Deviation::ALL.len()];
            for &(deviation, ids) in EDITS {
                let edits = ids.iter().map(|id| id.parse().expect("the table holds valid ids"));
                parsed[deviation as usize] = edits.collect();
            }
            parsed
        });
        &PARSED[self as usize]
    }
}
