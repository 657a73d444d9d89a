//! [The tree construction dispatcher](https://html.spec.whatwg.org/multipage/parsing.html#tree-construction-dispatcher).

use super::{Flow, Mode, Rule, TreeBuilder};
use crate::edits::words::Test;
use crate::names::tag::*;
use crate::standard::Kind;
use crate::store::Span;
use crate::{ErrorCode, Namespace, Observer};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    #[inline(always)]
    pub(crate) fn take_token(&mut self) {
        if self.edit_drops_token() {
            return;
        }
        let skips_line_feed = std::mem::take(&mut self.flags.skips_line_feed);
        match self.token.kind {
            Kind::Characters => self.take_characters(skips_line_feed),
            kind => {
                self.deliver(kind);
                // A rule acknowledges the flag by clearing it.
                if matches!(kind, Kind::Start(_)) && self.token.self_closing {
                    self.error(ErrorCode::NonVoidHtmlElementStartTagWithTrailingSolidus);
                }
            }
        }
    }

    /// The standard has a token for each character. This hands rules the longest runs that
    /// they treat alike.
    #[inline(always)]
    fn take_characters(&mut self, skips_line_feed: bool) {
        let skips_line_feed = skips_line_feed || self.edit_skips_line_feed();
        let whole = self.token.data.len();
        let mut rest = if skips_line_feed { self.after_line_feed() } else { self.token.data };
        while !rest.is_empty() {
            let (kind, length) = self.next_run(whole, rest);
            (self.token.data, rest) = rest.split_at(length);
            self.deliver(kind);
        }
    }

    /// The kind and the length of the run that `text` starts with.
    #[inline(always)]
    pub(crate) fn leading_run(&mut self, text: Span) -> (Kind, usize) {
        match self.buffers.document.store.strings.leading_whitespace(text) {
            all if all == text.len() => (Kind::Whitespace, all),
            _ if self.takes_mixed_text() => (Kind::Characters, text.len()),
            0 => {
                let bytes = self.buffers.document.store.strings.bytes(text);
                let end = bytes.iter().position(u8::is_ascii_whitespace);
                (Kind::Characters, end.unwrap_or(text.len()))
            }
            leading => (Kind::Whitespace, leading),
        }
    }

    #[inline(always)]
    pub(crate) fn takes_mixed_text(&mut self) -> bool {
        self.holds_in_mode(Test::MixedText, self.flags.mode.takes_mixed_text())
    }

    /// The characters of the token, without a line feed at their start.
    fn after_line_feed(&mut self) -> Span {
        let data = self.token.data;
        if !self.buffers.document.store.strings.get(data).starts_with('\n') {
            return data;
        }
        let (line_feed, rest) = data.split_at(1);
        self.token.data = line_feed;
        self.rule(Rule::SkipLineFeed);
        rest
    }

    #[inline(always)]
    pub(crate) fn dispatch(&mut self, token: Kind) {
        let mut flow = if self.is_foreign_content(token) {
            self.in_foreign_content(token)
        } else {
            Flow::Reprocess
        };
        while let Flow::Reprocess = flow {
            flow = match self.flags.mode {
                Mode::InBody => self.in_body(token),
                mode => self.rules_of_any_mode(mode, token),
            };
        }
    }

    #[inline(always)]
    pub(crate) fn is_foreign_content(&self, token: Kind) -> bool {
        self.is_in_foreign_element()
            && self.holds(Test::ForeignContent, self.foreign_element_keeps(token))
    }

    pub(crate) fn foreign_element_keeps(&self, token: Kind) -> bool {
        let node = self.adjusted_current();
        let takes_html = self.is_html_integration_point(node);
        let takes_text = takes_html || self.is_mathml_text_integration_point(node);
        match token {
            _ if node.is_html() => false,
            Kind::Start(MGLYPH | MALIGNMARK) if self.holds(Test::Glyph, true) => !takes_html,
            Kind::Start(SVG)
                if self.holds(
                    Test::SvgInAnnotation,
                    (node.namespace, node.name) == (Namespace::MathMl, ANNOTATION_XML),
                ) =>
            {
                false
            }
            Kind::Start(_) | Kind::Characters | Kind::Whitespace | Kind::Null => !takes_text,
            Kind::End(_) | Kind::Comment | Kind::Doctype => true,
            Kind::Eof => false,
        }
    }

    /// Keeps the jump table in one place, for a mode that is not a constant.
    #[inline(never)]
    pub(crate) fn rules_of_any_mode(&mut self, mode: Mode, token: Kind) -> Flow {
        self.rules_of_mode(mode, token)
    }

    #[inline(always)]
    pub(crate) fn rules_of_mode(&mut self, mode: Mode, token: Kind) -> Flow {
        match mode {
            Mode::Initial => self.initial(token),
            Mode::BeforeHtml => self.before_html(token),
            Mode::BeforeHead => self.before_head(token),
            Mode::InHead => self.in_head(token),
            Mode::InHeadNoscript => self.in_head_noscript(token),
            Mode::AfterHead => self.after_head(token),
            Mode::InBody => self.in_body(token),
            Mode::Text => self.text(token),
            Mode::InTable => self.in_table(token),
            Mode::InTableText => self.in_table_text(token),
            Mode::InCaption => self.in_caption(token),
            Mode::InColumnGroup => self.in_column_group(token),
            Mode::InTableBody => self.in_table_body(token),
            Mode::InRow => self.in_row(token),
            Mode::InCell => self.in_cell(token),
            Mode::InTemplate => self.in_template(token),
            Mode::AfterBody => self.after_body(token),
            Mode::InFrameset => self.in_frameset(token),
            Mode::AfterFrameset => self.after_frameset(token),
            Mode::AfterAfterBody => self.after_after_body(token),
            Mode::AfterAfterFrameset => self.after_after_frameset(token),
            Mode::InSelect => self.in_select(token),
            Mode::InSelectInTable => self.in_select_in_table(token),
        }
    }
}
