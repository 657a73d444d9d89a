//! Taking libFuzzer's inputs: each is screened, and the few that need it go to a session.

use std::io::Read;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::{env, mem, process, thread};

use ladle_records::{Case, Finding, Folder, Kind, Status};
use ladle_sources::artifact;

use super::legacy;
use super::screen::{Screen, Screening};
use super::target::{Target, Unobserved, interrupt};
use crate::comparisons::TREES;
use crate::error::Error;
use crate::frontend::Frontend;
use crate::generate::{Entropy, any_context};
use crate::markup;
use crate::run::{Block, Purpose, Session, Source, TargetSettings, WIND_DOWN, write_seeds};
use ladle_engines::EngineName;

/// One case in this many gets every check, as in the built-in fuzzer.
const THOROUGH_EVERY: u64 = 128;

/// How many inputs may go by before the session hears the screen's counts.
const COUNT_EVERY: u64 = 256;

/// Set when the `ladle fuzz` that drives this process wants it to end, or is gone.
static MUST_STOP: AtomicBool = AtomicBool::new(false);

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
    unobserved: Unobserved,
    screen: Screen,
    session: Session<'static>,
    folder: Folder,
    inputs: u64,
    new_findings: usize,
}

impl Runner {
    pub(super) fn start(
        target: Target,
        mut options: TargetSettings,
        unobserved: Unobserved,
    ) -> Result<Self, Error> {
        if !matches!(target, Target::Differential | Target::Fragments) {
            options.settings.against.clear();
        }
        options.settings.tokens = target == Target::Tokenizer;
        // libFuzzer adds to the first folder that it is given, and reads it after this.
        let corpus = env::args_os().skip(1).find(|argument| Path::new(argument).is_dir());
        if let Some(corpus) = corpus.filter(|_| !options.no_seeds) {
            write_seeds(corpus.as_ref(), &ladle_corpus::cases())?;
        }
        if options.batch.is_some() {
            let stop = options.settings.stop.clone();
            thread::spawn(move || {
                let _ = std::io::stdin().read(&mut [0]);
                MUST_STOP.store(true, Relaxed);
                thread::sleep(WIND_DOWN);
                stop.raise();
                // Only a parser that hangs inside this process is still running by then.
                thread::sleep(WIND_DOWN / 3);
                interrupt();
            });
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
        unobserved(&mut || opened = session.open());
        opened?;
        Ok(Self {
            target,
            options,
            unobserved,
            screen,
            session,
            folder,
            inputs: 0,
            new_findings: 0,
        })
    }

    pub(super) fn run(&mut self, data: &[u8]) -> Result<(), Error> {
        if MUST_STOP.load(Relaxed) {
            self.finish()?;
            interrupt();
        }
        if self.options.runs.is_some_and(|runs| self.inputs >= runs) {
            return Ok(());
        }
        self.inputs += 1;
        if self.inputs.is_multiple_of(COUNT_EVERY) {
            self.unobserved(Self::count)?;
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
                    this.abort(&format!("{name}: {message}"), &case, &format!(" --against {name}"))
                }
                None => Ok(()),
            });
        }
        let screening = self.screen.run(&case)?;
        let is_thorough = screening == Screening::Novel
            || hash.is_multiple_of(THOROUGH_EVERY)
            || matches!(self.target, Target::Invariants | Target::Chunking)
                && screening != Screening::Passes;
        if screening == Screening::Passes && !is_thorough {
            self.screen.passed += 1;
            return Ok(());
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
        mut work: impl FnMut(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut result = Ok(());
        (self.unobserved)(&mut || result = work(self));
        result
    }

    /// Tells the session of the cases that have passed the screen.
    fn count(&mut self) -> Result<(), Error> {
        self.session.count_agreed(mem::take(&mut self.screen.passed), &mut self.screen.coverage)
    }

    fn judge(&mut self, case: &Case, is_thorough: bool) -> Result<(), Error> {
        let mut block = Block::new(TREES, Source::Given(vec![case.clone()], Vec::new()));
        block.thorough_every = usize::from(is_thorough);
        let round = self.session.round(vec![block])?;
        round.novel.iter().try_for_each(|case| self.folder.add_case(case).map(drop))?;
        self.tell_of(&round.findings)
    }

    /// Aborts if one of `findings` ends the run.
    fn tell_of(&mut self, findings: &[Finding]) -> Result<(), Error> {
        for _ in
            findings.iter().filter(|finding| self.session.contents().status(finding) == Status::New)
        {
            self.new_findings += 1;
            let (count, out) = (self.new_findings, self.options.out.display());
            Terminal.warn(&format!("findings so far: {count}; see `ladle report --out {out}`"));
        }
        match findings.iter().find(|finding| self.stops_at(finding)) {
            Some(finding) => {
                let message = finding.message.as_deref().unwrap_or("the trees differ");
                let what =
                    format!("{} against {}: {message}", finding.kind.as_str(), finding.against);
                self.abort(&what, &finding.case, &self.replay_options())
            }
            None => Ok(()),
        }
    }

    fn stops_at(&self, finding: &Finding) -> bool {
        let is_ours =
            finding.kind != Kind::Divergence && finding.against == EngineName::LADLE.to_string();
        let is_new = || self.session.contents().status(finding) == Status::New;
        // `ladle fuzz` would only start the target again.
        (is_ours && self.options.batch.is_none()) || (self.options.stop_on_new && is_new())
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

    fn abort(&mut self, what: &str, case: &Case, options: &str) -> Result<(), Error> {
        self.session.save()?;
        let name = format!("crash-{}", case.id());
        let path = self.folder.write_file(&name, artifact::encode(case))?;
        eprintln!("\n{}\n\nHTML: {:?}", what.escape_debug(), case.data);
        if let Some(context) = &case.context {
            eprintln!("Context: {context:?}");
        }
        eprintln!("Replay: ladle diff {}{options}\n", quoted(&path.to_string_lossy()));
        process::abort()
    }

    fn finish(&mut self) -> Result<(), Error> {
        let counted = self.count();
        self.session.finish(counted)
    }
}

impl Drop for Runner {
    fn drop(&mut self) {
        let finished = self.finish().err().map(|error| error.to_string());
        // `ladle fuzz` checks the runs of all its targets together.
        let shortcoming = || self.session.shortcoming().filter(|_| self.options.batch.is_none());
        finished.or_else(shortcoming).inspect(|message| Terminal.warn(message));
    }
}

/// As one word for the shell.
pub(super) fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
