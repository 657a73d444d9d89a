//! Edits in words that a parser's maintainer could use in their tracker.

mod actions;
mod sites;

use super::Edit;
use actions::Clause;

impl Edit {
    /// The most characters that a title has.
    pub const LONGEST_TITLE: usize = 140;

    /// What goes wrong, and for which tokens: one sentence without its full stop. Names and markup
    /// stand between backticks.
    pub fn title(self) -> String {
        Self::title_of_all(&[self])
    }

    /// One title for all of `edits`, in whichever order they come. What they have in common is said
    /// once, and those that do not fit are counted.
    ///
    /// ```
    /// use ladle_parser::Edit;
    ///
    /// let edits = ["lacks.special.search".parse()?, "lacks.special.main".parse()?];
    /// assert_eq!(Edit::title_of_all(&edits), "The special category lacks `main` and `search`");
    /// # Ok::<(), ladle_parser::UnknownEdit>(())
    /// ```
    pub fn title_of_all(edits: &[Self]) -> String {
        let ranked = edits.iter().map(|&edit| (edit.complexity(), Sentence::of(edit)));
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort();
        ranked.dedup();
        let sentences: Vec<_> = ranked.into_iter().map(|(_, sentence)| sentence).collect();
        let rest = |told: usize| match sentences.len() - told {
            0 => String::new(),
            untold => format!(" (and {untold} more)"),
        };
        let titles = (1..=sentences.len()).rev().map(|told| join(&sentences[..told]) + &rest(told));
        let mut fitting = titles.filter(|title| title.chars().count() <= Self::LONGEST_TITLE);
        fitting.next().unwrap_or_else(|| match sentences.get(..1) {
            Some(first) => cut(&join(first), Self::LONGEST_TITLE - rest(1).len()) + &rest(1),
            None => String::new(),
        })
    }
}

/// The parts of a title. Each list has one phrase, unless sentences have been merged.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Sentence {
    places: Vec<String>,
    conditions: Vec<String>,
    subjects: Vec<String>,
    clauses: Vec<Clause>,
    objects: Vec<String>,
}

impl Sentence {
    fn of(edit: Edit) -> Self {
        let (place, conditions, subject) = sites::describe(edit);
        let (clause, object) = actions::describe(edit, place.as_deref());
        // A statement names its own tokens.
        let is_statement = matches!(clause, Clause::States(_));
        let subject = subject.filter(|subject| !is_statement || subject != sites::ANY_OTHER_TOKEN);
        Self {
            places: Vec::from_iter(place),
            conditions,
            subjects: Vec::from_iter(subject),
            clauses: vec![clause],
            objects: Vec::from_iter(object),
        }
    }

    /// Takes in `other` if one part is all that differs, and says whether it did.
    fn merge(&mut self, other: &Self) -> bool {
        fn extend<T: Clone>(own: &mut Vec<T>, others: &[T]) -> bool {
            // A part that is left out means "any", which cannot stand in a list.
            let have_both = !own.is_empty() && !others.is_empty();
            own.extend(others.iter().filter(|_| have_both).cloned());
            have_both
        }
        let differences = (
            self.places != other.places,
            self.subjects != other.subjects,
            self.clauses != other.clauses,
            self.objects != other.objects,
        );
        let only_acts = |one: &Self| {
            one.objects.is_empty() && one.clauses.iter().all(|it| matches!(it, Clause::Does(_)))
        };
        match differences {
            _ if self.conditions != other.conditions => false,
            (true, false, false, false) => extend(&mut self.places, &other.places),
            (false, true, false, false) => extend(&mut self.subjects, &other.subjects),
            (false, false, false, true) => extend(&mut self.objects, &other.objects),
            (false, false, true, false) if only_acts(self) && only_acts(other) => {
                extend(&mut self.clauses, &other.clauses)
            }
            _ => false,
        }
    }

    fn text(&self) -> String {
        let subject = list(&self.subjects, "or");
        let clause = list(&Vec::from_iter(self.clauses.iter().map(Clause::text)), "and");
        let main = match (&self.clauses[0], subject.is_empty()) {
            (Clause::Does(_), true) => format!("the parser {clause}"),
            (Clause::Does(_), false) => format!("{subject} {clause}"),
            (Clause::States(_), true) => clause,
            (Clause::States(_), false) => format!("for {subject}, {clause}"),
        };
        let main = format!("{main} {}", list(&self.objects, "and"));
        let pieces = [&list(&self.places, "and"), &self.conditions.join(" and "), main.trim_end()];
        Vec::from_iter(pieces.into_iter().filter(|piece| !piece.is_empty())).join(", ")
    }
}

fn join(sentences: &[Sentence]) -> String {
    let mut merged: Vec<Sentence> = Vec::new();
    for sentence in sentences {
        if !merged.iter_mut().any(|earlier| earlier.merge(sentence)) {
            merged.push(sentence.clone());
        }
    }
    let mut title = Vec::from_iter(merged.iter().map(Sentence::text)).join("; ");
    if let Some(first) = title.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    title
}

/// "a, b and c".
fn list(phrases: &[impl std::borrow::Borrow<str>], conjunction: &str) -> String {
    match phrases {
        [first @ .., last] if !first.is_empty() => {
            format!("{} {conjunction} {}", first.join(", "), last.borrow())
        }
        _ => phrases.concat(),
    }
}

/// The words of `text` that fit in `room` characters with an ellipsis. No code is left open.
fn cut(text: &str, room: usize) -> String {
    let starts = text.match_indices(' ').map(|(end, _)| &text[..end]);
    let mut fitting = starts.filter(|start| start.chars().count() < room);
    let start = fitting.rfind(|start| start.matches('`').count().is_multiple_of(2));
    format!("{}…", start.unwrap_or_default().trim_end_matches(','))
}
