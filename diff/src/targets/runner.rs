//! Taking libFuzzer's inputs: each is screened, and the few that need it go to a session.

use std::mem;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ladle_engines::EngineName;
use ladle_records::{Case, Finding, Folder, Kind, Status};
use ladle_sources::artifact;

use super::flags::Arguments;
use super::screen::{Screen, Screening};
use super::target::{Hooks, Target};
use super::{ending, legacy};
use crate::comparisons::TREES;
use crate::error::Error;
use crate::frontend::Frontend;
use crate::generate::{Entropy, any_context};
use crate::markup;
use crate::record::fresh_seed;
use crate::run::{Block, Corpus, Purpose, Session, Source, TargetSettings, TargetTurns};

/// One case in this many gets every check, as in the built-in fuzzer.
const THOROUGH_EVERY: u64 = 128;

/// After this many inputs the session hears the screen's counts, and takes a turn of its own.
const TURN_EVERY: u64 = 256;
/// After this many, the corpus is pruned if it has grown.
const PRUNE_EVERY: u64 = 1 << 16;

/// Set by Ctrl-C, or when the `ladle fuzz` that drives this process wants it to end.
pub(super) static MUST_STOP: AtomicBool = AtomicBool::new(false);

/// What becomes of the run after an input.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Next {
    GoOn,
    End,
    /// libFuzzer should keep this input as a crash.
    Abort,
}

struct Terminal;

impl Frontend for Terminal {
    fn is_stopped(&self) -> bool {
        MUST_STOP.load(Relaxed)
    }

    fn warn(&self, message: &str) {
        eprintln!("ladle: {}", message.escape_debug());
    }
}

pub(super) struct Runner {
    target: Target,
    options: TargetSettings,
    arguments: Arguments,
    pub(super) hooks: Hooks,
    screen: Screen,
    session: Session<'static>,
    turns: TargetTurns,
    folder: Folder,
    corpus: Option<Corpus>,
    inputs: u64,
    new_findings: usize,
}

impl Runner {
    pub(super) fn start(
        target: Target,
        mut options: TargetSettings,
        arguments: Arguments,
        hooks: Hooks,
    ) -> Result<Self, Error> {
        if !matches!(target, Target::Differential | Target::Fragments) {
            options.settings.against.clear();
            options.settings.compare.clear();
        }
        options.settings.tokens = target == Target::Tokenizer;
        // libFuzzer reads the folder after this.
        let corpus = arguments
            .corpus
            .as_deref()
            .filter(|_| !arguments.is_upkeep)
            .map(Corpus::open)
            .transpose()?;
        if let Some(corpus) = corpus.as_ref().filter(|_| !options.no_seeds) {
            corpus.add(&ladle_corpus::cases())?;
        }
        let screen = Screen::start(target, &options.settings)?;
        for engine in options.settings.against.iter_mut().filter(|_| options.examines_by_command) {
            if let EngineName::Named { linked, .. } = engine {
                *linked = None;
            }
        }
        let (settings, folder) = (&options.settings, Folder::create(&options.out)?);
        let (run, is_stopped) =
            ((options.identity(), Purpose::Target), &|| MUST_STOP.load(Relaxed));
        let mut session = Session::start((settings, &folder), run, &Terminal, is_stopped)?;
        let mut opened = Ok(());
        (hooks.unobserved)(&mut || opened = session.open());
        opened?;
        let (turns, inputs, new_findings) = (TargetTurns::new(&mut session, fresh_seed()), 0, 0);
        Ok(Self {
            target,
            options,
            arguments,
            hooks,
            screen,
            session,
            turns,
            folder,
            corpus,
            inputs,
            new_findings,
        })
    }

    pub(super) fn run(&mut self, data: &[u8]) -> Result<Next, Error> {
        if MUST_STOP.load(Relaxed) {
            return Ok(Next::End);
        }
        if self.options.runs.is_some_and(|runs| self.inputs >= runs) {
            return Ok(Next::GoOn);
        }
        self.inputs += 1;
        // A fault that shows in the session's turn is none of this input.
        if self.inputs.is_multiple_of(TURN_EVERY) && self.unobserved(Self::take_turn)? != Next::GoOn
        {
            return Ok(Next::End);
        }
        // The input makes each choice, so that it does the same when it is run again.
        let hash = markup::hash(data);
        let case = self.case_for(data, hash);
        if self.target == Target::Legacy {
            let results = legacy::parse_with_each(&case);
            self.screen.passed += 1;
            return self.unobserved(|this| match legacy::first_fault(&results) {
                Some((parser, message)) => {
                    let name = parser.name();
                    this.tell_of_crash(
                        &format!("{name}: {message}"),
                        &case,
                        &format!(" --against {name}"),
                    )
                }
                None => Ok(Next::GoOn),
            });
        }
        let screening = self.screen.run(&case)?;
        let is_thorough = screening == Screening::Novel
            || hash.is_multiple_of(THOROUGH_EVERY)
            || matches!(self.target, Target::Invariants | Target::Chunking)
                && screening != Screening::Passes;
        if screening == Screening::Passes && !is_thorough {
            self.screen.passed += 1;
            return Ok(Next::GoOn);
        }
        self.unobserved(|this| this.judge(&case, is_thorough))
    }

    fn case_for(&self, data: &[u8], hash: u64) -> Case {
        let mut case = artifact::decode(data);
        match self.target {
            Target::Fragments if case.context.is_none() => {
                case.context = Some(Entropy::new(&[hash]).with(any_context));
            }
            Target::Chunking if case.chunks.is_empty() && hash % 2 == 1 => {
                let cut = (hash >> 1) as usize % (case.data.len() + 1);
                case.chunks.push(case.data.floor_char_boundary(cut));
            }
            _ => {}
        }
        case
    }

