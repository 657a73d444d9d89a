//! Which text of the standard the parser follows, and where it departs from it on purpose.

macro_rules! deviations {
    ($(#[doc = $doc:literal] $variant:ident $id:literal,)*) => {
        /// One way to depart from the living standard: an earlier rule of it, or another
        /// parser's bug that no single [`Edit`](crate::Edit) can say.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Deviation {
            $(#[doc = $doc] $variant,)*
        }

        impl Deviation {
            /// Every deviation.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its stable name.
            pub fn id(self) -> &'static str {
                match self { $(Self::$variant => $id,)* }
            }

            pub(crate) fn summary(self) -> &'static str {
                match self { $(Self::$variant => $doc,)* }
            }
        }
    };
}

deviations! {
    /// `<?` starts a bogus comment.
    NoProcessingInstructions "no-processing-instructions",
    /// In a `template` context, `<form>` and `</form>` still go by the form element pointer.
    FormIgnoresTemplateContext "form-ignores-template-context",
    /// A `form` in a table in a template is ignored.
    NoTableFormInTemplate "no-table-form-in-template",
    /// An implied `body` leaves the frameset-ok flag as it is.
    ImpliedBodyKeepsFramesetOk "implied-body-keeps-frameset-ok",
    /// An HTML 4.01 doctype with an empty system identifier means limited quirks, not quirks.
    EmptySystemIdIsPresent "empty-system-id-is-present",
    /// A template's `for` attribute means nothing.
    NoTemplateFor "no-template-for",
    /// A `select` has the modes "in select" and "in select in table".
    InSelectModes "in-select-modes",
    /// Nothing is copied into `selectedcontent`.
    NoSelectedcontent "no-selectedcontent",
    /// A template's `shadowrootmode` attribute means nothing.
    NoShadowRoots "no-shadow-roots",
    /// The serializer leaves `<` and `>` in attribute values as they are.
    BareBracketsInAttributes "bare-brackets-in-attributes",

    /// A foreign end tag that reaches the root of a fragment is dropped.
    ForeignEndTagStopsAtRoot "foreign-end-tag-stops-at-root",
    /// In table body, a table tag such as `<tbody>` looks in scope for a `table` where it should look for a `thead`.
    TheadNotSeenInScope "thead-not-seen-in-scope",
    /// A parse error before the line feed after `<pre>` keeps it from being dropped.
    ErrorKeepsLineFeed "error-keeps-line-feed",
    /// A U+FEFF at the start of the text is dropped.
    LeadingBomDropped "leading-bom-dropped",
    /// A U+FEFF after `</script>` or after an encoding declaration is dropped.
    BomDroppedAfterPause "bom-dropped-after-pause",

    /// A NUL outside foreign content is dropped before any insertion mode sees it.
    NullDroppedEarly "null-dropped-early",
    /// A NUL right after `<`, or in a CDATA section, becomes U+FFFD.
    NullReplacedAfterLookahead "null-replaced-after-lookahead",
    /// In a `title` or `textarea` context, most NULs are dropped.
    RcdataContextDropsNull "rcdata-context-drops-null",
    /// A reference to whitespace at the start of a document is kept.
    LeadingReferenceIsText "leading-reference-is-text",
    /// U+FFFD leaves the frameset-ok flag as it is.
    ReplacementKeepsFramesetOk "replacement-keeps-frameset-ok",
    /// A formatting element with an `is` attribute is not listed as active.
    IsAttributeNotFormatting "is-attribute-not-formatting",
    /// In a `colgroup` context, table text that is pending at the end is lost.
    ColgroupContextLosesText "colgroup-context-loses-text",
    /// An end tag at the root of a foreign fragment goes on to "in body".
    ForeignEndTagPassesRoot "foreign-end-tag-passes-root",
    /// In template, `<base>`, `<basefont>`, `<bgsound>`, `<noframes>` or `<title>` switches to "in body".
    HeadElementEndsInTemplate "head-element-ends-in-template",
    /// An end tag in SVG takes SVG's mixed case, and must match it exactly.
    EndTagTakesSvgCase "end-tag-takes-svg-case",
    /// `&#` at the end of the input repeats the previous numeric reference.
    StaleDigitsAtEnd "stale-digits-at-end",
    /// `</p>` and `</br>` pop integration points as well.
    EndTagLeavesIntegrationPoints "end-tag-leaves-integration-points",
    /// An SVG or MathML element named like a part of a table resets the insertion mode.
    ResetIgnoresNamespaces "reset-ignores-namespaces",
    /// Text that starts with whitespace leaves the frameset-ok flag as it is.
    SpacedTextKeepsFramesetOk "spaced-text-keeps-frameset-ok",
    /// "Any other end tag" generates implied end tags for its own name too.
    ImpliedEndTagsSpareNothing "implied-end-tags-spare-nothing",
    /// `<nobr>` closes no `nobr` that is missing from the formatting list.
    NobrNeedsListedElement "nobr-needs-listed-element",
    /// `</tr>`, `</table>` and other tags that close a part of a table reach out of a `template`.
    TablePartsCloseTemplates "table-parts-close-templates",
    /// In an RCDATA or RAWTEXT context, every NUL is dropped.
    TextContextDropsNull "text-context-drops-null",
    /// A NUL in the data of a processing instruction becomes U+FFFD.
    InstructionReplacesNull "instruction-replaces-null",
    /// Whitespace after the body reconstructs no formatting elements.
    WhitespaceAfterBodyReopensNothing "whitespace-after-body-reopens-nothing",
    /// `</form>` takes its own steps, and then acts like any other end tag too.
    FormEndClosesTwice "form-end-closes-twice",
    /// In an SVG or MathML context named `select`, `<input>` and `<select>` are ignored.
    SelectContextIgnoresNamespace "select-context-ignores-namespace",
    /// A `textarea` drops a line feed that only NULs come before.
    LineFeedDroppedAfterNull "line-feed-dropped-after-null",
    /// After `</body>`, a `template` in the head rules out `<frameset>` again.
    AfterBodyForgetsFramesetOk "after-body-forgets-frameset-ok",
    /// In a foreign context, a foreign end tag that reaches the root is dropped.
    ForeignContextStopsEndTags "foreign-context-stops-end-tags",
    /// Text in foreign content ends the modes after the body.
    ForeignTextReturnsToBody "foreign-text-returns-to-body",
    /// Pending table text is inserted only after the next template has opened or closed.
    TableTextInsertedLate "table-text-inserted-late",
    /// Foreign text inside a table counts as table text.
    ForeignTextIsTableText "foreign-text-is-table-text",
    /// "In column group" pops a current node that is no `colgroup`.
    ColumnGroupPopsAnything "column-group-pops-anything",
    /// The Noah's Ark clause leaves out `a` and `nobr`.
    NoahsArkSkipsAAndNobr "noahs-ark-skips-a-and-nobr",
    /// The start of `<![CDATA[` at the end of the input makes no comment in foreign content.
    PartialCdataLost "partial-cdata-lost",
    /// A start tag that has closed an element may then be taken as foreign content.
    StartTagDispatchedAgain "start-tag-dispatched-again",
    /// In a tag, a line feed is dropped if a CR stands some characters before it.
    LateLineFeedDropped "late-line-feed-dropped",
    /// A control character after whitespace ends a processing instruction's pseudo-attributes.
    ControlEndsPseudoAttributes "control-ends-pseudo-attributes",

    /// Scripts and embedded content are copied into `selectedcontent` too.
    SelectedcontentKeepsScripts "selectedcontent-keeps-scripts",
    /// When the adoption agency moves all options of a `select`, the last is selected.
    MoveSelectsLastOption "move-selects-last-option",
    /// An element or comment that would lie too deep goes beside its parent.
    DeepNodesGoBesideParent "deep-nodes-go-beside-parent",
    /// An element that would lie too deep goes into the 512th open element.
    DeepElementsAreFlattened "deep-elements-are-flattened",
}

