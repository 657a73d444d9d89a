//! The steps, tests, sets and numbers that an edit can name, in the standard's words.
//!
//! Each has an id, which is stable, and a phrase for titles.

macro_rules! words {
    ($(#[$doc:meta])* $name:ident { $($variant:ident $id:literal $phrase:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum $name { $($variant,)* }

        impl $name {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];

            pub(crate) fn id(self) -> &'static str {
                match self { $(Self::$variant => $id,)* }
            }

            pub(crate) fn phrase(self) -> &'static str {
                match self { $(Self::$variant => $phrase,)* }
            }

            #[allow(dead_code, reason = "parts of the standard are looked up by their whole id")]
            pub(crate) fn from_id(id: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|word| word.id() == id)
            }
        }
    };
}
pub(crate) use words;

words! {
    /// Something that a rule does. Its phrase follows "does not".
    Step {
        Reconstruct "reconstruct" "reconstruct formatting elements",
        CloseParagraph "close-p" "close a `p` in button scope",
        InsertElement "insert-element" "insert the element",
        AttachElement "attach-element" "put the new element into the tree",
        InsertImplied "insert-implied" "insert the implied element",
        InsertCharacters "insert-characters" "insert the characters",
        InsertComment "insert-comment" "insert the comment",
        Pop "pop" "pop the current node",
        PopUntil "pop-until" "pop up to the element that it closes",
        PopSelfClosing "pop-self-closing" "pop an element whose tag closes itself",
        RemoveFromStack "remove-from-stack" "remove the element from the stack",
        ImpliedEndTags "implied-end-tags" "generate implied end tags",
        ClearStack "clear-stack" "clear the stack back to its context",
        InsertMarker "insert-marker" "insert a marker",
        ClearToMarker "clear-to-marker" "clear formatting up to the last marker",
        FramesetNotOk "frameset-not-ok" "set frameset-ok to \"not ok\"",
        FramesetOk "frameset-ok" "set frameset-ok to \"ok\"",
        SwitchMode "switch-mode" "switch the insertion mode",
        Reprocess "reprocess" "reprocess the token",
        ResetMode "reset-mode" "reset the insertion mode",
        SaveMode "save-mode" "note the original insertion mode",
        SkipLineFeed "skip-line-feed" "skip a line feed that comes next",
        SwitchTokenizer "switch-tokenizer" "switch the tokenizer's state",
        TokenizeAnyway "tokenize-anyway" "switch the tokenizer for a tag that inserts no element",
        SetFormPointer "set-form-pointer" "set the form element pointer",
        ClearFormPointer "clear-form-pointer" "clear the form element pointer",
        MergeAttributes "merge-attributes" "add the tag's attributes to the element",
        KeepAttributes "keep-attributes" "give the element its attributes",
        FosterParenting "foster-parenting" "enable foster parenting",
        PushTemplateMode "push-template-mode" "push a template insertion mode",
        PopTemplateMode "pop-template-mode" "pop the template insertion mode",
        AdoptionAgency "adoption-agency" "run the adoption agency algorithm",
        PushFormatting "push-formatting" "push the element onto the formatting list",
        RemoveFormatting "remove-formatting" "remove the element from the formatting list",
        StopParsing "stop-parsing" "pop every open element",
        EmitPending "emit-pending" "emit the characters that it has held back",
        AppendOther "append-other" "append its replacement character",
        // The standard has each of the following in one place.
        ReconstructAgain "reconstruct-again" "reconstruct formatting elements a second time",
        AppendDoctype "append-doctype" "get a node in the document",
        SetQuirksMode "set-quirks-mode" "set the document's quirks mode",
        SetHeadPointer "set-head-pointer" "set the head element pointer",
        PushHead "push-head" "push the `head` back onto the stack",
        RemoveBody "remove-body" "remove the `body` from its parent",
        CloseNamed "close-named" "close its element",
        RenameImage "rename-image" "turn into `<img>`",
        DropAttributes "drop-attributes" "drop its attributes",
        ReplaceNull "replace-null" "become U+FFFD",
        CollectTableText "collect-table-text" "add the characters to the pending table text",
        TakeTableText "take-table-text" "insert the pending table text",
        EndFosterParenting "end-foster-parenting" "disable foster parenting again",
        MergeText "merge-text" "append characters to the text node before them",
        BreakOut "break-out" "pop the foreign elements",
        AdjustTagName "adjust-tag-name" "adjust SVG's tag names",
        AdjustAttributes "adjust-attributes" "adjust the attributes of a foreign element",
        NoahsArk "noahs-ark" "apply the Noah's Ark clause",
        CompareAttributes "compare-attributes" "compare attributes in the Noah's Ark clause",
        CompareValues "compare-values" "compare attribute values in the Noah's Ark clause",
        IgnoreOrder "ignore-order" "ignore the order of attributes in the Noah's Ark clause",
        ReplaceEntry "replace-entry" "list a reconstructed element in place of the old one",
        AnyOtherEndTag "any-other-end-tag" "treat a tag with no formatting element as any other end tag",
        IgnoreOutOfScope "ignore-out-of-scope" "ignore an end tag whose formatting element is out of scope",
        ForgetClosed "forget-closed" "unlist a formatting element that is no longer open",
        ForgetDistant "forget-distant" "unlist formatting elements past the inner loop's limit",
        DropUnlisted "drop-unlisted" "take unlisted nodes off the stack",
        AppendLastNode "append-last-node" "append the last node to the inner loop's new element",
        InsertLastNode "insert-last-node" "insert the last node into the common ancestor",
        MoveChildren "move-children" "move the furthest block's children to the new element",
        MoveBookmark "move-bookmark" "move the bookmark",
        ClearRange "clear-range" "remove what a `<template for>` replaces",
        RemoveMarkers "remove-markers" "remove the markers of a `<template for>`",
        NoteSelectPart "note-select-part" "notice a new `option` or `selectedcontent`",
        UpdateOnPop "update-on-pop" "update `selectedcontent` when an `option` is popped",
        UpdateOnInsertion "update-on-insertion" "update `selectedcontent` on an insertion",
        UpdateOnMove "update-on-move" "update `selectedcontent` when options are moved",
        ChooseOption "choose-option" "choose the option anew for each `selectedcontent`",
        ReplaceChildren "replace-children" "remove the old children of `selectedcontent`",
        EmptyContent "empty-content" "empty `selectedcontent` when there is nothing to copy",
        LeaveOut "leave-out" "leave scripts and embedded content out of `selectedcontent`",
        CopyContents "copy-contents" "copy a template's contents into `selectedcontent`",
        NormalizeNewlines "normalize-newlines" "turn a CR into a line feed",
        JoinCrLf "join-cr-lf" "drop the line feed after a CR",
        ForceQuirks "force-quirks" "set the force-quirks flag",
        SetSelfClosing "set-self-closing" "set the self-closing flag",
        KeepFirstValue "keep-first-value" "keep the first value of a repeated attribute",
        ReplaceC1 "replace-c1" "read references to 0x80 to 0x9F as windows-1252",
        ReplaceZero "replace-zero" "replace a reference to 0 by U+FFFD",
        KeepControl "keep-control" "keep a control or a noncharacter that a reference names",
        GuardOverflow "guard-overflow" "keep the number of a reference from overflowing 32 bits",
        KeepReturn "keep-return" "keep a CR that a reference names",
    }
}

