//! Sending a token to another rule, and adding steps to a rule.
//!
//! Which rule takes a token is known only once that rule has begun. So a diverted rule runs to
//! its end with every step left out, and the token then goes to its target.

use super::super::{Flow, Mode, Rule};
use super::TreeBuilder;
use crate::edits::action::{Action, Members, Target, Topic};
use crate::edits::give_up;
use crate::edits::site::{Block, Circumstance, Part, TokenClass};
use crate::edits::words::Step;
use crate::names::tag::*;
use crate::standard::{Kind, TextState};
use crate::{Deviation, Namespace, Observer};

/// The standard hands a token on fewer times than this, and again for each open template.
const ROUNDS: usize = 24;

const STEPS_BEFORE: [Step; 5] = [
    Step::Reconstruct,
    Step::CloseParagraph,
    Step::ImpliedEndTags,
    Step::Pop,
    Step::FosterParenting,
];

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    #[inline(always)]
    pub(crate) fn edit_drops_token(&mut self) -> bool {
        EDITED && !self.admit_token()
    }

    /// Hands `token` to the dispatcher.
    #[inline(always)]
    pub(crate) fn deliver(&mut self, token: Kind) {
        if EDITED { self.dispatch_edited(token) } else { self.dispatch(token) }
    }

    /// "Process the token using the rules for" `mode`.
    #[inline(always)]
    pub(crate) fn use_rules_for(&mut self, mode: Mode, token: Kind) -> Flow {
        if EDITED {
            self.use_edited_rules(Some(mode), token)
        } else {
            self.rules_of_mode(mode, token)
        }
    }

    /// A rule that its token has been diverted from runs on, but to no effect.
    #[inline(always)]
    pub(crate) fn edit_has_diverted_token(&self) -> bool {
        EDITED && self.buffers.editor.diversion.is_some()
    }

    /// Tells the editor of the token that has arrived, and says whether it goes on to the rules.
    fn admit_token(&mut self) -> bool {
        self.buffers.editor.position.token = Some(TokenClass::of(self.token.kind));
        self.note(Circumstance::BeforeCharacters, false);
        match self.token.kind {
            Kind::Start(name) => self.token.kind = Kind::Start(self.as_known(name)),
            Kind::End(name) => self.token.kind = Kind::End(self.as_known(name)),
            // A rule for characters may get it.
            Kind::Null => self.token.data = self.buffers.document.store.strings.add("\0"),
            _ => {}
        }
        !self.buffers.editor.has_hand_written || self.admit_token_by_hand()
    }

    fn dispatch_edited(&mut self, token: Kind) {
        let class = TokenClass::of(token);
        let counts_context = !self.rules.has(Deviation::FormIgnoresTemplateContext);
        let open = &self.buffers.open;
        let in_template = open.has(TEMPLATE) || (counts_context && open.context_is(TEMPLATE));
        let (editor, open) = (&mut self.buffers.editor, &self.buffers.open);
        let position = &mut editor.position;
        position.token = Some(class);
        position.set(Circumstance::Repeated, TokenClass::of(editor.token) == class);
        position.set(Circumstance::Template, in_template);
        position
            .set(Circumstance::ForeignNode, open.adjusted_current().namespace != Namespace::Html);
        let is_at_point = Members::IntegrationPoints.contain(open.adjusted_current().into());
        position.set(Circumstance::IntegrationPoint, is_at_point);
        // Only under a foreign context can a foreign element be open without one of the two.
        let is_inside_foreign = [SVG, MATH].iter().any(|&name| open.last_foreign(name).is_some())
            || open.context().is_some_and(|context| !context.is_html())
                && open.inner(open.root()).some().is_some_and(|first| !open[first].is_html());
        position.set(Circumstance::ForeignAncestor, is_inside_foreign);
        let is_start_tag = matches!(token, Kind::Start(_));
        position.set(Circumstance::SelfClosing, is_start_tag && self.token.self_closing);
        position.set(Circumstance::AfterClosing, false);
        position.set(Circumstance::AfterUnlisting, false);
        editor.token = token;
        self.flags.edited.rounds_left = ROUNDS * (1 + self.buffers.template_modes.len());

        let ignored = Action::GoesTo(Target::Ignored);
        if token != Kind::Eof && self.buffers.editor.has(ignored) {
            return;
        }
        self.end_table_text_early(token);
        if self.buffers.editor.has_hand_written {
            self.dispatch_by_hand(token);
        } else {
            let mut block = (!self.is_foreign_content(token)).then_some(self.flags.mode);
            while let Flow::Reprocess = self.use_edited_rules(block, token) {
                let is_foreign = block.is_some() && self.is_dispatched_again(token);
                block = (!is_foreign).then_some(self.flags.mode);
                self.buffers.editor.position.set(Circumstance::AfterClosing, false);
            }
        }
        let _ = self.finish_part(Flow::Done);
        // An edit that sends the end of the file astray must not keep the parse going.
        if token == Kind::Eof {
            self.flags.pause = Some(crate::Pause::Done);
        }
    }

    /// An edit can begin table text at a foreign current node. A token for foreign content must
    /// then end it too.
    fn end_table_text_early(&mut self, token: Kind) {
        if self.flags.mode == Mode::InTableText
            && matches!(token, Kind::Start(_) | Kind::End(_) | Kind::Comment)
            && self.is_foreign_content(token)
        {
            let _ = self.use_edited_rules(Some(Mode::InTableText), token);
        }
    }

    pub(crate) fn use_edited_rules(&mut self, block: Block, token: Kind) -> Flow {
        let editor = &self.buffers.editor;
        let token = if editor.stand_in.is_some() { editor.token } else { token };
        self.as_rules_of(block, |builder| builder.rules_of(block, token))
    }

    /// The standard's rules of `block`, with no edit of the block as a whole.
    pub(crate) fn rules_of(&mut self, block: Block, token: Kind) -> Flow {
        match block {
            Some(mode) => self.rules_of_any_mode(mode, token),
            None => self.in_foreign_content(token),
        }
    }

    /// Runs `rules` as those of `block`.
    pub(crate) fn as_rules_of(
        &mut self,
        block: Block,
        rules: impl FnOnce(&mut Self) -> Flow,
    ) -> Flow {
        let is_ignored = block.is_some() && self.flags.edited.ignores_html_content;
        if self.buffers.editor.diversion.is_some() || is_ignored {
            return Flow::Done;
        }
        self.count_round();
        let editor = &mut self.buffers.editor;
        let (depth, stand_in) = (editor.position.parts.len(), editor.stand_in.take());
        if let (Some(&Part::Rules(Some(from))), Some(to)) = (editor.position.parts.last(), block)
            && from != to
        {
            self.begin_part(Part::Handover(from, to));
        }
        self.begin_part(Part::Rules(block));
        let mut flow =
            if self.buffers.editor.diversion.is_none() { rules(self) } else { Flow::Done };
        while let Some(target) = self.buffers.editor.diversion.take() {
            flow = self.follow(target);
        }
        if matches!(flow, Flow::Reprocess) && !self.runs(Step::Reprocess) {
            flow = Flow::Done;
        }
        while self.buffers.editor.position.parts.len() > depth {
            flow = self.finish_part(flow);
            self.buffers.editor.position.parts.pop();
        }
        if self.flags.edited.fostering_depth.take_if(|since| *since > depth).is_some() {
            self.set_foster_parenting(false);
        }
        self.buffers.editor.stand_in = stand_in;
        flow
    }

    fn count_round(&mut self) {
        let left = &mut self.flags.edited.rounds_left;
        *left = left.checked_sub(1).unwrap_or_else(|| give_up());
    }

    /// Notes that `rule` has begun.
    #[inline(always)]
    pub(crate) fn note_rule(&mut self, rule: Rule) {
        if EDITED {
            self.begin_rule(rule);
        }
    }

    fn begin_rule(&mut self, rule: Rule) {
        if rule.block().is_some() {
            self.begin_part(Part::Rule(rule));
            if self.buffers.editor.has_hand_written {
                self.begin_rule_by_hand(rule);
            }
        }
    }

    fn begin_part(&mut self, part: Part) {
        let editor = &mut self.buffers.editor;
        if editor.diversion.is_some() {
            return;
        }
        editor.position.parts.push(part);
        if !editor.concerns_here(Topic::ENTERING) {
            return;
        }
        editor.offer(|| targets(part, editor.token).into_iter().map(Action::GoesTo));
        editor.diversion = editor.find(Topic::ENTERING, |action| match action {
            Action::GoesTo(Target::Rule(rule)) if !can_take(rule, editor.token) => None,
            Action::GoesTo(target) => Some(target),
            _ => None,
        });
        for step in STEPS_BEFORE {
            if self.buffers.editor.has(Action::AddsBefore(step)) {
                self.add_step(step);
            }
        }
    }

    /// Takes the steps that edits add to the end of the innermost part.
    fn finish_part(&mut self, mut flow: Flow) -> Flow {
        if !self.buffers.editor.concerns_here(Topic::LEAVING) {
            return flow;
        }
        for &step in Step::COMMON {
            let is_late = step == Step::Pop || !STEPS_BEFORE.contains(&step);
            if is_late && self.buffers.editor.has(Action::AddsAfter(step)) {
                self.add_step(step);
                flow = if step == Step::Reprocess { Flow::Reprocess } else { flow };
            }
        }
        let editor = &self.buffers.editor;
        let others = Mode::ALL.iter().copied().filter(|&mode| mode != self.flags.mode);
        editor.offer(|| others.map(Action::EndsIn));
        let mode = editor.find(Topic::LEAVING, |action| match action {
            Action::EndsIn(mode) => Some(mode),
            _ => None,
        });
        self.flags.mode = mode.unwrap_or(self.flags.mode);
        flow
    }

    fn add_step(&mut self, step: Step) {
        match step {
            Step::Reconstruct => self.reconstruct_formatting(),
            Step::CloseParagraph => self.close_p_in_button_scope(),
            Step::Pop => self.pop(),
            Step::PopSelfClosing => self.pop_self_closing(),
            Step::ImpliedEndTags => self.generate_implied_end_tags(None),
            Step::InsertMarker => self.insert_marker(),
            Step::ClearToMarker => self.clear_formatting_to_last_marker(),
            Step::FramesetNotOk => self.set_frameset_not_ok(),
            Step::FramesetOk => self.flags.frameset_ok = true,
            Step::ResetMode => self.reset_insertion_mode(),
            Step::SkipLineFeed => self.skip_next_line_feed(),
            Step::TokenizeAnyway => self.tokenize_as_if_inserted(),
            Step::ClearFormPointer => self.flags.form = None,
            Step::FosterParenting if !self.flags.foster_parenting => {
                self.set_foster_parenting(true);
                self.flags.edited.fostering_depth = Some(self.buffers.editor.position.parts.len());
            }
            _ => {}
        }
    }

    /// Does what a tokenizer does that chooses its state by the tag's name alone.
    fn tokenize_as_if_inserted(&mut self) {
        let Kind::Start(name) = self.buffers.editor.token else { return };
        let is_inserted = self.buffers.open.current().name == name;
        let state = match name {
            _ if is_inserted => return,
            TITLE | TEXTAREA => TextState::Rcdata,
            STYLE | XMP | IFRAME | NOEMBED | NOFRAMES | NOSCRIPT => TextState::Rawtext,
            SCRIPT => TextState::ScriptData,
            PLAINTEXT => TextState::Plaintext,
            _ => return,
        };
        self.buffers.tokenizer.switch_to(state.into());
    }

    /// Treats an HTML element as a foreign one is treated.
    fn pop_self_closing(&mut self) {
        let is_own = self.buffers.editor.token == Kind::Start(self.buffers.open.current().name);
        if is_own && std::mem::take(&mut self.token.self_closing) {
            self.pop_current();
            if self.flags.mode == Mode::Text {
                self.flags.mode = self.flags.original_mode;
                self.buffers.tokenizer.switch_to(TextState::Data.into());
            }
        }
    }

    fn follow(&mut self, target: Target) -> Flow {
        self.count_round();
        match target {
            Target::Ignored => {
                self.unexpected();
                Flow::Done
            }
            Target::Stopped => {
                self.flags.pause = Some(crate::Pause::Done);
                Flow::Done
            }
            Target::StoppedButForForeign => {
                self.flags.edited.ignores_html_content = true;
                Flow::Done
            }
            Target::ReprocessedIn(mode) => {
                self.flags.mode = mode;
                Flow::Reprocess
            }
            Target::RulesFor(block) => self.use_edited_rules(block, self.buffers.editor.token),
            Target::Rule(rule) => {
                let Some((block, stand_in)) = rule.block().zip(rule.stand_in()) else { give_up() };
                self.buffers.editor.stand_in = Some(stand_in);
                self.rules_of(block, stand_in)
            }
        }
    }
}

