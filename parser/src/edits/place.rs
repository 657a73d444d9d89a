//! The place in the standard that an edit departs from, and what is required there.

use super::Edit;
use super::action::Action;
use super::requirements::*;
use super::site::{Algorithm, Family, Part, StateFamily, section_of};
use super::tables::Table;
use super::words::{Identity, Limit, Set, Step, Test};
use crate::standard::{Escape, State};
use crate::{Deviation, Mode, Rule};

const PAGE: &str = "https://html.spec.whatwg.org/multipage/parsing.html#";

impl Edit {
    /// The URL of the place in the standard that it departs from.
    pub fn link(self) -> String {
        match self.place() {
            Place::Rule(rule) => rule.section().link(),
            Place::Rules(block) => section_of(block).link(),
            Place::Handover(from, _) => section_of(Some(from)).link(),
            Place::Family(family) => family.rules()[0].section().link(),
            Place::State(state) => format!("{PAGE}{}", state.anchor()),
            Place::Anchor(anchor, _) => format!("{PAGE}{anchor}"),
        }
    }

    /// What the standard requires at its [`link`](Self::link), in one or two sentences. Names and
    /// markup stand between backticks.
    ///
    /// ```
    /// let edit: ladle_parser::Edit = "lacks.table-scope.template".parse()?;
    /// assert!(edit.requirement().starts_with("Only HTML's `html`, `table` and `template` bound"));
    /// # Ok::<(), ladle_parser::UnknownEdit>(())
    /// ```
    pub fn requirement(self) -> String {
        match self.place() {
            Place::Rule(rule) => rule.requirement().into(),
            Place::Rules(Some(mode)) => mode.requirement().into(),
            Place::Rules(None) => FOREIGN_CONTENT.into(),
            Place::Handover(from, to) => format!(
                "The mode \"{}\" has such a token handled by the rules for \"{}\", with all their \
                 steps. The insertion mode changes only if those rules change it.",
                from.name(),
                to.name()
            ),
            Place::Family(family) => requirement_of_family(family).into(),
            Place::State(state) => state.requirement().into(),
            Place::Anchor(_, requirement) => requirement.into(),
        }
    }

    pub(super) fn place(self) -> Place {
        match self.site.part {
            Part::Everywhere => definition_of(self.action),
            Part::Rules(block) => Place::Rules(block),
            Part::Handover(from, to) => Place::Handover(from, to),
            Part::Family(family) => Place::Family(family),
            Part::Rule(rule) => Place::Rule(rule),
            Part::Algorithm(Algorithm::AdoptionAgency) => ADOPTION,
            Part::Algorithm(Algorithm::Reconstruction) => RECONSTRUCTION,
            Part::Algorithm(Algorithm::CdataTest) => Place::State(State::MarkupDeclarationOpen),
            Part::FragmentSetUp => FRAGMENT,
            Part::States(family) => Place::Anchor("tokenization", requirement_of_states(family)),
            Part::State(state) => Place::State(state),
        }
    }
}

/// Where the standard defines what `action` changes.
fn definition_of(action: Action) -> Place {
    match action {
        Action::Lacks(set, _) | Action::Gains(set, _) | Action::IgnoresNamespace(set) => {
            place_of_set(set)
        }
        Action::TableDiffers(table, _) => match table {
            Table::SvgTags => SVG_TAGS,
            Table::FontAttributes => Place::Rule(Rule::ForeignBreakout),
            Table::SvgAttributes => SVG_ATTRIBUTES,
            Table::MathMlAttributes => MATHML_ATTRIBUTES,
            Table::ForeignAttributes => FOREIGN_ATTRIBUTES,
            Table::HtmlEncodings => HTML_POINT,
            _ => QUIRKS,
        },
        Action::Skips(step, _) | Action::AddsBefore(step) | Action::AddsAfter(step) => {
            place_of_step(step)
        }
        Action::Answers(test, ..) => place_of_test(test),
        Action::Counts(Limit::NoahsArk, _) => Place::Rule(Rule::NoahsArk),
        Action::Counts(Limit::DisplaySize, _) => Place::Rule(Rule::UpdateSelectedcontent),
        Action::Counts(Limit::ShortestNumeric | Limit::LongestNumeric, _) | Action::MapsC1(..) => {
            NUMERIC
        }
        Action::Counts(Limit::OuterLoop, _) => Place::Rule(Rule::AdoptionOuterLoopLimit),
        Action::Counts(..) => Place::Rule(Rule::AdoptionInnerLoopLimit),
        Action::ResetsTo(..) => Place::Rule(Rule::ResetInsertionMode),
        Action::GoesByName(Identity::InScope) => SPECIFIC_SCOPE,
        Action::GoesByName(Identity::FormPointer) => Place::Rule(Rule::InBodyFormEnd),
        Action::UnknownTag(_) => Place::Rules(Some(Mode::InBody)),
        Action::Tokenizes(_) => TEXT_ELEMENT,
        Action::UsesScope(_) => SCOPE,
        Action::Deviates(deviation) => place_of_deviation(deviation),
        _ => TREE_CONSTRUCTION,
    }
}

