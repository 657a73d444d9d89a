//! The insertion modes for tables.

use super::Token::{Comment, End, Space, Start};
use super::{Flow, Mode, Parser, Token};

const SECTIONS: &[&str] = &["tbody", "tfoot", "thead"];
const CELLS: &[&str] = &["td", "th"];
const PARTS: &[&str] = &["caption", "col", "colgroup", "tbody", "td", "tfoot", "th", "thead", "tr"];

/// The end tags that every table mode ignores unless it has a rule of its own for them.
fn is_stray_end(name: &str) -> bool {
    PARTS.contains(&name) || matches!(name, "body" | "html")
}

impl Parser<'_> {
    pub(super) fn in_table(&mut self, token: Token<'_>) -> Flow {
        match token {
            Space(c) => self.append_character(c),
            Comment(data) => self.append_comment(data),
            Start("col", _) => self.imply(Start("colgroup", &[])),
            Start("td" | "th" | "tr", _) => self.imply(Start("tbody", &[])),
            Start(name, attributes) if PARTS.contains(&name) => {
                self.clear_stack_back_to(&["table"]);
                let mode = match name {
                    "caption" => {
                        self.formatting.push_marker();
                        Mode::InCaption
                    }
                    "colgroup" => Mode::InColumnGroup,
                    _ => Mode::InTableBody,
                };
                self.enter(mode, name, attributes)
            }
            Start("table", _) => {
                self.unexpected(token);
                self.imply(End("table"))
            }
            End("table") => {
                let Some(table) = self.in_table_scope(&["table"]) else {
                    return self.ignore(token);
                };
                self.close(table, "table");
                self.reset_insertion_mode();
                Flow::Done
            }
            End(name) if is_stray_end(name) => self.ignore(token),
            _ => {
                self.unexpected(token);
                self.foster_parenting = true;
                let flow = self.in_body(token);
                self.foster_parenting = false;
                flow
            }
        }
    }

    pub(super) fn in_caption(&mut self, token: Token<'_>) -> Flow {
        match token {
            End("caption") => self.close_marked("caption", Mode::InTable),
            Start(name, _) if !PARTS.contains(&name) => self.in_body(token),
            Start(..) | End("table") => {
                self.unexpected(token);
                self.imply(End("caption"))
            }
            End(name) if is_stray_end(name) => self.ignore(token),
            _ => self.in_body(token),
        }
    }

    pub(super) fn in_column_group(&mut self, token: Token<'_>) -> Flow {
        match token {
            Space(c) => self.append_character(c),
            Comment(data) => self.append_comment(data),
            Start("col", attributes) => self.insert_void("col", attributes),
            End("colgroup") if self.pop_if("colgroup") => self.switch_to(Mode::InTable),
            End("col" | "colgroup") => self.ignore(token),
            _ => self.imply(End("colgroup")),
        }
    }

    pub(super) fn in_table_body(&mut self, token: Token<'_>) -> Flow {
        match token {
            Start("tr", attributes) => {
                self.clear_stack_back_to(SECTIONS);
                self.enter(Mode::InRow, "tr", attributes)
            }
            Start("td" | "th", _) => {
                self.unexpected(token);
                self.imply(Start("tr", &[]))
            }
            End(name) if SECTIONS.contains(&name) => self.close_part(token, &[name], Mode::InTable),
            Start(name, _) if !PARTS.contains(&name) => self.in_table(token),
            Start(..) | End("table") => match self.close_part(token, SECTIONS, Mode::InTable) {
                Flow::Done => Flow::Reprocess,
                ignored => ignored,
            },
            _ => self.in_table(token),
        }
    }

    pub(super) fn in_row(&mut self, token: Token<'_>) -> Flow {
        match token {
            Start(name @ ("td" | "th"), attributes) => {
                self.clear_stack_back_to(&["tr"]);
                self.formatting.push_marker();
                self.enter(Mode::InCell, name, attributes)
            }
            End("tr") => self.close_part(token, &["tr"], Mode::InTableBody),
            Start(name, _) if PARTS.contains(&name) => self.imply(End("tr")),
            End("table") => self.imply(End("tr")),
            End(name) if SECTIONS.contains(&name) && self.in_table_scope(&[name]).is_some() => {
                self.imply(End("tr"))
            }
            _ => self.in_table(token),
        }
    }

    pub(super) fn in_cell(&mut self, token: Token<'_>) -> Flow {
        match token {
            End(name @ ("td" | "th")) => self.close_marked(name, Mode::InRow),
            Start(name, _) if PARTS.contains(&name) => self.close_cell(token, CELLS),
            End(name @ ("table" | "tbody" | "tfoot" | "thead" | "tr")) => {
                self.close_cell(token, &[name])
            }
            End(name) if is_stray_end(name) => self.ignore(token),
            _ => self.in_body(token),
        }
    }

    /// Closes the cell and reprocesses the token, if one of `needed` is in table scope.
    fn close_cell(&mut self, token: Token<'_>, needed: &[&str]) -> Flow {
        match (self.in_table_scope(needed), self.in_table_scope(&["td"])) {
            (None, _) => self.ignore(token),
            (_, Some(_)) => self.imply(End("td")),
            (_, None) => self.imply(End("th")),
        }
    }

    /// Closes a caption or a cell, each of which put a marker on the formatting list.
    fn close_marked(&mut self, name: &str, then: Mode) -> Flow {
        let Some(target) = self.in_table_scope(&[name]) else {
            return self.ignore(End(name));
        };
        self.close(target, name);
        self.formatting.clear_to_marker();
        self.switch_to(then)
    }

    /// Closes a row or a section.
    fn close_part(&mut self, token: Token<'_>, names: &[&str], then: Mode) -> Flow {
        if self.in_table_scope(names).is_none() {
            return self.ignore(token);
        }
        self.clear_stack_back_to(names);
        self.pop();
        self.switch_to(then)
    }
}
