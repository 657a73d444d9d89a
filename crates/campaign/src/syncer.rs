//! Keeps a shard's folder and the store in step, on a thread of its own.

use std::collections::HashSet;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};
use std::{mem, panic};

use ladle_records::{Case, Error as RecordError, Folder};

use crate::exchange::Exchange;
use crate::results::Results;
use crate::shared::Shared;
use crate::{Error, Shard, Store};

const FIRST_PAUSE: Duration = Duration::from_millis(250);
const LONGEST_PAUSE: Duration = Duration::from_secs(8);

/// How a shard syncs.
#[derive(Clone, Copy, Debug)]
pub struct SyncOptions {
    /// Which shard this is.
    pub shard: Shard,
    /// Whether to receive corpus from the store. A shard publishes its own either way.
    pub exchange: bool,
    /// The pause between syncs.
    pub interval: Duration,
    /// For how long the last sync is tried again.
    pub patience: Duration,
}

/// The only shard, with exchange, a sync every 30 seconds, and as long for the last one.
impl Default for SyncOptions {
    fn default() -> Self {
        Self {
            shard: Shard::default(),
            exchange: true,
            interval: Duration::from_secs(30),
            patience: Duration::from_secs(30),
        }
    }
}

/// Publishes what a run writes to its folder. Dropping it stops it without a last sync.
#[derive(Debug)]
pub struct Syncer {
    inbox: Shared<Vec<Case>>,
    stop: Sender<()>,
    thread: JoinHandle<Worker>,
}

impl Syncer {
    /// Checks that the store can be written, listed and read, receives the first corpus, and starts the thread.
    /// Call it before the run writes its record. `warn` gets each line that the user should see.
    ///
    /// Fails if the store refuses. If it is only unreachable, warns and goes on.
    pub fn start(
        store: &Store,
        folder: &Folder,
        options: SyncOptions,
        warn: impl Fn(&str) + Send + 'static,
    ) -> Result<Self, Error> {
        let inbox = Shared::default();
        let receiver = options.exchange.then(|| Shared::clone(&inbox));
        let mut worker = Worker {
            store: store.clone(),
            folder: folder.clone(),
            options,
            results: Results::default(),
            exchange: Exchange::new(store.clone(), options.shard, receiver),
            skipped: Vec::new(),
            reported: HashSet::new(),
            outage: None,
            warn: Box::new(warn),
        };
        match worker.join_campaign() {
            result @ (Ok(()) | Err(Error::Unreachable { .. })) => worker.report(result),
            Err(error) => return Err(error),
        }
        let (stop, stopped) = mpsc::channel();
        let thread = thread::spawn(move || {
            // What a killed process left is published at once: this one may be killed too.
            let result = worker.publish().and_then(|()| worker.recheck());
            worker.report(result);
            while stopped.recv_timeout(options.interval) == Err(RecvTimeoutError::Timeout) {
                let result = worker.sync();
                worker.report(result);
            }
            worker
        });
        Ok(Self { inbox, stop, thread })
    }

    /// The cases that have arrived since the last call, each once. Never waits for the store.
    ///
    /// Add those worth keeping to the folder's corpus: that passes them on to further shards.
    pub fn take_received(&self) -> Vec<Case> {
        mem::take(&mut self.inbox.lock())
    }

    /// Publishes what is left. Call it after the run has written its last record.
    pub fn finish(self) -> Result<(), Error> {
        drop(self.stop);
        let asked = Instant::now();
        let joined = self.thread.join();
        let mut worker = joined.unwrap_or_else(|cause| panic::resume_unwind(cause));
        let result = worker.publish_patiently(asked);
        worker.report_skipped();
        result.map_err(|cause| Error::Unpublished {
            folder: worker.folder.path().to_owned(),
            cause: Box::new(cause),
        })
    }
}

#[derive(PartialEq)]
enum Outage {
    /// The cause may change with each try, and is told once.
    Unreachable,
    /// Each of these messages asks for something else to be mended.
    Other(String),
}

struct Worker {
    store: Store,
    folder: Folder,
    options: SyncOptions,
    results: Results,
    exchange: Exchange,
    skipped: Vec<RecordError>,
    reported: HashSet<String>,
    /// What the user was last told of, while it lasts.
    outage: Option<Outage>,
    warn: Box<dyn Fn(&str) + Send>,
}

impl Worker {
    fn join_campaign(&mut self) -> Result<(), Error> {
        self.results.read_runs(&self.folder, &mut self.skipped)?;
        self.check()?;
        self.receive()
    }

    fn check(&self) -> Result<(), Error> {
        self.store.check_permissions(&format!("shards/{}", self.options.shard.index()))
    }

    /// A sync may need only some kinds of request, so it cannot show that an outage is over.
    fn recheck(&self) -> Result<(), Error> {
        if self.outage.is_some() { self.check() } else { Ok(()) }
    }

    fn sync(&mut self) -> Result<(), Error> {
        self.publish()?;
        self.receive()?;
        self.recheck()
    }

    fn receive(&mut self) -> Result<(), Error> {
        self.exchange.receive(&mut self.skipped)
    }

    fn publish(&mut self) -> Result<(), Error> {
        (self.results).publish(&self.store, &self.folder, &mut self.skipped)?;
        self.exchange.publish(&self.folder, &mut self.skipped)
    }

    fn publish_patiently(&mut self, since: Instant) -> Result<(), Error> {
        let mut pause = FIRST_PAUSE;
        loop {
            let result = self.publish();
            let left = self.options.patience.saturating_sub(since.elapsed());
            if left.is_zero() || !matches!(result, Err(Error::Unreachable { .. })) {
                return result;
            }
            self.report(result);
            thread::sleep(pause.min(left));
            pause = LONGEST_PAUSE.min(pause * 2);
        }
    }

    /// Speaks once when an outage begins, and once when it ends.
    fn report(&mut self, result: Result<(), Error>) {
        self.report_skipped();
        let outage = result.as_ref().err().map(|error| match error {
            Error::Unreachable { .. } => Outage::Unreachable,
            _ => Outage::Other(error.to_string()),
        });
        if self.outage == outage {
            return;
        }
        self.outage = outage;
        (self.warn)(&match result {
            Ok(()) => format!("the store {} works again", self.store),
            Err(error) => {
                format!("{error}; keeping results in {} and retrying", self.folder.path().display())
            }
        });
    }

    fn report_skipped(&mut self) {
        for error in self.skipped.drain(..) {
            let message = format!("skipped {error}");
            if self.reported.insert(message.clone()) {
                (self.warn)(&message);
            }
        }
    }
}
