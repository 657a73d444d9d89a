//! The cases near a witness, which tell whether its bug is gone, and where in the source it is.

use std::collections::{BTreeMap, HashSet};

use ladle_engines::Lines;
use ladle_records::{Case, Location, Place, Recorded, content_id};

use crate::error::Error;
use crate::generate::{Entropy, vary};
use crate::judge::{Batch, Ending, Failure, Judge, Symptom};
use crate::markup::{pieces, seed_of};

const VARIATIONS: usize = 160;
/// How many cases with the bug, and how many without it, are asked for their lines.
const WITH_LINES: [usize; 2] = [8, 32];
const MOST_PLACES: usize = 5;
/// Lines as near to each other as this are one place.
const NEIGHBOURHOOD: u32 = 8;

/// `witness` less each of its pieces, and variations of it, shortest first.
pub(crate) fn near_cases(witness: &Case) -> Vec<Case> {
    let mut entropy = Entropy::new(&[seed_of(&witness.id())]);
    let mut cases: Vec<Case> = (0..VARIATIONS).map(|_| Case::default()).collect();
    cases.iter_mut().for_each(|case| entropy.with(|source| vary(source, witness, case)));
    cases.extend(pieces(&witness.data).take(VARIATIONS).map(|piece| Case {
        data: [&witness.data[..piece.start], &witness.data[piece.end..]].concat(),
        ..witness.clone()
    }));
    // A variation has lost the cuts, without which some comparisons ask nothing.
    cases.iter_mut().for_each(|case| case.chunks.clone_from(&witness.chunks));
    let mut seen = HashSet::new();
    cases.retain(|case| case != witness && seen.insert(case.clone()));
    cases.sort_by_key(|case| case.data.len());
    cases
}

/// Where the bug of `witness` is likely to be. None if its engine cannot tell. `earlier` holds while
/// the witness runs the same lines.
pub(crate) fn locate(
    judge: &mut Judge,
    witness: &Failure,
    earlier: Option<&Location>,
) -> Result<Option<Location>, Error> {
    let Some(engine) = witness.engine else { return Ok(None) };
    let lines_of = |judge: &mut Judge, case: &Case| {
        // An instrumented parser is many times slower.
        judge.engines[engine].engine.lines(case, witness.comparison.asks(), 8 * witness.limit)
    };
    // A process that hangs or dies tells nothing.
    let Some(own) =
        (!witness.symptom.is_costly()).then(|| lines_of(judge, &witness.case)).flatten()
    else {
        return Ok(None);
    };
    let ran = content_id(&[&format!("{own:?}")]);
    if let Some(earlier) = earlier.filter(|earlier| earlier.ran == ran) {
        return Ok(Some(earlier.clone()));
    }
    let cases = near_cases(&witness.case);
    let endings = judge.try_cases(
        engine,
        Batch::new(witness.comparison, &cases, witness.limit),
        Recorded::Unknown,
    )?;
    let (mut failing, mut passing) = (Vec::new(), Vec::new());
    for (case, ending) in cases.iter().zip(endings) {
        match ending {
            Ending::Agreed => passing.push(case),
            Ending::Failed(other)
                if other.has_only_known_causes() && !witness.has_only_known_causes() =>
            {
                passing.push(case)
            }
            Ending::Failed(other) if has_bug_of(&other, witness) => failing.push(case),
            _ => {}
        }
    }
    // Failing cases that are unlike each other clear more lines, and so do passing ones.
    let mut spectra = [vec![own], Vec::new()];
    for (at, cases) in [failing, passing].into_iter().enumerate() {
        let spread = cases.iter().step_by(cases.len().div_ceil(WITH_LINES[at]).max(1));
        spectra[at].extend(spread.filter_map(|case| lines_of(judge, case)));
    }
    let lines = likeliest_lines(&spectra[0], &spectra[1]);
    Ok((!judge.stop.is_raised()).then_some(Location { lines, ran }))
}

fn has_bug_of(other: &Failure, witness: &Failure) -> bool {
    match &witness.symptom {
        Symptom::Explained(id) => other.explanation.causes.iter().any(|cause| cause.id == *id),
        symptom => other.symptom == *symptom && other.signature == witness.signature,
    }
}

/// The places with the highest of Ochiai's scores. The first of `failing` has run each.
fn likeliest_lines(failing: &[Lines], passing: &[Lines]) -> Vec<Place> {
    fn places(lines: &Lines) -> impl Iterator<Item = (&String, u32)> {
        lines.iter().flat_map(|(file, lines)| lines.iter().map(move |&line| (file, line)))
    }
    let mut counts: BTreeMap<_, [f64; 2]> =
        places(&failing[0]).map(|one| (one, [0.0; 2])).collect();
    for (at, spectra) in [failing, passing].into_iter().enumerate() {
        for place in spectra.iter().flat_map(places) {
            counts.entry(place).and_modify(|count| count[at] += 1.0);
        }
    }
    let score =
        |[failed, passed]: [f64; 2]| failed / (failing.len() as f64 * (failed + passed)).sqrt();
    let mut ranked: Vec<_> = counts.into_iter().collect();
    ranked.sort_by(|a, b| score(b.1).total_cmp(&score(a.1)));
    let mut chosen: Vec<Place> = Vec::new();
    for ((file, line), _) in ranked {
        let is_near =
            |other: &Place| other.file == *file && other.line.abs_diff(line) <= NEIGHBOURHOOD;
        if chosen.len() < MOST_PLACES && !chosen.iter().any(is_near) {
            chosen.push(Place { file: file.clone(), line });
        }
    }
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_that_only_failing_cases_run_comes_first_and_its_neighbours_are_one_place() {
        let ran = |lines: &[u32]| Lines::from([("p.js".to_owned(), lines.to_vec())]);
        let failing = [ran(&[1, 50, 51, 90, 200]), ran(&[1, 50, 51, 90])];
        let places = likeliest_lines(&failing, &[ran(&[1, 90]), ran(&[1, 200]), ran(&[1])]);
        assert_eq!(Vec::from_iter(places.iter().map(|place| place.line)), [50, 90, 1, 200]);
    }
}
