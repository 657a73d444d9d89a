//! Naming faults, so that a name outlasts the calls by which a rule honours edits.

use std::ops::Range;

use syn::visit::{self, Visit};
use syn::{BinOp, Expr, ExprBinary, ExprMethodCall};

use crate::blind::{self, Constants};
use crate::source::{Source, range};

/// The text of `expr`, without what only an edit can make a difference to.
pub fn describe(source: &Source<'_>, constants: &Constants, expr: &Expr) -> String {
    let mut trimmer = Trimmer { source, constants, cuts: Vec::new() };
    trimmer.visit_expr(expr);
    trimmer.cuts.sort_by_key(|cut| cut.start);
    source.slice_without(range(expr), &trimmer.cuts)
}

struct Trimmer<'a> {
    source: &'a Source<'a>,
    constants: &'a Constants,
    cuts: Vec<Range<usize>>,
}

impl Trimmer<'_> {
    fn keep_only(&mut self, part: &Expr, whole: Range<usize>) {
        self.cuts.extend([whole.start..range(part).start, range(part).end..whole.end]);
        self.visit_expr(part);
    }
}

impl Visit<'_> for Trimmer<'_> {
    fn visit_expr_method_call(&mut self, call: &ExprMethodCall) {
        match blind::standard_answer(call) {
            Some(answer) => self.keep_only(answer, range(call)),
            None => visit::visit_expr_method_call(self, call),
        }
    }

    fn visit_expr_binary(&mut self, both: &ExprBinary) {
        let is_logical = matches!(both.op, BinOp::And(_) | BinOp::Or(_));
        let is_constant = |side| is_logical && self.constants.value(self.source, side).is_some();
        match (is_constant(&both.left), is_constant(&both.right)) {
            (false, true) => self.keep_only(&both.left, range(both)),
            (true, false) => self.keep_only(&both.right, range(both)),
            _ => visit::visit_expr_binary(self, both),
        }
    }
}
