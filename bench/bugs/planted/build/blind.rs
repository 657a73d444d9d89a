//! The code that gets no faults, because it cannot change a tree of the living standard.

use std::collections::HashMap;

use syn::{BinOp, Block, Expr, ExprMethodCall, Lit, Pat, Stmt, UnOp};

use crate::source::Source;

/// The modes that only the 2023 edition has, edits, and tokens as users see them.
pub const FILES: &[&str] = &[
    "tokenizer/edited",
    "tokenizer/mod.rs",
    "tokenizer/token.rs",
    "tree_builder/edited",
    "tree_builder/modes/in_select.rs",
];

/// Only observers, parse errors, streams or edits call these.
pub const FUNCTIONS: &[&str] = &[
    "audit",
    "changed",
    "check_input_before",
    "class",
    "discard",
    "error_at",
    "flush_characters",
    "forget_token",
    "input_error",
    "is_conforming",
    "is_noncharacter",
    "notify",
    "original_offset",
    "remove_attribute",
    "split_off",
    "take_unread",
];

/// The methods that only tell the observer or the editor, or guard against edits.
const REPORTS: &[&str] = &[
    "changed",
    "check_input_before",
    "error",
    "error_at",
    "expect_nothing_unclosed",
    "note",
    "note_end_of_attribute",
    "note_rule",
    "note_token",
    "notify",
    "require",
    "require_outside",
    "rule",
    "unexpected",
];

/// Whether `call` does nothing, and gives false, unless an edit says otherwise.
fn is_for_an_edit(call: &ExprMethodCall) -> bool {
    call.method.to_string().starts_with("edit_")
}

/// Whether `statement` only reports, or counts work.
pub fn only_reports(source: &Source<'_>, statement: &Stmt) -> bool {
    match statement {
        Stmt::Local(local) => source.text(&local.pat) == "error",
        Stmt::Expr(Expr::MethodCall(call), _) => {
            is_for_an_edit(call) || REPORTS.iter().any(|name| call.method == name)
        }
        Stmt::Expr(Expr::Binary(sum), _) if matches!(sum.op, BinOp::AddAssign(_)) => {
            let counter = source.text(&sum.left);
            counter.ends_with("work") || counter.ends_with("search_steps")
        }
        Stmt::Expr(Expr::If(test), _) => {
            let all = |block: &Block| block.stmts.iter().all(|inner| only_reports(source, inner));
            test.else_branch.is_none()
                && (all(&test.then_branch) || source.text(&test.cond).ends_with("wants_errors()"))
        }
        _ => false,
    }
}

/// The standard's answer, if `call` lets an edit give another.
pub fn standard_answer(call: &ExprMethodCall) -> Option<&Expr> {
    call.args
        .last()
        .filter(|_| ["holds", "holds_for", "takes_shortcut"].iter().any(|name| call.method == name))
}

/// `condition`, without what lets an edit change it.
pub fn unedited(condition: &Expr) -> &Expr {
    match condition {
        Expr::MethodCall(call) => standard_answer(call).map_or(condition, unedited),
        _ => condition,
    }
}

/// Whether only an edited parse looks at `argument` of `call`.
pub fn is_for_edits(source: &Source<'_>, call: &ExprMethodCall, argument: &Expr) -> bool {
    call.method == "innermost_member"
        || (call.method == "is_member_or"
            && ["true", "|_| false"].contains(&&*source.text(argument)))
}

/// The conditions that have one value in every parse by the living standard.
#[derive(Default)]
pub struct Constants {
    /// The function's variables that hold one.
    variables: HashMap<String, bool>,
}

impl Constants {
    pub fn note(&mut self, source: &Source<'_>, local: &syn::Local) {
        if let (Pat::Ident(name), Some(init)) = (&local.pat, &local.init) {
            match self.value(source, &init.expr).filter(|_| name.mutability.is_none()) {
                Some(value) => self.variables.insert(name.ident.to_string(), value),
                None => self.variables.remove(&name.ident.to_string()),
            };
        }
    }

    pub fn value(&self, source: &Source<'_>, condition: &Expr) -> Option<bool> {
        match condition {
            Expr::Paren(inner) => self.value(source, &inner.expr),
            Expr::Unary(not) if matches!(not.op, UnOp::Not(_)) => {
                self.value(source, &not.expr).map(|value| !value)
            }
            Expr::Binary(both) if matches!(both.op, BinOp::And(_) | BinOp::Or(_)) => {
                let decisive = Some(matches!(both.op, BinOp::Or(_)));
                let values = [&both.left, &both.right].map(|side| self.value(source, side));
                if values.contains(&decisive) { decisive } else { values[0].and(values[1]) }
            }
            Expr::Path(path) if path.path.is_ident("EDITED") => Some(false),
            Expr::Path(path) => self.variables.get(&path.path.get_ident()?.to_string()).copied(),
            Expr::MethodCall(call) if call.method.to_string().starts_with("runs") => Some(true),
            Expr::MethodCall(call) if is_for_an_edit(call) => Some(false),
            Expr::Call(call) if source.text(&call.args).contains(".editor.") => Some(false),
            Expr::MethodCall(call) if call.method == "is_at_horizon" => Some(false),
            Expr::MethodCall(call) if source.text(&call.args).starts_with("Deviation::") => {
                Some(false)
            }
            Expr::MethodCall(call) => match standard_answer(call)? {
                Expr::Lit(syn::ExprLit { lit: Lit::Bool(flag), .. }) => Some(flag.value),
                answer => self.value(source, answer),
            },
            _ => None,
        }
    }

    /// Whether `subject` never matches `pattern`.
    pub fn rules_out(&self, source: &Source<'_>, subject: &Expr, pattern: &Pat) -> bool {
        match (subject, pattern) {
            (Expr::Tuple(subjects), Pat::Tuple(patterns)) => (subjects.elems.iter())
                .zip(&patterns.elems)
                .any(|(subject, pattern)| self.rules_out(source, subject, pattern)),
            _ => (self.value(source, subject))
                .is_some_and(|value| source.text(pattern) == (!value).to_string()),
        }
    }
}
