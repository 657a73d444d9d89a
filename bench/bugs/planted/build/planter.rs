//! The kinds of fault. None changes a type, so all can be planted without asking the compiler.

use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Arm, BinOp, Expr, ExprArray, ExprBinary, ExprIf, ExprMatch, Lit, Pat, Stmt, Token};

use crate::blind::Constants;
use crate::naming::describe;
use crate::source::{Source, range};
use crate::{blind, patterns, tables};

/// What has been put into the copy, in the order of the numbers that the copy uses.
#[derive(Default)]
pub struct Planted {
    /// The name of each fault.
    pub names: Vec<String>,
    /// The file and the line of each statement and match arm that notes when it runs.
    pub lines: Vec<(String, usize)>,
}

/// `text` with its faults, which are added to `planted`.
pub fn plant(file: &str, text: &str, planted: &mut Planted) -> syn::Result<String> {
    let syntax = syn::parse_file(text)?;
    let tables = tables::find(&syntax);
    let mut planter = Planter {
        source: Source::new(text),
        file,
        item: String::new(),
        is_in_table: true,
        constants: Constants::default(),
        names: &mut planted.names,
        lines: &mut planted.lines,
    };
    for table in &tables {
        table.make_lazy(&mut planter.source);
        planter.item = table.name.to_string();
        planter.visit_expr(table.value);
    }
    planter.is_in_table = false;
    planter.visit_file(&syntax);
    tables::dereference_uses(&tables, &syntax, &mut planter.source);
    Ok(planter.source.finish())
}

struct Planter<'a> {
    source: Source<'a>,
    file: &'a str,
    /// The function or table that is being visited.
    item: String,
    is_in_table: bool,
    constants: Constants,
    names: &'a mut Vec<String>,
    lines: &'a mut Vec<(String, usize)>,
}

