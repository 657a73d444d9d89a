//! The name of every rule of tree construction, and its place in the standard.

use super::Mode;

/// The part of the standard that a [`Rule`] stands in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Section {
    /// The rules for an insertion mode.
    Mode(Mode),
    /// The rules for foreign content.
    ForeignContent,
    /// Steps that rules run, which take no token themselves: a name, and a page and anchor.
    Algorithm(&'static str, &'static str),
}

impl Section {
    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mode(mode) => mode.name(),
            Self::ForeignContent => "foreign content",
            Self::Algorithm(name, _) => name,
        }
    }

    /// Its URL.
    pub fn link(self) -> String {
        let (page, anchor) = match self {
            Self::Mode(mode) => ("parsing.html#", mode.anchor()),
            Self::ForeignContent => ("parsing.html#", "parsing-main-inforeign"),
            Self::Algorithm(_, place) => (place, ""),
        };
        format!("https://html.spec.whatwg.org/multipage/{page}{anchor}")
    }
}

impl Rule {
    /// The rule with this [`name`](Self::name) in the section with this [name](Section::name).
    pub fn from_names(section: &str, name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|rule| (rule.section().name(), rule.name()) == (section, name))
    }
}

impl std::fmt::Display for Rule {
    /// Its stable name: `section: name`.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let name = self.name().trim_start_matches("foreign: ");
        write!(f, "{}: {name}", self.section().name())
    }
}

macro_rules! rules {
    ($($section:expr => { $($variant:ident $name:literal,)* })*) => {
        /// A rule that takes a token, or a step of an algorithm that rules share.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $($(#[doc = $name] $variant,)*)*
        }

        impl Rule {
            /// Every rule, in the standard's order.
            pub const ALL: &[Self] = &[$($(Self::$variant,)*)*];

            /// Its name within its section. Rules for the same tokens share one across modes.
            pub fn name(self) -> &'static str {
                match self { $($(Self::$variant => $name,)*)* }
            }

            /// Where it stands.
            #[inline]
            pub const fn section(self) -> Section {
                use {Section::*, self::Mode::*};
                match self { $($(Self::$variant)|* => $section,)* }
            }
        }
    };
}

