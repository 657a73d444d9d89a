//! [The tree construction dispatcher](https://html.spec.whatwg.org/multipage/parsing.html#tree-construction-dispatcher).

use super::categories::Categories;
use super::skip::Skip;
use super::{Flow, Mode, TreeBuilder};
use crate::names::tag::*;
use crate::tokenizer::Kind;
use crate::{ErrorCode, Namespace, Observer};

impl<O: Observer> TreeBuilder<'_, O> {
    #[inline(always)]
    pub(super) fn take_token(&mut self) {
        let skip = std::mem::take(&mut self.flags.skip);
        match self.token.kind {
            Kind::Characters => self.take_characters(skip),
            Kind::Null if self.drops_null_early() => self.flags.skip = skip,
            kind => {
                self.dispatch(kind);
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
    fn take_characters(&mut self, skip: Skip) {
        let mut rest = match skip {
            Skip::Nothing => self.token.data,
            _ => self.characters_after(skip),
        };
        while !rest.is_empty() {
            let strings = &self.b.document.store.strings;
            let (kind, length) = match strings.leading_whitespace(rest) {
                all if all == rest.len() => (Kind::Whitespace, all),
                _ if self.flags.mode.takes_mixed_text() => (Kind::Characters, rest.len()),
                0 => {
                    let end = strings.bytes(rest).iter().position(u8::is_ascii_whitespace);
                    (Kind::Characters, end.unwrap_or(rest.len()))
                }
                leading => (Kind::Whitespace, leading),
            };
            (self.token.data, rest) = rest.split_at(length);
            self.dispatch(kind);
        }
    }

    #[inline(always)]
    fn dispatch(&mut self, token: Kind) {
        if self.rules.mimic_a_browser() {
            return self.dispatch_like_a_browser(token);
        }
        let mut flow = if self.is_foreign_content(token) {
            self.in_foreign_content(token)
        } else {
            Flow::Reprocess
        };
        while let Flow::Reprocess = flow {
            flow = match self.flags.mode {
                Mode::InBody => self.in_body(token),
                mode => self.use_rules_for(mode, token),
            };
        }
    }

    #[inline(always)]
    pub(super) fn is_foreign_content(&self, token: Kind) -> bool {
        self.b.tokenizer.in_foreign_element && self.foreign_element_keeps(token)
    }

    pub(super) fn foreign_element_keeps(&self, token: Kind) -> bool {
        let node = self.b.open.adjusted_current();
        let takes_html = node.is_in(Categories::HTML_INTEGRATION_POINT);
        let takes_text = takes_html || node.is_in(Categories::MATHML_TEXT_INTEGRATION_POINT);
        match token {
            _ if node.is_html() => false,
            Kind::Start(MGLYPH | MALIGNMARK) => !takes_html,
            Kind::Start(SVG)
                if (node.namespace, node.name) == (Namespace::MathMl, ANNOTATION_XML) =>
            {
                false
            }
            Kind::Start(_) | Kind::Characters | Kind::Whitespace | Kind::Null => !takes_text,
            Kind::End(_) | Kind::Comment | Kind::Doctype => true,
            Kind::Eof => false,
        }
    }

    #[inline(never)]
    pub(super) fn use_rules_for(&mut self, mode: Mode, token: Kind) -> Flow {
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
