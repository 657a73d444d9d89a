//! The live progress line, and Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressState, ProgressStyle};
use ladle_campaign::Syncer;
use ladle_diff::run::{Frontend, Progress};
use ladle_parser::Rule;
use ladle_records::Case;

use crate::terminal;

/// How often a line is written where there is no terminal to redraw, as in a log.
const LOG_EVERY: Duration = Duration::from_secs(10);

/// The exit status after a second Ctrl-C.
pub const INTERRUPTED_TWICE: u8 = 130;

static IS_STOPPED: AtomicBool = AtomicBool::new(false);

pub fn stop() {
    IS_STOPPED.store(true, Relaxed);
}

/// Has the first Ctrl-C or SIGTERM end the run in good order, and the second end the process.
pub fn catch_interrupts() -> anyhow::Result<()> {
    let mut first = None::<Instant>;
    Ok(ctrlc::set_handler(move || {
        // One key press can arrive twice, from the terminal and from a wrapper such as `timeout`.
        if first.get_or_insert_with(Instant::now).elapsed() > Duration::from_millis(500) {
            std::process::exit(INTERRUPTED_TWICE.into());
        }
        stop();
    })?)
}

/// The terminal, as a run sees it.
pub struct Console {
    bar: ProgressBar,
    time: Option<Duration>,
    created: Instant,
    /// When the first progress came, and the inputs by then. The rate leaves start-up out.
    started: Mutex<Option<(Instant, u64)>>,
    logged: Mutex<Instant>,
    pub syncer: Mutex<Option<Syncer>>,
}

impl Console {
    /// With no progress line.
    pub fn quiet() -> Self {
        Self::new(ProgressBar::hidden(), None)
    }

    /// For a fuzzer that ends after `time`.
    pub fn for_fuzzing(time: Option<Duration>) -> Self {
        let console = Self::new(ProgressBar::no_length(), time);
        let created = console.created;
        let clock = move |_: &ProgressState, out: &mut dyn std::fmt::Write| {
            let _ = out.write_str(&clock(created, time));
        };
        let style = ProgressStyle::with_template("{clock}{wide_msg}").expect("it is valid");
        console.bar.set_style(style.with_key("clock", clock));
        console
    }

    /// For files that hold `bytes` in all.
    pub fn for_files(bytes: u64) -> Self {
        let style = ProgressStyle::with_template("{bar:24} {bytes}/{total_bytes}{wide_msg}");
        Self::new(ProgressBar::new(bytes).with_style(style.expect("it is valid")), None)
    }

    fn new(bar: ProgressBar, time: Option<Duration>) -> Self {
        let created = Instant::now();
        let logged = Mutex::new(created);
        Self { bar, time, created, started: Mutex::default(), logged, syncer: Mutex::default() }
    }

    pub fn clear(&self) {
        self.bar.finish_and_clear();
    }
}

fn clock(started: Instant, time: Option<Duration>) -> String {
    let spent = started.elapsed();
    let (shown, word) = time.map_or((spent, "gone"), |time| (time.saturating_sub(spent), "left"));
    format!("{} {word}", humantime::format_duration(Duration::from_secs(shown.as_secs())))
}

impl Frontend for Console {
    fn is_stopped(&self) -> bool {
        IS_STOPPED.load(Relaxed)
    }

    fn progress(&self, progress: Progress) {
        let Progress { inputs, rules, new_bugs, other_bugs, .. } = progress;
        let (started, earlier) = *(self.started.lock().unwrap_or_else(PoisonError::into_inner))
            .get_or_insert_with(|| (Instant::now(), inputs));
        let rate =
            inputs.saturating_sub(earlier) as f64 / started.elapsed().as_secs_f64().max(0.001);
        let (inputs, rate, all) = (HumanCount(inputs), HumanCount(rate as u64), Rule::ALL.len());
        let message = format!(
            ", {inputs} inputs, {rate} runs/s, {rules}/{all} rules, \
             bugs: {new_bugs} new, {other_bugs} triaged or known"
        );
        let mut logged = self.logged.lock().unwrap_or_else(PoisonError::into_inner);
        if !self.bar.is_hidden() {
            self.bar.set_position(progress.bytes);
            self.bar.set_message(message);
            self.bar.enable_steady_tick(Duration::from_millis(500));
        } else if logged.elapsed() >= LOG_EVERY {
            *logged = Instant::now();
            terminal::note(&(clock(self.created, self.time) + &message));
        }
    }

    fn warn(&self, message: &str) {
        self.bar.suspend(|| terminal::warn(message));
    }

    fn started(&self, engines: &[(String, String)]) {
        let names = engines.iter().map(|(name, version)| match version.starts_with(name) {
            true => version.clone(),
            false => format!("{name} {version}"),
        });
        let names = Vec::from_iter(names).join(", ");
        let tested = if names.is_empty() {
            "Ladle's own parser".into()
        } else {
            format!("{names} against Ladle")
        };
        let project = crate::project::current();
        let file = project.out.as_ref().map(|_| {
            format!(" (settings from {})", project.root.join(crate::project::NAME).display())
        });
        self.bar
            .suspend(|| terminal::note(&format!("Testing {tested}{}", file.unwrap_or_default())));
    }

    fn received(&self) -> Vec<Case> {
        let syncer = self.syncer.lock().unwrap_or_else(PoisonError::into_inner);
        syncer.as_ref().map(Syncer::take_received).unwrap_or_default()
    }
}