impl Deviation {
    /// The deviation with this [`id`](Self::id).
    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|known| known.id() == id)
    }
}

/// The standard as it stood at one time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edition {
    /// November 2026.
    #[default]
    Living,
    /// With the relaxed `select`, before processing instructions.
    Of2025,
    /// With the two "in select" modes.
    Of2023,
}

impl Edition {
    /// Every edition, newest first.
    pub const ALL: &[Self] = &[Self::Living, Self::Of2025, Self::Of2023];

    /// Its name as an engine.
    pub fn name(self) -> &'static str {
        match self {
            Self::Living => "ladle",
            Self::Of2025 => "2025",
            Self::Of2023 => "2023",
        }
    }

    /// The edition with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|known| known.name() == name)
    }

    /// Its rules: the living standard with each later change undone.
    pub const fn rules(self) -> Rules {
        match self {
            Self::Living => Rules(0),
            Self::Of2025 => Self::Living
                .rules()
                .with(Deviation::NoProcessingInstructions)
                .with(Deviation::FormIgnoresTemplateContext)
                .with(Deviation::NoTableFormInTemplate)
                .with(Deviation::ImpliedBodyKeepsFramesetOk)
                .with(Deviation::EmptySystemIdIsPresent)
                .with(Deviation::NoTemplateFor)
                .with(Deviation::SelectedcontentKeepsScripts),
            Self::Of2023 => Self::Of2025
                .rules()
                .with(Deviation::InSelectModes)
                .with(Deviation::NoSelectedcontent)
                .with(Deviation::NoShadowRoots)
                .with(Deviation::BareBracketsInAttributes),
        }
    }
}

