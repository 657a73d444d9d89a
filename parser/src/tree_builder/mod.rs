//! [Tree construction](https://html.spec.whatwg.org/multipage/parsing.html#tree-construction).
//!
//! This file has the state and the loop. `modes/` has the rules, in the standard's order; the
//! other files have the algorithms that rules share.

mod adoption_agency;
mod chains;
mod close;
mod dispatch;
mod edited;
mod foreign_names;
mod formatting;
mod formatting_list;
mod fragment;
mod insert;
mod merge_attributes;
mod mode;
mod modes;
mod open_elements;
mod pseudo_attributes;
mod questions;
mod quirks;
mod selectedcontent;
mod steps;
mod template;
mod template_for;

use crate::dom::Data;
use crate::edits::Editor;
use crate::edits::site::{Algorithm, Part};
use crate::edits::words::Set;
use crate::standard::{Kind, Mode, Rule};
use crate::store::Span;
use crate::tokenizer::{Progress, RawToken};
use crate::{
    Change, Document, ErrorCode, LimitExceeded, Limits, NodeId, Observer, Options, ParseError,
    Rules, State,
};
use edited::flags::EditedFlags;
use formatting_list::FormattingList;
use merge_attributes::Merged;
use open_elements::OpenElements;
use selectedcontent::Selects;
use template_for::Patches;

/// The state that holds memory, which one parse hands on to the next.
#[derive(Debug, Default)]
pub(crate) struct Buffers {
    pub(crate) document: Document,
    pub(crate) tokenizer: Progress,
    pub(crate) open: OpenElements,
    pub(crate) formatting: FormattingList,
    pub(crate) template_modes: Vec<Mode>,
    pub(crate) editor: Editor,
    pub(crate) pending_table_text: Vec<Span>,
    merged: Vec<Merged>,
    selects: Selects,
    patches: Patches,
}

/// Why [`Stream::run`](crate::Stream::run) returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pause {
    /// All the input so far is used up.
    NeedsInput,
    /// This `script` element has just ended. A browser would run it now.
    Script(NodeId),
    /// The end of the input has been dealt with.
    Done,
}

/// The rest of the state.
#[derive(Clone, Copy)]
pub(crate) struct Flags {
    pub(crate) mode: Mode,
    pub(crate) original_mode: Mode,
    pub(crate) head: Option<NodeId>,
    pub(crate) form: Option<NodeId>,
    pub(crate) frameset_ok: bool,
    pub(crate) foster_parenting: bool,
    /// Whether a line feed is dropped if the next token starts with one.
    pub(crate) skips_line_feed: bool,
    pub(crate) edited: EditedFlags,
    /// Why to return to the caller after this token.
    pause: Option<Pause>,
    /// Steps in loops that the stack and the formatting list do not count themselves.
    pub(crate) work: u64,
    /// Steps under [`Limits::search_steps`].
    pub(crate) search_steps: u64,
}

/// With `EDITED` it honours edits and every deviation; without, only the editions.
pub(crate) struct TreeBuilder<'a, O, const EDITED: bool> {
    pub(crate) buffers: &'a mut Buffers,
    pub(crate) flags: Flags,
    pub(crate) token: RawToken,
    observer: O,
    rules: Rules,
    limits: Limits,
    scripting: bool,
    shadow_roots: bool,
}

/// A tree builder between two chunks, without what it borrows.
#[derive(Clone, Copy)]
pub(crate) struct Suspended {
    flags: Flags,
    token: RawToken,
    rules: Rules,
    limits: Limits,
    scripting: bool,
    shadow_roots: bool,
}

/// What a rule wants next.
#[derive(Clone, Copy)]
#[must_use]
pub(crate) enum Flow {
    Done,
    /// Handle the token again by the rules of the insertion mode, which has changed.
    Reprocess,
}