impl Step {
    /// The steps that a rule may have added.
    pub(crate) const COMMON: &[Self] = &[
        Self::Reconstruct,
        Self::CloseParagraph,
        Self::Pop,
        Self::PopSelfClosing,
        Self::ImpliedEndTags,
        Self::InsertMarker,
        Self::ClearToMarker,
        Self::FramesetNotOk,
        Self::FramesetOk,
        Self::Reprocess,
        Self::ResetMode,
        Self::SkipLineFeed,
        Self::TokenizeAnyway,
        Self::ClearFormPointer,
        Self::FosterParenting,
    ];

    pub(crate) fn is_common(&self) -> bool {
        Self::COMMON.contains(self)
    }

    pub(crate) fn has_one_place(self) -> bool {
        self as u8 >= Self::ReconstructAgain as u8
    }
}

words! {
    /// Something that a rule asks. Its phrase follows "whether".
    Test {
        InScope "in-scope" "{} is in scope",
        CurrentNodeIs "current-node-is" "the current node is {}",
        ContextIs "context-is" "the context element is {}",
        Reached "reached" "no special element is open inside the one to close",
        TemplateIsOpen "template-is-open" "a `template` is open",
        InTemplateContents "in-template-contents" "it is in a template's contents",
        FormPointer "form-pointer" "the form element pointer is set",
        FramesetOk "frameset-ok" "the frameset-ok flag is \"ok\"",
        SecondIsBody "second-is-body" "the second open element is a `body`",
        Scripting "scripting" "scripting is enabled for `noscript`",
        Hidden "hidden" "the `input` is hidden",
        Fragment "fragment" "the input is a fragment",
        Either "either" "either its section or a `tr` in table scope is enough to close the row",
        AtRoot "at-root" "the current node is the root",
        FosterParenting "foster-parenting" "foster parenting is enabled",
        Spared "spared" "its own element is exempt from implied end tags",
        MixedText "mixed-text" "whitespace is treated like the text around it",
        TrailingWhitespace "trailing-whitespace" "whitespace is treated like the text before it",
        WhitespaceInRun "whitespace-in-run" "whitespace is treated like the text before it, back to a `&` or `<`",
        WhitespaceAfterNull "whitespace-after-null" "whitespace is treated like a NUL before it",
        ForeignContent "foreign-content" "the token belongs to foreign content",
        // The standard has each of the following in one place.
        Quirks "quirks" "the document is in quirks mode",
        ForceQuirks "force-quirks" "the doctype's force-quirks flag is set",
        DoctypeIsHtml "doctype-is-html" "the doctype's name is `html`",
        NameCase "name-case" "a doctype's name matches in any case",
        HasSystemId "has-system-id" "the doctype has a system identifier",
        IdentifierCase "identifier-case" "a doctype's identifiers match in any case",
        ValueCase "value-case" "an attribute's keyword matches in any case",
        HeadPointer "head-pointer" "the head element pointer is set",
        TemplateModes "template-modes" "a template insertion mode is left",
        LastNode "last-node" "a cell or `head` that resets the insertion mode is the context",
        ContextResets "context-resets" "the context element stands in for the root in a reset",
        ContextIsCurrent "context-is-current" "the context element stands in for the current node",
        ContextIsStartTag "context-is-start-tag" "the context's own end tag ends its raw text",
        JustOpened "just-opened" "an empty `pre` or `listing` drops a line feed even after other tokens",
        AnchorIsListed "anchor-is-listed" "an `a` is in the formatting list",
        AnchorRemains "anchor-remains" "the adoption agency has left the earlier `a` in the list",
        OptionInGroup "option-in-group" "the `option` stands in an `optgroup`",
        BlankTableText "blank-table-text" "text in a table is all whitespace",
        TableHasParent "table-has-parent" "the last `table` has a parent",
        UnlistedSubject "unlisted-subject" "the current node has the tag's name and is not listed",
        BookmarkFollows "bookmark-follows" "the bookmark moves up when an entry before it is removed",
        StopsAtMarker "stops-at-marker" "the search for a formatting element stops at a marker",
        Glyph "glyph" "the tag is `mglyph` or `malignmark`",
        SvgInAnnotation "svg-in-annotation" "the tag is an `svg` right inside `annotation-xml`",
        DispatchedAgain "dispatched-again" "an implied or reprocessed tag can be taken as foreign content",
        Topmost "topmost" "it has reached the root",
        Marker "marker" "a template's `for` names a marker",
        ScopeIsBody "scope-is-body" "a `<template for>` stands right in the `body`",
        Selected "selected" "the `option` has the `selected` attribute",
        Enabled "enabled" "the `option` is enabled",
        ContentEnabled "content-enabled" "the `selectedcontent` is enabled",
        Multiple "multiple" "the `select` has the `multiple` attribute",
        SelectsFirst "selects-first" "the `select` chooses an option by itself",
        Connected "connected" "a new `option` or `selectedcontent` is in a document",
        Duplicate "duplicate" "an attribute is a duplicate",
        FinalSolidus "final-solidus" "a `/` that ends an unquoted value also closes the tag",
        Appropriate "appropriate" "an end tag is the appropriate one",
        KeywordCase "keyword-case" "a doctype's keywords match in any case",
        CdataCase "cdata-case" "`[CDATA[` matches in upper case only",
        ScriptName "script-name" "a tag in an escaped script is named `script`",
        InAttribute "in-attribute" "a character reference stands in an attribute",
        BeforeEquals "before-equals" "a reference in an attribute comes before `=`",
        BeforeLetter "before-letter" "a reference in an attribute comes before a letter or digit",
        Unterminated "unterminated" "a named reference may lack its semicolon",
        Prefix "prefix" "a named reference may be the start of a longer word",
        ReservedTarget "reserved-target" "a processing instruction's target is reserved",
    }
}

