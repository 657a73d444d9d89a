//! The basic edits: those that a test suite of a few thousand cases can be held to.
//!
//! An action can be narrowed to any tag and circumstance, which makes millions of edits. A basic
//! one stands at the one site where the standard writes the step, test or list that it changes.

use foldhash::HashSet;

use super::Edit;
use super::action::{Action, C1, Members, Target, Treatment};
use super::editor::Position;
use super::listing::Listing;
use super::site::{Character, Circumstance, Part, Site, TokenClass};
use super::words::{Set, Step};
use crate::names::Name;
use crate::names::tag::*;
use crate::standard::State;
use crate::{Deviation, Mode, Namespace, Rule, Rules};

impl Edit {
    /// Whether it leaves out something that the standard says, and does not add or swap it. Few
    /// such edits can never show, so a search for their witnesses is worth more time.
    #[doc(hidden)]
    pub fn is_omission(self) -> bool {
        match self.action {
            Action::GoesTo(_) => self.site.token.is_some(),
            Action::Lacks(_, members) => matches!(members, Members::Element(..)),
            Action::TableDiffers(..)
            | Action::Skips(..)
            | Action::Answers(..)
            | Action::IgnoresNamespace(_)
            | Action::GoesByName(_)
            | Action::Counts(..)
            | Action::Deviates(_) => true,
            _ => false,
        }
    }
}

impl Listing {
    /// Each once, in the order of first asking, and then the deviations beyond `rules`.
    pub(crate) fn basic_edits(&self, rules: Rules) -> Vec<Edit> {
        let sited = self.questions().flat_map(|(action, position)| {
            sites(action, position).into_iter().flatten().map(move |site| Edit { site, action })
        });
        // No short input shows a limit on depth.
        let limits = [Deviation::DeepNodesGoBesideParent, Deviation::DeepElementsAreFlattened];
        let deviations =
            Deviation::ALL.iter().filter(|&one| !rules.has(*one) && !limits.contains(one));
        let mut seen = HashSet::default();
        let all = sited.chain(deviations.map(|&deviation| deviation.into()));
        all.filter(|&edit| seen.insert(edit)).collect()
    }
}

fn sites(action: Action, position: &Position) -> [Option<Site>; 3] {
    let (part, token) = (*position.parts.last().unwrap_or(&Part::Everywhere), position.token);
    let here = Site { part, token: None, when: None };
    let for_token = Site { token, ..here };
    // What concerns the token's own element is the same step for each tag of the rule.
    let is_own = |name: Name| matches!(token, Some(TokenClass::Start(own) | TokenClass::End(own)) if own == Some(name));
    let only = |is_basic: bool, site| [is_basic.then_some(site), None, None];
    match action {
        Action::Lacks(set, Members::Element(_, name)) => match set {
            Set::Cdata | Set::ListItemSearch | Set::ForeignEndTag | Set::Breakout => [None; 3],
            Set::ThoroughEnd | Set::FosterParent => only(true, Site::EVERYWHERE),
            _ if set.rarity() == 0 => only(true, Site::EVERYWHERE),
            _ => only(!is_own(name), here),
        },
        Action::Gains(set, Members::Element(namespace, name)) => {
            let is_exception = set == Set::ListItemSearch && [ADDRESS, DIV, P].contains(&name);
            let is_basic = namespace == Namespace::Html && (set == Set::Special || is_exception);
            only(is_basic, Site::EVERYWHERE)
        }
        // Each does what the edits for SVG's and MathML's element do.
        Action::Lacks(_, Members::ForeignElement(_))
        | Action::Gains(_, Members::ForeignElement(_)) => [None; 3],
        Action::Skips(_, name) | Action::Answers(_, name, _) => {
            only(!name.is_some_and(is_own), here)
        }
        Action::GoesTo(target) => {
            let is_repeat = position.has(Circumstance::Repeated) && token == Some(TokenClass::Null);
            let is_rule = matches!(part, Part::Rule(_));
            [
                (is_rule && is_fallback(part, target)).then_some(here),
                (is_listed(part, token) && is_fallback(part, target)).then_some(for_token),
                (is_rule && is_repeat && target == Target::Ignored)
                    .then_some(Site { when: Some(Circumstance::Repeated), ..here }),
            ]
        }
        Action::AddsBefore(step) | Action::AddsAfter(step) => {
            let is_common = matches!(
                step,
                Step::Reconstruct
                    | Step::CloseParagraph
                    | Step::FramesetNotOk
                    | Step::PopSelfClosing
            );
            only(is_common && matches!(part, Part::Rule(_)), here)
        }
        Action::EndsIn(mode) => only(mode == Mode::InBody && matches!(part, Part::Rule(_)), here),
        Action::MapsC1(_, meaning) => only(meaning == C1::Replaced, Site::EVERYWHERE),
        Action::SwitchesTo(_) | Action::Tokenizes(_) | Action::UsesScope(_) => only(true, here),
        Action::Treats(_) | Action::LeadsTo(_) => {
            only(changes_a_branch(action, for_token), for_token)
        }
        _ => only(true, Site::EVERYWHERE),
    }
}

/// Whether `part` takes `token` by name, and not as one of all the rest.
fn is_listed(part: Part, token: Option<TokenClass>) -> bool {
    use TokenClass::{End, Start};
    let is_tag = matches!(token, Some(Start(_) | End(_)));
    match (part, token) {
        (Part::Handover(_, Mode::InHead), _) => true,
        (Part::Handover(..), _) => !is_tag || token == Some(Start(Some(HTML))),
        (Part::Rule(rule), _) if !takes_the_rest(rule) => true,
        // The modes before the body list these end tags beside "anything else".
        (Part::Rule(_), Some(End(Some(name)))) => [HEAD, BODY, HTML, BR].contains(&name),
        (Part::Rule(_), _) => !is_tag,
        _ => false,
    }
}

fn takes_the_rest(rule: Rule) -> bool {
    rule.takes_the_rest()
        || matches!(
            rule,
            Rule::InHeadIgnored
                | Rule::InHeadNoscriptIgnored
                | Rule::AfterHeadIgnored
                | Rule::InTableTextWhitespace
                | Rule::InTableTextMisplaced
                | Rule::InColumnGroupWithoutGroup
        )
}

/// Whether a token that `part` failed to list could end up at `target`.
fn is_fallback(part: Part, target: Target) -> bool {
    let block = match part {
        Part::Rule(rule) => rule.block(),
        Part::Handover(from, _) => Some(Some(from)),
        _ => None,
    };
    match (target, block.flatten()) {
        (Target::Ignored, _) => true,
        (Target::Rule(rule), _) => rule.takes_the_rest() && rule.block() == block,
        (Target::RulesFor(to), Some(Mode::InCaption | Mode::InCell)) => to == Some(Mode::InBody),
        (Target::RulesFor(to), Some(Mode::InTableBody | Mode::InRow)) => to == Some(Mode::InTable),
        _ => false,
    }
}

/// Whether it takes a branch from a state of the tokenizer, or spoils one that most states have.
fn changes_a_branch(action: Action, site: Site) -> bool {
    use Character::{End, GreaterThan, Null, Other, Space, Upper};
    let Some(TokenClass::Character(character)) = site.token else { return false };
    match action {
        Action::Treats(Treatment::As(Other)) => true,
        Action::Treats(Treatment::Dropped) => matches!(character, Other | End),
        Action::Treats(Treatment::Kept) => matches!(character, Null | Upper),
        Action::LeadsTo(next) => {
            matches!(character, Other | GreaterThan | Space)
                && (next == State::Data || site.part == Part::State(next))
        }
        _ => false,
    }
}
