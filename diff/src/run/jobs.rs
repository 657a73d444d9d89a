//! The jobs of a run, one for each thread.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use ladle_records::Case;
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::judge::{Counters, Judge};
use crate::{Error, Settings};

/// How long a later job tries to start engines that the first job has shown to work.
const START_PATIENCE: Duration = Duration::from_secs(15);

/// What one thread works with.
pub(crate) struct Job {
    pub(crate) judge: Judge,
    /// What the recorder has not collected yet.
    pub(crate) counters: Counters,
    /// Reused for the cases that this job generates.
    pub(crate) case_buffer: Vec<Case>,
}

impl Job {
    fn start(settings: &Settings) -> Result<Self, Error> {
        let judge = Judge::start(settings)?;
        Ok(Self { judge, counters: Counters::default(), case_buffer: Vec::new() })
    }
}

pub(crate) struct JobPool {
    settings: Settings,
    /// None for a single job, which runs on the caller's thread.
    pool: Option<ThreadPool>,
    /// Each starts with its first work, since a browser is costly.
    jobs: Vec<Mutex<Option<Job>>>,
}

impl JobPool {
    /// Fails now if an engine does not start.
    pub(crate) fn start(settings: &Settings) -> Result<Self, Error> {
        let threads = settings.threads();
        let mut jobs = vec![Mutex::new(Some(Job::start(settings)?))];
        jobs.resize_with(threads, Mutex::default);
        let pool = (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build());
        let cannot_start = |error| Error::Refused(format!("cannot start {threads} jobs: {error}"));
        Ok(Self { settings: settings.clone(), pool: pool.transpose().map_err(cannot_start)?, jobs })
    }

    /// The results of `work` for each item, in order.
    pub(crate) fn map<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        work: impl Fn(&mut Job, T) -> Result<R, Error> + Sync,
    ) -> Result<Vec<R>, Error> {
        let stop = &self.settings.stop;
        let on = |thread: usize, item| {
            let mut slot = lock(&self.jobs[thread]);
            match &mut *slot {
                Some(job) => work(job, item),
                None => match stop.retry(START_PATIENCE, || Job::start(&self.settings)) {
                    Ok(job) => work(slot.insert(job), item),
                    // The first job has started, and can wind the work down.
                    Err(_) if stop.is_raised() => {
                        work(lock(&self.jobs[0]).as_mut().expect("it started first"), item)
                    }
                    Err(error) => Err(error),
                },
            }
        };
        match &self.pool {
            Some(pool) if items.len() > 1 => pool.install(|| {
                let items = items.into_par_iter().with_max_len(1);
                items.map(|item| on(rayon::current_thread_index().unwrap_or(0), item)).collect()
            }),
            _ => items.into_iter().map(|item| on(0, item)).collect(),
        }
    }

    /// Calls `visit` with each job that has started.
    pub(crate) fn each(&self, mut visit: impl FnMut(&mut Job)) {
        self.jobs.iter().for_each(|slot| lock(slot).iter_mut().for_each(&mut visit));
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
