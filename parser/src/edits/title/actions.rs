//! What an edit changes, in words.

use super::super::Edit;
use super::super::action::{Action, C1, Members, Target, Treatment};
use super::super::site::{Character, Part, TokenClass, section_of};
use super::super::words::{Identity, Limit, Set, Step, Test};
use super::sites::{in_block, tokens_of};
use crate::names::Name;
use crate::{Namespace, Rule};
use Clause::{Does, States};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Clause {
    /// What the subject does, or has done to it.
    Does(String),
    /// What is so, with a subject of its own.
    States(String),
}

impl Clause {
    pub(super) fn text(&self) -> &str {
        let (Does(text) | States(text)) = self;
        text
    }
}

/// Its clause and that clause's object, for a title that has already named `place`.
pub(super) fn describe(edit: Edit, place: Option<&str>) -> (Clause, Option<String>) {
    let with_object = |verb: String, object: String| (States(verb), Some(object));
    let is_at_end = edit.site.token == Some(TokenClass::Character(Character::End));
    let clause = match edit.action {
        Action::Lacks(Set::Cdata, members) => {
            return with_object("`<![CDATA[` opens no section in".into(), members_phrase(members));
        }
        Action::Lacks(Set::TableText, members) => {
            let verb = "text is not collected as table text right inside";
            return with_object(verb.into(), members_phrase(members));
        }
        Action::Lacks(set, Members::All) if !set.is_search() => {
            States(format!("{} is empty", set.phrase()))
        }
        Action::Lacks(set, members) => {
            let verb = if set.is_search() { "misses" } else { "lacks" };
            return with_object(format!("{} {verb}", set.phrase()), members_phrase(members));
        }
        Action::Gains(set, members) => {
            let verb = if set.is_search() { "also matches" } else { "also has" };
            return with_object(format!("{} {verb}", set.phrase()), members_phrase(members));
        }
        Action::TableDiffers(table, index) => {
            match index.and_then(|index| table.entries().nth(index.into())) {
                Some(entry) => {
                    let is_former = table.former_entries().contains(&entry);
                    let verb = if is_former { "still has" } else { "lacks" };
                    return with_object(format!("{} {verb}", table.phrase()), format!("`{entry}`"));
                }
                None => States(format!("{} is empty", table.phrase())),
            }
        }
        Action::UnknownTag(name) => return with_object("no rule or list knows".into(), code(name)),
        Action::MapsC1(code, meaning) => States(match meaning {
            C1::Kept => format!("the reference `&#x{code:X};` stays a control character"),
            C1::Replaced => format!("the reference `&#x{code:X};` becomes U+FFFD"),
            C1::As(other) => format!("the reference `&#x{code:X};` is read as `&#x{other:X};`"),
        }),
        Action::IgnoresNamespace(Set::OtherEndTag) => {
            Does("also closes an SVG or MathML element of its name".into())
        }
        Action::IgnoresNamespace(set) => States(format!("{} ignores namespaces", set.phrase())),
        Action::GoesByName(Identity::InScope) if place.is_none() => States(
            "`</form>` and formatting end tags test whether any element of their name is in scope, \
             not the one that they close"
                .into(),
        ),
        Action::GoesByName(identity) => States(identity.phrase().into()),
        Action::ResetsTo(name, mode) => {
            States(format!("at {}, the insertion mode is reset to \"{}\"", code(name), mode.name()))
        }
        Action::Counts(limit, Limit::NONE) => States(format!("{} any number", limit.phrase())),
        Action::Counts(limit, value) => States(format!("{} {value}", limit.phrase())),
        Action::Deviates(deviation) => {
            States(lower_first(deviation.summary().trim().trim_end_matches('.')))
        }
        Action::GoesTo(target) => Does(route(target, place)),
        Action::Skips(step, None) => skipped(step, edit.site.part),
        Action::Skips(step, Some(name)) => {
            Does(format!("does not {} ({})", step.phrase(), code(name)))
        }
        Action::AddsBefore(step) => Does(format!("first {}", added(step))),
        Action::AddsAfter(step) => Does(format!("also {}", added(step))),
        Action::Answers(test, name, answer) => self::answer(test, name, answer),
        Action::SwitchesTo(mode) => Does(format!("wrongly switches to \"{}\"", mode.name())),
        Action::EndsIn(mode) => Does(format!("ends by switching to \"{}\"", mode.name())),
        Action::Tokenizes(state) => Does(format!("puts the tokenizer in the {} state", state.name())),
        Action::UsesScope(scope) => Does(format!("wrongly looks in {}", scope.name())),
        Action::Treats(treatment) => Does(self::treatment(treatment, is_at_end)),
        Action::LeadsTo(state) => Does(format!("leads to the {} state", state.name())),
    };
    (clause, None)
}