rules! {
    Mode(Initial) => {
        InitialWhitespace "whitespace",
        InitialComment "comment or processing instruction",
        InitialDoctype "doctype",
        InitialAnythingElse "anything else",
    }
    Mode(BeforeHtml) => {
        BeforeHtmlDoctype "doctype",
        BeforeHtmlComment "comment or processing instruction",
        BeforeHtmlWhitespace "whitespace",
        BeforeHtmlHtml "html start tag",
        BeforeHtmlOtherEnd "any other end tag",
        BeforeHtmlAnythingElse "anything else",
    }
    Mode(BeforeHead) => {
        BeforeHeadWhitespace "whitespace",
        BeforeHeadComment "comment or processing instruction",
        BeforeHeadDoctype "doctype",
        BeforeHeadHead "head start tag",
        BeforeHeadOtherEnd "any other end tag",
        BeforeHeadAnythingElse "anything else",
    }
    Mode(InHead) => {
        InHeadWhitespace "whitespace",
        InHeadComment "comment or processing instruction",
        InHeadDoctype "doctype",
        InHeadVoid "base or link start tag",
        InHeadMeta "meta start tag",
        InHeadTitle "title start tag",
        InHeadRawText "raw text start tag",
        InHeadNoscript "noscript start tag",
        InHeadScript "script start tag",
        InHeadHeadEnd "head end tag",
        InHeadTemplate "template start tag",
        InHeadTemplateEnd "template end tag",
        InHeadStrayTemplateEnd "stray template end tag",
        InHeadIgnored "ignored tag",
        InHeadAnythingElse "anything else",
    }
    Mode(InHeadNoscript) => {
        InHeadNoscriptDoctype "doctype",
        InHeadNoscriptEnd "noscript end tag",
        InHeadNoscriptIgnored "ignored tag",
        InHeadNoscriptAnythingElse "anything else",
    }
    Mode(AfterHead) => {
        AfterHeadWhitespace "whitespace",
        AfterHeadComment "comment or processing instruction",
        AfterHeadDoctype "doctype",
        AfterHeadBody "body start tag",
        AfterHeadFrameset "frameset start tag",
        AfterHeadHeadElement "head content start tag",
        AfterHeadIgnored "ignored tag",
        AfterHeadAnythingElse "anything else",
    }
    Mode(InBody) => {
        InBodyNull "null character",
        InBodyWhitespace "whitespace",
        InBodyCharacters "characters",
        InBodyComment "comment or processing instruction",
        InBodyDoctype "doctype",
        InBodyHtml "html start tag",
        InBodyBody "body start tag",
        InBodyFrameset "frameset start tag",
        InBodyEof "end of file",
        InBodyBodyEnd "body end tag",
        InBodyHtmlEnd "html end tag",
        InBodyBlock "block start tag",
        InBodyHeading "heading start tag",
        InBodyPre "pre or listing start tag",
        InBodyForm "form start tag",
        InBodyListItem "li start tag",
        InBodyDefinition "dd or dt start tag",
        InBodyPlaintext "plaintext start tag",
        InBodyButton "button start tag",
        InBodyBlockEnd "block end tag",
        InBodyFormEnd "form end tag",
        InBodyParagraphEnd "p end tag",
        InBodyListItemEnd "li end tag",
        InBodyDefinitionEnd "dd or dt end tag",
        InBodyHeadingEnd "heading end tag",
        InBodyAnchor "a start tag",
        InBodyFormatting "formatting start tag",
        InBodyNobr "nobr start tag",
        InBodyFormattingEnd "formatting end tag",
        InBodyObject "object-like start tag",
        InBodyObjectEnd "object-like end tag",
        InBodyTable "table start tag",
        InBodyBrEnd "br end tag",
        InBodyVoid "void start tag",
        InBodyInput "input start tag",
        InBodyParam "param, source or track start tag",
        InBodyHr "hr start tag",
        InBodyImage "image start tag",
        InBodyTextarea "textarea start tag",
        InBodyXmp "xmp start tag",
        InBodyIframe "iframe start tag",
        InBodyNoembed "raw text start tag",
        InBodySelect "select start tag",
        InBodyOption "option start tag",
        InBodyOptgroup "optgroup start tag",
        InBodyRubyBase "rb or rtc start tag",
        InBodyRubyText "rp or rt start tag",
        InBodyMath "math start tag",
        InBodySvg "svg start tag",
        InBodyIgnored "ignored tag",
        InBodyOtherStart "any other start tag",
        InBodyOtherEnd "any other end tag",
    }
    Mode(Text) => {
        TextCharacters "characters",
        TextEof "end of file",
        TextScriptEnd "script end tag",
        TextOtherEnd "any other end tag",
    }
    Mode(InTable) => {
        InTableCharacters "characters",
        InTableComment "comment or processing instruction",
        InTableDoctype "doctype",
        InTableCaption "caption start tag",
        InTableColgroup "colgroup start tag",
        InTableCol "col start tag",
        InTableSection "section start tag",
        InTableRowOrCell "row or cell start tag",
        InTableTable "table start tag",
        InTableTableEnd "table end tag",
        InTableIgnored "ignored tag",
        InTableHiddenInput "hidden input start tag",
        InTableForm "form start tag",
        InTableAnythingElse "anything else",
    }
    Mode(InTableText) => {
        InTableTextNull "null character",
        InTableTextCharacters "characters",
        InTableTextWhitespace "end of whitespace",
        InTableTextMisplaced "end of misplaced text",
    }
    Mode(InCaption) => {
        InCaptionEnd "caption end tag",
        InCaptionTablePart "closing table part",
        InCaptionIgnored "ignored tag",
    }
    Mode(InColumnGroup) => {
        InColumnGroupWhitespace "whitespace",
        InColumnGroupComment "comment or processing instruction",
        InColumnGroupDoctype "doctype",
        InColumnGroupCol "col start tag",
        InColumnGroupEnd "colgroup end tag",
        InColumnGroupColEnd "ignored tag",
        InColumnGroupWithoutGroup "anything else, with no colgroup",
        InColumnGroupAnythingElse "anything else",
    }
    Mode(InTableBody) => {
        InTableBodyRow "tr start tag",
        InTableBodyCell "cell start tag",
        InTableBodyEnd "section end tag",
        InTableBodyTablePart "closing table part",
        InTableBodyIgnored "ignored tag",
    }
    Mode(InRow) => {
        InRowCell "cell start tag",
        InRowEnd "tr end tag",
        InRowTablePart "closing table part",
        InRowSectionEnd "section end tag",
        InRowIgnored "ignored tag",
    }
    Mode(InCell) => {
        InCellEnd "cell end tag",
        InCellTablePart "closing table part",
        InCellIgnored "ignored tag",
        InCellTablePartEnd "table part end tag",
    }
    Mode(InTemplate) => {
        InTemplateTableChild "table child start tag",
        InTemplateCol "col start tag",
        InTemplateRow "tr start tag",
        InTemplateCell "cell start tag",
        InTemplateOtherStart "any other start tag",
        InTemplateOtherEnd "any other end tag",
        InTemplateFragmentEof "end of fragment",
        InTemplateEof "end of file",
    }
    Mode(AfterBody) => {
        AfterBodyComment "comment or processing instruction",
        AfterBodyDoctype "doctype",
        AfterBodyHtmlEnd "html end tag",
        AfterBodyEof "end of file",
        AfterBodyAnythingElse "anything else",
    }
    Mode(InFrameset) => {
        InFramesetWhitespace "whitespace",
        InFramesetComment "comment or processing instruction",
        InFramesetDoctype "doctype",
        InFramesetFrameset "frameset start tag",
        InFramesetEnd "frameset end tag",
        InFramesetFrame "frame start tag",
        InFramesetEof "end of file",
        InFramesetAnythingElse "anything else",
    }
    Mode(AfterFrameset) => {
        AfterFramesetWhitespace "whitespace",
        AfterFramesetComment "comment or processing instruction",
        AfterFramesetDoctype "doctype",
        AfterFramesetHtmlEnd "html end tag",
        AfterFramesetEof "end of file",
        AfterFramesetAnythingElse "anything else",
    }
    Mode(AfterAfterBody) => {
        AfterAfterBodyComment "comment or processing instruction",
        AfterAfterBodyEof "end of file",
        AfterAfterBodyAnythingElse "anything else",
    }
    Mode(AfterAfterFrameset) => {
        AfterAfterFramesetComment "comment or processing instruction",
        AfterAfterFramesetEof "end of file",
        AfterAfterFramesetAnythingElse "anything else",
    }
    Mode(InSelect) => {
        InSelectCharacters "characters",
        InSelectComment "comment or processing instruction",
        InSelectChild "option, optgroup or hr start tag",
        InSelectChildEnd "option or optgroup end tag",
        InSelectEnd "end of select",
        InSelectAnythingElse "anything else",
    }
    Mode(InSelectInTable) => {
        InSelectInTablePart "table part",
    }
    ForeignContent => {
        ForeignNull "foreign: null character",
        ForeignWhitespace "foreign: whitespace",
        ForeignCharacters "foreign: characters",
        ForeignComment "foreign: comment or processing instruction",
        ForeignDoctype "foreign: doctype",
        ForeignBreakout "foreign: breakout tag",
        ForeignOtherStart "foreign: any other start tag",
        ForeignScriptEnd "foreign: script end tag",
        ForeignOtherEnd "foreign: any other end tag",
    }
    Algorithm("body steps", "parsing.html#parsing-main-inbody") => {
        SkipLineFeed "skip a leading line feed",
        RemoveBody "remove the body",
        CloseListItem "close a list item",
        ImplyParagraph "imply a p",
        RemoveAnchor "remove an a that is out of scope",
        RemoveForm "remove a form from inside the stack",
        CloseSelect "close a select",
        StopAtSpecial "stop at a special element",
    }
    Algorithm("closing", "parsing.html#closing-elements-that-have-implied-end-tags") => {
        ImpliedEndTag "implied end tag",
        CloseParagraph "close a p",
    }
    Algorithm("scope", "parsing.html#has-an-element-in-the-specific-scope") => {
        NotInScope "not in scope",
    }
    Algorithm("insertion mode", "parsing.html#reset-the-insertion-mode-appropriately") => {
        ResetInsertionMode "reset",
    }
    Algorithm("formatting list", "parsing.html#the-list-of-active-formatting-elements") => {
        NoahsArk "Noah's Ark clause",
        Reconstruct "reconstruct",
    }
    Algorithm("adoption agency", "parsing.html#adoption-agency-algorithm") => {
        AdoptionUnlistedCurrentNode "current node is not listed",
        AdoptionNoFormattingElement "no formatting element",
        AdoptionElementNotOpen "formatting element is not open",
        AdoptionNoFurthestBlock "no furthest block",
        AdoptionFurthestBlock "furthest block",
        AdoptionInnerLoopLimit "inner loop limit",
        AdoptionDropNode "drop a node",
        AdoptionCopyNode "copy a node",
        AdoptionOuterLoopLimit "outer loop limit",
    }
    Algorithm("foster parenting", "parsing.html#appropriate-place-for-inserting-a-node") => {
        FosterIntoTemplate "into a template",
        FosterIntoRoot "into the root",
        FosterBeforeTable "before the table",
        FosterAroundRemovedTable "around a removed table",
    }
    Algorithm("template", "parsing.html#parsing-main-inhead") => {
        AttachShadowRoot "attach a shadow root",
        PatchMarker "patch at a marker",
        PatchRange "patch a range",
        PatchEnd "end a patch",
    }
    Algorithm("selectedcontent", "form-elements.html#the-selectedcontent-element") => {
        UpdateSelectedcontent "update",
    }
}
