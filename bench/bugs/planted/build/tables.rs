//! Constant tables, which must be filled at run time if a fault is to change them.

use syn::visit::{self, Visit};
use syn::{Expr, ExprArray, File, Ident, Item, Lit, Type, Visibility};

use crate::source::{Source, range};

/// A `const` or `static`.
pub struct Table<'a> {
    pub name: &'a Ident,
    pub value: &'a Expr,
    keyword: std::ops::Range<usize>,
    ty: &'a Type,
}

impl Table<'_> {
    pub fn make_lazy(&self, source: &mut Source<'_>) {
        source.replace(self.keyword.clone(), "static");
        source.wrap(range(self.ty), "std::sync::LazyLock<", ">");
        source.wrap(range(self.value), "std::sync::LazyLock::new(|| ", ")");
    }
}

/// The tables that hold lists of names, and those that are computed from them.
pub fn find(file: &File) -> Vec<Table<'_>> {
    let mut found: Vec<Table<'_>> = Vec::new();
    for item in &file.items {
        let (visibility, keyword, name, ty, value) = match item {
            Item::Const(c) => (&c.vis, range(&c.const_token), &c.ident, &c.ty, &c.expr),
            Item::Static(s) => (&s.vis, range(&s.static_token), &s.ident, &s.ty, &s.expr),
            _ => continue,
        };
        let mut search = Search { earlier: &found, is_table: false };
        search.visit_expr(value);
        // Other files only take slices of the tables of strings, which a lazy table allows too.
        let has_strings =
            matches!(&**ty, Type::Array(of) if matches!(*of.elem, Type::Reference(_)));
        if search.is_table && (has_strings || matches!(visibility, Visibility::Inherited)) {
            found.push(Table { name, value, keyword, ty });
        }
    }
    found
}

/// Turns each `TABLE` into `(*TABLE)`. No edit may lie inside these, so it comes last.
pub fn dereference_uses(tables: &[Table<'_>], file: &File, source: &mut Source<'_>) {
    struct Uses<'a, 's>(&'a [Table<'a>], &'a mut Source<'s>);
    impl Visit<'_> for Uses<'_, '_> {
        fn visit_expr_path(&mut self, path: &syn::ExprPath) {
            if self.0.iter().any(|table| path.path.is_ident(table.name)) {
                self.1.wrap(range(path), "(*", ")");
            }
        }
    }
    Uses(tables, source).visit_file(file);
}

/// Whether `array` lists tags, strings or characters.
pub fn is_list_of_names(array: &ExprArray) -> bool {
    let is_name = |entry: &Expr| match entry {
        Expr::Lit(literal) => matches!(literal.lit, Lit::Str(_) | Lit::Char(_)),
        Expr::Path(path) => path.path.get_ident().is_some(),
        _ => false,
    };
    array.elems.len() > 1 && array.elems.iter().all(is_name)
}

struct Search<'a> {
    earlier: &'a [Table<'a>],
    is_table: bool,
}

impl Visit<'_> for Search<'_> {
    fn visit_expr(&mut self, expr: &Expr) {
        self.is_table |= match expr {
            Expr::Array(array) => is_list_of_names(array),
            Expr::Path(path) => self.earlier.iter().any(|table| path.path.is_ident(table.name)),
            _ => false,
        };
        visit::visit_expr(self, expr);
    }
}