impl Test {
    pub(crate) fn has_one_place(self) -> bool {
        self as u8 >= Self::Quirks as u8
    }

    /// Whether the standard's answer is always no. Its phrase is then the mistake itself.
    pub(crate) fn is_never_true(self) -> bool {
        use Test::*;
        self.joins_whitespace()
            || matches!(
                self,
                Either | JustOpened | DispatchedAgain | FinalSolidus | ContextIsStartTag
            )
    }

    /// What is so if it never holds, where the negative of its phrase would be hard to read.
    pub(crate) fn negation(self) -> Option<&'static str> {
        Some(match self {
            Self::FosterParenting => "nothing is foster parented",
            Self::Connected => "inserting an `option` or a `selectedcontent` copies nothing",
            Self::UnlistedSubject => {
                "an unlisted current node of the tag's name is not just popped"
            }
            Self::NameCase => "a doctype's name must be in lower case",
            Self::IdentifierCase => "a doctype's identifiers are compared case-sensitively",
            Self::ValueCase => "the value of `type` or `encoding` is compared case-sensitively",
            Self::KeywordCase => "`DOCTYPE`, `PUBLIC` and `SYSTEM` must be in upper case",
            Self::CdataCase => "`[CDATA[` matches in any case",
            Self::Spared => "implied end tags make no exception",
            Self::ContextResets => "the context element is ignored in resetting the insertion mode",
            Self::ContextIsCurrent => "the context element is not the adjusted current node",
            Self::StopsAtMarker => "the search for a formatting element passes markers",
            Self::BookmarkFollows => {
                "the bookmark keeps its index when an earlier entry is removed"
            }
            Self::Glyph => "`<mglyph>` and `<malignmark>` are HTML at an integration point",
            Self::Duplicate => "a repeated attribute is kept",
            Self::Unterminated => "a named reference such as `&amp` needs its semicolon",
            Self::Prefix => "a named reference is not decoded at the start of a longer word",
            _ => return None,
        })
    }

    /// Whether it says how a parser cuts text into tokens.
    pub(crate) fn joins_whitespace(self) -> bool {
        (Self::MixedText as u8..=Self::WhitespaceAfterNull as u8).contains(&(self as u8))
    }
}

