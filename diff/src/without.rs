//! What a user can keep out of generated cases.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use ladle_records::Case;

use crate::markup::{self, pieces};

/// One sort of input that no case may hold. It parses from, and prints as, its name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Without {
    name: String,
    sort: Sort,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Sort {
    Fragments,
    Scripting,
    /// Start tags, end tags and contexts with these names.
    Tags(Vec<String>),
    /// Markup that starts with this, in any case.
    Markup(&'static str),
    Character(char),
    NonAscii,
}

fn named_sorts() -> [(&'static str, Sort); 15] {
    let tags = |names: &str| Sort::Tags(names.split(' ').map(String::from).collect());
    [
        ("fragments", Sort::Fragments),
        ("foreign", tags("svg math")),
        ("templates", tags("template")),
        ("tables", tags("table caption colgroup col tbody thead tfoot tr td th")),
        ("selects", tags("select selectedcontent")),
        ("framesets", tags("frameset frame")),
        ("scripting", Sort::Scripting),
        ("doctypes", Sort::Markup("<!doctype")),
        ("comments", Sort::Markup("<!--")),
        ("cdata", Sort::Markup("<![cdata[")),
        ("instructions", Sort::Markup("<?")),
        ("references", Sort::Character('&')),
        ("nul", Sort::Character('\0')),
        ("cr", Sort::Character('\r')),
        ("non-ascii", Sort::NonAscii),
    ]
}

impl FromStr for Without {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let tag = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        let is_name = |tag: &&str| {
            tag.starts_with(|c: char| c.is_ascii_alphabetic())
                && tag.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
        };
        let one_tag = tag.filter(is_name).map(|tag| Sort::Tags(vec![tag.to_ascii_lowercase()]));
        let named = named_sorts().into_iter().find(|named| named.0 == name).map(|named| named.1);
        one_tag.or(named).map(|sort| Self { name: name.into(), sort }).ok_or_else(|| {
            format!("choose from {}, or a tag as <NAME>", named_sorts().map(|one| one.0).join(", "))
        })
    }
}

impl fmt::Display for Without {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

impl Sort {
    fn strip(&self, case: &mut Case) {
        let starts_with = |text: &str, start: &str| {
            text.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start))
        };
        match self {
            Self::Fragments => case.context = None,
            Self::Scripting => case.scripting = false,
            Self::Character(unwanted) => case.data.retain(|c| c != *unwanted),
            Self::NonAscii => case.data.retain(|c| c.is_ascii()),
            Self::Markup(start) => remove_pieces(case, |piece| starts_with(piece, start)),
            Self::Tags(names) => {
                let is_listed = |name: &str| names.iter().any(|own| own.eq_ignore_ascii_case(name));
                case.context.take_if(|context| context.split(' ').any(is_listed));
                remove_pieces(case, |piece| {
                    let rest = piece.strip_prefix("</").or(piece.strip_prefix('<')).unwrap_or("");
                    let ends_name = |c: char| !c.is_ascii_alphanumeric() && c != '-';
                    rest.split(ends_name).next().is_some_and(is_listed)
                });
            }
        }
    }
}

fn remove_pieces(case: &mut Case, is_unwanted: impl Fn(&str) -> bool) {
    let all = pieces(&case.data).map(|range| &case.data[range]);
    case.data = all.filter(|piece| !is_unwanted(piece)).collect();
}

/// Removes from `case` all that `list` names.
pub(crate) fn strip(list: &[Without], case: &mut Case) {
    // What is left on the two sides of a gap can form such a thing anew.
    while !list.is_empty() {
        let length = case.data.len();
        list.iter().for_each(|one| one.sort.strip(case));
        if case.data.len() == length {
            break;
        }
        case.chunks.clear();
    }
}

/// What to tell the user of an engine that has `answered` some cases, and `declined` most.
pub(crate) fn advice(answered: &[Case], declined: &[Case]) -> String {
    let tags = declined
        .iter()
        .flat_map(|case| pieces(&case.data).filter_map(|at| markup::name(&case.data[at])));
    let tags = BTreeSet::from_iter(tags.map(|tag| format!("<{}>", tag.to_ascii_lowercase())));
    let names = named_sorts().into_iter().map(|named| named.0.to_owned()).chain(tags);
    // What the engine often answers is not what it declines.
    let holders =
        |one: &Without, cases: &[&Case]| cases.iter().filter(|case| !one.allows(case)).count();
    let (answered, mut left) = (Vec::from_iter(answered), Vec::from_iter(declined));
    let mut suspects: Vec<Without> = names.filter_map(|name| name.parse().ok()).collect();
    suspects.retain(|one| 10 * holders(one, &answered) <= answered.len());
    let mut chosen = Vec::new();
    while 5 * left.len() > declined.len()
        && let Some(best) = suspects.iter().rev().max_by_key(|one| holders(one, &left))
        && 10 * holders(best, &left) > declined.len()
    {
        left.retain(|case| best.allows(case));
        chosen.push(best.name.as_str());
    }
    match 2 * left.len() < declined.len() && !answered.is_empty() {
        true => format!("If it is meant to, leave them out with --without '{}'", chosen.join(",")),
        false => "No --without fits them, so look at why it does".into(),
    }
}

impl Without {
    pub(crate) fn allows(&self, case: &Case) -> bool {
        allows(std::slice::from_ref(self), case)
    }
}

pub(crate) fn allows(list: &[Without], case: &Case) -> bool {
    list.is_empty() || {
        let mut stripped = case.clone();
        strip(list, &mut stripped);
        stripped == *case
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_that_is_listed_is_left_and_the_rest_stays() {
        let list = ["foreign", "nul", "fragments", "<P>"].map(|name| name.parse().unwrap());
        let mut case = Case::fragment("<pre><s\0vg>a<p id=1></MATH><\0", "td");
        strip(&list, &mut case);
        assert_eq!(case, Case::new("<pre>a<"));
        assert!(allows(&list, &case) && !allows(&list, &Case::new("<svg>")));
    }

    #[test]
    fn an_unknown_name_lists_the_known_ones() {
        assert!("svg".parse::<Without>().unwrap_err().contains("fragments, foreign, templates"));
    }
}
