//! What an edited parse knows: its edits, and where in the standard it is.

use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use super::Edit;
use super::action::{Action, Target, Topic};
use super::listing::Listing;
use super::site::{Circumstance, Part, Site, TokenClass};
use super::tables::Table;
use super::watched::Watched;
use super::words::{Step, Test};
use crate::names::Name;
use crate::standard::Kind;
use crate::{Deviation, Rules};

/// The deviations that are written by hand in the tokenizer.
const IN_THE_TOKENIZER: [Deviation; 4] = [
    Deviation::NullReplacedAfterLookahead,
    Deviation::RcdataContextDropsNull,
    Deviation::TextContextDropsNull,
    Deviation::StaleDigitsAtEnd,
];

/// What an edited parse unwinds with when it cannot go on.
pub(crate) struct GaveUp;

/// Ends a parse that its edits have sent into a loop, or left with no open element. Unwinding
/// spares the standard's rules a check after every step. The panic hook does not run.
#[cold]
pub(crate) fn give_up() -> ! {
    std::panic::resume_unwind(Box::new(GaveUp))
}

/// Where the parse is.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Position {
    /// The parts that are running, outermost first.
    pub(crate) parts: Vec<Part>,
    pub(crate) token: Option<TokenClass>,
    /// A bit for each circumstance that holds.
    circumstances: u16,
}

impl Position {
    pub(crate) fn set(&mut self, circumstance: Circumstance, holds: bool) {
        self.circumstances &= !(1 << circumstance as u8);
        self.circumstances |= u16::from(holds) << circumstance as u8;
    }

    pub(crate) fn has(&self, circumstance: Circumstance) -> bool {
        self.circumstances & 1 << circumstance as u8 != 0
    }

    /// The parts in which `action` can apply. A rule is diverted or added to only as a whole.
    #[inline]
    pub(crate) fn parts_for(&self, action: Action) -> &[Part] {
        match action.topic() {
            Topic::ENTERING | Topic::LEAVING => &self.parts[self.parts.len().saturating_sub(1)..],
            _ => &self.parts,
        }
    }

    #[inline]
    fn is_at(&self, Edit { site, action }: Edit) -> bool {
        let Site { part, token, when } = site;
        let is_token = |class: TokenClass| self.token.is_some_and(|own| class.includes(own, part));
        when.is_none_or(|when| self.has(when))
            && token.is_none_or(is_token)
            && self.parts_for(action).iter().any(|&running| part.covers(running))
    }
}

/// Questions to it take `&self`. What they note is atomic only because a `Parser` is `Sync`.
#[derive(Debug)]
pub(crate) struct Editor {
    /// Whether the latest parse was an edited one.
    pub(crate) was_used: bool,
    /// The steps of walks over the stack, which count against the work limit.
    steps: AtomicU64,
    /// The rules and edits that the fields below follow from, and whether they were for a listing.
    source: Option<(Rules, Vec<Edit>, bool)>,
    /// Each edit, and whether it has applied, by topic.
    edits: Vec<(Edit, AtomicBool)>,
    /// For each topic, where its edits start and end.
    places: [(u32, u32); Topic::COUNT],
    /// For each topic, whether any edit concerns it.
    is_edited: [bool; Topic::COUNT],
    watched: Watched,
    /// The deviations in force, those that came as edits included.
    pub(crate) rules: Rules,
    /// Whether one of them is written by hand.
    pub(crate) has_hand_written: bool,
    /// Whether the tokenizer must stop at every character.
    pub(crate) watches_characters: bool,
    /// If it does: the offsets in the latest characters at which it left or regained the data state.
    pub(crate) run_ends: Vec<usize>,
    pub(crate) position: Position,
    /// The token, whatever stands in for it.
    pub(crate) token: Kind,
    /// Where the token goes once the running rule has returned. Until then no step runs.
    pub(crate) diversion: Option<Target>,
    /// What a diverted token has passed for, to reach its rule.
    pub(crate) stand_in: Option<Kind>,
    /// Present while the possible edits are being listed.
    pub(crate) listing: Option<Mutex<Listing>>,
}