impl Planter<'_> {
    /// Names a new fault, and returns the expression that says whether it is on.
    fn fault(&mut self, change: &str) -> String {
        let name = format!("{} {}: {change}", self.file, self.item);
        let repeats = self.names.iter().filter(|earlier| earlier.starts_with(&name)).count();
        self.names.push(if repeats == 0 { name } else { format!("{name} ({})", repeats + 1) });
        format!("crate::faults::on({})", self.names.len() - 1)
    }

    /// The statement which notes that the line of `node` has run, as a coverage tool would.
    fn note_line(&mut self, node: &impl Spanned) -> String {
        self.lines.push((self.file.into(), node.span().start().line));
        format!("crate::lines::note({}); ", self.lines.len() - 1)
    }

    fn function(&mut self, signature: &syn::Signature, body: &syn::Block) {
        if signature.constness.is_none() && !blind::FUNCTIONS.iter().any(|f| signature.ident == f) {
            (self.item, self.constants) = (signature.ident.to_string(), Constants::default());
            self.visit_block(body);
        }
    }

    fn constant(&self, condition: &Expr) -> Option<bool> {
        self.constants.value(&self.source, condition)
    }

    /// Makes `condition` always `value`.
    fn force(&mut self, condition: &Expr, value: bool) {
        if binds(condition) || self.constant(condition).is_some() {
            return;
        }
        let on = self
            .fault(&format!("`{}` is {value}", describe(&self.source, &self.constants, condition)));
        let before = if value { format!("({on} || (") } else { format!("(!{on} && (") };
        self.source.wrap(range(condition), &before, "))");
    }

    /// Makes a branch always taken, and never. An operand's fault does for either where it can.
    fn force_both_ways(&mut self, condition: &Expr) {
        let condition = blind::unedited(condition);
        let operator = if let Expr::Binary(binary) = condition { Some(binary.op) } else { None };
        if !matches!(operator, Some(BinOp::And(_))) {
            self.force(condition, true);
        }
        if !matches!(operator, Some(BinOp::Or(_))) {
            self.force(condition, false);
        }
    }

    fn binary(&mut self, binary: &ExprBinary) {
        let moved = match binary.op {
            BinOp::And(_) | BinOp::Or(_) => {
                for operand in [&*binary.left, &binary.right] {
                    if !matches!(operand, Expr::Binary(inner) if same(inner.op, binary.op)) {
                        self.force(operand, matches!(binary.op, BinOp::And(_)));
                    }
                }
                return;
            }
            BinOp::Lt(_) => "<=",
            BinOp::Le(_) => "<",
            BinOp::Gt(_) => ">=",
            BinOp::Ge(_) => ">",
            _ => return,
        };
        let (left, right) = (self.source.text(&binary.left), self.source.text(&binary.right));
        let on = self.fault(&format!("`{}` has `{moved}`", self.source.text(binary)));
        let before = format!("(if {on} {{ {left} {moved} {right} }} else {{ ");
        self.source.wrap(range(binary), &before, " })");
    }

    /// Drops each entry, by repeating its neighbour in its place.
    fn list(&mut self, array: &ExprArray) {
        for (index, entry) in array.elems.iter().enumerate() {
            let neighbour = self.source.text(&array.elems[index.checked_sub(1).unwrap_or(1)]);
            let on = self.fault(&format!("list lacks `{}`", self.source.text(entry)));
            self.source.wrap(range(entry), &format!("if {on} {{ {neighbour} }} else {{ "), " }");
        }
    }

    /// A condition that fails for whichever of `cases` is dropped.
    fn drop_cases(&mut self, subject: &Expr, cases: &[String]) -> Option<String> {
        let subject = self.source.text(subject);
        // It is evaluated again, so it must have no effect.
        let has_call = subject.replace("self.peek()", "").trim_start_matches('(').contains('(');
        if cases.is_empty() || has_call {
            return None;
        }
        let kept = cases.iter().map(|case| {
            let on = self.fault(&format!("pattern lacks `{case}`"));
            format!("!({on} && matches!({subject}, {case}))")
        });
        Some(kept.collect::<Vec<_>>().join(" && "))
    }

    fn arm(&mut self, subject: &Expr, arm: &Arm, later: &[Arm]) {
        let guard = arm.guard.as_ref().map(|(_, guard)| &**guard);
        if self.constants.rules_out(&self.source, subject, &arm.pat)
            || guard.is_some_and(|guard| self.constant(guard) == Some(false))
        {
            return;
        }
        let mut cases = patterns::cases(&self.source, &arm.pat);
        cases.retain(|case| later.iter().any(|arm| patterns::catches(&self.source, arm, case)));
        match (self.drop_cases(subject, &cases), guard) {
            (Some(kept), Some(guard)) => self.source.wrap(range(guard), &(kept + " && ("), ")"),
            (Some(kept), None) => self.source.wrap(range(&arm.pat), "", &format!(" if {kept}")),
            (None, _) => {}
        }
        if let Some(guard) = guard {
            self.force_both_ways(guard);
            self.visit_expr(guard);
        }
        if !matches!(*arm.body, Expr::Block(_)) {
            let note = self.note_line(&arm.body);
            self.source.wrap(range(&arm.body), &format!("{{ {note}"), " }");
        }
        self.visit_expr(&arm.body);
    }

    fn matches_macro(&mut self, call: &syn::ExprMacro) {
        let arguments = call.mac.parse_body_with(|input: ParseStream<'_>| {
            let (subject, _) = (input.parse::<Expr>()?, input.parse::<Token![,]>()?);
            Ok((subject, Pat::parse_multi(input)?))
        });
        let Ok((subject, pattern)) = arguments else { return };
        let cases = patterns::cases(&self.source, &pattern);
        if let Some(kept) = self.drop_cases(&subject, if cases.len() > 1 { &cases } else { &[] }) {
            self.source.wrap(range(call), &format!("({kept} && "), ")");
        }
    }
}

fn same(a: BinOp, b: BinOp) -> bool {
    std::mem::discriminant(&a) == std::mem::discriminant(&b)
}

