//! [Tree construction](https://html.spec.whatwg.org/multipage/parsing.html#tree-construction).
//!
//! This file has the state and the loop. `modes/` has the rules, in the standard's order; the
//! other files have the algorithms that rules share.

mod adoption_agency;
mod categories;
mod chains;
mod close;
mod dispatch;
mod foreign_names;
mod formatting_list;
mod fragment;
mod insert;
mod merge_attributes;
mod mode;
mod modes;
mod open_elements;
mod pseudo_attributes;
mod quirks;
mod rule;
mod selectedcontent;
mod skip;
mod template;
mod template_for;

pub use mode::Mode;
pub use rule::{Rule, Section};

use crate::dom::Data;
use crate::store::Span;
use crate::tokenizer::{Kind, Progress, RawToken};
use crate::{
    Change, Deviation, Document, ErrorCode, LimitExceeded, Limits, NodeId, Observer, Options,
    ParseError, Pause, Rules, State,
};
use formatting_list::FormattingList;
use merge_attributes::Merged;
use modes::StaleReturn;
use open_elements::OpenElements;
use selectedcontent::Selects;
use skip::Skip;
use template_for::Patches;

/// The state that holds memory, which one parse hands on to the next.
#[derive(Debug, Default)]
pub(crate) struct Buffers {
    pub(crate) document: Document,
    pub(crate) tokenizer: Progress,
    pub(crate) open: OpenElements,
    pub(crate) formatting: FormattingList,
    pub(crate) template_modes: Vec<Mode>,
    pending_table_text: Vec<Span>,
    merged: Vec<Merged>,
    selects: Selects,
    patches: Patches,
}

/// The rest of the state.
pub(crate) struct Flags {
    pub(crate) mode: Mode,
    original_mode: Mode,
    pub(crate) head: Option<NodeId>,
    pub(crate) form: Option<NodeId>,
    pub(crate) frameset_ok: bool,
    foster_parenting: bool,
    /// What is dropped if the next token starts with it.
    skip: Skip,
    /// Only under a deviation.
    stale_return: StaleReturn,
    /// Why to return to the host after this token.
    pause: Option<Pause>,
    /// Steps in loops that the stack and the formatting list do not count themselves.
    pub(crate) work: u64,
    /// Steps under [`Limits::search_steps`].
    search_steps: u64,
}

pub(crate) struct TreeBuilder<'a, O> {
    b: &'a mut Buffers,
    flags: Flags,
    token: RawToken,
    observer: O,
    rules: Rules,
    limits: Limits,
    scripting: bool,
    shadow_roots: bool,
}

/// What a rule wants next.
#[derive(Clone, Copy)]
#[must_use]
enum Flow {
    Done,
    /// Handle the token again by the rules of the insertion mode, which has changed.
    Reprocess,
}

impl<'a, O: Observer> TreeBuilder<'a, O> {
    pub(crate) fn new(options: &Options, buffers: &'a mut Buffers, observer: O) -> Self {
        buffers.document.reset(match options.context {
            Some(_) => Data::Fragment { host: None, shadow_root: None },
            None => Data::Document,
        });
        buffers.document.scripting = options.scripting;
        buffers.document.rules = options.rules;
        buffers.tokenizer.reset(options.rules);
        buffers.open.reset(None);
        buffers.formatting.reset();
        buffers.template_modes.clear();
        buffers.pending_table_text.clear();
        buffers.merged.clear();
        buffers.selects.reset();
        buffers.patches.reset();
        let mut builder = Self {
            b: buffers,
            flags: Flags {
                mode: Mode::Initial,
                original_mode: Mode::Initial,
                head: None,
                form: None,
                frameset_ok: true,
                foster_parenting: false,
                skip: Skip::at_start(options.rules),
                stale_return: StaleReturn::default(),
                pause: None,
                work: 0,
                search_steps: 0,
            },
            token: RawToken::default(),
            observer,
            rules: options.rules,
            limits: options.limits,
            scripting: options.scripting,
            shadow_roots: options.shadow_roots,
        };
        builder.limits.input_bytes = options.limits.input_bytes.min(Limits::MAX_INPUT_BYTES);
        builder.limits.nodes = options.limits.nodes.min(Limits::MAX_NODES);
        if let Some(context) = &options.context {
            builder.begin_fragment(context);
        }
        builder
    }

