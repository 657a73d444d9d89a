//! Where a bug is: the lines that the cases with it run, and those without it do not.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::LazyLock;

use ladle_engines::Lines;
use ladle_records::{Case, Kind, Location, Place, Recorded};

use super::near_cases::near_cases;
use super::own_lines::{own_lines, own_place};
use super::places::location_of;
use crate::error::Error;
use crate::explain::is_untracked;
use crate::judge::{Batch, Ending, Failure, Judge, Symptom};

/// Of each kind of case, how many with the bug are asked for their lines.
const FAILING: usize = 4;
/// How many without it are.
const PASSING: usize = 16;
const MOST_PLACES: usize = 5;
/// Lines as near to each other as this are one place.
const NEIGHBOURHOOD: u32 = 8;

/// Cases from all parts of the standard. They clear the lines that only follow from a wrong turn,
/// which near cases reach in no other way.
static FAR_CASES: LazyLock<Vec<Case>> =
    LazyLock::new(|| spread(&ladle_corpus::suite_cases(), PASSING).cloned().collect());

/// Where the bug of `witness` is likely to be. None if that cannot be told.
pub(crate) fn locate(judge: &mut Judge, witness: &Failure) -> Result<Option<Location>, Error> {
    if let (None, Symptom::Panic(panic)) = (witness.engine, &witness.symptom) {
        return Ok(own_place(panic).map(|place| location_of(vec![place.clone()], [place].into())));
    }
    // A process that hangs or dies tells nothing.
    let Some(own) =
        (!witness.symptom.is_costly()).then(|| lines_of(judge, witness, &witness.case)).flatten()
    else {
        return Ok(None);
    };
    let far = FAR_CASES.iter().map(|it| Case { chunks: witness.case.chunks.clone(), ..it.clone() });
    let (mut failing, mut passing) = (vec![own], Vec::new());
    for cases in [near_cases(&witness.case), prefixes(&witness.case), far.collect()] {
        let [with, without] = sort(judge, witness, &cases)?;
        // Cases that are unlike each other clear more lines.
        failing.extend(spread(&with, FAILING).filter_map(|it| lines_of(judge, witness, it)));
        passing.extend(spread(&without, PASSING).filter_map(|it| lines_of(judge, witness, it)));
    }
    let (thrown, counts) = (thrown_at(witness, &failing[0]), count_runs(&failing, &passing));
    let likeliest =
        thrown.clone().map_or_else(|| best_of(&counts, passing.len()), |it| [it].into());
    Ok((!judge.stop.is_raised()).then(|| location_of(places_to_show(thrown, &counts), likeliest)))
}

/// The place that the message of a panic names, if that is in a file which has run.
fn thrown_at(witness: &Failure, ran: &Lines) -> Option<Place> {
    let Symptom::Panic(panic) = &witness.symptom else { return None };
    let (name, line) = panic.file_and_line()?;
    let file = ran.keys().find(|file| Path::new(file).ends_with(name))?;
    Some(Place { file: file.clone(), line })
}

/// They clear the lines that lead up to the fault.
fn prefixes(case: &Case) -> Vec<Case> {
    let ends = Vec::from_iter(case.data.char_indices().map(|(end, _)| end));
    let prefix = |&end: &usize| Case { data: case.data[..end].into(), ..case.clone() };
    spread(&ends, PASSING).map(prefix).collect()
}

/// At most `count` of `all`, evenly spaced.
fn spread<T>(all: &[T], count: usize) -> impl Iterator<Item = &T> {
    all.iter().step_by(all.len().div_ceil(count).max(1))
}

/// The lines of the parser that the user maintains: a command's, or else ours.
fn lines_of(judge: &mut Judge, witness: &Failure, case: &Case) -> Option<Lines> {
    match witness.engine.map(|engine| &mut judge.engines[engine]) {
        Some(tested) if tested.name.command().is_some() => {
            // An instrumented parser is many times slower.
            tested.engine.lines(case, witness.comparison.asks(), 8 * witness.limit)
        }
        // Our parser has no part in another's panic.
        Some(_) if witness.symptom.kind() != Kind::Divergence => None,
        // What an observer sees is the building of the tree.
        _ if witness.comparison.option().is_some() => None,
        _ => own_lines(case, judge.limits),
    }
}