words! {
    /// Elements that the standard lists, or that a rule looks for.
    Set {
        Special "special" "the special category",
        Scope "scope" "the list of scope boundaries",
        ListItemScope "list-item-scope" "list item scope",
        ButtonScope "button-scope" "button scope",
        TableScope "table-scope" "table scope",
        ImpliedEnd "implied-end-tags" "the list of implied end tags",
        HtmlIntegration "html-integration-points" "the list of HTML integration points",
        TextIntegration "text-integration-points" "the list of MathML text integration points",
        TableText "table-text" "the list of nodes that collect table text",
        Fosters "foster-parenting" "the list of nodes that foster parent",
        SetsMode "reset-mode" "the reset of the insertion mode",
        Cdata "cdata" "the list of nodes that allow CDATA",
        // The following are implicit in the standard's text.
        ThoroughEnd "thorough-end-tags" "the thorough list of implied end tags",
        ListItemSearch "list-item-search" "what ends the search for a list item",
        Breakout "breakout" "what stops a breakout from SVG or MathML",
        ClearStack "clear-stack" "what the stack is cleared back to",
        FosterParent "foster-parent" "the search for the last `table` or `template`",
        InScope "in-scope" "the search for an element in scope",
        PopUntil "pop-until" "the search for the element to close",
        CurrentNode "current-node" "the test of the current node",
        Context "context" "the test of a fragment's context",
        ListItem "list-item" "the search for a list item to close",
        OtherEndTag "other-end-tag" "the search for an end tag's element",
        Template "template" "the search for an open `template`",
        ForeignEndTag "foreign-end-tag" "what ends a foreign end tag's search",
    }
}

