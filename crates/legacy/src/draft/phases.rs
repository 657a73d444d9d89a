//! The four phases, and the modes that follow a body or stand in for one.

use ladle_graph::{Graph, Kind, Node};

use super::Token::{Comment, Doctype, End, Eof, Space, Start};
use super::{Flow, Mode, Parser, Phase, Token};

impl Parser<'_> {
    /// The draft leaves documents without a correct doctype undefined. They go on as if they had one.
    pub(super) fn initial_phase(&mut self, token: Token<'_>) -> Flow {
        if let Space(c) = token {
            return self.append_character(c);
        }
        self.phase = Phase::RootElement;
        let Doctype { name, correct } = token else {
            self.error("missing-doctype");
            return Flow::Reprocess;
        };
        if !correct {
            self.error("incorrect-doctype");
        }
        self.append_new(Graph::ROOT, Node::doctype(name, "", ""));
        Flow::Done
    }

    pub(super) fn root_element_phase(&mut self, token: Token<'_>) -> Flow {
        match token {
            Doctype { .. } => self.ignore(token),
            Comment(data) => self.append_comment(data),
            Space(c) => self.append_character(c),
            _ => {
                self.root = self.insert_element("html", &[]);
                self.phase = Phase::Main;
                Flow::Reprocess
            }
        }
    }

    pub(super) fn main_phase(&mut self, token: Token<'_>) -> Flow {
        match (token, self.mode) {
            (Doctype { .. }, _) => self.ignore(token),
            (Start("html", attributes), _) => {
                // An implied head counts as a start tag that has been seen.
                if self.seen_start_tag || self.head.is_some() {
                    self.unexpected(token);
                }
                if self.context.is_none() {
                    self.builder.merge_attributes(self.root, attributes);
                }
                Flow::Done
            }
            // The draft notes that it fails to imply head and body at the end. These modes do so.
            (_, Mode::BeforeHead) => self.before_head(token),
            (_, Mode::InHead) => self.in_head(token),
            (_, Mode::AfterHead) => self.after_head(token),
            (Eof, _) => self.end_of_file(),
            (_, Mode::InBody) => self.in_body(token),
            (_, Mode::InTable) => self.in_table(token),
            (_, Mode::InCaption) => self.in_caption(token),
            (_, Mode::InColumnGroup) => self.in_column_group(token),
            (_, Mode::InTableBody) => self.in_table_body(token),
            (_, Mode::InRow) => self.in_row(token),
            (_, Mode::InCell) => self.in_cell(token),
            (_, Mode::InSelect) => self.in_select(token),
            (_, Mode::AfterBody) => self.after_body(token),
            (_, Mode::InFrameset) => self.in_frameset(token),
            (_, Mode::AfterFrameset) => self.after_frameset(token),
        }
    }

    pub(super) fn trailing_end_phase(&mut self, token: Token<'_>) -> Flow {
        match token {
            Doctype { .. } => self.ignore(token),
            Comment(data) => self.append_comment_to(Graph::ROOT, data),
            Space(_) => self.main_phase(token),
            Eof => Flow::Done,
            _ => {
                self.unexpected(token);
                self.phase = Phase::Main;
                Flow::Reprocess
            }
        }
    }

    fn end_of_file(&mut self) -> Flow {
        self.generate_implied_end_tags(&[]);
        if !self.current_is(&["html", "body"]) {
            self.unexpected(Eof);
        }
        Flow::Done
    }

    fn after_body(&mut self, token: Token<'_>) -> Flow {
        match token {
            Space(_) => self.in_body(token),
            Comment(data) => self.append_comment_to(self.root, data),
            End("html") if self.context.is_some() => self.ignore(token),
            End("html") => self.enter_trailing_end(),
            _ => {
                self.unexpected(token);
                self.mode = Mode::InBody;
                Flow::Reprocess
            }
        }
    }

    fn in_frameset(&mut self, token: Token<'_>) -> Flow {
        match token {
            Space(c) => self.append_character(c),
            Comment(data) => self.append_comment(data),
            Start("frameset", attributes) => self.enter(Mode::InFrameset, "frameset", attributes),
            End("frameset") if !self.current_is(&["html"]) => {
                self.pop();
                if self.context.is_none() && !self.current_is(&["frameset"]) {
                    self.mode = Mode::AfterFrameset;
                }
                Flow::Done
            }
            Start("frame", attributes) => self.insert_void("frame", attributes),
            Start("noframes", _) => self.in_body(token),
            _ => self.ignore(token),
        }
    }

    fn after_frameset(&mut self, token: Token<'_>) -> Flow {
        match token {
            Space(c) => self.append_character(c),
            Comment(data) => self.append_comment(data),
            End("html") => self.enter_trailing_end(),
            Start("noframes", _) => self.in_body(token),
            _ => self.ignore(token),
        }
    }

    fn enter_trailing_end(&mut self) -> Flow {
        self.phase = Phase::TrailingEnd;
        Flow::Done
    }

    fn append_comment_to(&mut self, parent: usize, data: &str) -> Flow {
        self.append_new(parent, Node::new(Kind::Comment, "", data));
        Flow::Done
    }
}
