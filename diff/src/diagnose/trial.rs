//! Asking the engine about fresh cases until one candidate is confirmed, or none is left.

use std::collections::HashSet;
use std::sync::LazyLock;

use ladle_parser::{Edit, EditKind};
use ladle_records::Case;

use super::candidates::{Candidate, is_wider};
use super::evidence::{Evidence, Score};
use super::{Confirmed, Subject};
use crate::Error;
use crate::engines::Outcome;
use crate::generate::{Entropy, generate, vary};
use crate::markup::hash;

/// The fresh cases that must bear a diagnosis out.
const LEAST_SUPPORT: usize = 24;
const MOST_ROUNDS: usize = 7;
/// The rounds that a candidate must lead in a row, the one in which it took the lead aside.
const ROUNDS_IN_THE_LEAD: usize = 2;
/// For each round: the cases that are made, and the most of each sort that go to the engine.
const MADE: usize = 750;
const ASKED: usize = 40;
/// The wider candidates that each round tries to tell from the leader.
const RIVALS: usize = 8;
/// Of the trees that a candidate changes, the share that may still differ from the engine's, and the
/// share that may be no nearer to it. Each grows with the share of all cases that other bugs spoil.
const MOST_INEXACT: f64 = 0.12;
const MOST_WRONG: f64 = 0.06;
const MOST_COMPLEX_PLAIN: u32 = 5;
const LEAST_CONTRIVED: u32 = 11;
/// Of the near cases that a contrived edit leaves alone, the share on which the engine may differ.
const MOST_MISSED: f64 = 0.07;
/// An edit as complex as this is hardly ever the slip itself, and must fit without fault.
const LEAST_UNLIKELY: u32 = 16;
/// The tokenizer has so many edits that an odd one fits most of any bug there.
const LEAST_ODD_IN_A_STATE: u32 = 10;
const MOST_INEXACT_IN_A_STATE: f64 = 0.02;
/// A case with at most this many bytes more than the witness seldom holds a second bug.
const NEAR: usize = 24;
const LONGEST_SEED: usize = 200;
/// After this many hangs, further rounds would cost too much.
const MOST_HANGS: usize = 3;
/// How many supporting cases a diagnosis keeps.
const EXAMPLES: usize = 32;
const LEADS: usize = 8;
/// How many cases are searched for the edit that completes a candidate.
const THIRD_TREES: usize = 4;

pub(super) struct Trial<'a, 's> {
    pub(super) evidence: Evidence<'a>,
    subject: &'a mut Subject<'s>,
    entropy: Entropy,
    /// What the variations are made from.
    parents: Vec<Case>,
    asked: HashSet<u64>,
    /// Of cases that have nothing to do with the witness: how many were asked, and how many differ.
    unrelated: (usize, usize),
    hangs: usize,
}

pub(super) enum Conclusion {
    Confirmed(Confirmed),
    /// The best candidate is not refuted, but often gives a third tree, as on these observations.
    Incomplete(Candidate, Vec<usize>),
    Failed,
}

impl<'a, 's> Trial<'a, 's> {
    /// The first of `parents` is the witness. The cases follow from it alone, so that every run
    /// and shard that shrinks to it gives the same diagnosis.
    pub(super) fn begin(
        evidence: Evidence<'a>,
        subject: &'a mut Subject<'s>,
        parents: Vec<Case>,
    ) -> Result<Self, Error> {
        let entropy = Entropy::new(&[hash(parents[0].id())]);
        let asked = HashSet::from([hash(parents[0].id())]);
        let mut trial =
            Self { evidence, subject, entropy, parents, asked, unrelated: (0, 0), hangs: 0 };
        let cases = trial.parents[1..].to_vec();
        trial.ask(cases)?;
        let cases = (0..2 * ASKED).filter_map(|_| trial.make(true)).collect();
        trial.ask(cases)?;
        let cases: Vec<Case> = (0..ASKED).filter_map(|_| trial.make(false)).collect();
        trial.unrelated = (cases.len(), trial.ask(cases)?);
        Ok(trial)
    }

    /// `candidates` are in the order in which they win a tie.
    pub(super) fn run(&mut self, candidates: Vec<Candidate>) -> Result<Conclusion, Error> {
        let (conclusion, leader) = self.run_among(candidates.clone())?;
        // A contrived edit can take the lead by fitting a few cases of another bug as well.
        let is_contrived = |edits: &Candidate| complexity(edits) >= LEAST_CONTRIVED;
        if matches!(conclusion, Conclusion::Failed)
            && leader.is_some_and(|leader| is_contrived(&candidates[leader]))
        {
            let plain = candidates.into_iter().filter(|one| complexity(one) <= MOST_COMPLEX_PLAIN);
            let (second, _) = self.run_among(plain.collect())?;
            return Ok(if let Conclusion::Confirmed(_) = second { second } else { conclusion });
        }
        Ok(conclusion)
    }