impl Default for Editor {
    fn default() -> Self {
        Self {
            was_used: false,
            steps: AtomicU64::new(0),
            source: None,
            edits: Vec::new(),
            places: [(0, 0); _],
            is_edited: [false; _],
            watched: Watched::default(),
            rules: Rules::default(),
            has_hand_written: false,
            watches_characters: false,
            run_ends: Vec::new(),
            position: Position::default(),
            token: Kind::Eof,
            diversion: None,
            stand_in: None,
            listing: None,
        }
    }
}

impl Editor {
    pub(crate) fn reset(&mut self, rules: Rules, edits: &[Edit]) {
        let is_listing = self.listing.is_some();
        // A harness parses millions of short inputs under the same edits.
        if self
            .source
            .as_ref()
            .is_some_and(|own| (own.0, &own.1[..], own.2) == (rules, edits, is_listing))
        {
            self.edits.iter_mut().for_each(|(_, has_applied)| *has_applied.get_mut() = false);
        } else {
            self.adopt(rules, edits, is_listing);
        }
        self.steps = AtomicU64::new(0);
        self.run_ends.clear();
        self.position.parts.clear();
        self.position.parts.push(Part::Everywhere);
        (self.position.token, self.position.circumstances) = (None, 0);
        (self.token, self.diversion, self.stand_in) = (Kind::Eof, None, None);
    }

    fn adopt(&mut self, rules: Rules, edits: &[Edit], is_listing: bool) {
        let mut source = self.source.take().unwrap_or_default().1;
        edits.clone_into(&mut source);
        self.source = Some((rules, source, is_listing));
        self.edits.clear();
        self.rules = rules;
        for &edit in edits {
            match edit.action {
                Action::Deviates(deviation) => self.rules = self.rules.with(deviation),
                _ => self.edits.push((edit, AtomicBool::new(false))),
            }
        }
        self.has_hand_written = false;
        for deviation in self.rules.departures().deviations() {
            let edits = deviation.edits();
            self.has_hand_written |= edits.is_empty();
            self.edits.extend(edits.iter().map(|&edit| (edit, AtomicBool::new(false))));
        }
        self.edits.sort_by_key(|(edit, _)| edit.action.topic().0);
        (self.is_edited, self.places) = ([is_listing; _], [(0, 0); _]);
        self.watched = Watched::default();
        self.watches_characters =
            is_listing || IN_THE_TOKENIZER.iter().any(|&deviation| self.rules.has(deviation));
        for (place, (edit, _)) in (0..).zip(&self.edits) {
            let topic = edit.action.topic().0;
            let (start, end) = self.places[topic];
            self.places[topic] = (if start == end { place } else { start }, place + 1);
            self.is_edited[topic] = true;
            self.watched.add(*edit);
            self.watches_characters |= matches!(edit.site.part, Part::State(_) | Part::States(_))
                || matches!(edit.action, Action::Answers(Test::WhitespaceInRun, ..));
        }
    }

    #[inline]
    fn edits_on(&self, topic: Topic) -> &[(Edit, AtomicBool)] {
        let (start, end) = self.places[topic.0];
        &self.edits[start as usize..end as usize]
    }

    /// The edits on `topic`, or none if it is plain that none applies here.
    #[inline]
    fn edits_near(&self, topic: Topic) -> &[(Edit, AtomicBool)] {
        let Position { parts, token, .. } = &self.position;
        match self.watched.may_apply(topic, parts.last().copied(), *token) {
            true => self.edits_on(topic),
            false => &[],
        }
    }

    /// Whether `edit` may have changed the latest parse.
    pub(crate) fn has_applied(&self, edit: Edit) -> bool {
        let has_applied = |edit: Edit| {
            self.edits_on(edit.action.topic())
                .iter()
                .any(|own| own.0 == edit && own.1.load(Relaxed))
        };
        match edit.action {
            Action::Deviates(deviation) if deviation.edits().is_empty() => true,
            Action::Deviates(deviation) => deviation.edits().iter().copied().any(has_applied),
            _ => has_applied(edit),
        }
    }

