//! Finding a small witness for each basic edit.
//!
//! Inputs come in rounds. Within a round they are tried side by side against what was known when
//! it began, so the number of threads changes nothing.

use foldhash::{HashMap, HashSet};
use ladle_parser::{Edit, Edition};
use ladle_records::Case;
use rayon::prelude::*;

use super::candidates::{Candidates, ENDINGS};
use super::tester::Tester;
use crate::error::Error;
use crate::markup::hash;

const LARGEST_ROUND: usize = 256;

/// Many edits can never show, and must not take all the time. So the `n`th input to which an edit
/// could apply is tried with `patience / n` endings.
fn patience(edit: Edit) -> usize {
    if edit.is_omission() { 600 } else { 150 }
}

#[derive(Default)]
struct Search {
    witnesses: Vec<Case>,
    caught: HashSet<Edit>,
    /// To how many inputs each edit could apply before it was caught.
    offers: HashMap<Edit, usize>,
}

/// The witnesses, with the `earlier` ones first, and how many edits were met.
pub(super) fn witnesses(
    edition: Edition,
    earlier: &[Case],
    inputs: usize,
) -> Result<(Vec<Case>, usize), Error> {
    let (mut search, tester) = (Search::default(), &mut Tester::new(edition));
    search.keep(
        edition,
        earlier.iter().filter(|case| tester.plain_test(case).is_some()).cloned().collect(),
    );
    let (mut candidates, mut done) = (Candidates::new(), 0);
    while done < inputs {
        // At first every input shows the same edits, and each would be shrunk for all of them.
        let size = (1 + done / 8).min(LARGEST_ROUND).min(inputs - done);
        let round: Vec<Case> = (0..size).map(|_| candidates.next(&search.witnesses)).collect();
        let results = round.par_iter().enumerate().map_init(
            || Tester::new(edition),
            |tester, (index, case)| search.try_input(tester, case, done + index),
        );
        let mut found = Vec::new();
        for (offered, witnesses) in results.collect::<Result<Vec<_>, _>>()? {
            offered.into_iter().for_each(|edit| *search.offers.entry(edit).or_default() += 1);
            found.extend(witnesses);
        }
        search.keep(edition, found);
        done += size;
    }
    let never_shown = search.offers.keys().filter(|edit| !search.caught.contains(edit)).count();
    Ok((search.witnesses, search.caught.len() + never_shown))
}

impl Search {
    fn open_edits(&self, tester: &mut Tester, case: &Case) -> Vec<Edit> {
        let mut edits = tester.edits_to_catch(case);
        edits.retain(|edit| !self.caught.contains(edit));
        edits
    }

    /// The open edits that could apply to the `number`th input, and the witnesses that it yields.
    fn try_input(
        &self,
        tester: &mut Tester,
        case: &Case,
        number: usize,
    ) -> Result<(Vec<Edit>, Vec<Case>), Error> {
        let (open, mut witnesses) = (self.open_edits(tester, case), Vec::<Case>::new());
        let mut waiting: Vec<(Edit, usize)> = Vec::new();
        for (index, &edit) in open.iter().enumerate() {
            let offers = 1 + self.offers.get(&edit).copied().unwrap_or(0);
            let chance = (hash([number as u64, index as u64]) % offers as u64) as usize;
            waiting.push((edit, (patience(edit) + chance) / offers));
        }
        let endings = ENDINGS.iter().cycle().skip(number % ENDINGS.len()).take(ENDINGS.len());
        for (tried, ending) in [&""].into_iter().chain(endings).enumerate() {
            waiting.retain(|&(_, tries)| tries > tried);
            let longer = Case { data: [&case.data, *ending].concat(), ..case.clone() };
            let mut shown: Vec<Edit> = Vec::new();
            waiting.retain(|&(edit, _)| {
                let is_shown = tester.is_witness(&longer, edit);
                shown.extend(is_shown.then_some(edit));
                !is_shown
            });
            for edit in shown {
                if !witnesses.iter().any(|witness| tester.catches(witness, edit)) {
                    witnesses.push(tester.shrink(&longer, edit)?);
                }
            }
        }
        Ok((open, witnesses))
    }

    /// Keeps each of `cases` that catches an edit first.
    fn keep(&mut self, edition: Edition, cases: Vec<Case>) {
        let caught_by = |tester: &mut Tester, case: &Case| {
            let mut edits = self.open_edits(tester, case);
            edits.retain(|&edit| tester.catches(case, edit));
            edits
        };
        let caught: Vec<_> =
            cases.par_iter().map_init(|| Tester::new(edition), caught_by).collect();
        for (case, edits) in cases.into_iter().zip(caught) {
            let before = self.caught.len();
            self.caught.extend(edits);
            self.witnesses.extend((self.caught.len() > before).then_some(case));
        }
    }
}
