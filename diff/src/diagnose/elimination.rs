//! Asking the engine about the cases on which the candidates disagree, until one is left standing.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use ladle_engines::tree::Tree;
use ladle_parser::Edit;
use ladle_records::Case;

use super::candidates::candidates;
use crate::comparisons::Compared;
use crate::error::Error;
use crate::explain::{EditedParser, Model};
use crate::generate::{Entropy, generate, vary};
use crate::known;
use crate::markup::{pieces, seed_of};
use crate::pattern::{Marks, Pattern, holds_any};

/// A longer witness has too many candidates to try.
const LONGEST_WITNESS: usize = 600;
/// The fresh cases that must bear a diagnosis out.
const LEAST_SUPPORT: usize = 24;
/// The budget of one search.
const MOST_ROUNDS: usize = 10;
/// A search ends early once its leader has stood this many rounds.
const ROUNDS_TO_STAND: usize = 3;
/// For each round: the cases that are made, the most of each sort that the engine is asked, and how
/// many of its unforeseen answers are shrunk.
const MADE: usize = 400;
const ASKED: usize = 32;
const SHRUNK: usize = 6;
/// The other candidates that each round tries to tell from the leader.
const RIVALS: usize = 12;

/// Gives the engine's answer to each case, if that is a sound tree.
pub(crate) type Ask<'a> = &'a mut dyn FnMut(&[Case]) -> Result<Vec<Option<Arc<Tree>>>, Error>;

/// What is to be explained.
pub(crate) struct Question<'a> {
    pub(crate) comparison: Compared,
    /// What is believed of the engine. The answer holds on top of it.
    pub(crate) model: &'a Model,
    pub(crate) witness: &'a Case,
    pub(crate) theirs: &'a Tree,
    /// What the engine's undiagnosed bugs need.
    pub(crate) other_bugs: &'a [Pattern],
    pub(crate) is_stopped: &'a dyn Fn() -> bool,
}

/// An edit that no case has refuted.
#[derive(Clone, Debug)]
pub(crate) struct Confirmed {
    pub(crate) edits: Vec<Edit>,
    /// The fresh cases that need it, and that it reproduces.
    pub(crate) support: Vec<Case>,
}

/// The diagnosis, if there is one, and the small cases of other bugs that the search has met.
pub(crate) fn diagnose(
    ask: Ask<'_>,
    question: &Question<'_>,
) -> Result<(Option<Confirmed>, Vec<Case>), Error> {
    let &Question { comparison, model, witness, theirs, .. } = question;
    let (mut parser, base) = (EditedParser::small(comparison), model.edits(|_| true));
    // Another bug can hide a known difference on its witness. It is no less known elsewhere.
    let mut absent = model.absent.iter().filter(|one| !one.is_diagnosed);
    if let Some(known) =
        absent.find(|one| parser.reproduces(witness, &[&base, &one.edits[..]].concat(), theirs))
    {
        return Ok((
            Some(Confirmed { edits: known.edits.clone(), support: Vec::new() }),
            Vec::new(),
        ));
    } else if witness.data.len() > LONGEST_WITNESS {
        return Ok((None, Vec::new()));
    }
    let marks = Marks::of(witness);
    let mut search = Elimination {
        survivors: candidates(&mut parser, model, &base, (witness, theirs)),
        // The cases follow from the witness alone, so that every shard gives the same diagnosis.
        entropy: Entropy::new(&[seed_of(&witness.id())]),
        other_bugs: question.other_bugs.iter().filter(|one| !one.is_in(&marks)).cloned().collect(),
        known: model.edits(|one| !one.is_diagnosed),
        parents: vec![witness.clone()],
        asked: HashSet::from([witness.clone()]),
        answers: Vec::new(),
        unexplained: Vec::new(),
        parser,
        base,
        ask,
    };
    let confirmed = search.run(question)?;
    Ok((confirmed, search.unexplained.into_iter().map(|(case, _)| case).collect()))
}

