//! The id of an edit: `PART/TOKEN/CIRCUMSTANCE:ACTION`, without what does not narrow it.

use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use foldhash::HashMap;

use super::Edit;
use super::action::{Action, C1, Members, Target, Treatment};
use super::former_ids::FORMER_IDS;
use super::site::{
    Algorithm, Block, Character, Circumstance, Family, Part, Site, StateFamily, TokenClass,
    section_of,
};
use super::tables::Table;
use super::words::{Identity, Limit, Set, Step, Test};
use crate::names::Name;
use crate::standard::{Scope, State};
use crate::{Deviation, Mode, Namespace, Rule};

/// The letters and digits of `text` in lower case, with a hyphen for whatever parts them.
fn slug(text: &str) -> String {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_ascii_lowercase()
}

fn block_id(block: Block) -> String {
    slug(section_of(block).name())
}

fn rule_id(rule: Rule) -> String {
    let name = rule.name().trim_start_matches("foreign: ");
    format!("{}.{}", slug(rule.section().name()), slug(name))
}

fn part_id(part: Part) -> String {
    match part {
        Part::Everywhere => "everywhere".into(),
        Part::Rules(block) => block_id(block),
        Part::Handover(from, to) => format!("{}.using.{}", slug(from.name()), slug(to.name())),
        Part::Family(family) => format!("family.{}", family.id()),
        Part::Rule(rule) => rule_id(rule),
        Part::Algorithm(algorithm) => algorithm.id().into(),
        Part::FragmentSetUp => "fragment-set-up".into(),
        Part::States(family) => format!("states.{}", family.id()),
        Part::State(state) => format!("state.{}", slug(&state.name())),
    }
}

fn part_from(id: &str) -> Option<Part> {
    static PARTS: LazyLock<HashMap<String, Part>> = LazyLock::new(|| {
        let mut parts = vec![Part::Everywhere, Part::FragmentSetUp, Part::Rules(None)];
        parts.extend(Mode::ALL.iter().map(|&mode| Part::Rules(Some(mode))));
        parts.extend(Family::ALL.iter().copied().map(Part::Family));
        parts.extend(Rule::ALL.iter().copied().filter(|r| r.block().is_some()).map(Part::Rule));
        parts.extend(Algorithm::ALL.iter().copied().map(Part::Algorithm));
        parts.extend(StateFamily::ALL.iter().copied().map(Part::States));
        parts.extend(State::all().map(Part::State));
        parts.into_iter().map(|part| (part_id(part), part)).collect()
    });
    match id.split_once(".using.") {
        Some((from, to)) => Some(Part::Handover(mode_from(from)?, mode_from(to)?)),
        None => PARTS.get(id).copied(),
    }
}

fn mode_from(id: &str) -> Option<Mode> {
    let Part::Rules(block) = part_from(id)? else { return None };
    block
}

fn state_from(id: &str) -> Option<State> {
    let Part::State(state) = part_from(&format!("state.{id}"))? else { return None };
    Some(state)
}

const PLAIN_TOKENS: [(TokenClass, &str); 13] = [
    (TokenClass::Start(None), "unknown-start-tag"),
    (TokenClass::End(None), "unknown-end-tag"),
    (TokenClass::Characters, "characters"),
    (TokenClass::Whitespace, "whitespace"),
    (TokenClass::Null, "null"),
    (TokenClass::Comment, "comment"),
    (TokenClass::Doctype, "doctype"),
    (TokenClass::Eof, "end-of-file"),
    (TokenClass::StartTags, "start-tags"),
    (TokenClass::EndTags, "end-tags"),
    (TokenClass::Text, "text"),
    (TokenClass::WhitespaceCharacter, "on.whitespace"),
    (TokenClass::AnythingElse, "on.anything-else"),
];

fn token_id(token: TokenClass) -> String {
    match token {
        TokenClass::Start(Some(name)) => format!("start.{}", name.known_text()),
        TokenClass::End(Some(name)) => format!("end.{}", name.known_text()),
        TokenClass::Tags(name) => format!("tags.{}", name.known_text()),
        TokenClass::Character(character) => format!("on.{}", character.id()),
        _ => PLAIN_TOKENS.iter().filter(|plain| plain.0 == token).map(|plain| plain.1).collect(),
    }
}

fn token_from(id: &str) -> Option<TokenClass> {
    if let Some(plain) = PLAIN_TOKENS.iter().find(|plain| plain.1 == id) {
        return Some(plain.0);
    }
    Some(match id.split_once('.')? {
        ("start", name) => TokenClass::Start(Some(Name::from_known_text(name)?)),
        ("end", name) => TokenClass::End(Some(Name::from_known_text(name)?)),
        ("tags", name) => TokenClass::Tags(Name::from_known_text(name)?),
        ("on", character) => TokenClass::Character(Character::from_id(character)?),
        _ => return None,
    })
}

