//! What an edit changes.

use super::site::{Block, Character};
use super::tables::Table;
use super::words::{Identity, Limit, Set, Step, Test};
use crate::names::Name;
use crate::names::tag::*;
use crate::standard::{Categories, Kind, Scope, State, TextState};
use crate::{Deviation, Mode, Namespace, Rule, Rules, Section};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Action {
    Lacks(Set, Members),
    Gains(Set, Members),
    /// The table lacks an entry of the standard, or has a former one. With none, it is empty.
    TableDiffers(Table, Option<u8>),
    /// The table of references to 0x80 to 0x9F has another meaning for this one.
    MapsC1(u8, C1),
    /// No rule and no set lists this name.
    UnknownTag(Name),
    GoesTo(Target),
    /// With a name, only where the step concerns that element.
    Skips(Step, Option<Name>),
    AddsBefore(Step),
    AddsAfter(Step),
    /// The name is that of the element asked about. With none, it is the token's own.
    Answers(Test, Option<Name>, bool),
    IgnoresNamespace(Set),
    GoesByName(Identity),
    /// In place of the mode that the rule switches to.
    SwitchesTo(Mode),
    /// After all else that the rule does.
    EndsIn(Mode),
    ResetsTo(Name, Mode),
    Tokenizes(State),
    UsesScope(Scope),
    Counts(Limit, u8),
    Treats(Treatment),
    /// In place of the state that follows.
    LeadsTo(State),
    Deviates(Deviation),
}

/// What a reference to 0x80 to 0x9F can mean in place of its own entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum C1 {
    /// The control character of that number.
    Kept,
    Replaced,
    /// What the reference to this number means.
    As(u8),
}

impl C1 {
    pub(crate) const CODES: std::ops::RangeInclusive<u8> = 0x80..=0x9F;

    pub(crate) fn all_for(code: u8) -> impl Iterator<Item = Self> {
        let others = Self::CODES.filter(move |&other| other != code);
        [Self::Kept, Self::Replaced].into_iter().chain(others.map(Self::As))
    }
}

/// The states that [`Action::Tokenizes`] can name.
pub(crate) const TEXT_STATES: [TextState; 5] = [
    TextState::Data,
    TextState::Rcdata,
    TextState::Rawtext,
    TextState::ScriptData,
    TextState::Plaintext,
];

/// What a question to the editor is about. Most concern nothing that is edited, and end there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Topic(pub(crate) usize);

impl Topic {
    pub(crate) const TABLES: Self = Self(0);
    pub(crate) const TAGS: Self = Self(1);
    pub(crate) const ENTERING: Self = Self(2);
    pub(crate) const LEAVING: Self = Self(3);
    pub(crate) const CONSTANTS: Self = Self(4);
    pub(crate) const CHARACTERS: Self = Self(5);
    pub(crate) const IDENTITIES: Self = Self(6);
    const DEVIATIONS: Self = Self(7);
    const FIRST_SET: usize = 8;
    const FIRST_STEP: usize = Self::FIRST_SET + Set::ALL.len();
    const FIRST_TEST: usize = Self::FIRST_STEP + Step::ALL.len();
    pub(crate) const COUNT: usize = Self::FIRST_TEST + Test::ALL.len();

    pub(crate) const fn of_set(set: Set) -> Self {
        Self(Self::FIRST_SET + set as usize)
    }

    pub(crate) const fn of_step(step: Step) -> Self {
        Self(Self::FIRST_STEP + step as usize)
    }

    pub(crate) const fn of_test(test: Test) -> Self {
        Self(Self::FIRST_TEST + test as usize)
    }
}

impl Action {
    #[inline]
    pub(crate) fn topic(self) -> Topic {
        match self {
            Self::Lacks(set, _) | Self::Gains(set, _) | Self::IgnoresNamespace(set) => {
                Topic::of_set(set)
            }
            Self::TableDiffers(..) | Self::MapsC1(..) => Topic::TABLES,
            Self::UnknownTag(_) => Topic::TAGS,
            Self::GoesTo(_) | Self::AddsBefore(_) => Topic::ENTERING,
            Self::AddsAfter(_) | Self::EndsIn(_) => Topic::LEAVING,
            Self::Skips(step, _) => Topic::of_step(step),
            Self::Answers(test, ..) => Topic::of_test(test),
            Self::GoesByName(_) => Topic::IDENTITIES,
            Self::SwitchesTo(_)
            | Self::ResetsTo(..)
            | Self::Tokenizes(_)
            | Self::UsesScope(_)
            | Self::Counts(..) => Topic::CONSTANTS,
            Self::Treats(_) | Self::LeadsTo(_) => Topic::CHARACTERS,
            Self::Deviates(_) => Topic::DEVIATIONS,
        }
    }
}

