//! `chromium` and `firefox`: headless browsers as engines.
//!
//! The browser opens a page on loopback, and that page speaks the line protocol over a WebSocket.

mod fidelity;
mod launch;
mod server;

use std::time::Duration;

use ladle_records::Case;

use super::outside::Supervisor;
use super::{Abilities, Answer, Each, Engine, EngineError, Outcome, StopSignal};
use launch::Launcher;

/// A browser that can be an engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Browser {
    /// Chromium or Chrome: the program that `LADLE_CHROMIUM` names, or one on `PATH`.
    Chromium,
    /// Firefox: the program that `LADLE_FIREFOX` names, or one on `PATH`.
    Firefox,
}

impl Browser {
    /// The engine's name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Chromium => "chromium",
            Self::Firefox => "firefox",
        }
    }

    /// Starts it, headless and on a fresh profile. If it is missing, says how to install it.
    pub fn start(self) -> Result<BrowserEngine, EngineError> {
        self.start_until(&StopSignal::default())
    }

    pub(crate) fn start_until(self, stop: &StopSignal) -> Result<BrowserEngine, EngineError> {
        let program =
            self.find().map_err(|reason| EngineError { engine: self.name().into(), reason })?;
        let supervisor = Supervisor::start(Launcher::new(self, program), stop)?;
        let version = supervisor.launcher().version();
        Ok(BrowserEngine {
            supervisor,
            version: version.unwrap_or_else(|| format!("{}, version unknown", self.name())),
        })
    }
}

/// A running [`Browser`]. It is restarted after a crash or hang, and killed on drop.
pub struct BrowserEngine {
    supervisor: Supervisor<Launcher>,
    version: String,
}

impl Engine for BrowserEngine {
    fn version(&self) -> String {
        self.version.clone()
    }

    fn batch_size(&self) -> usize {
        16
    }

    fn ask(
        &mut self,
        cases: &[Case],
        _: Abilities,
        limit: Duration,
        each: Each<'_>,
    ) -> Result<(), EngineError> {
        let browser = self.supervisor.launcher().browser;
        self.supervisor.ask(cases, Abilities::NONE, limit, &mut |index, outcome| {
            let objection = match outcome {
                Outcome::Tree(tree) => fidelity::objection(browser, &cases[index], &tree.dump),
                _ => None,
            };
            each(index, objection.map_or(outcome, Outcome::Unsupported));
        })
    }

    fn restart(&mut self) {
        self.supervisor.restart();
    }

    fn answer_after(
        &mut self,
        requests: &[(Abilities, &Case)],
        limit: Duration,
    ) -> Result<Answer, EngineError> {
        self.supervisor.answer_after(requests, limit)
    }
}
