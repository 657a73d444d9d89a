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
        Reconstruct "reconstruct" "reconstruct the active formatting elements",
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
        ClearToMarker "clear-to-marker" "clear the formatting list up to the last marker",
        FramesetNotOk "frameset-not-ok" "set the frameset-ok flag to \"not ok\"",
        FramesetOk "frameset-ok" "set the frameset-ok flag to \"ok\"",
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
        EmitPending "emit-pending" "emit the characters that turn out to be no delimiter",
        AppendOther "append-other" "append the character that stands for this one",
        // The standard has each of the following in one place.
        ReconstructAgain "reconstruct-again" "reconstruct the formatting elements a second time",
        AppendDoctype "append-doctype" "append the doctype",
        SetQuirksMode "set-quirks-mode" "set the document's mode",
        SetHeadPointer "set-head-pointer" "set the head element pointer",
        PushHead "push-head" "push the `head` back onto the stack",
        RemoveBody "remove-body" "remove the `body` from its parent",
        CloseNamed "close-named" "close the element of any other end tag",
        RenameImage "rename-image" "change `image` to `img`",
        DropAttributes "drop-attributes" "drop the attributes of `</br>`",
        ReplaceNull "replace-null" "replace a NUL by U+FFFD",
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
        AnyOtherEndTag "any-other-end-tag" "act as \"any other end tag\" with no formatting element",
        IgnoreOutOfScope "ignore-out-of-scope" "stop short of \"any other end tag\" for a formatting element that is not in scope",
        ForgetClosed "forget-closed" "remove a formatting element that is not open from the list",
        ForgetDistant "forget-distant" "remove nodes past the inner loop's limit from the list",
        DropUnlisted "drop-unlisted" "remove the nodes that are not listed from the stack",
        AppendLastNode "append-last-node" "append the last node to the inner loop's new element",
        InsertLastNode "insert-last-node" "insert the last node into the common ancestor",
        MoveChildren "move-children" "move the furthest block's children to the new element",
        MoveBookmark "move-bookmark" "move the bookmark",
        ClearRange "clear-range" "remove what a patch replaces",
        RemoveMarkers "remove-markers" "remove the markers of a patch",
        NoteSelectPart "note-select-part" "tell a `select` of a new `option` or `selectedcontent`",
        UpdateOnPop "update-on-pop" "update `selectedcontent` when an `option` is popped",
        UpdateOnInsertion "update-on-insertion" "update `selectedcontent` on an insertion",
        UpdateOnMove "update-on-move" "look again at the options of a block that has moved",
        ChooseOption "choose-option" "look for the selected option anew for each `selectedcontent`",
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
        Reached "reached" "the element is open with no special element inside it",
        TemplateIsOpen "template-is-open" "a `template` is open",
        InTemplateContents "in-template-contents" "the parser is in a template's contents",
        FormPointer "form-pointer" "the form element pointer is set",
        FramesetOk "frameset-ok" "the frameset-ok flag is \"ok\"",
        SecondIsBody "second-is-body" "the second open element is a `body`",
        Scripting "scripting" "scripting is enabled",
        Hidden "hidden" "the `input` is hidden",
        Fragment "fragment" "the parser is in the fragment case",
        Either "either" "one of its two conditions is enough",
        AtRoot "at-root" "the current node is the root",
        FosterParenting "foster-parenting" "foster parenting is enabled",
        Spared "spared" "an implied end tag is the one to be spared",
        MixedText "mixed-text" "whitespace goes together with the characters around it",
        TrailingWhitespace "trailing-whitespace" "whitespace goes together with the characters before it",
        WhitespaceInRun "whitespace-in-run" "whitespace goes together with the characters before it, back to a `&` or `<`",
        WhitespaceAfterNull "whitespace-after-null" "whitespace goes together with a NUL before it",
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
        LastNode "last-node" "the element that resets the insertion mode is the last",
        ContextResets "context-resets" "the context element stands in for the root in a reset",
        ContextIsCurrent "context-is-current" "the context element stands in for the current node",
        ContextIsStartTag "context-is-start-tag" "the context element counts as the last start tag",
        JustOpened "just-opened" "a `pre` or `listing` that is still empty has only just been opened",
        AnchorIsListed "anchor-is-listed" "an `a` is in the formatting list",
        AnchorRemains "anchor-remains" "the adoption agency has left the earlier `a` in the list",
        OptionInGroup "option-in-group" "the `option` stands in an `optgroup`",
        BlankTableText "blank-table-text" "the pending table text is all whitespace",
        TableHasParent "table-has-parent" "the last `table` has a parent",
        UnlistedSubject "unlisted-subject" "the current node is the subject and is not listed",
        BookmarkFollows "bookmark-follows" "the bookmark moves up when an entry before it is removed",
        StopsAtMarker "stops-at-marker" "the search for a formatting element stops at a marker",
        Glyph "glyph" "the tag is `mglyph` or `malignmark`",
        SvgInAnnotation "svg-in-annotation" "the tag is an `svg` right inside `annotation-xml`",
        DispatchedAgain "dispatched-again" "a token that a rule implies or reprocesses goes through the dispatcher",
        Topmost "topmost" "a foreign end tag has reached the topmost element",
        Marker "marker" "a template's `for` names a marker",
        ScopeIsBody "scope-is-body" "a patch stands in the document's `body`",
        Selected "selected" "the `option` has the `selected` attribute",
        Enabled "enabled" "the `option` is enabled",
        ContentEnabled "content-enabled" "the `selectedcontent` is enabled",
        Multiple "multiple" "the `select` has the `multiple` attribute",
        SelectsFirst "selects-first" "the `select` chooses an option by itself",
        Connected "connected" "the node is connected",
        Duplicate "duplicate" "an attribute is a duplicate",
        FinalSolidus "final-solidus" "a `/` that ends the last attribute's value closes the tag",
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

    /// Whether it says how a parser cuts text into tokens.
    pub(crate) fn joins_whitespace(self) -> bool {
        (Self::MixedText as u8..=Self::WhitespaceAfterNull as u8).contains(&(self as u8))
    }
}