fn place_of_set(set: Set) -> Place {
    Place::Rule(match set {
        Set::Special => return SPECIAL,
        Set::Scope | Set::InScope => return SCOPE,
        Set::ListItemScope => return LIST_ITEM_SCOPE,
        Set::ButtonScope => return BUTTON_SCOPE,
        Set::TableScope => return TABLE_SCOPE,
        Set::HtmlIntegration => return HTML_POINT,
        Set::TextIntegration => return TEXT_POINT,
        Set::ClearStack => return CLEAR_STACK,
        Set::Fosters | Set::FosterParent => return INSERTION,
        Set::Cdata => return Place::State(State::MarkupDeclarationOpen),
        Set::Context => return FRAGMENT,
        Set::PopUntil | Set::CurrentNode | Set::Template => return HTML_ONLY,
        Set::ImpliedEnd | Set::ThoroughEnd => {
            return Place::Anchor("generate-implied-end-tags", Rule::ImpliedEndTag.requirement());
        }
        Set::TableText => Rule::InTableCharacters,
        Set::SetsMode => Rule::ResetInsertionMode,
        Set::Breakout => Rule::ForeignBreakout,
        Set::ForeignEndTag => Rule::ForeignOtherEnd,
        Set::ListItemSearch | Set::ListItem => return Place::Family(Family::ListItems),
        Set::OtherEndTag => Rule::InBodyOtherEnd,
    })
}

