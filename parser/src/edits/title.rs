//! An edit in words, and its place in the standard.

use super::Edit;
use super::action::{Action, C1, Members, Target, Treatment};
use super::site::{Algorithm, Part, Site, TokenClass, section_of};
use super::tables::Table;
use super::words::{Identity, Limit, Set, Step, Test};
use crate::names::Name;
use crate::{Namespace, Rule};

const PAGE: &str = "https://html.spec.whatwg.org/multipage/parsing.html#";

impl Edit {
    /// One sentence without its full stop. Names and markup stand between backticks.
    pub fn title(self) -> String {
        let Site { part, token, when } = self.site;
        let (within, subject) = subject(part, token);
        let actor = subject.as_deref().unwrap_or("the parser");
        let clause = match (predicate(self.action), statement(self.action), &subject) {
            (Some(predicate), ..) => format!("{actor} {predicate}"),
            (None, statement, Some(subject)) => {
                format!("for {}, {statement}", subject.trim_end_matches(','))
            }
            (None, statement, None) => statement,
        };
        let pieces = [within, when.map(|when| when.phrase().into()), Some(clause)];
        let mut title = pieces.into_iter().flatten().collect::<Vec<_>>().join(", ");
        if let Some(first) = title.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        title
    }

    /// The URL of the place in the standard that it departs from.
    pub fn link(self) -> String {
        let anchor = match self.site.part {
            Part::Rules(block) => return section_of(block).link(),
            Part::Handover(mode, _) => return section_of(Some(mode)).link(),
            Part::Family(family) => return family.rules()[0].section().link(),
            Part::Rule(rule) => return rule.section().link(),
            Part::Algorithm(Algorithm::AdoptionAgency) => ADOPTION,
            Part::Algorithm(Algorithm::Reconstruction) => RECONSTRUCTION,
            Part::Algorithm(Algorithm::CdataTest) => "markup-declaration-open-state",
            Part::FragmentSetUp => "parsing-html-fragments",
            Part::State(state) => return format!("{PAGE}{}", state.anchor()),
            Part::States(_) => "tokenization",
            Part::Everywhere => anchor(self.action),
        };
        match anchor {
            SELECTEDCONTENT => Rule::UpdateSelectedcontent.section().link(),
            anchor => format!("{PAGE}{anchor}"),
        }
    }
}

/// Where the edit applies, and to what.
fn subject(part: Part, token: Option<TokenClass>) -> (Option<String>, Option<String>) {
    let token = token.map(token_phrase);
    let mode = |name: &str| match name.strip_prefix("in ") {
        Some(_) => name.to_owned(),
        None if name == "foreign content" => format!("in {name}"),
        None => format!("in the mode \"{name}\""),
    };
    match part {
        Part::Everywhere => (None, token),
        Part::Rules(block) => {
            (Some(mode(section_of(block).name())), token.or(Some("every token".into())))
        }
        Part::Handover(from, to) => {
            let all = || format!("a token that should go to \"{}\"", to.name());
            (Some(mode(from.name())), Some(token.unwrap_or_else(all)))
        }
        Part::Family(family) => match token {
            Some(token) => (Some(format!("among {}", family.phrase())), Some(token)),
            None => (None, Some(format!("each rule for {}", family.phrase()))),
        },
        Part::Rule(rule) => {
            let own = format!("the rule for \"{}\"", rule_name(rule));
            let subject = token.map_or(own.clone(), |token| format!("{token}, under {own},"));
            (Some(mode(rule.section().name())), Some(subject))
        }
        Part::Algorithm(algorithm) => {
            (token.map(|token| format!("for {token}")), Some(algorithm.phrase().into()))
        }
        Part::FragmentSetUp => {
            let context = token.map(|token| format!("the context {token}"));
            (Some("in setting up a fragment".into()), context)
        }
        Part::States(family) => (Some(format!("in {}", family.phrase())), token),
        Part::State(state) => (Some(format!("in the {} state", state.name())), token),
    }
}

fn rule_name(rule: Rule) -> &'static str {
    rule.name().trim_start_matches("foreign: ")
}