/// What sets go by.
#[derive(Clone, Copy)]
pub(crate) struct ElementType {
    pub(crate) namespace: Namespace,
    pub(crate) name: Name,
    pub(crate) categories: Categories,
}

/// The elements that a set loses or gains.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Members {
    /// Its name is in lower case, as on the stack.
    Element(Namespace, Name),
    /// SVG's and MathML's elements of that name.
    ForeignElement(Name),
    Headings,
    Sections,
    Cells,
    TableParts,
    RubyParts,
    IntegrationPoints,
    Namespace(Namespace),
    Foreign,
    All,
}

impl Members {
    /// All but those that go by one name.
    pub(crate) const GROUPS: &[(Self, &str, &str)] = &[
        (Self::Headings, "headings", "the headings"),
        (Self::Sections, "table-sections", "`tbody`, `thead` and `tfoot`"),
        (Self::Cells, "table-cells", "`td` and `th`"),
        (Self::TableParts, "table-parts", "`table`, its sections and `tr`"),
        (Self::RubyParts, "ruby-parts", "`rb`, `rtc`, `rp` and `rt`"),
        (Self::IntegrationPoints, "integration-points", "the integration points"),
        (Self::Namespace(Namespace::Html), "all-html", "HTML's elements"),
        (Self::Namespace(Namespace::Svg), "all-svg", "SVG's elements"),
        (Self::Namespace(Namespace::MathMl), "all-mathml", "MathML's elements"),
        (Self::Foreign, "all-foreign", "SVG's and MathML's elements"),
        (Self::All, "all", "every element"),
    ];

    #[inline]
    pub(crate) fn contain(self, element: ElementType) -> bool {
        let is_html = element.namespace == Namespace::Html;
        let is_any = |names: &[Name]| is_html && names.contains(&element.name);
        match self {
            Self::Element(namespace, name) => {
                (element.namespace, element.name) == (namespace, name)
            }
            Self::ForeignElement(name) => !is_html && element.name == name,
            Self::Headings => element.categories.any_of(Categories::HEADING),
            Self::Sections => is_any(&[TBODY, TFOOT, THEAD]),
            Self::Cells => is_any(&[TD, TH]),
            Self::TableParts => is_any(&[TABLE, TBODY, TFOOT, THEAD, TR]),
            Self::RubyParts => is_any(&[RB, RP, RT, RTC]),
            Self::IntegrationPoints => element.categories.any_of(
                Categories::HTML_INTEGRATION_POINT.with(Categories::MATHML_TEXT_INTEGRATION_POINT),
            ),
            Self::Namespace(namespace) => element.namespace == namespace,
            Self::Foreign => !is_html,
            Self::All => true,
        }
    }

    pub(crate) fn include(self, others: Self) -> bool {
        match (self, others) {
            (_, Self::Element(namespace, name)) => {
                let categories = Categories::of(namespace, name, Rules::default());
                self.contain(ElementType { namespace, name, categories })
            }
            (Self::Foreign, Self::ForeignElement(_)) => true,
            (Self::Foreign, Self::Namespace(namespace)) => namespace != Namespace::Html,
            (Self::TableParts, Self::Sections) => true,
            _ => self == others || self == Self::All,
        }
    }

    /// Each that contains `element`.
    pub(crate) fn around(element: ElementType) -> impl Iterator<Item = Self> {
        let name = element.name.if_known();
        let itself = name.map(|name| Self::Element(element.namespace, name));
        let namesakes =
            name.filter(|_| element.namespace != Namespace::Html).map(Self::ForeignElement);
        let groups = Self::GROUPS.iter().map(|group| group.0);
        itself
            .into_iter()
            .chain(namesakes)
            .chain(groups.filter(move |group| group.contain(element)))
    }
}

/// Where a token goes in place of its rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    Ignored,
    /// It and the rest of the input are ignored.
    Stopped,
    /// It is ignored, and so is each later token that is not for foreign content.
    StoppedButForForeign,
    Rule(Rule),
    RulesFor(Block),
    ReprocessedIn(Mode),
}