words! {
    /// Elements that the standard lists, or that a rule looks for.
    Set {
        Special "special" "the special category",
        Scope "scope" "the list of elements that bound a scope",
        ListItemScope "list-item-scope" "list item scope",
        ButtonScope "button-scope" "button scope",
        TableScope "table-scope" "table scope",
        ImpliedEnd "implied-end-tags" "the list of implied end tags",
        HtmlIntegration "html-integration-points" "the list of HTML integration points",
        TextIntegration "text-integration-points" "the list of MathML text integration points",
        TableText "table-text" "the list of current nodes that collect table text",
        Fosters "foster-parenting" "the list of targets that are foster parented",
        SetsMode "reset-mode" "the list of elements that reset the insertion mode",
        Cdata "cdata" "the list of current nodes that allow a CDATA section",
        // The following are implicit in the standard's text.
        ThoroughEnd "thorough-end-tags" "the list of end tags that are implied thoroughly",
        ListItemSearch "list-item-search" "the list of elements that end the search for a list item",
        Breakout "breakout" "the list of elements at which a breakout stops",
        ClearStack "clear-stack" "the list of elements that the stack is cleared back to",
        FosterParent "foster-parent" "the search for the last `table` or `template`",
        InScope "in-scope" "the search for an element in scope",
        PopUntil "pop-until" "the list of elements to pop up to",
        CurrentNode "current-node" "the test of the current node",
        Context "context" "the test of the context element",
        ListItem "list-item" "the search for a list item to close",
        OtherEndTag "other-end-tag" "the search for the element of any other end tag",
        Template "template" "the search for an open `template`",
        ForeignEndTag "foreign-end-tag" "the list of elements that end the search of a foreign end tag",
    }
}

impl Set {
    /// What it adds to an edit's complexity.
    pub(crate) fn rarity(self) -> u32 {
        2 * u32::from(self as u8 >= Self::ThoroughEnd as u8)
    }
}

words! {
    /// A place where the standard means one element, and not any of its name.
    Identity {
        InScope "in-scope" "the scope test",
        FormPointer "form-pointer" "the search for the element of the form element pointer",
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
