//! The most telling difference between two dumps, in words.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::symptom::Harm;
use crate::text::ticked;
use crate::trees::rows;

/// The most characters of a node that a sentence quotes.
const QUOTED: usize = 26;

/// A row of a dump, or one character of a text.
#[derive(Clone, Copy)]
struct Item<'a> {
    /// The row without its margin.
    row: &'a str,
    character: Option<char>,
    /// Empty at the top.
    parent: &'a str,
    /// A hash of the ancestors' names, in which the case of letters makes no difference.
    path: u64,
}

impl<'a> Item<'a> {
    fn key(&self) -> Result<char, &'a str> {
        self.character.ok_or(self.row)
    }

    fn is_element(&self) -> bool {
        self.row.starts_with('<') && !self.row[1..].starts_with(['!', '?'])
    }

    fn is_ink(&self) -> bool {
        self.character.is_some_and(|c| !c.is_ascii_whitespace())
    }

    /// Whether one can have been built for the other: in its place, or in another namespace.
    fn stands_for(&self, other: &Self) -> bool {
        let [is_node, other_is_node] = [self, other].map(|item| item.row.starts_with(['<', '"']));
        let name = |item: &Self| item.row.rsplit(['<', ' ']).next();
        self.path == other.path && is_node == other_is_node
            || self.is_element() && other.is_element() && name(self) == name(other)
    }

    /// Its row; of a text, those characters that are in `among`.
    fn part(&self, among: &[Self]) -> String {
        let own = among.iter().filter(|item| std::ptr::eq(item.row, self.row));
        match self.character {
            Some(_) => format!("\"{}\"", String::from_iter(own.filter_map(|item| item.character))),
            None => self.row.into(),
        }
    }
}

fn items(dump: &str) -> Vec<Item<'_>> {
    let (mut items, mut ancestors) = (Vec::new(), Vec::new());
    for line in rows(dump).into_iter().filter_map(|row| row.strip_prefix("| ")) {
        let row = line.trim_start_matches(' ');
        ancestors.truncate((line.len() - row.len()) / 2);
        let (parent, path) = ancestors.last().copied().unwrap_or(("", 0));
        let item = |character| Item { row, character, parent, path };
        match row.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
            Some(text) if !text.is_empty() => items.extend(text.chars().map(Some).map(item)),
            _ => items.push(item(None)),
        }
        let mut hasher = DefaultHasher::new();
        (path, row.to_ascii_lowercase()).hash(&mut hasher);
        let name = match row.trim_matches(['<', '>']) {
            _ if row == "content" => "template",
            name @ ("svg svg" | "math math") => &name[..name.len() / 2],
            name => name,
        };
        ancestors.push((name, hasher.finish()));
    }
    items
}

/// For each side, the items that are left once those with equal keys are paired off.
fn unpaired<'a, K: Eq + Hash>(
    sides: [&[Item<'a>]; 2],
    key: fn(&Item<'a>) -> K,
) -> [Vec<Item<'a>>; 2] {
    [0, 1].map(|side| {
        let mut others: HashMap<K, isize> = HashMap::new();
        sides[1 - side].iter().for_each(|item| *others.entry(key(item)).or_default() += 1);
        let is_left = |item: &&Item<'a>| {
            *others.entry(key(item)).and_modify(|count| *count -= 1).or_insert(-1) < 0
        };
        sides[side].iter().filter(is_left).copied().collect()
    })
}

/// What is lost, or else the first thing that is out of place. `root` names the top of the tree.
pub(crate) fn describe(right: &str, wrong: &str, root: &str) -> (Harm, String) {
    // A part of a tree cannot show that something is missing from the whole.
    let is_whole =
        |dump: &str| dump.is_empty() || dump.starts_with("| ") && !dump.starts_with("| …");
    if !is_whole(right) || !is_whole(wrong) {
        return (Harm::Other, first_rows(right, wrong));
    }
    let (due, built) = (items(right), items(wrong));
    let [absent, stray] = unpaired([&due, &built], |item| (item.path, item.key()));
    let [missing, extra] = unpaired([&absent, &stray], Item::key);
    let substitute = |item: &Item| extra.iter().find(|other| other.stands_for(item));
    let names: HashSet<&str> = built.iter().filter_map(|item| item.key().err()).collect();
    let is_gone = |item: &&Item| !names.contains(item.row) && substitute(item).is_none();
    let lost = missing.iter().find(|item| item.is_ink() || item.is_element() && is_gone(item));
    let content =
        |items: &[Item]| items.iter().filter(|one| one.is_ink() || one.is_element()).count();
    let text = |items: &[Item]| {
        Vec::from_iter(items.iter().filter(|one| one.is_ink()).map(|one| one.character))
    };
    let harm = match lost.map(substitute) {
        Some(Some(other)) if other.character.is_some() => Harm::ChangedText,
        Some(_) => Harm::LostContent,
        None if content(&absent) > content(&missing) => Harm::MovedContent,
        None if extra.iter().any(Item::is_ink) => Harm::ChangedText,
        None if text(&due) != text(&built) => Harm::MovedContent,
        None => Harm::Other,
    };

    let quote = |item: &Item, among: &[Item]| ticked(&item.part(among), QUOTED);
    let place = |item: &Item| {
        if item.parent.is_empty() { root.into() } else { ticked(item.parent, QUOTED) }
    };
    let Some(item) = lost.or(absent.first()) else {
        let added = |item| format!("an extra {} appears in {}", quote(item, &extra), place(item));
        return (harm, extra.first().map_or_else(|| first_rows(right, wrong), added));
    };
    let moved = stray.iter().find(|other| lost.is_none() && other.key() == item.key());
    let text = match (moved, substitute(item)) {
        (Some(other), _) if other.parent == item.parent => {
            format!("{} goes into another {}", quote(item, &absent), place(item))
        }
        (Some(other), _) => {
            format!("{} goes into {}, not {}", quote(item, &absent), place(other), place(item))
        }
        (None, Some(other)) => {
            let [from, to] = contrast(item.row, other.row);
            format!("{from} becomes {to} in {}", place(other))
        }
        (None, None) => format!("{} is missing from {}", quote(item, &missing), place(item)),
    };
    (harm, text)
}

/// For answers that differ only in their order or their nesting, or that are no whole trees.
fn first_rows(right: &str, wrong: &str) -> String {
    let [right, wrong] = [right, wrong].map(rows);
    let at = right.iter().zip(&wrong).take_while(|(a, b)| a == b || a.starts_with("| …")).count();
    match [right, wrong].map(|rows| Some(rows.get(at)?.trim_start_matches(['|', ' ']))) {
        [Some(due), Some(built)] if due == built => {
            format!("{} has another parent", ticked(due, QUOTED))
        }
        [Some(due), Some(built)] => {
            let [due, built] = contrast(due, built);
            format!("{built} stands where {due} should")
        }
        [Some(due), None] => format!("{} is missing", ticked(due, QUOTED)),
        [None, Some(built)] => format!("an extra {} appears", ticked(built, QUOTED)),
        [None, None] => "the answers are equal".into(),
    }
}

/// Both texts as code, from a point that leaves room to show where they differ.
fn contrast(a: &str, b: &str) -> [String; 2] {
    let shared = a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count();
    [a, b].map(|text| match shared < QUOTED - 8 {
        true => ticked(text, QUOTED),
        false => ticked(&format!("…{}", String::from_iter(text.chars().skip(shared - 8))), QUOTED),
    })
}