/// What a state of the tokenizer does with a character in place of what it should.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Treatment {
    /// At the end of the file, the unfinished token is dropped.
    Dropped,
    /// At the end of the file, the unfinished token becomes text.
    Kept,
    Replaced,
    /// An ampersand begins a character reference.
    Decoded,
    /// By Unicode's full mapping, where the standard lowers ASCII alone.
    Lowered,
    /// By the simple one, which never gives more than one character.
    LoweredSimply,
    As(Character),
    ReconsumedIn(State),
}

impl Rule {
    /// The rules that this one stands among.
    pub(crate) fn block(self) -> Option<Block> {
        match self.section() {
            Section::Mode(mode) => Some(Some(mode)),
            Section::ForeignContent => Some(None),
            Section::Algorithm(..) => None,
        }
    }

    /// Whether it takes the tokens that no other rule of its mode lists.
    pub(crate) fn takes_the_rest(self) -> bool {
        self.name().contains("any other") || self.name() == "anything else"
    }

    /// A token that this rule takes, by which another token can be sent to it.
    #[rustfmt::skip]
    pub(crate) fn stand_in(self) -> Option<Kind> {
        use Kind::*;
        use Rule::*;
        Some(match self {
            InitialAnythingElse | BeforeHtmlAnythingElse | BeforeHeadAnythingElse
            | InHeadAnythingElse | InHeadNoscriptAnythingElse | AfterHeadAnythingElse
            | InBodyOtherStart | InTableAnythingElse | InColumnGroupAnythingElse
            | InTemplateOtherStart | AfterBodyAnythingElse | AfterAfterBodyAnythingElse
            | ForeignOtherStart | InTableTextMisplaced => Start(ABBR),
            InBodyOtherEnd | ForeignOtherEnd | TextOtherEnd => End(ABBR),
            InBodyWhitespace | InHeadWhitespace | AfterHeadWhitespace | InColumnGroupWhitespace
            | InFramesetWhitespace | AfterFramesetWhitespace | ForeignWhitespace => Whitespace,
            InBodyCharacters | ForeignCharacters | InTableTextCharacters | InSelectCharacters => {
                Characters
            }
            ForeignNull => Null,
            InHeadVoid => Start(BASE),
            InHeadTitle => Start(TITLE),
            InHeadRawText => Start(STYLE),
            InHeadScript => Start(SCRIPT),
            InHeadHeadEnd => End(HEAD),
            InHeadNoscriptEnd => End(NOSCRIPT),
            AfterHeadHeadElement => Start(BASE),
            InBodyBlock | ForeignBreakout => Start(DIV),
            InBodyHeading => Start(H6),
            InBodyPre => Start(LISTING),
            InBodyFormatting => Start(TT),
            InBodyObject => Start(APPLET),
            InBodyVoid => Start(WBR),
            InBodyParam => Start(TRACK),
            InBodyHr => Start(HR),
            InBodyInput => Start(INPUT),
            InBodyTextarea => Start(TEXTAREA),
            InBodyXmp => Start(XMP),
            InBodyIframe => Start(IFRAME),
            InBodyNoembed => Start(NOEMBED),
            InBodyOption => Start(OPTION),
            InBodyOptgroup => Start(OPTGROUP),
            InBodyRubyBase => Start(RB),
            InBodyRubyText => Start(RP),
            InBodyBodyEnd => End(BODY),
            InBodyBlockEnd => End(DIR),
            InBodyListItemEnd => End(LI),
            InBodyFormattingEnd => End(TT),
            InBodyObjectEnd => End(APPLET),
            InTableSection | InTemplateTableChild => Start(TFOOT),
            InTableRowOrCell | InTableBodyCell | InRowCell | InTemplateCell => Start(TH),
            InTableTable => Start(TABLE),
            InTableTableEnd => End(TABLE),
            InCaptionEnd => End(CAPTION),
            InCaptionTablePart | InTableBodyTablePart | InRowTablePart | InCellTablePart
            | InColumnGroupCol | InTemplateCol => Start(COL),
            InColumnGroupEnd => End(COLGROUP),
            InTableBodyEnd | InRowSectionEnd | InCellTablePartEnd => End(TFOOT),
            InRowEnd => End(TR),
            InCellEnd => End(TH),
            InTemplateRow => Start(TR),
            InFramesetFrame => Start(FRAME),
            InSelectEnd => Start(KEYGEN),
            InSelectInTablePart => Start(CAPTION),
            _ => return None,
        })
    }
}
