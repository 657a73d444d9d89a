//! Other ids of some edits, which stored verdicts and suites may hold.

pub(super) const FORMER_IDS: &[(&str, &str)] = &[
    ("annotation-xml-bounds-no-scope", "lacks.scope.math+annotation-xml"),
    ("body-end-ignores-scope", "family.body-end:lacks.scope.all"),
    ("bookmark-never-moves", "skips.move-bookmark"),
    ("br-end-keeps-frameset-ok", "in-body.br-end-tag:skips.frameset-not-ok"),
    ("breakout-passes-annotation-xml", "lacks.breakout.math+annotation-xml"),
    ("buttons-nest", "in-body.button-start-tag:never.in-scope"),
    ("dialog-special", "gains.special.dialog"),
    ("doctype-keeps-table-text", "in-table-text/doctype:ignored"),
    ("foreign-elements-not-special", "lacks.special.all-foreign"),
    ("foreign-end-tags-are-implied", "ignores-namespace.implied-end-tags"),
    ("form-context-sets-no-pointer", "fragment-set-up:skips.set-form-pointer"),
    ("form-end-ignores-pointer", "by-name.form-pointer"),
    ("head-closes-noscript", "in-head-noscript/start.head:goes-to.in-head-noscript.anything-else"),
    ("input-in-select-fragment", "in-body.input-start-tag:never.context-is.select"),
    ("isindex-special", "gains.special.isindex"),
    ("option-chosen-once", "skips.choose-option"),
    ("search-not-special", "lacks.special.search"),
    ("silmaril-not-quirks", "lacks.quirky-prefixes.silmaril-dtd-html-pro-v0r11-19970101"),
    ("size-zero-selects-first", "counts.display-size.0"),
    ("table-whitespace-reopens-nothing", "in-table/text:gains.table-text.all"),
    (
        "template-form-end-is-ordinary",
        "in-body.form-end-tag/in-template:goes-to.in-body.any-other-end-tag",
    ),
    ("template-skips-table-text", "lacks.table-text.template"),
];