fn code(name: Name) -> String {
    format!("`{}`", name.known_text())
}

/// A sentence as it stands after another. A word with a second capital keeps its first.
fn lower_first(sentence: &str) -> String {
    let mut sentence = sentence.to_owned();
    if sentence.as_bytes().get(1).is_some_and(|&next| next == b' ' || next.is_ascii_lowercase())
        && !sentence.starts_with("MathML")
    {
        sentence[..1].make_ascii_lowercase();
    }
    sentence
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

fn route(target: Target, place: Option<&str>) -> String {
    match target {
        Target::Ignored => "is ignored".into(),
        Target::Stopped => "ends the parse".into(),
        Target::StoppedButForForeign => "ends the parse, but for foreign content".into(),
        Target::Rule(rule) => {
            match rule.block().map(in_block).filter(|own| Some(&**own) != place) {
                Some(other_place) => format!("acts like {} {other_place}", tokens_of(rule)),
                None => format!("acts like {}", tokens_of(rule)),
            }
        }
        Target::RulesFor(block) => format!("uses the rules for \"{}\"", section_of(block).name()),
        Target::ReprocessedIn(mode) => format!("is reprocessed {}", in_block(Some(mode))),
    }
}

fn skipped(step: Step, part: Part) -> Clause {
    match step {
        Step::SkipLineFeed
            if matches!(part, Part::Rule(Rule::InBodyPre | Rule::InBodyTextarea)) =>
        {
            Does("does not drop a line feed right after it".into())
        }
        Step::SkipLineFeed => {
            States("a line feed right after `<pre>` or `<textarea>` is kept".into())
        }
        Step::InsertCharacters => Does("inserts no character".into()),
        Step::InsertComment => Does("inserts no comment node".into()),
        Step::InsertElement => Does("inserts no element".into()),
        _ => Does(format!("does not {}", step.phrase())),
    }
}

/// One of [`Step::COMMON`], as something that a token does.
fn added(step: Step) -> String {
    match (step, step.phrase().split_once(' ')) {
        (Step::Reprocess, _) => "is reprocessed".into(),
        (Step::PopSelfClosing, _) => "closes its element if it ends in `/>`".into(),
        (Step::TokenizeAnyway, _) => "switches the tokenizer when it inserts no element".into(),
        (_, Some((verb, object))) => format!("{verb}s {object}"),
        (_, None) => step.phrase().into(),
    }
}

fn answer(test: Test, name: Option<Name>, answer: bool) -> Clause {
    let question = test.phrase().replace("{}", &name.map_or("its own element".into(), code));
    match (test, answer) {
        // The standard's answer is always the other one, so the phrase says all that is wrong.
        (_, true) if test.is_never_true() => States(question),
        (_, true) => Does(format!("assumes that {question}")),
        (_, false) => match test.negation() {
            Some(negation) => States(negation.into()),
            None => Does(format!("never finds that {question}")),
        },
    }
}

fn treatment(treatment: Treatment, is_at_end: bool) -> String {
    match treatment {
        Treatment::Dropped if is_at_end => "drops what has been read of the token".into(),
        Treatment::Kept if is_at_end => "turns the unfinished token into text".into(),
        Treatment::Dropped => "is dropped".into(),
        Treatment::Kept => "is kept as it is written".into(),
        Treatment::Decoded => "begins a character reference".into(),
        Treatment::Lowered => "is put in lower case".into(),
        Treatment::LoweredSimply => "is put in lower case, by Unicode's simple mapping".into(),
        Treatment::Replaced => "becomes U+FFFD".into(),
        Treatment::As(other) => format!("is treated as {}", other.phrase()),
        Treatment::ReconsumedIn(state) => format!("is reconsumed in the {} state", state.name()),
    }
}