fn token_phrase(token: TokenClass) -> String {
    match token {
        TokenClass::Start(Some(name)) => format!("`<{}>`", name.known_text()),
        TokenClass::End(Some(name)) => format!("`</{}>`", name.known_text()),
        TokenClass::Tags(name) => format!("each tag of {}", code(name)),
        TokenClass::Character(character) => character.phrase().into(),
        TokenClass::Start(None) => "an unknown start tag".into(),
        TokenClass::End(None) => "an unknown end tag".into(),
        TokenClass::Characters => "a character other than whitespace".into(),
        TokenClass::Whitespace | TokenClass::WhitespaceCharacter => "whitespace".into(),
        TokenClass::Null => "a NUL".into(),
        TokenClass::Comment => "a comment".into(),
        TokenClass::Doctype => "a doctype".into(),
        TokenClass::Eof => "the end of the file".into(),
        TokenClass::StartTags => "a start tag".into(),
        TokenClass::EndTags => "an end tag".into(),
        TokenClass::Text => "text".into(),
        TokenClass::AnythingElse => "\"anything else\"".into(),
    }
}

fn code(name: Name) -> String {
    format!("`{}`", name.known_text())
}

fn members_phrase(members: Members) -> String {
    match members {
        Members::Element(Namespace::Html, name) => code(name),
        Members::Element(Namespace::Svg, name) => format!("SVG's {}", code(name)),
        Members::Element(Namespace::MathMl, name) => format!("MathML's {}", code(name)),
        Members::ForeignElement(name) => format!("SVG's and MathML's {}", code(name)),
        _ => Members::GROUPS.iter().filter(|group| group.0 == members).map(|g| g.2).collect(),
    }
}

/// What a rule does under `action`, if the action is something that a rule does.
fn predicate(action: Action) -> Option<String> {
    Some(match action {
        Action::GoesTo(Target::Ignored) => "is ignored".into(),
        Action::GoesTo(Target::Stopped) => "is ignored, and so is the rest of the input".into(),
        Action::GoesTo(Target::StoppedButForForeign) => {
            "is ignored, and so is each later token that is not for foreign content".into()
        }
        Action::GoesTo(Target::Rule(rule)) => {
            format!("acts as \"{}\" of \"{}\"", rule_name(rule), rule.section().name())
        }
        Action::GoesTo(Target::RulesFor(block)) => {
            format!("uses the rules for \"{}\"", section_of(block).name())
        }
        Action::GoesTo(Target::ReprocessedIn(mode)) => {
            format!("is reprocessed in the mode \"{}\"", mode.name())
        }
        Action::Skips(step, None) => format!("does not {}", step.phrase()),
        Action::Skips(step, Some(name)) => format!("does not {} ({})", step.phrase(), code(name)),
        Action::AddsBefore(step) => format!("first takes an extra step: {}", step.phrase()),
        Action::AddsAfter(step) => format!("ends with an extra step: {}", step.phrase()),
        Action::Answers(test, name, answer) => {
            let element = name.map_or("the tag's own element".into(), code);
            let question = test.phrase().replace("{}", &element);
            match answer {
                true => format!("takes for granted that {question}"),
                false => format!("never finds that {question}"),
            }
        }
        Action::SwitchesTo(mode) => format!("switches to the wrong mode, \"{}\"", mode.name()),
        Action::EndsIn(mode) => format!("ends by switching to the mode \"{}\"", mode.name()),
        Action::Tokenizes(state) => format!("puts the tokenizer in the {} state", state.name()),
        Action::UsesScope(scope) => format!("asks about the wrong scope, {}", scope.name()),
        Action::Treats(Treatment::Dropped) => "is dropped, with any token that it cuts off".into(),
        Action::Treats(Treatment::Kept) => "is kept as it is written".into(),
        Action::Treats(Treatment::Decoded) => "begins a character reference".into(),
        Action::Treats(Treatment::Lowered) => "is put in lower case".into(),
        Action::Treats(Treatment::LoweredSimply) => {
            "is put in lower case, by Unicode's simple mapping".into()
        }
        Action::Treats(Treatment::Replaced) => "becomes U+FFFD".into(),
        Action::Treats(Treatment::As(other)) => format!("is treated as {}", other.phrase()),
        Action::Treats(Treatment::ReconsumedIn(state)) => {
            format!("is reconsumed in the {} state", state.name())
        }
        Action::LeadsTo(state) => format!("leads to the {} state", state.name()),
        _ => return None,
    })
}