/// A set of [`Deviation`]s. The default, with none, is the living standard.
///
/// ```
/// use ladle_parser::{Deviation, Edition, Options, parse_with};
///
/// let rules = Edition::Of2025.rules().with(Deviation::LeadingBomDropped);
/// let document = parse_with("<?a b?>", Options::default().with_rules(rules))?;
/// assert!(document.to_html().starts_with("<!--?a b?-->"));
/// # Ok::<(), ladle_parser::LimitExceeded>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rules(u128);

impl Rules {
    /// These rules and `deviation`.
    #[must_use]
    pub const fn with(self, deviation: Deviation) -> Self {
        Self(self.0 | 1 << deviation as u32)
    }

    /// These rules but for `deviation`.
    #[must_use]
    pub const fn without(self, deviation: Deviation) -> Self {
        Self(self.0 & !(1 << deviation as u32))
    }

    /// Whether `deviation` is in force.
    #[inline]
    pub const fn has(self, deviation: Deviation) -> bool {
        self.0 & 1 << deviation as u32 != 0
    }

    /// Whether these are the rules of the living standard.
    #[inline]
    pub const fn is_living(self) -> bool {
        self.0 == 0
    }

    /// Those of these rules that are no earlier text of the standard.
    #[inline]
    pub(crate) const fn departures(self) -> Self {
        Self(self.0 & !Edition::Of2023.rules().0)
    }

    /// The deviations in force.
    pub fn deviations(self) -> impl Iterator<Item = Deviation> {
        let without_first = |&bits: &u128| Some(bits & bits.wrapping_sub(1));
        let sets = std::iter::successors(Some(self.0), without_first).take_while(|&bits| bits != 0);
        sets.map(|bits| Deviation::ALL[bits.trailing_zeros() as usize])
    }
}

impl FromIterator<Deviation> for Rules {
    fn from_iter<I: IntoIterator<Item = Deviation>>(deviations: I) -> Self {
        deviations.into_iter().fold(Self::default(), Self::with)
    }
}