    /// Also gives the index of the candidate that has led.
    fn run_among(
        &mut self,
        candidates: Vec<Candidate>,
    ) -> Result<(Conclusion, Option<usize>), Error> {
        self.evidence.set_candidates(candidates.clone());
        let (mut previous, mut rounds_led) = (None, 0);
        for round in 1.. {
            let Some((leader, score)) = self.evidence.best(self.subject.is_stopped) else { break };
            rounds_led = if previous == Some(leader) { rounds_led + 1 } else { 0 };
            let is_clear =
                rounds_led >= ROUNDS_IN_THE_LEAD && score.supported.len() >= LEAST_SUPPORT;
            let is_hopeless = round > 1 && score.supported.is_empty();
            if is_clear || is_hopeless || round == MOST_ROUNDS || self.hangs >= MOST_HANGS {
                return Ok((self.conclude(leader, &score), Some(leader)));
            }
            let supporters = self.shortest(&score.supported).into_iter().take(ASKED / 4);
            let supporters: Vec<Case> =
                supporters.map(|at| self.evidence.case(at).clone()).collect();
            self.parents.extend(supporters);
            let edits = &candidates[leader];
            let wider = self.wider_than(leader).into_iter().map(|index| &candidates[index]);
            let next = candidates[leader + 1..].iter().filter(|other| !is_wider(edits, other));
            let rivals: Vec<&Candidate> = wider.chain(next.take(4)).collect();
            let cases = self.telling_cases(edits, &rivals, previous != Some(leader));
            self.ask(cases)?;
            previous = Some(leader);
        }
        Ok((Conclusion::Failed, None))
    }