/// Whether `rule` is written for tokens of this sort. No parser makes an element of an end tag.
fn can_take(rule: Rule, token: Kind) -> bool {
    let is_text = |kind| matches!(kind, Kind::Characters | Kind::Whitespace | Kind::Null);
    match (rule.stand_in(), token) {
        (Some(Kind::Start(_)), Kind::Start(_)) | (Some(Kind::End(_)), Kind::End(_)) => true,
        (Some(Kind::Start(ABBR)), _) => !rule.name().contains("start tag"),
        (stand_in, _) => stand_in.is_some_and(is_text) && is_text(token),
    }
}

/// Where `token` might go in place of `part`.
fn targets(part: Part, token: Kind) -> Vec<Target> {
    use Mode::*;
    let block = match part {
        Part::Rules(block) => block,
        Part::Handover(from, _) => Some(from),
        Part::Rule(rule) => rule.block().flatten(),
        _ => return Vec::new(),
    };
    let is_near = |rule: &Rule| {
        rule.block() == Some(block) || matches!(rule, Rule::InBodyOtherStart | Rule::InBodyOtherEnd)
    };
    let rules = Rule::ALL.iter().copied().filter(is_near).filter(|&rule| can_take(rule, token));
    let mut targets = vec![Target::Ignored, Target::Stopped, Target::StoppedButForForeign];
    targets.extend(rules.filter(|&rule| Part::Rule(rule) != part).map(Target::Rule));
    let blocks = [Some(InBody), Some(InHead), Some(InTable), None];
    targets.extend(blocks.into_iter().filter(|&other| other != block).map(Target::RulesFor));
    let modes = [InBody, InHead, AfterHead, InTable].into_iter();
    targets.extend(modes.filter(|&mode| Some(mode) != block).map(Target::ReprocessedIn));
    targets
}
