//! An edit in words, and its place in the standard.

use super::Edit;
use super::action::{Action, C1, Members, Target, Treatment};
use super::site::{Part, Site, TokenClass, section_of};
use super::words::Limit;
use crate::names::Name;
use crate::{Namespace, Rule};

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
