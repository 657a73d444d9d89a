//! The bodies of the cargo-fuzz targets.

mod mutator;

use std::cell::RefCell;
use std::io::Read;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::{env, process, thread};

use ladle_legacy::LegacyParser;
use ladle_records::{Case, Finding, Folder, Kind};
use ladle_sources::artifact;

use crate::engines::EngineName;
use crate::generate::{Entropy, any_context};
use crate::run::session::{BlockResults, Policy, Session};
use crate::run::{Host, TargetSettings, WIND_DOWN, write_seeds};
use crate::{Error, markup};
pub use mutator::{cross_over, mutate};

/// A cargo-fuzz target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Our parser under every check.
    Invariants,
    /// Our parser against the engines in `LADLE_AGAINST`, or html5ever.
    Differential,
    /// The same, always with a fragment context.
    Fragments,
    /// Our parser, with the input cut in two and cut everywhere.
    Chunking,
    /// Our tokenizer against html5ever's.
    Tokenizer,
    /// The historical parsers, held to the invariants that they declare.
    Legacy,
}

thread_local! {
    // Dropped when libFuzzer exits, which writes the last counts.
    static RUNNER: RefCell<Option<Runner>> = const { RefCell::new(None) };
}

/// Set when the `ladle fuzz` that drives this process wants it to end, or is gone.
static MUST_STOP: AtomicBool = AtomicBool::new(false);

struct Terminal;

impl Host for Terminal {
    fn is_stopped(&self) -> bool {
        MUST_STOP.load(Relaxed)
    }

    fn warn(&self, message: &str) {
        eprintln!("ladle: {}", message.escape_debug());
    }
}

/// Opens the output folder, and seeds libFuzzer's corpus. Call it once, before [`run`].
pub fn start(target: Target) {
    RUNNER.set(Some(Runner::start(target).unwrap_or_else(|error| give_up(&error))));
}

/// Runs one input. A fault of ours aborts; a divergence is recorded.
pub fn run(data: &[u8]) {
    RUNNER.with_borrow_mut(|runner| {
        let runner = runner.as_mut().expect("`start` comes first");
        runner.run(data).unwrap_or_else(|error| give_up(&error));
    });
}

/// Ends the process as Ctrl-C does, so that libFuzzer blames no input.
fn interrupt() -> ! {
    let _ = rustix::process::kill_process(rustix::process::getpid(), rustix::process::Signal::INT);
    thread::sleep(std::time::Duration::from_secs(1));
    process::exit(2)
}

fn give_up(error: &Error) -> ! {
    eprintln!("ladle: {error}");
    interrupt()
}

struct Runner {
    target: Target,
    options: TargetSettings,
    session: Session,
}

impl Runner {
    fn start(target: Target) -> Result<Self, Error> {
        let mut options = TargetSettings::from_environment()?;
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
        let folder = Folder::create(&options.out)?;
        let mut session = Session::start(
            &options.settings,
            &folder,
            options.identity(),
            Policy::fuzzing(&options.settings),
        )?;
        session.only_count_known();
        Ok(Self { target, options, session })
    }

