//! The cases that a pattern lists.

use syn::visit::{self, Visit};
use syn::{Arm, Pat, PatOr};

use crate::source::{Source, range};

/// `Start(A | B) | End(C)` gives `Start(A)`, `Start(B)` and `End(C)`.
pub fn cases(source: &Source<'_>, pattern: &Pat) -> Vec<String> {
    const MACRO: &str = "whitespace!()";
    let spell_out = |case: String| match case.contains(MACRO) {
        true => [r"b'\t'", r"b'\n'", r"b'\x0C'", "b' '"].map(|b| case.replace(MACRO, b)).to_vec(),
        false => vec![case],
    };
    written_cases(source, pattern).into_iter().flat_map(spell_out).collect()
}

fn written_cases(source: &Source<'_>, pattern: &Pat) -> Vec<String> {
    if let Pat::Or(list) = pattern {
        return list.cases.iter().flat_map(|case| written_cases(source, case)).collect();
    }
    let mut first = FirstList(None);
    first.visit_pat(pattern);
    let Some(list) = first.0 else { return vec![source.text(pattern)] };
    let (whole, part) = (range(pattern), range(list));
    let before = source.slice(whole.start..part.start).replace("( ", "(");
    let after = source.slice(part.end..whole.end).replace(", )", ")");
    list.cases.iter().map(|case| format!("{before}{}{after}", source.text(case))).collect()
}

struct FirstList<'a>(Option<&'a PatOr>);

impl<'a> Visit<'a> for FirstList<'a> {
    fn visit_pat(&mut self, pattern: &'a Pat) {
        match pattern {
            Pat::Or(list) => _ = self.0.get_or_insert(list),
            _ => visit::visit_pat(self, pattern),
        }
    }
}

/// Whether `arm` takes `case` when no earlier arm does.
pub fn catches(source: &Source<'_>, arm: &Arm, case: &str) -> bool {
    arm.guard.is_none() && covers(source, &arm.pat, case)
}

fn covers(source: &Source<'_>, pattern: &Pat, case: &str) -> bool {
    match pattern {
        Pat::Wild(_) => true,
        Pat::Ident(name) => {
            name.subpat.is_none() && name.ident.to_string().starts_with(char::is_lowercase)
        }
        Pat::Or(list) => list.cases.iter().any(|one| covers(source, one, case)),
        Pat::TupleStruct(variant) => {
            case.starts_with(&(source.text(&variant.path) + "("))
                && variant.elems.iter().all(|field| covers(source, field, ""))
        }
        _ => false,
    }
}