#[rustfmt::skip]
fn place_of_step(step: Step) -> Place {
    use Step::*;
    Place::Rule(match step {
        Reconstruct | ReplaceEntry => return RECONSTRUCTION,
        InsertElement | AttachElement | InsertImplied | KeepAttributes => return ELEMENT,
        InsertCharacters | MergeText => return CHARACTER,
        Pop | PopUntil | RemoveFromStack | SwitchMode | Reprocess => return TREE_CONSTRUCTION,
        ClearStack => return CLEAR_STACK,
        InsertMarker | ClearToMarker => return MARKERS,
        FramesetNotOk | FramesetOk => return FRAMESET_OK,
        SaveMode | SwitchTokenizer | TokenizeAnyway => return TEXT_ELEMENT,
        PushTemplateMode | PopTemplateMode => return Place::Rules(Some(Mode::InTemplate)),
        AdoptionAgency | RemoveFormatting | IgnoreOutOfScope => return ADOPTION,
        SetQuirksMode => return QUIRKS,
        AdjustTagName => return SVG_TAGS,
        AdjustAttributes => return SVG_ATTRIBUTES,
        NormalizeNewlines | JoinCrLf => return INPUT,
        EmitPending | AppendOther => return Place::Anchor("tokenization", requirement_of_states(StateFamily::All)),
        ForceQuirks => return Place::Anchor("tokenization", requirement_of_states(StateFamily::Doctype)),
        SetSelfClosing => return Place::State(State::SelfClosingStartTag),
        KeepFirstValue => return Place::State(State::AttributeName),
        ReplaceC1 | ReplaceZero | KeepControl | KeepReturn | GuardOverflow => return NUMERIC,
        CloseParagraph => Rule::CloseParagraph,
        InsertComment => Rule::InBodyComment,
        PopSelfClosing => Rule::ForeignOtherStart,
        ImpliedEndTags => Rule::ImpliedEndTag,
        ResetMode => Rule::ResetInsertionMode,
        SkipLineFeed => Rule::SkipLineFeed,
        SetFormPointer => Rule::InBodyForm,
        ClearFormPointer => Rule::InBodyFormEnd,
        MergeAttributes => Rule::InBodyBody,
        FosterParenting | EndFosterParenting => Rule::InTableAnythingElse,
        PushFormatting => Rule::InBodyFormatting,
        StopParsing => Rule::AfterBodyEof,
        ReconstructAgain => Rule::InBodyNobr,
        AppendDoctype => Rule::InitialDoctype,
        SetHeadPointer => return Place::Rules(Some(Mode::BeforeHead)),
        PushHead => Rule::AfterHeadHeadElement,
        RemoveBody => Rule::RemoveBody,
        CloseNamed => Rule::InBodyOtherEnd,
        RenameImage => Rule::InBodyImage,
        DropAttributes => Rule::InBodyBrEnd,
        ReplaceNull => Rule::ForeignNull,
        CollectTableText | TakeTableText => return Place::Rules(Some(Mode::InTableText)),
        BreakOut => Rule::ForeignBreakout,
        NoahsArk | CompareAttributes | CompareValues | IgnoreOrder => Rule::NoahsArk,
        AnyOtherEndTag => Rule::AdoptionNoFormattingElement,
        ForgetClosed => Rule::AdoptionElementNotOpen,
        ForgetDistant => Rule::AdoptionInnerLoopLimit,
        DropUnlisted => Rule::AdoptionDropNode,
        AppendLastNode | MoveBookmark => Rule::AdoptionCopyNode,
        InsertLastNode | MoveChildren => Rule::AdoptionFurthestBlock,
        ClearRange => Rule::PatchRange,
        RemoveMarkers => Rule::PatchEnd,
        NoteSelectPart | UpdateOnPop | UpdateOnInsertion | UpdateOnMove | ChooseOption
        | ReplaceChildren | EmptyContent | LeaveOut | CopyContents => Rule::UpdateSelectedcontent,
    })
}

#[rustfmt::skip]
fn place_of_test(test: Test) -> Place {
    use Test::*;
    Place::Rule(match test {
        InScope => return SCOPE,
        CurrentNodeIs | ContextIs | TemplateIsOpen => return HTML_ONLY,
        FramesetOk => return FRAMESET_OK,
        Scripting => return SCRIPTING,
        FosterParenting | TableHasParent => return INSERTION,
        MixedText | TrailingWhitespace | WhitespaceInRun | WhitespaceAfterNull => return TOKENS,
        ForeignContent | Glyph | SvgInAnnotation | ContextIsCurrent | DispatchedAgain => return DISPATCHER,
        ForceQuirks | DoctypeIsHtml | HasSystemId | IdentifierCase => return QUIRKS,
        NameCase => return Place::State(State::DoctypeName),
        ValueCase => return KEYWORDS,
        BlankTableText => return Place::Rules(Some(Mode::InTableText)),
        Duplicate => return Place::State(State::AttributeName),
        FinalSolidus => return Place::State(State::AttributeValueUnquoted),
        Appropriate | ContextIsStartTag => return END_TAG,
        KeywordCase | CdataCase => return Place::State(State::MarkupDeclarationOpen),
        ScriptName => return Place::State(State::ScriptDataDoubleEscapeBoundary(Escape::Single)),
        InAttribute | BeforeEquals | BeforeLetter | Unterminated | Prefix => return NAMED,
        ReservedTarget => return Place::State(State::ProcessingInstructionTarget),
        Reached => Rule::InBodyOtherEnd,
        InTemplateContents | FormPointer => Rule::InBodyForm,
        SecondIsBody => Rule::InBodyBody,
        Hidden => Rule::InTableHiddenInput,
        Fragment | AtRoot => Rule::InFramesetEnd,
        Either => Rule::InRowSectionEnd,
        Spared => Rule::ImpliedEndTag,
        Quirks => Rule::InBodyTable,
        HeadPointer | LastNode | ContextResets => Rule::ResetInsertionMode,
        TemplateModes => Rule::InBodyEof,
        JustOpened => Rule::SkipLineFeed,
        AnchorIsListed | AnchorRemains => Rule::InBodyAnchor,
        OptionInGroup => Rule::InSelectChildEnd,
        UnlistedSubject => Rule::AdoptionUnlistedCurrentNode,
        BookmarkFollows => Rule::AdoptionCopyNode,
        StopsAtMarker => Rule::AdoptionNoFormattingElement,
        Topmost => Rule::ForeignOtherEnd,
        Marker | ScopeIsBody => Rule::PatchMarker,
        Selected | Enabled | ContentEnabled | Multiple | SelectsFirst | Connected => Rule::UpdateSelectedcontent,
    })
}