    pub(crate) fn append_input(&mut self, chunk: &str) -> Result<(), LimitExceeded> {
        let Buffers { document, tokenizer, .. } = self.b;
        let so_far = tokenizer.input.original_offset(document.store.strings.source.len());
        if so_far + chunk.len() > self.limits.input_bytes {
            return Err(LimitExceeded::InputBytes(self.limits.input_bytes));
        }
        document.reserve_for(chunk.len());
        let source = &mut document.store.strings.source;
        match self.rules.has(Deviation::LateLineFeedDropped) {
            true => tokenizer.input.append(source, &self.flags.stale_return.filter(chunk)),
            false => tokenizer.input.append(source, chunk),
        }
        Ok(())
    }

    pub(crate) fn end_input(&mut self) {
        self.b.tokenizer.input_is_complete = true;
    }

    /// Takes back the input that the tokenizer has not consumed.
    pub(crate) fn take_unread(&mut self) -> String {
        let Buffers { document, tokenizer, .. } = self.b;
        tokenizer.input_is_complete = false;
        tokenizer.input.split_off(&mut document.store.strings.source, tokenizer.position)
    }

    pub(crate) fn run(&mut self) -> Result<Pause, LimitExceeded> {
        loop {
            match self.flags.pause {
                None => {}
                Some(Pause::Done) => return Ok(Pause::Done),
                Some(pause) => {
                    self.flags.pause = None;
                    return Ok(pause);
                }
            }
            let Buffers { document, tokenizer, open, .. } = self.b;
            tokenizer.in_foreign_element =
                open.adjusted_current().namespace != crate::Namespace::Html;
            if !tokenizer.next_token(&mut document.store, &mut self.token, &mut self.observer) {
                return Ok(Pause::NeedsInput);
            }
            self.notify(O::token);
            self.take_token();
            self.check_limits()?;
            self.notify(O::token_done);
        }
    }

    #[inline(always)]
    fn check_limits(&self) -> Result<(), LimitExceeded> {
        if self.b.document.node_count() > self.limits.nodes {
            Err(LimitExceeded::Nodes(self.limits.nodes))
        } else if self.flags.search_steps > self.limits.search_steps {
            Err(LimitExceeded::SearchSteps(self.limits.search_steps))
        } else {
            Ok(())
        }
    }

    pub(crate) fn document(&self) -> &Document {
        &self.b.document
    }

    pub(crate) fn into_document(self) -> &'a Document {
        &self.b.document
    }

    #[inline(always)]
    fn deviates(&self, deviation: Deviation) -> bool {
        self.rules.has(deviation)
    }

    #[inline(always)]
    fn notify(&mut self, event: impl FnOnce(&mut O, State<'_>)) {
        let (buffers, flags, token) = (&*self.b, &self.flags, &self.token);
        event(&mut self.observer, State { buffers, flags, token });
    }

    /// Tells the observer which rule runs.
    #[inline(always)]
    fn rule(&mut self, rule: Rule) {
        self.notify(|observer, state| observer.rule(rule, state));
    }

    #[inline(always)]
    fn changed(&mut self, change: Change) {
        self.observer.change(change, &self.b.document);
    }

    #[inline(always)]
    fn error(&mut self, code: ErrorCode) {
        if self.observer.wants_errors() {
            let offset = self.b.tokenizer.original_span(&self.token).start;
            self.observer.error(ParseError { code, offset });
        }
    }

    /// Reports that the token does not belong here.
    #[inline(always)]
    fn unexpected(&mut self) {
        self.error(match self.token.kind {
            Kind::Start(_) => ErrorCode::UnexpectedStartTag,
            Kind::End(_) => ErrorCode::UnexpectedEndTag,
            Kind::Doctype => ErrorCode::UnexpectedDoctype,
            Kind::Eof => ErrorCode::UnexpectedEof,
            _ => ErrorCode::UnexpectedText,
        });
    }

    /// A rule that says "parse error; ignore the token".
    #[inline(always)]
    fn ignore(&mut self, rule: Rule) -> Flow {
        self.rule(rule);
        self.unexpected();
        Flow::Done
    }

    #[inline(always)]
    fn switch_to(&mut self, mode: Mode) -> Flow {
        self.flags.mode = mode;
        Flow::Done
    }

    #[inline(always)]
    fn reprocess_in(&mut self, mode: Mode) -> Flow {
        self.flags.mode = mode;
        Flow::Reprocess
    }
}