impl<'a, O: Observer, const EDITED: bool> TreeBuilder<'a, O, EDITED> {
    pub(crate) fn new(options: &Options, buffers: &'a mut Buffers, observer: O) -> Self {
        let rules = Self::prepare_editor(options, buffers);
        buffers.document.reset(match options.context {
            Some(_) => Data::Fragment { host: None, shadow_root: None },
            None => Data::Document,
        });
        buffers.document.scripting = options.scripting;
        buffers.document.rules = rules;
        buffers.tokenizer.reset(rules);
        buffers.open.reset(None);
        buffers.formatting.reset();
        buffers.template_modes.clear();
        buffers.pending_table_text.clear();
        buffers.merged.clear();
        buffers.selects.reset();
        buffers.patches.reset();
        let mut builder = Self {
            buffers,
            flags: Flags {
                mode: Mode::Initial,
                original_mode: Mode::Initial,
                head: None,
                form: None,
                frameset_ok: true,
                foster_parenting: false,
                skips_line_feed: false,
                edited: EditedFlags::default(),
                pause: None,
                work: 0,
                search_steps: 0,
            },
            token: RawToken::default(),
            observer,
            rules,
            limits: options.limits,
            scripting: options.scripting,
            shadow_roots: options.shadow_roots,
        };
        builder.limits.input_bytes = options.limits.input_bytes.min(Limits::MAX_INPUT_BYTES);
        builder.limits.nodes = options.limits.nodes.min(Limits::MAX_NODES);
        if let Some(context) = &options.context {
            builder.within(Part::FragmentSetUp, |builder| builder.begin_fragment(context));
        }
        builder
    }

    pub(crate) fn append_input(&mut self, chunk: &str) -> Result<(), LimitExceeded> {
        let Buffers { document, tokenizer, .. } = self.buffers;
        let so_far = tokenizer.input.original_offset(document.store.strings.source.len());
        if so_far + chunk.len() > self.limits.input_bytes {
            return Err(LimitExceeded::InputBytes(self.limits.input_bytes));
        }
        document.reserve_for(chunk.len());
        self.preprocess(chunk);
        Ok(())
    }

    pub(crate) fn end_input(&mut self) {
        self.buffers.tokenizer.input_is_complete = true;
    }

    /// Takes back the input that the tokenizer has not consumed.
    pub(crate) fn take_unread(&mut self) -> String {
        let Buffers { document, tokenizer, .. } = self.buffers;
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
            self.buffers.tokenizer.allows_cdata = self.allows_cdata();
            let Buffers { document, tokenizer, editor, .. } = self.buffers;
            let (store, token) = (&mut document.store, &mut self.token);
            if !tokenizer.next_token::<O, EDITED>(store, token, editor, &mut self.observer) {
                return Ok(Pause::NeedsInput);
            }
            self.notify(O::token);
            self.take_token();
            self.check_limits()?;
            self.notify(O::token_done);
        }
    }

    #[inline(always)]
    fn allows_cdata(&mut self) -> bool {
        self.note_token(None);
        self.within(Part::Algorithm(Algorithm::CdataTest), |builder| {
            let current = builder.adjusted_current();
            current.namespace != crate::Namespace::Html
                && builder.is_member_or(true, Set::Cdata, current, |_| false)
        })
    }

    #[inline(always)]
    fn check_limits(&self) -> Result<(), LimitExceeded> {
        if self.buffers.document.node_count() > self.limits.nodes {
            Err(LimitExceeded::Nodes(self.limits.nodes))
        } else if self.search_steps() > self.limits.search_steps {
            Err(LimitExceeded::SearchSteps(self.limits.search_steps))
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    fn search_steps(&self) -> u64 {
        self.flags.search_steps + self.steps_of_edits()
    }

    pub(crate) fn suspend(self) -> Suspended {
        let Self { flags, token, rules, limits, scripting, shadow_roots, .. } = self;
        Suspended { flags, token, rules, limits, scripting, shadow_roots }
    }

    pub(crate) fn resume(suspended: Suspended, buffers: &'a mut Buffers, observer: O) -> Self {
        let Suspended { flags, token, rules, limits, scripting, shadow_roots } = suspended;
        Self { buffers, flags, token, observer, rules, limits, scripting, shadow_roots }
    }

    #[inline(always)]
    fn notify(&mut self, event: impl FnOnce(&mut O, State<'_>)) {
        let (buffers, flags, token) = (&*self.buffers, &self.flags, &self.token);
        event(&mut self.observer, State { buffers, flags, token });
    }

    /// Tells the observer which rule runs.
    #[inline(always)]
    pub(crate) fn rule(&mut self, rule: Rule) {
        self.notify(|observer, state| observer.rule(rule, state));
        self.note_rule(rule);
    }

    #[inline(always)]
    fn changed(&mut self, change: Change) {
        self.observer.change(change, &self.buffers.document);
    }

    #[inline(always)]
    fn error(&mut self, code: ErrorCode) {
        if self.observer.wants_errors() && !self.edit_has_diverted_token() {
            let offset = self.buffers.tokenizer.original_span(&self.token).start;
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
}