pub(super) fn members_id(members: Members) -> String {
    match members {
        Members::Element(namespace, name) => {
            format!("{}{}", namespace.designator().replace(' ', "+"), name.known_text())
        }
        Members::ForeignElement(name) => format!("foreign+{}", name.known_text()),
        _ => Members::GROUPS.iter().filter(|group| group.0 == members).map(|g| g.1).collect(),
    }
}

fn members_from(id: &str) -> Option<Members> {
    let (namespace, name) = match id.split_once('+') {
        Some(("svg", name)) => (Namespace::Svg, name),
        Some(("math", name)) => (Namespace::MathMl, name),
        Some(("foreign", name)) => return Name::from_known_text(name).map(Members::ForeignElement),
        _ => (Namespace::Html, id),
    };
    let group = Members::GROUPS.iter().find(|group| group.1 == id).map(|group| group.0);
    group.or_else(|| Some(Members::Element(namespace, Name::from_known_text(name)?)))
}

fn c1_id(meaning: C1) -> String {
    match meaning {
        C1::Kept => "kept".into(),
        C1::Replaced => "replaced".into(),
        C1::As(code) => format!("0x{code:x}"),
    }
}

fn action_id(action: Action) -> String {
    let named = |name: Option<Name>| name.map(|name| format!(".{}", name.known_text()));
    match action {
        Action::Lacks(set, members) => format!("lacks.{}.{}", set.id(), members_id(members)),
        Action::Gains(set, members) => format!("gains.{}.{}", set.id(), members_id(members)),
        Action::TableDiffers(table, index) => {
            let entry = index.and_then(|index| table.entries().nth(index.into()));
            let is_former = entry.is_some_and(|entry| table.former_entries().contains(&entry));
            let verb = if is_former { "gains" } else { "lacks" };
            format!("{verb}.{}.{}", table.id(), entry.map_or("all".into(), slug))
        }
        Action::MapsC1(code, meaning) => format!("maps.0x{code:x}.{}", c1_id(meaning)),
        Action::UnknownTag(name) => format!("unknown.{}", name.known_text()),
        Action::GoesTo(Target::Ignored) => "ignored".into(),
        Action::GoesTo(Target::Stopped) => "ends-the-parse".into(),
        Action::GoesTo(Target::StoppedButForForeign) => "ends-html-content".into(),
        Action::GoesTo(Target::Rule(rule)) => format!("goes-to.{}", rule_id(rule)),
        Action::GoesTo(Target::RulesFor(block)) => format!("goes-to.{}", block_id(block)),
        Action::GoesTo(Target::ReprocessedIn(mode)) => {
            format!("reprocessed.{}", slug(mode.name()))
        }
        Action::Skips(step, name) => {
            format!("skips.{}{}", step.id(), named(name).unwrap_or_default())
        }
        Action::AddsBefore(step) => format!("adds-before.{}", step.id()),
        Action::AddsAfter(step) => format!("adds-after.{}", step.id()),
        Action::Answers(test, name, answer) => {
            let verb = if answer { "always" } else { "never" };
            format!("{verb}.{}{}", test.id(), named(name).unwrap_or_default())
        }
        Action::IgnoresNamespace(set) => format!("ignores-namespace.{}", set.id()),
        Action::GoesByName(identity) => format!("by-name.{}", identity.id()),
        Action::SwitchesTo(mode) => format!("switches-to.{}", slug(mode.name())),
        Action::EndsIn(mode) => format!("ends-in.{}", slug(mode.name())),
        Action::ResetsTo(name, mode) => {
            format!("resets.{}.{}", name.known_text(), slug(mode.name()))
        }
        Action::Tokenizes(state) => format!("tokenizes.{}", slug(&state.name())),
        Action::UsesScope(scope) => format!("uses.{}", slug(scope.name())),
        Action::Counts(limit, value) => format!("counts.{}.{value}", limit.id()),
        Action::Treats(Treatment::Dropped) => "dropped".into(),
        Action::Treats(Treatment::Kept) => "kept".into(),
        Action::Treats(Treatment::Decoded) => "decoded".into(),
        Action::Treats(Treatment::Lowered) => "lowered".into(),
        Action::Treats(Treatment::LoweredSimply) => "lowered-simply".into(),
        Action::Treats(Treatment::Replaced) => "replaced".into(),
        Action::Treats(Treatment::As(character)) => format!("treated-as.{}", character.id()),
        Action::Treats(Treatment::ReconsumedIn(state)) => {
            format!("reconsumed.{}", slug(&state.name()))
        }
        Action::LeadsTo(state) => format!("leads-to.{}", slug(&state.name())),
        Action::Deviates(deviation) => deviation.id().into(),
    }
}