/// The cases that have the bug of `witness`, and those that are known not to.
fn sort<'a>(
    judge: &mut Judge,
    witness: &Failure,
    cases: &'a [Case],
) -> Result<[Vec<&'a Case>; 2], Error> {
    let batch = Batch::new(witness.comparison, cases, witness.limit);
    let endings = match witness.engine {
        Some(engine) => judge.try_cases(engine, batch, Recorded::Unknown)?,
        None => judge.try_like(witness, cases)?,
    };
    let (mut failing, mut passing) = (Vec::new(), Vec::new());
    for (case, ending) in cases.iter().zip(endings) {
        match ending {
            // The faulty code has run, though the tree does not show it.
            Ending::Agreed if applies_diagnosis(judge, witness, case) => failing.push(case),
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
    Ok([failing, passing])
}

fn applies_diagnosis(judge: &mut Judge, witness: &Failure, case: &Case) -> bool {
    let (Symptom::Explained(id), Some(engine)) = (&witness.symptom, witness.engine) else {
        return false;
    };
    let (model, parser) = (&judge.models[engine], &mut judge.parser);
    let own = model.get(id).filter(|own| !own.edits.iter().copied().any(is_untracked));
    own.is_some_and(|own| {
        parser.answer(case, &model.edits(|_| true)).is_some() && parser.has_applied(&own.edits)
    })
}

fn has_bug_of(other: &Failure, witness: &Failure) -> bool {
    match &witness.symptom {
        Symptom::Explained(id) => other.explanation.causes.iter().any(|cause| cause.id == *id),
        symptom => other.symptom == *symptom && other.signature == witness.signature,
    }
}

/// How many cases with the bug run a line, and how many without it.
#[derive(Clone, Copy, Default)]
struct Runs([usize; 2]);

impl Runs {
    /// The square of Ochiai's score, without the factor that all lines share.
    fn score(self) -> f64 {
        let Self([failed, passed]) = self;
        (failed * failed) as f64 / (failed + passed) as f64
    }
}

/// For the lines of the first of `failing`.
fn count_runs(failing: &[Lines], passing: &[Lines]) -> BTreeMap<Place, Runs> {
    fn places(lines: &Lines) -> impl Iterator<Item = (&String, u32)> {
        lines.iter().flat_map(|(file, lines)| lines.iter().map(move |&line| (file, line)))
    }
    let mut counts: BTreeMap<_, _> =
        places(&failing[0]).map(|place| (place, Runs::default())).collect();
    for (at, spectra) in [failing, passing].into_iter().enumerate() {
        for place in spectra.iter().flat_map(places) {
            counts.entry(place).and_modify(|runs| runs.0[at] += 1);
        }
    }
    let owned =
        |((file, line), runs): ((&String, u32), Runs)| (Place { file: file.clone(), line }, runs);
    counts.into_iter().map(owned).collect()
}

/// All the lines with the highest score, but for those that most of the `passing` cases run.
fn best_of(counts: &BTreeMap<Place, Runs>, passing: usize) -> BTreeSet<Place> {
    let highest = counts.values().map(|runs| runs.score()).fold(0.0, f64::max);
    let is_best = |runs: &Runs| runs.score() == highest && 2 * runs.0[1] < passing;
    counts.iter().filter(|(_, runs)| is_best(runs)).map(|(place, _)| place.clone()).collect()
}

/// After any `first`, the places with the highest scores.
fn places_to_show(first: Option<Place>, counts: &BTreeMap<Place, Runs>) -> Vec<Place> {
    let mut chosen = Vec::from_iter(first);
    while chosen.len() < MOST_PLACES {
        let rated = counts.iter().rev().map(|(place, runs)| {
            let others = chosen.iter().filter(|other| other.file == place.file);
            let distance = others.map(|other| other.line.abs_diff(place.line)).min();
            (runs.score(), distance.unwrap_or(u32::MAX), place)
        });
        // Of lines that the cases cannot tell apart, the farthest from those chosen adds the most.
        let best = rated
            .filter(|it| it.1 > NEIGHBOURHOOD)
            .max_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let Some((.., place)) = best else { break };
        chosen.push(place.clone());
    }
    chosen
}

#[cfg(test)]
mod tests {
    use ladle_engines::Answer;

    use super::*;
    use crate::comparisons::TREES;
    use crate::settings::Settings;

    fn ran(lines: &[u32]) -> Lines {
        Lines::from([("p.js".to_owned(), lines.to_vec())])
    }

    fn ranked(failing: &[Lines], passing: &[Lines]) -> Vec<u32> {
        places_to_show(None, &count_runs(failing, passing)).iter().map(|place| place.line).collect()
    }

    #[test]
    fn a_line_that_only_failing_cases_run_comes_first_and_its_neighbours_are_one_place() {
        let failing = [ran(&[1, 50, 51, 90, 200]), ran(&[1, 50, 51, 90])];
        assert_eq!(ranked(&failing, &[ran(&[1, 90]), ran(&[1, 200]), ran(&[1])]), [50, 90, 1, 200]);
    }

    #[test]
    fn the_likeliest_lines_are_all_that_tie_unless_most_passing_cases_run_them() {
        let best = |passing: &[Lines]| {
            let counts = count_runs(&[ran(&[1, 50, 51, 90]), ran(&[1, 50, 90])], passing);
            Vec::from_iter(best_of(&counts, passing.len()).iter().map(|place| place.line))
        };
        assert_eq!(best(&[ran(&[1])]), [50, 90]);
        assert_eq!(best(&[ran(&[1, 50, 51, 90])]), [0; 0]);
        assert_eq!(best(&[]), [0; 0]);
    }

    #[test]
    fn a_panic_is_first_sought_where_it_is_thrown() {
        let thrown = |message: &str| {
            let (answer, limit) = (Answer::Panic(message.into()), Default::default());
            let symptom = Symptom::by_itself(answer.as_outcome()).unwrap();
            let failure = Failure::new((Some(0), TREES), &Case::default(), limit, answer, symptom);
            thrown_at(&failure, &Lines::from([("/lib/src/p.js".to_owned(), vec![1])]))
        };
        let place = Place { file: "/lib/src/p.js".into(), line: 70 };
        assert_eq!(thrown("no at src/p.js:70").as_ref(), Some(&place));
        assert_eq!(thrown("no at c/p.js:70"), None);
        assert_eq!(places_to_show(Some(place.clone()), &count_runs(&[ran(&[5])], &[]))[0], place);
    }

    #[test]
    fn one_long_stretch_does_not_take_all_the_places() {
        let failing = [ran(&[10, 20, 30, 40, 50, 60, 900])];
        assert_eq!(ranked(&failing, &[]), [10, 900, 60, 30, 20]);
    }

    #[test]
    fn a_difference_from_a_built_in_engine_is_placed_in_our_parser() {
        let settings = Settings { against: vec!["2023".parse().unwrap()], ..Settings::default() };
        let mut judge = Judge::start(&settings).unwrap();
        judge.models = vec![Default::default()].into();
        let cases = [Case::new("<select><div>")];
        let batch = Batch::new(TREES, &cases, settings.timeout);
        let ending = judge.try_cases(0, batch, Recorded::Unknown).unwrap().remove(0);
        let location = locate(&mut judge, &ending.into_failure().unwrap()).unwrap().unwrap();
        let Place { file, line } = &location.lines[0];
        let source = std::fs::read_to_string(file).unwrap();
        let text = source.lines().nth(*line as usize - 1).unwrap();
        assert!(text.contains("Rule::InBodySelect"), "{file}:{line}: {text}");
    }
}