    fn run(&mut self, data: &[u8]) -> Result<(), Error> {
        if MUST_STOP.load(Relaxed) {
            self.session.save()?;
            interrupt();
        }
        if self.options.runs.is_some_and(|runs| self.session.recorder.run.inputs >= runs) {
            return Ok(());
        }
        let (mut case, hash) = (artifact::decode(data), markup::hash(data));
        let thorough_every = match self.target {
            Target::Invariants | Target::Chunking => 1,
            // Picked by the input, so that libFuzzer sees the same coverage each time.
            _ => usize::from(hash.is_multiple_of(16)),
        };
        match self.target {
            Target::Fragments if case.context.is_none() => {
                case.context = Some(Entropy::new(&[hash]).with(any_context));
            }
            Target::Chunking if case.chunks.is_empty() && hash % 2 == 1 => {
                let cut = (hash >> 1) as usize % (case.data.len() + 1);
                case.chunks.push(case.data.floor_char_boundary(cut));
            }
            Target::Legacy => self.run_legacy(&case)?,
            _ => {}
        }
        let outcome =
            self.session.round(vec![&case], thorough_every, &Terminal, |job, options, case| {
                let mut results = BlockResults::default();
                results.add_batch(job, options, std::slice::from_ref(case), &[]).map(|()| results)
            })?;
        if !outcome.novel.is_empty() {
            self.session.recorder.folder.add_case(&case)?;
        }
        let triage = || self.session.recorder.folder.triage();
        let is_new = |finding: &Finding| {
            !finding.known && triage().is_ok_and(|triage| triage.covering(finding).is_none())
        };
        let stops = |finding: &&Finding| {
            let is_ours = finding.kind != Kind::Divergence
                && finding.against == EngineName::LADLE.to_string();
            // `ladle fuzz` would only start the target again.
            (is_ours && self.options.batch.is_none())
                || (self.options.stop_on_new && is_new(finding))
        };
        match outcome.findings.iter().find(stops) {
            Some(finding) => {
                let message = finding.message.as_deref().unwrap_or("the trees differ");
                let what =
                    format!("{} against {}: {message}", finding.kind.as_str(), finding.against);
                self.abort(&what, &finding.case, &self.replay_options())
            }
            None => Ok(()),
        }
    }

    fn run_legacy(&mut self, case: &Case) -> Result<(), Error> {
        for &parser in LegacyParser::ALL {
            let fault = crate::guard::catch(|| {
                let graph =
                    parser.parse(&case.data, case.context.as_deref(), case.scripting).ok()?;
                // Each walk must end, on a graph with cycles too.
                std::hint::black_box((graph.to_dump(), graph.to_html(), graph.to_json()));
                let violations = graph.violations().into_iter();
                let mut broken =
                    violations.filter(|broken| parser.keeps().contains(&broken.invariant));
                broken.next().map(|broken| broken.message)
            });
            if let Ok(Some(message)) | Err(message) = fault {
                let name = parser.name();
                return self.abort(
                    &format!("{name}: {message}"),
                    case,
                    &format!(" --against {name}"),
                );
            }
        }
        Ok(())
    }

    fn replay_options(&self) -> String {
        let settings = &self.options.settings;
        let against = settings.against.iter().filter(|&name| *name != EngineName::Html5ever);
        let quoted = |name: &EngineName| {
            format!(" --against '{}'", name.to_argument().replace('\'', r"'\''"))
        };
        let switches = [
            (settings.tokens, " --tokens"),
            (settings.round_trip, " --round-trip"),
            (settings.no_known, " --no-known"),
        ];
        let switches = switches.into_iter().filter(|(on, _)| *on).map(|(_, flag)| flag.to_owned());
        against.map(quoted).chain(switches).collect()
    }

    fn abort(&mut self, what: &str, case: &Case, options: &str) -> Result<(), Error> {
        self.session.save()?;
        let name = format!("crash-{}", case.id());
        let path = self.session.recorder.folder.write_file(&name, artifact::encode(case))?;
        eprintln!("\n{}\n\nHTML: {:?}", what.escape_debug(), case.data);
        if let Some(context) = &case.context {
            eprintln!("Context: {context:?}");
        }
        eprintln!(
            "Replay: ladle diff '{}'{options}\n",
            path.display().to_string().replace('\'', r"'\''")
        );
        process::abort()
    }
}

impl Drop for Runner {
    fn drop(&mut self) {
        // `ladle fuzz` checks the runs of all its targets together.
        let is_alone = self.options.batch.is_none();
        let check =
            |session: &Session| if is_alone { session.check_compared(&Terminal) } else { Ok(()) };
        if let Err(error) =
            self.session.finish(Ok(()), &Terminal).and_then(|()| check(&self.session))
        {
            Terminal.warn(&error.to_string());
        }
    }
}