struct Elimination<'a> {
    ask: Ask<'a>,
    parser: EditedParser,
    /// The edits that are in force beside any candidate, and those of them that are known.
    base: Vec<Edit>,
    known: Vec<Edit>,
    /// The leader first.
    survivors: Vec<Edit>,
    entropy: Entropy,
    /// What the variations are made from.
    parents: Vec<Case>,
    asked: HashSet<Case>,
    /// The answers that a leader has foreseen. Any later leader must foresee them too.
    answers: Vec<(Case, Arc<Tree>)>,
    /// Small cases that fail whatever the leader was. A survivor that reproduces one says more.
    unexplained: Vec<(Case, Arc<Tree>)>,
    other_bugs: Vec<Pattern>,
}

impl Elimination<'_> {
    fn run(&mut self, question: &Question<'_>) -> Result<Option<Confirmed>, Error> {
        let (mut previous, mut rounds_stood) = (None, 0);
        // One change has many spellings, and what refuted one must be heard on the next.
        let (refuting, base) = (&question.model.counterexamples, self.base.clone());
        for (case, theirs) in refuting.iter().zip((self.ask)(refuting)?) {
            let mut survivors = std::mem::take(&mut self.survivors);
            let is_refuted = theirs.is_some_and(|it| self.parser.reproduces(case, &base, &it));
            survivors.retain(|&one| !is_refuted || !self.matters(&base, one, case));
            self.survivors = survivors;
        }
        for round in 0..=MOST_ROUNDS {
            let Some(leader) = self.leader().filter(|_| !(question.is_stopped)()) else { break };
            rounds_stood =
                if previous.replace(leader) == Some(leader) { rounds_stood + 1 } else { 0 };
            let support = self.support(leader);
            if rounds_stood >= ROUNDS_TO_STAND && support.len() >= LEAST_SUPPORT
                || round == MOST_ROUNDS
            {
                if self.has_idle_part(leader, &support, question) {
                    self.survivors.remove(0);
                    continue;
                }
                let is_confirmed = support.len() >= LEAST_SUPPORT && rounds_stood > 0;
                return Ok(is_confirmed.then(|| Confirmed { edits: vec![leader], support }));
            }
            self.parents.truncate(1);
            self.parents.extend(support.into_iter().take(ASKED / 4));
            let cases = self.telling_cases(leader, rounds_stood == 1);
            self.test(leader, cases)?;
        }
        Ok(None)
    }

    fn with(&self, edit: Edit) -> Vec<Edit> {
        [&self.base[..], &[edit]].concat()
    }

    fn fits(&mut self, edit: Edit, case: &Case, theirs: &Tree) -> bool {
        self.parser.reproduces(case, &self.with(edit), theirs)
    }

    /// Whether `edit` changes our answer under `base`.
    fn matters(&mut self, base: &[Edit], edit: Edit, case: &Case) -> bool {
        let edited = self.parser.answer_hash(case, &[base, &[edit]].concat());
        self.parser.has_applied(&[edit]) && edited != self.parser.answer_hash(case, base)
    }

    /// Whether `edit` foresees every answer that a leader has.
    fn stands(&mut self, edit: Edit) -> bool {
        let edits = self.with(edit);
        let wrong =
            self.answers.iter().position(|(case, it)| !self.parser.reproduces(case, &edits, it));
        // What has refuted one candidate is likely to refute the next.
        wrong.inspect(|&at| self.answers[..=at].rotate_right(1)).is_none()
    }

    fn leader(&mut self) -> Option<Edit> {
        while let Some(&first) = self.survivors.first()
            && !self.stands(first)
        {
            self.survivors.remove(0);
        }
        self.survivors.first().copied()
    }

    /// The cases that need `edit`, shortest first. One does not count if the edit only makes up for
    /// another diagnosis there.
    fn support(&mut self, edit: Edit) -> Vec<Case> {
        let (known, mut support) = (self.known.clone(), Vec::new());
        for (case, theirs) in self.answers.clone() {
            let is_wrong =
                [&self.base, &known].iter().all(|it| !self.parser.reproduces(&case, it, &theirs));
            support.extend((is_wrong && self.matters(&known, edit, &case)).then_some(case));
        }
        support.sort_by_key(|case| case.data.len());
        support
    }

    /// Whether `edit` consists of several, of which no case has needed one.
    fn has_idle_part(&mut self, edit: Edit, support: &[Case], question: &Question<'_>) -> bool {
        let parts = known::parts_of(edit);
        parts.len() > 1
            && parts.iter().any(|part| {
                let others = parts.iter().filter(|other| *other != part).copied();
                let others = Vec::from_iter(self.base.iter().copied().chain(others));
                !support
                    .iter()
                    .chain([question.witness])
                    .any(|case| self.matters(&others, *part, case))
            })
    }

    /// Cases on which `leader` differs from the base, and ones on which it differs from a rival.
    fn telling_cases(&mut self, leader: Edit, with_seeds: bool) -> Vec<Case> {
        static SEEDS: LazyLock<Vec<Case>> = LazyLock::new(|| {
            let mut seeds = [ladle_corpus::cases(), ladle_corpus::suite_cases()].concat();
            seeds.sort_by_cached_key(|case| seed_of(&case.data));
            seeds
        });
        let (base, rivals) = (self.base.clone(), self.rivals(leader));
        // The seeds reach every rule, in ways that are seldom generated.
        let seeds = SEEDS.iter().filter(|_| with_seeds).cloned();
        let (mut cases, mut room) = (Vec::new(), [ASKED; 2]);
        let made: Vec<Case> = (0..MADE).map(|number| self.make(number % 3 != 0)).collect();
        for (number, case) in made.into_iter().chain(seeds).enumerate() {
            if number == MADE {
                room = [ASKED; 2];
            }
            let rival = rivals.get(number / 3 % rivals.len().max(1)).filter(|_| room[1] > 0);
            let sort = if room[0] > 0 && self.matters(&base, leader, &case) {
                0
            } else if let Some(&rival) = rival
                && self.parser.answer_hash(&case, &self.with(rival))
                    != self.parser.answer_hash(&case, &self.with(leader))
            {
                1
            } else {
                continue;
            };
            if !holds_any(&case, &self.other_bugs) && !self.asked.contains(&case) {
                room[sort] -= 1;
                cases.push(case);
            }
        }
        cases
    }

    /// Some survivors that still stand: the wider forms of the leader, and then the next in rank.
    fn rivals(&mut self, leader: Edit) -> Vec<Edit> {
        let (wider, others): (Vec<Edit>, _) =
            self.survivors[1..].iter().partition(|one| one.includes(leader));
        let mut rivals = Vec::new();
        for edit in wider.into_iter().chain(others.into_iter().filter(|one| !leader.includes(*one)))
        {
            match self.stands(edit) {
                true => rivals.push(edit),
                false => self.survivors.retain(|one| *one != edit),
            }
            if rivals.len() == RIVALS {
                break;
            }
        }
        rivals
    }

    /// A variation of a parent, or an unrelated case.
    fn make(&mut self, is_variation: bool) -> Case {
        let (mut case, parents) = (Case::default(), &self.parents);
        self.entropy.with(|source| match is_variation {
            true => {
                let index = source.choose_index(2 * parents.len()).unwrap_or(0);
                vary(source, parents.get(index).unwrap_or(&parents[0]), &mut case);
            }
            false => generate(source, &mut case),
        });
        Case { chunks: Vec::new(), ..case }
    }

    /// Asks the engine, and draws the consequences of what `leader` has not foreseen.
    fn test(&mut self, leader: Edit, mut cases: Vec<Case>) -> Result<(), Error> {
        cases.retain(|case| self.asked.insert(case.clone()));
        cases.sort_by_key(|case| case.data.len());
        let answers = (self.ask)(&cases)?;
        let answered = cases.into_iter().zip(answers).filter_map(|(case, it)| Some((case, it?)));
        let (foreseen, others): (Vec<_>, Vec<_>) =
            answered.partition(|(case, it)| self.fits(leader, case, it));
        self.answers.extend(foreseen);
        let (base, mut shrunk) = (self.base.clone(), 0);
        for (case, theirs) in others {
            if shrunk == SHRUNK || self.survivors.first() != Some(&leader) {
                break;
            } else if holds_any(&case, &self.other_bugs) {
                continue;
            }
            shrunk += 1;
            let edits = self.with(leader);
            let (mut case, mut theirs) =
                shed_other_bugs(self.ask, &mut self.parser, &edits, case, theirs)?;
            // Two bugs of the tokenizer can meet in one tag.
            if self.matters(&base, leader, &case) && !self.parser.reproduces(&case, &base, &theirs)
            {
                (case, theirs) =
                    shed(self.ask, &mut self.parser, &edits, (case, theirs), characters)?;
            }
            let mut survivors = std::mem::take(&mut self.survivors);
            if self.matters(&base, leader, &case) {
                // It is a counterexample to each that changes it and does not get it right.
                survivors.retain(|&one| {
                    self.fits(one, &case, &theirs) || !self.matters(&base, one, &case)
                });
            } else if let Some(at) =
                survivors.iter().position(|&one| self.fits(one, &case, &theirs) && self.stands(one))
            {
                survivors[..=at].rotate_right(1);
            } else {
                self.other_bugs.extend(
                    Some(Pattern::of(&case)).filter(|one| !one.is_in(&Marks::of(&self.parents[0]))),
                );
                self.unexplained.push((case, theirs));
            }
            self.survivors = survivors;
        }
        Ok(())
    }
}