    /// The wider forms of a candidate that the evidence allows as well as it.
    fn wider_than(&mut self, candidate: usize) -> Vec<usize> {
        let refutations = |evidence: &mut Evidence<'_>, index| {
            evidence.score(index, None).map_or(usize::MAX, |score| score.refuted.len())
        };
        let (own, all) = (refutations(&mut self.evidence, candidate), &self.evidence.candidates);
        let wider: Vec<usize> =
            (0..all.len()).filter(|&other| is_wider(&all[other], &all[candidate])).collect();
        let stands = |&other: &usize| refutations(&mut self.evidence, other) <= own;
        wider.into_iter().filter(stands).take(RIVALS).collect()
    }

    fn conclude(&mut self, leader: usize, score: &Score) -> Conclusion {
        let edits = self.evidence.candidates[leader].clone();
        let (support, inexact) =
            (score.supported.len(), [&score.wrong[..], &score.partial].concat());
        let share = |count: usize| count as f64 / (support + inexact.len()).max(1) as f64;
        let spoiled = self.unrelated.1 as f64 / self.unrelated.0.max(1) as f64;
        // Bugs come in clusters, so more of the cases near this one may be spoiled than of all.
        // But a contrived edit that misses many of those more likely fits a slice of a wider bug.
        let complexity = complexity(&edits);
        let missed = score.share_missed();
        let is_slice = complexity >= LEAST_CONTRIVED && missed > MOST_MISSED + 2.0 * spoiled;
        let is_stand_in = self.is_stand_in(&edits, score, spoiled);
        let spoiled = if complexity <= MOST_COMPLEX_PLAIN { spoiled.max(missed) } else { spoiled };
        if score.is_refuted() || is_slice || is_stand_in {
            Conclusion::Failed
        } else if share(inexact.len()) > (MOST_INEXACT + 1.5 * spoiled).min(0.75)
            || share(score.wrong.len()) > MOST_WRONG + 0.5 * spoiled
        {
            // The very shortest may all owe their third tree to one other bug.
            let inexact = self.shortest(&inexact).into_iter().step_by(3).take(THIRD_TREES);
            Conclusion::Incomplete(edits, inexact.collect())
        } else if support < LEAST_SUPPORT {
            Conclusion::Failed
        } else {
            let wider = self.wider_than(leader);
            let wider = wider.into_iter().map(|other| self.evidence.candidates[other][0]).collect();
            let spread = score.supported.iter().step_by(support.div_ceil(EXAMPLES));
            let examples = spread.map(|&at| self.evidence.case(at).clone()).collect();
            let unexplained = self.shortest(&[&inexact[..], &score.missed].concat()).into_iter();
            let leads = unexplained.take(LEADS).map(|at| self.evidence.case(at).clone()).collect();
            let support = support as u64;
            Conclusion::Confirmed(Confirmed { edits, support, wider, examples, leads })
        }
    }

    /// Whether an edit that is seldom the slip itself fails on more of the cases near the witness
    /// than other bugs, which spoil this share of all cases, account for.
    fn is_stand_in(&self, edits: &[Edit], score: &Score, spoiled: f64) -> bool {
        let longest = self.parents[0].data.len() + NEAR;
        let is_near = |at: &&usize| self.evidence.case(**at).data.len() <= longest;
        let near = |all: &[&[usize]]| all.concat().iter().filter(is_near).count() as f64;
        let allowed = 1.0 + spoiled / 4.0 * near(&[&score.supported, &score.idle]);
        let inexact = near(&[&score.wrong, &score.partial]);
        edits.iter().any(|edit| match (edit.complexity(), edit.kind()) {
            (LEAST_UNLIKELY.., _) => inexact + near(&[&score.refuted, &score.missed]) > allowed,
            (LEAST_ODD_IN_A_STATE.., EditKind::Tokenizer) => {
                inexact > allowed + MOST_INEXACT_IN_A_STATE * near(&[&score.supported])
            }
            _ => false,
        })
    }

    fn shortest(&self, indices: &[usize]) -> Vec<usize> {
        let mut sorted = indices.to_vec();
        sorted.sort_by_key(|&at| (self.evidence.case(at).data.len(), at));
        sorted
    }

    /// Cases on which `leader` differs from the base or from a rival, and a few near the witness
    /// that no candidate has chosen.
    fn telling_cases(&mut self, leader: &[Edit], rivals: &[&Candidate], is_new: bool) -> Vec<Case> {
        static SEEDS: LazyLock<Vec<Case>> = LazyLock::new(|| {
            let mut suite = ladle_corpus::suite_cases();
            suite.sort_by_cached_key(|case| hash(&case.data));
            [ladle_corpus::cases(), suite].concat()
        });
        let mut cases: Vec<Case> = (0..ASKED / 2).filter_map(|_| self.make(true)).collect();
        // The seeds reach every rule, in ways that are seldom generated.
        let seeds = SEEDS.iter().filter(|seed| is_new && seed.data.len() <= LONGEST_SEED);
        let shows = |evidence: &mut Evidence<'_>, case: &Case, own| {
            evidence.mimic.has_applied(leader) && evidence.tree_hash(case, &[]) != own
        };
        let telling = seeds.filter(|seed| {
            let own = self.evidence.tree_hash(seed, leader);
            shows(&mut self.evidence, seed, own) && (self.subject.may_ask)(seed)
        });
        cases.extend(telling.take(ASKED).cloned());
        // By whether it is a variation, then by whether it tells the leader from a rival.
        let mut room = [[ASKED; 2]; 2];
        for number in 0..MADE {
            let is_variation = number % 3 != 0;
            let room = &mut room[usize::from(is_variation)];
            let rival = rivals.get(number / 3 % rivals.len().max(1)).filter(|_| room[1] > 0);
            let is_wanted = room[0] > 0 || rival.is_some();
            let Some(case) = is_wanted.then(|| self.make(is_variation)).flatten() else { continue };
            let own = self.evidence.tree_hash(&case, leader);
            let sort = match room[0] > 0 && shows(&mut self.evidence, &case, own) {
                true => 0,
                false
                    if rival.is_some_and(|rival| self.evidence.tree_hash(&case, rival) != own) =>
                {
                    1
                }
                false => continue,
            };
            room[sort] -= 1;
            cases.push(case);
        }
        cases
    }

    /// A variation of a parent, or an unrelated case. None if it must not go to the engine.
    fn make(&mut self, is_variation: bool) -> Option<Case> {
        let (mut case, parents) = (Case::default(), &self.parents);
        self.entropy.with(|source| match is_variation {
            true => {
                let index = source.choose_index(2 * parents.len()).unwrap_or(0);
                vary(source, parents.get(index).unwrap_or(&parents[0]), &mut case);
            }
            false => generate(source, &mut case),
        });
        case.chunks.clear();
        (self.subject.may_ask)(&case).then_some(case)
    }

    /// Adds the engine's answers to the evidence, and counts those that the base does not explain.
    fn ask(&mut self, mut cases: Vec<Case>) -> Result<usize, Error> {
        cases.retain(|case| self.asked.insert(hash(case.id())));
        let mut differing = 0;
        for batch in cases.chunks(ASKED) {
            if self.hangs >= MOST_HANGS {
                break;
            }
            let Self { subject, evidence, hangs, .. } = self;
            subject.engine.parse(batch, subject.limit, &mut |index, outcome| match outcome {
                Outcome::Tree(theirs) if theirs.violations.is_empty() => {
                    let differs = evidence.add(batch[index].clone(), theirs.clone());
                    differing += usize::from(differs == Some(true));
                }
                Outcome::Timeout => {
                    *hangs += 1;
                    subject.hung.get_or_insert_with(|| batch[index].clone());
                }
                _ => {}
            })?;
        }
        Ok(differing)
    }
}

/// That of the most complex of `edits`.
fn complexity(edits: &[Edit]) -> u32 {
    edits.iter().map(|edit| edit.complexity()).max().unwrap_or(0)
}