/// Whether `condition` has a `let`, which cannot stand in parentheses.
fn binds(condition: &Expr) -> bool {
    match condition {
        Expr::Binary(both) => binds(&both.left) || binds(&both.right),
        _ => matches!(condition, Expr::Let(_)),
    }
}

/// Whether `statement` is there for its effect alone.
fn is_effect(statement: &Stmt) -> bool {
    match statement {
        Stmt::Expr(Expr::Assign(assignment), _) => !matches!(*assignment.left, Expr::Path(_)),
        Stmt::Expr(Expr::MethodCall(_) | Expr::Call(_) | Expr::Binary(_), end) => end.is_some(),
        _ => false,
    }
}

impl Visit<'_> for Planter<'_> {
    fn visit_item(&mut self, item: &syn::Item) {
        match item {
            syn::Item::Fn(function) => self.function(&function.sig, &function.block),
            syn::Item::Impl(block) => {
                for item in &block.items {
                    if let syn::ImplItem::Fn(method) = item {
                        self.function(&method.sig, &method.block);
                    }
                }
            }
            _ => {}
        }
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        if blind::only_reports(&self.source, statement) {
            return;
        }
        if !self.is_in_table {
            let note = self.note_line(statement);
            self.source.wrap(range(statement), &note, "");
        }
        if let Stmt::Expr(effect, _) = statement
            && is_effect(statement)
            && !self.is_in_table
        {
            let on = self
                .fault(&format!("skips `{};`", describe(&self.source, &self.constants, effect)));
            self.source.wrap(range(statement), &format!("if !{on} {{ "), " }");
        }
        visit::visit_stmt(self, statement);
    }

    fn visit_local(&mut self, local: &syn::Local) {
        // Only an edited parse walks the stack by this test.
        if self.source.text(&local.pat) != "ends_search" {
            visit::visit_local(self, local);
        }
        self.constants.note(&self.source, local);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        self.visit_expr(&call.receiver);
        for argument in &call.args {
            if !blind::is_for_edits(&self.source, call, argument) {
                self.visit_expr(argument);
            }
        }
    }

    fn visit_expr_if(&mut self, test: &ExprIf) {
        let constant = self.constant(&test.cond);
        if constant != Some(false) {
            self.force_both_ways(&test.cond);
            self.visit_expr(&test.cond);
            self.visit_block(&test.then_branch);
        }
        if let Some((_, otherwise)) = test.else_branch.as_ref().filter(|_| constant != Some(true)) {
            self.visit_expr(otherwise);
        }
    }

    fn visit_expr_match(&mut self, choice: &ExprMatch) {
        self.visit_expr(&choice.expr);
        // The compiler cannot tell that the guarded arms still cover every value.
        if let Some(last) = choice.arms.last() {
            let comma = if last.comma.is_some() { "" } else { "," };
            self.source.wrap(range(last), "", &format!("{comma} _ => unreachable!()"));
        }
        for (index, arm) in choice.arms.iter().enumerate() {
            self.arm(&choice.expr, arm, &choice.arms[index + 1..]);
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Reference(to) if self.is_in_table && matches!(*to.expr, Expr::Array(_)) => {
                self.source.wrap(range(&to.expr), "*Vec::leak(vec!", ")");
            }
            Expr::Array(array) if tables::is_list_of_names(array) => self.list(array),
            _ if self.is_in_table => {}
            Expr::Const(_) => return,
            _ if self.constant(expr).is_some() => return,
            Expr::Binary(binary) => self.binary(binary),
            Expr::Lit(syn::ExprLit { lit: Lit::Bool(flag), .. }) => {
                let on = self.fault(&format!("`{}` is {}", flag.value, !flag.value));
                self.source.wrap(range(flag), &format!("({on} != "), ")");
            }
            Expr::Macro(call) if call.mac.path.is_ident("matches") => self.matches_macro(call),
            _ => {}
        }
        visit::visit_expr(self, expr);
    }
}