    #[inline]
    pub(crate) fn deviates(&self, deviation: Deviation) -> bool {
        self.rules.has(deviation)
    }

    pub(crate) fn count_step(&self) {
        self.steps.store(self.steps() + 1, Relaxed);
    }

    pub(crate) fn steps(&self) -> u64 {
        self.steps.load(Relaxed)
    }

    /// Whether questions on `topic` are worth asking.
    #[inline]
    pub(crate) fn concerns(&self, topic: Topic) -> bool {
        self.is_edited[topic.0]
    }

    /// Whether they are worth asking here.
    #[inline]
    pub(crate) fn concerns_here(&self, topic: Topic) -> bool {
        let is_here = |(edit, _): &(Edit, _)| self.position.is_at(*edit);
        self.listing.is_some() || self.edits_near(topic).iter().any(is_here)
    }

    /// Notes that edits with these actions could apply here.
    #[inline]
    pub(crate) fn offer<I: IntoIterator<Item = Action>>(&self, actions: impl FnOnce() -> I) {
        if let Some(Ok(mut listing)) = self.listing.as_ref().map(Mutex::lock) {
            listing.add(&self.position, &mut actions().into_iter());
        }
    }

    /// The actions on `topic` that are in force here.
    pub(crate) fn actions(&self, topic: Topic) -> impl Iterator<Item = Action> {
        let edits = self.edits_on(topic).iter().map(|(edit, _)| *edit);
        edits.filter(|&edit| self.position.is_at(edit)).map(|edit| edit.action)
    }

    /// What `read` makes of the first action in force here that it takes. That edit has applied.
    #[inline]
    pub(crate) fn find<T>(&self, topic: Topic, read: impl Fn(Action) -> Option<T>) -> Option<T> {
        self.edits_near(topic).iter().find_map(|(edit, has_applied)| {
            let found = read(edit.action).filter(|_| self.position.is_at(*edit))?;
            has_applied.store(true, Relaxed);
            Some(found)
        })
    }

    /// Whether an edit with `action` is in force here. If none is, one could be.
    #[inline]
    pub(crate) fn has(&self, action: Action) -> bool {
        self.concerns(action.topic()) && self.look_for(action)
    }

    fn look_for(&self, action: Action) -> bool {
        let is_found = self.find(action.topic(), |own| (own == action).then_some(())).is_some();
        self.offer(|| (!is_found).then_some(action));
        is_found
    }

    /// The constant that an edit puts in place of the standard's, among the `others`.
    pub(crate) fn constant<T: Copy + PartialEq>(
        &self,
        standard: T,
        others: impl IntoIterator<Item = T> + Clone,
        action: impl Fn(T) -> Action,
    ) -> T {
        if !self.concerns(Topic::CONSTANTS) {
            return standard;
        }
        let others = || others.clone().into_iter().filter(|&other| other != standard);
        self.offer(|| others().map(&action));
        let read = |own: Action| {
            let is_alike =
                std::mem::discriminant(&own) == std::mem::discriminant(&action(standard));
            is_alike.then(|| others().find(|&other| action(other) == own)).flatten()
        };
        self.find(Topic::CONSTANTS, read).unwrap_or(standard)
    }

    #[inline]
    pub(crate) fn runs(&self, step: Step) -> bool {
        self.diversion.is_none() && !self.has(Action::Skips(step, None))
    }

    /// The answer to `test`, where the standard's is `value`.
    #[inline]
    pub(crate) fn holds(&self, test: Test, name: Option<Name>, value: bool) -> bool {
        value ^ self.has(Action::Answers(test, name, !value))
    }

    /// Whether `table` has `entry`, which is one of its entries or former ones.
    pub(crate) fn table_has(&self, table: Table, entry: &str) -> bool {
        let is_standard = !table.former_entries().contains(&entry);
        if !self.concerns(Topic::TABLES) {
            return is_standard;
        }
        let index = table.entries().position(|listed| listed == entry).map(|index| index as u8);
        let differs = self.has(Action::TableDiffers(table, index));
        is_standard ^ (differs || is_standard && self.has(Action::TableDiffers(table, None)))
    }
}
