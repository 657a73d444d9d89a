//! The deviations that are data.

use std::sync::LazyLock;

use super::Edit;
use crate::Deviation::{self, *};

const EDITS: &[(Deviation, &[&str])] = &[
    (AnnotationXmlBoundsNoScope, &["lacks.scope.math+annotation-xml"]),
    (ForeignElementsNotSpecial, &["lacks.special.all-foreign"]),
    (SearchNotSpecial, &["lacks.special.search"]),
    (IsindexSpecial, &["gains.special.isindex"]),
    (DialogSpecial, &["gains.special.dialog"]),
    (BreakoutPassesAnnotationXml, &["lacks.breakout.math+annotation-xml"]),
    (InputInSelectFragment, &["in-body.input-start-tag:never.context-is.select"]),
    (
        TheadNotSeenInScope,
        &[
            "in-table-body.closing-table-part:lacks.in-scope.thead",
            "in-table-body.closing-table-part:gains.in-scope.table",
        ],
    ),
    (TemplateSkipsTableText, &["lacks.table-text.template"]),
    (DoctypeKeepsTableText, &["in-table-text/doctype:ignored"]),
    (SilmarilNotQuirks, &["lacks.quirky-prefixes.silmaril-dtd-html-pro-v0r11-19970101"]),
    (FormContextSetsNoPointer, &["fragment-set-up:skips.set-form-pointer"]),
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
    (HeadClosesNoscript, &["in-head-noscript/start.head:goes-to.in-head-noscript.anything-else"]),
    (
        TemplateFormEndIsOrdinary,
        &["in-body.form-end-tag/in-template:goes-to.in-body.any-other-end-tag"],
    ),
    (BodyEndIgnoresScope, &["family.body-end:lacks.scope.all"]),
    (TableWhitespaceReopensNothing, &["in-table/text:gains.table-text.all"]),
    (BookmarkNeverMoves, &["skips.move-bookmark"]),
    (BrEndKeepsFramesetOk, &["in-body.br-end-tag:skips.frameset-not-ok"]),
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
    (ForeignEndTagsAreImplied, &["ignores-namespace.implied-end-tags"]),
    (SizeZeroSelectsFirst, &["counts.display-size.0"]),
    (FormEndIgnoresPointer, &["by-name.form-pointer"]),
    (
        NoahsArkSkipsAAndNobr,
        &["in-body.a-start-tag:skips.noahs-ark", "in-body.nobr-start-tag:skips.noahs-ark"],
    ),
    (ButtonsNest, &["in-body.button-start-tag:never.in-scope"]),
    (OptionChosenOnce, &["skips.choose-option"]),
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