    fn unobserved(
        &mut self,
        mut work: impl FnMut(&mut Self) -> Result<Next, Error>,
    ) -> Result<Next, Error> {
        let mut result = Ok(Next::GoOn);
        (self.hooks.unobserved)(&mut || result = work(self));
        result
    }

    fn take_turn(&mut self) -> Result<Next, Error> {
        self.count()?;
        if self.inputs.is_multiple_of(PRUNE_EVERY) {
            self.prune()?;
        }
        if self.target == Target::Legacy || self.arguments.is_upkeep || self.options.runs.is_some()
        {
            return Ok(Next::GoOn);
        }
        let findings = self.turns.take(&mut self.session)?;
        self.tell_of(&findings)
    }

    fn prune(&mut self) -> Result<(), Error> {
        let Some(mut corpus) = self.corpus.take() else { return Ok(()) };
        corpus.prune(|data| {
            let (case, mut result) = (self.case_for(data, markup::hash(data)), Ok(()));
            let reached = (self.hooks.reached)(&mut || match self.target {
                Target::Legacy => drop(legacy::parse_with_each(&case)),
                _ => result = self.screen.run(&case).map(drop),
            });
            result.map(|()| reached)
        })?;
        // These cases have been counted before.
        (self.screen.coverage, self.corpus) = (Default::default(), Some(corpus));
        Ok(())
    }

    /// Tells the session of the cases that have passed the screen.
    fn count(&mut self) -> Result<(), Error> {
        self.session.count_agreed(mem::take(&mut self.screen.passed), &mut self.screen.coverage)
    }

    fn judge(&mut self, case: &Case, is_thorough: bool) -> Result<Next, Error> {
        let mut block = Block::new(TREES, Source::Given(vec![case.clone()], Vec::new()));
        block.thorough_every = usize::from(is_thorough);
        self.session.take_answers(case, mem::take(&mut self.screen.answers));
        let round = self.session.round(vec![block])?;
        // libFuzzer has a corpus of its own. That of the folder is for the other shards of a campaign.
        let mut shared = round.novel.iter().filter(|_| self.options.batch.is_some());
        shared.try_for_each(|case| self.folder.add_case(case).map(drop))?;
        self.tell_of(&round.findings)
    }

    /// Tells of the `findings` that have just been stored, and of a fault that ends the run.
    fn tell_of(&mut self, findings: &[Finding]) -> Result<Next, Error> {
        let (contents, options) = (self.session.contents(), &self.options);
        let is_new = |finding: &&Finding| contents.status(finding) == Status::New;
        for _ in findings.iter().filter(is_new) {
            self.new_findings += 1;
            let (count, out) = (self.new_findings, options.out.display());
            Terminal.warn(&format!("findings so far: {count}; see `ladle report --out {out}`"));
        }
        let is_fatal =
            |finding: &&Finding| options.stop_on_new || !options.keeps_going && is_ours(finding);
        // An artifact that is run again meets a finding that is stored already.
        let met =
            contents.findings.iter().filter(is_fatal).filter(|it| self.session.has_met(&it.id));
        let Some(finding) = findings.iter().filter(is_fatal).chain(met).find(is_new).cloned()
        else {
            return Ok(Next::GoOn);
        };
        let next =
            self.tell_of_crash(&ending::what(&finding), &finding.case, &self.replay_options());
        if !self.options.stop_on_new {
            eprintln!(
                "To fuzz past it, set LADLE_KEEP_GOING=1, or give it a verdict: ladle triage {}\n",
                finding.id
            );
        }
        next
    }

    fn replay_options(&self) -> String {
        let settings = &self.options.settings;
        let against = settings.against.iter().filter(|&name| *name != EngineName::Html5ever);
        let against = against.map(|name| format!(" --against {}", quoted(&name.to_argument())));
        let switches = [
            (settings.tokens, " --tokens"),
            (settings.round_trip, " --round-trip"),
            (settings.no_known, " --no-known"),
        ];
        let switches = switches.into_iter().filter(|(on, _)| *on).map(|(_, flag)| flag.to_owned());
        against.chain(switches).collect()
    }

    fn tell_of_crash(&mut self, what: &str, case: &Case, options: &str) -> Result<Next, Error> {
        self.session.save()?;
        let path =
            self.folder.write_file(&format!("crash-{}", case.id()), artifact::encode(case))?;
        eprintln!("\n{}\n\n{}", what.escape_debug(), ending::shown(case));
        eprintln!("Replay: ladle diff {}{options}\n", quoted(&path.to_string_lossy()));
        Ok(Next::Abort)
    }

    /// Completes the records, and gives the exit status.
    pub(super) fn finish(&mut self) -> i32 {
        let counted = self.count();
        // `ladle fuzz` judges the runs of all its targets together, and so does libFuzzer under `-fork`.
        let is_judged =
            self.options.batch.is_none() && !self.arguments.is_upkeep && self.inputs > 0;
        let concluded = self.session.finish(counted).and_then(|()| {
            let (Self { session, options, arguments, .. }, exit) = (&*self, self.session.exit());
            let conclude = || {
                ending::conclude(
                    &exit,
                    session.contents(),
                    &options.out,
                    &arguments.artifact_prefix,
                )
            };
            is_judged.then(conclude).transpose()
        });
        let failed = |error| Some((ending::INCONCLUSIVE, format!("ladle: {error}")));
        let Some((status, summary)) = concluded.unwrap_or_else(failed) else { return 0 };
        eprintln!("{summary}");
        status
    }
}

fn is_ours(finding: &Finding) -> bool {
    finding.kind != Kind::Divergence && finding.against == EngineName::LADLE.to_string()
}

/// As one word for the shell.
pub(super) fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
