//! The code that gets no faults, because it cannot change a tree of the living standard.

use syn::{BinOp, Block, Expr, Stmt};

use crate::source::Source;

/// The names of rules, and the modes that only the 2023 edition or a mimicked browser has.
pub const PATHS: &[&str] = &["rule.rs", "modes/in_select.rs", "modes/browsers/"];

/// Only the harness calls these, for its checks and its coverage, or only a deviation.
pub const FUNCTIONS: &[&str] = &["audit", "before_control", "class"];

/// The methods that only tell the observer.
const REPORTS: &[&str] = &["rule", "error", "unexpected", "changed", "notify"];

/// Whether `statement` only reports, or counts work.
pub fn only_reports(source: &Source<'_>, statement: &Stmt) -> bool {
    let all = |block: &Block| block.stmts.iter().all(|inner| only_reports(source, inner));
    match statement {
        Stmt::Expr(Expr::MethodCall(call), _) => REPORTS.iter().any(|name| call.method == name),
        Stmt::Expr(Expr::Binary(sum), _) if matches!(sum.op, BinOp::AddAssign(_)) => {
            source.text(&sum.left).ends_with("work")
        }
        Stmt::Expr(Expr::If(test), _) => {
            test.else_branch.is_none()
                && (all(&test.then_branch) || source.text(&test.cond).ends_with("wants_errors()"))
        }
        _ => false,
    }
}

/// Whether `condition` can hold only under a deviation.
pub fn needs_deviation(source: &Source<'_>, condition: &Expr) -> bool {
    match condition {
        Expr::Paren(inner) => needs_deviation(source, &inner.expr),
        Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
            needs_deviation(source, &both.left) || needs_deviation(source, &both.right)
        }
        Expr::MethodCall(call) => source.text(&call.args).starts_with("Deviation::"),
        _ => false,
    }
}