#[rustfmt::skip]
fn place_of_deviation(deviation: Deviation) -> Place {
    use Deviation::*;
    Place::Rule(match deviation {
        NoProcessingInstructions => return Place::State(State::TagOpen),
        EmptySystemIdIsPresent => return QUIRKS,
        InSelectModes => return SELECT,
        BareBracketsInAttributes => return SERIALIZING,
        LeadingBomDropped | BomDroppedAfterPause | LateLineFeedDropped => return INPUT,
        NullDroppedEarly | NullReplacedAfterLookahead => return Place::State(State::Data),
        RcdataContextDropsNull | TextContextDropsNull => return Place::State(State::Rcdata),
        StaleDigitsAtEnd => return Place::State(State::NumericCharacterReference),
        InstructionReplacesNull => return Place::State(State::ProcessingInstructionData),
        PartialCdataLost => return Place::State(State::MarkupDeclarationOpen),
        AfterBodyForgetsFramesetOk => return FRAMESET_OK,
        TablePartsCloseTemplates => return TABLE_SCOPE,
        StartTagDispatchedAgain => return DISPATCHER,
        ControlEndsPseudoAttributes => return PSEUDO_ATTRIBUTES,
        ColgroupContextLosesText | TableTextInsertedLate => return Place::Rules(Some(Mode::InTableText)),
        FormIgnoresTemplateContext => return TEMPLATE_CONTENTS,
        NoTableFormInTemplate => Rule::InTableForm,
        ImpliedBodyKeepsFramesetOk => Rule::AfterHeadAnythingElse,
        NoTemplateFor => Rule::PatchMarker,
        NoSelectedcontent | SelectedcontentKeepsScripts | MoveSelectsLastOption => Rule::UpdateSelectedcontent,
        NoShadowRoots => Rule::AttachShadowRoot,
        ForeignEndTagStopsAtRoot | ForeignEndTagPassesRoot | EndTagTakesSvgCase
        | ForeignContextStopsEndTags => Rule::ForeignOtherEnd,
        ErrorKeepsLineFeed | LineFeedDroppedAfterNull => Rule::SkipLineFeed,
        LeadingReferenceIsText => Rule::InitialWhitespace,
        ReplacementKeepsFramesetOk | SpacedTextKeepsFramesetOk => Rule::InBodyCharacters,
        IsAttributeNotFormatting => Rule::InBodyFormatting,
        EndTagLeavesIntegrationPoints => Rule::ForeignBreakout,
        ResetIgnoresNamespaces => Rule::ResetInsertionMode,
        ImpliedEndTagsSpareNothing => Rule::InBodyOtherEnd,
        NobrNeedsListedElement => Rule::AdoptionNoFormattingElement,
        FormEndClosesTwice => Rule::InBodyFormEnd,
        ForeignTextReturnsToBody | ForeignTextIsTableText => Rule::ForeignCharacters,
        ColumnGroupPopsAnything => Rule::InColumnGroupAnythingElse,
        TheadNotSeenInScope => Rule::InTableBodyTablePart,
        HeadElementEndsInTemplate => Rule::InTemplateOtherStart,
        WhitespaceAfterBodyReopensNothing => return Place::Rules(Some(Mode::AfterBody)),
        SelectContextIgnoresNamespace => return HTML_ONLY,
        NoahsArkSkipsAAndNobr => Rule::NoahsArk,
        DeepNodesGoBesideParent | DeepElementsAreFlattened => return ELEMENT,
    })
}