/// Takes from `case` every piece without which `edits` still fail to reproduce the engine's answer.
/// What is left shows one reason for that, and no other bug.
pub(crate) fn shed_other_bugs(
    ask: Ask<'_>,
    parser: &mut EditedParser,
    edits: &[Edit],
    case: Case,
    theirs: Arc<Tree>,
) -> Result<(Case, Arc<Tree>), Error> {
    shed(ask, parser, edits, (case, theirs), |data| pieces(data).collect())
}

fn characters(data: &str) -> Vec<Range<usize>> {
    data.char_indices().map(|(at, c)| at..at + c.len_utf8()).collect()
}

fn shed(
    ask: Ask<'_>,
    parser: &mut EditedParser,
    edits: &[Edit],
    (mut case, mut theirs): (Case, Arc<Tree>),
    parts: fn(&str) -> Vec<Range<usize>>,
) -> Result<(Case, Arc<Tree>), Error> {
    let mut size = usize::MAX;
    loop {
        let all = parts(&case.data);
        size = size.min(all.len().div_ceil(2)).max(1);
        let without = |run: &[Range<usize>]| {
            let data = [&case.data[..run[0].start], &case.data[run[run.len() - 1].end..]].concat();
            Case { data, ..case.clone() }
        };
        let mut smaller: Vec<Case> = all.chunks(size).map(without).collect();
        smaller.extend(case.context.is_some().then(|| Case { context: None, ..case.clone() }));
        let answered =
            ask(&smaller)?.into_iter().zip(smaller).filter_map(|(it, case)| Some((case, it?)));
        let mut wrong = answered
            .filter(|(case, it)| matches!(parser.difference(case, edits, it), Some(Some(_))));
        match wrong.next() {
            Some(found) => (case, theirs) = found,
            None if size == 1 => return Ok((case, theirs)),
            None => size = size.div_ceil(2),
        }
    }
}