fn action_from(id: &str) -> Option<Action> {
    let (verb, rest) = id.split_once('.').unwrap_or((id, ""));
    let (first, second) = rest.split_once('.').unwrap_or((rest, ""));
    let name = Name::from_known_text(second);
    Some(match verb {
        "lacks" | "gains" => match (Table::from_id(first), verb) {
            (Some(table), _) => {
                let index = table.entries().position(|entry| slug(entry) == second);
                Action::TableDiffers(table, index.map(|index| index as u8))
            }
            (None, "lacks") => Action::Lacks(Set::from_id(first)?, members_from(second)?),
            (None, _) => Action::Gains(Set::from_id(first)?, members_from(second)?),
        },
        "maps" => {
            let code = C1::CODES.clone().find(|code| format!("0x{code:x}") == first)?;
            Action::MapsC1(code, C1::all_for(code).find(|&one| c1_id(one) == second)?)
        }
        "unknown" => Action::UnknownTag(Name::from_known_text(rest)?),
        "ignored" => Action::GoesTo(Target::Ignored),
        "ends-the-parse" => Action::GoesTo(Target::Stopped),
        "ends-html-content" => Action::GoesTo(Target::StoppedButForForeign),
        "goes-to" => Action::GoesTo(match part_from(rest)? {
            Part::Rule(rule) => rule.stand_in().map(|_| Target::Rule(rule))?,
            Part::Rules(block) => Target::RulesFor(block),
            _ => return None,
        }),
        "reprocessed" => Action::GoesTo(Target::ReprocessedIn(mode_from(rest)?)),
        "skips" => Action::Skips(Step::from_id(first)?, name),
        "adds-before" => Action::AddsBefore(Step::from_id(rest).filter(Step::is_common)?),
        "adds-after" => Action::AddsAfter(Step::from_id(rest).filter(Step::is_common)?),
        "always" | "never" => Action::Answers(Test::from_id(first)?, name, verb == "always"),
        "ignores-namespace" => Action::IgnoresNamespace(Set::from_id(rest)?),
        "by-name" => Action::GoesByName(Identity::from_id(rest)?),
        "switches-to" => Action::SwitchesTo(mode_from(rest)?),
        "ends-in" => Action::EndsIn(mode_from(rest)?),
        "resets" => Action::ResetsTo(Name::from_known_text(first)?, mode_from(second)?),
        "tokenizes" => Action::Tokenizes(state_from(rest)?),
        "uses" => Action::UsesScope(Scope::ALL.into_iter().find(|one| slug(one.name()) == rest)?),
        "counts" => {
            let limit = Limit::from_id(first)?;
            Action::Counts(limit, second.parse().ok().filter(|n| limit.values().contains(n))?)
        }
        "dropped" => Action::Treats(Treatment::Dropped),
        "kept" => Action::Treats(Treatment::Kept),
        "decoded" => Action::Treats(Treatment::Decoded),
        "lowered" => Action::Treats(Treatment::Lowered),
        "lowered-simply" => Action::Treats(Treatment::LoweredSimply),
        "replaced" => Action::Treats(Treatment::Replaced),
        "treated-as" => Action::Treats(Treatment::As(Character::from_id(rest)?)),
        "reconsumed" => Action::Treats(Treatment::ReconsumedIn(state_from(rest)?)),
        "leads-to" => Action::LeadsTo(state_from(rest)?),
        _ => Action::Deviates(Deviation::from_id(id)?),
    })
}

fn site_from(id: &str) -> Option<Site> {
    let mut pieces = id.split('/');
    let mut site = Site { part: part_from(pieces.next()?)?, ..Site::EVERYWHERE };
    for piece in pieces {
        match Circumstance::from_id(piece) {
            Some(when) => site.when = Some(when),
            None => site.token = Some(token_from(piece)?),
        }
    }
    Some(site)
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.site != Site::EVERYWHERE {
            let Site { part, token, when } = self.site;
            let pieces = [Some(part_id(part)), token.map(token_id), when.map(|w| w.id().into())];
            write!(f, "{}:", pieces.into_iter().flatten().collect::<Vec<_>>().join("/"))?;
        }
        f.write_str(&action_id(self.action))
    }
}

impl FromStr for Edit {
    type Err = UnknownEdit;

    fn from_str(id: &str) -> Result<Self, UnknownEdit> {
        let id = FORMER_IDS.iter().find(|former| former.0 == id).map_or(id, |former| former.1);
        let (site, action) = match id.split_once(':') {
            Some((site, action)) => (site_from(site), action_from(action)),
            None => (Some(Site::EVERYWHERE), action_from(id)),
        };
        let edit = site.zip(action).map(|(site, action)| Self { site, action });
        let is_whole = |edit: &Self| {
            edit.site == Site::EVERYWHERE || !matches!(edit.action, Action::Deviates(_))
        };
        // An id with a piece too many must not pass for a shorter one.
        let edit = edit.filter(is_whole).filter(|edit| edit.to_string() == id);
        edit.ok_or_else(|| UnknownEdit(id.to_owned()))
    }
}

/// Text that is the id of no [`Edit`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownEdit(String);

impl fmt::Display for UnknownEdit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} is the id of no edit that this release knows", self.0)
    }
}

impl std::error::Error for UnknownEdit {}