impl Set {
    /// Whether its phrase names something that looks for elements, and not a list of them.
    pub(crate) fn is_search(self) -> bool {
        use Set::*;
        matches!(
            self,
            SetsMode
                | FosterParent
                | InScope
                | PopUntil
                | CurrentNode
                | Context
                | ListItem
                | OtherEndTag
                | Template
        )
    }

    /// What it adds to an edit's complexity.
    pub(crate) fn rarity(self) -> u32 {
        2 * u32::from(self as u8 >= Self::ThoroughEnd as u8)
    }
}

words! {
    /// A place where the standard means one element, and not any of its name. Its phrase says
    /// what happens otherwise.
    Identity {
        InScope "in-scope" "any element of the same name counts as the one in scope",
        FormPointer "form-pointer" "`</form>` closes the last open `form`, not the one that the form element pointer names",
    }
}

words! {
    /// A number in the standard.
    Limit {
        OuterLoop "outer-loop" "the adoption agency's outer loop counts to",
        InnerLoop "inner-loop" "the adoption agency's inner loop counts to",
        InnerLoopRounds "inner-loop-rounds" "the adoption agency's inner loop ends after round",
        NoahsArk "noahs-ark" "the Noah's Ark clause allows",
        DisplaySize "display-size" "the least display size that chooses an option is",
        ShortestNumeric "shortest-numeric" "the least length of a numeric reference is",
        LongestNumeric "longest-numeric" "the greatest length of a numeric reference is",
    }
}

impl Limit {
    /// Stands for no limit at all.
    pub(crate) const NONE: u8 = u8::MAX;

    /// The values worth trying.
    pub(crate) fn values(self) -> &'static [u8] {
        match self {
            Self::OuterLoop => &[1, 2, 3, 4, 5, 6, 7, 9, 10, 16, Self::NONE],
            Self::InnerLoop => &[0, 1, 2, 4, 5, 8, Self::NONE],
            Self::InnerLoopRounds => &[1, 2, 3, 4, 8],
            Self::NoahsArk => &[1, 2, 4, 5],
            Self::DisplaySize => &[0],
            Self::ShortestNumeric => &[4, 5],
            Self::LongestNumeric => &[8, 9, 10, 11, 12],
        }
    }
}
