//! The "in select" insertion mode.

use super::Token::{Character, Comment, End, Space, Start};
use super::{Flow, Mode, Parser, Token};

impl Parser<'_> {
    pub(super) fn in_select(&mut self, token: Token<'_>) -> Flow {
        match token {
            Space(c) | Character(c) => self.append_character(c),
            Comment(data) => self.append_comment(data),
            Start(name @ ("optgroup" | "option"), attributes) => {
                self.pop_if("option");
                self.pop_if(name);
                self.enter(Mode::InSelect, name, attributes)
            }
            End("optgroup") if self.open.last_named(&["optgroup"]).is_some() => {
                self.pop_if("option");
                self.pop_if("optgroup");
                Flow::Done
            }
            End("option") if self.pop_if("option") => Flow::Done,
            End("select") => {
                let Some(select) = self.in_table_scope(&["select"]) else {
                    return self.ignore(token);
                };
                self.pop_through(select);
                self.reset_insertion_mode();
                Flow::Done
            }
            Start("select", _) => {
                self.unexpected(token);
                self.in_select(End("select"))
            }
            End(
                name @ ("caption" | "table" | "tbody" | "td" | "tfoot" | "th" | "thead" | "tr"),
            ) if self.in_table_scope(&[name]).is_some() => {
                self.unexpected(token);
                self.imply(End("select"))
            }
            _ => self.ignore(token),
        }
    }
}
