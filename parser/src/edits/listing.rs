//! Listing the edits that could have changed a parse.

use foldhash::{HashMap, HashSet};

use super::Edit;
use super::action::{Action, Target, Topic};
use super::editor::Position;
use super::site::{Circumstance, Part, Site};
use super::words::Step;
use crate::{Deviation, Rules};

/// What the parse has asked the editor, and where.
#[derive(Debug, Default)]
pub(crate) struct Listing {
    positions: Vec<Position>,
    numbers: HashMap<Position, usize>,
    /// Each action with the numbers of its positions, in the order of first asking.
    asked: Vec<(Action, Vec<usize>)>,
    places: HashMap<Action, usize>,
}

impl Listing {
    pub(crate) fn add(&mut self, position: &Position, actions: &mut dyn Iterator<Item = Action>) {
        let number = self.numbers.get(position).copied().unwrap_or_else(|| {
            self.numbers.insert(position.clone(), self.positions.len());
            self.positions.push(position.clone());
            self.positions.len() - 1
        });
        for action in actions {
            let place = *self.places.entry(action).or_insert(self.asked.len());
            if place == self.asked.len() {
                self.asked.push((action, Vec::new()));
            }
            let numbers = &mut self.asked[place].1;
            if !numbers.contains(&number) {
                numbers.push(number);
            }
        }
    }

    /// Each action with each position at which it was asked for.
    pub(crate) fn questions(&self) -> impl Iterator<Item = (Action, &Position)> {
        self.asked.iter().flat_map(move |(action, numbers)| {
            numbers.iter().map(move |&number| (*action, &self.positions[number]))
        })
    }

    /// The edits, in classes that would have applied at the same moments, the widest first.
    /// Each deviation beyond `rules` is a class too.
    pub(crate) fn classes(&self, rules: Rules) -> Vec<Vec<Edit>> {
        let mut classes = Vec::new();
        let (mut sites, mut moments) = (Vec::new(), HashMap::<Site, u64>::default());
        for &(action, ref numbers) in &self.asked {
            moments.clear();
            sites.clear();
            for &number in numbers {
                let moment = (number as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
                for site in sites_for(action, &self.positions[number]) {
                    let sum = moments.entry(site).or_insert_with(|| {
                        sites.push(site);
                        0
                    });
                    *sum = sum.rotate_left(17) ^ moment;
                }
            }
            let mut by_moments: Vec<(u64, Vec<Edit>)> = Vec::new();
            for &site in &sites {
                let (sum, edit) = (moments[&site], Edit { site, action });
                match by_moments.iter_mut().find(|class| class.0 == sum) {
                    Some(class) => class.1.push(edit),
                    None => by_moments.push((sum, vec![edit])),
                }
            }
            classes.extend(by_moments.into_iter().map(|class| class.1));
        }
        let whole = Deviation::ALL.iter().copied().filter(|&deviation| !rules.has(deviation));
        classes.extend(whole.map(|deviation| vec![deviation.into()]));
        classes
    }
}

/// The sites that take in `position`, and at which `action` makes sense.
fn sites_for(action: Action, position: &Position) -> Vec<Site> {
    let circumstances = Circumstance::ALL.iter().copied().filter(|&when| position.has(when));
    let whens: Vec<_> = std::iter::once(None).chain(circumstances.map(Some)).collect();
    let mut seen = HashSet::default();
    let running = position.parts_for(action).iter().flat_map(|part| part.with_families());
    let mut sites = Vec::new();
    for part in running.filter(|&part| seen.insert(part)) {
        let tokens = position.token.into_iter().flat_map(|token| token.with_wider(part));
        for token in std::iter::once(None).chain(tokens.map(Some)) {
            let here = whens.iter().map(|&when| Site { part, token, when });
            sites.extend(here.filter(|&site| suits(action, site)));
        }
    }
    sites
}

fn suits(action: Action, Site { part, token, when }: Site) -> bool {
    let is_plain = token.is_none() && when.is_none();
    match (action, part) {
        (
            Action::TableDiffers(..)
            | Action::MapsC1(..)
            | Action::UnknownTag(_)
            | Action::ResetsTo(..),
            _,
        ) => is_plain && part == Part::Everywhere,
        (Action::Counts(..), _) => is_plain,
        (Action::Treats(_) | Action::LeadsTo(_), _) => part != Part::Everywhere && token.is_some(),
        (Action::GoesTo(Target::Ignored), Part::Everywhere) => token.is_some(),
        (Action::AddsBefore(Step::FosterParenting), Part::Rules(_))
        | (
            Action::AddsAfter(Step::PopSelfClosing | Step::TokenizeAnyway),
            Part::Rules(_) | Part::Everywhere,
        )
        | (Action::GoesTo(_), Part::Rules(_)) => true,
        (_, Part::Rules(_)) if matches!(action.topic(), Topic::ENTERING | Topic::LEAVING) => {
            token.is_some()
        }
        (_, Part::Everywhere) => !matches!(action.topic(), Topic::ENTERING | Topic::LEAVING),
        _ => true,
    }
}