/// What is so under `action`, if it has no [`predicate`].
fn statement(action: Action) -> String {
    match action {
        Action::Lacks(set, members) => {
            format!("{} lacks {}", set.phrase(), members_phrase(members))
        }
        Action::Gains(set, members) => {
            format!("{} also has {}", set.phrase(), members_phrase(members))
        }
        Action::TableDiffers(table, index) => {
            match index.and_then(|index| table.entries().nth(index.into())) {
                None => format!("{} is empty", table.phrase()),
                Some(entry) if table.former_entries().contains(&entry) => {
                    format!("{} still has `{entry}`", table.phrase())
                }
                Some(entry) => format!("{} lacks `{entry}`", table.phrase()),
            }
        }
        Action::MapsC1(code, meaning) => {
            let meaning = match meaning {
                C1::Kept => "stays a control character".into(),
                C1::Replaced => "becomes U+FFFD".into(),
                C1::As(other) => format!("is read as `&#x{other:X};`"),
            };
            format!("the reference `&#x{code:X};` {meaning}")
        }
        Action::UnknownTag(name) => format!("no rule or list knows {}", code(name)),
        Action::IgnoresNamespace(set) => format!("{} ignores namespaces", set.phrase()),
        Action::GoesByName(identity) => {
            format!("{} takes any element of the right name", identity.phrase())
        }
        Action::ResetsTo(name, mode) => {
            format!("at {}, the insertion mode is reset to \"{}\"", code(name), mode.name())
        }
        Action::Counts(limit, Limit::NONE) => format!("{} any number", limit.phrase()),
        Action::Counts(limit, value) => format!("{} {value}", limit.phrase()),
        Action::Deviates(deviation) => deviation.summary().trim().trim_end_matches('.').into(),
        _ => String::new(),
    }
}

const ADOPTION: &str = "adoption-agency-algorithm";
const RECONSTRUCTION: &str = "reconstruct-the-active-formatting-elements";
const FORMATTING: &str = "push-onto-the-list-of-active-formatting-elements";
const RESET: &str = "reset-the-insertion-mode-appropriately";
const PLACE: &str = "appropriate-place-for-inserting-a-node";
const IMPLIED: &str = "generate-implied-end-tags";
const DISPATCHER: &str = "tree-construction-dispatcher";
const FOREIGN: &str = "parsing-main-inforeign";
const INITIAL: &str = "the-initial-insertion-mode";
const BODY: &str = "parsing-main-inbody";
const TABLE: &str = "parsing-main-intable";
const SELECTEDCONTENT: &str = "the-selectedcontent-element";

