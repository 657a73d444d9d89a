//! The jobs of a run, one for each thread.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use ladle_engines::tree::Tree;
use ladle_records::Case;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::tally::Counts;
use crate::error::Error;
use crate::explain::Model;
use crate::judge::Judge;
use crate::settings::Settings;

/// How long a later job tries to start engines that the first job has shown to work.
const START_PATIENCE: Duration = Duration::from_secs(15);

/// What one thread works with.
pub(super) struct Job {
    pub(super) judge: Judge,
    /// What the tally has not collected yet.
    pub(super) counts: Counts,
    /// The cases that the engines have answered since one of them last hung or died.
    pub(super) calm_cases: usize,
    /// Reused from block to block.
    pub(super) buffers: (Vec<Case>, Vec<Tree>),
}

impl Job {
    fn start(settings: &Settings) -> Result<Self, Error> {
        let (counts, calm_cases, buffers) = Default::default();
        Ok(Self { judge: Judge::start(settings)?, counts, calm_cases, buffers })
    }
}

pub(super) struct JobPool {
    settings: Settings,
    /// None for a single job, which runs on the caller's thread.
    pool: Option<ThreadPool>,
    /// Each starts with its first work, since a browser is costly.
    jobs: Vec<Mutex<Option<Job>>>,
}

type Work<'a> = &'a (dyn Fn(&mut Job, usize) -> Result<(), Error> + Sync);

impl JobPool {
    /// Fails now if an engine does not start.
    pub(super) fn start(settings: &Settings) -> Result<Self, Error> {
        let threads = settings.threads();
        let mut jobs = vec![Mutex::new(Some(Job::start(settings)?))];
        jobs.resize_with(threads, Mutex::default);
        let pool = (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build());
        let cannot_start = |error| Error::Refused(format!("cannot start {threads} jobs: {error}"));
        Ok(Self { settings: settings.clone(), pool: pool.transpose().map_err(cannot_start)?, jobs })
    }

    /// The first job's judge, for work on this thread.
    pub(super) fn judge(&mut self, models: &Arc<Vec<Model>>) -> &mut Judge {
        let slot = self.jobs[0].get_mut().unwrap_or_else(PoisonError::into_inner);
        let judge = &mut slot.as_mut().expect("it started first").judge;
        judge.models = models.clone();
        judge
    }

    /// The results of `work` for each item, in order.
    pub(super) fn map<T: Send, R: Send>(
        &self,
        models: &Arc<Vec<Model>>,
        items: impl IntoIterator<Item = T>,
        work: impl Fn(&mut Job, T) -> Result<R, Error> + Sync,
    ) -> Result<Vec<R>, Error> {
        let slots = Vec::from_iter(items.into_iter().map(|item| Mutex::new((Some(item), None))));
        self.share_out(slots.len(), &|job, index| {
            job.judge.models = models.clone();
            let (item, result) = &mut *lock(&slots[index]);
            *result = item.take().map(|item| work(job, item)).transpose()?;
            Ok(())
        })?;
        Ok(slots.iter().filter_map(|slot| lock(slot).1.take()).collect())
    }

    fn share_out(&self, count: usize, work: Work<'_>) -> Result<(), Error> {
        let next = AtomicUsize::new(0);
        let serve = |thread: usize| {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            let mut indices = indices.take_while(|&index| index < count);
            let result = indices.try_for_each(|index| self.work_on(thread, index, work));
            result.inspect_err(|_| next.store(count, Relaxed))
        };
        match &self.pool {
            Some(pool) if count > 1 => pool.broadcast(|it| serve(it.index())).into_iter().collect(),
            _ => serve(0),
        }
    }

    fn work_on(&self, thread: usize, index: usize, work: Work<'_>) -> Result<(), Error> {
        let (mut slot, stop) = (lock(&self.jobs[thread]), &self.settings.stop);
        match &mut *slot {
            Some(job) => work(job, index),
            None => match stop.retry(START_PATIENCE, || Job::start(&self.settings)) {
                Ok(job) => work(slot.insert(job), index),
                // The first job has started, and can wind the work down.
                Err(_) if stop.is_raised() => self.work_on(0, index, work),
                Err(error) => Err(error),
            },
        }
    }

    /// Calls `visit` with each job that has started.
    pub(super) fn each(&self, mut visit: impl FnMut(&mut Job)) {
        self.jobs.iter().for_each(|slot| lock(slot).iter_mut().for_each(&mut visit));
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