/// Where the standard defines what `action` changes.
#[rustfmt::skip]
fn anchor(action: Action) -> &'static str {
    match action {
        Action::Lacks(set, _) | Action::Gains(set, _) | Action::IgnoresNamespace(set) => match set {
            Set::Special => "special",
            Set::Scope | Set::InScope => "has-an-element-in-scope",
            Set::ListItemScope => "has-an-element-in-list-item-scope",
            Set::ButtonScope => "has-an-element-in-button-scope",
            Set::TableScope => "has-an-element-in-table-scope",
            Set::ImpliedEnd | Set::ThoroughEnd => IMPLIED,
            Set::HtmlIntegration => "html-integration-point",
            Set::TextIntegration => "mathml-text-integration-point",
            Set::TableText | Set::ClearStack => TABLE,
            Set::Fosters | Set::FosterParent => PLACE,
            Set::SetsMode => RESET,
            Set::Cdata => "markup-declaration-open-state",
            Set::Breakout | Set::ForeignEndTag => FOREIGN,
            _ => BODY,
        },
        Action::TableDiffers(table, _) => match table {
            Table::SvgTags | Table::FontAttributes => FOREIGN,
            Table::SvgAttributes => "adjust-svg-attributes",
            Table::MathMlAttributes => "adjust-mathml-attributes",
            Table::ForeignAttributes => "adjust-foreign-attributes",
            Table::HtmlEncodings => "html-integration-point",
            _ => INITIAL,
        },
        Action::Skips(step, _) => match step {
            Step::Reconstruct | Step::ReplaceEntry => RECONSTRUCTION,
            Step::ImpliedEndTags => IMPLIED,
            Step::ResetMode => RESET,
            Step::AppendDoctype | Step::SetQuirksMode => INITIAL,
            Step::CollectTableText | Step::TakeTableText | Step::FosterParenting
            | Step::EndFosterParenting | Step::ClearStack => TABLE,
            Step::MergeText => "insert-a-character",
            Step::BreakOut | Step::ReplaceNull | Step::AdjustTagName | Step::AdjustAttributes
            | Step::PopSelfClosing => FOREIGN,
            Step::NoahsArk | Step::CompareAttributes | Step::CompareValues | Step::IgnoreOrder => {
                FORMATTING
            }
            Step::AnyOtherEndTag | Step::IgnoreOutOfScope | Step::ForgetClosed
            | Step::ForgetDistant | Step::DropUnlisted
            | Step::AppendLastNode | Step::InsertLastNode | Step::MoveChildren
            | Step::MoveBookmark => ADOPTION,
            Step::ClearRange | Step::RemoveMarkers => "parsing-main-inhead",
            Step::NoteSelectPart | Step::UpdateOnPop | Step::UpdateOnInsertion | Step::UpdateOnMove
            | Step::ChooseOption | Step::ReplaceChildren | Step::LeaveOut
            | Step::EmptyContent | Step::CopyContents => SELECTEDCONTENT,
            Step::NormalizeNewlines | Step::JoinCrLf => "preprocessing-the-input-stream",
            Step::ForceQuirks | Step::SetSelfClosing | Step::EmitPending | Step::AppendOther => "tokenization",
            Step::KeepFirstValue => "attribute-name-state",
            Step::ReplaceC1 | Step::ReplaceZero | Step::KeepControl | Step::KeepReturn
            | Step::GuardOverflow => {
                "numeric-character-reference-end-state"
            }
            _ => BODY,
        },
        Action::Answers(test, ..) => match test {
            Test::ForceQuirks | Test::DoctypeIsHtml | Test::NameCase
            | Test::HasSystemId | Test::IdentifierCase => {
                INITIAL
            }
            Test::HeadPointer | Test::LastNode | Test::ContextResets => RESET,
            Test::FosterParenting | Test::TableHasParent => PLACE,
            Test::UnlistedSubject | Test::StopsAtMarker | Test::BookmarkFollows => ADOPTION,
            Test::ForeignContent | Test::Glyph | Test::SvgInAnnotation | Test::ContextIsCurrent => {
                DISPATCHER
            }
            Test::Topmost => FOREIGN,
            Test::BlankTableText => "parsing-main-intabletext",
            Test::Marker | Test::ScopeIsBody => "parsing-main-inhead",
            Test::Selected | Test::Enabled | Test::Multiple | Test::SelectsFirst
            | Test::Connected | Test::ContentEnabled => SELECTEDCONTENT,
            Test::Duplicate => "attribute-name-state",
            Test::Appropriate | Test::ContextIsStartTag => "appropriate-end-tag-token",
            Test::KeywordCase | Test::CdataCase => "markup-declaration-open-state",
            Test::ScriptName => "script-data-double-escape-start-state",
            Test::InAttribute | Test::BeforeEquals | Test::BeforeLetter | Test::Unterminated
            | Test::Prefix => "named-character-reference-state",
            Test::ReservedTarget => "tokenization",
            Test::FinalSolidus => "attribute-value-(unquoted)-state",
            _ => BODY,
        },
        Action::Counts(Limit::NoahsArk, _) => FORMATTING,
        Action::Counts(Limit::DisplaySize, _) => SELECTEDCONTENT,
        Action::Counts(Limit::ShortestNumeric | Limit::LongestNumeric, _) | Action::MapsC1(..) => {
            "numeric-character-reference-end-state"
        }
        Action::Counts(..) => ADOPTION,
        Action::ResetsTo(..) => RESET,
        Action::GoesByName(Identity::InScope) => "has-an-element-in-the-specific-scope",
        Action::GoesByName(Identity::FormPointer) | Action::UnknownTag(_) => BODY,
        _ => "tree-construction",
    }
}
